"""The weather: today's, the forecast, and the site's design weather."""

from datetime import timedelta
from typing import Any, Literal, NamedTuple

from rich.text import Text

from hmi.forms.effect import LoadingForm
from hmi.forms.fields import YES_NO, ChoiceField, Field, NumberField, mark_as_readings, named
from hmi.look import STATUS_MARKS
from hmi.targets import Target
from hmi.view import View
from hmi.widgets.lines import Lines, wrap
from onboard.api import Command, Metocean, Result, SetCondition, Weather, WeatherForecast

COMPASS = (0.0, 360.0)
FROM_THE_BOW = "clockwise from the bow"
_ICING: tuple[Literal["none", "half", "full"], ...] = ("none", "half", "full")
_HEIGHTS = ("wave_significant", "wave_3_percent", "wave_maximum")


class Asked(NamedTuple):
    """A number that a form asks for."""

    label: str
    unit: str
    span: tuple[float, float]
    hint: str = ""


_SEA = {
    "wind_speed": Asked("Wind", "m/s", (0, 120), "the mean"),
    "wind_from": Asked("Wind from", "°", COMPASS, FROM_THE_BOW),
    "current_speed": Asked("Current", "m/s", (0, 10)),
    "current_toward": Asked("Current toward", "°", COMPASS, FROM_THE_BOW),
    "wave_significant": Asked("Significant wave", "m", (0, 45), "Hs; or the next"),
    "wave_3_percent": Asked("3 % wave", "m", (0, 45), "1.32 times Hs"),
    "wave_maximum": Asked("Highest wave", "m", (0, 45), "blank: from those"),
    "wave_period": Asked("Wave period", "s", (1, 30), "the mean"),
    "wave_from": Asked("Waves from", "°", COMPASS, FROM_THE_BOW),
    "water_level": Asked("Water level", "m", (-20, 20), "tide and surge"),
}
_READING = {
    "height": Asked("  read at", "m", (1, 200), "above the sea"),
    "minutes": Asked("  averaged over", "min", (0.05, 60)),
}
_ICE = {
    "thickness": Asked("Sea ice", "m", (0.01, 15), "thickness; blank: none"),
    "strength": Asked("  strength", "MPa", (0.01, 20), "in compression"),
    "flexural_strength": Asked("  in bending", "MPa", (0.01, 20), "for a cone"),
    "speed": Asked("  drift", "m/s", (0, 5), "blank: the worst"),
    "floe_diameter": Asked("  floe size", "m", (1, 100_000), "blank: a sheet"),
    "concentration": Asked("  concentration", "", (0, 1), "0 to 1"),
    "density": Asked("  density", "t/m³", (0.7, 0.95)),
}
_ICE_STATES = {"rafted": "  rafted", "frozen_in": "  frozen in", "jammed": "  jammed"}
_RIDGE = {
    "keel_draught": Asked("  ridge's keel", "m", (0.1, 60), "draught; blank: none"),
    "keel_width": Asked("    width", "m", (0.1, 500)),
    "consolidated": Asked("    solid layer", "m", (0.01, 15)),
    "cohesion": Asked("    cohesion", "MPa", (0, 1)),
    "friction_angle": Asked("    friction", "°", (1, 70)),
    "porosity": Asked("    porosity", "", (0, 1), "0 to 1"),
}
_FORECAST = ("wind_speed", "wave_significant", "wave_period")  # what every forecast gives


def number_fields(target: Target, entries: dict[str, Asked], was: object) -> dict[str, NumberField]:
    """Filled from the attributes of `was`, which may be None. Each may be left blank."""
    units = target.station.units
    return {
        key: NumberField(each.label, units, each.unit, each.span, getattr(was, key, None), each.hint, False)
        for key, each in entries.items()
    }


def typed_in(fields: dict[str, NumberField]) -> dict[str, Any]:
    return {key: field.optional() for key, field in fields.items()}


