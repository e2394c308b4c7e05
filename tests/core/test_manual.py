"""The manual's reference pages against the code."""

import re
from pathlib import Path
from typing import get_args

import onboard
from onboard.rules.catalogue import FIXED_RULES
from onboard.unit import condition, schema, wind_keys

DOCS = Path(__file__).parents[2] / "docs"


def test_every_criterion_is_listed_and_marked_if_unconfirmed():
    page = (DOCS / "methods.md").read_text()
    for id, rule in FIXED_RULES.items():
        assert f"`{id}`" in page and (f"`{id}` †" in page) != rule.confirmed, id
    assert [form for form in get_args(wind_keys.Form) if f"`{form}`" not in page] == []


def test_every_key_of_the_files_is_in_the_manual():
    words = set(re.findall(r"\w+", "".join(path.read_text() for path in DOCS.glob("*.md"))))
    sections = [
        each
        for module in (schema, condition, wind_keys)
        for each in vars(module).values()
        if hasattr(each, "model_fields")
    ]
    keys = {field.alias or name for section in sections for name, field in section.model_fields.items()}
    assert len(keys) > 100 and keys - words == set()


def test_the_manual_s_example_files_load(tmp_path):
    unit, loading = re.findall(r"```toml\n(.*?)```", (DOCS / "units.md").read_text(), re.DOTALL)
    (tmp_path / "unit.toml").write_text(unit)
    (tmp_path / "now.toml").write_text(loading)
    assert onboard.load_unit(tmp_path).name == "Barge"
    assert onboard.load_condition(tmp_path / "now.toml", onboard.load_unit("semi")).loads == {"hook": 250}
