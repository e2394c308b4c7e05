"""A semi-submersible with any number of tanks, each with five sensors."""

from pathlib import Path

import tomlkit

_PER_ROW = 10  # tanks across the length of a pontoon


def write_unit(folder: Path, tanks: int, sensors: int) -> Path:
    """Three of a tank's sensors are level gauges. A quarter of all sensors are on OPC UA."""
    sides = (-30, 30)
    hull = [{"box": {"x": [-50, 50], "y": [y - 8, y + 8], "z": [0, 9]}} for y in sides]
    hull += [
        {"cylinder": {"from": [x, y, 8], "to": [x, y, 36], "diameter": 15}}
        for x in (-36, 0, 36)
        for y in sides
    ]
    hull.append({"box": {"x": [-42, 42], "y": [-38, 38], "z": [35, 42]}})
    width = 16 / -(-tanks // (2 * _PER_ROW))
    boxes = {}
    for number in range(tanks):
        row, place = divmod(number // 2, _PER_ROW)
        x, y = -50 + 10 * place, sides[number % 2] - 8 + row * width
        boxes[f"T{number}"] = {"x": [x, x + 10], "y": [y, y + width], "z": [0, 9]}

    wanted = [{"measures": "heel"}, {"measures": "trim"}]
    wanted += [{"measures": "draught", "at": [x, y]} for x in (-36, 36) for y in sides]
    wanted += [
        {"measures": measures, "of": id}
        for measures in ("sounding", "sounding", "sounding", "valve", "pump")
        for id in boxes
    ]
    gauges = [
        {"id": f"S{number}", **keys}
        | ({"link": "modbus", "register": 2 * (number - number // 4)} if number % 4 else {})
        | ({} if number % 4 else {"link": "opcua", "node": f"ns=1;i={number + 1}"})
        for number, keys in enumerate(wanted[:sensors])
    ]
    unit = {
        "format": 1,
        "name": f"{tanks} tanks",
        "type": "column-stabilized",
        "rules": ["rs"],
        "lightship": {"mass": 25_000, "cog": [0, 0, 21]},
        "approved": {"draught": {"operating": [19.0, 23.0]}, "inclination": {"operating": 3.0}},
        "hull": hull,
        "tank": [
            {"id": id, "contents": "ballast", "density": 1.025, "box": box} for id, box in boxes.items()
        ],
        "link": [
            {"id": "modbus", "modbus": "tcp://127.0.0.1"},
            {"id": "opcua", "opcua": "opc.tcp://127.0.0.1"},
        ],
        "sensor": gauges,
    }
    condition = {"format": 1, "state": "operating", "tanks": {id: {"percent": 60} for id in boxes}}
    folder.mkdir(parents=True)
    (folder / "unit.toml").write_text(tomlkit.dumps(unit))
    (folder / "operating.toml").write_text(tomlkit.dumps(condition))
    return folder
