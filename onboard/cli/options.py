"""Options that the live commands share, and the reading of their values."""

import math
from pathlib import Path
from typing import Annotated

import typer

from onboard.errors import InputError


def _finite(value: float | None) -> float | None:
    if value is not None and not math.isfinite(value):
        raise typer.BadParameter("must be a number")
    return value


By = Annotated[str, typer.Option(metavar="WHO", help="Your name; once there are accounts, your account's.")]
Reason = Annotated[str, typer.Option(help="Why, for the logbook.")]
Data = Annotated[Path, typer.Option(metavar="DIR", help="The monitor's data folder.")]
Speed = Annotated[float, typer.Option(min=0.1, max=500, callback=_finite, help="Of the simulation's clock.")]
Seconds = Annotated[
    float | None, typer.Option(min=0, callback=_finite, help="Stop after so many real seconds.")
]
Since = Annotated[str | None, typer.Option(metavar="TIME", help="From this time, such as 2026-03-01T14:30Z.")]
Until = Annotated[str | None, typer.Option(metavar="TIME", help="Up to this time.")]


def pairs(given: list[str] | None, option: str, form: str) -> dict[str, str]:
    found: dict[str, str] = {}
    for text in given or ():
        key, sign, value = text.partition("=")
        if not (key and sign and value):
            raise InputError(f"{option}: give {form}, not {text!r}")
        if key in found:
            raise InputError(f'{option}: "{key}" is given twice')
        found[key] = value
    return found


def numbers(text: str | None, option: str, form: str) -> tuple[float, ...] | None:
    """As many numbers as `form` names: "X,Y,Z"."""
    if text is None:
        return None
    try:
        values = tuple(map(float, text.split(",")))
    except ValueError:
        values = ()
    if len(values) != len(form.split(",")):
        raise InputError(f"{option}: give {form}, with a point for decimals, not {text!r}")
    return values
