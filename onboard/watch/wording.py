"""Pieces of the alarms' messages."""

from collections.abc import Iterable

from onboard.phrases import figure


def listing(names: Iterable[str], most: int = 6) -> str:
    """ "A, B and C", cut short with "and 4 more"."""
    words = list(names)
    if len(words) > most:
        words[most - 1 :] = [f"{len(words) - most + 1} more"]
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def subject(names: Iterable[str]) -> str:
    """An alarm's subject. It must be acknowledged again when a name is added."""
    return ", ".join(names)


def tonnes(mass: float) -> str:
    return figure(abs(mass), "t", 1 if abs(mass) < 10 else 0)


def duration(minutes: float) -> str:
    return f"{minutes:.0f} min" if minutes < 120 else f"{minutes / 60:.1f} h"
