"""Taking back this station's changes to weights. The logbook keeps both the change and its undoing."""

import secrets
from collections.abc import Sequence

from onboard.api import AddWeight, ChangeWeight, Command, RemoveWeight


def new_weight_id() -> str:
    """The station chooses it, so that sending a change twice after a timeout adds the weight once."""
    return f"W-{secrets.token_hex(4)}"


def reversal(changes: Sequence[Command], by: str) -> list[Command]:
    """What undoes them; it conflicts if someone has changed those weights since.

    Empty unless all of them can be undone: half of a pipe move must not be taken back alone.
    """
    opposites = [_opposite(change, by) for change in reversed(changes)]
    return [] if None in opposites else [each for each in opposites if each]


def _opposite(change: Command, by: str) -> Command | None:
    match change:
        case AddWeight(weight=weight) if weight.id:
            return RemoveWeight(by=by, id=weight.id, expected=weight)
        case ChangeWeight(expected=before) if before:
            return ChangeWeight(by=by, id=change.id, weight=before, expected=change.weight)
        case RemoveWeight(expected=before) if before:
            return AddWeight(by=by, weight=before)
    return None
