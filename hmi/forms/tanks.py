"""Hand soundings, densities, the contents of a tank, and spaces open to the sea."""

from hmi.forms.effect import LoadingForm
from hmi.forms.fields import YES_NO, ChoiceField, NumberField, TextField, named
from hmi.forms.simple import ChangesForm
from hmi.targets import Target
from onboard.api import Command, Filling, HandSounding, MarkFlooded, SetTank, TankOutline

_DENSITIES = (0.3, 5.0)  # t/m³, from light oil to barite


def sounding_form(target: Target, tank: TankOutline) -> LoadingForm:
    units = target.station.units
    now = units.show(target.result.tanks[tank.id].sounding, "m")
    sounding = NumberField("Sounding", units, "m", (0, tank.height), hint=f"as read; now {now}")
    reason = TextField("Reason")
    hours = NumberField("Stands for", units, "h", (0.05, 24), 12, "then the gauge counts again")

    def changes(by: str) -> list[Command]:
        return [
            HandSounding(
                by=by, tank=tank.id, sounding=sounding.read(), reason=reason.text, minutes=hours.read() * 60
            )
        ]

    hours.shown = tank.gauged
    return ChangesForm(target, f"Hand sounding of {tank.id}", changes, [sounding, reason, hours])


def density_form(target: Target, tank: TankOutline) -> LoadingForm:
    density = NumberField(
        "Density", target.station.units, "t/m³", _DENSITIES, target.result.tanks[tank.id].density
    )
    return ChangesForm(
        target,
        f"Density in {tank.id} ({tank.contents})",
        lambda by: [SetTank(by=by, tank=tank.id, density=density.read())],
        [density],
    )


class ContentsForm(LoadingForm):
    """For a tank with no working gauge, and for any tank of a what-if."""

    def __init__(self, target: Target, tank: TankOutline) -> None:
        units, now, self._tank = target.station.units, target.result.tanks[tank.id], tank
        self._amounts = {
            "percent": NumberField("Filling", units, "%", (0, 100), now.percent),
            "mass": NumberField("Mass", units, "t", (0, tank.capacity * _DENSITIES[1]), now.mass),
            "volume": NumberField("Volume", units, "m³", (0, tank.capacity), now.volume),
            "sounding": NumberField("Sounding", units, "m", (0, tank.height), now.sounding, "upright"),
        }
        self._given_as = ChoiceField("Given as", named(list(self._amounts)))
        self._density = NumberField("Density", units, "t/m³", _DENSITIES, now.density)
        super().__init__(
            target, f"Contents of {tank.id}", [*self._amounts.values(), self._given_as, self._density]
        )

    def arrange_fields(self) -> None:
        for name, field in self._amounts.items():
            field.shown = name == self._given_as.value

    def changes(self) -> list[Command]:
        key, density = self._given_as.value, self._density.read()
        amount, most = self._amounts[key].read(), self._tank.capacity * density
        if key == "mass" and amount > most * 1.001:
            raise self._amounts[key].refuse(f"It holds {self.station.units.show(most, 't', 1)}")
        filling = Filling.model_validate({key: amount})
        return [SetTank(by=self.target.by, tank=self._tank.id, amount=filling, density=density)]


def flooding_form(target: Target, space: str | None) -> LoadingForm:
    unit, flooded = target.station.known.unit, target.condition.flooded
    spaces = [tank.id for tank in unit.tanks] + [each.id for each in unit.compartments if each.id]
    chosen = ChoiceField("Space", named(spaces), space, "a tank or a compartment")
    is_open = ChoiceField("Open to the sea", YES_NO, space not in flooded)
    reason = TextField("Reason", None if target.is_live else "what-if")
    reason.shown = target.is_live
    return ChangesForm(
        target,
        "Open to the sea",
        lambda by: [MarkFlooded(by=by, space=chosen.value, flooded=is_open.value, reason=reason.text)],
        [chosen, is_open, reason],
        f"Open now: {', '.join(flooded)}" if flooded else "",
    )
