"""A loading put in the water, ready for the kernels."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

import numpy as np

from onboard.geometry.attitude import Vector
from onboard.geometry.cut_kernel import Bodies
from onboard.stability.buoyancy import Buoyancy
from onboard.stability.loading import Loading, Mass, total
from onboard.stability.pose_kernel import Scene
from onboard.unit.model import Unit


@dataclass(frozen=True, eq=False)
class Afloat:
    unit: Unit
    buoyancy: Buoyancy
    density: float
    loading: Loading
    displacement: float
    cog: Vector  # with the pulls, and the liquids upright
    scene: Scene

    @property
    def sinks(self) -> bool:
        return self.displacement / self.density >= self.buoyancy.volume * (1 - 1e-9)


def put_afloat(
    unit: Unit, buoyancy: Buoyancy, density: float, loading: Loading, pulls: Sequence[Mass] = ()
) -> Afloat:
    """`pulls` are vertical forces from outside, in tonnes. They keep their size as the unit inclines."""
    displacement, moment = total(pulls, loading.mass, loading.moment)
    pools, bodies = loading.pools, buoyancy.bodies
    _, (x, y, z) = total((Mass(-pool.volume * pool.density, pool.upright_cog) for pool in pools), 0.0, moment)
    if tanks := [id for pool in pools for id in pool.tanks]:
        roots = np.concatenate([bodies.roots, [unit.roots[id] for id in tanks]])
        bodies = Bodies(
            *bodies[:3], roots, np.concatenate([bodies.factors, [unit.spaces[id][1] for id in tanks]])
        )
    transverse, longitudinal = loading.virtual_moments
    scene = Scene(
        bodies,
        starts=np.array([0, *accumulate([len(buoyancy.bodies.roots), *(len(pool.tanks) for pool in pools)])]),
        volumes=np.array([displacement / density, *(pool.volume for pool in pools)]),
        shares=np.array([density / displacement, *(-pool.density / displacement for pool in pools)]),
        pivots=np.array([(0.0, 0.0, np.nan), *(pool.surface for pool in pools)]),
        fixed=(x / displacement, y / displacement, z / displacement),
        rise=(longitudinal / displacement, transverse / displacement),
    )
    cog = (moment[0] / displacement, moment[1] / displacement, moment[2] / displacement)
    return Afloat(unit, buoyancy, density, loading, displacement, cog, scene)
