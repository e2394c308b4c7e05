"""`onboard weather` and `onboard site`: enter the weather, the soil and the surveys, and convert readings."""

import datetime
from typing import Annotated, Any, Literal

import typer

from onboard import phrases
from onboard.cli.layout import Commands
from onboard.cli.options import AsJson, By, given, pairs, validated
from onboard.cli.output import console, print_json, table
from onboard.cli.remote import Remote, connected
from onboard.errors import InputError

app = Commands()
weather = app.group("weather", "Enter the weather, or convert a reading of it.")

Case = Annotated[Literal["today", "forecast", "design"], typer.Argument(help="Which weather.")]
Wind = Annotated[float | None, typer.Option(help="The mean wind, m/s.")]
WindHeight = Annotated[float, typer.Option(help="Where it was read, in metres above the sea.")]
WindMinutes = Annotated[float, typer.Option(help="Over which it was averaged.")]
Coastal = Annotated[bool, typer.Option("--coastal", help="It was read in coastal water.")]
Significant = Annotated[float | None, typer.Option(help="The significant wave height Hs, m.")]
ThreePercent = Annotated[float | None, typer.Option(help="The height that 3 % of the waves exceed, m.")]
Maximum = Annotated[float | None, typer.Option(help="The highest single wave, m.")]
Period = Annotated[float | None, typer.Option(help="The mean wave period, s.")]
Bearing = Annotated[float | None, typer.Option(help="Degrees, clockwise from the bow.")]
ForState = Annotated[str | None, typer.Option(help="Of the design weather. Default: the present one.")]
_HEIGHTS = ("wave_significant", "wave_3_percent", "wave_maximum")


def _keyed(help: str) -> Any:
    return typer.Option(metavar="KEY=VALUE", help=help)


def _values(texts: list[str] | None, option: str) -> dict[str, Any]:
    """As a condition file would have them. A dotted key is one of a table within."""
    found: dict[str, Any] = {}
    for key, text in pairs(texts, option, "KEY=VALUE").items():
        try:
            value: object = float(text)
        except ValueError:
            value = {"true": True, "false": False}.get(text, text)
        outer, _, inner = key.partition(".")
        is_table = isinstance(found.get(outer), dict)
        found[outer] = (found[outer] if is_table else {}) | {inner: value} if inner else value
    return found


def _reading(wind: float | None, height: float, minutes: float, coastal: bool) -> dict[str, Any] | None:
    return None if wind is None else {"speed": wind, "height": height, "minutes": minutes, "coastal": coastal}


def _refuse_what_is_measured(remote: Remote, by: str, keys: dict[str, Any]) -> None:
    """The monitor would keep the sensor's figure, and say nothing of it."""
    seen = remote.ask(lambda client: client.status(), by).observed
    motion = given(wind_reading=seen.wind_speed, wind_from=seen.wind_from, roll=seen.roll)
    measured = {*motion, *seen.sea, *(_HEIGHTS if "wave_significant" in seen.sea else ())}
    if names := [key.replace("_", " ") for key in keys if key in measured]:
        raise InputError(
            f"a working sensor gives today's {', '.join(names)}, so nothing was changed. "
            "If it is wrong, have the master put it out of service"
        )


def _send(remote: Remote, by: str, case: str, state: str | None, keys: dict[str, Any] | None) -> None:
    """`keys` go over what the case has; None clears it."""
    now = remote.ask(lambda client: client.condition(), by)
    designs: dict[str, Any] = now.model_dump()["design_weather"]
    state = state or now.state
    forecast = now.forecast.model_dump() if now.forecast else {}
    was = {"today": now.weather.model_dump(), "forecast": forecast, "design": designs.pop(state, {})}[case]
    new: dict[str, Any] = {}
    if keys is not None:
        replaced = (
            *(_HEIGHTS if keys.keys() & _HEIGHTS else ()),
            *(["wind_speed"] * ("wind_reading" in keys)),
        )
        new = was | dict.fromkeys(replaced) | keys
        if case == "today":
            renewed = {*keys, *replaced, *["ice_thickness"] * ("ice" in keys)}
            new["outdated"] = [key for key in now.weather.outdated if key not in renewed]
        if "ice" in keys:
            new["ice"] = (was.get("ice") or {}) | keys["ice"] if keys["ice"].get("thickness") != 0 else None
    if case == "design":
        remote.change("condition.set", by, design_weather=designs | ({state: new} if new else {}))
    else:
        remote.change("condition.set", by, **{"weather" if case == "today" else "forecast": new})


