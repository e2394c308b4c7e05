"""Plans for a 100 × 20 m box at 5 m, which sinks 1 cm for 20.5 t. Expected values are by moments, by hand."""

import pytest
from pytest import approx

import onboard
from onboard.ballast.planner import check_steps, plan, to_survival
from onboard.ballast.values import Draft, Goal, Transfer
from onboard.errors import InputError
from onboard.unit.condition import Filling, Weather, Weight
from tests.ballast.replay import replayed
from tests.core.building import barge, condition_of, tank

WINGS = [
    tank(f"{end}{side}", x, y, (0, 5))
    for end, x in (("F", (20, 40)), ("A", (-40, -20)))
    for side, y in (("P", (6, 10)), ("S", (-10, -6)))
]
HALF = {each["id"]: {"percent": 50} for each in WINGS}  # 205 t in each, 8 m off the centreline
LIMITS = {"draught": {"operating": [4.8, 5.2]}, "inclination": {"operating": 2}}
PUMP = {"id": "P1", "rate": 120}


def wings(kg=6.0, tanks=WINGS, approved=LIMITS, files=None, **keys):
    return barge(files, mass=10250 - 820, kg=kg, tank=tanks, approved=approved, **keys)


def cargo(mass, y):
    return {"id": "cargo", "name": "Cargo", "mass": mass, "cog": [0, y, 10]}


def listed(unit, moment=800, **keys):
    return condition_of(unit, tanks=HALF, weight=[cargo(10, -moment / 10)], **keys)


def arrives(unit, condition, found):
    results = replayed(unit, condition, found)
    goal = found.goal
    assert (results[-1].draught, results[-1].heel, results[-1].trim) == approx(
        (goal.draught, goal.heel, goal.trim), abs=0.002
    )
    assert onboard.assess(unit, found.final_condition(condition)).draught == approx(results[-1].draught)
    return results


def test_with_no_plant_declared_water_goes_to_and_from_the_sea():
    unit = wings()
    found = plan(unit, listed(unit), Goal())
    assert (found.moved, found.minutes, len(found.steps)) == (approx(100, rel=1e-3), None, 1)
    assert all("sea" in (each.source, each.to) for each in found.steps[0].transfers)
    assert len(found.steps[0].worked) == 2
    arrives(unit, listed(unit), found)


def test_a_tank_that_is_pressed_up_is_not_worked_for_its_last_centimetre():
    unit = wings(tanks=[*WINGS, tank("SIDE", (-5, 5), (9, 10), (0, 5))])  # the longest lever
    start = condition_of(unit, tanks=HALF | {"SIDE": {"percent": 99.8}}, weight=[cargo(20, -60)])
    assert "SIDE" not in plan(unit, start, Goal()).steps[0].worked


def test_a_pump_that_can_transfer_moves_half_as_much():
    unit = wings(pump=[PUMP])
    found = plan(unit, listed(unit), Goal())
    assert (found.moved, found.minutes) == approx((50, 60 * 50 / 1.025 / 120), rel=1e-3)
    (worked,) = (each for each in found.steps[0].worked.values() if each.mass > 0)
    assert worked.to_sounding == approx(2.5 + 50 / 82, abs=1e-3)


def test_a_unit_that_is_there_already_needs_no_steps():
    unit = wings()
    found = plan(unit, condition_of(unit, tanks=HALF), Goal())
    assert (found.feasible, found.steps, found.moved) == (True, (), 0)


def test_the_least_time_uses_both_pumps():
    tanks = [*WINGS, tank("C", (-10, 10), (-2, 2), (0, 5))]
    pumps = [{"id": "slow", "rate": 100, "tanks": ["C"]}, {"id": "fast", "rate": 300, "tanks": list(HALF)}]
    unit = wings(tanks=tanks, pump=pumps)
    found = plan(unit, condition_of(unit, tanks=HALF), Goal(draught=5.16, least="time"))
    assert found.minutes == approx(60 * 320 / 400, rel=0.04)


def test_what_is_out_of_use_is_not_worked():
    unit = wings(pump=[PUMP, {"id": "P2", "rate": 60}])
    found = plan(unit, listed(unit, out_of_use=["P1", "FP"]), Goal())
    assert {(each.source, each.to, each.pump) for each in found.steps[0].transfers} == {("AS", "AP", "P2")}


