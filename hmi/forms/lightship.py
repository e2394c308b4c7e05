"""Logging an alteration of the lightship, and adopting a new one."""

from hmi import typed
from hmi.forms.dates import DayField
from hmi.forms.effect import LoadingForm
from hmi.forms.fields import YES_NO, ChoiceField, Field, NumberField, OffsetField, TextField, named
from hmi.forms.form import Form
from hmi.forms.simple import RequestForm
from hmi.forms.weights import HEAVIEST
from hmi.station import Station
from hmi.targets import Live
from hmi.units import Units
from hmi.view import View
from onboard.api import (
    ALTERATIONS,
    AddWeight,
    AdoptedFrom,
    AdoptLightship,
    AlterationChange,
    ApproveAlteration,
    Command,
    Condition,
    EnterAlteration,
    InstallAlteration,
    Lightship,
    ListedAlteration,
    RemoveWeight,
    RevokeAlteration,
    Weight,
    WeightControl,
    WithdrawAlteration,
    is_of_lightship,
)

Point = tuple[float, float, float]


def describe(alteration: ListedAlteration, units: Units) -> str:
    where = f"from {units.place(alteration.moved_from)} to" if alteration.moved_from else "at"
    mass = units.show(alteration.mass, "t", 2)
    place = units.place(alteration.cog)
    return f"{alteration.id}, {alteration.name}: {mass} {alteration.change} {where} {place}"


class Place:
    def __init__(self, units: Units, prefix: str = "") -> None:
        along, across, height = (f"{prefix}{each}".capitalize() for each in ("fore, aft", "across", "height"))
        self.fields: list[NumberField] = [
            OffsetField(along, units, typed.ALONG),
            OffsetField(across, units, typed.ACROSS),
            NumberField(height, units, "m", (-200, 300), hint="of G, above the baseline"),
        ]

    def read(self) -> Point:
        x, y, z = (field.read() for field in self.fields)
        return x, y, z


def _cargo_field(view: View) -> ChoiceField[str | None]:
    weights = {
        each.id: f"{each.name}, {view.units.show(each.mass, 't', 1)}"
        for each in view.condition.weights
        if each.group != ALTERATIONS
    }
    return ChoiceField("Aboard as", {None: "nothing", **weights}, hint="that weight is made lighter")


def _as_weights(
    view: View, by: str, masses: list[tuple[float, Point]], from_weight: str | None
) -> list[Command]:
    """What the weight list would gain and lose, for the preview."""
    if source := next((each for each in view.condition.weights if each.id == from_weight), None):
        masses = [*masses, (-min(source.mass, sum(mass for mass, _ in masses), key=abs), source.cog)]
    return [AddWeight(by=by, weight=Weight(name="Alteration", mass=mass, cog=cog)) for mass, cog in masses]


class AlterationForm(LoadingForm):
    def __init__(self, target: Live) -> None:
        view = target.station.known
        self._change: ChoiceField[AlterationChange] = ChoiceField(
            "Change", named(["added", "removed", "moved"])
        )
        self._item = TextField("Item")
        self._mass = NumberField("Mass", view.units, "t", (0.001, HEAVIEST))
        self._old, self._place = Place(view.units, "from "), Place(view.units)
        self._reference = TextField("Reference", hint="drawing, work order or certificate")
        self._when = ChoiceField("Installed", named(["just now", "on a date", "only planned"]))
        self._day = DayField("On", hint="such as 2026-03-01")
        self._cargo = _cargo_field(view)
        fields: list[Field] = [self._change, self._item, self._mass, *self._old.fields, *self._place.fields]
        super().__init__(
            target, "Log an alteration", [*fields, self._reference, self._when, self._day, self._cargo]
        )

    def arrange_fields(self) -> None:
        is_move = self._change.value == "moved"
        for old, new in zip(self._old.fields, self._place.fields, strict=True):
            old.shown = is_move
            new.label = (
                old.label.replace("From", "To") if is_move else old.label.removeprefix("From ").capitalize()
            )
        self._day.shown = self._when.value == "on a date"
        self._cargo.shown = not is_move and self._when.value != "only planned"

    def _command(self) -> EnterAlteration:
        return EnterAlteration(
            by=self.target.by,
            change=self._change.value,
            name=self._item.text,
            mass=self._mass.read(),
            cog=self._place.read(),
            moved_from=self._old.read() if self._change.value == "moved" else None,
            reference=self._reference.text,
            installed=self._day.day() if self._day.shown else None,
            planned=self._when.value == "only planned",
            from_weight=self._cargo.value if self._cargo.shown else None,
        )

    def changes(self) -> list[Command]:
        new = self._command()
        masses = [(-new.mass if new.change == "removed" else new.mass, new.cog)]
        masses += [(-new.mass, new.moved_from)] if new.moved_from else []
        return _as_weights(self.station.known, new.by, masses, new.from_weight)

    async def submit(self) -> None:
        await self.station.send(self._command())


