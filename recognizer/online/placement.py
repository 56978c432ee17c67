"""Where each character stands in its cell, and how large: what tells `.` from `o` from `O`."""

import math
from functools import cache
from typing import NamedTuple

from recognizer.hangul import MEDIALS, is_hangul, is_syllable
from recognizer.ink.model import Character


class Place(NamedTuple):
    """A box, in cells."""

    top: float
    bottom: float
    width: float

    @property
    def size(self) -> float:
        return max(self.bottom - self.top, self.width)

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) / 2


SYLLABLE = Place(0.14, 0.86, 0.66)
_CAPITAL = Place(0.18, 0.82, 0.45)
_PLACES = {
    "0123456789?&": Place(0.18, 0.82, 0.36),
    "MW@%#": Place(0.18, 0.82, 0.6),
    "acenorsuvxz": Place(0.44, 0.8, 0.32),
    "mw": Place(0.44, 0.8, 0.5),
    "bdfhkt": Place(0.18, 0.82, 0.33),
    "gpqy": Place(0.4, 0.94, 0.32),
    "i": Place(0.3, 0.8, 0.16),
    "j": Place(0.3, 0.94, 0.22),
    "1Il": Place(0.18, 0.82, 0.24),
    "!()[]ㅣ": Place(0.14, 0.86, 0.2),
    ".": Place(0.76, 0.8, 0.04),
    ",": Place(0.72, 0.88, 0.08),
    "'": Place(0.12, 0.28, 0.06),
    '"': Place(0.12, 0.28, 0.16),
    "-": Place(0.47, 0.53, 0.36),
    "ㅡ": Place(0.47, 0.53, 0.68),
    "~": Place(0.42, 0.58, 0.5),
    "=": Place(0.4, 0.6, 0.45),
    ":;": Place(0.38, 0.76, 0.1),
    "+*<>": Place(0.28, 0.72, 0.42),
    "ㅏㅑㅓㅕㅐㅒ": Place(0.14, 0.86, 0.28),
    "ㅔㅖ": Place(0.14, 0.86, 0.42),
    "ㅗㅛㅜㅠ": Place(0.33, 0.67, 0.66),
    "ㄱㄴㄷㄹㅁㅂㅅㅇㅈㅊㅋㅌㅍㅎ": Place(0.25, 0.75, 0.5),
}


@cache
def usual_place(text: str) -> Place:
    if is_syllable(text):
        return SYLLABLE
    for characters, place in _PLACES.items():
        if text in characters:
            return place
    if is_hangul(text):
        return SYLLABLE if text in MEDIALS else Place(0.27, 0.73, 0.7)
    return _CAPITAL


def place_of(character: Character) -> Place | None:
    """Return where the ink stands, if its cell is known."""
    if not character.cell_size or not character.strokes:
        return None
    points = character.points / character.cell_size
    (left, top), (right, bottom) = points.min(axis=0), points.max(axis=0)
    return Place(float(top), float(bottom), float(right - left))


def misplacement(text: str, place: Place) -> float:
    """Return the cost, in nats, of reading ink at `place` as `text`."""
    usual = usual_place(text)
    # The added tenth keeps a dot, whose size is chance, from counting as endlessly small.
    size = math.log((place.size + 0.1) / (usual.size + 0.1)) / 0.2
    height = (place.middle - usual.middle) / 0.11
    # Student's t has the long tails of people who write small, or off centre.
    return 3 * math.log1p(size**2 / 5) + 3 * math.log1p(height**2 / 5)
