"""Hook, setback, riser and crane loads, and pipe that moves between them."""

from hmi import typed
from hmi.forms.effect import LoadingForm
from hmi.forms.fields import YES_NO, ChoiceField, NumberField, OffsetField
from hmi.forms.weights import HEAVIEST
from hmi.targets import Target
from hmi.view import View
from onboard.api import ChangeWeight, Command, Condition, DrivenLoad, Load, SetLoad, Weight, hung_mass

_MOVABLE = ("crane", "cantilever")


def mass_of(load: Load, condition: Condition) -> float:
    return hung_mass(condition.loads.get(load.id, 0.0))


def point_of(load: Load, condition: Condition) -> tuple[float, float, float]:
    value = condition.loads.get(load.id)
    return value.at if isinstance(value, DrivenLoad) else load.at


def is_held(load: Load, view: View) -> bool:
    return any(each.kind == "held-load" and each.subject == load.id for each in view.status.overrides)


def _valued(load: Load, mass: float, at: tuple[float, float, float]) -> float | DrivenLoad:
    return mass if at == load.at else DrivenLoad(mass=mass, at=at)


class LoadForm(LoadingForm):
    def __init__(self, target: Target, load: Load) -> None:
        view, self._load = target.station.known, load
        units, (x, y, z) = view.units, point_of(load, target.condition)
        self._measured = target.is_live and view.quality_of(load.id, "weight") == "good"
        self._mass = NumberField("Mass", units, "t", (0, HEAVIEST), mass_of(load, target.condition))
        self._hold = ChoiceField("Hold it", YES_NO, is_held(load, view), "yes: string in the slips")
        self._point = (
            OffsetField("Fore and aft", units, typed.ALONG, x),
            OffsetField("Athwartships", units, typed.ACROSS, y),
            NumberField("Hangs from", units, "m", (0, 300), z, "above the baseline"),
        )
        self._hold.shown = self._measured or (target.is_live and is_held(load, view))
        for field in self._point:
            field.shown = load.kind in _MOVABLE
        intro = (
            "A load cell measures it. A typed mass counts only while it is held." if self._measured else ""
        )
        super().__init__(target, f"Load: {load.id}", [self._mass, self._hold, *self._point], intro)

    def changes(self) -> list[Command]:
        if self._measured and self._mass.is_edited and not self._hold.value:
            raise self._hold.refuse("Else the load cell overrules it")
        x, y, z = (field.read() for field in self._point)
        value = _valued(self._load, self._mass.read(), (x, y, z))
        return [SetLoad(by=self.target.by, load=self._load.id, value=value, hold=self._hold.value)]


class PipeForm(LoadingForm):
    """Takes mass from one place and puts it on another in one change, so that it is counted once."""

    def __init__(self, target: Target, source: Weight | Load | None) -> None:
        view = target.station.known
        places: dict[Weight | Load, str] = {
            load: load.id for load in view.unit.loads if load.kind not in _MOVABLE
        }
        places |= {weight: weight.name for weight in target.condition.weights if weight.mass >= 0}
        self._source = ChoiceField("From", places, source)
        self._destination = ChoiceField("To", places, next((each for each in places if each != source), None))
        self._mass = NumberField("Mass", view.units, "t", (0.001, HEAVIEST))
        intro = "Between a rack (a weight on deck), the setback and the string."
        super().__init__(target, "Move pipe", [self._source, self._destination, self._mass], intro)

    def arrange_fields(self) -> None:
        for field in (self._source, self._destination):
            field.hint = f"has {self.station.units.show(self._mass_at(field.value), 't', 1)}"
            if self._reads_itself(field.value):
                field.hint += " by its load cell"

    def changes(self) -> list[Command]:
        source, destination, mass = self._source.value, self._destination.value, self._mass.read()
        if source == destination:
            raise self._destination.refuse("The same as where it comes from")
        if mass > self._mass_at(source) + 1e-6 and not self._reads_itself(source):
            raise self._mass.refuse(f"There is only {self.station.units.show(self._mass_at(source), 't', 1)}")
        # A load cell has seen the pipe come or go already; adding it again would count it twice.
        ends = [
            (place, change)
            for place, change in ((source, -mass), (destination, mass))
            if not self._reads_itself(place)
        ]
        if not ends:
            raise self._destination.refuse("Load cells follow both ends")
        return [self._changed(place, max(self._mass_at(place) + change, 0)) for place, change in ends]

    def _reads_itself(self, place: Weight | Load) -> bool:
        view = self.station.known
        return (
            isinstance(place, Load)
            and view.quality_of(place.id, "weight") == "good"
            and not is_held(place, view)
        )

    def _mass_at(self, place: Weight | Load) -> float:
        return place.mass if isinstance(place, Weight) else mass_of(place, self.target.condition)

    def _changed(self, place: Weight | Load, mass: float) -> Command:
        if isinstance(place, Weight):
            weight = place.model_copy(update={"mass": mass})
            return ChangeWeight(by=self.target.by, id=place.id or "", weight=weight, expected=place)
        value = _valued(place, mass, point_of(place, self.target.condition))
        return SetLoad(by=self.target.by, load=place.id, value=value, hold=is_held(place, self.station.known))