class _CaseFields:
    def __init__(self, target: Target, was: Metocean, left_out: set[str]) -> None:
        self._was = was
        self.sea = number_fields(
            target, {key: each for key, each in _SEA.items() if key not in left_out}, was
        )
        mark_as_readings(field for key, field in self.sea.items() if key in _FORECAST)
        self._reading = number_fields(target, _READING, None)
        for field in self._reading.values():
            field.put(10.0)
        self._ice = number_fields(target, _ICE, was.ice)
        self._states = {
            key: ChoiceField(label, YES_NO, getattr(was.ice, key, False))
            for key, label in _ICE_STATES.items()
        }
        self._ridge = number_fields(target, _RIDGE, was.ice and was.ice.ridge)
        self.more: dict[str, NumberField | ChoiceField[Any]] = {}

    @property
    def fields(self) -> list[Field]:
        sea: list[Field] = [*self.sea.values()]
        if "wind_speed" in self.sea:
            sea[1:1] = self._reading.values()
        return [*sea, *self._ice.values(), *self._states.values(), *self._ridge.values(), *self.more.values()]

    def show(self, shown: bool) -> None:
        is_icy = shown and bool(self._ice["thickness"].text)
        for field in self.fields:
            field.shown = shown
        for field in (*list(self._ice.values())[1:], *self._states.values(), self._ridge["keel_draught"]):
            field.shown = is_icy
        for ridge_field in list(self._ridge.values())[1:]:
            ridge_field.shown = ridge_field.required = is_icy and bool(self._ridge["keel_draught"].text)

    def _ice_keys(self) -> dict[str, Any] | None:
        if not self._ice["thickness"].text:
            return None
        kept = self._was.ice.model_dump() if self._was.ice else {}
        states = {key: field.value for key, field in self._states.items()}
        ridge = typed_in(self._ridge) if self._ridge["keel_draught"].text else None
        return kept | typed_in(self._ice) | states | {"ridge": ridge}

    def keys(self) -> dict[str, Any]:
        keys = typed_in(self.sea) | {"ice": self._ice_keys()}
        if keys.get("wave_significant") is not None and keys.get("wave_3_percent") is not None:
            raise self.sea["wave_3_percent"].refuse("Give this or the significant height")
        if (speed := keys.pop("wind_speed", None)) is not None:
            keys["wind_reading"] = {"speed": speed} | {
                key: each.read() for key, each in self._reading.items()
            }
        return {key: value for key, value in keys.items() if value is not None}


class _Outdated:
    """Today's outdated figures. Their fields start blank, so that only what is typed counts as new."""

    def __init__(self, was: Weather, sea: dict[str, NumberField]) -> None:
        self._was, self._sea = was, sea
        for field in (sea[name] for key in was.outdated for name in self._names(key) if sea[name].text):
            field.hint = f"{field.hint.partition(',')[0]}, outdated: was {field.text}"
            field.put(None)

    def kept(self) -> dict[str, Any]:
        """An old figure stays until a newer one is typed, since it may be what fails."""
        keys = [
            key for key in self._was.outdated if not any(self._sea[each].text for each in self._names(key))
        ]
        names = {name for key in keys for name in self._names(key)}
        return self._was.model_dump(include=names) | {"outdated": keys}

    def _names(self, key: str) -> list[str]:
        return [name for name in (_HEIGHTS if key in _HEIGHTS else [key]) if name in self._sea]


