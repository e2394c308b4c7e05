"""Planning an inclining test, taking its readings, and what is done with the result."""

import asyncio
import math
from collections.abc import Callable
from datetime import timedelta

from hmi import typed
from hmi.edits import edited
from hmi.forms.effect import LoadingForm
from hmi.forms.fields import (
    YES_NO,
    ChoiceField,
    Field,
    NumberField,
    OffsetField,
    TextField,
    mark_as_readings,
    named,
)
from hmi.forms.files import FileField
from hmi.forms.form import Form
from hmi.forms.lightship import adopting, far_off_field
from hmi.forms.operations import NamesField
from hmi.forms.simple import Question, RequestForm
from hmi.station import Station
from hmi.targets import Live
from hmi.view import View
from onboard.api import (
    STEADY_WITHIN,
    AdoptLightship,
    Command,
    Condition,
    Criterion,
    GuidedTest,
    IncliningOutcome,
    JustifyDeviation,
    Lightship,
    ReadInclining,
    StartInclining,
    TankOutline,
    WeightControl,
    inclining_checks,
)
from onboard.api import inclining_record as keys


def _likely_pair(view: View, tanks: list[TankOutline]) -> tuple[str, str]:
    """The slack ballast tank that lies furthest to port, and the one nearest to its mirror image."""
    slack = [
        each for each in tanks if each.contents == "ballast" and view.status.tanks[each.id].slack
    ] or tanks
    if not slack:
        return "", ""
    port = max(slack, key=lambda each: each.centre[1])
    x, y, z = port.centre
    return port.id, min(slack, key=lambda each: math.dist(each.centre, (x, -y, z))).id


class PlanForm(Form):
    VERB = "Plan"

    def __init__(self, station: Station, test: GuidedTest | None) -> None:
        view, units = station.known, station.units
        tanks = [each for each in view.unit.tanks if each.contents != "bulk"]
        pair = (test and test.plan.tanks) or _likely_pair(view, tanks)
        is_solid = bool(test and not test.plan.tanks)
        methods = {"liquid": "liquid, two tanks"} if len(tanks) > 1 else {}
        self._method = ChoiceField(
            "Move", methods | {"solid": "solid weights"}, "solid" if is_solid else None
        )
        ids = named([each.id for each in tanks] or [""])
        self._tanks = ChoiceField("Port tank", ids, pair[0]), ChoiceField("Starboard tank", ids, pair[1])
        self._arm = NumberField(
            "Arm", units, "m", (1, 200), test.intention.arm if test else None, "of each move"
        )
        listed = [*(each.id or "" for each in view.condition.weights), *ids]
        self._ballast = NamesField("Ballast", listed, ", ".join(test.ballast) if test else None)
        self._angle = NumberField(
            "Angle", units, "°", (1, 5), test.intention.angle if test else 2.5, "2 to 4 is the rule"
        )
        self._gauges = NumberField(
            "Gauges of heel",
            units,
            "",
            (1, 20),
            test.intention.gauges if test else 3,
            "for the study of errors",
        )
        record, span = test.record if test else None, (0.01, 100)
        self._gm = NumberField(
            "Least design GM", units, "m", span, record.least_gm if record else None, "from the booklet"
        )
        self._gz = NumberField(
            "Least peak GZ", units, "m", span, record.least_peak_gz if record else None, "likewise"
        )
        launching = record.prediction.launching_kg if record else None
        self._launching = NumberField(
            "Launching KG", units, "m", span, launching, "only if tested as launched", required=False
        )
        fields = [
            self._method,
            *self._tanks,
            self._arm,
            self._ballast,
            self._angle,
            self._gauges,
            self._gm,
            self._gz,
        ]
        intro = "For the present condition. Its weights and tanks are taken off to give the lightship."
        super().__init__(station, "Plan an inclining test", [*fields, self._launching], intro)

    def arrange_fields(self) -> None:
        self._arm.shown = is_solid = self._method.value == "solid"
        for field in self._tanks:
            field.shown = not is_solid
        self._ballast.required = is_solid
        self._ballast.hint = (
            "ids of the inclining weights" if is_solid else "ids of levelling weights, if any"
        )

    def review(self) -> None:
        if not self._arm.shown and self._tanks[0].value == self._tanks[1].value:
            raise self._tanks[1].refuse("The same as the port tank")
        if self._ballast.required and not self._ballast.names():
            raise self._ballast.refuse("Name them as on screen 3")

    async def submit(self) -> None:
        intention = keys.Intention(
            arm=self._arm.read() if self._arm.shown else None,
            tanks=None if self._arm.shown else (self._tanks[0].value, self._tanks[1].value),
            angle=self._angle.read(),
            gauges=round(self._gauges.read()),
        )
        await self.station.send(
            StartInclining(
                by=self.station.signature,
                intention=intention,
                least_gm=self._gm.read(),
                least_peak_gz=self._gz.read(),
                ballast=tuple(self._ballast.names()),
                launching_kg=self._launching.optional(),
            )
        )


