"""One line of text being edited.

A form made of Textual's own Input widgets takes about 200 ms to open, most of it in styling them.
"""

from rich.cells import cell_len
from rich.style import Style
from rich.text import Text

from hmi.widgets.lines import fit, safe

LONGEST = 500


class Editor:
    def __init__(self, text: str = "") -> None:
        self.text = text
        self.cursor = len(text)
        self.selected = True  # the first thing typed replaces it all

    def put(self, text: str) -> None:
        self.text, self.cursor, self.selected = text, len(text), True

    def insert(self, typed: str) -> None:
        self._replace(self.cursor, self.cursor, safe(typed))

    def press(self, key: str) -> bool:
        """Whether it is a key for editing."""
        at, end = self.cursor, len(self.text)
        moves = {"left": at - 1, "right": at + 1, "home": 0, "ctrl+a": 0, "end": end, "ctrl+e": end}
        word = self.text[:at].rstrip().rfind(" ") + 1
        cuts = {
            "backspace": (max(at - 1, 0), at),
            "delete": (at, at + 1),
            "ctrl+u": (0, at),
            "ctrl+k": (at, end),
            "ctrl+w": (word, at),
        }
        if key in moves:
            self.cursor, self.selected = min(max(moves[key], 0), end), False
        elif key in cuts:
            self._replace(*cuts[key], "")
        return key in moves or key in cuts

    def drawn(self, width: int, selection: Style, secret: bool = False) -> Text:
        """With its cursor, which is kept in view."""
        text = ("•" * len(self.text) if secret else self.text) + " "
        start = max(self.cursor - width, 0)
        while cell_len(text[start : self.cursor + 1]) > width:
            start += 1
        shown = (
            fit(text[start:], width) if cell_len(text[start:]) <= width else fit(text[start:], width + 1)[:-1]
        )
        line = Text("…" + shown[1:] if start else shown)
        if self.selected:
            line.stylize(selection, 0, len(self.text) - start)
        line.stylize(Style(reverse=True), self.cursor - start, self.cursor - start + 1)
        return line

    def _replace(self, start: int, end: int, typed: str) -> None:
        if self.selected:
            start, end = 0, len(self.text)
        before, after = self.text[:start], self.text[end:]
        before += typed[: LONGEST - len(before) - len(after)]
        self.text, self.cursor, self.selected = before + after, len(before), False
