"""Tables as people have them give the clean table's figures, which are typed here, or a clear refusal."""

import math

import numpy as np
import pytest
from pytest import approx

import onboard
from onboard import InputError
from onboard.stability.tanks import liquid_in, volume_at_sounding
from onboard.unit.load import condition_as_toml
from onboard.unit.manifest import read_manifest
from tests.core.building import EXAMPLES, barge, box
from tests.setting_up.saving import WAYS, delimited, workbook

HEADINGS = ["Sounding", "Volume", "LCG", "TCG", "VCG", "i_transverse", "i_longitudinal"]
ROWS = [
    [0, 0, 12.5, -4.25, 1, 6826.5, 10666.5],
    [2.5, 800.25, 12.5, -4.25, 2.25, 6826.5, 10666.5],
    [5, 1600.5, 12.5, -4.25, 3.5, 6826.5, 10666.5],
]
KG = [["State", "Draught", "KG"], ["operating", 4.5, 8.125], ["operating", 5.5, 7.25], ["transit", 4, 9]]
MANIFEST = [
    ["Name", "Mass (kg)", "x", "y", "z"],
    ["Casing, 9 in", 12500.5, -3.5, 4, 12],
    ["Basket", 800, 2, -1.25, 11],
]
PLACED = {"cog": [0, 0, 2], "i_transverse": 50, "i_longitudinal": 60}


def tank_of(content, table="t.csv", unit=None, files=None, **keys):
    entry = {"id": "WB1P", "contents": "fuel", "density": 0.8, "table": table, **keys}
    return barge({"t.csv": content, **(files or {})}, tank=[entry], **(unit or {})).tanks[entry["id"]]


def figures(tank):
    table = tank.table
    return np.column_stack([table.soundings, table.volumes, table.centres, table.inertias])


def kg_rows(content, table="kg.csv", **keys):
    rows = barge({"kg.csv": content}, approved={"allowable_kg": table}, **keys).allowable_kg.rows
    return sorted([row.state, round(row.draught, 6), round(row.kg, 6)] for row in rows)


@pytest.mark.parametrize("way", WAYS)
def test_each_kind_of_table_saved_in_each_way(way):
    assert figures(tank_of(WAYS[way]([HEADINGS, *ROWS]))) == approx(np.array(ROWS))
    assert kg_rows(WAYS[way](KG)) == KG[1:]
    weights = read_manifest("boat", WAYS[way](MANIFEST), barge())
    assert [[each.name, round(each.mass * 1000, 6), *each.cog] for each in weights] == MANIFEST[1:]


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: ("# Баржа\n" + text).encode("cp1251"),
        lambda text: text.replace(" = ", "\xa0=\xa0").replace("[-", "[−").encode(),
        lambda text: text.replace('"surface"', "“Surface”").replace('"operating"', '"OPERATING"').encode(),
        lambda text: text.replace("allowable-kg.csv", ".\\\\Allowable-KG.CSV").encode(),
    ],
    ids=["notepad", "unicode", "ansi", "web-page", "word-processor", "windows-path"],
)
def test_a_unit_and_a_condition_saved_in_each_way(tmp_path, save):
    for path in (EXAMPLES / "barge").iterdir():
        (tmp_path / path.name).write_bytes(
            save(path.read_text()) if path.suffix == ".toml" else path.read_bytes()
        )
    clean, saved = onboard.load_unit(EXAMPLES / "barge"), onboard.load_unit(tmp_path)
    assert (saved.file.type, saved.file.tanks, saved.allowable_kg) == (
        "surface",
        clean.file.tanks,
        clean.allowable_kg,
    )
    assert len({condition_as_toml(onboard.load_condition("listed", unit)) for unit in (clean, saved)}) == 1


@pytest.mark.parametrize(
    "headings",
    [
        [["Sndg", "Vol.", "LCG", "TCG", "KG", "Ixx", "Iyy"]],
        [["H", "V", "X", "Y", "Z", "Ix", "Iy"]],
        [["Уровень, м", "Объём, м³", "Хg, м", "Yg, м", "Zg, м", "Iх, м4", "Iy, м4"]],
        [["sounding_m", "volume_m3", "lcg m", "tcg/m", "VCG (m above BL)", "FSM (m^4)", "FSML [m⁴]"]],
        [["Tank", "WB1P", "Capacity", 1600.5], HEADINGS],
        [HEADINGS, ["(m)", "m3", "[m]", "m", "m", "m4", "m4"]],
        [
            ["Sounding", "Net", "LCG", "TCG", "VCG", "Inertia", "Inertia"],
            [None, "volume", None, None, None, "transverse", "longitudinal"],
        ],
    ],
    ids=["short", "letters", "russian", "units", "title", "row-of-units", "two-rows"],
)
def test_the_usual_headings(headings):
    assert figures(tank_of(delimited([*headings, *ROWS], ";"))) == approx(np.array(ROWS))


