"""The weather cases, the limiting weather, and the balance of forces for random weights and weather."""

import math
import shutil
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import config
import onboard
from hmi import words
from hmi.units import SYSTEMS
from onboard.constants import G
from onboard.errors import InputError
from onboard.loads.legs import on_legs
from onboard.loads.piles import pile_group, pile_loads
from onboard.loads.standing import standing
from onboard.loads.still_water import settle
from onboard.loads.weather import design_case, today
from onboard.unit.condition import Weight
from onboard.unit.load import condition_as_toml
from tests.core.building import box, condition_of, cylinder
from tests.seabed.units import (
    CALM,
    case,
    condition,
    elevated,
    example,
    figure,
    jackup,
    judged,
    shipped,
    standing_unit,
)

EXAMPLES = [
    ("jackup", "elevated"),
    ("jackup", "preloading"),
    *((name, state) for name in ("gravity", "piled") for state in ("operating", "survival")),
]
GALE = {"wind_speed": 50, "wave_significant": 9, "wave_period": 12, "water_level": 1}


@pytest.mark.parametrize(("name", "which"), EXAMPLES)
def test_an_example_passes_and_is_saved_whole(name, which, tmp_path):
    unit, usual = shipped(name, which)
    result = onboard.assess(unit, usual)
    assert (result.verdict, result.warnings, result.gm.least) == ("pass", (), None)
    assert all(check.status == "pass" for each in result.weather_cases for check in each.checks)
    rising = {each.rising for each in result.weather_limits} - {"ice"}
    assert rising == {"wind", "current", *(() if which == "preloading" else ("all", "waves"))}
    (tmp_path / "saved.toml").write_text(condition_as_toml(usual))
    assert onboard.load_condition(tmp_path / "saved.toml", unit) == usual


def test_the_cases_are_shown_apart_and_the_worse_is_judged():
    calm, stormy = (judged(*shipped("jackup", "elevated", weather=each)) for each in (CALM, GALE))
    assert case(calm, "design") == case(stormy, "design")
    assert case(calm, "today").check("leg.bow").value < calm.criterion("leg.bow").value
    assert (calm.criterion("leg.bow").case, stormy.criterion("leg.bow").case) == (
        "design weather",
        "today's weather",
    )
    assert {stormy.criterion(id).status for id in ("leg.bow", "weather.wind", "weather.waves")} == {"fail"}


def test_a_site_may_permit_less_weather_than_the_operating_manual_but_no_more():
    def wind(site, now):
        unit, _ = shipped("jackup", "preloading")
        design = {"preloading": unit.file.approved.weather["preloading"].model_dump() | {"wind_speed": site}}
        found = judged(
            *shipped("jackup", "preloading", design_weather=design, weather=CALM | {"wind_speed": now})
        )
        return found.criterion("weather.wind").limit, found.criterion("weather.wind").status

    assert (wind(site=60, now=25), wind(site=12, now=15)) == ((18, "fail"), (12, "fail"))


@pytest.mark.parametrize(
    ("name", "which", "slip", "words"),
    [
        ("gravity", "operating", {"water_depth": 4}, "higher than the water is deep"),
        ("jackup", "elevated", {"design_weather": {"elevated": GALE | {"wind_speed": 3.4}}}, "breeze"),
    ],
)
def test_a_design_weather_that_no_site_has_gives_no_pass(name, which, slip, words):
    result = judged(*shipped(name, which, **slip))
    assert result.verdict != "pass" and words in result.criterion("weather.design").reason


def test_a_forecast_decides_nothing_and_is_saved_with_its_time(tmp_path):
    unit, coming = shipped("jackup", "elevated", forecast=GALE | {"until": "2026-03-01T12:00:00Z"})
    (tmp_path / "saved.toml").write_text(condition_as_toml(coming))
    assert onboard.load_condition(tmp_path / "saved.toml", unit) == coming
    result = judged(unit, coming)
    assert (result.verdict, case(result, "forecast").check("leg.bow").status) == ("pass", "fail")


