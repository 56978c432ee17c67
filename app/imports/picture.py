"""The picture of a page, with its doubts, its tables and the character at the cursor marked."""

from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QImage,
    QMouseEvent,
    QPainter,
    QPainterPath,
    QPen,
    QResizeEvent,
    QTransform,
    QWheelEvent,
)
from PySide6.QtWidgets import QApplication, QGraphicsScene, QGraphicsView, QWidget

from app.ui.language import tr
from app.ui.theme import DARK, LIGHT, colours, faded
from recognizer.scan.results import Box, Table

ZOOM_STEP = 1.4
_MOST_ZOOM = 16.0  # times the width of the view
_TINY, _LEGIBLE = 11, 17  # pixels of the screen to a character
_LARGEST_FIT = 2.0  # a small crop, blown up to the width of the view, would be a blur


class PagePicture(QGraphicsView):
    """Positions are in the pixels of the page."""

    clicked = Signal(QPointF)
    dragged = Signal(Box)

    def __init__(self) -> None:
        super().__init__()
        self.setScene(QGraphicsScene(self))
        self.setAccessibleName(tr("Page", "쪽 이미지"))
        self.setFrameShape(QGraphicsView.Shape.NoFrame)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)  # or the fit flickers
        self.setAcceptDrops(False)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # the keys go to the text
        self.setToolTip(
            tr("Drag round a part to read only that.", "읽을 부분만 끌어서 고를 수 있습니다.")
        )
        self.setCornerWidget(QWidget())  # or the style draws a frame between the scroll bars
        self.viewport().setCursor(Qt.CursorShape.CrossCursor)
        self.unsure: Sequence[Box] = ()
        self.unread: Sequence[Box] = ()
        self.tables: Sequence[Table] = ()
        self.current: Box | None = None
        self.region: Box | None = None
        self._levels: Sequence[QImage] = ()
        self._zoom = 1.0
        self._pressed: QPointF | None = None
        self._band: QRectF | None = None

    @property
    def has_picture(self) -> bool:
        return bool(self._levels)

    def show_picture(self, size: tuple[int, int], levels: Sequence[QImage]) -> None:
        """Each of the `levels` is half as large as the one before."""
        self._levels = levels
        self.setSceneRect(QRectF(QPointF(), QSizeF(*size)))
        self.zoom(1)
        self.verticalScrollBar().setValue(0)
        self.viewport().update()

    def mark(
        self,
        unsure: Sequence[Box],
        unread: Sequence[Box],
        current: Box | None,
        region: Box | None,
        tables: Sequence[Table],
    ) -> None:
        if current and current != self.current:
            self.ensureVisible(_rectangle(current), 24, 24)
        self.unsure, self.unread, self.current = unsure, unread, current
        self.region, self.tables = region, tables
        self.viewport().update()

    def zoom(self, factor: float) -> None:
        """Zoom out as far as the whole page, and in as far as single dots."""
        page, room = self.sceneRect(), self.viewport().size()
        fit = min(_LARGEST_FIT, (room.width() - 2) / max(page.width(), 1))
        whole = min(1.0, room.height() / max(fit * page.height(), 1))
        self._zoom = min(max(self._zoom * factor, whole), _MOST_ZOOM)
        self.setTransform(QTransform.fromScale(fit * self._zoom, fit * self._zoom))

    def close_in(self, type_size: float) -> None:
        """Zoom in until the lines round the present character can be read."""
        if self.current and (shown := type_size * self.transform().m11()) < _TINY:
            self.zoom(_LEGIBLE / shown)
            self.centerOn(_rectangle(self.current).center())
        self._reveal_current()

    def _reveal_current(self) -> None:
        if self.current:
            self.ensureVisible(_rectangle(self.current), 24, 24)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.zoom(1)
        self._reveal_current()

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.setTransformationAnchor(QGraphicsView.ViewportAnchor.AnchorUnderMouse)
            self.zoom(ZOOM_STEP ** (event.angleDelta().y() / 120))
            self.setTransformationAnchor(QGraphicsView.ViewportAnchor.AnchorViewCenter)
        else:
            super().wheelEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        left = event.button() == Qt.MouseButton.LeftButton
        self._pressed, self._band = self._on_page(event) if left and self._levels else None, None

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)  # which notes the point that zooming keeps still
        if self._pressed is not None and event.buttons() & Qt.MouseButton.LeftButton:
            band = QRectF(self._pressed, self._on_page(event)).normalized()
            # A pen slides as it taps, so a short drag is still a click.
            far = max(band.width(), band.height()) * self.transform().m11()
            self._band = band if far > 1.5 * QApplication.startDragDistance() else None
            self.ensureVisible(QRectF(self._on_page(event), QSizeF()), 0, 0)
            self.viewport().update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        pressed, band, self._pressed, self._band = self._pressed, self._band, None, None
        self.viewport().update()
        if band is not None:
            area = band.intersected(self.sceneRect()).toAlignedRect()
            if min(area.width(), area.height()) > 4:
                self.dragged.emit(Box(0, 0, area.width(), area.height()).moved(area.x(), area.y()))
        elif pressed is not None:
            self.clicked.emit(pressed)

    def drawBackground(self, painter: QPainter, exposed: QRectF) -> None:  # type: ignore[override]
        painter.fillRect(exposed, colours().hover)
        if self._levels:
            needed = self.sceneRect().width() * self.transform().m11() * self.devicePixelRatioF()
            sharp = [level for level in self._levels if level.width() >= needed]
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
            painter.drawImage(self.sceneRect(), sharp[-1] if sharp else self._levels[0])

    def drawForeground(self, painter: QPainter, exposed: QRectF) -> None:  # type: ignore[override]
        """Paper is light in either theme, so the marks do not follow it."""
        if not self._levels:
            return
        for box in self.unsure:
            painter.fillRect(_rectangle(box), faded(DARK.unsure, 0.45))
        painter.setPen(_pen(faded(LIGHT.accent, 0.45), 1))
        for table in self.tables:
            painter.drawRects([_rectangle(cell.box) for cell in table.cells])
        painter.setPen(_pen(LIGHT.unsure, 2, Qt.PenStyle.DashLine))
        for box in self.unread:
            painter.drawRect(_rectangle(box))
        painter.setPen(_pen(LIGHT.accent, 2))
        if self.current:
            rim = 2 / self.transform().m11()
            painter.drawRect(_rectangle(self.current).adjusted(-rim, -rim, rim, rim))
        if region := self._band or (_rectangle(self.region) if self.region else None):
            outside = QPainterPath()
            outside.addRect(self.sceneRect())
            outside.addRect(region.intersected(self.sceneRect()))
            painter.fillPath(outside, faded(LIGHT.ink, 0.35))
            painter.drawRect(region)

    def _on_page(self, event: QMouseEvent) -> QPointF:
        return self.mapToScene(event.position().toPoint())


def _rectangle(box: Box) -> QRectF:
    return QRectF(box.left, box.top, box.width, box.height)


def _pen(colour: QColor, width: int, style: Qt.PenStyle = Qt.PenStyle.SolidLine) -> QPen:
    pen = QPen(colour, width, style)
    pen.setCosmetic(True)
    return pen
