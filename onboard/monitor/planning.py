"""What a worker does for ballast plans. Only there is the planner imported, with scipy's solvers."""

from importlib import import_module

from onboard.api.requests import AskPlan
from onboard.ballast.values import Plan, ToSurvival
from onboard.unit.condition import Condition
from onboard.unit.model import Unit


def prepare(_: Unit) -> None:
    import_module("onboard.ballast.planner")


def answer(unit: Unit, condition: Condition, asked: AskPlan) -> Plan:
    from onboard.ballast import planner

    if asked.steps is None:
        return planner.plan(unit, condition, asked.goal)
    return planner.check_steps(unit, condition, asked.steps, asked.goal)


def to_survival(unit: Unit, condition: Condition) -> ToSurvival | None:
    from onboard.ballast import planner

    return planner.to_survival(unit, condition)
