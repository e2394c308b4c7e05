"""Declaring an operation, and logging a transfer afterwards."""

import re
from collections.abc import Sequence
from fnmatch import fnmatchcase
from typing import get_args

from hmi.forms.fields import ChoiceField, NumberField, TextField, named
from hmi.forms.form import Form
from hmi.forms.simple import RequestForm
from hmi.forms.weights import HEAVIEST
from hmi.station import Station
from onboard.api import SEA, Activity, DeclareOperation, Direction, LogTransfer


class NamesField(TextField):
    """Several tanks or lines, by name or by a pattern such as WB*."""

    def __init__(self, label: str, known: Sequence[str], value: str | None = None) -> None:
        super().__init__(label, value, f"such as {known[0]}; * for any" if known else "", required=False)
        self._known = known

    def check(self) -> None:
        self.names()

    def names(self) -> list[str]:
        found: list[str] = []
        for part in filter(None, map(str.strip, re.split("[,;]", self.text))):
            for word in [part] if self._matching(part) else part.split():
                if not (matching := self._matching(word)):
                    raise self.refuse(f'There is no "{word}"')
                found += matching
        return list(dict.fromkeys(found))

    def _matching(self, word: str) -> list[str]:
        if word in self._known:
            return [word]
        pattern = word.casefold().replace("[", "[[]")
        return [name for name in self._known if fnmatchcase(name.casefold(), pattern)]


class OperationForm(Form):
    VERB = "Declare"

    def __init__(self, station: Station) -> None:
        unit, units = station.known.unit, station.units
        tanks = [tank.id for tank in unit.tanks]
        self._activity: ChoiceField[Activity] = ChoiceField("Operation", named(get_args(Activity)))
        self._tanks: dict[Direction, NamesField] = {
            "out": NamesField("Out of tanks", tanks),
            "in": NamesField("Into tanks", tanks),
            "either": NamesField("Either way", tanks),
        }
        self._lines = NamesField("Lines", [line.id for line in unit.mooring])
        self._mass = NumberField("Mass", units, "t", (0.1, HEAVIEST))
        self._minutes = NumberField("Ends in", units, "min", (1, 24 * 60), 60)
        self._note = TextField("Note", hint="optional", required=False)
        fields = [self._activity, *self._tanks.values(), self._lines, self._mass, self._minutes, self._note]
        intro = "Keeps level alarms quiet for what it names. An overflow still sounds."
        super().__init__(station, "Declare an operation", fields, intro)

    def arrange_fields(self) -> None:
        activity, symbol = self._activity.value, self.station.units.measure("t").symbol
        for field in self._tanks.values():
            field.shown = activity not in ("lift", "anchor-handling")
        self._lines.shown = activity == "anchor-handling"
        self._mass.shown = activity != "anchor-handling"
        self._mass.required = activity == "lift"
        self._mass.hint = (
            f"{symbol}, to be lifted" if activity == "lift" else f"{symbol} a tank at most; optional"
        )

    def review(self) -> None:
        self._declaration()

    async def submit(self) -> None:
        await self.station.send(self._declaration())

    def _declaration(self) -> DeclareOperation:
        tanks: dict[str, Direction] = {}
        for direction, field in self._tanks.items():
            for tank in field.names() if field.shown else ():
                if tanks.setdefault(tank, direction) != direction:
                    raise field.refuse(f"{tank} is named twice")
        if self._tanks["out"].shown and not tanks:
            raise self._tanks["out"].refuse("Name at least one tank")
        if self._lines.shown and not self._lines.names():
            raise self._lines.refuse("Name at least one line")
        return DeclareOperation(
            by=self.station.signature,
            activity=self._activity.value,
            tanks=tanks,
            lines=tuple(self._lines.names()) if self._lines.shown else (),
            mass=self._mass.optional() if self._mass.shown else None,
            minutes=self._minutes.read(),
            note=self._note.text or None,
        )


def transfer_form(station: Station) -> Form:
    ends = named([SEA, *(tank.id for tank in station.known.unit.tanks)])
    source, destination = ChoiceField("From", ends), ChoiceField("To", ends)
    mass = NumberField("Mass", station.units, "t", (0.1, HEAVIEST))
    note = TextField("Note", hint="optional", required=False)

    def change(by: str) -> LogTransfer:
        if source.value == destination.value:
            raise destination.refuse("The same as where it comes from")
        return LogTransfer(
            by=by,
            source=source.value,
            destination=destination.value,
            mass=mass.read(),
            note=note.text or None,
        )

    intro = "A record only: it changes no tank's contents, and clears no alarm."
    return RequestForm(station, "Log a transfer", change, [source, destination, mass, note], intro)
