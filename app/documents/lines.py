"""Reshaping lines. On a ruled line the ink moves too, so that it is cut the same way again."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from app.documents.ink import Ink, Trace
from app.documents.model import BLANK, Cell, Line, padded

TYPED_WIDTH = 0.7  # a handwritten syllable fills about this much of a row's height
SPACE_WIDTH = 0.45
LETTER_GAP = 0.08


@lru_cache(maxsize=64)  # more ruled lines than a screen shows
def spans(line: Line) -> tuple[tuple[float, float], ...]:
    """Return where each cell of a ruled line begins and ends."""
    found, right = [], 0.0
    for cell in line.cells:
        if cell.ink:
            left, _, right, _ = cell.ink.bounds
        else:
            left, right = right, right + (SPACE_WIDTH if cell.text == " " else TYPED_WIDTH)
        found.append((left, right))
    return tuple(found)


def width_of(line: Line) -> float:
    return max((right for _, right in spans(line)), default=0.0)


def split(line: Line, index: int) -> tuple[Line, Line]:
    """Return the cells before `index`, and the rest as a line of their own."""
    head = line.cells if line.ruled else padded(line.cells, index, BLANK)
    tail = line.cells[index:]
    if line.ruled and tail:
        tail = _shifted(tail, LETTER_GAP - spans(line)[index][0])
    return replace(line, cells=head[:index]), replace(line, cells=tail)


def can_join(head: Line, tail: Line) -> bool:
    return head.ruled == tail.ruled or not (head.written and tail.written)


def joined(head: Line, tail: Line) -> Line:
    """Return one line of both, with the cell at the seam due to be read in its new context."""
    if head.ruled != tail.ruled:
        return head if head.written else tail
    rest = _shifted(tail.cells, width_of(head)) if head.ruled else tail.cells
    line = Line(head.cells + rest, head.ruled, head.uncut or tail.uncut)
    seam = max(0, len(head.cells) - 1)
    return line.with_cell(seam, replace(line.cell(seam), stale=True)) if line.cells else line


def spliced(line: Line, start: int, stop: int, cells: Sequence[Cell] = ()) -> Line:
    """Put inkless `cells` in the place of those from `start` up to `stop`."""
    head, tail = split(line, start)[0], split(line, stop)[1]
    return joined(replace(head, cells=(*head.cells, *cells)), tail)


def strokes_of(line: Line) -> list[Trace]:
    return [stroke for cell in line.cells if cell.ink for stroke in cell.ink.strokes]


def recut(line: Line, groups: Sequence[Sequence[int]]) -> Line:
    """Sort a ruled line's strokes into new cells, leaving what the user fixed or typed alone.

    Each group holds indices into `strokes_of(line)`; an empty group is a space.
    """
    strokes = strokes_of(line)
    owners = [cell for cell in line.cells if cell.ink for _ in range(cell.ink.stroke_count)]
    typed = _typed_runs(line)
    cells = list(typed[-1])
    placed: set[Ink | None] = set()
    for group in groups:
        if not group and cells and cells[-1].ink:
            cells.append(BLANK)
        for index in group:
            if owners[index].fixed and owners[index].ink not in placed:
                placed.add(owners[index].ink)
                cells.append(owners[index])
        if free := [index for index in group if not owners[index].fixed]:
            cells.append(_cell_of([strokes[i] for i in free], [owners[i] for i in free]))
        for index in group:
            cells += typed[index]
    return Line(tuple(cells), ruled=True)


def _cell_of(strokes: list[Trace], owners: list[Cell]) -> Cell:
    """Strokes that stay together keep their cell, and with it their reading."""
    last = owners[-1]
    if last.ink and [owner.ink for owner in owners] == [last.ink] * last.ink.stroke_count:
        return replace(last, stale=True)
    return Cell(Ink(strokes, boxed=False), charset=last.charset, stale=True)


def _typed_runs(line: Line) -> dict[int, list[Cell]]:
    """Return the runs of inkless cells that hold typed text, by the stroke that they follow."""
    runs: dict[int, list[Cell]] = defaultdict(list)
    last_stroke = -1
    for cell in line.cells:
        if cell.ink:
            last_stroke += cell.ink.stroke_count
        else:
            runs[last_stroke].append(cell)
    return defaultdict(list, {key: run for key, run in runs.items() if any(c.fixed for c in run)})


def _shifted(cells: tuple[Cell, ...], distance: float) -> tuple[Cell, ...]:
    step = np.array([distance, 0, 0, 0], np.float32)
    return tuple(
        replace(cell, ink=Ink([stroke + step for stroke in cell.ink.strokes], boxed=False))
        if cell.ink
        else cell
        for cell in cells
    )