def test_a_design_pass_covers_gaps_in_todays_weather_but_not_the_other_way():
    result = judged(*shipped("jackup", "elevated", weather={}))
    assert (result.verdict, case(result, "today").check("leg.bow").status) == ("pass", "unknown")
    assert judged(*shipped("jackup", "elevated", design_weather={})).limiting == "weather.design"
    no_period = {"elevated": {"wind_speed": 30, "wave_maximum": 12, "water_level": 1}}
    assert (
        "wave period"
        in judged(*shipped("jackup", "elevated", design_weather=no_period)).criterion("leg.bow").reason
    )


def test_a_wave_that_would_break_gets_no_pass():
    steep = {"operating": {"wind_speed": 20, "wave_maximum": 9, "wave_period": 5, "water_level": 0}}
    assert (
        "too steep"
        in judged(*shipped("piled", "operating", design_weather=steep)).criterion("pile.A1").reason
    )


@pytest.mark.parametrize(("name", "which"), EXAMPLES[::2])
def test_the_limiting_weather_is_on_the_limit(name, which):
    """Each is entered as today's weather, a little under and a little over."""
    unit, usual = shipped(name, which)
    limits = [each for each in onboard.assess(unit, usual).weather_limits if each.criterion]
    assert limits
    for limit in limits:
        found, statuses = limit.weather, []
        for factor in (1.0, 1.03):
            keys = {
                key: factor * getattr(found, key)
                for key in ("wind_speed", "wave_3_percent", "wave_maximum", "current_speed")
            }
            keys |= {"wave_period": found.wave_period, "water_level": found.water_level}
            if found.ice_thickness:
                ice = unit.file.approved.weather[usual.state].ice.model_dump()
                keys["ice"] = ice | {"thickness": factor * found.ice_thickness}
            checks = case(judged(*shipped(name, which, weather=keys)), "today").checks
            statuses.append(
                {
                    each.id
                    for each in checks
                    if each.status == "fail" and not each.id.startswith(("weather", "vortex"))
                }
            )
        assert not statuses[0] and limit.criterion in statuses[1], limit


def test_no_limiting_weather_is_told_while_a_check_is_open_and_none_is_needed_past_a_limit():
    def limits(preload):
        legs = {id: {"tip": 65, "penetration": 3, "preload": preload} for id in ("bow", "port", "starboard")}
        return onboard.assess(*shipped("jackup", "elevated", legs=legs)).weather_limits

    assert limits(None) == ()
    assert {each.already for each in limits(30_000)} == {True}


def random_keys(random):
    weights = [
        {
            "name": "cargo",
            "mass": random.uniform(10, 400),
            "cog": random.uniform((-14, -12, 60), (14, 12, 70)).tolist(),
        }
        for _ in range(4)
    ]
    height = random.uniform(1, 6)
    weather = {
        "wind_speed": random.uniform(0, 40),
        "wave_significant": height,
        "wave_period": 4.5 * math.sqrt(height),
        "current_speed": random.uniform(0.1, 1.5),
        "water_level": round(random.uniform(-1, 1), 1),
    }
    ice = {"ice": {"thickness": random.uniform(0.2, 1), "strength": 1.5}} if random.random() < 0.5 else {}
    return {"weight": weights, "weather": weather | ice}


def outside_moments(stand, weather, footing):
    """By heading, summed afresh from the parts of the load."""
    loads = stand.loads(weather)
    steady = [loads.wind, loads.current]
    rows = [[*steady, loads.waves], *([[*steady, loads.ice]] if weather.ice else [])]
    forces = np.vstack([sum(each.force for each in row) for row in rows])
    return forces, np.vstack([sum(each.moment for each in row) for row in rows]) - footing * forces


def weight_of(result):
    return G * result.mass * np.array([1, *result.cog[:2]])


def assert_balance(reactions, places, at_rest, moments):
    assert reactions.sum(axis=1) == approx(np.full(len(moments), at_rest[0]))
    assert reactions @ np.array(places) == approx(at_rest[1:] + moments, abs=1e-3)