class InstallForm(LoadingForm):
    def __init__(self, target: Live, alteration: ListedAlteration) -> None:
        view, self._alteration = target.station.known, alteration
        self._day = DayField("Installed on", hint="blank: just now", required=False)
        self._cargo = _cargo_field(view)
        self._cargo.shown = alteration.change != "moved"
        super().__init__(
            target, "It has been installed", [self._day, self._cargo], describe(alteration, view.units)
        )

    def changes(self) -> list[Command]:
        return _as_weights(
            self.station.known, self.target.by, list(self._alteration.masses), self._cargo.value
        )

    async def submit(self) -> None:
        by, id = self.target.by, self._alteration.id
        await self.station.send(
            InstallAlteration(by=by, id=id, installed=self._day.day(), from_weight=self._cargo.value)
        )


def approval_form(station: Station, alteration: ListedAlteration) -> Form:
    note = TextField("Note", hint="optional", required=False)
    intro = f"{describe(alteration, station.units)}. Reference: {alteration.reference}.\n"
    intro += "Once installed and approved, it is part of the lightship. Mass and G stay as they are."
    return RequestForm(
        station,
        "The master approves",
        lambda by: ApproveAlteration(by=by, id=alteration.id, note=note.text or None),
        [note],
        intro,
    )


def withdrawal_form(station: Station, alteration: ListedAlteration) -> Form:
    reason, command = TextField("Reason"), RevokeAlteration if alteration.approved else WithdrawAlteration
    intro = (
        f"{describe(alteration, station.units)}.\nFor a mistake only: it stops counting, and stays on record."
    )
    return RequestForm(
        station,
        "The master revokes" if alteration.approved else "Withdraw an alteration",
        lambda by: command(by=by, id=alteration.id, reason=reason.text),
        [reason],
        intro,
    )


def adopting(new: AdoptLightship, control: WeightControl, condition: Condition) -> list[Command]:
    """For a preview: the lightship as it would stand, in place of every weight that is part of it."""
    assert new.lightship
    whole = control.after_adopting(new.lightship, new.leaves_out)
    return [
        new.model_copy(update={"lightship": whole}),
        *(RemoveWeight(by=new.by, id=each.id or "") for each in condition.weights if is_of_lightship(each)),
    ]


def far_off_field() -> ChoiceField[bool]:
    return ChoiceField("Far off, meant", YES_NO, hint="needed if far from the books")


class AdoptionForm(LoadingForm):
    VERB = "Adopt"

    def __init__(self, target: Live, control: WeightControl) -> None:
        units, self._control = target.station.units, control
        sources: dict[AdoptedFrom, str] = {
            "inclining": "inclining test",
            "survey": "lightship survey",
            "sister": "sister unit's test",
        }
        self._source = ChoiceField("From", sources)
        self._day = DayField("Made on", str(control.time.date()), "the day of the test or survey")
        now = control.as_it_stands
        self._mass = NumberField(
            "Mass", units, "t", (1, 1e6), hint=f"the books: {units.show(now.mass, 't', 1)}"
        )
        self._place = Place(units)
        books = (
            units.sided(now.cog[0], "m", "fwd", "aft"),
            units.sided(now.cog[1], "m", "port", "stbd"),
            units.show(now.cog[2], "m"),
        )
        for field, told in zip(self._place.fields, books, strict=True):
            field.hint = f"the books: {told}"
        self._reference = TextField("Reference", hint="the protocol")
        self._left_out = TextField("Leaves out", hint="alterations that it did not weigh", required=False)
        self._sure = far_off_field()
        fields: list[Field] = [self._source, self._day, self._mass, *self._place.fields, self._reference]
        super().__init__(target, "The master adopts a new lightship", [*fields, self._left_out, self._sure])

    def _command(self) -> AdoptLightship:
        return AdoptLightship(
            by=self.target.by,
            source=self._source.value,
            lightship=Lightship(mass=self._mass.read(), cog=self._place.read(), as_of=self._day.day()),
            reference=self._reference.text,
            leaves_out=tuple(self._left_out.text.replace(",", " ").split()),
            confirm=self._sure.value,
        )

    def changes(self) -> list[Command]:
        return adopting(self._command(), self._control, self.station.known.condition)

    async def submit(self) -> None:
        await self.station.send(self._command())
