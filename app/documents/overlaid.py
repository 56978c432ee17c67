"""A line whose characters are written one over another, so that only their order places them."""

from collections.abc import Iterator
from dataclasses import replace

from app.documents.ink import Ink, PadStroke
from app.documents.model import Cell, CellLine
from app.documents.writing import OPEN_END
from recognizer.online.options import Charset

OPEN = 3  # characters before new strokes that are cut again with them


def with_overlaid_stroke(
    line: CellLine, stroke: PadStroke, after_rest: bool, charset: Charset, learnable: bool
) -> CellLine:
    """No gap can show a space, so the language is left to judge one wherever the pen rested."""
    cells = line.written
    if after_rest and cells and not cells[-1].spacing:
        cells = (*cells, OPEN_END)
    cell = Cell(Ink([stroke], boxed=False, learnable=learnable), charset=charset, stale=True)
    return CellLine((*cells, cell), uncut=True, overlaid=True)


def uncut_runs(line: CellLine) -> Iterator[slice]:
    """Yield the stretches of cells that are to be cut, from the last to the first."""
    stop = len(line.cells)
    while unread := [n for n in range(stop) if _is_unread(line.cells[n])]:
        start = unread[-1]
        while start and _is_loose(line.cells[start - 1]):
            start -= 1
        first = next(n for n in unread if n >= start)
        read = [n for n in range(start, first) if line.cells[n].ink]
        start = min(read[-OPEN:], default=first)
        yield slice(start, unread[-1] + 1)
        stop = start


def with_run(line: CellLine, run: slice, cut: CellLine) -> CellLine:
    cells = (*line.cells[: run.start], *cut.cells, *line.cells[run.stop :])
    return replace(line, cells=cells)


def _is_unread(cell: Cell) -> bool:
    return cell.ink is not None and cell.stale and not cell.text


def _is_loose(cell: Cell) -> bool:
    return not (cell.fixed or cell.pinned) and bool(cell.ink or cell.gap)
