"""Keeps the readings of a document up to date, one small job at a time."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, NamedTuple, TypeVar

import numpy as np
from PySide6.QtCore import QObject, Signal

from app.documents.cuts import LooseInk
from app.documents.model import BLANK, Cell, CellLine, Joint, Page, Place
from app.documents.rows import judge_row_ends
from app.documents.unread import cut_line, read_loose
from app.pad.editor import Editor
from app.pad.reading.worker import RecognizerWorker
from recognizer.online.options import DEFAULTS, Charset, Options
from recognizer.online.results import UNREAD, Reading

if TYPE_CHECKING:
    from recognizer.online.reader import Recognizer

REACH = 4  # a change may correct this many cells to either side, and the rest of their words
ANCHORS = 8  # beyond those, cells that give context and stay as they are
BATCH = 48  # small enough that new ink never queues for long behind an opened file
READINGS_KEPT = 128  # two batches, at 50 KB a reading; older cells are simply read again

Result = TypeVar("Result")
_Alone = dict[tuple[int, Charset], Reading]
Readings = dict[int, Reading]
"""By the number of their cell in its line."""


class Stretch(NamedTuple):
    """Cells of one line to be ranked together."""

    page_number: int
    line_number: int
    cells: range


class Reader(QObject):
    settled_changed = Signal()

    def __init__(self, editor: Editor, worker: RecognizerWorker) -> None:
        super().__init__(editor)
        self.options = DEFAULTS
        self.writing = False
        """The pen is still at work on the cell at the cursor, which therefore waits."""
        self._editor, self._worker = editor, worker
        self._alone: _Alone = {}
        self._ranked: dict[int, Reading] = {}
        self._busy = False
        self._was_settled = True
        editor.changed.connect(self.advance)

    def forget(self) -> None:
        """The recognizer or the options have changed, so nothing read so far may be reused."""
        self._alone = {}

    def options_for(self, cell: Cell) -> Options:
        return replace(self.options, charset=cell.charset)

    def reading_of(self, cell: Cell) -> Reading | None:
        """Return the whole reading, with parts and scores, of a cell that was read of late."""
        return self._ranked.get(cell.ink.identity) if cell.ink else None

    def reading_alone(self, cell: Cell) -> Reading | None:
        """Return a cell's reading out of context, unless its ink would have to be read for it."""
        if cell.ink is None or cell.fixed:
            return _anchor(cell)
        return self._alone.get((cell.ink.identity, cell.charset))

    def advance(self) -> None:
        """Start the next job, if there is one and the worker is free."""
        if not self._busy:
            self._start_next()
        if self._was_settled != self._editor.document.settled:
            self._was_settled = not self._was_settled
            self.settled_changed.emit()

    def _start_next(self) -> None:
        pages, shown = self._editor.document.pages, self._editor.state.page_number
        for page_number in (shown, *range(len(pages))):
            if not pages[page_number].settled:
                for number, line in enumerate(pages[page_number].lines):
                    if not line.settled and self._start_on(page_number, number, line):
                        return

    def _start_on(self, page_number: int, number: int, line: CellLine) -> bool:
        state = self._editor.state
        is_open = self.writing and (page_number, number) == (state.page_number, state.cursor.line)
        if line.uncut:
            if not is_open:
                self._cut(page_number, number, line)
            return not is_open
        cells = _stale_stretch(line, state.cursor.cell if is_open else None)
        if cells:
            self._read(Stretch(page_number, number, cells), line)
        return bool(cells)

    def _cut(self, page_number: int, number: int, line: CellLine) -> None:
        def apply(cut: CellLine, readings: dict[bytes, Reading]) -> None:
            for cell in cut.cells:
                if cell.ink and cell.charset is options.charset and cell.ink.shape in readings:
                    self._keep(cell, readings[cell.ink.shape])
            state, cursor = self._editor.state, None
            if (page_number, number) == (state.page_number, state.cursor.line):
                cursor = Place(number, _follow(line.cell(state.cursor.cell), cut, state.cursor))
            self._editor.amend(page_number, {number: cut}, cursor)

        options = self._options_for_line(line)
        work = partial(cut_line, line, options)
        self._submit(work, lambda cut: apply(*cut), lambda: apply(replace(line, uncut=False), {}))

    def _options_for_line(self, line: CellLine) -> Options:
        return replace(self.options, charset=shared_charset(line.cells), context=False)

    def _read(self, stretch: Stretch, line: CellLine) -> None:
        """Read the first cell that lacks a reading; if none does, rank them all in context."""
        known = {index: self.reading_alone(line.cells[index]) for index in stretch.cells}
        readings = {index: reading for index, reading in known.items() if reading}
        for index, reading in readings.items():
            self._keep(line.cells[index], reading)
        if unread := [line.cells[index] for index in known if index not in readings]:
            self._read_alone(unread if line.ruled else unread[:1], line)
            return
        page = self._editor.document.pages[stretch.page_number]
        options = replace(self.options, charset=shared_charset(line.cells[n] for n in readings))
        apply = partial(self._apply, stretch)
        self._submit(
            partial(_in_context, page, stretch, readings, options),
            lambda ranked: apply(*ranked),
            lambda: apply(readings, {stretch.line_number: _read_as(line, readings)}),
        )

    def _read_alone(self, cells: list[Cell], line: CellLine) -> None:
        """On a ruled line, a character is read far better as a part of its line."""
        each_options, line_options = [*map(self.options_for, cells)], self._options_for_line(line)

        def work(recognizer: Recognizer) -> list[Reading]:
            found = read_loose(LooseInk(line), line_options, recognizer)[1] if line.ruled else {}
            return [
                (cell.ink and cell.charset is line_options.charset and found.get(cell.ink.shape))
                or recognizer.read(cell.character(), options)
                for cell, options in zip(cells, each_options, strict=True)
            ]

        def keep(readings: list[Reading]) -> None:
            for cell, reading in zip(cells, readings, strict=True):
                self._keep(cell, reading, alone)

        alone = self._alone  # which `forget` may replace meanwhile
        # Ink never changes, so this result is good for any revision.
        self._submit(work, keep, lambda: keep([UNREAD] * len(cells)), any_revision=True)

    def _keep(self, cell: Cell, reading: Reading, alone: _Alone | None = None) -> None:
        if cell.ink and not cell.fixed:
            key = cell.ink.identity, cell.charset
            _remember(self._alone if alone is None else alone, key, reading)

    def _apply(self, stretch: Stretch, readings: Readings, lines: dict[int, CellLine]) -> None:
        for index, reading in readings.items():
            cell = lines[stretch.line_number].cells[index]
            if cell.ink and not cell.fixed:
                _remember(self._ranked, cell.ink.identity, reading)
        self._editor.amend(stretch.page_number, lines)

    def _submit(
        self,
        work: Callable[[Recognizer], Result],
        done: Callable[[Result], None],
        instead: Callable[[], None],
        any_revision: bool = False,
    ) -> None:
        revision = self._editor.revision

        def finish(outcome: Callable[..., None], *result: Result) -> None:
            if any_revision or revision == self._editor.revision:
                outcome(*result)
            self._busy = False
            self.advance()

        self._busy = True
        self._worker.submit(work, partial(finish, done), partial(finish, instead))


