"""A terminal's screen as an SVG picture.

Textual's own export takes its font from the internet, and without that font its columns drift apart. Here
every character has its place, and lines and dots are shapes, so the picture looks the same everywhere.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from html import escape
from itertools import chain

from rich.cells import cell_len
from rich.segment import Segment

WIDTH, HEIGHT, MARGIN = 10, 20, 10
_DOTS = ((0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3))
_LIGHT = {
    "─": "0 10h10", "│": "5 0v20", "└": "5 0v10h5", "┘": "5 0v10h-5", "┌": "10 10h-5v10", "┐": "0 10h5v10",
    "├": "5 0v20m0-10h5", "┤": "5 0v20m0-10h-5", "┬": "0 10h10m-5 0v10", "┴": "0 10h10m-5 0v-10",
    "╴": "0 10h5", "╶": "5 10h5", "╵": "5 0v10", "╷": "5 10v10", "╌": "1 10h3m2 0h3", "╱": "0 20l10-20",
    "╭": "10 10q-5 0-5 5v5", "╮": "0 10q5 0 5 5v5", "╰": "10 10q-5 0-5-5v-5", "╯": "0 10q5 0 5-5v-5",
}  # fmt: skip
_HEAVY = {"━": "─", "┃": "│", "┗": "└", "┛": "┘", "┏": "┌", "┓": "┐"}


def picture(rows: Sequence[Sequence[Segment]]) -> str:
    papers: Counter[str] = Counter()
    for segment in chain(*rows):
        papers[segment.style.bgcolor.get_truecolor().hex] += segment.cell_length
    ((ground, _),) = papers.most_common(1)
    fills: dict[str, list[str]] = defaultdict(list)
    strokes: dict[tuple[str, str], list[str]] = defaultdict(list)
    texts = []
    for row, segments in enumerate(rows):
        x, y = 0, row * HEIGHT
        for segment in Segment.simplify(segments):
            style = segment.style
            ink, paper = (
                each.get_truecolor().hex if each else ground for each in (style.color, style.bgcolor)
            )
            if style.reverse:
                ink, paper = paper, ink
            if paper != ground:
                width = segment.cell_length * WIDTH
                fills[paper].append(f"M{x} {y}h{width}v{HEIGHT}h-{width}z")
            letters = []
            for character in segment.text:
                if "\u2800" <= character <= "\u28ff":
                    dots = [dot for bit, dot in enumerate(_DOTS) if ord(character) >> bit & 1]
                    strokes[ink, 'stroke-width="2.8" stroke-linecap="round"'] += [
                        f"M{x + 2 + 5 * across} {y + 2 + 5 * down}h.1" for across, down in dots
                    ]
                elif shape := _LIGHT.get(_HEAVY.get(character, character)):
                    strokes[ink, f'stroke-width="{4 if character in _HEAVY else 1.6}"'].append(
                        f"M{x} {y}m{shape}"
                    )
                elif character != " ":
                    letters.append((x, character))
                x += cell_len(character) * WIDTH
            if letters:
                face = ' font-weight="bold"' * bool(style.bold) + ' font-style="italic"' * bool(style.italic)
                texts.append(f'<g fill="{ink}"{face} transform="translate(0 {y + 15})">{_runs(letters)}</g>')
    width, height = (
        sum(each.cell_length for each in rows[0]) * WIDTH + 2 * MARGIN,
        len(rows) * HEIGHT + 2 * MARGIN,
    )
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}"'
            f' viewBox="-{MARGIN} -{MARGIN} {width} {height}"'
            ' font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="16.6">',
            f'<rect x="-{MARGIN}" y="-{MARGIN}" width="{width}" height="{height}" rx="8" fill="{ground}"/>',
            *(f'<path fill="{colour}" d="{"".join(boxes)}"/>' for colour, boxes in fills.items()),
            *(
                f'<path fill="none" stroke="{ink}" {pen} d="{"".join(d)}"/>'
                for (ink, pen), d in strokes.items()
            ),
            *texts,
            "</svg>\n",
        ]
    )


def _runs(letters: Sequence[tuple[int, str]]) -> str:
    """Each word is placed by itself."""
    words: list[tuple[int, str]] = []
    for x, character in letters:
        if words and words[-1][0] + len(words[-1][1]) * WIDTH == x:
            words[-1] = (words[-1][0], words[-1][1] + character)
        else:
            words.append((x, character))
    return "".join(f'<text x="{x}">{escape(word)}</text>' for x, word in words)
