"""What is measured on the structure, against its limits: stress, tilt, settlement and earthquakes."""

from collections.abc import Iterator

import numpy as np

from onboard.loads.legs import on_legs
from onboard.loads.standing import standing
from onboard.loads.still_water import StillWater
from onboard.loads.stress import stress_and_limit
from onboard.result import Criterion
from onboard.rules.approved import INCLINATION, inclination_limit
from onboard.rules.criterion import Rule
from onboard.rules.gaps import as_advice, unless_lacking
from onboard.rules.listing import Criteria
from onboard.rules.verdict import share_left
from onboard.unit.site_measures import STRESSES

_CLAUSE = "Foundation report (RS Part II 4.3.1.5)"
SETTLEMENT = Rule("seabed.settlement", "Settlement", _CLAUSE, "m")
SHIFT = Rule("seabed.shift", "Shift on the seabed", _CLAUSE, "m")
SCOUR = Rule("seabed.scour", "Depth of scour", "Foundation report (RS Part II 4.3.1)", "m")
ACCELERATION = Rule("earthquake", "Ground acceleration", "Derived from RS Part II table 2.2.7.2", "cm/s²")
VELOCITY = Rule("earthquake", "Ground velocity", ACCELERATION.clause, "cm/s")

_INTENSITY_FROM = {6: 30.0, 7: 60.0, 8: 120.0, 9: 240.0}  # cm/s²; a tenth of it in cm/s


def intensity(acceleration: float, velocity: float) -> int | None:
    """On the Russian scale; None below 6."""
    shaking = max(acceleration, 10 * velocity)
    return max((grade for grade, least in _INTENSITY_FROM.items() if shaking > least), default=None)


def _earthquake(still: StillWater) -> Iterator[Criterion]:
    keys, measured = still.unit.file.earthquake, still.condition.measured
    if measured.ground_acceleration is None and measured.ground_velocity is None:
        return
    acceleration, velocity = measured.ground_acceleration or 0.0, measured.ground_velocity or 0.0
    if not keys:
        if grade := intensity(acceleration, velocity):
            yield ACCELERATION.unknown(
                f"An earthquake of intensity {grade}, and the unit file has no earthquake.design_intensity: "
                "inspect the structure, and then clear the peak",
                value=measured.ground_acceleration,
            )
        return
    least = _INTENSITY_FROM[keys.design_intensity]
    worse = min(
        ACCELERATION.at_most(acceleration, least), VELOCITY.at_most(velocity, least / 10), key=share_left
    )
    reason = (
        f"An earthquake of intensity {intensity(acceleration, velocity)} has reached the design's: "
        "inspect the structure, survey the settlement, and then clear the peak"
    )
    yield worse.model_copy(update={"reason": reason}) if worse.status == "fail" else worse


def _tilt(still: StillWater) -> Iterator[Criterion]:
    state, tilt, legs = still.condition.state, standing(still).tilt, on_legs(still)
    limit = inclination_limit(still.unit, state)
    if legs and (table := still.unit.file.jackup.allowed_tilt.get(state)):  # type: ignore[arg-type]
        (forces, angles), force = (
            zip(*table, strict=True),
            float((legs.reactions + np.fmax(legs.excess, 0)).max()),
        )
        if force > forces[-1]:
            yield INCLINATION.failed(
                f"No tilt is allowed for a leg force past {forces[-1]:,.0f} kN", value=tilt
            )
            return
        limit = min(float(np.interp(force, forces, angles)), 90.0 if limit is None else limit)
    if limit is None and state != "elevated":
        yield INCLINATION.unknown(f"Give approved.inclination.{state} in the unit file", value=tilt)
    elif limit is not None and tilt is None:
        yield INCLINATION.unknown("Enter the measured tilt, or fit inclinometers", limit=limit)
    elif limit is not None and tilt is not None:
        yield INCLINATION.at_most(tilt, limit, case="observed")


def _movements(still: StillWater) -> Iterator[Criterion]:
    file, measured = still.unit.file, still.condition.measured
    for rule, key in ((SETTLEMENT, "settlement"), (SHIFT, "shift"), (SCOUR, "scour")):
        found, limit = getattr(measured, key), getattr(file.foundation, f"max_{key}")
        is_asked_for = rule is SETTLEMENT and file.type in ("gravity", "piled")
        if found is not None and limit is not None:
            yield rule.at_most(abs(found), limit)
        elif limit is not None:
            yield rule.unknown(f"Enter the {key} that the last survey found", limit=limit)
        elif is_asked_for or found is not None:
            yield rule.unknown(f"Give foundation.max_{key} in the unit file", value=found)


def _unread(still: StillWater, point: str) -> list[str]:
    found = still.condition.measured.stress.get(point)
    read = {f"stress_{part}" for part in found.model_fields_set} if found else set()
    gauges = (each for each in still.unit.file.sensors if each.of == point and each.measures in STRESSES)
    lost = [each.id for each in gauges if each.measures not in read]
    return [f"No reading from {', '.join(lost)}: this member is not watched"] if lost else []


def _stresses(still: StillWater) -> Iterator[Criterion]:
    """A lost gauge has its own alarm, and holds the verdict if it is essential."""
    file, condition = still.unit.file, still.condition
    for point in file.stress_points:
        rule = Rule(f"stress.{point.id}", f"Stress at {point.id}", "RS Part II 2.4.2", "MPa")
        unread = _unread(still, point.id)
        if found := condition.measured.stress.get(point.id):
            judged = rule.at_most(*stress_and_limit(point, found, file.type, condition.state))
            yield as_advice(unless_lacking(judged, unread))
        elif unread:
            yield as_advice(rule.unknown(unread[0]))


def judge(still: StillWater) -> Iterator[Criterion]:
    yield from _stresses(still)
    yield from _earthquake(still)
    if still.on_seabed:
        yield from _tilt(still)
        yield from _movements(still)


CRITERIA = Criteria(judge, named=lambda file: {"stress": file.stress_points})
