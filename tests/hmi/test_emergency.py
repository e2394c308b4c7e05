"""The emergency screen's good news, when the real unit does not bear it out."""

from types import SimpleNamespace

import pytest

from hmi.look import look_of
from hmi.screens.emergency import _leans_further
from hmi.widgets.emergency import first_steps
from tests.watch.bench import TANKS, Bench


@pytest.mark.parametrize(("heel", "warned"), [(-0.2, False), (1.4, False), (4.5, True)])
def test_a_unit_that_leans_more_than_it_is_calculated_to_end_at_is_not_left_with_a_tick(heel, warned):
    found = SimpleNamespace(
        marked=("COLUMN",),
        verdict="pass",
        observed=SimpleNamespace(heel=heel, trim=None),
        calculated=SimpleNamespace(heel=-0.5, trim=0.4),
    )
    told = _leans_further(SimpleNamespace(look=look_of("night")), found)
    assert ["lies at 4.5° now" in each.plain for each in told] == [True] * warned


def test_the_advice_of_the_alarm_does_not_wait_for_the_calculation():
    def told():
        return [each.plain for each in first_steps(SimpleNamespace(look=look_of("night"), status=bench.view))]

    bench = Bench(TANKS, settle=60)
    assert told() == []
    bench.run(120, {"LT-P": 0.2}, dt=3)
    alarm = bench.active["flooding.tanks"]
    assert told() == [f"▲ {alarm.advice}"]