class WeatherForm(LoadingForm):
    def __init__(self, target: Target) -> None:
        view, condition = target.station.known, target.condition
        observed, units, was = view.status.observed, view.units, condition.weather
        seen = {key: getattr(observed, key) for key in ("wind_speed", "wind_from", "roll")} | observed.sea
        measured = {key for key, value in seen.items() if value is not None and target.is_live}
        left_out = measured | set(_HEIGHTS if "wave_significant" in measured else ())
        self._measured = was.model_dump(include=left_out)
        self._today = today = _CaseFields(target, was, left_out)
        self._icing = today.more["icing"] = ChoiceField(
            "Icing", named(_ICING), was.icing, "share of the rules' norm"
        )
        own = {"ice_moment": Asked("Ice moment", "kN·m", (0, 1e8), "from drifting ice")}
        own |= {} if "roll" in measured else {"roll": Asked("Roll", "°", (0, 90), "the larger swings")}
        self._afloat = number_fields(target, own if target.result.support != "seabed" else {}, was)
        today.more |= self._afloat
        self._outdated = _Outdated(was, today.sea | self._afloat)

        self._forecast = _CaseFields(target, condition.forecast or WeatherForecast(), set())
        self._hours = NumberField("Holds for", units, "h", (0.1, 240), 24)
        self._forecast.more["until"] = self._hours

        own_designs = {str(state): each for state, each in condition.design_weather.items()}
        bearings = {"wind_from", "current_toward", "wave_from"}
        states = dict.fromkeys(
            (condition.state, *(each for each in view.unit.states if each in ("elevated", "survival")))
        )
        self._designs = {
            state: _CaseFields(target, own_designs.get(state, Metocean()), bearings) for state in states
        }
        cases = {today: "today", self._forecast: "forecast"} | {
            each: f"design, {state}" for state, each in self._designs.items()
        }
        self._case = ChoiceField("Weather", cases, today)
        sizes = [each.label.lower() for key, each in _SEA.items() if key in measured and each.unit != "°"]
        names = ", ".join(sizes + ["roll"] * ("roll" in measured))
        fields = [self._case, *(field for case in cases for field in case.fields)]
        super().__init__(target, "Weather", fields, f"Measured today: {names}." if names else "")
        self._cases, self._opened = list(cases), view.status.time

    def arrange_fields(self) -> None:
        chosen = self._case.value
        for case in self._cases:
            case.show(case is chosen)
        hints = {self._today: "", self._forecast: "its worst; all blank: none"}
        self._case.hint = hints.get(chosen, "all blank: the unit's own")

    def _outcome(self, view: View, after: Result, width: int) -> Lines:
        """A forecast leaves the verdict alone, so what it would bring is told instead."""
        coming = [each for case in after.weather_cases if case.name == "forecast" for each in case.checks]
        if self._case.value is not self._forecast or not coming:
            return super()._outcome(view, after, width)
        worst = max(
            coming, key=lambda each: (each.status == "fail", each.status == "unknown", each.used or 0.0)
        )
        told = (
            worst.reason
            or f"{worst.title} takes {view.units.show(worst.used and 100 * worst.used, '%')} of its limit"
        )
        return wrap(
            Text(f"{STATUS_MARKS[worst.status]} In that weather: {told}", view.look.status(worst.status)),
            width,
            2,
        )

    def changes(self) -> list[Command]:
        chosen, by = self._case.value, self.target.by
        keys = chosen.keys()
        is_blank = not any(keys.values()) and not any(key in keys for key in _HEIGHTS)
        if chosen is self._today:
            own = {key: value for key, value in typed_in(self._afloat).items() if value is not None}
            # What is measured goes along, so that the effect is shown with it. The monitor does not store it.
            kept = self._measured | self._outdated.kept()
            weather = Weather.model_validate(kept | keys | own | {"icing": self._icing.value})
            return [SetCondition(by=by, weather=weather)]
        if chosen is self._forecast:
            until = self._opened + timedelta(hours=self._hours.read())
            forecast = WeatherForecast.model_validate({} if is_blank else keys | {"until": until})
            return [SetCondition(by=by, forecast=forecast)]
        state = next(state for state, each in self._designs.items() if each is chosen)
        designs = {key: each for key, each in self.target.condition.design_weather.items() if key != state}
        return [
            SetCondition(
                by=by, design_weather=designs | ({} if is_blank else {state: Metocean.model_validate(keys)})
            )
        ]
