"""Adding a stroke to a page, and making room to write in the middle of a line."""

from dataclasses import replace

from app.documents.ink import Ink, PadStroke
from app.documents.lines import ROOM_WIDTH, shifted, spans, spliced
from app.documents.model import BLANK, Cell, CellLine, Gap, Page, Place
from app.documents.rows import Wrapping, running_on
from recognizer.online.options import Charset

ROOM, SPARE = Cell(gap=Gap.ROOM), Cell(gap=Gap.SPARE)
OPEN_END = Cell(gap=Gap.NONE, stale=True)
ROOM_AHEAD = 2  # cells, so that one can be skipped for a space
NEAR = 0.1  # cells: a stroke this close to the character in hand carries on with it


def with_stroke(
    page: Page, place: Place, stroke: PadStroke, charset: Charset, columns: int, learnable: bool
) -> tuple[Page, Place]:
    """Return the page with one more stroke, and its cell. No `columns` means no wrapping.

    On a ruled line, `place` is the cell that was written last.
    """
    line = page.line(place.line)
    line, index = _opened(line, place.cell, stroke) if line.ruled else (line, place.cell)
    old = line.cell(index)
    earlier, boxed = (old.ink.strokes, old.ink.boxed) if old.ink else ((), not line.ruled)
    ink = Ink((*earlier, stroke), boxed, learnable and (not old.ink or old.ink.learnable))
    cell = Cell(ink, old.candidates, old.confidence, charset=charset, stale=True)
    if line.ruled:
        line = _with_room_kept(line.with_cell(index, cell), index + 1)
    elif old.blank:
        line, index = _begun(line, index, cell, columns)
    else:
        line = line.with_cell(index, cell)
    page, place = page.with_line(place.line, line), Place(place.line, index)
    return running_on(page, place, columns) if columns and old.blank else (page, place)


def with_room(line: CellLine, start: int, stop: int) -> CellLine:
    """Put room in the place of the cells from `start` up to `stop`, or between two cells.

    Room before a word is for another word, and so brings a space with it.
    """
    if stop >= len(line.written):
        return spliced(line, start, len(line.cells))
    if start == stop:
        room = (ROOM,) * (1 if line.ruled else ROOM_AHEAD + 1)
        room += (SPARE,) * (line.cell(start - 1).text == " " != line.cell(start).text)
    else:
        room = (ROOM,) * (1 if line.ruled else stop - start)
        if line.cell(start - 1).text == " " == line.cell(stop).text:
            room, stop = (*room, SPARE), stop + 1
    tail = line.cells[stop:]
    if line.ruled and tail and tail[0].ink and tail[0].text:
        tail = (replace(tail[0], pinned=True), *tail[1:])
    line = replace(line, cells=(*line.cells[:start], *room, *tail))
    line = line.with_cell(start, replace(ROOM, stale=True))
    return _with_room_kept(line, start, restoring=False) if line.ruled else line


def without_room(line: CellLine, cursor: int | None) -> tuple[CellLine, int | None]:
    """Close all room but that at the cursor. Return the line, and where the cursor has gone."""
    rooms = [index for index in line.gaps if _is_room(line.cells[index])]
    for start in reversed([index for index in rooms if index - 1 not in rooms]):
        stop = start
        while _is_room(line.cell(stop)):
            stop += 1
        if cursor is None or not start - 1 <= cursor < stop:
            line = spliced(line, start, stop)
            cursor = cursor - (stop - start) if cursor is not None and cursor >= stop else cursor
    return line, cursor


def _is_room(cell: Cell) -> bool:
    return cell.gap in (Gap.ROOM, Gap.SPARE)


def _begun(line: CellLine, index: int, cell: Cell, columns: int) -> tuple[CellLine, int]:
    """Put the first stroke in an empty cell of the grid, which may change the gaps around it."""
    old, is_new = line.cell(index), index >= len(line.written)
    wrapping = Wrapping(line, columns) if columns else None
    cells = [*line.with_cell(index, cell).cells, BLANK]
    if _is_room(old):
        stop = next(n for n in range(index + 1, len(cells)) if not _is_room(cells[n]))
        ahead = [each for each in cells[index + 1 : stop] if each.gap is Gap.ROOM]
        spare = [BLANK] * (line.cell(stop - 1).gap is Gap.SPARE)
        cells[index + 1 : stop] = [ROOM] * max(ROOM_AHEAD, len(ahead)) + spare
    elif wrapping and cells[index + 1].gap is Gap.FILL and not wrapping.is_hidden(index + 1):
        cells[index + 1] = BLANK
    elif wrapping and not wrapping.free_after(index + 1) and not cells[index + 1].blank:
        cells.insert(index + 1, OPEN_END)
    skipped = index - 1
    while skipped >= 0 and old.void and cells[skipped].gap is old.gap:
        cells[skipped], skipped = BLANK, skipped - 1
    starts_row = wrapping and index and not wrapping.free_after(index)
    if starts_row and (is_new or _is_room(old)) and not cells[index - 1].spacing:
        cells.insert(index, OPEN_END)
        index += 1
    return replace(line, cells=tuple(cells[:-1])), index


def _opened(line: CellLine, last: int, stroke: PadStroke) -> tuple[CellLine, int]:
    """Find or make the cell in which a ruled line's new strokes wait to be cut.

    It follows the writing to its left, since the recognizer takes the strokes in their order.
    """
    middle, extents = float(stroke[:, 0].mean()), spans(line)
    cells, index = list(line.cells), 0
    for number, (cell, (left, right)) in enumerate(zip(line.cells, extents, strict=True)):
        if cell.ink and left < middle < right:  # what is written on may be read anew
            cells[number] = replace(cell, fixed="", correction=None, pinned=False)
        if left < middle and (cell.gap is Gap.ROOM or not cell.blank):
            index = number + (not cell.blank)
    if line.cell(last).ink and extents[last][0] - NEAR < middle < extents[last][1] + NEAR:
        index = last + 1
    if line.uncut and index and cells[index - 1].ink and not cells[index - 1].text:
        index -= 1
    else:
        cells.insert(index, BLANK)
    return replace(line, cells=tuple(cells), uncut=True), index


def _with_room_kept(line: CellLine, index: int, restoring: bool = True) -> CellLine:
    """Push the rest of a ruled line on if the room at `index` is running out."""
    if line.cell(index).gap is not Gap.ROOM:
        return line
    if restoring and line.cell(index + 1).gap is Gap.SPARE:
        line = line.with_cell(index + 1, BLANK)
    left, right = spans(line)[index]
    if right - left > ROOM_WIDTH / 2:
        return line
    tail = shifted(line.cells[index + 1 :], ROOM_WIDTH - (right - left))
    return replace(line, cells=line.cells[: index + 1] + tail)
