"""Line wrapping: how a paragraph lies in rows, and what stands between one row and the next."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from app.documents.lines import joined, split, width_of
from app.documents.model import BLANK, Cell, CellLine, Gap, Joint, Page, Place

CONTEXT = 12  # cells on each side of a row's end by which a space there is judged
RULED_WORD = 2.5  # cells: with less than this left of a ruled line, few words would fit
RULED_CHARACTER = 1.2  # and with less than this, the writer may have broken off inside a word


class Wrapping:
    """A line of cells in rows of `columns`. Slots count the cells that take up room."""

    def __init__(self, line: CellLine, columns: int) -> None:
        self.line, self.columns = line, columns
        self._hidden = _hidden(line, columns) if line.gaps else ()

    @property
    def rows(self) -> int:
        # A line that leaves one cell free or none runs on into the next row. Two free cells end
        # it, so writing on the next row starts a paragraph, as it does on paper.
        return (self.slot_of(len(self.line.cells)) + 1) // self.columns + 1

    def slot_of(self, index: int) -> int:
        return index - bisect_left(self._hidden, index)

    def index_at(self, slot: int) -> int:
        hidden = self._hidden
        return slot + bisect_right(range(len(hidden)), slot, key=lambda n: hidden[n] - n)

    def is_hidden(self, index: int) -> bool:
        return index >= 0 and self.slot_of(index) == self.slot_of(index + 1)

    def free_after(self, count: int) -> int:
        """Return how many cells of its row are left after the first `count` of the line."""
        return -self.slot_of(count) % self.columns


@lru_cache(maxsize=256)  # more paragraphs than a page holds
def _hidden(line: CellLine, columns: int) -> tuple[int, ...]:
    hidden: list[int] = []
    for index in line.gaps:
        gap, free = line.cells[index].gap, (len(hidden) - index) % columns
        if gap is Gap.FILL:
            shown = free > 0 and all(line.cell(index + n).gap is gap for n in range(free))
        else:
            shown = gap is not Gap.NONE and (gap is not Gap.SPACE or free > 0)
        if not shown:
            hidden.append(index)
    return tuple(hidden)


class RowEnd(NamedTuple):
    line_number: int
    between: range
    """The cells between the last character of the row and the first of the next."""
    joint: Joint
    free: int
    """How many cells are left of the row after its last character."""


def end_of_row(page: Page, number: int, row: int, columns: int) -> RowEnd | None:
    """Return how a row of a line ends, if there is writing in it and the text goes on after it."""
    line = page.line(number)
    wrapping, length = Wrapping(line, columns), len(line.written)
    first, following = (wrapping.index_at(each * columns) for each in (row, row + 1))
    if line.ruled or following >= length:
        if first >= length or number + 1 >= len(page.lines):
            return None
        rest = range(length, len(line.cells))
        return RowEnd(number, rest, page.joint(number), wrapping.free_after(length))
    start = stop = following
    while start > first and line.cells[start - 1].spacing:
        start -= 1
    while stop < length and line.cells[stop].spacing:
        stop += 1
    joint = Joint.SPACE if any(cell.text for cell in line.cells[start:stop]) else Joint.NONE
    end = RowEnd(number, range(start, stop), joint, wrapping.free_after(start))
    return end if start > first else None


def with_joint(page: Page, end: RowEnd, joint: Joint) -> Page:
    """Settle what stands at the end of a row, and leave the ink where it is if that can be."""
    number = end.line_number
    line, count = page.line(number), 1
    if line.ruled:
        return page.with_line(number, replace(line, joint=joint, pinned=True))
    head, tail = split(line, end.between.start)[0], split(line, end.between.stop)[1]
    if end.joint is Joint.BREAK:
        tail, count = page.line(number + 1), 2
    if joint is Joint.BREAK or tail.ruled:
        lines = [replace(head, pinned=True), tail]
    else:
        lines = [joined(replace(head, cells=head.cells + _filling(joint, end.free)), tail)]
    return page.with_lines(number, number + count, lines)


def _filling(joint: Joint, free: int) -> tuple[Cell, ...]:
    if not free:
        return (Cell(gap=Gap(joint), pinned=True),)
    space = (BLANK,) if joint is Joint.SPACE else ()
    return space + (Cell(gap=Gap.FILL),) * (free - len(space))


def running_on(page: Page, place: Place, columns: int) -> tuple[Page, Place]:
    """Join a line to the one above if its first word, begun at `place`, would not have fitted."""
    above, line = page.line(place.line - 1), page.line(place.line)
    if not above.written or above.pinned or above.ruled != line.ruled:
        return page, place
    if line.ruled:
        free = columns - width_of(above)
        if len(line.cells) == 1 and free < min(RULED_WORD, columns / 3):
            above = replace(above, joint=Joint.SPACE, pinned=free > RULED_CHARACTER)
        return page.with_line(place.line - 1, above), place
    wrapping, length = Wrapping(above, columns), len(above.written)
    free = wrapping.free_after(length)
    is_word = place.cell + 1 == len(line.cells) == free and all(cell.ink for cell in line.cells)
    adjoins = wrapping.rows * columns == wrapping.slot_of(length) + free
    if not (is_word and adjoins and free <= columns // 3):
        return page, place
    end = RowEnd(place.line - 1, range(length, len(above.cells)), Joint.BREAK, free)
    return with_joint(page, end, Joint.SPACE), Place(end.line_number, length + free + place.cell)


def judge_row_ends(
    page: Page, number: int, cells: range, is_space: Callable[[str, str], bool]
) -> dict[int, CellLine]:
    """Decide, by the text on either side, the open row ends among some cells of a line."""
    line = page.lines[number]
    for index in line.gaps:
        cell = line.cells[index]
        if index in cells and cell.gap in (Gap.SPACE, Gap.NONE) and not cell.pinned:
            before, after = _text(line, index - CONTEXT, index), _text(line, index + 1)
            gap = Gap.SPACE if is_space(before, after) else Gap.NONE
            line = line.with_cell(index, replace(cell, gap=gap))
    lines = {number: line}
    for upper in (number - 1, number):
        head, tail = (lines.get(each, page.line(each)) for each in (upper, upper + 1))
        if page.joint(upper) is not Joint.BREAK and not head.pinned:
            spaced = is_space(_text(head, len(head.written) - CONTEXT), _text(tail, 0))
            lines[upper] = replace(head, joint=Joint.SPACE if spaced else Joint.NONE)
    return lines


def _text(line: CellLine, start: int, stop: int | None = None) -> str:
    cells = line.written[max(0, start) : start + CONTEXT if stop is None else stop]
    return "".join(cell.text for cell in cells)
