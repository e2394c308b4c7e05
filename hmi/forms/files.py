"""A field that names a file on the station's own computer."""

from pathlib import Path

from hmi.forms.fields import TextField

_LARGEST_FILE = 8 << 20


def _completed(typed: str) -> str:
    folder, slash, start = typed.rpartition("/")
    try:
        found = sorted(
            path for path in Path(folder + slash).expanduser().iterdir() if path.name.startswith(start)
        )
        return folder + slash + found[0].name + "/" * found[0].is_dir()
    except (OSError, RuntimeError, IndexError):
        return typed


class FileField(TextField):
    def __init__(self, hint: str, value: str | None = None) -> None:
        super().__init__("File", value, hint)

    def press(self, key: str) -> bool:
        editor = self.editor
        if key == "right" and editor.cursor == len(editor.text) and not editor.selected:
            editor.insert(_completed(editor.text).removeprefix(editor.text))
        return super().press(key)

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

    def save(self, text: str, replace: bool) -> None:
        try:
            with self.path.open("w" if replace else "x", encoding="utf-8") as file:
                file.write(text)
        except FileExistsError:
            raise self.refuse("It exists: replace it?") from None
        except OSError as error:
            raise self.refuse(error.strerror or "Cannot be written") from None
