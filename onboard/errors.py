"""Errors that are the input's fault, worded for the person who can mend it."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """Bad input. The message names the file, the place and the cause."""


def suggestion(word: str, known: Iterable[str], likeness: float = 0.6) -> str:
    """A hint to put after "unknown ...": the nearest known word, or a short list of them."""
    by_folded = {name.casefold(): name for name in known}
    if nearest := get_close_matches(word.casefold(), by_folded, n=1, cutoff=likeness):
        return f'; did you mean "{by_folded[nearest[0]]}"?'
    if 0 < len(by_folded) <= 12:
        return f"; known: {', '.join(by_folded.values())}"
    return ""