@pytest.mark.parametrize("seed", range(8))
def test_legs_balance_random_weights_and_weather(seed):
    random = np.random.default_rng(seed)
    turns = np.linspace(0, 2 * math.pi, 3 + seed % 3, endpoint=False) + random.uniform(0, 0.5)
    places = (
        random.uniform(18, 27, (len(turns), 1)) * np.column_stack([np.cos(turns), np.sin(turns)]) + 1
    ).tolist()
    legs = [
        {"id": str(at), "at": [x, y], "mass": random.uniform(600, 900)}
        | box((x - 1, x + 1), (y - 1, y + 1), (0, 110))
        for at, (x, y) in enumerate(places)
    ]
    keys = {"leg": {"chords": 1, "diameter": 2, "drag": 1, "inertia": 2}, "leg_inertia": 8}
    unit = standing_unit(
        "self-elevating", 90_000, (2, -1, 5), leg=legs, jackup=keys, environment={"dynamic_factor": 1.2}
    )
    loaded = elevated(unit, **random_keys(random))
    frame, weather = on_legs(settle(unit, loaded)), today(loaded)
    lift = G * 1.025 * 4 * (65 + weather.level) * np.array([len(places), *np.sum(places, axis=0)])
    forces, moments = outside_moments(frame.standing, weather, -80)
    moments += frame.portal.hull * forces / frame.portal.stiffness
    assert_balance(frame.storm(weather).heavy, places, weight_of(judged(unit, loaded)) - lift, moments)


@pytest.mark.parametrize("seed", range(6))
def test_piles_balance_random_weights_and_weather(seed):
    random = np.random.default_rng(seed)
    places = random.uniform(-15, 15, (4 + seed, 2)).tolist()
    tube = {"diameter": 1.5, "drag": 1, "inertia": 2, "sealed": True}
    members = [
        {"id": str(at), "from": [x, y, 0], "to": [x, y, 60], **tube} for at, (x, y) in enumerate(places)
    ]
    group = [{"id": str(at), "at": place} for at, place in enumerate(places)]
    unit = standing_unit("piled", 40_000, (1, 2, 50), (60, 66), member=members, pile=group)
    loaded = condition(unit, "operating", water_depth=40, **random_keys(random))
    stand, weather = standing(settle(unit, loaded)), today(loaded)
    lift = (
        G
        * 1.025
        * math.pi
        * 0.75**2
        * (40 + weather.level)
        * np.array([len(places), *np.sum(places, axis=0)])
    )
    found = pile_loads(stand, pile_group(unit.file), weather).heavy
    assert_balance(
        found, places, weight_of(judged(unit, loaded)) - lift, outside_moments(stand, weather, 0)[1]
    )


