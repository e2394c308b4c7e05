"""Adding, moving, changing and removing weights."""

from hmi import typed, words
from hmi.forms.effect import LoadingForm
from hmi.forms.fields import ChoiceField, Field, NumberField, OffsetField, TextField, named
from hmi.forms.simple import ChangesForm
from hmi.targets import Live, Target
from hmi.undo import new_weight_id, reversal
from hmi.view import View
from onboard.api import AddWeight, ChangeWeight, Command, ConflictError, DeckArea, RemoveWeight, Weight

HEAVIEST = 50_000.0  # tonnes; more is a slip of the finger
_NO_AREA = "no area"


def describe(weight: Weight, view: View) -> str:
    return f"{weight.name}: {view.units.show(weight.mass, 't', 1)} at {view.units.place(weight.cog)}"


class Position:
    """A named area, or a typed place, and a height above that deck."""

    def __init__(self, view: View, weight: Weight | None, area: str | None) -> None:
        units = self._units = view.units
        self._areas = {each.id: each for each in view.unit.deck_areas}
        x, y, z = weight.cog if weight else (None, None, None)
        deck = self._areas.get((view.area_of(weight) if weight else area) or "")
        options: dict[str | None, str] = {**named(list(self._areas)), None: _NO_AREA}
        self.area = ChoiceField("Deck area", options, deck.id if deck else None)
        self.along = OffsetField("Fore and aft", units, typed.ALONG, x, required=False)
        self.across = OffsetField("Athwartships", units, typed.ACROSS, y, required=False)
        self.height = NumberField(
            "Height of G", units, "m", (0, 300), z - deck.z if z is not None and deck else z
        )
        self.fields: list[Field] = [self.area, self.along, self.across, self.height]
        self._arranged_for = self.deck

    @property
    def deck(self) -> DeckArea | None:
        return self._areas.get(self.area.value or "")

    def arrange(self) -> None:
        deck, units = self.deck, self._units
        if deck is not self._arranged_for:
            if deck:  # on to the middle of the new area
                self.along.put(None)
                self.across.put(None)
            if (deck is None) != (self._arranged_for is None):  # the height has another datum now
                self.height.put(None)
            self._arranged_for = deck
        symbol = units.measure("m").symbol
        self.area.shown = bool(self._areas)
        self.area.hint = f"deck {units.show(deck.z, 'm', 1)} above base" if deck else ""
        self.height.hint = f"{symbol} above {'that deck' if deck else 'the baseline'}"
        for field, sides in ((self.along, "F or A"), (self.across, "P or S")):
            field.required = deck is None
            field.hint = f"{symbol}, {sides}{'; blank: its middle' if deck else ''}"

    def read(self) -> tuple[float, float, float]:
        deck = self.deck
        if deck is None:
            return self.along.read(), self.across.read(), self.height.read()
        place = []
        for field, (low, high), word in (
            (self.along, deck.x, self._units.along),
            (self.across, deck.y, self._units.across),
        ):
            value = field.optional()
            if value is not None and not low <= value <= high:
                raise field.refuse(f"Off the area: {word(low)} to {word(high)}")
            place.append((low + high) / 2 if value is None else value)
        return place[0], place[1], round(deck.z + self.height.read(), 9)


class WeightForm(LoadingForm):
    """Adds a weight, or changes one. `moving` asks only for its new place."""

    def __init__(
        self, target: Target, weight: Weight | None = None, area: str | None = None, moving: bool = False
    ) -> None:
        view = target.station.known
        units, footprint = view.units, (weight and weight.footprint) or (None, None)
        self._was, self._weight_id = weight, (weight and weight.id) or new_weight_id()
        self._weight_name = TextField("Name", weight.name if weight else None)
        lightest = -HEAVIEST if weight and weight.mass < 0 else 0
        self._mass = NumberField("Mass", units, "t", (lightest, HEAVIEST), weight.mass if weight else None)
        self._position = Position(view, weight, area)
        self._length = NumberField("Length", units, "m", (0.01, 300), footprint[0], "of its footprint", False)
        self._width = NumberField("Width", units, "m", (0.01, 300), footprint[1], "for deck pressure", False)
        self._group = TextField("Group", weight.group if weight else None, "optional", required=False)
        if weight and moving:
            super().__init__(target, f"Move {weight.name}", self._position.fields, describe(weight, view))
        else:
            fields = [
                self._weight_name,
                self._mass,
                *self._position.fields,
                self._length,
                self._width,
                self._group,
            ]
            super().__init__(target, f"Change {weight.name}" if weight else "Add a weight", fields)

    def arrange_fields(self) -> None:
        self._position.arrange()

    def changes(self) -> list[Command]:
        if not self._mass.read():
            raise self._mass.refuse("Must be more than 0")
        has_footprint = self._length.text or self._width.text
        weight = Weight(
            id=self._weight_id,
            name=self._weight_name.text,
            mass=self._mass.read(),
            cog=self._position.read(),
            area=self._position.area.value,
            group=self._group.text or None,
            footprint=(self._length.read(), self._width.read()) if has_footprint else None,
        )
        if self._was is None:
            return [AddWeight(by=self.target.by, weight=weight)]
        return [ChangeWeight(by=self.target.by, id=self._weight_id, weight=weight, expected=self._was)]

    def explain(self, error: Exception) -> str:
        if isinstance(error, ConflictError):
            return f"Conflict, not saved: {error}. Cancel, and open it again."
        return super().explain(error)


def removal_form(target: Target, weight: Weight) -> LoadingForm:
    def changes(by: str) -> list[Command]:
        return [RemoveWeight(by=by, id=weight.id or "", expected=weight)]

    return ChangesForm(target, "Remove a weight", changes, intro=describe(weight, target.station.known))


class UndoForm(LoadingForm):
    VERB = "Undo"

    def __init__(self, live: Live) -> None:
        self._live, self._done = live, live.undoable[-1]
        view = live.station.known
        match reversal(self._done, live.by):
            case [AddWeight(weight=weight) | ChangeWeight(weight=weight)]:
                intro = f"Put back {describe(weight, view)}"
            case [RemoveWeight(expected=Weight() as weight)]:
                intro = f"Take off {describe(weight, view)}"
            case _:
                intro = f"Take back the change to {words.count(len(self._done), 'weight')}."
        super().__init__(live, "Undo this station's last change", intro=intro)

    def changes(self) -> list[Command]:
        return reversal(self._done, self._live.by)

    async def submit(self) -> None:
        try:
            await self._live.send(self.changes())
        except ConflictError:
            self._forget()  # it can never be undone now, and must not block the changes before it
            raise
        self._forget()

    def _forget(self) -> None:
        self._live.undoable = [each for each in self._live.undoable if each is not self._done]
