"""A picture of a page's free ink, from which even a full page repaints within a frame."""

from collections.abc import Iterable
from functools import partial

from PySide6.QtCore import QObject, QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QImage, QPainter, QPen

from app.documents.brush import cell_side, in_cells
from app.documents.free_ink import FreeInk, FreeStroke
from app.pad.paper.brush import paint_stroke
from app.tasks.thread import WorkerThread
from recognizer.ink.model import Tool

_AT_ONCE = 60  # strokes, which are drawn within a frame; more are left to a thread
_MOST_PIXELS = 16_000_000


class InkLayer(QObject):
    changed = Signal(QRectF)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._ink, self._image, self._size = FreeInk(), QImage(), QSize()
        self._scale, self._is_stale = 1.0, False
        self._thread = WorkerThread(self, "ink")

    @property
    def busy(self) -> bool:
        return self._thread.busy

    def close(self) -> None:
        self._thread.close()

    def fit(self, size: QSize, scale: float) -> None:
        """Follow the size of the page, and the pixels of the screen to each of its own."""
        scale = min(scale, (_MOST_PIXELS / max(size.width() * size.height(), 1)) ** 0.5)
        if (size, scale) != (self._size, self._scale):
            if size != self._size or not self._ink:
                self._image = QImage()
            self._size, self._scale, self._is_stale = size, scale, bool(self._ink)
            self._catch_up()

    def show(self, ink: FreeInk) -> None:
        before, self._ink = self._ink, ink
        if ink is before:
            return
        old, new = set(before.strokes), set(ink.strokes)
        if old and old.isdisjoint(new):
            self._image = QImage()
            self.changed.emit(bounds_of(old))
        if area := bounds_of(old ^ new):
            if len(near := ink.within(*edges_of(area))) > _AT_ONCE:
                near, self._is_stale = [], self._is_stale or not old <= new or len(new - old) > 1
                if not self._is_stale:  # a long stroke across much writing
                    self.draw(new - old)
            else:
                with self._painter() as painter:
                    painter.setClipRect(area)
                    painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_Clear)
                    painter.fillRect(area, Qt.GlobalColor.black)
                    _paint(painter, near)
            self.changed.emit(area)
        self._catch_up()

    def draw(self, strokes: Iterable[FreeStroke]) -> None:
        """Paint over what is there, until that part is next drawn."""
        with self._painter() as painter:
            _paint(painter, strokes)

    def clear(self) -> None:
        self._ink, self._image = FreeInk(), QImage()

    def paint(self, painter: QPainter, area: QRectF) -> None:
        if not self._image.isNull():
            scale = self._image.width() / self._size.width()
            painter.drawImage(
                area, self._image, QRectF(area.topLeft() * scale, area.size() * scale)
            )

    def _painter(self) -> QPainter:
        if self._image.isNull():
            self._image = _blank(self._size, self._scale)
        return _painter_on(self._image, self._size)

    def _catch_up(self) -> None:
        if self._is_stale and not self.busy:
            self._is_stale = False
            work = partial(_render, self._ink, self._size, self._scale)
            self._thread.run(work, partial(self._take, self._ink, self._size))

    def _take(self, drawn: FreeInk, size: QSize, image: QImage) -> None:
        if size == self._size:
            wanted, self._ink, self._image = self._ink, drawn, image
            self.show(wanted)
            self.changed.emit(QRectF(QPointF(), size.toSizeF()))
        self._catch_up()


def bounds_of(strokes: Iterable[FreeStroke]) -> QRectF:
    if not (corners := [each.bounds for each in strokes]):
        return QRectF()
    lefts, tops, rights, bottoms = zip(*corners, strict=True)
    return QRectF(QPointF(min(lefts), min(tops)), QPointF(max(rights), max(bottoms)))


def edges_of(area: QRectF) -> tuple[float, float, float, float]:
    return area.left(), area.top(), area.right(), area.bottom()


def _render(ink: FreeInk, size: QSize, scale: float) -> QImage:
    with _painter_on(image := _blank(size, scale), size) as painter:
        _paint(painter, ink.strokes)
    return image


def _blank(size: QSize, scale: float) -> QImage:
    image = QImage(
        (size * scale).expandedTo(QSize(1, 1)), QImage.Format.Format_ARGB32_Premultiplied
    )
    image.fill(Qt.GlobalColor.transparent)
    return image


def _painter_on(image: QImage, size: QSize) -> QPainter:
    painter = QPainter(image)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.scale(scale := image.width() / max(size.width(), 1), scale)
    return painter


def _paint(painter: QPainter, strokes: Iterable[FreeStroke]) -> None:
    modes = QPainter.CompositionMode
    for stroke in strokes:
        tool, colour, width, opacity, _ = stroke.brush
        painter.save()
        if tool is Tool.HIGHLIGHTER:  # it goes under the pen's ink
            painter.setCompositionMode(modes.CompositionMode_DestinationOver)
            pen = QPen(QColor.fromRgbF(*colour, opacity), width)
            pen.setCapStyle(Qt.PenCapStyle.RoundCap)
            pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
            painter.setPen(pen)
            painter.drawPolyline([QPointF(x, y) for x, y in stroke.path.tolist()])
        else:
            painter.setCompositionMode(modes.CompositionMode_SourceOver)
            painter.scale(side := cell_side(width), side)
            paint_stroke(painter, in_cells(stroke), QColor.fromRgbF(*colour))
        painter.restore()