@weather.command("set")
@connected
def set_weather(
    remote: Remote,
    case: Case,
    by: By,
    wind: Wind = None,
    wind_height: WindHeight = 10.0,
    wind_minutes: WindMinutes = 10.0,
    coastal: Coastal = False,
    wind_from: Bearing = None,
    significant: Significant = None,
    three_percent: ThreePercent = None,
    maximum: Maximum = None,
    period: Period = None,
    wave_from: Bearing = None,
    current: Annotated[float | None, typer.Option(help="At the surface, m/s.")] = None,
    current_toward: Bearing = None,
    level: Annotated[
        float | None, typer.Option(help="Tide and surge, m above the entered water depth.")
    ] = None,
    roll: Annotated[float | None, typer.Option(help="Today's larger swings, degrees.")] = None,
    ice: Annotated[list[str] | None, _keyed("A key of the sea ice; thickness=0 clears it.")] = None,
    hours: Annotated[float, typer.Option(min=0.1, max=240, help="For which a forecast holds.")] = 24.0,
    state: ForState = None,
) -> None:
    """Change what is given. What a working sensor measures cannot be typed for today.

    Example: onboard weather set forecast --wind 24 --significant 5 --period 9 --level 0.8 --by Mate
    """
    keys = given(
        wind_reading=_reading(wind, wind_height, wind_minutes, coastal),
        wind_from=wind_from,
        wave_significant=significant,
        wave_3_percent=three_percent,
        wave_maximum=maximum,
        wave_period=period,
        wave_from=wave_from,
        current_speed=current,
        current_toward=current_toward,
        water_level=level,
        roll=roll,
        ice=_values(ice, "--ice") or None,
    )
    if not keys:
        raise InputError("give some weather: see --help")
    if roll is not None and case != "today":
        raise InputError("--roll is for today's weather alone")
    if case == "today":
        _refuse_what_is_measured(remote, by, keys)
    if case == "forecast":
        span = datetime.timedelta(hours=hours if hours > 0 else 24.0)
        keys["until"] = remote.ask(lambda client: client.status(), by).time + span
    _send(remote, by, case, state, keys)


@weather.command()
@connected
def clear(remote: Remote, case: Case, by: By, state: ForState = None) -> None:
    """Forget what was typed. The design weather goes back to the unit's own.

    Example: onboard weather clear forecast --by Mate
    """
    _send(remote, by, case, state, None)


@weather.command()
def convert(
    wind: Wind = None,
    wind_height: WindHeight = 10.0,
    wind_minutes: WindMinutes = 10.0,
    coastal: Coastal = False,
    significant: Significant = None,
    three_percent: ThreePercent = None,
    maximum: Maximum = None,
    period: Period = None,
    depth: Annotated[
        float, typer.Option("--water-depth", "--depth", help="Metres, for the wavelength.")
    ] = 1000.0,
    as_json: AsJson = False,
) -> None:
    """A wind at 10 m and over 10 minutes, and a sea's other heights, length and spectrum.

    Example: onboard weather convert --wind 30 --wind-height 50 --wind-minutes 1 --significant 6 --period 10
    """
    import numpy as np

    from onboard.api import Metocean
    from onboard.loads import waves
    from onboard.loads.weather import weather_case

    heights = given(wave_significant=significant, wave_3_percent=three_percent, wave_maximum=maximum)
    if wind is None and not heights:
        raise InputError("give a wind or a wave height: see --help")
    if not 0.1 <= depth <= 12_000:
        raise InputError("--depth: must be 0.1 to 12,000 m")
    reading = _reading(wind, wind_height, wind_minutes, coastal)
    case = weather_case(
        "today", validated(Metocean, heights | {"wind_reading": reading, "wave_period": period})
    )
    found = case.figures()
    length, peak = (
        (waves.wavelength(period, depth), period / waves.PEAK_FREQUENCY) if period else (None, None)
    )
    spectrum = None
    if period and case.three_percent is not None:
        frequencies = 2 * np.pi / period * np.arange(8, 61) / 20
        plain, peaked = (
            waves.spectrum(frequencies, case.three_percent, period, each).tolist() for each in (False, True)
        )
        spectrum = {"frequency": frequencies.tolist(), "pierson_moskowitz": plain, "jonswap": peaked}
    if as_json:
        shown = found.model_dump(include={"wind_speed", "wind_gust", "wave_period", *_HEIGHTS})
        print_json(shown | {"wavelength": length, "peak_period": peak, "spectrum": spectrum})
        return
    rows = (
        ("Wind at 10 m, over 10 minutes", found.wind_speed, "m/s"),
        ("Gust of 3 s", found.wind_gust, "m/s"),
        ("Significant wave height", found.wave_significant, "m"),
        ("3 % wave height", found.wave_3_percent, "m"),
        ("Highest wave in 3 hours", found.wave_maximum, "m"),
        ("Peak period", peak, "s"),
        ("Wavelength", length, "m"),
    )
    console().print(
        table(
            ("", ">"),
            ((name, phrases.figure(value, unit)) for name, value, unit in rows if value is not None),
        )
    )


@app.command()
@connected
def site(
    remote: Remote,
    by: By,
    soil: Annotated[list[str] | None, _keyed("A key of the soil, such as friction=0.3.")] = None,
    measured: Annotated[list[str] | None, _keyed("What a survey found, such as settlement=0.12.")] = None,
    tow: Annotated[list[str] | None, _keyed("days and wave_maximum of a jack-up's tow.")] = None,
    inspected: Annotated[bool, typer.Option("--inspected", help="Clear the peak of an earthquake.")] = False,
) -> None:
    """Enter the soil, a survey or a tow, with the keys of a condition file. What is not given stays.

    Example: onboard site --soil friction=0.3 --measured tilt=0.05 --by Mate
    """
    now = remote.ask(lambda client: client.condition(), by)
    cleared = {"ground_acceleration": 0.0, "ground_velocity": 0.0} if inspected else {}
    changes = {"measured": _values(measured, "--measured") | cleared or None}
    for key, was, texts in (("soil", now.soil, soil), ("tow", now.tow, tow)):
        changes[key] = (was.model_dump() if was else {}) | _values(texts, f"--{key}") if texts else None
    if not any(changes.values()):
        raise InputError("give --soil, --measured, --tow or --inspected")
    remote.change("condition.set", by, **changes)
