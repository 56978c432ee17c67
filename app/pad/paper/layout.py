"""Where everything lies on the paper.

A row is a line of square cells under a narrow band for their readings, as on manuscript paper.
"""

import math
from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate

from PySide6.QtCore import QPointF, QRectF

from app.documents.lines import SPACE_WIDTH, spans, width_of
from app.documents.model import CellLine, Page, Place
from app.documents.rows import RowEnd, Wrapping, end_of_row

MARGIN = 12
END_MARGIN = 26  # on the right, for the sign of how each row ends
BAND = 0.36  # of a cell's side
LEAST_BAND = 22  # pixels: still legible, and still a target for a pen


class PaperLayout:
    """One page at one size. Below its last line, empty lines go on for ever."""

    def __init__(
        self,
        page: Page,
        size: int,
        width: float,
        *,
        ruled: bool = False,
        one_row: bool = False,
        row_ends: bool = False,
    ) -> None:
        self.page, self.size, self.one_row, self.row_ends = page, size, one_row, row_ends
        self._ruled = ruled
        self._wrappings: dict[int, Wrapping] = {}
        self._origins: dict[Place, tuple[int, int]] = {}  # painting asks for each several times
        self.band = max(LEAST_BAND, round(size * BAND))
        self.pitch = size + self.band
        left, self.right_margin = (MARGIN // 2, END_MARGIN) if row_ends else (MARGIN, MARGIN)
        fitting = max(2, int((width - left - self.right_margin) // size))
        self.left = left + max(0, round((width - left - self.right_margin - fitting * size) / 2))
        self.columns = fitting
        if one_row:  # which grows to the right instead of wrapping
            self.columns = max(fitting, _length(page.line(0)) + fitting // 2 + 2)
        heights = map(self._rows_of, range(len(page.lines)))
        self._first_rows = [0, *accumulate(heights)]
        self.rows = self._first_rows[-1]

    def line(self, number: int) -> CellLine:
        return self._wrapping(number).line

    def is_hidden(self, place: Place) -> bool:
        """Whether a cell is a gap that takes no room where it is."""
        return self._wrapping(place.line).is_hidden(place.cell)

    def opacity(self, place: Place) -> float:
        return 1.0

    def height(self, rows: int) -> int:
        return rows * self.pitch + 2 * MARGIN

    def row_width(self, line: CellLine) -> int:
        """A ruled line that was written on wider paper keeps its length."""
        overhang = math.ceil(width_of(line)) if line.ruled else 0
        return max(self.columns, overhang) * self.size

    def row_rect(self, row: int) -> QRectF:
        """The cells of a row, without its band."""
        width = self.row_width(self.line(self.line_at(row)[0]))
        return QRectF(self.left, self.top_of(row), width, self.size)

    def top_of(self, row: int) -> int:
        return MARGIN + row * self.pitch + self.band

    def row_under(self, point: QPointF) -> int:
        return self.row_at(point.y())

    def row_at(self, y: float) -> int:
        return 0 if self.one_row else max(0, int((y - MARGIN) // self.pitch))

    def rows_in(self, area: QRectF) -> range:
        return range(self.row_at(area.top()), self.row_at(area.bottom()) + 1)

    def line_at(self, row: int) -> tuple[int, int]:
        """Return the number of the line that `row` belongs to, and of its first slot there."""
        if row >= self.rows:
            return len(self.page.lines) + row - self.rows, 0
        number = bisect_right(self._first_rows, row) - 1
        return number, (row - self._first_rows[number]) * self.columns

    def row_of(self, place: Place) -> int:
        if place.line >= len(self.page.lines):
            return self.rows + place.line - len(self.page.lines)
        return self._first_rows[place.line] + self._slot_of(place) // self.columns

    def origin(self, place: Place) -> QPointF:
        """The point to which the ink of a cell is relative."""
        if place not in self._origins:
            column = self._slot_of(place) % self.columns
            self._origins[place] = self.left + column * self.size, self.top_of(self.row_of(place))
        return QPointF(*self._origins[place])

    def cell_rect(self, place: Place) -> QRectF:
        origin, line = self.origin(place), self.line(place.line)
        if place.cell < 0:
            left, right = 0.0, 0.0
        elif not line.ruled:
            left, right = float(self.is_hidden(place)), 1.0
        elif place.cell < len(line.cells):
            left, right = spans(line)[place.cell]
            left, right = max(0.0, left - 0.04), right + 0.04
        else:
            left, right = width_of(line), width_of(line) + SPACE_WIDTH
        size = self.size
        return QRectF(origin.x() + left * size, origin.y(), (right - left) * size, size)

    def label_rect(self, place: Place) -> QRectF:
        cell = self.cell_rect(place)
        return QRectF(cell.left(), cell.top() - self.band, cell.width(), self.band)

    def row_end(self, row: int) -> RowEnd | None:
        number, first = self.line_at(row)
        end = end_of_row(self.page, number, first // self.columns, self.columns)
        return end if self.row_ends else None

    def row_end_rect(self, row: int) -> QRectF:
        cells = self.row_rect(row)
        return QRectF(cells.right(), cells.top(), END_MARGIN, self.size)

    def in_band(self, point: QPointF) -> bool:
        return point.y() < self.row_rect(self.row_at(point.y())).top()

    def place_at(self, point: QPointF) -> Place:
        """Return the cell at or nearest to `point`. A band belongs to the row below it."""
        number, first = self.line_at(self.row_under(point))
        line, x = self.line(number), (point.x() - self.left) / self.size
        if not line.ruled:
            slot = first + min(max(0, int(x)), self.columns - 1)
            return Place(number, self._wrapping(number).index_at(slot))
        if not line.cells or x > width_of(line) + SPACE_WIDTH / 2:
            return Place(number, len(line.cells))
        gaps = [max(left - x, x - right) for left, right in spans(line)]
        return Place(number, gaps.index(min(gaps)))

    def places_in(self, area: QRectF) -> Iterator[Place]:
        """Yield the cells that may show in `area`. Ink can stray a cell beyond its own."""
        area = area.adjusted(-self.size, -self.size / 2, self.size, self.size / 2)
        for row in self.rows_in(area):
            yield from self.places_on(row, area)

    def places_on(self, row: int, area: QRectF) -> Iterator[Place]:
        number, first = self.line_at(row)
        line = self.line(number)
        if line.ruled:
            left, right = ((x - self.left) / self.size for x in (area.left(), area.right()))
            indices = (
                index
                for index, (start, end) in enumerate(spans(line))
                if (start <= right and left <= end) or line.cells[index].mark
            )
        else:
            wrapping = self._wrapping(number)
            indices = (wrapping.index_at(first + column) for column in self.columns_in(area))
        return (Place(number, index) for index in indices if index < len(line.cells))

    def columns_in(self, area: QRectF) -> range:
        first, last = ((x - self.left) // self.size for x in (area.left(), area.right()))
        return range(max(0, int(first)), min(self.columns, int(last) + 1))

    def _wrapping(self, number: int) -> Wrapping:
        if number not in self._wrappings:
            line = self.page.line(number).on_paper(self._ruled)
            self._wrappings[number] = Wrapping(line, self.columns)
        return self._wrappings[number]

    def _rows_of(self, number: int) -> int:
        return 1 if self.line(number).ruled else self._wrapping(number).rows

    def _slot_of(self, place: Place) -> int:
        """A hidden gap stands at the far edge of the cell before it."""
        if self.line(place.line).ruled:
            return 0
        return max(0, self._wrapping(place.line).slot_of(place.cell) - self.is_hidden(place))


def _length(line: CellLine) -> int:
    return math.ceil(width_of(line)) if line.ruled else len(line.cells)
