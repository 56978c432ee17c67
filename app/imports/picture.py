"""The picture of a page, with its doubts, its tables and the character at the cursor marked."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QImage,
    QPainter,
    QPainterPath,
    QPen,
    QResizeEvent,
    QTransform,
    QWheelEvent,
)
from PySide6.QtWidgets import QGraphicsScene, QGraphicsView, QWidget

from app.ui.language import tr
from app.ui.theme import DARK, LIGHT, colours, faded
from recognizer.drawing.paths import Rule
from recognizer.scan.results import Box, Table

ZOOM_STEP = 1.4
_MOST_ZOOM = 16.0  # times the width of the view
_TINY, _LEGIBLE = 11, 17  # pixels of the screen to a character
_LARGEST_FIT = 2.0  # a small crop, blown up to the width of the view, would be a blur


class Marks(NamedTuple):
    unsure: Sequence[Box] = ()
    unread: Sequence[Box] = ()
    current: Box | None = None
    region: Box | None = None
    tables: Sequence[Table] = ()
    is_note: bool = False
    """The user's own ink is on the page, so the marks keep out of its way."""


class PagePicture(QGraphicsView):
    """Positions are in the pixels of the page."""

    zoomed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setScene(QGraphicsScene(self))
        self.setAccessibleName(tr("Page", "쪽 이미지"))
        self.setFrameShape(QGraphicsView.Shape.NoFrame)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)  # or the fit flickers
        self.setAcceptDrops(False)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # the keys go to the text
        self.setCornerWidget(QWidget())  # or the style draws a frame between the scroll bars
        self.viewport().setCursor(Qt.CursorShape.CrossCursor)
        self.marks = Marks()
        self._rules: Sequence[Rule] = ()
        self._levels: Sequence[QImage] = ()
        self._zoom = 1.0

    @property
    def has_picture(self) -> bool:
        return bool(self._levels)

    def show_picture(
        self, size: tuple[int, int], levels: Sequence[QImage], rules: Sequence[Rule] = ()
    ) -> None:
        """Each of the `levels` is half as large as the one before."""
        self._levels, self._rules = levels, rules
        self.setSceneRect(QRectF(QPointF(), QSizeF(*size)))
        self.zoom(1)
        self.viewport().update()

    def mark(self, marks: Marks) -> None:
        if marks != self.marks:
            self.marks = marks
            self.viewport().update()

    def zoom(self, factor: float) -> None:
        """Zoom out as far as the whole page, and in as far as single dots."""
        page, room = self.sceneRect(), self.viewport().size()
        fit = min(_LARGEST_FIT, (room.width() - 2) / max(page.width(), 1))
        whole = min(1.0, room.height() / max(fit * page.height(), 1))
        self._zoom = min(max(self._zoom * factor, whole), _MOST_ZOOM)
        self.setTransform(QTransform.fromScale(fit * self._zoom, fit * self._zoom))
        self.zoomed.emit()

    def close_in(self, type_size: float) -> None:
        """Zoom in until the lines round the present character can be read."""
        if self.marks.current and (shown := type_size * self.transform().m11()) < _TINY:
            self.zoom(_LEGIBLE / shown)
            self.centerOn(_rectangle(self.marks.current).center())
        self.reveal_current()

    def reveal_current(self) -> None:
        if self.marks.current:
            self.ensureVisible(_rectangle(self.marks.current), 24, 24)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.zoom(1)
        self.reveal_current()

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            held = self.mapToScene(pointer := event.position().toPoint())
            self.zoom(ZOOM_STEP ** (event.angleDelta().y() / 120))
            drift = self.mapFromScene(held) - pointer
            for bar, by in (
                (self.horizontalScrollBar(), drift.x()),
                (self.verticalScrollBar(), drift.y()),
            ):
                bar.setValue(bar.value() + by)
        else:
            super().wheelEvent(event)

    def drawBackground(self, painter: QPainter, exposed: QRectF) -> None:  # type: ignore[override]
        painter.fillRect(exposed, colours().hover)
        if self._levels:
            needed = self.sceneRect().width() * self.transform().m11() * self.devicePixelRatioF()
            sharp = [level for level in self._levels if level.width() >= needed]
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
            painter.drawImage(self.sceneRect(), sharp[-1] if sharp else self._levels[0])
            for colour, ends in self._rules:
                painter.setPen(outline_pen(QColor.fromRgbF(*colour, 0.6), 1))
                painter.drawLine(QLineF(*ends))

    def drawForeground(self, painter: QPainter, exposed: QRectF) -> None:  # type: ignore[override]
        """Paper is light in either theme, so the marks do not follow it."""
        if not self._levels:
            return
        unsure, unread, current, region, tables, is_note = self.marks
        painter.setPen(outline_pen(DARK.unsure, 2, Qt.PenStyle.DotLine))
        for area in map(_rectangle, unsure):
            if is_note:
                painter.drawLine(area.bottomLeft(), area.bottomRight())
            else:
                painter.fillRect(area, faded(DARK.unsure, 0.45))
        painter.setPen(outline_pen(faded(LIGHT.accent, 0.45), 1))
        for table in () if is_note else tables:
            painter.drawRects([_rectangle(cell.box) for cell in table.cells])
        painter.setPen(outline_pen(LIGHT.unsure, 2, Qt.PenStyle.DashLine))
        for box in () if is_note else unread:
            painter.drawRect(_rectangle(box))
        painter.setPen(outline_pen(LIGHT.accent, 2))
        if current:
            rim = 2 / self.transform().m11()
            painter.drawRect(_rectangle(current).adjusted(-rim, -rim, rim, rim))
        if region:
            outside = QPainterPath()
            outside.addRect(self.sceneRect())
            outside.addRect(_rectangle(region).intersected(self.sceneRect()))
            painter.fillPath(outside, faded(LIGHT.ink, 0.35))
            painter.drawRect(_rectangle(region))


def _rectangle(box: Box) -> QRectF:
    return QRectF(box.left, box.top, box.width, box.height)


def outline_pen(colour: QColor, width: int, style: Qt.PenStyle = Qt.PenStyle.SolidLine) -> QPen:
    pen = QPen(colour, width, style)
    pen.setCosmetic(True)
    return pen
