"""The deadweight check on a box, whose displacement is 100 × 20 × the mean draught × the density."""

import random
import tomllib

import pytest
from pytest import approx

import onboard
from onboard.errors import InputError
from onboard.geometry.attitude import draught_at
from onboard.unit.condition import Condition, Weight
from onboard.watch.lightship_commands import Readings
from onboard.watch.surveying.deadweight import checked
from tests.watch.bench import ANGLES, DRAUGHT, LOADED, unit_of
from tests.weight_control.books import MARKED, Books, level

UNIT, CONDITION = unit_of(MARKED % ""), Condition.model_validate(tomllib.loads(LOADED))


def check(marks, unit=UNIT, condition=CONDITION, **more):
    return checked(unit, condition, Readings(marks=marks, **more))


def marks_of(unit, result):
    plane = result.draught, result.heel, result.trim
    return {mark.id: draught_at(*mark.at, *plane) + mark.offset for mark in unit.file.draught_marks}


@pytest.mark.parametrize(("gap", "acceptable"), [(260, False), (-260, False), (250, True), (240, True)])
def test_t6_the_limit_at_25000_t_is_250_t(gap, acceptable):
    unit = unit_of((MARKED % "").replace("z = [0, 10] } }]", "z = [0, 20] } }]").replace("9645", "24395"))
    found = check(level((25000 + gap) / 2050), unit)
    assert (found.limit, found.unknown_mass, found.acceptable) == (approx(250), approx(gap), acceptable)


def test_the_limit_is_of_the_operating_displacement_in_any_state():
    assert check(level(5), condition=CONDITION.model_copy(update={"state": "transit"})).limit == approx(82)
    assert (
        check(level(5), unit_of(MARKED % "" + "[weight_control]\noperating_displacement = 12000")).limit
        == 120
    )


def test_the_sampled_density_is_used():
    found = check(level(5.1), density=1.01)
    assert (found.displacement, found.unknown_mass) == approx((10302, 52))


@pytest.mark.parametrize("name", ["barge", "semi"])
def test_a_hidden_weight_is_found_where_it_lies(name):
    unit = UNIT if name == "barge" else onboard.load_unit("semi")
    condition = CONDITION if name == "barge" else onboard.load_condition("operating", unit)
    hidden = Weight(name="Hidden", mass=90, cog=(22, -7, unit.file.approved.unknown_weight_z))
    truth = onboard.assess(
        unit, condition.model_copy(update={"weights": (*condition.weights, hidden)}), "floating"
    )
    found = check(marks_of(unit, truth), unit, condition)
    assert found.unknown_mass == approx(90, abs=0.5) and found.unknown_at == approx((22, -7), abs=0.15)
    assert sum(found.groups.values()) == approx(found.calculated)


def test_a_sagging_hull_displaces_what_its_parabola_does():
    """With 5 m amidships and 0.064 m less at ±40 m, the mean over ±50 m is 5 − 0.1/3 m."""
    found = check(level(4.936) | {"MP": 5, "MS": 5})
    assert (found.displacement, found.sag) == approx((2050 * (5 - 0.1 / 3), 0.064))


def test_too_few_marks_weigh_the_unit_but_place_nothing():
    for marks in ({"FP": 5.14, "AS": 4.96}, {"MP": 5.03, "MS": 5.05}):
        found = check(marks)
        assert (found.unknown_mass, found.unknown_at) == (approx(82), None)
        assert found.acceptable and "stand in" in found.notes[0]


@pytest.mark.parametrize("read", [("MP",), ("FP", "AP")])
def test_marks_on_one_side_do_not_pass_a_weight_that_lifts_that_side(read):
    hidden = Weight(name="Hidden", mass=300, cog=(0, -1.7, 11))
    truth = onboard.assess(UNIT, CONDITION.model_copy(update={"weights": (hidden,)}), "floating")
    marks = marks_of(UNIT, truth)
    found = check({id: marks[id] for id in read})
    assert abs(found.unknown_mass) < found.limit < 300
    assert found.verdict == "unknown" and "opposite" in found.reasons[0]
    assert check(marks).verdict == "fail"


def test_marks_that_disagree_never_pass():
    found = check({"FP": 5.5, "FS": 4.5, "AP": 4.5, "AS": 5.52})
    assert found.unknown_mass == approx(0, abs=1e-6) and (found.acceptable, found.verdict) == (
        False,
        "unknown",
    )
    assert check(level(5), accuracy=0.1).verdict == "unknown"


