"""A page of Heullim's own paper as a sheet and its text, like any page that was read."""

import math
import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, islice
from typing import NamedTuple

import numpy as np

from app.assets import FONT
from app.documents.brush import to_sheet
from app.documents.lines import spans, width_of
from app.documents.model import Cell, CellLine, Document, Page
from app.documents.records import records_of
from recognizer.drawing import render
from recognizer.ink.model import Brush, Tool, Trace
from recognizer.scan import results
from recognizer.scan.results import Box, Correction, Glyph, Guess, empty_picture
from recognizer.sheet import Sheet, TextBox

CELL, BAND = 160, 58  # pixels: the side of a cell, and the band for its reading above it
COLUMNS = 14  # across A4, this makes a cell 13 mm
_PITCH = CELL + BAND
_A4 = 210 / 25.4, 297 / 25.4  # inches
_TYPED, _LABEL = 0.56 * CELL, 0.68 * BAND
_INK = 0.11, 0.14, 0.2
# Translucent, so that no reader of the PDF takes a rule for a stroke of the pen.
_RULE = Brush(Tool.HIGHLIGHTER, (0.78, 0.34, 0.24), 2.0, opacity=0.6)


@dataclass(frozen=True)
class SpacedPage(results.Page):
    """Its text keeps every space and empty line that the user left."""

    spaced: str = ""
    is_laid_out = True

    @property
    def text(self) -> str:
        return self.spaced


class _Row(NamedTuple):
    line: CellLine
    cells: Sequence[Cell]


class _Placed(NamedTuple):
    cell: Cell
    origin: tuple[int, int]  # to which its ink is relative
    room: Box

    @property
    def glyph(self) -> Glyph:
        cell, box = self.cell, self.room
        if cell.ink:
            box = Box(*(np.multiply(cell.ink.bounds, CELL) + self.origin * 2).astype(int).tolist())
            box = Box(box.left - 4, box.top - 4, box.right + 4, box.bottom + 4)
        else:
            inset = round((CELL - _TYPED) / 2)
            box = Box(
                box.left + box.width // 5,
                box.top + inset,
                box.right - box.width // 5,
                box.bottom - inset,
            )
        # Only the confidence of the first reading is kept.
        others = () if cell.fixed else (Guess(text, 0.0) for text in cell.candidates[1:])
        return Glyph(box, (Guess(cell.text, 1.0 if cell.fixed else cell.confidence), *others))


class Printout:
    """A page as long as it is written, under its readings; or else fitted to A4 without them."""

    def __init__(self, page: Page, number: int, on_a4: bool = False) -> None:
        self._page, self._number, self._on_a4 = page, number, on_a4
        columns = max([COLUMNS, *(math.ceil(width_of(line)) for line in page.lines if line.ruled)])
        rows = list(_wrap(page, columns))
        while on_a4 and _size(columns, len(rows), on_a4) != _size(columns, 0, on_a4):
            columns = math.ceil(1.1 * columns)
            rows = list(_wrap(page, columns))
        self._columns, self._size = columns, _size(columns, len(rows), on_a4)
        self._dpi, self._left = self._size[0] / _A4[0], (self._size[0] - columns * CELL) // 2
        self._rows = {self._left + BAND + n * _PITCH: row for n, row in enumerate(rows)}
        self._placed = [list(_place(row, self._left, top)) for top, row in self._rows.items()]

    def draw(self) -> Sheet:
        elements: list[Trace | TextBox] = []
        for top, row in self._rows.items():
            elements += _rule(self._left, top, self._columns, row.line.ruled)
        elements += (trace for row in self._placed for each in row for trace in _trace(each))
        elements += (text for row in self._placed for text in _type(row, not self._on_a4))
        sheet = Sheet(render, self._dpi, self._number, self._size, elements=tuple(elements))
        return replace(sheet, records=tuple(records_of(Document((self._page,)))), is_placed=False)

    def transcribe(self) -> SpacedPage:
        """On A4 each row is a line, and a correction, so that the PDF is read back alike."""
        rows, on_a4 = self._placed, self._on_a4
        glyphs = (each.glyph for row in rows for each in row if each.cell.text.strip())
        text = "\n".join(map(_text_of, rows)) if on_a4 else self._page.text

        def line(text: str) -> results.Line:
            words = (tuple(islice(glyphs, len(word))) for word in text.split())
            return results.Line(tuple(results.Word(word, handwritten=True) for word in words))

        runs = groupby(map(line, text.split("\n")), lambda line: bool(line.words))
        return SpacedPage(
            empty_picture(*self._size),
            tuple(results.Block(tuple(run)) for has_words, run in runs if has_words),
            self._dpi,
            self._number,
            corrections=tuple(each for row in rows for each in _settle(row)) if on_a4 else (),
            spaced=text,
        )


