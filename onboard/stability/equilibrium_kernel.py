"""Equilibrium: the minimum of energy that the unit reaches by going downhill from upright."""

import math

from onboard.geometry.compiled import entry, inner
from onboard.geometry.cut_kernel import EXACT
from onboard.geometry.vector_kernel import UPRIGHT, Vector, frame_of, moved, normalized
from onboard.stability.pose_kernel import SOME_SCENE, Pose, Scene, weigh

FOUND, CAPSIZED, NOT_FOUND = 0, 1, 2

_LONGEST_STEP = math.radians(2)  # short enough not to leap a ridge into another valley
_SETTLED = 1e-9  # rad
_ON_ITS_SIDE = math.cos(math.radians(89))


@inner
def _principal(pose: Pose) -> tuple[float, float, float]:
    """The least and greatest stiffness, and the angle of the weakest direction from t toward a."""
    mean, half_difference = (
        (pose.stiffness_tt + pose.stiffness_aa) / 2,
        (pose.stiffness_tt - pose.stiffness_aa) / 2,
    )
    spread = math.hypot(half_difference, pose.stiffness_ta)
    return mean - spread, mean + spread, math.atan2(pose.stiffness_ta, half_difference) / 2 + math.pi / 2


@inner
def downhill(lever: float, stiffness: float, longest: float) -> float:
    """Newton's step along one direction or, where that would not go down, a full step that does."""
    if stiffness > 1e-9:
        return max(-longest, min(longest, lever / stiffness))
    if stiffness > -1e-9 and abs(lever) < 1e-9:
        return 0.0
    return -longest if lever < -1e-9 else longest


@entry(SOME_SCENE, UPRIGHT.up)
def stiffness_at(scene: Scene, up: Vector) -> tuple[Pose, tuple[float, float, float]]:
    pose = weigh(scene, frame_of(up), EXACT)
    return pose, _principal(pose)


@entry(SOME_SCENE, UPRIGHT.up)
def descend(scene: Scene, up: Vector) -> tuple[int, Vector]:
    frame = frame_of(up)
    pose = weigh(scene, frame, EXACT)
    longest = _LONGEST_STEP
    for _ in range(500):
        if math.isnan(pose.energy):
            break
        least, greatest, angle = _principal(pose)
        cos, sin = math.cos(angle), math.sin(angle)
        weak = downhill(cos * pose.lever_t + sin * pose.lever_a, least, longest)
        strong = downhill(cos * pose.lever_a - sin * pose.lever_t, greatest, longest)
        length = math.hypot(weak, strong)
        if length < _SETTLED:
            balanced = math.hypot(pose.lever_t, pose.lever_a) < 1e-4
            return FOUND if balanced else NOT_FOUND, frame.up
        turned = moved(frame.up, frame.lever, cos * weak - sin * strong)
        trial_frame = frame_of(normalized(moved(turned, frame.axis, sin * weak + cos * strong)))
        trial = weigh(scene, trial_frame, EXACT)
        # Over a very short step the change of energy is lost in rounding.
        if trial.energy < pose.energy or (length < 1e-5 and least > 0):
            frame, pose = trial_frame, trial
            longest = min(2 * longest, _LONGEST_STEP)
            if frame.up[2] < _ON_ITS_SIDE:
                return CAPSIZED, frame.up
        else:
            longest = length / 4
    return NOT_FOUND, frame.up