def test_the_uncertainty_covers_the_error_19_times_in_20():
    dice, covered = random.Random(1), 0
    for _ in range(200):
        marks = {id: reading + dice.gauss(0, 0.01) for id, reading in level(5).items()}
        found = check(marks, density=1.025 * (1 + dice.gauss(0, 0.001)))
        covered += abs(found.unknown_mass) < found.uncertainty
    assert 184 <= covered <= 199


@pytest.mark.parametrize(
    ("marks", "told"),
    [
        ({"FB": 5}, 'no draught mark "FB"'),
        ({"FP": -1}, "above zero"),
        (level(500), "give metres"),
        (level(5) | {"FP": 500}, "mistyped"),
        ({}, "read the draught marks"),
    ],
)
def test_bad_readings_are_refused(marks, told):
    with pytest.raises(InputError, match=told):
        check(marks)


def test_a_check_from_the_gauges():
    books = Books(
        ANGLES | {"DRAUGHT": (DRAUGHT["DRAUGHT"][0], 5.06)}, "[watch]\ndraught_accuracy = 0.01", settle=60
    )
    books.order("deadweight.check")
    found = books.ledger.checks[0].check
    assert (found.source, found.unknown_mass, found.verdict) == ("gauges", approx(123, abs=1), "fail")
    assert books.standing().reasons[0].startswith("Deadweight check DW-1")
    del books.values["DRAUGHT"]
    books.run(30)
    with pytest.raises(InputError, match="no draught gauge is working"):
        books.order("deadweight.check")


def test_what_a_check_found_is_carried_once_and_high_up():
    books = Books()
    books.order("deadweight.check", marks=level(5.04))
    with pytest.raises(InputError, match="at least the approved 11"):
        books.order("weight.carry-unknown", reason="x", check="DW-1", height=8)
    books.order("weight.carry-unknown", reason="x", check="DW-1", height=14)
    assert [(each.mass, each.cog[2]) for each in books.weights.values()] == [(82, 14)]
    for kind, fields in (
        ("weight.carry-unknown", {"reason": "x"}),
        ("lightship.adopt", {"source": "survey", "reference": "x"}),
    ):
        with pytest.raises(InputError, match="have changed since DW-1"):
            books.order(kind, check="DW-1", **fields)
    books.order("deadweight.check", marks=level(5.08))
    assert "needs the flag's approval" in books.ledger.checks[-1].check.notes[-1]
    books.order("lightship.adopt", source="survey", reference="Renewal", check="DW-2")
    assert books.weights == {} and books.result.mass == approx(2050 * 5.08)
    assert books.watch.condition.lightship.cog[2] == approx((9645 * 6 + 82 * 14 + 82 * 11) / 9809)


@pytest.mark.parametrize(
    ("kind", "fields"),
    [
        ("deadweight.check", {"marks": level(5.0)}),
        ("weight.carry-unknown", {"reason": "x", "check": "DW-1"}),
        ("lightship.adopt", {"source": "survey", "reference": "x", "check": "DW-1"}),
    ],
)
def test_a_failed_check_by_the_marks_holds_the_verdict_until_it_is_settled(kind, fields):
    books = Books()
    assert books.watch.result.verdict == "pass"
    books.order("deadweight.check", marks=level(5.1))
    assert (
        books.watch.result.verdict == "unknown" and "deadweight check failed" in books.watch.result.reasons[0]
    )
    books.order(kind, **fields)
    assert "balance.marks" not in [each.id for each in books.watch.condition.doubts]


def test_missing_weight_earns_no_credit_in_kg():
    books = Books()
    before = books.result
    books.order("deadweight.check", marks=level(4.96))
    books.order("weight.carry-unknown", reason="x", check="DW-1", height=30)
    assert books.result.mass == approx(before.mass - 82) and books.result.kg > before.kg


def test_the_trend_counts_what_has_been_carried_meanwhile():
    books = Books()
    for number in (1, 2, 3):
        books.order("deadweight.check", marks=level(5 + number / 100))
        books.order("weight.carry-unknown", reason="x", check=f"DW-{number}")
        books.pass_days(15)
    assert books.standing().trend == approx(41, abs=0.1)