def _size(columns: int, rows: int, on_a4: bool) -> tuple[int, int]:
    margin = round(columns * CELL / 13) if on_a4 else CELL // 6
    width = columns * CELL + 2 * margin
    return width, max(rows * _PITCH + 2 * margin, on_a4 * round(width * _A4[1] / _A4[0]))


def _wrap(page: Page, columns: int) -> Iterator[_Row]:
    """A word is kept in one row, where a search can find it."""
    lines = list(page.lines)
    while lines and not lines[-1].written:
        lines.pop()
    for line in lines or [CellLine()]:
        if line.ruled:
            yield _Row(line, line.cells)
            continue
        cells = [cell for cell in line.written if not cell.void]
        shape = "".join(" " if cell.spacing else "x" for cell in cells)
        rows = re.finditer(rf"(.{{1,{columns}}})(?: |$)|(.{{{columns}}})", shape)
        yield from [_Row(line, cells[slice(*r.span(r.lastindex or 0))]) for r in rows] or [
            _Row(line, ())
        ]


def _place(row: _Row, left: int, top: int) -> Iterator[_Placed]:
    edges = spans(row.line) if row.line.ruled else [(n, n + 1) for n in range(len(row.cells))]
    for cell, (start, end) in zip(row.cells, edges, strict=True):
        room = Box(left + round(start * CELL), top, left + round(end * CELL), top + CELL)
        yield _Placed(cell, (left if row.line.ruled else room.left, top), room)


def _rule(left: int, top: int, columns: int, ruled: bool) -> Iterator[Trace]:
    right, bottom = left + columns * CELL, top + CELL
    ends = [(left, y, right, y) for y in (bottom, top)[: 2 - ruled]]
    ends += [] if ruled else [(x, top, x, bottom) for x in range(left, right + 1, CELL)]
    return (Trace(np.reshape(each, (2, 2)).astype(float), _RULE) for each in ends)


def _trace(placed: _Placed) -> Iterator[Trace]:
    strokes = placed.cell.ink.strokes if placed.cell.ink else ()
    return (to_sheet(stroke, CELL, placed.origin, _INK) for stroke in strokes)


def _type(row: Sequence[_Placed], with_readings: bool) -> Iterator[TextBox]:
    for cell, _, room in row if with_readings else ():
        if cell.ink and cell.text.strip():
            yield _set(cell.text, room._replace(top=room.top - BAND, bottom=room.top), _LABEL)
    # A run is one piece of text, or a viewer would take each character for a word.
    for pitch, cells in groupby(row, lambda each: not each.cell.ink and each.room.width):
        run = list(cells)
        if pitch and (text := _text_of(run).rstrip()):
            yield _set(text, run[0].room, _TYPED)._replace(pitch=pitch / _TYPED)


def _set(text: str, room: Box, size: float) -> TextBox:
    """Centre its first character in `room`."""
    width = size * (0.9 if unicodedata.east_asian_width(text.strip()[0]) in "WFA" else 0.55)
    left, top = room.left + (room.width - width) / 2, room.top + (room.height - size) / 2
    return TextBox(text, left, top, size, _INK, FONT)


def _settle(row: Sequence[_Placed]) -> Iterator[Correction]:
    """Typed characters are read apart from the ink, so the ink's correction takes them over."""
    written = [each for each in row if each.cell.text.strip()]
    if inked := tuple(each.glyph.box for each in written if each.cell.ink):
        yield Correction(inked, " ".join(_text_of(row).split()))
        yield from (Correction((each.glyph.box,), "") for each in written if not each.cell.ink)


def _text_of(cells: Sequence[_Placed]) -> str:
    return "".join(each.cell.text for each in cells)
