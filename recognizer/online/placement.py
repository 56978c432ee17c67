"""Where each character stands in its cell, and how large: what tells `.` from `o` from `O`."""

import math
from functools import cache

from recognizer.hangul import MEDIALS, is_hangul, is_syllable
from recognizer.ink.model import Character
from recognizer.online.results import CellBox

SYLLABLE = CellBox(0.14, 0.86, 0.66)
_CAPITAL = CellBox(0.18, 0.82, 0.45)
_PLACES = {
    "0123456789?&": CellBox(0.18, 0.82, 0.36),
    "MW@%#": CellBox(0.18, 0.82, 0.6),
    "acenorsuvxz": CellBox(0.44, 0.8, 0.32),
    "mw": CellBox(0.44, 0.8, 0.5),
    "bdfhkt": CellBox(0.18, 0.82, 0.33),
    "gpqy": CellBox(0.4, 0.94, 0.32),
    "i": CellBox(0.3, 0.8, 0.16),
    "j": CellBox(0.3, 0.94, 0.22),
    "1Il": CellBox(0.18, 0.82, 0.24),
    "!()[]ㅣ": CellBox(0.14, 0.86, 0.2),
    ".": CellBox(0.76, 0.8, 0.04),
    ",": CellBox(0.72, 0.88, 0.08),
    "'": CellBox(0.12, 0.28, 0.06),
    '"': CellBox(0.12, 0.28, 0.16),
    "-": CellBox(0.47, 0.53, 0.36),
    "_": CellBox(0.8, 0.86, 0.45),
    "ㅡ": CellBox(0.47, 0.53, 0.68),
    "~": CellBox(0.42, 0.58, 0.5),
    "=": CellBox(0.4, 0.6, 0.45),
    ":;": CellBox(0.38, 0.76, 0.1),
    "+*<>": CellBox(0.28, 0.72, 0.42),
    "ㅏㅑㅓㅕㅐㅒ": CellBox(0.14, 0.86, 0.28),
    "ㅔㅖ": CellBox(0.14, 0.86, 0.42),
    "ㅗㅛㅜㅠ": CellBox(0.33, 0.67, 0.66),
    "ㄱㄴㄷㄹㅁㅂㅅㅇㅈㅊㅋㅌㅍㅎ": CellBox(0.25, 0.75, 0.5),
}


@cache
def usual_place(text: str) -> CellBox:
    if is_syllable(text):
        return SYLLABLE
    for characters, place in _PLACES.items():
        if text in characters:
            return place
    if is_hangul(text):
        return SYLLABLE if text in MEDIALS else CellBox(0.27, 0.73, 0.7)
    return _CAPITAL


def extent_of(character: Character) -> CellBox:
    """Return where the ink stands, in its own units."""
    axes = character.points.T.copy()  # numpy is slow across rows of two
    (left, top), (right, bottom) = axes.min(axis=1).tolist(), axes.max(axis=1).tolist()
    return CellBox(top, bottom, right - left)


def place_of(character: Character) -> CellBox | None:
    """Return where the ink stands in its cell, if that is known."""
    return extent_of(character).in_cell(0, character.cell_size) if character.cell_size else None


def shape_trust(place: CellBox) -> float:
    """Return how far the shape of ink this large means anything: a dot's is chance."""
    return min(1.0, (place.size / 0.12) ** 2 + 0.05)


def misplacement(text: str, place: CellBox) -> float:
    """Return the cost, in nats, of reading ink at `place` as `text`."""
    usual = usual_place(text)
    # The added tenth keeps a dot, whose size is chance, from counting as endlessly small.
    size = math.log((place.size + 0.1) / (usual.size + 0.1)) / 0.2
    height = (place.middle - usual.middle) / 0.11
    # Student's t has the long tails of people who write small, or off centre.
    return 3 * math.log1p(size**2 / 5) + 3 * math.log1p(height**2 / 5)