@pytest.mark.parametrize("type", ["gravity", "submersible"])
@pytest.mark.parametrize("seed", range(4))
def test_the_soil_balances_random_weights_and_weather(type, seed):
    """A plane of pressure that peaks at the judged one is summed over the base, toward the worst heading."""
    hull = [cylinder((3, 0, 0), (3, 0, 60), 16), box((-15, 15), (-15, 15), (60, 66))]
    base = {"diameter": 70, "centre": [1, -2], "soil": {"max_pressure": 500}}
    unit = standing_unit(
        type,
        900_000,
        (1, 1, 20),
        hull=hull,
        foundation=base,
        column=[{"id": "A", "at": [3, 0], "diameter": 16}],
    )
    loaded = condition(unit, "operating", water_depth=40, **random_keys(np.random.default_rng(seed)))
    result, stand, weather = judged(unit, loaded), standing(settle(unit, loaded)), today(loaded)
    net = weight_of(result) - G * 1.025 * math.pi * 64 * (40 + weather.level) * np.array([1, 3, 0])
    moment = np.hypot(*(net[1:] - net[0] * np.array([1, -2]) + outside_moments(stand, weather, 0)[1]).T).max()
    x = np.linspace(-35, 35, 20_001)
    mean, widths = figure(result, "mean-pressure").value, 2 * np.sqrt(35**2 - x**2)
    pressure = mean + (result.criterion("seabed.bearing").value - mean) * x / 35
    assert [np.trapezoid(pressure * widths * x**n, x) for n in (0, 1)] == approx([net[0], moment], rel=1e-4)
    assert result.criterion("seabed.eccentricity").value == approx(moment / net[0])


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        (
            {"weather": {"wave_significant": 3, "wave_3_percent": 4}},
            "either wave_significant or wave_3_percent",
        ),
        ({"weather": {"wave_significant": 6, "wave_maximum": 6}}, "highest single wave"),
        ({"weather": {"wave_height": 3}}, "wave_"),
        ({"weather": {"wind_speed": 9, "wind_reading": {"speed": 9, "height": 20, "minutes": 1}}}, "either"),
        ({"forecast": {"wave_period": 0}}, "forecast.wave_period"),
        ({"design_weather": {"elevate": {}}}, "design_weather"),
        ({"measured": {"legs": {"bwo": 100}}}, 'no leg "bwo"'),
        ({"soil": {"shear_modulus": 2e4}}, "go together"),
    ],
)
def test_a_bad_condition_is_refused(keys, said):
    with pytest.raises(InputError, match=said):
        condition_of(example("jackup"), "elevated", **keys)


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({"pile": [{"id": "A", "at": [0, 0]}]}, "for piled units"),
        ({"foundation": {"combination": "vsn"}}, "for piled units"),
        ({"column": 2 * [{"id": "A", "at": [0, 0], "diameter": 9}]}, "used 2 times"),
        ({"environment": {"wind": "vsn"}}, "natural_period"),
        ({"jackup": {"allowed_tilt": {"jacking": [[2, 1], [1, 1]]}}}, "must rise"),
    ],
)
def test_a_bad_unit_is_refused(keys, said):
    with pytest.raises(InputError, match=said):
        jackup(**keys)


def test_a_design_pass_covers_no_gaps_once_the_water_is_above_the_designs():
    found = [judged(*shipped("jackup", "elevated", weather={"water_level": each})) for each in (1.2, 6)]
    assert [each.criterion("air-gap").status for each in found] == ["pass", "unknown"]


def test_a_design_weather_of_ice_needs_its_waves_too():
    icy = {"wind_speed": 30, "current_speed": 0.5, "water_level": 1, "ice": {"thickness": 0.1, "strength": 1}}
    result = judged(*shipped("jackup", "elevated", design_weather={"elevated": icy}))
    for id in ("leg.bow", "air-gap"):
        assert "wave height of design weather" in result.criterion(id).reason


def edited(name, old, new, folder):
    unit = shutil.copytree(Path(config.__file__).parent / name, folder / name) / "unit.toml"
    unit.write_text(unit.read_text().replace(old, new))
    return onboard.load_unit(unit)


def test_a_caisson_that_the_waves_are_not_told_of_gets_no_pass(tmp_path):
    unit = edited("gravity", "base = {", "# base = {", tmp_path)
    sliding = judged(unit, onboard.load_condition("survival", unit)).criterion("seabed.sliding")
    assert sliding.status == "unknown" and "its base" in sliding.reason


def test_a_waiver_of_the_whole_seabed_opens_and_waives_nothing(tmp_path):
    unit = edited("gravity", "[approved]", '[approved]\nwaived = { seabed = "By the booklet" }', tmp_path)
    result = judged(unit, onboard.load_condition("survival", unit))
    assert result.criterion("seabed.sliding").status == "pass"
    assert any('no criterion "seabed"' in each for each in result.warnings)


def test_a_temporary_state_is_held_to_the_wind_of_the_states_around_its_draught():
    """The semi's file permits 32 m/s at 19.5 to 22.5 m, and 38 m/s at 16 to 18 m."""

    def wind(which, speed, more=0):
        unit, start = shipped("semi", which, state="temporary", weather={"wind_speed": speed})
        cargo = Weight(name="Cargo", mass=more, cog=(0, 0, 5)) if more else None
        found = judged(unit, start.model_copy(update={"weights": (*start.weights, *filter(None, [cargo]))}))
        return (
            round(found.draught),
            found.criterion("weather.wind").limit,
            found.criterion("weather.wind").status,
        )

    assert wind("operating", 31) == (21, 32, "pass")
    assert wind("operating", 35) == (21, 32, "fail")
    assert wind("survival", 35, more=1450) == (19, 32, "fail")
    assert wind("survival", 35) == (17, 38, "pass")
    assert wind("survival", 39) == (17, 38, "fail")


