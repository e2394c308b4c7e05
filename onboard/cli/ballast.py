"""`onboard ballast`: plans for the live condition, following them, and the ballast log."""

from typing import TYPE_CHECKING, Annotated

import typer
from rich.text import Text

from onboard.cli import planning
from onboard.cli.layout import Commands
from onboard.cli.logbook import selected
from onboard.cli.options import AsJson, By, Data, Heel, Note, Reason, Since, Trim, Until
from onboard.cli.output import console, print_json, table
from onboard.cli.plan_tables import attitude, print_plan
from onboard.cli.remote import Remote, change_of, connected
from onboard.errors import InputError
from onboard.phrases import figure

if TYPE_CHECKING:
    from onboard.api import Client, Offer, PlanProgress

app = Commands()
ballast = app.group("ballast", "Plan, follow and log ballasting on the live unit.")

Equipment = Annotated[str, typer.Argument(metavar="ID", help="A pump's or a tank's id.")]


def _show(offer: "Offer", as_json: bool) -> None:
    print_plan(offer, as_json)
    if offer.offer and not as_json:
        accept = " --accept" * bool(offer.worsens)
        console().print(f"\nTo start it: onboard ballast start {offer.offer}{accept} --by NAME")
    raise typer.Exit(planning.exit_status(offer))


@ballast.command()
@connected
def plan(
    remote: Remote,
    draught: planning.Draught = None,
    heel: Heel = 0.0,
    trim: Trim = 0.0,
    state: planning.GoalState = None,
    kg_margin: planning.KgMargin = None,
    least: planning.Least = "water",
    add: planning.Add = None,
    remove: planning.Remove = None,
    lift: planning.Lift = None,
    recover: planning.Recover = False,
    leave_broken: planning.LeaveBroken = False,
    no_damage: planning.NoDamage = False,
    steps: planning.Steps = None,
    save_steps: planning.SaveSteps = None,
) -> None:
    """Plan from the live condition. With no options: level the unit. Nothing changes until it is started.

    Example: onboard ballast plan --state survival
    """
    aims = {"draught": draught, "heel": heel, "trim": trim, "state": state, "kg_margin": kg_margin}
    goal = planning.goal_of(
        add, remove, lift, least=least, recover=recover, leave_broken=leave_broken, **aims
    )
    drafts = planning.read_steps(steps) if steps else None
    offer = remote.ask(lambda client: client.plan(goal, drafts))
    if not no_damage:
        offer = remote.ask(lambda client: client.with_damage_cases(offer))
    planning.write_steps(offer, save_steps)
    _show(offer, remote.as_json)


@ballast.command()
@connected
def start(
    remote: Remote,
    offer: Annotated[str, typer.Argument(metavar="OFFER", help="As `onboard ballast plan` printed it.")],
    by: By,
    accept: Annotated[bool, typer.Option("--accept", help="The master accepts what gets worse.")] = False,
    note: Note = None,
) -> None:
    """Start a plan. It takes the place of one that is paused."""
    remote.change("ballast.start", by, offer=offer, accept=accept, note=note)


@ballast.command()
@connected
def pause(remote: Remote, by: By) -> None:
    """Pause the plan, once the pumps are stopped."""
    remote.change("ballast.pause", by)


@ballast.command()
@connected
def resume(remote: Remote, by: By) -> None:
    """Go on after a pause, or after the plan's change of load."""
    remote.change("ballast.resume", by)


@ballast.command()
@connected
def abort(
    remote: Remote, by: By, reason: Annotated[str | None, typer.Option(help="For the logbook.")] = None
) -> None:
    """End the plan where it stands."""
    remote.change("ballast.abort", by, reason=reason)


@ballast.command()
@connected
def replan(remote: Remote, by: By) -> None:
    """Pause the plan, and find new steps to its goal from where things stand."""
    pause = change_of("ballast.pause", by)

    async def again(client: "Client") -> "Offer":
        if (progress := (await client.status()).ballast) is None:
            raise InputError("no ballast plan is open")
        await client.send(pause)
        return await client.plan(progress.goal)

    _show(remote.ask(again, by), remote.as_json)


