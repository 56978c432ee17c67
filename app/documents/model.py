"""A document as immutable values. An edit shares all that it leaves alone, so undo is cheap."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import cached_property
from itertools import accumulate, compress, count, takewhile
from operator import attrgetter
from typing import NamedTuple, TypeVar

from app.documents.free_ink import NO_INK, FreeInk
from app.documents.ink import Ink
from app.documents.packed import NO_STROKES, PackedStrokes
from recognizer.confidence import UNSURE_BELOW
from recognizer.hangul import is_syllable
from recognizer.ink.model import Character
from recognizer.online.options import Charset
from recognizer.online.results import Reading
from recognizer.scan import results
from recognizer.scan.transcript import Transcript
from recognizer.sheet import Paper, Source

CANDIDATES_KEPT = 8
WORD_REACH = 12  # cells: text with no space for longer is not judged as one word
ADDRESS_REACH = 48  # unless it has hardly a syllable, and may be an address
PAGE_BREAK = "\n\n"
_NUMBER = re.compile(r"[-+]?\d+(?:[-.,:/]\d+)*")

Item = TypeVar("Item")


class Joint(StrEnum):
    """What stands in the text between the end of a row and the start of the next."""

    SPACE = "space"
    NONE = "none"
    BREAK = "break"


class Gap(StrEnum):
    """An empty cell that is not an ordinary space. Only the first kind adds to the text."""

    SPACE = "space"
    """A space after a full row. It hangs in the margin, so that the next row starts flush."""
    NONE = "none"
    """The word runs on after a full row. It takes no room."""
    FILL = "fill"
    """Left free at the end of a row. It takes no room anywhere else."""
    ROOM = "room"
    """Opened in the middle of a line, to be written in."""
    SPARE = "spare"
    """The space after room for a whole word. It counts once that word is written."""


@dataclass(frozen=True, eq=False, slots=True)
class InkCorrection:
    """The user said that `ink`, which was taken for `read`, is `text`."""

    ink: Ink
    read: str
    text: str
    before: str
    """The characters just ahead of it, with a space for the start of the line."""


@dataclass(frozen=True, slots=True)
class Cell:
    ink: Ink | None = None
    candidates: str = ""
    """The readings, one character each, best first."""
    confidence: float = 1.0
    fixed: str = ""
    """What the user chose or typed. No reading ever changes it."""
    charset: Charset = Charset.ALL
    """The restriction under which the ink was written."""
    stale: bool = False
    """It or a neighbour has changed since it was read."""
    correction: InkCorrection | None = None
    gap: Gap | None = None
    pinned: bool = False
    """The user has settled this gap; or, on a ruled line, its strokes and the spacing before it."""
    row: int | None = None
    """On an imported page, the row of the transcript that it was read from."""
    text: str = field(init=False, compare=False, repr=False)
    """One character; or none, if it is void or its ink waits for a first reading."""
    unsure: bool = field(init=False, compare=False, repr=False)

    def __post_init__(self) -> None:
        """These two are stored, since every edit has them read for its whole paragraph."""
        text = self.fixed or self.candidates[:1] or ("" if self.ink else " ")
        object.__setattr__(self, "text", "" if self.void else text)
        object.__setattr__(self, "unsure", not self.fixed and self.confidence < UNSURE_BELOW)

    @property
    def blank(self) -> bool:
        return self.ink is None and not (self.fixed or self.candidates)

    @property
    def void(self) -> bool:
        """It stands for no text at all."""
        return self.mark or (self.gap is not None and self.gap is not Gap.SPACE)

    @property
    def mark(self) -> bool:
        """Its ink has been read as no writing: a ring, a box or an underline on a ruled line."""
        return self.ink is not None and not (self.candidates or self.fixed or self.stale)

    @property
    def spacing(self) -> bool:
        """It is no part of a word."""
        return self.ink is None and self.text in ("", " ")

    def character(self) -> Character:
        return self.ink.character() if self.ink else Character(())

    def read_as(self, reading: Reading) -> "Cell":
        """Keep only what the page shows: a whole reading weighs more than the ink."""
        if self.ink is None or self.fixed:
            return replace(self, stale=False)
        texts = "".join(candidate.text for candidate in reading.candidates[:CANDIDATES_KEPT])
        confidence = float(reading.candidates[0].confidence)
        return replace(self, candidates=texts, confidence=confidence, stale=False)


BLANK = Cell()


@dataclass(frozen=True, eq=False)
class CellLine:
    """A paragraph. Grid lines wrap to the width of the paper; a ruled line is one row."""

    cells: tuple[Cell, ...] = ()
    ruled: bool = False
    uncut: bool = False
    """Ruled, with strokes that the recognizer has yet to sort into characters."""
    joint: Joint = Joint.BREAK
    """How a ruled line goes on into the next."""
    pinned: bool = False
    """The user has settled how it ends."""
    overlaid: bool = False
    """Written on the input panel's one spot, and `uncut` like a ruled line. It is never stored."""

    def cell(self, index: int) -> Cell:
        return self.cells[index] if 0 <= index < len(self.cells) else BLANK

    def on_paper(self, ruled: bool) -> "CellLine":
        """A line with nothing in it takes the kind of paper that is in use."""
        return self if self.written or self.ruled == ruled else CellLine(ruled=ruled)

    def with_cell(self, index: int, cell: Cell) -> "CellLine":
        return replace(self, cells=_put(self.cells, index, cell, BLANK))

    def word_at(self, index: int) -> list[int]:
        """Return the numbers of the cells of the word that a cell is in, as far as it reaches."""
        if self.cell(index).spacing:
            return []

        def reach(step: int) -> list[int]:
            ahead = range(index + step, index + step * ADDRESS_REACH, step)
            within = takewhile(lambda n: self.cell(n).void or not self.cell(n).spacing, ahead)
            cells = [n for n in within if not self.cell(n).void]
            if sum(is_syllable(self.cell(n).text) for n in cells) > len(cells) / 4:
                return [n for n in cells if abs(n - index) < WORD_REACH]
            return cells

        return [*reversed(reach(-1)), index, *reach(1)]

    def text_of(self, indices: Iterable[int]) -> str:
        return "".join(self.cell(index).text for index in indices)

    @cached_property
    def written(self) -> tuple[Cell, ...]:
        """The cells up to the last that is not blank."""
        end = len(self.cells)
        while end and self.cells[end - 1].blank:
            end -= 1
        return self.cells[:end]

    @property
    def texts(self) -> Iterator[str]:
        """Of each written cell."""
        return map(attrgetter("text"), self.written)

    @cached_property
    def text(self) -> str:
        return "".join(self.texts)

    @cached_property
    def unsure(self) -> tuple[int, ...]:
        return self._where("unsure")

    @cached_property
    def doubts(self) -> tuple[tuple[int, int], ...]:
        """The stretches of its text that need a look. One wrong digit spoils all of its number."""
        if not self.unsure:
            return ()
        starts = [0, *accumulate(map(len, self.texts))]
        numbers = (number.span() for number in _NUMBER.finditer(self.text))
        around = {offset: span for span in numbers for offset in range(*span)}
        offsets = (starts[index] for index in self.unsure if self.cells[index].text)
        return tuple(sorted({around.get(offset, (offset, offset + 1)) for offset in offsets}))

    @cached_property
    def gaps(self) -> tuple[int, ...]:
        return self._where("gap")

    @cached_property
    def stale(self) -> tuple[int, ...]:
        return self._where("stale")

    @property
    def settled(self) -> bool:
        return not (self.uncut or self.stale)

    def _where(self, attribute: str) -> tuple[int, ...]:
        return tuple(compress(count(), map(attrgetter(attribute), self.cells)))


