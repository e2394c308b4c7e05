"""Approved limits, loads and the verdict. Expected values are worked by hand on the 10,250 t box at 5 m."""

import pytest
from pytest import approx

import onboard
from onboard.assessment import merge, still_counts, with_reserve
from onboard.limits import room_on
from tests.core.building import assessed, barge, condition_of, tank

BAND = {"draught": {"operating": [4, 6]}}
DECK = {"id": "deck", "x": [-10, 10], "y": [-5, 5], "z": 10, "max_pressure": 25, "max_mass": 400}


def with_kg(rows, heading="state,draught,kg", approved=None, **keys):
    return barge(
        {"kg.csv": f"{heading}\n{rows}\n"}, approved={"allowable_kg": "kg.csv", **(approved or {})}, **keys
    )


@pytest.mark.parametrize(
    ("rows", "state", "limit"),
    [
        ("operating,4,8\noperating,6,7", "operating", 7.5),
        ("operating,4,8\noperating,5,8\noperating,5,6.5\noperating,6,6.5", "operating", 6.5),
        ("operating,4.2,7.25", "operating", 7.25),
        (
            "operating,4,8\noperating,6,8\ntransit,3,7\ntransit,5.5,7\nsurvival,2,1\nsurvival,3,1",
            "temporary",
            7,
        ),
        ("operating,4,8\noperating,4.9,8", "operating", None),
        ("operating,4,8\noperating,6,8", "survival", None),
    ],
    ids=["linear", "step", "single-row", "temporary", "outside", "no-curve"],
)
def test_allowable_kg(rows, state, limit):
    result = assessed(with_kg(rows, approved=BAND), state=state)
    assert result.criterion("approved.kg").limit == approx(limit)
    assert result.verdict == ("pass" if limit else "unknown")


def test_an_allowable_kg_in_feet_or_with_a_slipped_point_gives_no_pass():
    """KM is 2.5 + 20² ÷ (12 × 5) = 9.17 m."""
    for kg in (26.2, 80):
        result = assessed(with_kg(f"operating,4,{kg}\noperating,6,{kg}"))
        assert result.verdict == "unknown" and "above the metacentre, at 9.17 m" in result.reasons[0]


def test_a_named_curve_is_chosen_by_the_condition_and_else_the_lowest_binds():
    unit = with_kg(
        "operating,4,8,up\noperating,6,8,up\noperating,4,5,ice\noperating,6,5,ice", "state,draught,kg,curve"
    )
    assert (assessed(unit, kg_curve="up").verdict, assessed(unit).verdict) == ("pass", "fail")


def test_a_curve_for_raised_legs_gives_no_pass_with_a_leg_lowered():
    unit = onboard.load_unit("jackup")
    raised = onboard.load_condition("transit", unit)
    lowered = raised.model_copy(update={"legs": onboard.load_condition("legs-down", unit).legs})
    found = onboard.assess(unit, lowered, "floating").criterion("approved.kg")
    assert (found.status, "choose the curve" in found.reason) == ("unknown", True)


@pytest.mark.parametrize(
    ("kind", "inertia"), [("surface", 20 * 6**3 / 12), ("column-stabilized", 6 * 20**3 / 12)]
)
def test_approved_kg_includes_the_free_surface(kind, inertia):
    unit = with_kg("operating,4,8\noperating,6,8", type=kind, tank=[tank("T", (-10, 10), (-3, 3), (0, 4))])
    result = assessed(unit, tanks={"T": {"percent": 50}})
    assert result.criterion("approved.kg").value == approx(result.kg + 1.025 * inertia / result.mass)


@pytest.mark.parametrize(("included", "kg"), [(True, 61500 / 10350), (False, 6)])
def test_approved_kg_counts_the_lines_as_the_booklet_does(included, kg):
    line = {"id": "A", "fairlead": [0, 0, 0], "vertical": True}
    unit = with_kg("operating,4,8\noperating,6,8", approved={"kg_includes_mooring": included}, mooring=[line])
    assert assessed(unit, mooring={"A": {"tension": 981}}).criterion("approved.kg").value == approx(kg)


def test_draught_and_inclination_are_judged_on_the_worse_of_calculated_and_observed():
    unit = barge(approved=BAND | {"inclination": {"operating": 2}})
    assert assessed(unit).criterion("approved.draught").margin == approx(1)
    result = assessed(unit, observed={"draught": 6.5, "heel": 3.0})
    assert [(each.status, each.margin) for each in result.criteria] == [
        ("fail", approx(-0.5)),
        ("fail", approx(-1)),
    ]


def test_a_line_is_judged_on_its_peak_and_weighs_by_its_mean():
    unit = barge(mooring=[{"id": "A", "fairlead": [0, 0, 0], "vertical": True, "breaking_load": 1000}])
    result = assessed(unit, mooring={"A": {"tension": 490.5, "peak": 650}})
    assert (result.displacement, result.verdict, result.criterion("mooring.A").margin) == (
        approx(10300),
        "fail",
        -50,
    )
    assert assessed(unit).mooring["A"].status == "racked"


