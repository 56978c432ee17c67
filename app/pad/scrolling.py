"""When the paper moves: at once for the keyboard, and for the pen only between characters."""

from PySide6.QtCore import QObject, QPointF, QRectF
from PySide6.QtWidgets import QScrollArea

from app.documents.model import Place
from app.pad.canvas import Canvas
from app.pad.editor import Editor
from app.pad.rest_timer import RestTimer

DELAY = 250  # milliseconds away from the character, so that a flourish in the air does not count
AWAY = 0.35  # of a cell: further than the hand strays between two strokes of one character


class Scroller(QObject):
    """A pause does not show that a character is finished, since 가 may still become 각.

    The pen or the mouse leaving the character does.
    """

    def __init__(self, area: QScrollArea, canvas: Canvas, editor: Editor) -> None:
        super().__init__(area)
        self.held = False
        """The character at the cursor may be unfinished, so the paper must stay."""
        self._area, self._canvas, self._editor = area, canvas, editor
        self._wanted = QRectF()
        self._timer = RestTimer(self)
        self._timer.rested.connect(self._move_on)
        canvas.pen_down.connect(self._timer.stop)
        canvas.pen.hovered.connect(lambda point: self._hover(point, AWAY))
        canvas.left.connect(lambda point: self._hover(point, 0))

    @property
    def view(self) -> QRectF:
        return QRectF(self._area.viewport().rect().translated(-self._canvas.pos()))

    def follow_cursor(self) -> None:
        self._timer.stop()
        if not (self.held or self._canvas.drawing):
            self._reveal(self._with_band(self._editor.cursor))

    def _hover(self, point: QPointF, slack: float) -> None:
        if not self.held:
            return
        layout = self._canvas.paper_layout
        character, margin = layout.cell_rect(self._editor.cursor), slack * layout.size
        if layout.line(self._editor.cursor.line).ruled:  # where no cell shows how wide it will be
            character.adjust(0, 0, 2 * margin, 0)
        is_away = not character.adjusted(-margin, -margin, margin, margin).contains(point)
        self._wanted = self._where_next(character, point) if is_away else QRectF()
        if self._wanted.isEmpty() or self.view.contains(self._wanted):
            self._timer.stop()
        elif not self._timer.isActive():
            self._timer.wait(DELAY)

    def _where_next(self, character: QRectF, pointer: QPointF) -> QRectF:
        """Return the paper that the writer will want next."""
        layout, cursor = self._canvas.paper_layout, self._editor.cursor
        row = layout.row_of(cursor)
        ahead = QRectF(character.right(), character.top(), layout.size, layout.size)
        if layout.one_row:
            is_near = self.view.contains(ahead)
            return (
                ahead if is_near else ahead.adjusted(0, 0, self.view.width() / 2 - layout.size, 0)
            )
        if ahead.right() <= layout.row_rect(row).right() + 1 and pointer.y() < character.bottom():
            return QRectF() if ahead.intersects(self.view) else ahead
        below = layout.row_rect(row + 1)
        return QRectF(below.left(), below.top(), layout.size, layout.size)

    def _move_on(self) -> None:
        self.held = False
        self._reveal(self._wanted)

    def _with_band(self, place: Place) -> QRectF:
        return self._canvas.paper_layout.cell_rect(place).adjusted(
            0, -self._canvas.paper_layout.band, 0, 0
        )

    def _reveal(self, area: QRectF) -> None:
        box = area.toRect()
        x, y = box.center().x(), box.center().y()
        self._area.ensureVisible(x, y, box.width() // 2 + 4, box.height() // 2 + 4)
