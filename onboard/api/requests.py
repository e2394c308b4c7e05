"""Changes that the monitor takes itself. Those that concern the watch are in onboard.watch.commands."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from onboard.api.messages import Role
from onboard.unit.fields import Name, Section
from onboard.watch.commands import Command, Request

SHORTEST_PASSWORD = 8


def _usable_as_account(name: str) -> str:
    if ":" in name or name != name.strip():
        raise ValueError("must hold no colon, and no space at either end")
    if name.casefold() == "monitor":
        raise ValueError("is the name under which the monitor itself writes in the logbook")
    return name


AccountName = Annotated[Name, Field(max_length=64), AfterValidator(_usable_as_account)]
Password = Annotated[str, Field(min_length=SHORTEST_PASSWORD, max_length=200)]


class Remark(Request):
    """A note in the logbook. Nothing there is ever edited: a correction is a remark that names the entry."""

    kind: Literal["log.remark"] = "log.remark"
    text: Annotated[str, Field(min_length=1, max_length=10_000)]
    corrects: Annotated[int, Field(strict=True, ge=1, lt=2**63)] | None = None


class AddAccount(Section):
    """For a master. The first account is made from the monitor's own machine, and is a master's."""

    kind: Literal["account.add"] = "account.add"
    by: Name
    name: AccountName
    role: Role
    password: Password


class ChangeAccount(Section):
    """For a master; but anyone may change their own password."""

    kind: Literal["account.change"] = "account.change"
    by: Name
    name: Name
    role: Role | None = None
    password: Password | None = None


class RemoveAccount(Section):
    kind: Literal["account.remove"] = "account.remove"
    by: Name
    name: Name


class SignIn(Section):
    name: Name
    password: Annotated[str, Field(max_length=200)]


AccountChange = AddAccount | ChangeAccount | RemoveAccount
AnyChange = Command | Remark | AccountChange


def route_of(kind: str) -> str:
    """A change is posted to its kind: "weight.add" to /weight/add."""
    return "/" + kind.replace(".", "/")
