"""Reshaping lines. On a ruled line the ink moves too, so that it is cut the same way again."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from app.documents.ink import PadStroke
from app.documents.model import BLANK, Cell, CellLine, Gap, Joint, padded

TYPED_WIDTH = 0.7  # a handwritten syllable fills about this much of a row's height
SPACE_WIDTH = 0.45
LETTER_GAP = 0.08
ROOM_WIDTH = 2.2  # to write in, when room is made


@lru_cache(maxsize=64)  # more ruled lines than a screen shows
def spans(line: CellLine) -> tuple[tuple[float, float], ...]:
    """Return where each cell of a ruled line begins and ends."""
    found, right = [], 0.0
    for index, cell in enumerate(line.cells):
        if cell.mark:  # it takes no room, or it would hide the characters that it marks
            left = right
        elif cell.ink:
            left, _, right, _ = cell.ink.bounds
        elif cell.gap is Gap.ROOM:
            left, right = right, max(right, _start_of(line.cells[index + 1 :], right + ROOM_WIDTH))
        else:
            left, right = right, right + _inkless_width(cell)
        found.append((left, right))
    return tuple(found)


def _inkless_width(cell: Cell) -> float:
    return SPACE_WIDTH if cell.spacing else TYPED_WIDTH


def _start_of(cells: Sequence[Cell], without_ink: float) -> float:
    """Return where cells begin, going by the first that holds ink."""
    ahead = 0.0
    for cell in cells:
        if cell.ink:
            return cell.ink.bounds[0] - ahead
        ahead += _inkless_width(cell)
    return without_ink


def width_of(line: CellLine) -> float:
    return max((right for _, right in spans(line)), default=0.0)


def split(line: CellLine, index: int) -> tuple[CellLine, CellLine]:
    """Return the cells before `index`, and the rest as a line of their own."""
    head = line.cells if line.ruled else padded(line.cells, index, BLANK)
    tail = line.cells[index:]
    if line.ruled and tail:
        tail = shifted(tail, LETTER_GAP - spans(line)[index][0])
    first = replace(line, cells=head[:index], joint=Joint.BREAK, pinned=False)
    return first, replace(line, cells=tail)


def can_join(head: CellLine, tail: CellLine) -> bool:
    return head.ruled == tail.ruled or not (head.written and tail.written)


def joined(head: CellLine, tail: CellLine) -> CellLine:
    """Return one line of both, with the cell at the seam due to be read in its new context."""
    if head.ruled != tail.ruled:
        return head if head.written else tail
    rest = shifted(tail.cells, width_of(head)) if head.ruled else tail.cells
    if head.ruled and head.cells and rest and rest[0].ink and rest[0].text:
        rest = (replace(rest[0], pinned=True), *rest[1:])  # or the next cut could undo the edit
    line = replace(tail, cells=head.cells + rest, uncut=head.uncut or tail.uncut)
    seam = max(0, len(head.cells) - 1)
    return line.with_cell(seam, replace(line.cell(seam), stale=True)) if line.cells else line


def spliced(line: CellLine, start: int, stop: int, cells: Sequence[Cell] = ()) -> CellLine:
    """Put inkless `cells` in the place of those from `start` up to `stop`."""
    head, tail = split(line, start)[0], split(line, stop)[1]
    return joined(replace(head, cells=(*head.cells, *cells)), tail)


def strokes_of(line: CellLine) -> list[PadStroke]:
    return [stroke for cell in line.cells if cell.ink for stroke in cell.ink.strokes]


def shifted(cells: tuple[Cell, ...], distance: float) -> tuple[Cell, ...]:
    return tuple(replace(c, ink=c.ink.shifted(distance)) if c.ink else c for c in cells)
