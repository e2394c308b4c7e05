"""Reading the README and the manual: their blocks, code in running text, tables and commands."""

import re
import shlex
import shutil
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parents[2]
PAGES = ["README.md", *sorted(str(path.relative_to(ROOT)) for path in ROOT.glob("docs/**/*.md"))]
INSTALLING = "docs/install.md"  # its commands need a machine of their own: see tests/interop

_CODE = re.compile(
    r"^ *```(?P<language>\w*)\n(?P<block>.*?)^ *```$|`(?P<span>[^`]+)`", re.DOTALL | re.MULTILINE
)
# Code in running text is a command if it begins so. In a block of `sh`, every line is one.
_COMMAND = re.compile(
    r"(onboard(-hmi|-sim)?|make|python3?|pip|pytest|sudo|systemctl|journalctl|curl|git|/opt/\S+) "
)


class Code(NamedTuple):
    language: str | None  # None in running text
    text: str


def copy_source(folder: Path) -> None:
    """For commands that write into the source folder."""
    unwanted = shutil.ignore_patterns("__pycache__", "node_modules")
    for name in ("onboard", "hmi", "simulators", "docs"):
        shutil.copytree(ROOT / name, folder / name, ignore=unwanted, dirs_exist_ok=True)
    for name in ("pyproject.toml", "README.md", "LICENSE", "Makefile"):
        shutil.copy(ROOT / name, folder)


def text_of(page: str) -> str:
    return (ROOT / page).read_text(encoding="utf-8")


def code_in(text: str) -> list[Code]:
    return [
        Code(None, " ".join(found["span"].split()))
        if found["span"]
        else Code(found["language"], textwrap.dedent(found["block"]))
        for found in _CODE.finditer(text)
    ]


def spans_in(text: str) -> list[str]:
    return [code.text for code in code_in(text) if code.language is None]


def blocks_of(page: str, language: str) -> list[str]:
    return [code.text for code in code_in(text_of(page)) if code.language == language]


def prose_of(page: str) -> str:
    return _CODE.sub(lambda found: found[0] if found["span"] else "", text_of(page))


def rows_of(page: str, first_heading: str) -> list[list[str]]:
    """The cells of each table whose first column has this heading."""
    tables = re.findall(rf"(?m)^\| {first_heading} \|.*\n\|[-|]+\n((?:\|.*\n)+)", text_of(page))
    return [[cell.strip() for cell in row.split("|")[1:-1]] for table in tables for row in table.splitlines()]


def commands_in(page: str) -> Iterator[Code]:
    """In the page's order: each line of `sh`, each block of Python, and commands in running text."""
    for code in code_in(text_of(page)):
        if code.language == "sh":
            lines = code.text.replace("\\\n", " ").splitlines()
            yield from (Code("sh", line) for line in lines if words_of(line))
        elif code.language == "python" or (code.language is None and _COMMAND.match(code.text)):
            yield code


def words_of(line: str) -> list[str]:
    return shlex.split(line, comments=True)