class SeriesField(TextField):
    """A few readings of one scale, with spaces between them. A dash says that it could not be read."""

    def check(self) -> None:
        super().check()
        self.series()

    def series(self) -> tuple[float, ...]:
        if self.text == "-":
            return ()
        try:
            return tuple(typed.number(each.strip(",;"), lambda _: False) for each in self.text.split())
        except ValueError as error:
            raise self.refuse(str(error)) from None


class ReadingForm(Form):
    VERB = "Read"

    def __init__(self, station: Station, test: GuidedTest, repeat: bool) -> None:
        view, units, record = station.known, station.units, test.record
        number = len(record.shifts) + (not repeat) if record.start else 0
        self._why = TextField("Why repeated")
        self._why.shown = repeat
        last = record.shifts[-1] if repeat and record.shifts else None
        last = test.awaited.by_hand if test.awaited else last
        weights = {
            each.id or "": f"{each.id} {each.name}"
            for each in view.condition.weights
            if each.id in test.ballast
        }
        self._weight = ChoiceField("Weight moved", weights or {"": "none"}, last.weight if last else None)
        self._arm = OffsetField("Moved by", units, typed.ACROSS, -last.arm if last and last.arm else None)
        self._weight.shown = self._arm.shown = bool(number and not test.plan.tanks)
        self._soundings = {
            id: NumberField(
                id,
                units,
                "m",
                (0, tank.height),
                None,
                "by hand" + "; blank: its gauge" * tank.gauged,
                not tank.gauged,
            )
            for id, tank in view.tanks.items()
            if id in (test.plan.tanks or ())
        }
        by_hand = [each for each in record.gauges if each.id not in view.status.sensors]
        self._scales = {gauge: _scales(gauge) for gauge in by_hand}
        mark_as_readings(
            [*self._soundings.values(), *(field for each in self._scales.values() for field in each)]
        )
        measured = view.status.observed.wind_speed is not None
        self._wind = NumberField(
            "Wind", units, "m/s", (0, 60), None, "blank: as measured" * measured, not measured
        )
        self._wind_from = NumberField("Wind from", units, "°", (0, 360), None, "from the bow", required=False)
        self._heading = NumberField(
            "Heading", units, "°", (0, 360), record.stands[-1].heading, required=False
        )
        self._within = TextField("Steady within", f"{STEADY_WITHIN:g}", "°, of the live mean")
        self._within.shown = len(by_hand) < len(record.gauges)
        fields: list[Field] = [self._why, self._weight, self._arm, *self._soundings.values()]
        fields += [*(field for each in self._scales.values() for field in each), self._wind, self._wind_from]
        intro = "Stand by: nobody and nothing moves." + " It is averaged until steady." * self._within.shown
        intro += "\nThis takes the place of the reading that is still being averaged." * bool(test.awaited)
        title = f"Reading after shift {number}" if number else "Reading before the first shift"
        super().__init__(station, title + ", again" * repeat, [*fields, self._heading, self._within], intro)

    def review(self) -> None:
        self._command()

    async def submit(self) -> None:
        await self.station.send(self._command())

    def _command(self) -> ReadInclining:
        read = {gauge: [field.series() for field in fields] for gauge, fields in self._scales.items()}
        read = {gauge: each for gauge, each in read.items() if all(each)}
        try:
            within = typed.number(self._within.text)
        except ValueError as error:
            raise self._within.refuse(str(error)) from None
        stand = keys.Stand(
            wind_speed=self._wind.optional(),
            wind_from=self._wind_from.optional(),
            heading=self._heading.optional(),
            levels_mm={gauge.id: (each[0], each[1]) for gauge, each in read.items() if gauge.kind == "hose"},
            deflections_mm={gauge.id: each[0] for gauge, each in read.items() if gauge.kind == "pendulum"},
            angles={
                gauge.id: each[0] for gauge, each in read.items() if gauge.kind not in ("hose", "pendulum")
            },
            soundings={id: field.read() for id, field in self._soundings.items() if field.text},
        )
        return ReadInclining(
            by=self.station.signature,
            reading=stand,
            weight=self._weight.value if self._weight.shown else None,
            arm=-self._arm.read() if self._arm.shown else None,
            repeat=self._why.text or None,
            within=within,
        )