def test_a_few_letters_tell_the_two_windows_encodings_apart():
    assert tank_of("H, см;V, м3\n0;0\n200;9\n".encode("cp1251"), **PLACED).height == 2
    for name, encoding in (("1ЛБ", "cp1251"), ("Bomba de injeção à ré", "cp1252")):
        manifest = f"name;mass;x;y;z\n{name};1;0;0;11".encode(encoding)
        assert read_manifest("boat", manifest, barge())[0].name == name


def test_units_in_headings():
    """1 ft is 0.3048 m, 1 bbl is 42 US gallons of 231 in³, and 1 LT is 2240 lb."""
    text = "Sounding (cm),Vol (bbl),LCG [ft],TCG [mm],VCG in,FSM (ft-LT),Iyy ft4\n"
    text += "0,0,10,500,12,100,1\n250,100,10,500,24,100,1"
    barrel, long_ton = 42 * 231 * 0.0254**3, 2240 * 0.45359237e-3
    expected = [2.5, 100 * barrel, 3.048, 0.5, 0.6096, 100 * 0.3048 * long_ton / 0.8, 0.3048**4]
    assert figures(tank_of(text))[-1] == approx(expected)


def test_feet_and_inches_and_sides():
    text = "Sounding;Vol (m3);LCG (m);TCG (m);VCG\n0' 0\";0;4.5a;2 S;0\n8'-4\";90;4.5 A;2.0s;1.27 m\n"
    found = tank_of(text, unit={"table_axes": {"y": "starboard"}}, i_transverse=1, i_longitudinal=1)
    assert figures(found)[-1, :5] == approx([2.54, 90, -4.5, -2, 1.27])


def test_a_column_map_with_units_and_a_decimal_mark():
    keys = {
        "columns": {"sounding": "Peilung", "volume": "Inhalt"},
        "units": {"sounding": "cm"},
        "decimal": ",",
    }
    found = tank_of("Peilung;Inhalt;Volume\n0;0;7\n200;1.250;9\n", {"file": "t.csv", **keys}, **PLACED)
    assert (found.height, found.capacity) == (2, 1250)


def test_a_booklet_s_own_axes():
    axes = {"x": "aft", "y": "starboard", "origin": [50, 0, -0.02]}
    found = tank_of(delimited([HEADINGS, *ROWS]), unit={"table_axes": axes})
    assert liquid_in(found, found.capacity).cog == approx((37.5, 4.25, 3.48))
    assert kg_rows(delimited(KG), table_axes=axes)[0] == ["operating", 4.5, 8.105]
    assert kg_rows(delimited(KG), {"file": "kg.csv", "axes": {}}, table_axes=axes) == KG[1:]


@pytest.mark.parametrize("padding", [[[6, *ROWS[-1][1:]]] * 2, [[5.5, "FULL"], [6, "Full", *["FULL"] * 5]]])
def test_rows_padded_past_the_top(padding):
    found = tank_of(delimited([HEADINGS, *ROWS, *padding]))
    found.check_sounding(6)
    assert figures(found) == approx(np.array(ROWS)) and volume_at_sounding(found, 5.7) == 1600.5


def test_an_empty_tank_s_centre_of_zeros_is_no_place():
    found = tank_of(delimited([HEADINGS, [0] * 7, *ROWS[1:]]))
    assert liquid_in(found, 100).cog[:2] == approx((12.5, -4.25))


def test_what_a_table_lacks_comes_from_the_unit_file_or_the_shape():
    text = "Sounding,Volume,VCG\n0,0,0\n5,1600,2.75\n"
    assert figures(tank_of(text, **PLACED))[-1, 2:] == approx([0, 0, 2.75, 50, 60])
    assert liquid_in(tank_of(text, **box((0, 20), (-8, 8), (0, 5))), 800).cog == approx(
        (10, 0, 1.375), abs=1e-6
    )


