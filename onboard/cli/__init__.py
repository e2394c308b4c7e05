"""The `onboard` command. Each command imports its heavy modules itself, so that help starts quickly."""

import sys

import typer

from onboard.cli import calculate
from onboard.errors import InputError

app = typer.Typer(
    help="An on-board stability and load monitor for offshore units. Advisory: it claims no class approval.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
app.add_typer(calculate.app)


def main() -> None:
    try:
        app(prog_name="onboard")
    except InputError as error:
        print(f"onboard: {error}", file=sys.stderr)
        sys.exit(2)