@pytest.mark.parametrize(
    ("unit_keys", "condition", "id"),
    [
        ({"tank": [tank("T", (0, 5), (0, 5), (0, 5))]}, {"flooded": ["T"]}, "damage"),
        ({"type": "self-elevating", "leg": [{"id": "bow", "at": [9, 0]}]}, {"state": "elevated"}, "leg.bow"),
        ({"type": "tension-leg"}, {}, "tendons"),
        ({"type": "piled"}, {}, "piles"),
        (
            {"mooring": [{"id": "A", "fairlead": [0, 0, 0], "weight": 1}]},
            {"mooring": {"A": {"tension": 90}}},
            "input.water-depth",
        ),
        ({}, {"doubt": [{"id": "gauge", "reason": "Enter a hand sounding"}]}, "gauge"),
        ({}, {"depth": "damage"}, "damage"),
    ],
)
def test_what_is_not_computed_is_never_a_pass(unit_keys, condition, id):
    result = assessed(barge(approved=BAND, **unit_keys), **condition)
    assert result.verdict == result.criterion(id).status == "unknown" and result.criterion(id).reason


def test_nothing_judged_is_unknown():
    assert assessed(barge()).verdict == "unknown"


def crate(mass, x=0.0, footprint=(10, 5), **more):
    return {"name": "Crate", "mass": mass, "cog": [x, 0, 11], "footprint": list(footprint), **more}


@pytest.mark.parametrize(
    ("weights", "mass", "pressure", "status"),
    [
        ([crate(120)], 120, 23.544, "pass"),
        ([crate(120, -5), crate(120, 5)], 240, 23.544, "pass"),
        ([crate(120), crate(20, 6, (4, 5))], 140, 33.354, "fail"),
        ([crate(410, 0, (20, 10))], 410, 20.1105, "fail"),
        ([crate(120, 30)], 0, 0, "pass"),
        ([crate(120, 30, area="deck")], 120, 23.544, "pass"),
    ],
    ids=["one", "side-by-side", "overlapping", "too-heavy", "elsewhere", "named"],
)
def test_deck_areas(weights, mass, pressure, status):
    result = assessed(barge(deck_area=[DECK]), weight=weights)
    assert (result.deck_areas["deck"].mass, result.deck_areas["deck"].pressure) == approx((mass, pressure))
    assert result.criterion("deck.deck").status == status
    assert result.variable_deck_load == sum(each["mass"] for each in weights)


@pytest.mark.parametrize(
    ("rows", "band", "mass", "limiting"),
    [
        ("operating,4,9\noperating,6,9", 6, 400, "deck.deck"),
        ("operating,4,9\noperating,6,9", 5.1, 205, "approved.draught"),
        ("operating,4,6.1\noperating,6,6.1", 6, 1025 / 5.4, "approved.kg"),
    ],
)
def test_the_room_left_on_a_deck(rows, band, mass, limiting):
    unit = with_kg(rows, approved={"draught": {"operating": [4, band]}}, deck_area=[DECK])
    room = room_on(unit, condition_of(unit), "deck")
    assert mass - 2 < room.mass <= mass and room.limiting == limiting


def stages(kg):
    unit = barge(rules=["modu"], kg=kg, approved=BAND)
    return [onboard.assess(unit, condition_of(unit), depth) for depth in ("floating", "intact", "reserve")]


def test_merging_a_fresh_stage_gives_the_whole_assessment():
    floating, intact, _ = stages(6)
    assert merge(floating, intact, 0, overdue=False) == intact and intact.verdict == "pass"


def test_an_overdue_or_missing_stage_is_unknown_but_an_old_fail_stands():
    floating, intact, _ = stages(6)
    assert (
        merge(floating, None, 0, overdue=False).verdict
        == merge(floating, intact, 9, overdue=True).verdict
        == "unknown"
    )
    unit = barge(rules=["modu"], approved=BAND)
    failed = assessed(unit, site={"design_wind": 120}, lightship={"mass": 10250, "cog": [0, 0, 8.5]})
    assert merge(floating, failed, 9, overdue=True).verdict == "fail"


def test_a_stage_counts_only_while_the_condition_stays_near():
    unit = barge(rules=["modu"])
    old = assessed(unit, "reserve")
    near, far = (assessed(unit, "floating", weight=[crate(mass)]) for mass in (5, 60))
    assert still_counts(near, old) and not still_counts(far, old)
    assert not still_counts(assessed(unit, "floating", state="transit"), old)
    carried = with_reserve(far, old, 4).kg_reserve
    assert (carried.rise, carried.age) == (approx(old.kg_reserve.rise - 60 * 5 / 10310), 4)
