"""A field that names a file on the station's own computer."""

import asyncio
from pathlib import Path

from textual import events
from textual.message import Message
from textual.suggester import Suggester
from textual.widgets import Input

from hmi.forms.fields import TextField

_LARGEST_FILE = 8 << 20


class PathSuggester(Suggester):
    def __init__(self) -> None:
        super().__init__(use_cache=False, case_sensitive=True)

    async def get_suggestion(self, value: str) -> str | None:
        return await asyncio.to_thread(_completed, value)


def _completed(typed: str) -> str | None:
    folder, slash, start = typed.rpartition("/")
    try:
        names = sorted(path.name for path in Path(folder + slash).expanduser().iterdir())
    except (OSError, RuntimeError, ValueError):
        return None
    return next((folder + slash + name for name in names if start and name.startswith(start)), None)


class PathInput(Input):
    class PastedRows(Message):
        def __init__(self, text: str) -> None:
            super().__init__()
            self.text = text

    def _on_paste(self, event: events.Paste) -> None:
        if len(event.text.strip().splitlines()) > 1:
            event.prevent_default()
            event.stop()
            self.post_message(self.PastedRows(event.text))


class FileField(TextField):
    def __init__(self, hint: str, value: str | None = None) -> None:
        super().__init__("File", hint=hint)
        self.entry = PathInput(value, compact=True, suggester=PathSuggester())

    @property
    def path(self) -> Path:
        try:
            return Path(self.text).expanduser()
        except RuntimeError:
            raise self.refuse("No such home folder") from None

    def content(self) -> bytes:
        try:
            if not self.path.is_file():
                raise self.refuse("No such file")
            if self.path.stat().st_size > _LARGEST_FILE:
                raise self.refuse("Too large")
            return self.path.read_bytes()
        except OSError as error:
            raise self.refuse(error.strerror or "Cannot be read") from None

    def write(self, text: str, replace: bool) -> None:
        try:
            with self.path.open("w" if replace else "x", encoding="utf-8") as file:
                file.write(text)
        except FileExistsError:
            raise self.refuse("It exists: replace it?") from None
        except OSError as error:
            raise self.refuse(error.strerror or "Cannot be written") from None