class Place(NamedTuple):
    """A cell of a page, written or not. Cell -1 is the start of its line."""

    line: int
    cell: int


class Caret(NamedTuple):
    """A point of a document between two cells. `cells` counts those of its line before it."""

    page: int
    line: int
    cells: int


class Span(NamedTuple):
    start: Caret
    stop: Caret


@dataclass(frozen=True, eq=False)
class PageReading:
    """What was read from an imported page. The page's cells hold it as the user has it now."""

    transcript: Transcript
    size: tuple[int, int]  # width and height
    dpi: float
    thumbnail: bytes  # JPEG
    tables: tuple[results.Table, ...] = ()
    wraps: Mapping[int, str] = field(default_factory=dict)
    """The rows of line breaks within a paragraph, and what stands for each in running text."""
    strokes: PackedStrokes = NO_STROKES
    """Of the characters that were written with a pen, each tagged with its row."""
    graphics: tuple[results.Graphic, ...] = ()
    ink: FreeInk = NO_INK
    """The user's own ink, as it was when this was read."""


@dataclass(frozen=True, eq=False)
class Import:
    """A page of a notebook, a picture or a PDF, or plain paper, with what is written over it.

    Boxes and ink are in the pixels of the upright page.
    """

    source: Source
    number: int
    count: int  # of the pages in the source
    kind: str = "auto"
    engine: str = "full"
    turned: float = 0.0
    region: results.Box | None = None
    """The only part to read."""
    corrections: tuple[results.Correction, ...] = ()
    """Made to an earlier reading, and waiting for one that has their glyphs."""
    reading: PageReading | None = None
    paper: Paper | None = None
    """With this it is a free page, and has no file."""
    ink: FreeInk = NO_INK
    under: PageReading | None = None
    """What was read of the background alone, once `reading` holds the ink too."""


