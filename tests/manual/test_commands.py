"""Every command in the README and the manual parses, and runs."""

import re
import shutil
from contextlib import ExitStack

import pytest

from docs import commands
from tests.manual.grammar import PROGRAMS, call_of
from tests.manual.other_programs import OTHER_PROGRAMS
from tests.manual.pages import (
    INSTALLING,
    PAGES,
    ROOT,
    Code,
    code_in,
    commands_in,
    spans_in,
    text_of,
    words_of,
)
from tests.manual.reader import Reader
from tests.manual.scenes import BEFORE, NOT_SAFE, WATCHED

AS_THE_SERVICE = "sudo -u onboard /opt/onboard/bin/"


def call_in(code):
    words = words_of(code.text.removeprefix(AS_THE_SERVICE))
    return call_of([word for word in words if word != "&"])


def to_run(page):
    if ROOT / page == commands.PAGE:  # it has only the synopses of the programs' own help
        return []
    return [
        code
        for code in commands_in(page)
        if code.language or not ((call := call_in(code)) and call.is_mention)
    ]


def faults_of(code):
    if code.language == "python":
        compile(code.text, "the manual", "exec")
    elif call := call_in(code):
        return call.complaint
    elif not any(f"{code.text} ".startswith(f"{beginning} ") for beginning in OTHER_PROGRAMS):
        return "nothing runs it: see other_programs.py"
    return None


@pytest.mark.parametrize("page", PAGES)
def test_every_command_parses(page):
    checked = [code for code in to_run(page) if page != INSTALLING or call_in(code)]
    assert {code.text: faults_of(code) for code in checked if faults_of(code)} == {}


@pytest.mark.parametrize("page", PAGES)
def test_no_command_hides_in_a_block_of_another_kind(page):
    for language, text in code_in(text_of(page)):
        assert language in (None, "sh", "python", "toml", "csv", "text"), text
        assert language != "text" or not re.search(r"(?m)^(onboard|make|python|sudo)\b", text)


@pytest.mark.parametrize(
    "line",
    [
        "onboard chek semi operating",
        "onboard check semi",
        "onboard check semi operating --plott x",
        "wget it",
    ],
)
def test_a_wrong_command_is_found(line):
    assert faults_of(Code("sh", line))


def test_every_option_in_running_text_exists():
    leaves = [leaf for name, program in PROGRAMS().items() for leaf, _ in commands.leaves(name, program)]
    known = {option for name in leaves for option in call_of(name.split()).options}
    named = {
        span.split()[0].rstrip(",") for page in PAGES for span in spans_in(text_of(page)) if span[:2] == "--"
    }
    assert len(named) > 20 and named - known == set()


def test_the_reference_of_commands_is_current():
    assert commands.PAGE.read_text(encoding="utf-8") == commands.page(), "run python -m docs.commands"


@pytest.mark.slow
@pytest.mark.parametrize("page", [page for page in PAGES if to_run(page) and page != INSTALLING])
def test_every_command_runs(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(ROOT / "config", "config")
    before, not_safe = dict(BEFORE.get(page, {})), dict(NOT_SAFE.get(page, {}))
    with ExitStack() as stack:
        reader = Reader(stack, *WATCHED.get(page, ()))
        for code in to_run(page):
            for beginning in [each for each in before if code.text.startswith(each)]:
                before.pop(beginning)()
            status, output, errors = reader.type(code)
            said = f"{code.text}\n{output[-3000:]}{errors[-3000:]}"
            why = next((not_safe.pop(each) for each in not_safe if code.text.startswith(each)), None)
            assert status == (why is not None) and "Traceback" not in output + errors, said
            assert (why or "") in output, said
    assert (before, not_safe) == ({}, {})
    if reader.lacking:
        pytest.skip(f"the other commands ran, but this machine has no {' or '.join(sorted(reader.lacking))}")