def test_a_longitudinal_inertia_is_estimated_on_the_high_side():
    """A right triangle of 20 × 16 m, with the moment worked for the density that the masses show; a ring."""
    moment = 1.025 * 20 * 16**3 / 36
    found = tank_of(f"Sounding,Volume,Weight,FSM (t.m)\n0,0,0,{moment}\n5,800,820,{moment}", cog=[0, 0, 2])
    assert figures(found)[0, 5:] == approx([20 * 16**3 / 36, 16 * 20**3 / 36])
    area, inertia = math.pi * (6**2 - 4**2), math.pi * (6**4 - 4**4) / 4
    ring = tank_of(f"Sounding,Volume\n0,0\n1,{area}", cog=[0, 0, 2], i_transverse=inertia)
    assert ring.table.longitudinal_is_estimated and figures(ring)[0, 5:] == approx([inertia, inertia])


# 100 m² in plan, gauged 10 m aft of its centre and 2 m to port. Trim is in metres by the stern over 100 m.
BY_TRIM = [[level, *(100 * (level + trim / -10) for trim in (-1, 0, 2)), 7, -7] for level in (1, 2, 3, 4)]
STERN = {"table_axes": {"trim": "stern", "trim_length": 100}}


@pytest.mark.parametrize(
    "headings",
    [
        [["Sounding", "Trim -1", "Trim 0", "Trim 2", "Heel 2 S (cm)", "Heel 2 P (cm)"]],
        [
            [
                "Sounding",
                "1 m by bow",
                "Even keel",
                "2 m by stern",
                "Corr. heel +2° [cm]",
                "Corr. heel -2° [cm]",
            ]
        ],
        [["Sounding", "Vol (m3) trim=-1m", "Volume", "Vol (m3) trim=2m", "List 2 stbd cm", "List 2 port cm"]],
        [
            [None, "Volume (m3) at trim (m)", None, None, "Heel correction (cm)"],
            ["Sounding", -1, 0, 2, 2, -2],
        ],
        [["Sounding", "Trim (m)", None, None, "Heel (cm)"], ["(m)", -1, 0, 2, "2S", "2P"]],
    ],
    ids=range(5),
)
@pytest.mark.parametrize("save", [delimited, lambda rows: workbook({"T": rows})], ids=["csv", "xlsx"])
def test_a_volume_for_each_trim_with_heel_corrections(headings, save):
    found = tank_of(save([*headings, *BY_TRIM]), unit=STERN, **PLACED)
    trim = -math.degrees(math.atan(0.01))
    assert volume_at_sounding(found, 2.5) == approx(250)
    assert volume_at_sounding(found, 2.5, heel=1, trim=trim) == approx(250 - 10 + 3.5, abs=0.01)
    assert liquid_in(found, 243.5, 1, trim).sounding == approx(2.5, abs=1e-4)


def test_past_the_table_s_trims_the_geometry_does_the_rest():
    text = delimited([["Sounding", "Trim -1", "Trim 0", "Trim 2"], *(row[:4] for row in BY_TRIM)])
    found = tank_of(text, unit=STERN, sounding_at=[-10, 2], **PLACED)
    assert volume_at_sounding(found, 2.5, trim=-3) == approx(250 - 1000 * math.tan(math.radians(3)), abs=0.1)


def test_heel_corrections_to_the_volume_or_the_ullage_in_a_table_of_their_own():
    levels = "Ullage,Volume\n0,400\n4,0\n"
    for corrections in (
        "Ullage,1 S (m3),1 P (m3)\n0,5,-5\n4,5,-5",
        "Ullage,1 S (cm),1 P (cm)\n0,-5,5\n4,-5,5",
    ):
        found = tank_of(levels, files={"h.csv": corrections}, heel_table="h.csv", **PLACED)
        assert volume_at_sounding(found, 2, heel=1) == approx(205)


def test_one_file_for_all_the_tanks():
    other = [HEADINGS, *([row[0], 2 * row[1], *row[2:]] for row in ROWS)]
    for title in ("wb 1p", "Ballast (WB1P)", "WB1P rev 2"):
        book = workbook({"WB11P": other, title: [HEADINGS, *ROWS]})
        assert tank_of(book).capacity == 1600.5
    assert tank_of(book, {"file": "t.csv", "sheet": "WB11P"}).capacity == 3201
    assert tank_of(workbook({"WB11": other, "WB 1-1": [HEADINGS, *ROWS]}), id="WB1.1").capacity == 1600.5
    rows = [["WB2P", *row] for row in other[1:]] + [["WB1P", *ROWS[0]], [None, *ROWS[1]], [None, *ROWS[2]]]
    assert figures(tank_of(delimited([["Tank", *HEADINGS], *rows]))) == approx(np.array(ROWS))