def test_residues_and_the_greatest_fill_bind_and_the_nearest_goal_is_given():
    unit = wings(ballast={"greatest_fill": 60, "residue": 45})
    for goal, nearest in ((5.19, 5.08), (4.81, 4.96)):
        found = plan(unit, condition_of(unit, tanks=HALF), Goal(draught=goal))
        assert not found.feasible and "too little water or room" in found.reason
        assert found.nearest.draught == approx(nearest, abs=0.011)


def test_a_draught_outside_every_band_is_refused():
    unit = wings()
    found = plan(unit, condition_of(unit, tanks=HALF), Goal(draught=5.3))
    assert (found.feasible, found.limiting, found.nearest.draught) == (False, "approved.draught", 5.18)


def test_a_plan_may_not_leave_the_approved_kg_curve():
    table = {"kg.csv": "state,draught,kg\noperating,4.9,7\noperating,5.2,7\n"}
    unit = wings(files=table, approved=LIMITS | {"allowable_kg": "kg.csv"})
    found = plan(unit, condition_of(unit, tanks=HALF), Goal(draught=4.82))
    assert (found.feasible, found.limiting) == (False, "approved.kg") and 4.9 <= found.nearest.draught <= 4.92


def test_the_nearest_goal_is_level_if_only_the_draught_is_in_the_way():
    table = {"kg.csv": "state,draught,kg\noperating,4.9,7\noperating,5.2,7\n"}
    unit = wings(files=table, approved=LIMITS | {"allowable_kg": "kg.csv"})
    assert plan(unit, listed(unit), Goal(draught=4.82), "floating").nearest.heel == 0


@pytest.mark.parametrize(("notch", "barred"), [(5.5, True), (5.6, False)])
def test_a_draught_on_the_way_that_no_ballasting_can_pass_is_named(notch, barred):
    """At 5.1 m the wings hold 1,025 t. All in full tanks, with no free surface, KG would be 5.66 m."""
    rows = [(4.8, 7), (5.08, 7), (5.09, notch), (5.11, notch), (5.12, 7), (5.2, 7)]
    table = {"kg.csv": "state,draught,kg\n" + "".join(f"operating,{each},{kg}\n" for each, kg in rows)}
    unit = wings(files=table, approved=LIMITS | {"allowable_kg": "kg.csv", "free_surface": "larger"})
    found = plan(unit, condition_of(unit, tanks=HALF), Goal(draught=5.18), "floating")
    assert (found.limiting, "whichever tanks are used" in found.reason) == ("approved.kg", barred)
    assert found.nearest.draught < 5.09


def test_no_last_step_is_given_for_a_few_tonnes_that_the_goal_does_not_need():
    """The two pumps' own tanks lack room for 4 t of the 369, which is 2 mm."""
    tanks = [tank(id, (-10, 10), (-2, 2), (z, z + 2.226)) for id, z in (("A", 0), ("B", 3), ("C", 6))]
    pumps = [{"id": "P1", "rate": 100, "tanks": ["A"]}, {"id": "P2", "rate": 100, "tanks": ["B", "C"]}]
    unit = barge(tank=tanks, pump=pumps, approved=LIMITS, ballast={"max_worked": 2})
    found = plan(unit, condition_of(unit), Goal(draught=5.18, least="time"))
    assert [step.moved for step in found.steps] == approx([365], abs=0.1)


@pytest.mark.slow
def test_few_tanks_at_once_still_keeps_the_limits():
    unit = wings(ballast={"max_worked": 1}, approved=LIMITS | {"inclination": {"operating": 1.2}})
    start = condition_of(unit, tanks=HALF)
    found = plan(unit, start, Goal(draught=5.15))
    assert {len(step.worked) for step in found.steps} == {1}
    assert {each.verdict for each in arrives(unit, start, found)} == {"pass"}


def test_a_broken_limit_is_mended():
    unit = wings()
    start = listed(unit, moment=3000)
    found = plan(unit, start, Goal())
    results = arrives(unit, start, found)
    assert (results[0].verdict, results[-1].verdict, found.worsens) == ("fail", "pass", ())


