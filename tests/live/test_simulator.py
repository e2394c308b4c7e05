from statistics import stdev

import pytest

import onboard
from onboard.watch.decoding import decode
from simulators.damping import damped_step
from simulators.scenario import Scenario
from simulators.serving import ports_of


@pytest.fixture(scope="module")
def unit():
    return onboard.load_unit("oc4")


def test_links_are_served_on_their_own_ports_unless_told_otherwise(unit):
    assert ports_of(unit, {}, free=False) == {"gauges": 5020, "automation": 4840}
    assert ports_of(unit, {"gauges": "tcp://127.0.0.1:15020"}, free=True) == {
        "gauges": 15020,
        "automation": 0,
    }
    for given, words in (({"gauge": "1"}, 'did you mean "gauges"'), ({"gauges": "70000"}, "not a port")):
        with pytest.raises(onboard.InputError, match=words):
            ports_of(unit, given, free=False)


def test_in_a_fast_simulation_the_waves_are_averaged_out_and_not_sampled(unit):
    gauge = next(sensor for sensor in unit.file.sensors if sensor.measures == "draught")

    def spread(step):
        scenario = Scenario(unit, onboard.load_condition("operating", unit), "steady", sea="rough")
        return stdev(decode(gauge, step(scenario).raw[gauge.id]).value for _ in range(20))

    assert (
        spread(lambda each: damped_step(each, unit.file.sensors, 25)) < spread(lambda each: each.step(25)) / 2
    )
