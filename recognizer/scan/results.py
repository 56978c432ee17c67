"""What reading a page gives."""

from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

Gray = NDArray[np.uint8]
"""A grey image: dark ink on light paper."""

UNSURE_BELOW = 0.8


class Box(NamedTuple):
    """Corners in pixels; `right` and `bottom` lie just outside."""

    left: int
    top: int
    right: int
    bottom: int


class Guess(NamedTuple):
    text: str
    confidence: float


@dataclass(frozen=True)
class Glyph:
    """One character on the page, with its guesses, best first."""

    box: Box
    guesses: tuple[Guess, ...]

    @property
    def text(self) -> str:
        return self.guesses[0].text

    @property
    def unsure(self) -> bool:
        return self.guesses[0].confidence < UNSURE_BELOW


@dataclass(frozen=True)
class Word:
    glyphs: tuple[Glyph, ...]

    @property
    def text(self) -> str:
        return "".join(glyph.text for glyph in self.glyphs)


class LineReader(Protocol):
    """Every engine, for print, handwriting and digits, is one of these."""

    def read(self, line: Gray) -> tuple[Word, ...]:
        """Read one upright line of any size. Boxes are in the pixels of `line`."""
        ...
