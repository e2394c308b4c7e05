"""Today's weather, where it is typed, grows old."""

from tests.watch.bench import ANGLES, LOADED, Bench

WATCH = 12 * 3600.0


def barge(wind=10):
    weather = f"weather = {{ wind_speed = {wind}, wave_3_percent = 0, current_speed = 0 }}"
    return Bench(ANGLES, "design_wind = { operating = 30 }", condition=LOADED + weather)


def after(bench, seconds):
    bench.restart(after=seconds)
    bench.run(5)
    return bench.watch.condition.weather.outdated, bench.result.criterion("wind.design").status


def retype(bench, **keys):
    bench.order("condition.set", weather=bench.watch.condition.weather.model_dump() | keys)


def test_it_passes_for_one_watch():
    bench = barge()
    assert after(bench, WATCH - 100) == ((), "pass")
    assert after(bench, 100) == (("wave_significant", "wind_speed"), "unknown")
    assert (bench.result.verdict, bench.active) == ("pass", {})


def test_a_fail_does_not_grow_old():
    assert after(barge(wind=35), 2 * WATCH)[1] == "fail"


def test_each_figure_has_its_own_age():
    bench = barge()
    after(bench, WATCH / 2)
    retype(bench, wind_speed=11)
    assert after(bench, WATCH / 2) == (("wave_significant",), "pass")
    retype(bench, icing="half")
    assert after(bench, WATCH / 2) == (("wave_significant", "wind_speed"), "unknown")


def test_the_same_figure_can_be_typed_again():
    bench = barge()
    after(bench, WATCH)
    retype(bench, outdated=["wave_significant"])
    assert after(bench, WATCH - 100) == (("wave_significant",), "pass")
