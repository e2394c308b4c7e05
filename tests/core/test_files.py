"""Files as people save them give the clean file's result, or a message that names the place and the cause."""

import io

import openpyxl
import pytest
from pytest import approx

import onboard
from onboard import InputError
from onboard.unit.load import condition_as_toml
from onboard.unit.manifest import read_manifest
from tests.core.building import assessed, barge, barge_keys, box, condition_of, tank, write_unit

CLEAN = "state,draught,kg\noperating,4.5,8.25\noperating,5.5,7.25\n"
LINE = {"id": "A1", "fairlead": [0, 0, 5], "vertical": True, "breaking_load": 8000}
DECK = {"id": "main", "x": [0, 10], "y": [0, 10], "z": 10}
TANK = tank("WB1", (0, 5), (0, 5), (0, 5))
DECKED = {"deck_area": [{"id": "pipe-deck", "x": [0, 20], "y": [-4, 8], "z": 10}]}


def workbook(*sheets):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(saved)
    return saved.getvalue()


def kg_limit(content):
    return (
        assessed(barge({"kg.csv": content}, approved={"allowable_kg": "kg.csv"}))
        .criterion("approved.kg")
        .limit
    )


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.replace("\n", "\r\n").encode("utf-8-sig"),
        CLEAN.replace(",", "\t").encode("utf-16"),
        CLEAN.replace(",", ";").replace(".", ","),
        ("Допустимые KG\n\n" + CLEAN + "\nChecked at the last survey\n").encode("cp1251"),
        "KG (cm), Draft [mm], State\n725, 5500, Operating\n825, 4500, Operating",
        workbook([["State", "Draught", "KG"], ["operating", 4.5, 8.25], ["operating", 5.5, 7.25]]),
    ],
    ids=["windows", "unicode-text", "decimal-commas", "title-and-note", "units-and-order", "workbook"],
)
def test_a_table_as_people_save_it(content):
    assert kg_limit(content) == approx(7.75)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN.replace("7.25", "nan"), r"line 3: kg is \"nan\""),
        (CLEAN.replace("7.25", ""), "line 3: kg is empty"),
        (CLEAN.replace("7.25", "7,25"), "line 3: has more cells"),
        (CLEAN.replace("operating,5", "operatng,5"), 'line 3: .*did you mean "operating"'),
        ("state;draught;kg\noperating;5;7,250\n", "line 2: .*decimal mark or a thousands separator"),
        ("state,draught,kg (yd)\noperating,5,7\n", 'cannot be in "yd"'),
        (workbook([["state"]], [["notes"]]), "several filled sheets"),
        (b"PK\x03\x04 cut short", "cannot be read as an XLSX"),
        ("", "no row of headings"),
    ],
    ids=range(9),
)
def test_a_bad_table_is_refused(content, message):
    with pytest.raises(InputError, match=r"kg\.csv.*" + message):
        kg_limit(content)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        (
            {"tank": [TANK | {"permeabilty": 0.9}]},
            'tank "WB1".permeabilty: unknown key; did you mean "permeability"',
        ),
        ({"tank": [TANK, TANK]}, '"WB1": this id is used 2 times'),
        ({"tank": [TANK | {"sounding_at": [9, 9]}]}, "outside the tank"),
        ({"hull": [box((5, -5), (0, 1), (0, 1))]}, "first number must be less"),
        ({"hull": [{"mesh": "gone.stl"}]}, "gone.stl: No such file"),
        ({"mass": float("nan")}, "lightship.mass: must be a finite number"),
        ({"mass": True}, "lightship.mass: must be a number"),
        ({"format": 2}, "format"),
        ({"mooring": [LINE | {"breaking_load": 8e6}]}, "breaking_load: must be"),
        ({"mooring": [LINE | {"tension_limit": 9000}]}, "tension_limit is more than breaking_load"),
        ({"deck_area": [DECK | {"max_pressure": 25_000}]}, "max_pressure: must be"),
    ],
)
def test_a_bad_unit_is_refused(keys, message):
    with pytest.raises(InputError, match=r"unit\.toml: .*" + message):
        barge(**keys)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"tanks": {"WB2": {"percent": 5}}}, 'no tank "WB2"; did you mean "WB1"'),
        ({"tanks": {"WB1": {"percent": 5, "mass": 5}}}, "exactly one of"),
        ({"tanks": {"WB1": {"sounding": 6}}}, "out of range"),
        ({"loads": {"hook": 5}}, 'no load "hook"'),
        ({"state": "elevated"}, "self-elevating"),
        ({"site": {"sea": "Baltik"}}, 'did you mean "baltic"'),
    ],
)
def test_a_bad_condition_is_refused(keys, message):
    with pytest.raises(InputError, match=r"condition\.toml: .*" + message):
        condition_of(barge(tank=[TANK]), **keys)


def test_the_checksum_covers_the_tables(tmp_path):
    keys = barge_keys(approved={"allowable_kg": "kg.csv"})
    sums = {
        onboard.load_unit(write_unit(tmp_path, keys, {"kg.csv": text})).checksum
        for text in (CLEAN, CLEAN, CLEAN.replace("8.25", "8.5"))
    }
    assert len(sums) == 2


@pytest.mark.parametrize(("name", "state"), [("semi", "operating"), ("jackup", "legs-down")])
def test_a_saved_condition_reads_back_equal(tmp_path, name, state):
    unit = onboard.load_unit(name)
    condition = onboard.load_condition(state, unit)
    (tmp_path / "saved.toml").write_text(condition_as_toml(condition))
    assert onboard.load_condition(tmp_path / "saved.toml", unit) == condition


MANIFEST = [
    ["Item", "Weight (kg)", "Area", "x", "y", "z", "Above deck", "Length", "Width"],
    ["[red] Насос №1", 12500, "Pipe-Deck", None, None, None, 1.125, 6, 2.5],
    ["#2 basket", 800, None, -3, "4.5 S", 12, None, None, None],
    ["Total", 13300, None, None, None, None, None, None, None],
]


@pytest.mark.parametrize(
    "content",
    [
        workbook(MANIFEST),
        "\n".join(",".join("" if cell is None else str(cell) for cell in row) for row in MANIFEST).encode(),
    ],
    ids=["xlsx", "csv"],
)
def test_a_manifest(content):
    weights = read_manifest("boat", content, barge(**DECKED))
    assert [(each.name, each.mass, each.cog, each.area, each.footprint) for each in weights] == [
        ("[red] Насос №1", 12.5, (10, 2, 11.125), "pipe-deck", (6, 2.5)),
        ("#2 basket", 0.8, (-3, -4.5, 12), None, None),
    ]


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("A,5,pipedeck,1,", 'did you mean "pipe-deck"'),
        ("A,5,pipe-deck,,", "give x, y and z"),
        ("A,5,pipe-deck,,2", "below pipe-deck"),
        ("A,0,pipe-deck,1,", "above zero"),
    ],
)
def test_a_bad_manifest_is_refused(row, message):
    with pytest.raises(InputError, match=r"boat\.csv, line 2: .*" + message):
        read_manifest("boat.csv", f"name,mass,area,above_deck,z\n{row}\n".encode(), barge(**DECKED))
