"""Keeps the readings of a document up to date, one small job at a time."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, NamedTuple, TypeVar

import numpy as np
from PySide6.QtCore import QObject, Signal

from app.documents.ink import Ink, character_of
from app.documents.lines import recut, strokes_of
from app.documents.model import Cell, Line, Place
from app.pad.editor import Editor
from app.pad.worker import RecognizerWorker
from recognizer.online.options import DEFAULTS, Charset, Options
from recognizer.online.results import Candidate, Reading

if TYPE_CHECKING:
    from recognizer.online.reader import Recognizer

UNREADABLE = Reading((Candidate("□", 0.0),))
REACH = 6  # how many cells to either side a change may correct
ANCHORS = 4  # beyond those, cells that give context and stay as they are
BATCH = 48  # small enough that new ink never queues for long behind an opened file
READINGS_KEPT = 256  # several batches; older cells are simply read again

Result = TypeVar("Result")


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
        self._alone: dict[tuple[int, Charset], Reading] = {}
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
        return self._ranked.get(cell.ink.serial) if cell.ink else None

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

    def _start_on(self, page_number: int, number: int, line: Line) -> bool:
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

    def _cut(self, page_number: int, number: int, line: Line) -> None:
        def apply(cut: Line) -> None:
            state, cursor = self._editor.state, None
            if (page_number, number) == (state.page_number, state.cursor.line):
                cursor = Place(number, _follow(line.cell(state.cursor.cell), cut, state.cursor))
            self._editor.amend(page_number, {number: cut}, cursor)

        work = partial(_groups, line, self.options)
        uncut = replace(line, uncut=False)
        self._submit(work, lambda groups: apply(recut(line, groups)), lambda: apply(uncut))

    def _read(self, stretch: Stretch, line: Line) -> None:
        """Read the first cell that lacks a reading; if none does, rank them all in context."""
        start, stop = stretch.cells.start, stretch.cells.stop
        before = [_anchor(cell) for cell in line.cells[max(0, start - ANCHORS) : start]]
        readings = []
        for cell in line.cells[start:stop]:
            if cell.ink is None or cell.fixed:
                readings.append(_anchor(cell))
            elif known := self._alone.get((cell.ink.serial, cell.charset)):
                readings.append(known)
                _remember(self._alone, (cell.ink.serial, cell.charset), known)
            else:
                self._read_alone(cell, cell.ink)
                return
        after = [_anchor(cell) for cell in line.cells[stop : stop + ANCHORS] if not cell.stale]
        options = replace(self.options, charset=Charset.ALL)
        apply = partial(self._apply, stretch, line)
        self._submit(
            lambda recognizer: recognizer.in_context([*before, *readings, *after], options),
            lambda ranked: apply(ranked[len(before) :]),
            lambda: apply(readings),
        )

    def _read_alone(self, cell: Cell, ink: Ink) -> None:
        # Ink never changes, so this result is good for any revision.
        keep = partial(_remember, self._alone, (ink.serial, cell.charset))
        options = self.options_for(cell)
        self._submit(
            lambda recognizer: recognizer.read(ink.character(), options),
            keep,
            lambda: keep(UNREADABLE),
            any_revision=True,
        )

    def _apply(self, stretch: Stretch, line: Line, readings: list[Reading]) -> None:
        cells = list(line.cells)
        for index, reading in zip(stretch.cells, readings, strict=False):
            cell = cells[index] = cells[index].read_as(reading)
            if cell.ink and not cell.fixed:
                _remember(self._ranked, cell.ink.serial, reading)
        lines = {stretch.line_number: replace(line, cells=tuple(cells))}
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


def _stale_stretch(line: Line, open_cell: int | None) -> range:
    """Return the first stale cells with their neighbours, stopping short of the open cell."""
    cells = line.cells
    first = next((i for i, cell in enumerate(cells) if cell.stale and i != open_cell), None)
    if first is None:
        return range(0)
    last = max(i for i in range(first, min(first + BATCH, len(cells))) if cells[i].stale)
    start, stop = max(0, first - REACH), min(len(cells), last + 1 + REACH)
    if open_cell is not None and start <= open_cell < stop:
        return range(start, open_cell) if first < open_cell else range(open_cell + 1, stop)
    return range(start, stop)


def _anchor(cell: Cell) -> Reading:
    return Reading.certain(cell.text or " ")


def _groups(line: Line, options: Options, recognizer: Recognizer) -> list[list[int]]:
    given = character_of(strokes_of(line), boxed=False).strokes
    if not given:
        return []
    numbers = {id(stroke): number for number, stroke in enumerate(given)}
    characters = recognizer.cut(given, options)
    return [[numbers[id(stroke)] for stroke in character.strokes] for character in characters]


def _follow(cell: Cell, cut: Line, cursor: Place) -> int:
    """Return where the last stroke of `cell` has gone."""
    if cell.ink:
        last = cell.ink.strokes[-1]
        for index, other in enumerate(cut.cells):
            if other.ink and any(np.array_equal(stroke, last) for stroke in other.ink.strokes):
                return index
    return min(cursor.cell, len(cut.cells) - 1)


Key = TypeVar("Key")


def _remember(readings: dict[Key, Reading], key: Key, reading: Reading) -> None:
    readings.pop(key, None)
    readings[key] = reading
    if len(readings) > READINGS_KEPT:
        del readings[next(iter(readings))]
