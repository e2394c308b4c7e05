"""`onboard plan`, and the options and files that live plans share with it."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer
from pydantic import ValidationError

from onboard.cli.layout import Commands
from onboard.cli.options import AsJson, ConditionArgument, Heel, Trim, UnitArgument
from onboard.cli.plan_tables import print_plan
from onboard.cli.progress import tracked_cases
from onboard.cores import all_cores
from onboard.errors import InputError
from onboard.files import write_bytes

if TYPE_CHECKING:
    from onboard.ballast.values import Draft, Goal, Plan
    from onboard.result import Depth

app = Commands()

Draught = Annotated[
    float | None, typer.Option(help="Metres. Default: as now, or the middle of --state's band.")
]
GoalState = Annotated[str | None, typer.Option("--state", help="The state to arrive in.")]
KgMargin = Annotated[float | None, typer.Option(help="The least KG margin to end with, m.")]
Least = Annotated[str, typer.Option(metavar="water|time", help="What to keep least.")]
Add = Annotated[
    list[str] | None, typer.Option(metavar="MASS,X,Y,Z", help="Make up for a weight that will come aboard.")
]
Remove = Annotated[
    list[str] | None, typer.Option(metavar="ID", help="Make up for a weight that will be landed.")
]
Lift = Annotated[
    list[str] | None, typer.Option(metavar="LOAD=MASS", help="Make up for a lift, such as crane-P=60.")
]
Steps = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Check these steps instead of finding some.")
]
Recover = Annotated[
    bool, typer.Option("--recover", help="After flooding: bring the unit upright, pumping out where it can.")
]
LeaveBroken = Annotated[
    bool, typer.Option("--leave-broken", help="Give the steps even if a limit that is broken now stays so.")
]
NoDamage = Annotated[
    bool, typer.Option("--no-damage", help="Do not run the generated damage cases on the final condition.")
]
SaveSteps = Annotated[Path | None, typer.Option(metavar="FILE", help="Write the steps, to edit.")]


def goal_of(add: list[str] | None, remove: list[str] | None, lift: list[str] | None, **keys: Any) -> "Goal":
    from onboard.ballast.values import Goal

    try:
        weights = [[float(number) for number in each.split(",")] for each in add or ()]
        loads = {id: float(mass) for id, mass in (each.rsplit("=", 1) for each in lift or ())}
        added = [{"name": "Planned weight", "mass": mass, "cog": (x, y, z)} for mass, x, y, z in weights]
    except ValueError:
        raise InputError("--add takes MASS,X,Y,Z, and --lift takes LOAD=MASS") from None
    try:
        return Goal.model_validate({**keys, "add": added, "remove": remove or (), "loads": loads})
    except ValidationError as error:
        fault = error.errors()[0]
        option = {"loads": "lift"}.get(str(fault["loc"][0]), str(fault["loc"][0])).replace("_", "-")
        raise InputError(f"--{option}: {fault['msg']}") from None


def read_steps(path: Path) -> "tuple[Draft, ...]":
    from onboard.ballast.values import Drafts
    from onboard.unit.toml_file import read_toml

    return read_toml(path, Drafts).steps


def _steps_as_toml(plan: "Plan") -> str:
    import tomlkit

    steps = tomlkit.aot()
    for draft in plan.drafts:
        transfers = tomlkit.array().multiline(True)
        for each in draft.transfers:
            entry = tomlkit.inline_table()
            entry.update(each.model_dump(exclude_none=True) | {"mass": max(round(each.mass, 2), 0.01)})
            transfers.append(entry)
        steps.append({"transfers": transfers, **({"before_change": True} if draft.before_change else {})})
    return tomlkit.dumps({"format": 1, "step": steps if plan.steps else []})


def write_steps(plan: "Plan", path: Path | None) -> None:
    if path and plan.feasible:
        write_bytes(path, _steps_as_toml(plan).encode())


def exit_status(plan: "Plan") -> int:
    return 0 if plan.feasible and not (plan.worsens or plan.reason) else 1


@app.command()
def plan(
    unit: UnitArgument,
    condition: ConditionArgument,
    draught: Draught = None,
    heel: Heel = 0.0,
    trim: Trim = 0.0,
    state: GoalState = None,
    kg_margin: KgMargin = None,
    least: Least = "water",
    add: Add = None,
    remove: Remove = None,
    lift: Lift = None,
    recover: Recover = False,
    leave_broken: LeaveBroken = False,
    no_damage: NoDamage = False,
    steps: Steps = None,
    save: Annotated[Path | None, typer.Option(metavar="FILE", help="Write the final condition.")] = None,
    save_steps: SaveSteps = None,
    as_json: AsJson = False,
) -> None:
    """Plan ballast transfers that are safe at every step. With no options: level the unit.

    Example: onboard plan semi operating --state survival
    Example: onboard plan semi operating --lift crane-P=40
    """
    goal = goal_of(
        add,
        remove,
        lift,
        draught=draught,
        heel=heel,
        trim=trim,
        state=state,
        kg_margin=kg_margin,
        least=least,
        recover=recover,
        leave_broken=leave_broken,
    )
    from onboard.ballast import planner
    from onboard.unit.load import condition_as_toml, load_condition, load_unit

    loaded = load_unit(unit)
    start = load_condition(condition, loaded)
    depth: Depth = "intact" if no_damage else "damage"
    with all_cores():
        found = (
            planner.check_steps(loaded, start, read_steps(steps), goal, depth, tracked_cases)
            if steps
            else planner.plan(loaded, start, goal, depth, tracked_cases)
        )
    if save and found.feasible:
        write_bytes(save, condition_as_toml(found.final_condition(start)).encode())
    write_steps(found, save_steps)
    print_plan(found, as_json)
    raise typer.Exit(exit_status(found))