def test_a_draught_that_is_out_of_its_band_is_brought_inside():
    unit = wings()
    found = plan(unit, condition_of(unit, tanks={id: {"percent": 90} for id in HALF}), Goal())
    assert 5.1 < found.steps[-1].draught < 5.2


def test_worsening_a_broken_limit_is_announced():
    """Filling the double bottom lowers G in the end, but first adds 20 × 20³ ÷ 12 m⁴ of free surface."""
    table = {"kg.csv": "state,draught,kg\noperating,4,5.8\noperating,6,5.8\n"}
    unit = barge(
        table, tank=[tank("DB", (-10, 10), (-10, 10), (0, 1.5))], approved={"allowable_kg": "kg.csv"}
    )
    found = plan(unit, condition_of(unit), Goal(draught=5.3))
    assert [(each.id, each.by) for each in found.worsens] == [
        ("approved.kg", approx(1.025 * 40000 / 3 / 10250, abs=0.01))
    ]


def test_what_cannot_be_judged_is_listed_and_blocks_nothing():
    unit = wings(rules=["rs"])
    found = plan(unit, listed(unit, doubt=[{"id": "gauge", "reason": "A gauge is lost"}]), Goal())
    assert (
        found.feasible and "roll.operating" in found.unjudged[0] and found.unjudged[-1] == "A gauge is lost"
    )


def test_gaining_kg_margin():
    table = {"kg.csv": "state,draught,kg\noperating,4,6\noperating,6,6\n"}
    unit = wings(files=table, approved=LIMITS | {"allowable_kg": "kg.csv"})
    start = condition_of(unit, tanks=HALF)
    before = onboard.assess(unit, start).criterion("approved.kg").margin
    found = plan(unit, start, Goal(kg_margin=before + 0.05))
    assert found.steps[-1].kg_margin >= before + 0.05 and found.steps[-1].draught > 5
    refused = plan(unit, start, Goal(kg_margin=1))
    assert refused.limiting == "approved.kg" and before < refused.nearest.kg_margin < before + 0.1


@pytest.mark.parametrize(("y", "ahead"), [(-4, [False]), (-20, [True, False])])
def test_a_planned_weight_is_made_up_for_half_beforehand_if_its_list_would_be_too_much(y, ahead):
    unit = wings()
    start = condition_of(unit, tanks=HALF)
    found = plan(unit, start, Goal(add=[Weight(**cargo(100, y))]))
    assert [step.before_change for step in found.steps] == ahead and found.goal.draught == approx(5)
    assert {each.verdict for each in arrives(unit, start, found)} == {"pass"}


def by_hand(unit, start, *moves):
    draft = Draft(transfers=[Transfer(source=source, to=to, mass=mass) for source, to, mass in moves])
    return check_steps(unit, start, [draft], Goal())


def lolling(**keys):
    """To starboard."""
    bottoms = [tank(id, (-15, 15), y, (0, 1.5)) for id, y in (("DBP", (0, 4)), ("DBS", (-4, 0)))]
    unit = barge(
        kg=9.22,
        y=-0.002,
        tank=[tank("SLACK", (20, 30), (-4, 4), (0, 1)), *bottoms],
        **{"approved": {"inclination": {"operating": 3}}} | keys,
    )
    return unit, condition_of(unit, tanks={"SLACK": {"percent": 30}})


@pytest.mark.parametrize(
    ("moves", "feasible", "reason"),
    [
        ([("SLACK", "DBP", 10)], False, "only fill from the sea"),
        ([("sea", "DBS", 10), ("sea", "SLACK", 10)], False, "one tank at a time"),
        ([("sea", "DBP", 50)], False, "would throw it over"),
        ([("sea", "DBS", 10)], True, "still lolls"),
    ],
)
def test_steps_by_hand_may_not_treat_a_loll_as_a_list(moves, feasible, reason):
    found = by_hand(*lolling(pump=[PUMP]), *moves)
    assert found.feasible == feasible and reason in found.reason


def test_the_time_to_end_a_loll_is_not_given_as_the_time_to_survival_draught():
    bands = {"draught": {"operating": [4.8, 5.5], "survival": [3.9, 4.1]}}
    found = to_survival(*lolling(pump=[PUMP], approved=bands))
    assert found.minutes is None and "lolls" in found.reason


