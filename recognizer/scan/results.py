"""What reading a page gives."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

Gray = NDArray[np.uint8]
"""A grey image: dark ink on light paper."""

UNSURE_BELOW = 0.8

UNREADABLE = "\ufffd"
"""Stands for a character that no engine knows, such as Hanja. It is always unsure."""


class Box(NamedTuple):
    """Corners in pixels; `right` and `bottom` lie just outside."""

    left: int
    top: int
    right: int
    bottom: int

    @property
    def width(self) -> int:
        return self.right - self.left

    @property
    def height(self) -> int:
        return self.bottom - self.top

    @property
    def slices(self) -> tuple[slice, slice]:
        """Index an image with these to cut the box out of it."""
        return slice(self.top, self.bottom), slice(self.left, self.right)

    def moved(self, right: int, down: int) -> "Box":
        return Box(self.left + right, self.top + down, self.right + right, self.bottom + down)

    @classmethod
    def around(cls, boxes: Iterable["Box"]) -> "Box":
        lefts, tops, rights, bottoms = zip(*boxes, strict=True)
        return cls(min(lefts), min(tops), max(rights), max(bottoms))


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
    def confidence(self) -> float:
        return self.guesses[0].confidence

    @property
    def unsure(self) -> bool:
        return self.confidence < UNSURE_BELOW


@dataclass(frozen=True)
class Word:
    glyphs: tuple[Glyph, ...]

    @property
    def text(self) -> str:
        return "".join(glyph.text for glyph in self.glyphs)

    @property
    def box(self) -> Box:
        return Box.around(glyph.box for glyph in self.glyphs)

    @property
    def confidence(self) -> float:
        """That of its weakest character."""
        return min(glyph.confidence for glyph in self.glyphs)


@dataclass(frozen=True)
class Line:
    """At least one word, left to right."""

    words: tuple[Word, ...]

    @property
    def text(self) -> str:
        return " ".join(word.text for word in self.words)

    @property
    def box(self) -> Box:
        return Box.around(word.box for word in self.words)

    @property
    def glyphs(self) -> tuple[Glyph, ...]:
        return tuple(glyph for word in self.words for glyph in word.glyphs)


@dataclass(frozen=True)
class Block:
    """At least one line: a paragraph, a column or a heading."""

    lines: tuple[Line, ...]

    @property
    def text(self) -> str:
        return "\n".join(line.text for line in self.lines)

    @property
    def box(self) -> Box:
        return Box.around(line.box for line in self.lines)


Picture = NDArray[np.uint8]
"""A page as it looks: grey (rows, columns) or RGB (rows, columns, 3)."""


@dataclass(frozen=True)
class Sheet:
    """One page of a file, not yet read."""

    image: Picture = field(repr=False, compare=False)
    dpi: float = 300.0
    number: int = 1  # within its file, from 1


@dataclass(frozen=True)
class Page:
    """A page that has been read. Every box is in the pixels of `image`."""

    image: Picture = field(repr=False, compare=False)  # the sheet's, turned upright
    blocks: tuple[Block, ...]  # in reading order
    dpi: float = 300.0
    number: int = 1
    turned: float = 0.0  # degrees anticlockwise from the sheet to `image`

    @property
    def lines(self) -> tuple[Line, ...]:
        return tuple(line for block in self.blocks for line in block.lines)

    @property
    def text(self) -> str:
        """One line of text for each line of the page, with an empty one between blocks."""
        return "\n\n".join(block.text for block in self.blocks)


class LineReader(Protocol):
    """Every engine, for print, handwriting and digits, is one of these."""

    def read(self, line: Gray) -> tuple[Word, ...]:
        """Read one upright line of any size. Boxes are in the pixels of `line`."""
        ...