@dataclass(frozen=True, eq=False)
class Page:
    """Lines on Heullim's own paper, or those that were read from an imported page."""

    lines: tuple[CellLine, ...] = ()
    imported: Import | None = None

    def __post_init__(self) -> None:
        """An imported page is read whole, so no edit leaves a cell of it to be read again."""
        if self.imported and any(line.stale for line in self.lines):
            object.__setattr__(self, "lines", tuple(map(_not_stale, self.lines)))

    def line(self, index: int) -> CellLine:
        return self.lines[index] if 0 <= index < len(self.lines) else CellLine()

    def cell(self, place: Place) -> Cell:
        return self.line(place.line).cell(place.cell)

    def with_line(self, index: int, line: CellLine) -> "Page":
        return replace(self, lines=_put(self.lines, index, line, CellLine()))

    def with_lines(self, start: int, stop: int, lines: Iterable[CellLine]) -> "Page":
        """Put `lines` in the place of those from `start` up to `stop`."""
        above = padded(self.lines, start, CellLine())[:start]
        return replace(self, lines=(*above, *lines, *self.lines[stop:]))

    def places(self) -> Iterator[Place]:
        for number, line in enumerate(self.lines):
            yield from (Place(number, index) for index in range(len(line.cells)))

    def joint(self, number: int) -> Joint:
        """Return how a line goes on into the next."""
        line, following = self.line(number), self.line(number + 1)
        both_ruled = all(each.ruled and each.written for each in (line, following))
        return line.joint if both_ruled else Joint.BREAK

    def ending(self, number: int) -> str:
        """Return the text between a line and the next."""
        if (joint := self.joint(number)) is Joint.BREAK:
            return "\n" if number + 1 < len(self.lines) else ""
        spaced = self.lines[number].text.endswith(" ") or self.lines[number + 1].text[:1] == " "
        return " " if joint is Joint.SPACE and not spaced else ""

    @cached_property
    def text(self) -> str:
        return "".join(line.text + self.ending(number) for number, line in enumerate(self.lines))

    @cached_property
    def starts(self) -> list[int]:
        """Where each line begins in the text."""
        lengths = (len(line.text) + len(self.ending(n)) for n, line in enumerate(self.lines))
        return [0, *accumulate(lengths)][:-1]

    @cached_property
    def doubts(self) -> list[tuple[int, int]]:
        lines = zip(self.starts, self.lines, strict=True)
        return [(start + a, start + b) for start, line in lines for a, b in line.doubts]

    @cached_property
    def characters(self) -> int:
        return len("".join(self.text.split()))

    @cached_property
    def settled(self) -> bool:
        return not self.has_unread_ink and all(line.settled for line in self.lines)

    @property
    def has_unread_ink(self) -> bool:
        free = self.imported
        return bool(free and free.reading and free.reading.ink is not free.ink)

    @property
    def blank(self) -> bool:
        """Nothing on it would be lost."""
        free = self.imported
        return self.empty and (not free or (free.paper is not None and not free.ink))

    def place_at(self, offset: int) -> Place:
        """Return the cell of a character of the text. It is for free and imported pages."""
        number = max(0, bisect_right(self.starts, offset) - 1)
        return Place(number, offset - self.starts[number]) if self.lines else Place(0, -1)

    @property
    def unread(self) -> bool:
        return self.imported is not None and self.imported.reading is None

    @cached_property
    def empty(self) -> bool:
        """It has no text, and no ink that will give any."""
        return not any(line.written for line in self.lines)


@dataclass(frozen=True, eq=False)
class Document:
    pages: tuple[Page, ...] = (Page(),)

    def with_page(self, index: int, page: Page) -> "Document":
        return Document(_put(self.pages, index, page, Page()))

    def lines(self) -> Iterator[CellLine]:
        """Yield those of the grid and ruled pages."""
        return (line for page in self.pages if not page.imported for line in page.lines)

    def imports(self) -> Iterator[Import]:
        """Yield the pages that came from files."""
        return (p.imported for p in self.pages if p.imported and not p.imported.paper)

    @property
    def text(self) -> str:
        """A blank line stands between pages."""
        return PAGE_BREAK.join(page.text for page in self.pages if not page.empty)

    @property
    def settled(self) -> bool:
        return all(page.settled for page in self.pages)

    @property
    def empty(self) -> bool:
        return all(page.blank for page in self.pages)

    def next_unsure(self, page_number: int, place: Place) -> tuple[int, Place] | None:
        """Return the page and place of the first unsure cell after the given one, going round."""
        unsure = [
            (number, Place(line_number, index))
            for number, page in enumerate(self.pages)
            for line_number, line in enumerate(page.lines)
            for index in line.unsure
        ]
        later = (each for each in unsure if each > (page_number, place))
        return next(later, unsure[0] if unsure else None)


def padded(items: tuple[Item, ...], length: int, filler: Item) -> tuple[Item, ...]:
    return items + (filler,) * (length - len(items))


def _not_stale(line: CellLine) -> CellLine:
    for index in line.stale:
        line = line.with_cell(index, replace(line.cells[index], stale=False))
    return line


def _put(items: tuple[Item, ...], index: int, item: Item, filler: Item) -> tuple[Item, ...]:
    return (*padded(items, index, filler)[:index], item, *items[index + 1 :])