def test_steps_by_hand_that_leave_a_limit_broken_say_so():
    unit = wings(pump=[PUMP])
    better, worse = (by_hand(unit, listed(unit, 3000), move) for move in (("AS", "AP", 5), ("AP", "AS", 5)))
    assert (better.worsens, better.reason) == ((), "These steps leave a limit broken: Inclination")
    assert worse.worsens[0].words.endswith("and ends past its limit")


def test_no_water_is_moved_under_a_lift_that_forbids_it():
    crane = {"id": "crane", "kind": "crane", "at": [0, -10, 10]}
    unit = wings(load=[crane], ballast={"forbidden": {"loads_above": {"crane": 20}}})
    found = plan(unit, condition_of(unit, tanks=HALF), Goal(loads={"crane": 30}))
    assert {step.before_change for step in found.steps} == {True}
    assert "forbidden while" in plan(unit, condition_of(unit, tanks=HALF), Goal(loads={"crane": 150})).reason


def test_no_plan_ends_in_the_temporary_state():
    unit = wings()
    with pytest.raises(InputError, match="no plan may end in it"):
        plan(unit, listed(unit), Goal(state="temporary"))


def test_a_list_that_only_the_gauges_show_is_told():
    unit = wings()
    found = plan(unit, condition_of(unit, tanks=HALF, observed={"heel": 2.5, "draught": 5.1}), Goal())
    assert found.steps == () and "allows for: heel 2.5° to starboard" in found.unjudged[0]


@pytest.mark.parametrize(("beyond", "warned"), [(1.5, False), (-1.5, False), (-3.0, True)])
def test_steps_that_would_lay_the_real_unit_over_need_the_master(beyond, warned):
    """Levelling on paper leaves the real unit with all that the gauges show beyond the calculation."""
    unit = wings()
    heel = onboard.assess(unit, listed(unit, 3000), "floating").heel
    found = plan(unit, listed(unit, 3000, observed={"heel": heel + beyond}), Goal())
    assert [(each.by, each.mended) for each in found.worsens] == [
        (approx(3 - abs(heel - 3), abs=0.01), False)
    ] * warned


def test_a_loll_is_mended_by_pressing_up_and_then_from_the_low_side():
    unit, start = lolling()
    assert onboard.assess(unit, start).equilibrium == "loll"
    found = plan(unit, start, Goal(trim=0.1))
    moves = [[(each.source, each.to) for each in step.transfers] for step in found.steps]
    assert moves[:3] == [[("sea", "SLACK")], [("sea", "DBS")], [("sea", "DBP")]]
    assert found.from_loll and found.worsens[0].id == "approved.inclination"
    assert "only end the loll" in found.reason  # these tanks cannot also give 0.15 m of GM


def test_a_slack_tank_on_the_high_side_of_a_loll_is_not_pressed_up_first():
    bottom, high = tank("DBS", (-30, 30), (-4, 0), (0, 1.5)), tank("SLACK", (-5, 5), (1, 5), (0, 1))
    unit = barge(kg=9.22, y=-0.006, tank=[high, bottom], approved={"inclination": {"operating": 3}})
    start = condition_of(unit, tanks={"SLACK": {"percent": 30}})
    assert onboard.assess(unit, start, "floating").heel > 3
    assert list(plan(unit, start, Goal()).steps[0].worked) == ["DBS"]


def test_no_filling_takes_a_loll_past_the_emergency_angle():
    unit, start = lolling(pump=[PUMP], watch={"inclination_emergency": 5})
    found = by_hand(unit, start, ("sea", "DBS", 100))
    assert not found.feasible and "Lower or land weights" in found.reason
    assert by_hand(*lolling(pump=[PUMP]), ("sea", "DBS", 100)).feasible


def test_a_lolling_semi_submersible_is_not_ballasted_down_on_one_side():
    unit = onboard.load_unit("semi")
    usual = onboard.load_condition("operating", unit)
    empty = {f"WB{number}{side}": Filling(percent=0) for number in (1, 8, 9, 10) for side in "PS"}
    high = Weight(name="High", mass=1700, cog=(0, 0.05, 82))
    start = usual.model_copy(update={"tanks": usual.tanks | empty, "weights": (*usual.weights, high)})
    assert onboard.assess(unit, start, "floating").equilibrium == "loll"
    found = plan(unit, start, Goal(), "floating")
    assert "only end the loll" in found.reason
    assert max(step.greatest_inclination for step in found.steps) < 17 and found.steps[-1].inclination < 0.05


