"""Jack-ups. `printed` figures are the worked examples of RS Part II's formulas; the rest is statics."""

import math

import numpy as np
import pytest
from pytest import approx

import onboard
from onboard.constants import AIR, G
from onboard.loads import leg_formulas as formulas
from onboard.loads.legs import on_legs
from onboard.loads.raised_legs import raised_legs
from onboard.loads.still_water import settle
from onboard.loads.weather import today
from onboard.rules.permitted_weather import critical_wind
from onboard.unit.environment_keys import Slender
from onboard.unit.seabed_keys import Touchdown
from tests.core.building import box
from tests.seabed.units import (
    CALM,
    case,
    condition,
    elevated,
    figure,
    jackup,
    judged,
    printed,
    shipped,
    standing_unit,
)

SQUARE = {"a": (20, 20), "b": (20, -20), "c": (-20, -20), "d": (-20, 20)}


def pushed(preload=55_000, **keys):
    """4500 kN at 66.67 m above the footings, which is the example's 300,000 kN·m."""
    unit = jackup(environment={"wave_drift": 4500}, **keys)
    lever = 300_000 / 4500
    sea = {"wind_speed": 0, "wave_significant": 1}
    return unit, elevated(unit, lever + 4, lever - 60, preload, weather=sea, soil={"friction": 0.3})


def test_leg_reactions():
    unit, stormy = pushed()
    assert [leg.reaction for leg in judged(unit, stormy).legs.values()] == list(
        map(printed, ("39039", "38020", "36940"))
    )
    storm = on_legs(settle(unit, stormy)).storm(today(stormy))
    by_heading = dict(zip(storm.pushed.towards, storm.heavy.tolist(), strict=True))
    assert by_heading[0] == list(map(printed, ("45967", "34556", "33476")))
    assert by_heading[180] == list(map(printed, ("32111", "41484", "40404")))


def test_overturning_sliding_and_preload():
    unit, stormy = pushed()
    result, storm = judged(unit, stormy), on_legs(settle(unit, stormy)).storm(today(stormy))
    assert storm.righting.min() == printed("1599566")
    overturning = result.criterion("seabed.overturning")
    assert (overturning.value, overturning.limit, overturning.toward) == (printed("5.332"), 1.5, 300)
    assert judged(*pushed(jackup={"footing_moment": 50_000})).criterion(
        "seabed.overturning"
    ).value == printed("6.398")
    # The example takes the bow leg at its lightest. The starboard one is lighter still, and so governs.
    assert 0.3 * storm.light[:, 0].min() / 1500 == printed("6.422")
    assert result.criterion("seabed.sliding").value == approx(6.422 * (36_940 - 6928) / 32_111, rel=1e-3)
    assert result.legs["bow"].preload_ratio == printed("1.197")
    assert (result.criterion("leg.bow").value, result.criterion("leg.bow").limit) == (
        printed("45967"),
        55_000 / 1.05,
    )
    assert [judged(*pushed(each)).criterion("leg.bow").margin > 0 for each in (48_260, 48_270)] == [
        False,
        True,
    ]


def test_tilt_adds_a_moment():
    unit = jackup(cog=(0, 0, 0), leg=0)
    for seen in ({"observed": {"heel": 0, "trim": 0.5}}, {"measured": {"tilt": 0.5}}):
        bow = judged(unit, elevated(unit, **seen)).legs["bow"]
        assert (bow.largest - 30_000) * 43.302 == printed("62833")
    assert judged(unit, elevated(unit, observed={"heel": 0.5})).legs["starboard"].reaction > 30_000


def test_natural_period_and_buckling():
    def portal(inertia):
        keys = {"leg_inertia": inertia, "guides": [-5, 5], "footing_radius": 7, "frequency_factor": 1}
        unit = jackup(leg=9000, jackup=keys)
        return unit, elevated(unit, soil={"shear_modulus": 20_000, "poisson": 0.3})

    frame = on_legs(settle(*portal(10))).portal
    assert (frame.fixity, frame.euler_load) == (printed("0.5037"), printed("1994000"))
    assert 2 * math.pi / frame.period(1) == printed("2.331")
    assert figure(judged(*portal(10)), "natural-period").value == printed("2.696")
    slender = judged(*portal(0.05))
    assert (slender.criterion("jackup.buckling").status, figure(slender, "natural-period").value) == (
        "fail",
        None,
    )


