"""What reading a page gives."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import StrEnum, auto
from functools import cached_property
from itertools import groupby
from typing import ClassVar, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from recognizer.confidence import LEGIBLE, UNSURE_BELOW
from recognizer.ink.model import Stroke

Gray = NDArray[np.uint8]
"""A grey image: dark ink on light paper."""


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
    strokes: tuple[Stroke, ...] = field(default=(), repr=False, compare=False)  # if it is ink

    @property
    def text(self) -> str:
        return self.guesses[0].text

    @property
    def confidence(self) -> float:
        return self.guesses[0].confidence

    @property
    def unsure(self) -> bool:
        return self.confidence < UNSURE_BELOW

    @property
    def legible(self) -> bool:
        return self.confidence >= LEGIBLE


@dataclass(frozen=True)
class Word:
    glyphs: tuple[Glyph, ...]
    handwritten: bool = False  # the kind that it was read as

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

    @cached_property
    def box(self) -> Box:
        return Box.around(word.box for word in self.words)

    @cached_property
    def glyphs(self) -> tuple[Glyph, ...]:
        return tuple(glyph for word in self.words for glyph in word.glyphs)

    @property
    def handwritten(self) -> bool:
        """Whether most of it was read as handwriting."""
        return 2 * sum(len(w.glyphs) for w in self.words if w.handwritten) > len(self.glyphs)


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


class TableCell(NamedTuple):
    """Rows and columns count from 0. A merged cell spans several."""

    box: Box
    row: int
    column: int
    rows: int = 1
    columns: int = 1


@dataclass(frozen=True)
class Table:
    """Only the grid. A word belongs to the cell where it stands, also once it is corrected."""

    cells: tuple[TableCell, ...]  # row by row

    @cached_property
    def box(self) -> Box:
        return Box.around(cell.box for cell in self.cells)

    def cell_at(self, box: Box) -> TableCell | None:
        """Return the cell in which the middle of `box` lies deepest."""
        x, y = (box.left + box.right) / 2, (box.top + box.bottom) / 2

        def depth(within: Box) -> float:
            return min(x - within.left, within.right - x, y - within.top, within.bottom - y)

        if depth(self.box) < 0:
            return None
        cell = max(self.cells, key=lambda cell: depth(cell.box))
        return cell if depth(cell.box) > -box.height / 4 else None

    def contents(self, lines: Iterable[Line]) -> dict[TableCell, list[Line]]:
        """Return the parts of `lines` that stand in each cell."""
        contents: dict[TableCell, list[Line]] = {cell: [] for cell in self.cells}
        for line in lines:
            for cell, words in groupby(line.words, lambda word: self.cell_at(word.box)):
                if cell:
                    contents[cell].append(Line(tuple(words)))
        return contents

    def rows_of(self, lines: Iterable[Line]) -> list[list[str]]:
        """Return the text as a spreadsheet holds it: that of a merged cell at its top left."""
        height = max(cell.row + cell.rows for cell in self.cells)
        width = max(cell.column + cell.columns for cell in self.cells)
        rows = [[""] * width for _ in range(height)]
        for cell, parts in self.contents(lines).items():
            rows[cell.row][cell.column] = " ".join(part.text for part in parts)
        return rows


class GraphicKind(StrEnum):
    DRAWING = auto()  # a sketch, a diagram or a picture
    FORMULA = auto()  # the part of one that is in no line, such as a wide fraction
    EMPHASIS = auto()  # an underline, a highlight or a frame
    BULLET = auto()  # a dot or a dash that stands before a line, and was not read with it


class Graphic(NamedTuple):
    """Something on a page that is no text. The labels of a drawing are lines like any other."""

    kind: GraphicKind
    box: Box


class Correction(NamedTuple):
    """The user has said that the glyphs in `boxes` are `text`. With no boxes, it ends the page."""

    boxes: tuple[Box, ...]
    text: str

    @classmethod
    def of(cls, boxes: Iterable[Iterable[float]], text: str) -> "Correction":
        return cls(tuple(Box(*map(round, corners)) for corners in boxes), text)


Picture = NDArray[np.uint8]
"""A page as it looks: grey (rows, columns) or RGB (rows, columns, 3)."""


def empty_picture(width: int, height: int) -> Picture:
    """With no channels it takes no memory, and still has its size."""
    return np.empty((height, width, 0), np.uint8)


@dataclass(frozen=True)
class Page:
    """A page that has been read. Every box is in the pixels of `image`."""

    image: Picture = field(repr=False, compare=False)  # the sheet's, turned upright
    blocks: tuple[Block, ...]  # in reading order
    dpi: float = 300.0
    number: int = 1
    turned: float = 0.0  # degrees anticlockwise from the sheet to `image`
    tables: tuple[Table, ...] = ()  # their text is in `blocks` too
    corrections: tuple[Correction, ...] = ()  # which `blocks` already show
    graphics: tuple[Graphic, ...] = ()
    is_laid_out: ClassVar[bool] = (
        False  # by Heullim: each line is a paragraph, and all are one size
    )

    @property
    def lines(self) -> tuple[Line, ...]:
        return tuple(line for block in self.blocks for line in block.lines)

    @property
    def text(self) -> str:
        """One line of text for each line of the page, with an empty one between blocks."""
        return "\n\n".join(block.text for block in self.blocks)

    def boxes_of(self, kind: GraphicKind) -> list[Box]:
        return [graphic.box for graphic in self.graphics if graphic.kind is kind]


class LineReader(Protocol):
    """Every engine, for print, handwriting and digits, is one of these."""

    def read(self, line: Gray) -> tuple[Word, ...]:
        """Read one upright line of any size. Boxes are in the pixels of `line`."""
        ...
