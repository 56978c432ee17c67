"""What lies on a page before it is read. Lengths are in the sheet's pixels, with y down."""

import io
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from enum import StrEnum, auto
from functools import cached_property
from pathlib import Path
from typing import BinaryIO, NamedTuple, TypeVar, cast

import numpy as np

from recognizer.files import check_unchanged
from recognizer.ink.layout.kinds import StrokeKind
from recognizer.ink.model import BLACK, WHITE, Colour, Record, Stroke, Trace
from recognizer.scan.results import Box, Correction, Line, Picture

LEADING = 1.2  # ems from one row of typed text to the next


@dataclass(frozen=True)
class Source:
    """A file. With `content`, its bytes or another file that holds them, `path` only names it."""

    path: Path
    content: bytes | Path | None = field(default=None, repr=False)
    digest: str | None = None  # of the file at `path`, which is refused once it has another

    def open(self) -> BinaryIO:
        check_unchanged(self.path, self.digest)
        if isinstance(self.content, bytes):
            return io.BytesIO(self.content)
        return (self.content or self.path).open("rb")


class Ruling(StrEnum):
    PLAIN = auto()
    RULED = auto()
    LINED = auto()  # ruled, with a margin
    SQUARED = auto()
    DOTTED = auto()


class Paper(NamedTuple):
    colour: Colour = WHITE
    ruling: Ruling = Ruling.PLAIN
    pitch: float = 0.0  # from one rule to the next


class Figure(NamedTuple):
    """A picture, or a page of a PDF, stretched over a box."""

    source: Source
    box: tuple[float, ...]  # left, top, right, bottom
    number: int = 1


class TextBox(NamedTuple):
    text: str
    left: float
    top: float
    size: float  # of an em
    colour: Colour = BLACK
    font: Path | None = None  # a TrueType file; without one, only Latin letters show
    pitch: float = 0.0  # in ems; if it is given, every character of `font` is this wide

    def rows(self) -> Iterator[tuple[str, float]]:
        """Yield the text and the top of each row."""
        for index, row in enumerate(self.text.expandtabs().splitlines()):
            yield row, self.top + index * LEADING * self.size


Element = Trace | TextBox | Figure
_Part = TypeVar("_Part", bound=Element | Paper)


class Placement(NamedTuple):
    """Carries ink from its own units to the sheet."""

    scale: float
    left: float
    top: float

    def apply(self, stroke: Stroke) -> Stroke:
        return np.column_stack([stroke[:, :2] * self.scale + (self.left, self.top), stroke[:, 2:]])

    def carry(self, part: _Part) -> _Part:
        scale, left, top = self
        moved: Element | Paper = part
        match moved:
            case Trace(points, brush, widths):
                brush = brush._replace(width=brush.width * scale)
                moved = Trace(self.apply(points), brush, None if widths is None else widths * scale)
            case TextBox(text, x, y, size):
                moved = TextBox(text, x * scale + left, y * scale + top, size * scale, *moved[4:])
            case Figure(source, box, number):
                moved = Figure(source, tuple(self.apply(np.reshape(box, (2, 2))).flat), number)
            case Paper(colour, ruling, pitch):
                moved = Paper(colour, ruling, pitch * scale)
        return cast(_Part, moved)


@dataclass(frozen=True, eq=False)
class Layers:
    """A sheet taken apart, so that each part can be read in its own way."""

    strokes: tuple[Stroke, ...] = ()  # what shows of the pen's
    text: tuple[Line, ...] = ()  # typed
    rest: Picture | None = None  # the page without both, unless nothing is left that could be text
    kinds: tuple[StrokeKind | None, ...] = ()  # of the strokes, where the user has said
    overlay: Picture | None = None  # ink that lay over `rest` as a transparent picture

    def within(self, region: Box) -> "Layers":
        """Keep what has its middle in `region`, and blank the rest of each picture."""

        def holds(corners: Iterable[float]) -> bool:
            x, y = np.reshape(list(corners), (2, 2)).mean(axis=0)
            return bool(region.left <= x < region.right and region.top <= y < region.bottom)

        strokes = (s for s in self.strokes if holds((*s[:, :2].min(0), *s[:, :2].max(0))))
        runs = (tuple(word for word in line.words if holds(word.box)) for line in self.text)

        def blanked(picture: Picture) -> Picture:
            kept, part = np.full_like(picture, 255), Box(*(max(e, 0) for e in region)).slices
            kept[part] = picture[part]
            return kept

        text = tuple(Line(words) for words in runs if words)
        return replace(self.with_pictures(blanked), strokes=tuple(strokes), text=text, kinds=())

    def with_pictures(self, change: Callable[[Picture], Picture]) -> "Layers":
        rest, overlay = (
            each if each is None else change(each) for each in (self.rest, self.overlay)
        )
        return replace(self, rest=rest, overlay=overlay)


@dataclass(frozen=True, eq=False, repr=False)
class Sheet:
    """One page of a file. `appearance` is its pixels or, for a sheet of ink, what draws them."""

    appearance: Picture | Callable[["Sheet"], Picture]
    dpi: float = 300.0
    number: int = 1  # within its file, from 1
    size: tuple[int, int] = (0, 0)  # width and height; pixels give their own
    background: Paper | Figure = field(default_factory=Paper)
    elements: tuple[Element, ...] = ()  # in the order of painting
    layers: Layers | None = None  # a mere picture has none
    records: tuple[Record, ...] = ()  # ink that came already cut, in its own units
    placements: tuple[tuple[Placement, ...], ...] = ()  # of each record's cells, or of its line
    is_placed: bool = True  # unless its file only lists records, which we have laid out
    corrections: tuple[Correction, ...] = ()  # which a searchable PDF of ours carries

    def __post_init__(self) -> None:
        if not callable(self.appearance):
            object.__setattr__(self, "size", self.appearance.shape[1::-1])

    @cached_property
    def image(self) -> Picture:
        return self.appearance(self) if callable(self.appearance) else self.appearance

    @property
    def is_ink(self) -> bool:
        """If not, it is a picture or a page of a PDF, whose background shows all its elements."""
        return callable(self.appearance)
