"""Paper of one row that never runs out: the writer goes round, and the ink clears ahead."""

from collections.abc import Iterator

from PySide6.QtCore import QPointF, QRectF

from app.documents.model import Page, Place
from app.pad.paper.layout import PaperLayout

TRAIL = 0.5  # the share of the row behind the last character in which ink stays
FAINTEST = 0.3  # the opacity at the far end of that


class RingLayout(PaperLayout):
    """The rows of an ordinary page, all in one place. Only the trail of the last ink shows.

    Nothing on it ever moves, so the pen need not wait.
    """

    def __init__(self, page: Page, size: int, width: float, *, ruled: bool) -> None:
        super().__init__(page, size, width, ruled=ruled)
        last = next(self._backwards(), None)
        self._row = self.row_of(last) if last else 0
        self._head = self.cell_rect(last).right() if last else self.left
        self._trail: dict[Place, float] = {}
        for place in self._backwards():
            box, reach = self.cell_rect(place), TRAIL * self.columns * size
            if self._trail and -self._along(self.row_of(place), box.left()) > reach:
                break
            age = max(0.0, -self._along(self.row_of(place), box.right())) / reach
            self._trail[place] = 1 - (1 - FAINTEST) * min(age, 1) ** 2

    def ahead(self, point: QPointF) -> float:
        """How many cells a point lies beyond the last character, going round."""
        return self._along(self.row_under(point), point.x()) / self.size

    def opacity(self, place: Place) -> float:
        return self._trail.get(place, 0.0)

    def top_of(self, row: int) -> int:
        return super().top_of(0)

    def row_at(self, y: float) -> int:
        return self._row

    def row_under(self, point: QPointF) -> int:
        written = (place for place in self._trail if not self.page.cell(place).blank)
        x, boxes = point.x(), [(self.row_of(place), self.cell_rect(place)) for place in written]
        if earlier := [box for row, box in boxes if row < self._row]:
            is_on_them = min(b.left() for b in earlier) < x < max(b.right() for b in earlier)
            return self._row - is_on_them
        start = min((box.left() for _, box in boxes), default=0.0)
        return self._row + (start > self.left and x < min(start, self._head - self.size))

    def places_in(self, area: QRectF) -> Iterator[Place]:
        return reversed(self._trail)

    def places_on(self, row: int, area: QRectF) -> Iterator[Place]:
        return (place for place in super().places_on(row, area) if place in self._trail)

    def _along(self, row: int, x: float) -> float:
        return (row - self._row) * self.columns * self.size + x - self._head

    def _backwards(self) -> Iterator[Place]:
        for number, line in reversed([*enumerate(self.page.lines)]):
            yield from (Place(number, index) for index in reversed(range(len(line.written))))
