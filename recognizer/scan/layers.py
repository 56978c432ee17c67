"""Reading the layers of a sheet, each in its own way, into one page of text."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import cycle, groupby, pairwise, starmap
from typing import TYPE_CHECKING

import numpy as np

from recognizer.formats.checks import check_lines
from recognizer.ink.layout.lines import PageLayout, find_layout
from recognizer.ink.model import Character, FreeLine, Grid
from recognizer.online.lines.formulas import with_formulas_marked
from recognizer.scan.layout.analysis import affine_move, turned, turning
from recognizer.scan.layout.tables import arrange_with_tables, ruled_tables
from recognizer.scan.layout.view import Progress, moved
from recognizer.scan.preprocess.normalize import to_grey
from recognizer.scan.results import (
    Block,
    Box,
    Glyph,
    Graphic,
    Guess,
    Line,
    Page,
    Table,
    Word,
    empty_picture,
)
from recognizer.scan.structure.ink_graphics import with_ink_graphics
from recognizer.sheet import Figure, Layers, Sheet

if TYPE_CHECKING:
    from recognizer.online.reader import Recognizer
    from recognizer.online.results import Reading

_GUESSES = 6
_GUTTER = 0.9  # character heights between columns of type
_PARAGRAPH = 0.9  # of a line's height: more white than this above it begins a block


@dataclass(frozen=True)
class LayerReader:
    pen: Callable[[], "Recognizer"]
    """Called only for a page with pen strokes, since the pen engine is slow to load."""

    def read(
        self,
        sheet: Sheet,
        layers: Layers,
        read_picture: Callable[[Sheet, Progress], Page],
        progress: Progress,
    ) -> Page:
        typed, tables = _arranged(layers.text, sheet)
        # Ink is drawn only for whoever shows it.
        image = empty_picture(*sheet.size) if sheet.is_ink else sheet.image
        page = Page(image, (), sheet.dpi, sheet.number, tables=tables)
        strokes, told = ((), ()) if sheet.records else (layers.strokes, layers.kinds)
        layout = find_layout(strokes, told)
        ink = self._read_records(sheet) if sheet.records else self._read_ink(layout, progress)
        marked = partial(
            with_ink_graphics,
            strokes=strokes,
            kinds=layout.kinds,
            told=told,
            elements=sheet.elements,
        )
        own = merge_blocks(typed, ink)
        if layers.rest is None:
            return marked(_with_blocks(page, own, np.eye(3)))
        if layers.overlay is not None:
            over = read_picture(Sheet(layers.overlay, sheet.dpi, sheet.number), progress)
            back = np.linalg.inv(turning(sheet.size, over.turned)[0])
            own = merge_blocks(own, _with_blocks(page, over.blocks, back).blocks)
        scanned = read_picture(Sheet(layers.rest, sheet.dpi, sheet.number), progress)
        matrix, _ = turning(sheet.size, scanned.turned)
        # A crooked scan with a stamp on it is turned, but not notes with a photograph in them.
        if scanned.turned and _length(scanned.blocks) > _length(own):
            upright, _ = turned(sheet.image, scanned.turned, fill=255)
            inked = marked(replace(page, blocks=tuple(own)))
            page = _with_blocks(replace(scanned, image=upright), inked.blocks, matrix)
            page = _with_graphics(page, inked.graphics, matrix)
            return replace(page, blocks=tuple(merge_blocks(page.blocks, scanned.blocks)))
        pictured = _with_blocks(page, scanned.blocks, np.linalg.inv(matrix))
        page = replace(page, tables=tables + (() if scanned.turned else scanned.tables))
        page = _with_graphics(page, scanned.graphics, np.linalg.inv(matrix))
        return marked(_with_blocks(page, merge_blocks(own, pictured.blocks), np.eye(3)))

    def read_words(self, line: FreeLine) -> tuple[Word, ...]:
        return tuple(_words(self._read_line(line)))

    def _read_ink(self, layout: PageLayout, progress: Progress) -> Iterator[Block]:
        blocks = [[line.ink for line in block] for block in layout.blocks]
        check_lines(line for block in blocks for line in block)
        done, total = 0, sum(map(len, blocks))
        for block in blocks:
            lines = []
            for line in block:
                progress(done, total)
                done += 1
                if words := self.read_words(line):
                    lines.append(Line(words))
            if lines:
                yield Block(tuple(lines))

    def _read_records(self, sheet: Sheet) -> Iterator[Block]:
        """Each is read in its own units, exactly as it is without a sheet."""
        check_lines(sheet.records)
        grids = self.pen().read_records(each for each in sheet.records if isinstance(each, Grid))
        lines = []
        for record, placements in zip(sheet.records, sheet.placements, strict=True):
            if isinstance(record, Grid):
                read = list(zip(record.cells, next(grids), strict=True))
            else:
                read = self._read_line(record)
            placed = (
                (Character(tuple(map(placement.apply, character.strokes))), reading)
                for (character, reading), placement in zip(read, cycle(placements))
            )
            if words := tuple(_words(placed)):
                lines.append(Line(words))
        if lines:
            yield Block(tuple(lines))

    def _read_line(self, line: FreeLine) -> list[tuple[Character, "Reading"]]:
        read = with_formulas_marked(self.pen().read_line(line))
        return [(written.character, written.reading) for written in read]


def _words(read: Iterable[tuple[Character, "Reading"]]) -> Iterator[Word]:
    for is_word, run in groupby(read, lambda each: bool(each[0].strokes)):
        if is_word:
            yield Word(tuple(starmap(_glyph, run)), handwritten=True)


def _glyph(character: Character, reading: "Reading") -> Glyph:
    (left, top), (right, bottom) = character.points.min(axis=0), character.points.max(axis=0)
    guesses = (Guess(each.text, each.confidence) for each in reading.candidates[:_GUESSES])
    box = Box(int(left) - 1, int(top) - 1, int(right) + 2, int(bottom) + 2)
    return Glyph(box, tuple(guesses), character.strokes)


def _arranged(lines: Sequence[Line], sheet: Sheet) -> tuple[Sequence[Block], tuple[Table, ...]]:
    """Keep the file's own order, which is nearly always the order of reading, but for tables."""
    may_be_ruled = lines and (not sheet.is_ink or isinstance(sheet.background, Figure))
    ruled = ruled_tables(to_grey(sheet.image), 1, 0, lines) if may_be_ruled else []
    blocks, tables = arrange_with_tables(lines, ruled, _GUTTER)
    return blocks if tables else _paragraphs(lines), tables


