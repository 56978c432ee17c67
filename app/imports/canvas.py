"""A page that can be written on anywhere: it shows the ink, and hands the pen's work on."""

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPolygonF, QTabletEvent
from PySide6.QtWidgets import QApplication

from app.documents import imports
from app.documents.free_ink import FreeInk, FreeStroke
from app.imports.ink_layer import InkLayer, bounds_of
from app.imports.lasso import Lasso
from app.imports.picture import PagePicture, outline_pen
from app.imports.toolbox import Mode, Toolbox
from app.pad.editor import Editor
from app.pad.gestures.geometry import distances
from app.pad.pen import PenInput
from app.ui.icons import eraser_cursor
from app.ui.theme import LIGHT, faded
from recognizer.scan.results import Box

_ERASER = 7  # pixels of the screen, its radius
_TAP = 4  # pixels of the screen; a pen slides as it taps
_GRIP = 10  # pixels of the screen round the caught ink, by which it can be dragged
_MOUSE = {QEvent.Type.MouseButtonPress, QEvent.Type.MouseButtonDblClick, QEvent.Type.MouseMove}
_MOUSE |= {QEvent.Type.MouseButtonRelease}


class FreeCanvas(PagePicture):
    tapped = Signal(QPointF)
    dragged = Signal(Box)
    """The lasso went round a part of a file's page, and caught no ink."""

    def __init__(self, editor: Editor, toolbox: Toolbox) -> None:
        super().__init__()
        self._editor, self._toolbox = editor, toolbox
        self.lasso = Lasso(editor)
        self.ink = InkLayer(self)
        self._wet = InkLayer(self)  # the stroke in hand, or the ink that is being dragged
        self._points: list[tuple[float, float, float]] = []
        self._mode: Mode | None = None  # of the stroke in hand
        self._is_dragging = self._has_erased = False
        self.pen = PenInput(self.viewport())
        self.pen.began.connect(self._begin)
        self.pen.moved.connect(self._extend)
        self.pen.ended.connect(self._end)
        self.pen.cancelled.connect(self._drop)
        self.ink.changed.connect(self._repaint)
        self.zoomed.connect(self._fit_layers)
        self.lasso.changed.connect(self.viewport().update)
        toolbox.changed.connect(self._follow_tool)
        editor.changed.connect(lambda: self.ink.show(editor.free_ink))

    def shut_down(self) -> None:
        self.ink.close()
        self._wet.close()

    def paste(self, ink: FreeInk) -> None:
        self._toolbox.choose(Mode.LASSO)
        self.lasso.paste(ink, self.sceneRect(), self.mapToScene(self.rect()).boundingRect())
        self.setFocus()

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QTabletEvent):
            self.pen.tablet_event(event)
        elif isinstance(event, QMouseEvent) and event.type() in _MOUSE:
            self.pen.mouse_event(event)
        else:
            return super().viewportEvent(event)
        return True

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.lasso.strokes and event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self.lasso.delete()
        elif self.lasso.strokes and event.key() == Qt.Key.Key_Escape:
            self.lasso.release()
        else:
            super().keyPressEvent(event)

    def drawBackground(self, painter: QPainter, exposed: QRectF) -> None:  # type: ignore[override]
        super().drawBackground(painter, exposed)
        if self.has_picture:
            self.ink.paint(painter, exposed)

    def drawForeground(self, painter: QPainter, exposed: QRectF) -> None:  # type: ignore[override]
        super().drawForeground(painter, exposed)
        painter.setPen(outline_pen(LIGHT.accent, 1, Qt.PenStyle.DashLine))
        painter.setBrush(faded(LIGHT.accent, 0.07))
        if self._mode is Mode.LASSO and not self._is_dragging:
            painter.drawPolygon(self._outline())
        step = self._step() if self._is_dragging else QPointF()
        painter.translate(step)
        if self.lasso.strokes:
            painter.drawRect(self._grip())
        if self._mode is Mode.HIGHLIGHTER:  # its pieces are opaque, or they would darken each other
            painter.setOpacity(self._toolbox.brush(0).opacity)
        self._wet.paint(painter, exposed.translated(-step))

    def _begin(self, eraser_end: bool) -> None:
        page = self._editor.page
        if self.has_picture and page.imported:
            self._mode = Mode.ERASER if eraser_end else self._toolbox.mode
            self._mode = Mode.LASSO if page.unread else self._mode  # it may yet be turned upright

    def _extend(self, position: QPointF, pressure: float, _milliseconds: float) -> None:
        point = self.viewportTransform().inverted()[0].map(position)
        if not self._mode or (self._points and self._points[-1][:2] == point.toTuple()):
            return
        self._points.append((point.x(), point.y(), pressure))
        if self._mode is Mode.ERASER:
            self._erase(np.array(self._points[-2:])[:, :2])
        elif self._mode is not Mode.LASSO:
            brush = self._toolbox.brush(self.sceneRect().width())._replace(opacity=1.0)
            self._wet.draw(piece := [FreeStroke(np.array(self._points[-2:]), brush)])
            self._repaint(bounds_of(piece))
        elif len(self._points) > 1:
            self.viewport().update()
        elif self.lasso.strokes and self._grip().contains(point):
            self._is_dragging = True
            self._wet.show(FreeInk(self.lasso.strokes))
        else:
            self.lasso.release()

    def _end(self) -> None:
        mode, is_dragging, points = self._mode, self._is_dragging, np.array(self._points)
        if not self._points:
            self._drop()
            return
        start, step, outline = QPointF(*points[0, :2].tolist()), self._step(), self._outline()
        reach = np.ptp(points[:, :2], axis=0).max() * self.transform().m11()
        self._drop()
        if (
            mode is Mode.LASSO
            and reach < 1.5 * QApplication.startDragDistance()
            and not is_dragging
        ):
            self.tapped.emit(start)
        elif is_dragging and reach > _TAP:
            self.lasso.move(step)
        elif mode is Mode.LASSO and not is_dragging:
            self._close_lasso(outline)
        elif mode is Mode.PEN and reach < _TAP and self._is_on_a_word(start):
            self.tapped.emit(start)
        elif mode in (Mode.PEN, Mode.HIGHLIGHTER) and self.sceneRect().intersects(
            outline.boundingRect().adjusted(0, 0, 1, 1)
        ):
            brush = self._toolbox.brush(self.sceneRect().width())
            self._editor.add_strokes([FreeStroke.of(points, brush)])

    def _drop(self) -> None:
        if self._mode is Mode.LASSO:
            self.viewport().update()
        elif self._points:
            margin = self._toolbox.brush(self.sceneRect().width()).width
            self._repaint(self._outline().boundingRect().adjusted(-margin, -margin, margin, margin))
        self._wet.clear()
        self._points, self._mode, self._is_dragging, self._has_erased = [], None, False, False

    def _erase(self, path: np.ndarray) -> None:
        """One sweep is one step to undo."""
        radius = _ERASER / self.transform().m11()
        spots = np.linspace(path[0], path[-1], 2 + int(np.hypot(*(path[-1] - path[0])) / radius))
        near = self._editor.free_ink.within(*(path.min(0) - radius), *(path.max(0) + radius))
        unit = 20 * radius  # in which `distances` has its steps fine enough
        spots = (spots / unit).astype(np.float32)
        touched = [
            each
            for each in near
            if distances((each.path / unit).astype(np.float32), spots).min() * unit
            < radius + each.brush.width / 2
        ]
        if touched:
            self._editor.change_strokes(dict.fromkeys(touched), merge=self._has_erased)
            self._has_erased = True

    def _close_lasso(self, outline: QPolygonF) -> None:
        self.lasso.close_round(outline)
        area = outline.boundingRect().intersected(self.sceneRect()).toAlignedRect()
        if self.lasso.strokes:
            self.setFocus()
        elif min(area.width(), area.height()) > _TAP and not self._editor.free_ink:
            self.dragged.emit(Box(0, 0, area.width(), area.height()).moved(area.x(), area.y()))

    def _is_on_a_word(self, point: QPointF) -> bool:
        """While there is ink to be read, the writer is in mid-word, and a tap is a dot."""
        page = self._editor.page
        offset = (
            imports.offset_at(page, *point.toTuple()) if page.settled and page.characters else None
        )
        if offset is None:
            return False
        left, top, right, bottom = imports.box_of(page, offset, offset + 1)
        return left <= point.x() < right and top <= point.y() < bottom

    def _outline(self) -> QPolygonF:
        return QPolygonF([QPointF(x, y) for x, y, _ in self._points])

    def _step(self) -> QPointF:
        """How far the caught ink has been dragged. Its middle stays on the page."""
        (x, y, _), (to_x, to_y, _) = self._points[0], self._points[-1]
        page, middle = self.sceneRect(), self.lasso.bounds.center()
        right = min(max(to_x - x, -middle.x()), page.width() - middle.x())
        return QPointF(right, min(max(to_y - y, -middle.y()), page.height() - middle.y()))

    def _grip(self) -> QRectF:
        margin = _GRIP / self.transform().m11()
        return self.lasso.bounds.adjusted(-margin, -margin, margin, margin)

    def _repaint(self, area: QRectF) -> None:
        self.viewport().update(self.mapFromScene(area).boundingRect().adjusted(-2, -2, 2, 2))

    def _fit_layers(self) -> None:
        scale = self.transform().m11() * self.devicePixelRatioF()
        for layer in (self.ink, self._wet):
            layer.fit(self.sceneRect().size().toSize(), scale)

    def _follow_tool(self) -> None:
        is_eraser = self._toolbox.mode is Mode.ERASER
        self.viewport().setCursor(eraser_cursor() if is_eraser else Qt.CursorShape.CrossCursor)
        if self._toolbox.mode is not Mode.LASSO:
            self.lasso.release()
