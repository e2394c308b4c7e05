"""A watch on a box barge, with readings that a test sets by hand.

The barge is 100 × 20 × 10 m. In `LOADED` it floats level at 5 m: 10,250 t, KB 2.5 m, BM 6.667 m. Every tank
is a box of 50 m² and 4 m deep, so that a metre of sounding is 50 m³.
"""

import tomllib
from datetime import UTC, datetime, timedelta
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from onboard.unit.condition import Condition
from onboard.unit.load import load_unit
from onboard.watch.commands import COMMANDS
from onboard.watch.cycle import Watch
from onboard.watch.readings import LinkState, Now, Readings, Sample
from onboard.watch.saved import Saved

START = datetime(2026, 3, 1, tzinfo=UTC)
BARGE = """
format = 1
name = "Barge"
type = "surface"
rules = []
lightship = { mass = 9645, cog = [0, 0, 6] }
hull = [{ box = { x = [-50, 50], y = [-10, 10], z = [0, 10] } }]
tank = [
  { id = "P", contents = "ballast", density = 1.025, box = { x = [-5, 5], y = [5, 10], z = [0, 4] } },
  { id = "S", contents = "ballast", density = 1.025, box = { x = [-5, 5], y = [-10, -5], z = [0, 4] } },
  { id = "FUEL", contents = "fuel", density = 1.0, box = { x = [10, 20], y = [-2.5, 2.5], z = [0, 4] } },
  { id = "MUD", contents = "mud", density = 1.0, box = { x = [-20, -10], y = [-2.5, 2.5], z = [0, 4] } },
  { id = "HAND", contents = "ballast", density = 1.0, box = { x = [-5, 5], y = [-2.5, 2.5], z = [0, 4] } },
]
compartment = [
  { id = "VOID-FP", permeability = 1, box = { x = [25, 35], y = [2, 10], z = [0, 10] } },
  { id = "VOID-FS", permeability = 1, box = { x = [25, 35], y = [-10, -2], z = [0, 10] } },
  { id = "VOID-AP", permeability = 1, box = { x = [-35, -25], y = [2, 10], z = [0, 10] } },
]
opening = [{ id = "vent", at = [0, 0, 7] }]
load = [{ id = "hook", kind = "hook", at = [0, 0, 20] }]
mooring = [{ id = "A1", fairlead = [0, 0, 5], vertical = true, breaking_load = 8000 }]
link = [{ id = "io", opcua = "opc.tcp://127.0.0.1:4840" %s }]
[approved]
draught = { operating = [4, 6] }
unknown_weight_z = 11
"""
LOADED = """
format = 1
state = "operating"
tanks = { P.sounding = 2, S.sounding = 2, FUEL.sounding = 2, MUD.sounding = 2, HAND.sounding = 4 }
"""
TANKS = {f"LT-{id}": (f'measures = "sounding"\nof = "{id}"', 2.0) for id in ("P", "S", "FUEL", "MUD")}
ANGLES = {"HEEL": ('measures = "heel"', 0.0), "TRIM": ('measures = "trim"', 0.0)}
DRAUGHT = {"DRAUGHT": ('measures = "draught"\nat = [0, 0]', 5.0)}
WIND = {"SPEED": ('measures = "wind_speed"', 0.0), "VANE": ('measures = "wind_direction"', 0.0)}


@cache
def unit_of(text):
    with TemporaryDirectory() as folder:
        (Path(folder) / "unit.toml").write_text(text)
        return load_unit(folder)


class Bench:
    """`sensors` gives each one's keys and first value. A sensor whose value is deleted stops answering."""

    def __init__(self, sensors, extra="", link="", barge=BARGE, condition=LOADED, settle=10):
        listed = "".join(
            f'[[sensor]]\nid = "{id}"\nlink = "io"\nnode = "ns=1;s={id}"\n{keys}\n'
            for id, (keys, _) in sensors.items()
        )
        self.unit = unit_of(f"{barge % link}{extra}\n{listed}")
        self.values = {id: value for id, (_, value) in sensors.items()}
        self.link = LinkState(True)
        self.faults = []
        self.seconds = 0.0
        self.events = []
        self._samples = {}
        self.watch = Watch(self.unit, Condition.model_validate(tomllib.loads(condition)), self.now)
        self.run(settle)

    @property
    def now(self):
        return Now(START + timedelta(seconds=self.seconds), self.seconds, self.seconds)

    @property
    def view(self):
        return self.watch.view(self.now)

    @property
    def result(self):
        return self.watch.result

    @property
    def active(self):
        return {alarm.id: alarm for alarm in self.watch.alarms if alarm.active}

    def kinds(self, kind):
        return [event.details for event in self.events if event.kind == kind]

    def run(self, seconds, rates=None, dt=1.0):
        """`rates` move some values by so much a minute."""
        for _ in range(round(seconds / dt)):
            self.seconds += dt
            for id, rate in (rates or {}).items():
                self.values[id] += rate * dt / 60
            self._samples |= {id: Sample(value, self.seconds) for id, value in self.values.items()}
            self.events += self.watch.step(
                Readings(self._samples, {"io": self.link}), self.now, faults=self.faults
            )

    def order(self, kind, **fields):
        """As the monitor does it: the preview must change nothing, and promise what is then done."""
        command, before = (
            COMMANDS.validate_python({"kind": kind, "by": "operator", **fields}),
            self.watch.saved(),
        )
        promised, saved = self.watch.preview(command, self.now)
        assert self.watch.saved() == before
        events = self.watch.apply(command, self.now)
        assert events == promised
        assert self.watch.saved().entries == saved.entries
        self.events += events
        return events

    def restart(self, after=60.0, unit=None):
        saved = Saved.model_validate_json(self.watch.saved().model_dump_json())
        self.seconds += after
        self._samples = {}
        self.watch = Watch(unit or self.unit, saved, self.now)
