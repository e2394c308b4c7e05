"""Taking tables and geometry into a unit: the files are copied as they are, and named in unit.toml."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple, cast, get_args

from pydantic import ValidationError

from onboard.commissioning.problems import first_few
from onboard.commissioning.recognition import Recognised, TableKind, recognise
from onboard.commissioning.sound_keys import read_sound_keys
from onboard.commissioning.unit_document import UnitDocument
from onboard.errors import InputError, suggestion
from onboard.files import read_bytes, write_bytes
from onboard.geometry import ghs, mesh_file
from onboard.unit.build import build_what_loads
from onboard.unit.faults import Faults, not_about
from onboard.unit.reader.search import MAX_BYTES, sheets_named_for
from onboard.unit.table_keys import TableKeys
from onboard.unit.toml_file import refusal, schema_faults
from onboard.unit.unconfirmed import GUESSED

SHAPE_KINDS = ("hull", "tank", "compartment", "windage")
KINDS = tuple(dict.fromkeys((*SHAPE_KINDS, *get_args(TableKind))))
_SHAPE_KEYS = ("box", "cylinder", "cone", "extrusion", "parts")
_PLACED_BY_THE_HULL = (
    "hull",
    "tank",
    "compartment",
    "windage",
    "opening",
    "draught_mark",
    "deck_area",
    "load",
)
# By a word in a tank's id or its fluid's name, or how that starts; with the usual density.
_CONTENTS = {
    r"^(WB|BW|BT|SW|PL|SEA|БЦ|БТ)|BALLAST|PRE-?LOAD|SALT|БАЛЛАСТ": ("ballast", 1.025),
    r"^(FO|DO|[HM][FDG]O|ДТ)|FUEL|DIESEL|ТОПЛИВ": ("fuel", 0.85),
    r"^(FW|PW|POT)|FRESH|POTABLE|ПРЕСН|ПИТЬЕВ": ("fresh-water", 1.0),
    r"^(DW|DRILL)|DRILL ?WATER|ТЕХН": ("drill-water", 1.0),
    r"MUD|РАСТВОР": ("mud", 1.5),
    r"BRINE|РАССОЛ": ("brine", 1.2),
    r"^BO(?![A-Z])|BASE": ("base-oil", 0.82),
}
_GUESSES: dict[str, dict[str, Any]] = {"compartment": {"permeability": 0.95}, "opening": {"closure": "open"}}


@dataclass(frozen=True)
class Request:
    """What a person says of the files. Each holds for them all."""

    kind: str | None = None
    id: str | None = None
    table: dict[str, Any] = field(default_factory=dict)  # keys of a table, as in the unit file
    mesh: dict[str, Any] = field(default_factory=dict)
    tank: dict[str, Any] = field(default_factory=dict)
    replace: bool = False


class Taken(NamedTuple):
    source: str
    kind: str
    id: str | None = None


class Imported(NamedTuple):
    taken: list[Taken]
    notes: list[str]


def _reference(name: str, keys: dict[str, Any]) -> str | dict[str, Any]:
    return {"file": name, **keys} if keys else name


def _id_of(title: str) -> str:
    """The sheet "Fore peak (201)" is tank 201's, and the file wb1p.csv is WB1P's."""
    bracketed = re.search(r"\(([^()\s]+)\)\s*$", title)
    return bracketed[1] if bracketed else title.strip().upper() if title.islower() else title.strip()


class _Import:
    def __init__(self, path: Path, request: Request) -> None:
        self.folder, self.request = path.parent, request
        self.document = UnitDocument(path, request.replace)
        self.copies: dict[str, bytes] = {}
        self.sources: dict[str, Path] = {}
        self.done = Imported([], [])
        self.guessed: list[str] = []

    def place(self, source: Path, content: bytes, subfolder: str) -> str:
        """The name by which the unit will know the file."""
        if source.resolve().is_relative_to(self.folder.resolve()):
            return source.resolve().relative_to(self.folder.resolve()).as_posix()
        name = f"{subfolder}/{source.name}"
        if self.copies.setdefault(name, content) != content:
            raise InputError(f"{source}: another of the files has this name; rename one")
        self.sources[name] = source
        there = self.folder / name
        if there.exists() and not self.request.replace and read_bytes(there, mesh_file.MAX_BYTES) != content:
            raise InputError(f"{there}: exists already, and differs; --replace writes over it")
        return name

    def drop_examples(self, sections: Sequence[str]) -> None:
        if dropped := self.document.drop_examples(sections):
            self.done.notes.append(f"Removed {len(dropped)} of the starter's invented entries")

    def entry(
        self,
        section: str,
        id: str,
        key: str,
        value: Any,
        known: dict[str, Any],
        fluid: str = "",
        density: float | None = None,
    ) -> str:
        """Sets a key of an entry, which is added if the unit lacks it. `known` serves only a new one.

        A table's `density` is still a guess, since booklets work some tables for water whatever they hold.
        """
        given = self.request.tank if section == "tank" else {}
        if (entry := self.document.entry(section, id)) is not None:
            place = f'{section} "{entry["id"]}"'
            self.document.put(entry, place, key, value, _SHAPE_KEYS if key == "mesh" else ())
            for name, each in given.items():
                self.document.put(entry, place, name, each)
            return str(entry["id"])
        guesses = dict(_GUESSES.get(section, {}))
        if section == "tank":
            usual = [each for sign, each in _CONTENTS.items() if re.search(sign, (fluid or id).upper())]
            usual = [each for each in _CONTENTS.values() if each[0] == given.get("contents")] or usual
            guesses["contents"], guesses["density"] = usual[0] if usual else ("other", 1.0)
            guesses["density"] = density or guesses["density"]
        unsure = guesses.keys() - known.keys() - given.keys()
        self.guessed += [id] * bool(unsure)
        keys = {"id": id} | guesses | {key: value} | known | given
        self.document.add(section, keys, dict.fromkeys(unsure, GUESSED))
        return id

    def mesh(self, source: Path) -> None:
        kind = self.request.kind or "hull"
        if kind not in SHAPE_KINDS:
            raise InputError(f"{source}: is a shape, so --as takes {', '.join(SHAPE_KINDS)}")
        name = self.place(source, read_bytes(source, mesh_file.MAX_BYTES), "geometry")
        self.drop_examples(_PLACED_BY_THE_HULL if kind == "hull" else [kind])
        id = self.request.id or (source.stem if kind in ("hull", "windage") else _id_of(source.stem))
        self.done.taken.append(
            Taken(source.name, kind, self.entry(kind, id, "mesh", _reference(name, self.request.mesh), {}))
        )

    def ghs_model(self, source: Path) -> None:
        if self.request.mesh.keys() - {"origin"}:
            raise InputError(
                f"{source}: a GHS file is always in feet, with its own axes and sides; "
                "import it without --mesh-units, --axes and --mirror"
            )
        content = read_bytes(source, ghs.MAX_BYTES)
        name = self.place(source, content, "geometry")
        try:
            model = ghs.parse_ghs(content)
            parts = [part for part in model.parts if self.request.kind in (None, part.kind)]
            permeabilities = {part: round(part.permeability, 4) for part in parts if part.solid}
        except InputError as error:
            raise InputError(f"{source}: {error}") from error
        if self.request.id and len(parts) > 1:
            raise InputError(f"{source}: has several parts, which keep their own names; leave out --id")
        kinds = {part.kind for part in parts}
        self.drop_examples(_PLACED_BY_THE_HULL if "hull" in kinds else sorted(kinds))
        for part in parts:
            known: dict[str, Any] = {}
            if part.kind == "tank":
                known = {"density": part.density} if part.density > 0 else {}
                known["permeability"] = permeabilities[part]
                if part.tube_foot and part.solid.span_at(*part.tube_foot):
                    shift = self.request.mesh.get("origin", (0, 0))
                    known["sounding_at"] = [round(part.tube_foot[axis] + shift[axis], 3) for axis in (0, 1)]
            mesh = _reference(name, {"part": part.name} | self.request.mesh)
            id = self.entry(part.kind, self.request.id or part.name, "mesh", mesh, known, part.fluid)
            self.done.taken.append(Taken(source.name, part.kind, id))
        if "hull" in kinds:
            self.openings(source, model)
        self.done.notes.extend(f"{source.name}: {note}" for note in model.notes)

    def openings(self, source: Path, model: ghs.Model) -> None:
        """The file does not say what a critical point is, and an open opening is the safe reading."""
        for name, point in model.critical_points.items():
            at = ((point + self.request.mesh.get("origin", 0)).round(3) + 0.0).tolist()
            self.done.taken.append(Taken(source.name, "opening", self.entry("opening", name, "at", at, {})))

    def tank_ids(self, source: Path, found: Recognised, is_alone: bool) -> Sequence[str]:
        if self.request.id:
            return [self.request.id]
        if len(found.tanks) > 1:
            return found.tanks
        ids = [str(each.get("id")) for each in self.document.entries("tank")]
        for title in (*found.tanks, *[found.sheet] * bool(found.sheet), source.stem if is_alone else ""):
            if len(named := [id for id in ids if title and sheets_named_for(id, [title])]) == 1:
                return named
        return found.tanks or [_id_of(source.stem if is_alone or not found.sheet else found.sheet)]

    def tables(self, source: Path) -> None:
        request, content = self.request, read_bytes(source, MAX_BYTES)
        if request.kind not in (None, *get_args(TableKind)):
            raise InputError(f"{source}: a {request.kind} must be an STL, OBJ or GHS file")
        only, name = cast(TableKind | None, request.kind), self.place(source, content, "tables")
        try:
            described = TableKeys(file=name, **request.table)
        except ValidationError as error:
            raise refusal(source, schema_faults(error, TableKeys, request.table)) from error
        sheets = recognise(source, content, described, only)
        if only and len(sheets) == 1:  # its reader will say what it lacks
            sheets = [sheets[0]._replace(kind=only)]
        if not (known := [each for each in sheets if each.kind]):
            raise InputError(
                f"{source}: its headings are not those of a known table; say what it is with --as, "
                "and name its columns with --column, as in --column volume=Inhalt"
            )
        if request.id and len(known) > 1:
            raise InputError(f"{source}: has several tables; with --id, choose one with --sheet")
        if request.table.keys() - {"decimal"} and len({each.kind for each in known}) > 1:
            raise InputError(
                f"{source}: has tables of several kinds; choose the one to describe with --sheet"
            )
        is_alone = len(known) == 1 and "sheet" not in request.table
        for found in sheets:
            shown = source.name + (f', sheet "{found.sheet}"' if found.sheet else "")
            keys = ({"sheet": found.sheet.strip()} if found.sheet and len(sheets) > 1 else {}) | request.table
            if found.kind == "tank":
                self.drop_examples(["tank"])
                for id in self.tank_ids(source, found, is_alone):
                    id = self.entry("tank", id, "table", _reference(name, keys), {}, density=found.density)
                    self.take_once(Taken(shown, "tank table", id))
                    held = self.document.entry("tank", id).get("density")
                    if found.density not in (None, held):
                        self.done.notes.append(
                            f"{shown}: states a density of {found.density:g} t/m³, and {id} keeps {held}"
                        )
            elif found.kind:
                self.take_once(Taken(shown, found.kind))
                self.drop_examples(_PLACED_BY_THE_HULL if found.kind == "hydrostatics" else ())
                self.document.put_approved(found.kind.replace("-", "_"), _reference(name, keys))
            else:
                self.done.notes.append(
                    f"{shown}: left out, since its headings are not those of a known table"
                )

    def take_once(self, taken: Taken) -> None:
        for other in self.done.taken:
            if other[1:] == taken[1:]:
                what = f'the table of tank "{taken.id}"' if taken.id else f"the {taken.kind} table"
                raise InputError(f"{other.source} and {taken.source} would both be {what}; import just one")
        self.done.taken.append(taken)


def _faults(path: Path, text: str | None = None, elsewhere: Mapping[str, Path] | None = None) -> list[str]:
    file, faults, lost = read_sound_keys(path, text)
    return faults + (not_about(lost, build_what_loads(file, path, elsewhere)[1]) if file else [])


def _write(folder: Path, files: dict[str, bytes]) -> None:
    for name, content in files.items():
        try:
            (folder / name).parent.mkdir(exist_ok=True)
        except OSError as error:
            raise InputError(f"{(folder / name).parent}: cannot be made: {error.strerror}") from error
        write_bytes(folder / name, content)


def import_files(path: Path, sources: Sequence[Path], request: Request) -> Imported:
    """All of the files are taken, or none. `path` is the unit.toml; the old one is kept as unit.toml.bak."""
    if request.kind not in (None, *KINDS):
        raise InputError(f'--as: there is no kind "{request.kind}"{suggestion(request.kind or "", KINDS)}')
    if request.id and len(sources) > 1:
        raise InputError("--id names one tank or part, so it goes with one file")
    work = _Import(path, request)
    # Shapes first, so that tables find their tanks.
    for source in sorted(sources, key=lambda source: not mesh_file.is_geometry(source)):
        is_shape = mesh_file.is_geometry(source)
        (work.ghs_model if mesh_file.is_ghs(source) else work.mesh if is_shape else work.tables)(source)
    if not work.done.taken:
        raise InputError(f"{sources[0]}: holds no {request.kind}")
    text = work.document.text
    # Tried with the files where they are, so that a refusal leaves the unit as it was.
    if faults := _faults(path, text, work.sources):
        before = set(_faults(path))
        if new := [fault for fault in faults if fault not in before]:
            raise Faults(new)
    _write(path.parent, work.copies | {f"{path.name}.bak": path.read_bytes(), path.name: text.encode()})
    if work.guessed:
        listed = first_few(work.guessed)
        work.done.notes.append(f"Some keys of {listed} are guesses, marked CHECK in {path.name}")
    return work.done
