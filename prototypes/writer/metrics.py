"""Where a writer puts each letter and sign on the line: baseline, x-height and the rest.

A syllable is about 1 high, and the middle of the line is at y = 0.
"""

import math
import string

from prototypes.writer.forms import Frame
from prototypes.writer.style import Style
from prototypes.writer.syllable_layout import GraphemeSlot

_ASCENDING, _DESCENDING = "bdfhkltβδθλ∂", "gjpqyημ"
_SMALL = string.ascii_lowercase + "αβδεηθλμπσ∂"
_SHAPES = "○△□☆♡※☑@℃"  # they vary less in size than other signs
_WIDTHS = {"l": 0.3, "i": 0.42, "j": 0.6, "r": 0.75, "cs": 0.8, "m": 1.45, "w": 1.35}  # in x-widths
_SIGNS = {  # the top and the bottom above the baseline, and the width, in heights of a capital
    "023456789?&$": (0.95, 0, 0.52),
    "1": (0.95, 0, 0.25),
    "I": (1, 0, 0.4),
    "MW@%#℃₩": (1, 0, 0.85),
    "!": (1.05, -0.05, 0.14),
    "()": (1.12, -0.15, 0.28),
    "[]{}∫": (1.15, -0.15, 0.33),
    "|": (1.1, -0.12, 0.06),
    "/\\": (1.05, -0.08, 0.42),
    ".": (0.04, -0.02, 0.06),
    ",": (0.12, -0.22, 0.14),
    "_": (0.02, -0.04, 0.6),
    "'": (1.22, 0.94, 0.1),
    '"': (1.22, 0.94, 0.26),
    "^": (1.05, 0.7, 0.4),
    ":": (0.7, 0.14, 0.08),
    ";": (0.7, -0.08, 0.15),
    "-": (0.48, 0.42, 0.5),
    "·": (0.5, 0.44, 0.06),
    "•": (0.56, 0.4, 0.16),
    "…": (0.36, 0.3, 0.8),
    "~": (0.58, 0.34, 0.7),
    "=≈": (0.6, 0.3, 0.52),
    "+×÷∈": (0.76, 0.16, 0.58),
    "*<>≤≥≠±∴∵▷✓": (0.85, 0.1, 0.62),
    "∞": (0.66, 0.24, 0.9),
    "→←⇒": (0.76, 0.2, 1.05),
    "↔⇔": (0.76, 0.2, 1.3),
    "↳": (1.1, 0.25, 0.9),
    "↑↓": (1, 0, 0.45),
    "○△□☆♡※☑": (0.92, 0.04, 0.88),
    "①②③④⑤⑥⑦⑧⑨": (1.1, -0.1, 1.15),
}
_BOXES = {sign: box for signs, box in _SIGNS.items() for sign in signs}
_CAPITAL = (1, 0, 0.66)
_X_WIDTHS = {letter: width for letters, width in _WIDTHS.items() for letter in letters}


class Metrics:
    """One writer's guide lines. A `joined` hand has tall loops over small letters."""

    def __init__(self, style: Style, joined: bool = False) -> None:
        uniform = style.rng.uniform
        self._style = style
        self._capital = uniform(0.62, 1.12)
        self._baseline = self._capital / 2 + uniform(-0.08, 0.14)
        self._x_height = uniform(0.42, 0.76)
        self._descender = uniform(0.25, 0.65)
        self._stretch = math.exp(uniform(-0.42, 0.25))
        self._unevenness = uniform(0.04, 0.17)
        # Many who learnt Hangul first stand g, p and y on the baseline.
        self._lift = uniform(-0.8, 1.1)
        if joined:
            self._x_height, self._descender = uniform(0.3, 0.6), uniform(0.35, 0.85)
            self._stretch, self._lift = math.exp(uniform(-0.45, 0.35)), -1

    def slot(self, text: str, part: int, left: float) -> GraphemeSlot:
        style = self._style
        top, bottom, width, waist = self._letter(text) if text in _SMALL else self._sign(text)
        size = self._capital * math.exp(style.noise(self._unevenness))
        width *= size * self._stretch * style.between(f"width of {text}", 0.72, 1.3)
        foot = self._baseline - bottom * size + style.noise(0.3 * self._unevenness)
        height = (top - bottom) * size
        return GraphemeSlot(text, part, "line", Frame(left, foot - height, width, height), waist)

    def _letter(self, text: str) -> tuple[float, float, float, float]:
        between = self._style.between
        body = self._x_height * between(f"size of {text}", 0.8, 1.45 if text in "csz" else 1.22)
        width = (0.2 + 0.48 * body) * _X_WIDTHS.get(text, 1)
        top, bottom, waist = body, 0.0, 0.5
        if text in _ASCENDING:
            top = max(between(f"stem of {text}", 0.75, 1.25), 1.3 * body)
            waist = min(0.65, max(0.35, 1.05 - body / top))
        if text in "ij":
            top = body + between("dot", 0.12, 0.45)
        if text == "f":
            bottom = min(0, between("tail of f", -0.6, 0.35))
        if text in _DESCENDING:
            tail = self._descender * between(f"tail of {text}", 0.7, 1.3)
            lift = tail * min(1, max(0, self._lift + between(f"lift of {text}", -0.4, 0.4)))
            top, bottom, waist = top + 0.8 * lift, lift - tail, min(0.62, top / (top + tail))
        return top, bottom, width, waist

    def _sign(self, text: str) -> tuple[float, float, float, float]:
        between = self._style.between
        top, bottom, width = _BOXES.get(text, _CAPITAL)
        middle, reach = (top + bottom) / 2, (top - bottom) / 2
        if text.isalnum():
            reach *= between("digits" if text.isdigit() else f"size of {text}", 0.8, 1.18)
        else:
            kind = "brackets" if text in "()[]{}" else text
            size = math.exp(between(f"size of {kind}", -0.6 if text in "()" else -0.45, 0.55))
            if text in ".:" and self._style.does(0.3):  # a quick dot is a tick
                reach, width = reach + 0.04, width + 0.04
            if text == "," and self._style.between("comma", 0, 1) > 0.7:  # clear of the baseline
                middle += 0.25
            if text in "<>" and self._style.does(0.4):  # round a heading
                reach *= 1.5
            if text == "^" and self._style.between("smile", 0, 1) > 0.5:  # as eyes, it sits lower
                middle, reach, width = middle - 0.25, 1.3 * reach, 1.2 * width
            if text in _SHAPES:
                size **= 0.6
            reach, width = reach * size, width * size
            middle += between(f"height of {kind}", -0.2, 0.2)
        return middle + reach, middle - reach, width, 0.5