def test_the_nearest_goal_can_be_planned_though_a_limit_stays_broken():
    table = {"kg.csv": "state,draught,kg\noperating,4,5\noperating,6,5\n"}
    unit = wings(files=table, approved=LIMITS | {"allowable_kg": "kg.csv"})
    refused = plan(unit, listed(unit), Goal())
    assert not refused.feasible and refused.nearest.leave_broken
    found = plan(unit, listed(unit), refused.nearest)
    assert found.steps[-1].inclination < 0.05 and "leave a limit broken" in found.reason


def test_a_pump_that_would_lose_suction_is_not_relied_on():
    def lifting(metres):
        unit = wings(pump=[PUMP | {"at": [0, 0, 6], "suction_lift": metres}])
        return plan(unit, condition_of(unit, tanks=HALF), Goal(draught=4.82))

    assert lifting(6).feasible and "loses suction" in lifting(4).reason


def test_gravity_fills_only_to_the_sea_s_level():
    unit = barge(
        tank=[tank("HIGH", (-10, 10), (-5, 5), (4, 9))],
        pump=[{"id": "chest", "rate": 500, "gravity": True}],
        approved={"draught": {"operating": [4, 6]}},
    )
    assert plan(unit, condition_of(unit), Goal(draught=5.05)).feasible
    assert not plan(unit, condition_of(unit), Goal(draught=5.3)).feasible


@pytest.mark.parametrize(
    ("forbidden", "weather"),
    [
        ({"states": ["operating"]}, {}),
        ({"wind_above": 20}, {"wind_speed": 21}),
        ({"roll_above": 4}, {"roll": 5}),
    ],
)
def test_ballasting_can_be_forbidden(forbidden, weather):
    unit = wings(ballast={"forbidden": forbidden})
    assert "forbidden" in plan(unit, listed(unit, weather=weather), Goal()).reason


@pytest.mark.parametrize(
    ("moves", "reason"),
    [
        ([("AS", "AP", 50)], None),
        ([("AP", "AS", 50)], "In step 1: Inclination"),
        ([("AS", "AP", 250)], "AP has room for 205.0 t, not 250.0 t"),
        ([("AS", "sea", 207)], "AS can give 205.0 t, not 207.0 t"),
        ([("AS", "APP", 5)], 'did you mean "AP"'),
        ([("AS", "AP", 5), ("FS", "FP", 5)], "4 tanks at once"),
    ],
)
def test_steps_written_by_hand_get_the_same_check(moves, reason):
    unit = wings(pump=[PUMP], ballast={"max_worked": 3})
    draft = Draft(transfers=[Transfer(source=source, to=to, mass=mass) for source, to, mass in moves])
    found = check_steps(unit, listed(unit), [draft], Goal())
    if reason:
        assert not found.feasible and reason in found.reason
    else:
        assert (found.steps[0].transfers[0].pump, found.steps[0].heel) == ("P1", approx(0, abs=1e-6))


@pytest.mark.parametrize("noise", [-0.5, 0.5])
def test_a_step_that_stripped_a_tank_still_does_when_its_gauge_has_wavered(noise):
    unit = wings(pump=[PUMP])
    start = condition_of(
        unit, tanks={id: {"mass": 50 + noise} for id in HALF} | {"AP": {"mass": 400}}, weight=[cargo(300, -9)]
    )
    found = by_hand(unit, start, ("AS", "sea", 50))
    assert found.feasible and found.steps[0].tanks["AS"] == approx(0, abs=1e-6)
    assert found.moved == approx(50 + noise)


def test_the_time_to_survival_draught_follows_the_pumps_in_use():
    """4 m of draught on 707 m² of columns, at 450 m³/h a pump; each pontoon has only its own two."""
    unit = onboard.load_unit("semi")
    start = onboard.load_condition("operating", unit)
    whole = to_survival(unit, start)
    assert 60 * 2830 / 1800 < whole.minutes < 1.3 * 60 * 2830 / 1800 and whole.kg_margin > 0
    assert to_survival(unit, start.model_copy(update={"out_of_use": ("BP-FP",)})).minutes > 180
    assert to_survival(unit, onboard.load_condition("survival", unit)).minutes == 0