@ballast.command()
@connected
def out_of_use(remote: Remote, id: Equipment, by: By, reason: Reason) -> None:
    """Keep plans from working a pump or a tank.

    Example: onboard ballast out-of-use BP-FP --reason "Seal leaks" --by Mate
    """
    remote.change("ballast.out-of-use", by, id=id, reason=reason)


@ballast.command()
@connected
def in_use(remote: Remote, id: Equipment, by: By) -> None:
    """Let plans work a pump or a tank again.

    Example: onboard ballast in-use BP-FP --by Mate
    """
    remote.change("ballast.in-use", by, id=id)


def _print_progress(progress: "PlanProgress") -> None:
    out = console()
    left = "" if progress.minutes is None else f", {progress.minutes:.0f} min left"
    out.print(Text(f"{progress.id}: step {progress.step} of {progress.steps}{left}", "bold"))
    rows = [
        (
            id,
            "in" if each.mass > 0 else "out",
            f"{each.sounding:.2f}",
            f"{each.stop_at:.2f}",
            figure(each.left, digits=1),
            figure(each.minutes, digits=0),
            each.cue,
        )
        for id, each in progress.tanks.items()
    ]
    if rows:
        out.print(
            table(("Tank", "Water", ">Sounding, m", ">Stop at, m", ">Left, t", ">Minutes", "Now"), rows)
        )
    out.print(progress.advice)


@ballast.command()
@connected
def status(remote: Remote) -> None:
    """The open plan's progress, the time to survival draught, and what is out of use."""
    live = remote.status()
    out_of_use = [each for each in live.overrides if each.kind == "out-of-use"]
    if remote.as_json:
        told = live.model_dump(mode="json", include={"ballast", "to_survival"})
        print_json(told | {"out_of_use": [each.model_dump(mode="json") for each in out_of_use]})
        return
    if live.ballast:
        _print_progress(live.ballast)
    else:
        console().print("No ballast plan is open.")
    if found := live.to_survival:
        time = f"{figure(found.minutes, 'min', 0)}, against {found.limit:.0f} min"
        then = f"{time}; KG margin {figure(found.kg_margin, 'm')} on arrival"
        console().print(f"To survival draught: {then if found.minutes is not None else found.reason}")
    for each in out_of_use:
        console().print(f"Out of use: {each.subject} ({each.reason}; {each.by})")


@ballast.command()
def log(data: Data, since: Since = None, until: Until = None, as_json: AsJson = False) -> None:
    """Print the ballast log, the oldest record first.

    Example: onboard ballast log --data data --since 2026-03-01T00:00Z
    """
    from onboard.api import RECORD, BallastRecord, printable, timestamp

    found = selected(data, kind=RECORD, since=since, until=until)
    records = [BallastRecord.model_validate(entry.details) for entry in found]
    if as_json:
        print_json({"records": [each.model_dump(mode="json") for each in records]})
        return
    out = console()
    for record in records:
        began = f"{timestamp(record.before.time)} to " if record.before else ""
        title = f"{began}{timestamp(record.after.time)}  {record.title}  {record.by}"
        out.print(Text(printable(title), "bold"))
        for id, each in record.tanks.items():
            soundings = f"{figure(each.from_sounding, 'm')} → {figure(each.to_sounding, 'm')}"
            way = "in" if each.mass > 0 else "out"
            out.print(printable(f"  {id}: {soundings}, {figure(abs(each.mass), 't', 1)} {way}"))
        for when, at in (("Before", record.before), ("After", record.after)):
            if at:
                figures = f"GM {figure(at.gm, 'm')}; KG margin {figure(at.kg_margin, 'm')}"
                out.print(f"  {when}: {attitude(at.draught, at.heel, at.trim)}; {figures}")
    if not records:
        out.print("The ballast log is empty.")
