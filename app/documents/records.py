"""Between documents and the records of other ink formats."""

from collections.abc import Iterator, Sequence

import numpy as np

from app.documents.ink import Ink, character_of, traces_of
from app.documents.lines import strokes_of
from app.documents.model import BLANK, Cell, CellLine, Document, Page
from app.documents.stored_lines import REACH
from recognizer.ink.model import Character, FreeLine, Grid, Record

FILL = 0.76  # of a cell's side, for ink that comes without a cell
LINES_PER_PAGE = 40
UNITS = 1000  # to a cell's side in exported ink: finer than any pen, and short to write


def document_of(records: Sequence[Record]) -> Document:
    """Lay each record on a line of its own, still to be read."""
    lines = [_ruled(each) if isinstance(each, FreeLine) else _grid(each) for each in records]
    starts = range(0, max(1, len(lines)), LINES_PER_PAGE)
    return Document(tuple(Page(tuple(lines[start : start + LINES_PER_PAGE])) for start in starts))


def records_of(document: Document) -> Iterator[Record]:
    """Yield each line that holds ink, labelled with its text. A typed character is a space."""
    for line in document.lines():
        if not any(cell.ink for cell in line.cells):
            continue
        written = [cell for cell in line.written if not cell.void]
        label = "".join(cell.text if cell.ink else " " for cell in written).rstrip()
        known = label if all(cell.text for cell in written) else None
        if line.ruled:
            yield FreeLine(_exported(character_of(strokes_of(line), boxed=False)).strokes, known)
        else:
            cells = [_exported(cell.character()) for cell in written]
            while not cells[-1].strokes:
                cells.pop()
            yield Grid(tuple(cells), known)


def _exported(character: Character) -> Character:
    scaled = (np.rint(s * [UNITS, UNITS, 1][: s.shape[1]]) for s in character.strokes)
    return Character.of(scaled, UNITS if character.cell_size else None)


def _ruled(record: FreeLine) -> CellLine:
    if not record.strokes:
        return CellLine()
    points = Character(record.strokes).points
    low, (width, height) = points.min(axis=0), np.ptp(points, axis=0)
    widest = max(np.ptp(stroke[:, 0]) for stroke in record.strokes)
    # A line of flat strokes has no height to go by.
    side = max(height, widest / 4, width / REACH) / FILL or 1.0
    corner = (low[0] - side * (1 - FILL) / 2, low[1] + (height - side) / 2)
    ink = Ink(traces_of(record.strokes, corner, side), boxed=False)
    return CellLine((Cell(ink, stale=True),), ruled=True, uncut=True)


def _grid(record: Grid) -> CellLine:
    """Cells that have no size share one scale, and one base line if they seem to have had one."""
    inked = [cell.points for cell in record.cells if cell.strokes]
    if not inked:
        return CellLine()
    largest = max(np.ptp(points, axis=0).max() for points in inked)
    heights = np.concatenate(inked)[:, 1]
    in_a_row = np.ptp(heights) < 1.6 * largest
    side = max(largest / FILL, np.ptp(heights) if in_a_row else 0) or 1.0

    def cell_of(character: Character) -> Cell:
        if not character.strokes:
            return BLANK
        points, size = character.points, character.cell_size
        if size and np.abs(points / size - 0.5).max() < 1.5:
            return Cell(Ink(traces_of(character.strokes, (0, 0), size)), stale=True)
        centre = (points.min(axis=0) + points.max(axis=0)) / 2
        if in_a_row:
            centre[1] = (heights.min() + heights.max()) / 2
        return Cell(Ink(traces_of(character.strokes, centre - side / 2, side), False), stale=True)

    return CellLine(tuple(map(cell_of, record.cells)))