def _paragraphs(lines: Sequence[Line]) -> list[Block]:
    boxes = [line.box for line in lines]
    cuts = [
        index
        for index, (above, box) in enumerate(pairwise(boxes), 1)
        if box.bottom < above.top or box.top - above.bottom > _PARAGRAPH * box.height
    ]
    return [Block(tuple(lines[a:b])) for a, b in pairwise([0, *cuts, len(lines)]) if a < b]


def merge_blocks(one: Iterable[Block], other: Iterable[Block]) -> list[Block]:
    """Keep the order of each, and take whichever next block begins higher on the page."""
    first, second, merged = deque(one), deque(other), []
    while first and second:
        is_higher = second[0].lines[0].box.bottom < first[0].lines[0].box.top
        merged.append((second if is_higher else first).popleft())
    return [*merged, *first, *second]


def _with_blocks(page: Page, blocks: Iterable[Block], matrix: np.ndarray) -> Page:
    """Return the page with these blocks, carried through a matrix and kept within its image."""
    move = affine_move(matrix, page.image.shape)
    carried = (Block(tuple(moved(line.words, move) for line in block.lines)) for block in blocks)
    return replace(page, blocks=tuple(carried))


def _with_graphics(page: Page, more: Iterable[Graphic], matrix: np.ndarray) -> Page:
    move = affine_move(matrix, page.image.shape)
    return replace(
        page, graphics=(*page.graphics, *(Graphic(kind, move(box)) for kind, box in more))
    )


def _length(blocks: Iterable[Block]) -> int:
    return sum(len(block.text) for block in blocks)