def test_sway_adds_the_weights_moment():
    """Three pinned legs sway by F·l³/(9·E·J), magnified by the weight's share of Euler's load."""
    length = 300_000 / 4500 + 4
    largest = judged(*pushed(jackup={"leg_inertia": 2, "guides": [-5, 5]})).legs["bow"].largest
    euler = math.pi**2 * 2.06e8 * 2 / (4 * length**2)
    sway = 4500 * length**3 / (9 * 2.06e8 * 2) / (1 - 30_000 / euler)
    assert largest - judged(*pushed()).legs["bow"].largest == approx(90_000 * sway / 43.302)


def test_raised_legs():
    gravity, inertia, wind = formulas.across_raised_leg(8, 10, 10, 100, 4, 36)
    wind *= 1.225e-3 / AIR  # the example's air is denser
    assert (gravity, inertia, wind) == tuple(map(printed, ("13.63", "55.12", "3.080")))
    assert formulas.OTHER_MOTIONS * (gravity + inertia) + wind == printed("85.58")
    assert formulas.along_raised_leg(8, 10, 10, 25) == (printed("77.29"), printed("13.78"))
    assert formulas.roll_period(30, 10, 25) == printed("11.35")


def test_the_moment_at_the_guide_is_the_integral_above_it():
    still = settle(*shipped("jackup", "transit"))
    mass, above, guide, angle = 1250 / 145, 145 - 14, 14 - still.equilibrium.draught, math.radians(10)
    swing = (2 * math.pi / 10) ** 2 * angle * (guide * above**2 / 2 + above**3 / 3)
    expected = 1.2 * mass * (G * math.sin(angle) * above**2 / 2 + swing)
    assert raised_legs(still, 10, 10, 0)[0].moment == approx(expected, rel=1e-3)
    rolling = judged(*shipped("jackup", "transit", weather={"roll": 9})).criterion("jackup.raised-legs")
    assert (rolling.status, rolling.case) == ("fail", "today's weather, leg bow")


def test_touchdown():
    force = formulas.touchdown_force(Touchdown(stiffness=20_000, inertia=1e7, max_force=3000), 1, 10)
    assert (force, 3000 / force) == (printed("4904"), printed("0.612"))

    def lowering(depth, **weather):
        result = judged(*shipped("jackup", "legs-down", water_depth=depth, weather=weather))
        return figure(result, "touchdown").words, getattr(
            result.criterion("jackup.touchdown"), "status", None
        )

    assert lowering(45, roll=1) == ("go", "pass")
    assert lowering(45, roll=2) == ("no-go", "fail")
    assert lowering(45) == ("unknown", "unknown")
    assert lowering(80, roll=2) == ("no-go", None)
    assert (lowering(None, roll=2), lowering(None, roll=1)) == (("no-go", "unknown"), ("go", None))
    assert lowering(None) == ("unknown", "unknown")
    assert lowering(45, roll=1, outdated=["roll"]) == ("unknown", "unknown")
    assert lowering(45, roll=2, outdated=["roll"]) == ("no-go", "fail")


def test_vortex_shedding():
    assert formulas.strouhal(1.2) == printed("0.2042")
    brace = {"id": "brace", "width": 0.4, "period": 0.1, "drag": 1.2, "z": -5, "band": 0.1}
    assert critical_wind(Slender(**brace)) == printed("19.59")
    unit = jackup(slender=[brace])  # 10 m above the water
    found = [
        judged(unit, elevated(unit, weather={"wind_speed": wind})).criterion("vortex.brace").status
        for wind in (5, 9.8, 14, 19, 22)
    ]
    assert found == ["pass", "fail", "pass", "fail", "pass"]


def test_helideck_height():
    assert formulas.helideck_height(15_000, 50, 13, 3) == printed("13.64")
    assert formulas.helideck_height(15_000, 50, 13, 9) == formulas.helideck_height(15_000, 50, 13, 4)
    found = [
        judged(*shipped("jackup", "transit", tow={"days": days, "wave_maximum": wave})).criterion(
            "jackup.helideck"
        )
        for days, wave in ((0.5, 30), (3, 13), (3, 30))
    ]
    assert [each and each.status for each in found] == [None, "pass", "fail"]


def test_air_gap():
    unit, design = jackup(), {"elevated": {"wave_maximum": 13, "water_level": 1.2}}
    gap = judged(unit, elevated(unit, 80, 9, design_weather=design)).criterion("air-gap")
    assert (gap.value, gap.limit, gap.status, gap.clause) == (11, approx(10.5), "pass", "RS Part II 3.1.1.2")
    assert judged(unit, elevated(unit, 80, 10, design_weather=design)).criterion("air-gap").status == "fail"
    today = judged(unit, elevated(unit, 80, 9, weather={"wave_maximum": 16, "water_level": 2})).criterion(
        "air-gap"
    )
    assert (today.limit, today.status) == (approx(2 + 0.6 * 16), "fail")
    assert "not a rule" in today.clause


