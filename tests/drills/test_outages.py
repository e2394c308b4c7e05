"""A link that drops out while the unit rolls."""

import pytest

from onboard.unit.load import load_condition, load_unit
from simulators.rehearsal import Rehearsal
from simulators.scenario import Scenario


@pytest.mark.parametrize("link", ["gauges", "automation"])
def test_the_pass_returns_with_the_link_in_a_rough_sea(link):
    unit = load_unit("semi")
    rehearsal = Rehearsal(Scenario(unit, load_condition("operating", unit), "steady", "rough", 0), 5)
    instruments = rehearsal.scenario.stage.instruments
    rehearsal.run(150)
    instruments.failures |= {each.id: "silent" for each in instruments.sensors if each.link == link}
    rehearsal.run(20)
    instruments.failures.clear()
    assert rehearsal.run(60, lambda: rehearsal.watch.result.verdict != "pass") is None
    assert rehearsal.raised() == [f"link.{link}"]
