"""A small unit that starts quickly, with names that would break markup."""

from pathlib import Path

import tomlkit

PORT_TANK, STARBOARD_TANK = "[red]", "Цистерна №1"


def write_barge(folder: Path, gauged: bool = False) -> Path:
    spans = {PORT_TANK: [4, 10], STARBOARD_TANK: [-10, -4]}
    unit = {
        "format": 1,
        "name": "[/b] Barge",
        "type": "surface",
        "rules": [],
        "lightship": {"mass": 10_000, "cog": [0, 0, 6]},
        "approved": {"draught": {"operating": [4.0, 6.0]}, "inclination": {"operating": 5.0}},
        "hull": [{"box": {"x": [-50, 50], "y": [-10, 10], "z": [0, 10]}}],
        "tank": [
            {"id": id, "contents": "ballast", "density": 1.025, "box": {"x": [-5, 5], "y": y, "z": [0, 6]}}
            for id, y in spans.items()
        ],
    }
    if gauged:
        unit["link"] = [{"id": "gauges", "modbus": "tcp://127.0.0.1"}]
        unit["sensor"] = [
            {"id": f"LT-{number}", "link": "gauges", "measures": "sounding", "of": id, "register": 2 * number}
            for number, id in enumerate(spans)
        ]
    condition = {"format": 1, "state": "operating", "tanks": {id: {"percent": 50} for id in spans}}
    folder.mkdir(parents=True)
    (folder / "unit.toml").write_text(tomlkit.dumps(unit), encoding="utf-8")
    (folder / "operating.toml").write_text(tomlkit.dumps(condition), encoding="utf-8")
    return folder