@pytest.mark.parametrize(("places", "factor"), [(None, 1.05), (SQUARE, 1.10)])
def test_a_unit_with_only_the_least_keys(places, factor):
    unit = jackup(cog=(0, 0, 5), leg=0, **({"places": places} if places else {}))
    first, share = unit.file.legs[0].id, 90_000 / len(unit.file.legs)

    def leg(**state):
        result = onboard.assess(unit, condition(unit, "elevated", legs={first: state}))
        assert result.legs[first].reaction == approx(share, rel=1e-4)
        return result.criterion(f"leg.{first}")

    assert (leg().status, leg().limit) == ("unknown", None)
    assert "No preload is on record" in leg().reason
    assert leg(preload=share).status == "fail"
    ample = leg(preload=2 * share)
    assert (ample.status, ample.limit) == ("unknown", approx(2 * share / factor))
    assert "water depth" in ample.reason and "wind speed" in ample.reason


def test_a_preload_with_a_digit_too_many_gets_no_pass():
    legs = shipped("jackup", "elevated")[1].model_dump()["legs"]
    legs["bow"]["preload"] *= 10
    bow = judged(*shipped("jackup", "elevated", legs=legs)).criterion("leg.bow")
    assert bow.status == "unknown" and "more than its jacks can hold" in bow.reason
    assert "every tank full" in judged(*pushed(550_000)).criterion("leg.bow").reason


def test_legs_in_a_line_and_legs_that_are_too_short_get_no_pass():
    unit = jackup(places={"a": (0, 0), "b": (10, 0), "c": (20, 0)})
    result = judged(unit, elevated(unit, preload=1e6))
    assert (result.legs["a"].reaction, result.criterion("leg.a").status) == (None, "unknown")
    drowned = judged(*shipped("jackup", "elevated", water_depth=300))
    assert drowned.verdict != "pass"
    assert "too short" in drowned.criterion("air-gap").reason


def test_a_slip_in_one_leg_s_tip_gets_no_pass():
    unit, condition = shipped("jackup", "elevated")
    bow = condition.legs["bow"]
    for longer, verdict in ((1, "pass"), (10, "unknown")):
        legs = condition.legs | {"bow": bow.model_copy(update={"tip": bow.tip + longer})}
        result = judged(unit, condition.model_copy(update={"legs": legs}))
        assert result.verdict == verdict
    assert "10.0 m apart" in result.criterion("air-gap").reason


def test_buoyancy_of_the_legs_and_of_a_hull_in_the_water():
    legs = [
        {"id": id, "at": [x, y], "mass": 900} | box((x - 1, x + 1), (y - 1, y + 1), (0, 120))
        for id, (x, y) in SQUARE.items()
    ]
    unit = standing_unit("self-elevating", 90_000, leg=legs)
    for tip, volume in ((80, 16 * 65), (64, 16 * 64 + 3600)):
        result = judged(unit, elevated(unit, tip, 5, state="jacking"))
        assert result.legs["a"].reaction == approx((90_000 + G * (3600 - 1.025 * volume)) / 4)


def test_the_worse_of_the_load_cells_and_the_calculation_is_judged():
    unit, calm = shipped("jackup", "elevated")
    plain = judged(unit, calm)
    cells = {
        id: (leg.on_jacks + over) / G
        for (id, leg), over in zip(plain.legs.items(), (6000, -6000, 0), strict=True)
    }
    result = judged(*shipped("jackup", "elevated", measured={"legs": cells, "tilt": 0.05}))
    changes = [
        (new.largest - old.largest, new.least - old.least)
        for new, old in zip(result.legs.values(), plain.legs.values(), strict=True)
    ]
    assert np.array(changes) == approx(np.array([(6000, 0), (0, -6000), (0, 0)]), abs=1e-6)
    assert (result.verdict, result.limiting) == ("fail", "leg.bow")


