"""`onboard operation`, and the commands that change the live condition."""

from typing import Annotated

import typer

from onboard import phrases
from onboard.cli.gauges import TankId
from onboard.cli.options import By, Reason
from onboard.cli.output import console, print_json, table
from onboard.cli.remote import Remote, connected
from onboard.errors import InputError

app = typer.Typer()
operation = typer.Typer(help="Declare and end operations, and log transfers.", no_args_is_help=True)
condition = typer.Typer(help="Change the live condition, or save it as a file.", no_args_is_help=True)
app.add_typer(operation, name="operation")
app.add_typer(condition, name="condition")

Note = Annotated[str | None, typer.Option(help="For the logbook.")]


@operation.command()
@connected
def declare(
    remote: Remote,
    activity: Annotated[
        str, typer.Argument(metavar="ACTIVITY", help="ballasting, bunkering, mud, lift or anchor-handling.")
    ],
    by: By,
    into: Annotated[list[str] | None, typer.Option(metavar="TANK", help="A tank that will fill.")] = None,
    out_of: Annotated[list[str] | None, typer.Option(metavar="TANK", help="A tank that will empty.")] = None,
    line: Annotated[list[str] | None, typer.Option(help="A mooring line that will be worked.")] = None,
    mass: Annotated[float | None, typer.Option(help="Tonnes to lift, or to move in any one tank.")] = None,
    minutes: Annotated[float | None, typer.Option(help="Until it expires. Default: 60.")] = None,
    note: Note = None,
    id: Annotated[str | None, typer.Option(help="Repeating an id changes nothing.")] = None,
) -> None:
    """Say what is about to change, so that it raises no alarm. A tank given both ways may do either.

    Example: onboard operation declare ballasting --out-of WB1P --into WB1S --by Mate
    """
    tanks = dict.fromkeys(into or (), "in")
    tanks |= {tank: "either" if tank in tanks else "out" for tank in out_of or ()}
    remote.change(
        "operation.declare",
        by,
        activity=activity,
        tanks=tanks,
        lines=line,
        mass=mass,
        minutes=minutes,
        note=note,
        id=id,
    )


@operation.command()
@connected
def end(
    remote: Remote, id: Annotated[str, typer.Argument(metavar="ID", help="The operation's id.")], by: By
) -> None:
    """End an operation."""
    remote.change("operation.end", by, id=id)


@operation.command("list")
@connected
def list_operations(remote: Remote) -> None:
    """The open operations, and the transfers that were seen and are not logged yet."""
    live = remote.status()
    if remote.as_json:
        print_json(live.model_dump(mode="json", include={"operations", "transfers"}))
        return
    rows = [
        (
            each.id,
            each.activity,
            ", ".join([*(f"{tank} {way}" for tank, way in each.tanks.items()), *each.lines]),
            each.by,
            f"{each.until:%d %b %H:%M}Z",
        )
        for each in live.operations
    ]
    console().print(table(("Id", "Activity", "Of", "By", "Until"), rows) if rows else "No open operations.")
    for seen in live.transfers:
        console().print(
            f"Seen: {seen.id}, {phrases.figure(seen.mass, 't')} from {seen.source} to {seen.destination}"
        )


@operation.command()
@connected
def log_transfer(
    remote: Remote,
    by: By,
    id: Annotated[str | None, typer.Option(help="Of a transfer that the monitor has seen.")] = None,
    source: Annotated[str | None, typer.Option("--from", help='A tank, or "sea".')] = None,
    destination: Annotated[str | None, typer.Option("--to", help='A tank, or "sea".')] = None,
    mass: Annotated[float | None, typer.Option(help="Tonnes.")] = None,
    note: Note = None,
) -> None:
    """Record a transfer afterwards. It does not clear a flooding alarm."""
    remote.change("transfer.log", by, id=id, source=source, destination=destination, mass=mass, note=note)


@condition.command("set")
@connected
def set_condition(
    remote: Remote,
    by: By,
    state: Annotated[str | None, typer.Option(help="operating, survival, transit, temporary...")] = None,
    water_density: Annotated[float | None, typer.Option(help="t/m³.")] = None,
    water_depth: Annotated[float | None, typer.Option(help="Metres.")] = None,
    kg_curve: Annotated[str | None, typer.Option(help="Which allowable-KG curve applies.")] = None,
) -> None:
    """Change the operating state, the sea's density or depth, or the KG curve."""
    given = {"state": state, "water_density": water_density, "water_depth": water_depth, "kg_curve": kg_curve}
    if all(value is None for value in given.values()):
        raise InputError("give what is to change: --state, --water-density, --water-depth or --kg-curve")
    remote.change("condition.set", by, **given)


@condition.command()
@connected
def tank(
    remote: Remote,
    id: TankId,
    by: By,
    percent: Annotated[float | None, typer.Option(help="Of its capacity.")] = None,
    volume: Annotated[float | None, typer.Option(help="m³.")] = None,
    mass: Annotated[float | None, typer.Option(help="Tonnes.")] = None,
    density: Annotated[float | None, typer.Option(help="t/m³.")] = None,
) -> None:
    """Enter the amount in a tank that has no working gauge, or the density in any tank."""
    amount = {"percent": percent, "volume": volume, "mass": mass}
    is_given = any(value is not None for value in amount.values())
    remote.change("tank.set", by, tank=id, amount=amount if is_given else None, density=density)


@condition.command()
@connected
def flooded(
    remote: Remote,
    space: Annotated[str, typer.Argument(metavar="SPACE", help="A tank's or a compartment's id.")],
    by: By,
    reason: Reason,
    no_longer: Annotated[bool, typer.Option("--no-longer", help="It has been made tight.")] = False,
) -> None:
    """Mark a space as open to the sea."""
    remote.change("space.flooded", by, space=space, flooded=not no_longer, reason=reason)


@condition.command()
@connected
def show(remote: Remote) -> None:
    """Print the live condition as a file that `onboard check` reads."""
    if remote.as_json:
        print_json(remote.ask(lambda client: client.condition()))
    else:
        print(remote.ask(lambda client: client.condition_text()), end="")
