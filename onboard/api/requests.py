"""Changes that the monitor takes itself. Those that concern the watch are in onboard.watch.commands."""

from typing import Annotated, Literal, Self, get_args

from pydantic import AfterValidator, Field, model_validator

from onboard.api.messages import Role
from onboard.ballast.values import MOST_STEPS, Draft, Goal
from onboard.unit.fields import Flag, Name, Section
from onboard.watch.commands import Batch, Command, Request, Single

SHORTEST_PASSWORD = 8


def _usable_as_account(name: str) -> str:
    if ":" in name or name != name.strip():
        raise ValueError("must hold no colon, and no space at either end")
    if name.casefold() == "monitor":
        raise ValueError("is the name under which the monitor itself writes in the logbook")
    return name


AccountName = Annotated[Name, Field(max_length=64), AfterValidator(_usable_as_account)]
Password = Annotated[str, Field(min_length=SHORTEST_PASSWORD, max_length=200)]
Text = Annotated[str, Field(min_length=1, max_length=10_000)]
EntryId = Annotated[int, Field(strict=True, ge=1, lt=2**63)]


class Remark(Request):
    """A note in the logbook. Nothing there is ever edited: a correction is a remark that names the entry."""

    kind: Literal["log.remark"] = "log.remark"
    text: Text
    corrects: EntryId | None = None


class SignHandover(Request):
    """Each of the two watchkeepers signs. The monitor adds its own figures of that moment to the entry."""

    kind: Literal["log.handover"] = "log.handover"
    side: Literal["outgoing", "incoming"]
    page: Annotated[str, Field(max_length=50_000)] = ""  # as it was shown
    note: Text | None = None
    accepts: EntryId | None = None  # the outgoing watchkeeper's entry

    @model_validator(mode="after")
    def _incoming_accepts(self) -> Self:
        if (self.side == "incoming") != (self.accepts is not None):
            raise ValueError("the incoming watchkeeper, and only that one, accepts the outgoing one's entry")
        return self


class AskPlan(Section):
    """A question: steps to the goal or, with `steps`, a check of those."""

    goal: Goal = Goal()
    steps: Annotated[tuple[Draft, ...], Field(max_length=MOST_STEPS)] | None = None


class StartPlan(Request):
    kind: Literal["ballast.start"] = "ballast.start"
    offer: Name
    accept: Flag = False  # the master's, for a plan that makes a broken limit worse
    note: Name | None = None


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
AnyChange = Command | StartPlan | Remark | SignHandover | AccountChange

CHANGES: dict[str, type[AnyChange]] = {
    model.model_fields["kind"].default: model
    for model in (*get_args(Single), Batch, StartPlan, Remark, SignHandover, *get_args(AccountChange))
}


def route_of(kind: str) -> str:
    """A change is posted to its kind: "weight.add" to /weight/add."""
    return "/" + kind.replace(".", "/")
