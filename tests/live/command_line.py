"""Running `onboard` in this process, which spares each call a second of imports."""

import io
import json
import sys
from contextlib import redirect_stderr, redirect_stdout
from typing import Any, NamedTuple

import pytest

from onboard.cli import main


class Outcome(NamedTuple):
    status: int
    output: str
    errors: str

    @property
    def json(self) -> Any:
        assert self.output, self.errors
        return json.loads(self.output)


def onboard(*arguments: object, typed: str = "", **environment: str) -> Outcome:
    output, errors = io.StringIO(), io.StringIO()
    with pytest.MonkeyPatch.context() as patch, redirect_stdout(output), redirect_stderr(errors):
        patch.setattr(sys, "argv", ["onboard", *map(str, arguments)])
        patch.setattr(sys, "stdin", io.StringIO(typed))
        for name, value in {"COLUMNS": "200", **environment}.items():
            patch.setenv(name, value)
        with pytest.raises(SystemExit) as end:
            main()
    return Outcome(end.value.code, output.getvalue(), errors.getvalue())
