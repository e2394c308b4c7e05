"""`onboard weight`."""

from typing import TYPE_CHECKING, Annotated

import typer

from onboard import phrases
from onboard.cli.layout import Commands
from onboard.cli.options import By, Height, Reason, given, numbers
from onboard.cli.output import console, print_json, table
from onboard.cli.remote import Remote, connected
from onboard.errors import InputError, suggestion

if TYPE_CHECKING:
    from onboard.api import Weight

app = Commands()
weight = app.group("weight", "Add, list, change and remove weights.")

_NAME = typer.Option(help="What it is.")
_MASS = typer.Option(help="Tonnes.")
_COG = typer.Option(metavar="X,Y,Z", help="Its centre: metres forward, to port, and above the baseline.")
Id = Annotated[str, typer.Option(help="The weight's id.")]
Group = Annotated[str | None, typer.Option(help="A group to total it in.")]
Area = Annotated[str | None, typer.Option(help="The deck area that carries it.")]
Footprint = Annotated[str | None, typer.Option(metavar="X,Y", help="Its length and width in metres.")]


@weight.command()
@connected
def add(
    remote: Remote,
    name: Annotated[str, _NAME],
    mass: Annotated[float, _MASS],
    cog: Annotated[str, _COG],
    by: By,
    id: Annotated[
        str | None, typer.Option(help="Repeating an id changes nothing, so a retry is safe.")
    ] = None,
    group: Group = None,
    area: Area = None,
    footprint: Footprint = None,
) -> None:
    """Add a weight, and print its id once it is on disk.

    Example: onboard weight add --name Casing --mass 30 --cog -20,10,41 --footprint 12,3 --by Mate
    """
    remote.change(
        "weight.add", by, weight=_weight(cog, footprint, id=id, name=name, mass=mass, group=group, area=area)
    )


@weight.command("list")
@connected
def list_weights(remote: Remote) -> None:
    """The weights aboard."""
    weights = remote.ask(lambda client: client.condition()).weights
    if remote.as_json:
        print_json({"weights": [each.model_dump(mode="json") for each in weights]})
        return
    rows = [
        (
            each.id or "",
            each.name,
            each.group or "",
            phrases.figure(each.mass, "t", 1),
            phrases.along(each.cog[0], 1),
            phrases.across(each.cog[1], 1).replace("to starboard", "stbd").replace("to port", "port"),
            phrases.figure(each.cog[2], "m", 1),
            "{:g} × {:g} m".format(*each.footprint) if each.footprint else "",
        )
        for each in weights
    ]
    rows.append(("", "Total", "", phrases.figure(sum(each.mass for each in weights), "t", 1), "", "", "", ""))
    console().print(
        table(("Id", "Name", "Group", ">Mass", ">Along", ">Across", ">Height", ">Footprint"), rows)
    )


@weight.command()
@connected
def change(
    remote: Remote,
    id: Id,
    by: By,
    name: Annotated[str | None, _NAME] = None,
    mass: Annotated[float | None, _MASS] = None,
    cog: Annotated[str | None, _COG] = None,
    group: Group = None,
    area: Area = None,
    footprint: Footprint = None,
) -> None:
    """Change what is given of a weight, and keep the rest.

    One that names its deck area takes that of its new place. To take it below deck, give --area "".

    Example: onboard weight change --id W-1 --mass 35 --by Mate
    """
    if not (changes := _weight(cog, footprint, name=name, mass=mass, group=group, area=area)):
        raise InputError("give what is to change: --name, --mass, --cog, --group, --area or --footprint")
    old = _find(remote, id, by)
    if area == "":
        changes["area"] = None
    elif cog and old.area and not area:
        changes["area"] = _area_at(remote, by, cog)
    remote.change("weight.change", by, id=id, weight=old.model_dump() | changes, expected=old)


@weight.command()
@connected
def remove(remote: Remote, id: Id, by: By) -> None:
    """Remove a weight.

    Example: onboard weight remove --id W-1 --by Mate
    """
    remote.change("weight.remove", by, id=id)


@weight.command()
@connected
def carry_unknown(
    remote: Remote,
    by: By,
    reason: Reason,
    height: Height = None,
    check: Annotated[
        str | None,
        typer.Option(metavar="ID", help="What this deadweight check found. Default: the gauges' figure."),
    ] = None,
) -> None:
    """Enter the unknown weight as a weight, at a safe height. For the master.

    Example: onboard weight carry-unknown --reason "Not found" --by Master
    """
    remote.change("weight.carry-unknown", by, reason=reason, height=height, check=check)


def _weight(cog: str | None, footprint: str | None, **others: object) -> dict[str, object]:
    places = {"cog": numbers(cog, "--cog", "X,Y,Z"), "footprint": numbers(footprint, "--footprint", "X,Y")}
    return given(**others, **places)


def _area_at(remote: Remote, by: str, cog: str) -> str | None:
    """The deck under this centre, or else the one above it: then its height is called in question."""
    x, y, z = numbers(cog, "--cog", "X,Y,Z") or ()
    areas = remote.ask(lambda client: client.unit(), by).deck_areas
    in_line = [each for each in areas if each.spans(x, y)]
    nearest = min(in_line, key=lambda each: (each.z > z, abs(each.z - z)), default=None)
    return nearest.id if nearest else None


def _find(remote: Remote, id: str, by: str) -> "Weight":
    weights = {each.id or "": each for each in remote.ask(lambda client: client.condition(), by).weights}
    if id not in weights:
        raise InputError(f'there is no weight "{id}"{suggestion(id, weights)}')
    return weights[id]