@pytest.mark.parametrize(
    ("changes", "failing"),
    [
        ({}, set()),
        ({"state": "jacking"}, {"leg.bow", "jackup.hull-mass"}),
        ({"measured": {"tilt": 0.6}}, {"approved.inclination"}),
        ({"water_depth": 52.5}, {"air-gap"}),
        ({"weather": CALM | {"wind_speed": 19}}, {"weather.wind"}),
    ],
)
def test_jacking_and_preloading_are_judged_by_the_jacks_the_tilt_and_the_gap(changes, failing):
    result = judged(*shipped("jackup", "preloading", **changes))
    assert {each.id for each in result.criteria if each.status != "pass"} == failing
    assert "jacks" in result.criterion("leg.bow").title
    assert result.criterion("seabed.overturning") is None


def jacking(tip, **changes):
    """In 44 m of water, where the legs of `legs-down` just fail to carry the hull."""
    afloat = shipped("jackup", "legs-down")[1].model_dump()
    tanks = {id: each for id, each in afloat["tanks"].items() if not id.startswith("PL2")}
    legs = {id: {"tip": tip, "penetration": 0} for id in afloat["legs"]}
    keys = {"state": "jacking", "water_depth": 44, "kg_curve": "legs-down", "tanks": tanks, "legs": legs}
    return shipped("jackup", "preloading", **keys | changes)


def test_a_hull_that_floats_its_legs_is_judged_as_afloat():
    sound = onboard.assess(*jacking(39))
    assert max(leg.reaction for leg in sound.legs.values()) < 0
    assert (sound.verdict, sound.criterion("jackup.afloat").status) == ("pass", "pass")
    top_heavy = {"weight": [{"name": "Mast", "mass": 400, "cog": [-4, 0, 900]}]}
    result = onboard.assess(*jacking(39, **top_heavy))
    assert (result.verdict, result.limiting) == ("fail", "jackup.afloat")
    assert onboard.assess(*jacking(42)).criterion("jackup.afloat") is None


def test_pulling_a_leg_loads_its_jacks():
    """With the hull 5 m deep, its buoyancy less its weight hangs on the jacks."""
    unit = jackup(cog=(0, 0, 0), jackup={"jacking_capacity": 25_000})
    leg = judged(unit, elevated(unit, 60, 5, state="jacking")).criterion("leg.bow")
    assert (leg.value, leg.status) == (approx((G * 1.025 * 3600 * 5 - 90_000) / 3, rel=1e-4), "fail")


def test_no_leg_may_lift_under_a_dry_hull_that_is_preloading():
    unit = jackup(cog=(-20, 0, 0), leg=0)
    assert judged(unit, elevated(unit, state="preloading")).criterion("seabed.lift-off").status == "fail"
    lapped = jacking(44, weather=CALM | {"water_level": -1}, design_weather={"jacking": {"water_level": 6}})
    assert judged(*lapped).criterion("seabed.lift-off") is None


def test_waves_that_may_reach_the_hull_must_be_known():
    result = judged(*jacking(44, weather={"water_level": 0}))
    assert (result.verdict, result.limiting) == ("unknown", "weather.waves")
    assert figure(case(result, "design"), "hull-waves").words == "not counted"
    known = onboard.assess(*jacking(44))
    assert (known.verdict, [each.rising for each in known.weather_limits]) == ("pass", ["wind", "current"])
    assert "Without the load of the waves" in known.criterion("leg.bow").reason
    assert judged(*jacking(54, weather={"water_level": 0})).verdict == "pass"


def test_the_allowed_tilt_falls_with_the_leg_force():
    def allowed(weight):
        unit = jackup(
            weight, cog=(0, 0, 0), leg=0, jackup={"allowed_tilt": {"preloading": [[2e4, 1], [4e4, 0.5]]}}
        )
        return judged(unit, elevated(unit, state="preloading", measured={"tilt": 0.0})).criterion(
            "approved.inclination"
        )

    assert allowed(90_000).limit == approx(0.75, rel=1e-4)
    assert allowed(130_000).status == "fail"


def test_the_cantilever_and_the_hook_load_the_aft_legs():
    loads = {"cantilever": {"mass": 700, "at": [-45, 0, 16]}, "hook": {"mass": 600, "at": [-52, 0, 62]}}
    before, after = (judged(*shipped("jackup", "elevated", **each)) for each in ({}, {"loads": loads}))
    about_the_bow_leg = 700 * 16 + 600 * 78 - 200 * 62
    assert after.legs["port"].reaction - before.legs["port"].reaction == approx(
        G * about_the_bow_leg / 46 / 2
    )
    assert (before.verdict, after.verdict) == ("pass", "fail")
    assert case(after, "today").check("leg.port").status == "pass"
    assert after.criterion("leg.port").case == "design weather"