TWO_BANDS = {"draught": {"operating": [4.95, 5.2], "survival": [4.7, 4.9]}}


@pytest.mark.parametrize(
    "stricter",
    [
        {"quantity": "displacement", "max": 10200},  # only inside the operating band
        {"quantity": "downflooding-angle", "min": 60},  # on the curves
    ],
)
def test_a_change_of_state_keeps_the_temporary_limits_inside_the_bands_too(stricter):
    """The live state is temporary from the first step on, and a limit that broke would halt the plan."""
    limit = stricter | {"id": "passing", "states": ["temporary"]}
    unit = wings(approved=TWO_BANDS, limit=[limit], opening=[{"id": "vent", "at": [0, 10, 10]}])
    start, drafts = (
        condition_of(unit, tanks=HALF),
        [Draft(transfers=[Transfer(source=id, to="sea", mass=80) for id in HALF])],
    )
    found = check_steps(unit, start, drafts, Goal(state="survival"))
    assert (found.feasible, found.limiting) == (False, "limit.passing")
    assert "in the temporary state" in found.reason
    assert plan(unit, start, Goal(draught=5.05)).feasible


@pytest.mark.parametrize("wind", [35, 45])
def test_a_wind_past_the_limit_does_not_bar_the_way_to_survival_draught(wind):
    """The semi's file permits 32 m/s when operating and 38 m/s in survival."""
    unit = onboard.load_unit("semi")
    start = onboard.load_condition("operating", unit)
    start = start.model_copy(update={"weather": start.weather.model_copy(update={"wind_speed": wind})})
    assert to_survival(unit, start).minutes > 60 * 2830 / 1800


def test_a_sea_that_has_broken_the_air_gap_and_the_mooring_does_not_bar_it_either():
    unit = onboard.load_unit("semi")
    sea = Weather(wind_speed=35, wave_significant=14, wave_period=11, current_speed=1.2)
    start = onboard.load_condition("operating", unit).model_copy(update={"weather": sea})
    found = plan(unit, start, Goal(state="survival"))
    assert (found.feasible, found.reason) == (True, "These steps leave a limit broken: Air gap")
    assert any("breaks" in each for each in found.unjudged)


def in_a_wind(which, speed):
    unit, sea = onboard.load_unit("semi"), {"wave_significant": 8, "wave_period": 11, "current_speed": 0.6}
    weather = Weather(wind_speed=speed, **sea)
    return unit, onboard.load_condition(which, unit).model_copy(update={"weather": weather})


@pytest.mark.slow
def test_a_line_that_the_survival_draught_would_overload_is_for_the_master_to_accept():
    unit, start = in_a_wind("operating", 40)
    assert onboard.assess(unit, start).criterion("station-keeping.broken").status == "pass"
    found = plan(unit, start, Goal(state="survival"))
    assert found.feasible and [(each.id, each.mended) for each in found.worsens] == [
        ("station-keeping.broken", False)
    ]
    assert found.worsens[0].words.endswith("kN against 6,300 kN, and ends past its limit")


@pytest.mark.slow
@pytest.mark.parametrize(("draught", "worsens"), [(20, ["station-keeping.broken"]), (20.95, []), (22, [])])
def test_a_line_that_is_overloaded_already_gets_no_worse_unless_the_master_accepts(draught, worsens):
    found = plan(*in_a_wind("operating", 42), Goal(draught=draught))
    assert found.feasible and [each.id for each in found.worsens] == worsens


@pytest.mark.slow
def test_no_other_plan_overloads_a_line():
    found = plan(*in_a_wind("operating", 40), Goal(draught=19.6))
    assert (found.feasible, found.limiting) == (False, "station-keeping.broken")


@pytest.mark.slow
def test_no_plan_leaves_the_survival_state_for_one_that_the_weather_forbids():
    found = plan(*in_a_wind("survival", 34), Goal(state="operating"))
    assert not found.feasible and found.limiting.startswith("weather.")