def test_a_design_current_that_nobody_gave_is_warned_of_also_once_it_is_sent_or_stored(tmp_path):
    for keys, warns in (({"wind_speed": 30}, True), ({"wind_speed": 30, "current_speed": 0}, False)):
        unit, typed = shipped("semi", "operating", state="temporary", design_weather={"temporary": keys})
        (tmp_path / "saved.toml").write_text(condition_as_toml(typed))
        sent = type(typed).model_validate_json(typed.model_dump_json())
        for each in (typed, sent, onboard.load_condition(tmp_path / "saved.toml", unit)):
            assert any("has no current" in line for line in judged(unit, each).warnings) == warns


def test_a_design_weather_for_the_temporary_state_permits_no_more_than_the_states_around():
    keys = {"weather": {"wind_speed": 35}, "design_weather": {"temporary": {"wind_speed": 36}}}
    wind = judged(*shipped("semi", "operating", state="temporary", **keys)).criterion("weather.wind")
    assert (wind.limit, wind.status) == (32, "fail")


@pytest.mark.parametrize("state", ["transit", "temporary"])
def test_the_waves_of_a_transit_are_limited_with_no_design_weather_too(state):
    """RS Part II 2.3.4.3."""
    for height, status in ((6.9, "pass"), (7.1, "fail")):
        found = judged(*shipped("semi", "transit", state=state, weather={"wave_3_percent": height}))
        assert (found.criterion("weather.waves").limit, found.criterion("weather.waves").status) == (
            7,
            status,
        )


def test_what_a_sites_design_weather_leaves_out_is_the_units_own():
    def design(**site):
        found = design_case(*shipped("semi", "survival", design_weather={"survival": site}))
        return found.wind, found.significant, found.period, found.current

    assert design(wind_speed=30) == approx((30, 8, 10.5, 0.6))
    assert design(wave_3_percent=5, wave_period=8, current_speed=0) == approx((38, 5 / 1.324, 8, 0), rel=1e-3)


def test_an_unknown_verdict_is_told_by_what_is_missing_and_not_by_a_margin():
    design = {"elevated": {"wind_speed": 34, "wave_maximum": 13, "wave_period": 10.5, "water_level": 1.2}}
    found = judged(*shipped("jackup", "elevated", design_weather=design))
    what, margin = words.limiting(found, SYSTEMS["metric"])
    assert (found.verdict, margin) == ("unknown", "") and "design current" in what


def test_slack_water_is_told_from_a_current_that_nobody_gave():
    for keys in ({"wind_speed": 5}, {"wind_speed": 5, "current_speed": 0}):
        cases = {
            each.name: each for each in judged(*shipped("jackup", "elevated", weather=keys)).weather_cases
        }
        assert cases["today"].weather.current_speed == keys.get("current_speed")


def test_a_height_that_was_taken_from_the_deck_is_no_pass():
    """The semi's pipe deck is 39.5 m above the baseline."""
    for z, outcome in ((40.7, "pass"), (1.2, "unknown")):
        pipe = {"name": "Pipe", "mass": 30, "cog": (-25, 10, z), "area": "pipe-deck", "footprint": (10, 8)}
        unit, start = shipped("semi", "operating")
        result = judged(unit, start.model_copy(update={"weights": (*start.weights, Weight(**pipe))}))
        assert result.verdict == outcome
    assert "Pipe has its centre 38.3 m under pipe-deck" in result.reasons[0]


def test_a_weight_that_names_one_area_and_lies_on_another_is_told():
    unit, start = shipped("semi", "operating")
    pipe = Weight(name="Pipe", mass=30, cog=(20, -20, 41), area="pipe-deck", footprint=(10, 8))
    found = judged(unit, start.model_copy(update={"weights": (*start.weights, pipe)})).criterion("footprint")
    assert found.reason.startswith("Pipe counts on pipe-deck, but lies on another area")