def _scales(gauge: keys.AngleGauge) -> list[SeriesField]:
    low, high = ("port", "stbd") if gauge.measures == "heel" else ("aft", "fwd")
    if gauge.kind == "hose":
        return [SeriesField(f"{gauge.id} {end}", hint="mm, each swing: 512 498 510") for end in (low, high)]
    hint = (
        f"mm, each swing; more to {high}" if gauge.kind == "pendulum" else f"°, each reading; more to {high}"
    )
    return [SeriesField(gauge.id, hint=hint)]


def justify_form(station: Station, check: Criterion) -> Form:
    old = check.reason if check.status == "waived" else None
    reason = TextField(
        "Why harmless", old, "blank withdraws it" if old else "goes in the protocol", required=not old
    )
    found = f"{inclining_checks.value_of(check)} against {inclining_checks.limit_of(check)}. " * (
        check.value is not None
    )
    return RequestForm(
        station,
        f"Justify: {check.title}",
        lambda by: JustifyDeviation(by=by, precondition=check.id, reason=reason.text or None),
        [reason],
        f"{found}For the master, as the commission's chair decides ({check.clause}).",
    )


class AdoptTestForm(LoadingForm):
    VERB = "Adopt"

    def __init__(self, target: Live, test: GuidedTest, outcome: IncliningOutcome) -> None:
        assert outcome.lightship
        self._test, self._found = test, outcome.lightship.result
        self._poor = "" if outcome.acceptable else ", with GM less its probable error"
        self._confirm, station = far_off_field(), target.station
        units, old = station.units, station.known.condition.lightship

        def told(mass: float, cog: tuple[float, float, float]) -> str:
            place = f"{units.along(cog[0])}, {units.across(cog[1])}"
            return f"{units.show(mass, 't', 1)}, KG {units.show(cog[2], 'm', 3)}, {place}"

        intro = [
            *([f"In force: {told(old.mass, old.cog)}"] if old else []),
            f"Measured: {told(self._found.mass, self._found.cog)}{self._poor}",
            "For the master. Every figure rests on it from now on; the old one stays on record.",
        ]
        super().__init__(target, "Adopt the new lightship", [self._confirm], "\n".join(intro))

    def _command(self, control: WeightControl | None) -> AdoptLightship:
        weighed = self._test.record.stands[0].time or self._test.since
        # A lightship is dated only by the day, and what was fitted later that day was not weighed.
        later = tuple(
            each.id
            for each in (control.alterations if control else ())
            if each.installed == weighed.date() and each.entered.time > weighed + timedelta(seconds=1)
        )
        x, y, z = (round(each, 4) for each in self._found.cog)
        return AdoptLightship(
            by=self.target.by,
            source="inclining",
            lightship=Lightship(mass=round(self._found.mass, 2), cog=(x, y, z), as_of=weighed.date()),
            reference=f"Inclining test {self._test.id}{self._poor}",
            leaves_out=later,
            confirm=self._confirm.value,
        )

    def changes(self) -> list[Command]:
        return [self._command(None)]

    async def changed(self, condition: Condition) -> Condition:
        control = await self.station.client.lightship()
        return edited(condition, adopting(self._command(control), control, condition))

    async def submit(self) -> None:
        await self.station.send(self._command(await self.station.client.lightship()))


def save_form(station: Station, name: str, text: Callable[[], str]) -> Form:
    file = FileField("on this computer", f"{name}.toml")
    replace = ChoiceField("Replace it", YES_NO, hint="if there is such a file")
    intro = "`onboard inclining FILE --unit UNIT` processes it again."
    return Question(
        station,
        "Save the record",
        lambda: asyncio.to_thread(file.save, text(), replace.value),
        [file, replace],
        intro,
    )