def shared_charset(cells: Iterable[Cell]) -> Charset:
    """Cells that were written under different restrictions are read together under none."""
    charsets = {cell.charset for cell in cells if cell.ink and not cell.fixed}
    return charsets.pop() if len(charsets) == 1 else Charset.ALL


def _stale_stretch(line: CellLine, open_cell: int | None) -> range:
    """Return the first stale cells with their neighbours, stopping short of the open cell."""
    cells = line.cells
    first = next((index for index in line.stale if index != open_cell), None)
    if first is None:
        return range(0)
    last = max(i for i in range(first, min(first + BATCH, len(cells))) if cells[i].stale)
    start, end = max(0, first - REACH), min(len(cells) - 1, last + REACH)
    start, stop = min([start, *line.word_at(start)]), max([end, *line.word_at(end)]) + 1
    if open_cell is not None and start <= open_cell < stop:
        return range(start, open_cell) if first < open_cell else range(open_cell + 1, stop)
    return range(start, stop)


def _in_context(
    page: Page,
    stretch: Stretch,
    readings: Readings,
    options: Options,
    recognizer: Recognizer,
) -> tuple[Readings, dict[int, CellLine]]:
    """Return the readings ranked in context, and the lines that this changes."""
    number, cells = stretch.line_number, stretch.cells
    line, (before, after) = page.lines[number], _around(page, number, cells)
    voiced = {n: each for n, each in readings.items() if each.text and not line.cells[n].void}
    ranked = recognizer.in_context([*before, *voiced.values(), *after], options)
    readings = readings | dict(zip(voiced, ranked[len(before) :], strict=False))
    line = _read_as(line, readings)
    if not options.context:
        return readings, {number: line}
    return readings, judge_row_ends(
        page.with_line(number, line), number, cells, recognizer.is_space
    )


def _around(page: Page, number: int, cells: range) -> tuple[list[Reading], list[Reading]]:
    """Return the context on each side of some cells. A ruled line may carry on the one above."""
    line = page.lines[number]
    before = line.cells[max(0, cells.start - ANCHORS) : cells.start]
    if len(before) < ANCHORS and (joint := page.joint(number - 1)) is not Joint.BREAK:
        above = page.lines[number - 1].written[-ANCHORS:]
        before = (*above, *[BLANK] * (joint is Joint.SPACE), *before)
    after = (cell for cell in line.cells[cells.stop : cells.stop + ANCHORS] if not cell.stale)
    return [_anchor(c) for c in before if not c.void], [_anchor(c) for c in after if not c.void]


def _read_as(line: CellLine, readings: Readings) -> CellLine:
    cells = list(line.cells)
    for index, reading in readings.items():
        cells[index] = cells[index].read_as(reading)
    return replace(line, cells=tuple(cells))


def _anchor(cell: Cell) -> Reading:
    return Reading.certain(cell.text or " ")


def _follow(cell: Cell, cut: CellLine, cursor: Place) -> int:
    """Return where the last point of `cell` has gone."""
    if cell.ink:
        last = cell.ink.strokes[-1][-1]
        for index, other in enumerate(cut.cells):
            if other.ink and any(np.array_equal(stroke[-1], last) for stroke in other.ink.strokes):
                return index
    return min(cursor.cell, len(cut.cells) - 1)


Key = TypeVar("Key")


def _remember(readings: dict[Key, Reading], key: Key, reading: Reading) -> None:
    readings.pop(key, None)
    readings[key] = reading
    if len(readings) > READINGS_KEPT:
        del readings[next(iter(readings))]
