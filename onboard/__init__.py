"""An on-board stability and load monitor for offshore units."""

from importlib import import_module
from typing import Any

__version__ = "0.1.0"
__all__ = ["InputError", "assess", "load_condition", "load_unit", "righting_curve"]

_HOMES = {
    "InputError": "onboard.errors",
    "assess": "onboard.assessment",
    "load_condition": "onboard.unit.load",
    "load_unit": "onboard.unit.load",
    "righting_curve": "onboard.assessment",
}


def __getattr__(name: str) -> Any:
    """Import on first use, so that `--help` and `status` load no numpy."""
    if name not in _HOMES:
        raise AttributeError(f"module 'onboard' has no attribute {name!r}")
    globals()[name] = getattr(import_module(_HOMES[name]), name)
    return globals()[name]
