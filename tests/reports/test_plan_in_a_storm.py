"""The sheet that the master signs has all that the plan leaves open."""

import pytest

from onboard.ballast.planner import plan
from onboard.ballast.values import Goal
from onboard.reports.ballast_plan import of_plan
from tests.ballast.test_planner import in_a_wind


@pytest.mark.slow
def test_a_limit_that_is_broken_only_on_the_way_is_listed_and_one_at_the_end_is_listed_once():
    unit, start = in_a_wind("operating", 42)
    found = plan(unit, start, Goal(state="survival"))
    for done, words in ((None, "has to accept"), (0, "has accepted")):
        findings = of_plan(unit, start, found, done=done).findings
        left_open = [each.text for each in findings if each.title == "Left open"]
        assert any("design wind in the temporary state" in each for each in left_open)
        assert not any(each.startswith("Tension in") for each in left_open)
        assert any(each.title.startswith("At the end: Tension in") for each in findings)
        assert f"The master {words} this" in [each.title for each in findings]