def test_allowable_kg_in_other_layouts():
    wide = "Draft (m);Max KG operating (m);Transit\n4;-;9\n4,5;8,125;\n5,5;7,25;\n"
    merged = workbook({"KG": [KG[0], KG[1], [None, *KG[2][1:]], KG[3]]}, merged=["A2:A3"])
    russian = "Режим;Осадка, м;Допустимая аппликата ЦТ, м\n"
    russian += "Рабочее;4,500;8,125\nРабочее;5,500;7,250\nПерегон;4,000;9,000"
    assert kg_rows(wide) == kg_rows(merged) == kg_rows(russian.encode("cp1251")) == KG[1:]
    assert kg_rows("Draft,KG\n4,9\n", {"file": "kg.csv", "values": {"state": "transit"}}) == KG[3:]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("Sounding,Volume\n0,0\n1,17\n2,0.2\n3,0.3\n4,0.4", r"line 3: .*17 m³ is out of step.*column 2"),
        (
            "Sounding,Volume\n0,0\n1,1O\n2,#REF!\n3,9",
            r'line 3: volume is "1O".*\n.*line 4: volume is "#REF!"',
        ),
        ("Sounding,Volume\n0,0\n1,320\n2,48\n3,640", "line 3: .*either 320 m³ here or 48 m³ in line 4"),
        ("Sounding,Volume\n3,640\n2,48\n1,320\n0,0", "line 4: .*either 320 m³ here or 48 m³ in line 3"),
        ("Sounding,Volume\n0,160\n1,320\n2,48\n3,640", "line 4: .*48 m³ is out of step"),
        ("Sounding,Volume\n0,0\n1,FULL\n2,8\n3,9", "line 3: .*FULL is out of step"),
        ("Sounding,Volume\n0,0\n1,8\nFULL,9", "line 4: give the sounding at which the tank is full"),
        ("Sounding,Volume\n0,0\n450,9", "sounding reaches 450 m"),
        ("Sounding;Volume\n0;0\n2;1.250", "line 3: .*decimal mark or a thousands separator"),
        ("Sounding;Volume\n0,5;0\n2;1.5", "line 3: .*another decimal mark"),
        ("Sounding,Volume,\n0,0,\n2,1,5", "line 3: has more cells"),
        ("Sounding (ft),Sounding (in),Volume (m3)\n0,0,0\n1,6,9", 'two "sounding" columns'),
        ("Sounding,Volume (gal)\n0,0\n1,9", 'cannot be in "gal"'),
        ("Sounding,Volume,LCG (m from AP)\n0,0,1\n1,9,1", "lcg is measured from AP"),
        ("Sounding,Volume,FSM\n0,0,1\n1,9,1", "t·m or in m⁴"),
        ("Sounding,Trim 0 m,Trim 1 m\n0,0,0\n1,9,8", "needs trim_length"),
        ("Sounding,Trim 1°,Trim 2°\n0,0,0\n1,9,8", "needs a volume for no trim"),
        ("Sounding,Trim 0,Trim 1\n0,0,0\n1,9,8", "in metres or in degrees"),
        ("All dimensions in feet\nSounding,Volume\n0,0\n1,9", "line 1: this speaks of feet"),
        ("Sounding,Volume,Heel 1\n0,0,1\n1,9,1", "to the sounding or to the volume"),
        ('Sounding,Volume,Remark\n0,0,\n1,9,"top\n2,18,\n', "line 3: a quotation mark is not closed"),
        ("Sounding,Volume\n" + "1,1\n" * 100_001, "more than 100,000 rows"),
        (workbook({"T": [["H", "V"], [0, 0], [1, "=2*4"]]}), r'sheet "T", row 3: .*formulas.*cell B3'),
        (workbook({name: [["H", "V"], [0, 0], [1, 8]] for name in "AB"}), 'not just one is named for "WB1P"'),
    ],
    ids=range(24),
)
def test_what_is_ambiguous_is_refused(content, message):
    with pytest.raises(InputError, match=r"t\.csv.*" + message):
        tank_of(content, **PLACED)


def test_a_manifest_s_quantities_and_unfinished_rows_are_never_dropped():
    def masses(text):
        return [each.mass for each in read_manifest("boat", text.encode(), barge())]

    assert masses("Item,Description,Qty,Unit weight,x,y,z\n1,Pipe,30,0.5,0,0,11\n,Total,,,,,") == [15]
    for text, message in (
        ("Name,Qty,Weight,x,y,z\nPipe,30,0.5,0,0,11", "one piece, or of all 30"),
        ("Name,Weight,x,y,z\nPipe,5,0,0,11\nSpare drill pipe bundle,,,,", "line 3: mass is empty"),
        ("Name,Weight (tons),x,y,z\nPipe,5,0,0,11", 'cannot be in "tons"'),
    ):
        with pytest.raises(InputError, match=message):
            masses(text)
