"""Logbook entries in words, from events that a real watch has made."""

from types import SimpleNamespace

from hmi.entries import entry_text
from hmi.units import SYSTEMS
from onboard.api import entry_summary
from tests.watch.bench import Bench
from tests.watch.test_alarms import FAULT
from tests.watch.test_following import BOTH_OUT, following, pump

VIEW = SimpleNamespace(units=SYSTEMS["metric"])


def test_plans_and_acknowledgements_are_in_plain_words():
    bench = following(BOTH_OUT)
    bench.order("ballast.abort", reason="Storm has turned")
    pump(bench, 66)
    bench.order("alarm.acknowledge")
    told = {each.kind: entry_text(each, VIEW) for each in bench.events}
    assert told["ballast.start"] == "PLAN-1: 102 t in 1 step, 10 min, to end in the survival state"
    assert told["ballast.abort"] == "PLAN-1: Storm has turned"
    assert told["ballast.end"].startswith("PLAN-1 aborted after 0 steps, at 5.00 m")
    assert told["alarm.acknowledge"] == bench.active["state.temporary"].message
    printed = {each.kind: entry_summary(each) for each in bench.events}
    assert all(printed[kind] == told[kind] for kind in ("ballast.start", "ballast.abort", "ballast.end"))


def test_the_shelf_is_in_plain_words():
    bench = Bench({}, settle=0)
    bench.faults = [FAULT]
    bench.run(1)
    (shelved,) = bench.order("alarm.shelve", id=FAULT.id, minutes=1, reason="Known")
    (back,) = bench.order("alarm.unshelve", id=FAULT.id)
    assert entry_text(shelved, VIEW) == "monitor.disk for 1 min: Known. The disk is full"
    assert entry_text(back, VIEW) == "The disk is full"
    del shelved.details["message"]  # as older entries are
    assert entry_summary(shelved) == "monitor.disk for 1 min: Known"


def test_the_log_is_in_the_units_of_the_station():
    bench = following(BOTH_OUT)
    pump(bench, 600, P=-0.1, S=-0.1)
    pump(bench, 120)
    bench.order("condition.set", forecast={"wave_significant": 3.048})
    told = {each.kind: entry_text(each, SimpleNamespace(units=SYSTEMS["kips"])) for each in bench.events}
    assert told["ballast.start"].startswith("PLAN-1: 226 kip")
    kips = -bench.kinds("ballast.record")[0]["tanks"]["P"]["mass"] / 0.45359237
    assert told["ballast.record"] == f"PLAN-1 step 1: P {kips:.1f} kip out, S {kips:.1f} kip out"
    assert told["condition.set"].startswith("forecast: wave significant 10.00 ft")
