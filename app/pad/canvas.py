"""The paper on the screen: it shows a page, and hands what the pen does to the editor."""

import time
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QCursor, QMouseEvent, QPainter, QPaintEvent, QTabletEvent
from PySide6.QtWidgets import QWidget

from app.documents.brush import THICKEST
from app.documents.ink import Ink, PadStroke
from app.documents.model import Place
from app.pad.editor import Editor
from app.pad.gestures import erasing, writing
from app.pad.gestures.geometry import Points, corner
from app.pad.gestures.marks import MarkKind, cross_of, is_second_pass, mark_of
from app.pad.overlay import Overlay
from app.pad.paper.brush import paint_stroke
from app.pad.paper.layout import PaperLayout
from app.pad.paper.painting import PaperPainter
from app.pad.paper.stamps import Stamps
from app.pad.pen import PenInput
from app.ui.icons import eraser_cursor
from app.ui.language import tr
from app.ui.theme import colours
from recognizer.ink.layout.hover import find_pressed

ERASER_RADIUS = 0.08  # of a cell's side
PIECE = 32  # the stroke in hand is kept in pieces of this many points, and only the near are drawn


class _Last(NamedTuple):
    """The last stroke, of which the next may be the rest: a second line, or half of an X."""

    stroke: PadStroke
    has_struck: bool
    before: PaperLayout
    edition: object
    """That of the document just after it."""


class Canvas(QWidget):
    pen_down = Signal(QPointF)
    pen_up = Signal()
    written = Signal(object, object)
    """A finished stroke: its `Place`, and its `PadStroke` relative to that cell."""
    tapped = Signal(object)
    row_end_tapped = Signal(int)
    erased = Signal(object, bool)
    """The strokes, and whether the same sweep of the eraser has taken others."""
    marked = Signal(object)
    left = Signal(QPointF)
    """The pointer has gone off the paper, to this point."""

    def __init__(self, editor: Editor, layout: PaperLayout, is_writing: Callable[[], bool]) -> None:
        """`is_writing` says whether the pen is still at work on the cell at the cursor."""
        super().__init__()
        self.paper_layout = layout
        self.is_writing = is_writing
        self.prompt = ""
        self.slips: set[Ink] = set()
        """The ink that is not what the prompt asks for."""
        self.preedit: tuple[Place, str] | None = None
        """The syllable that a Korean keyboard has not finished yet, and its cell."""
        self.stamps = Stamps()
        self._erasing = False
        self._editor = editor
        self._invitation = ""
        self._points: list[tuple[float, float, float, float]] = []
        self._pieces: list[QRectF] = []
        self._last_tap: PadStroke | None = None
        self._last: _Last | None = None
        self._rubbing = self._rubbed_out = False
        self._opened, self._clock_offset = time.monotonic(), 0.0
        self.pen = PenInput(self)
        self.pen.began.connect(self._begin)
        self.pen.moved.connect(self._extend)
        self.pen.ended.connect(self._end)
        self.pen.cancelled.connect(self._drop)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setCursor(Qt.CursorShape.CrossCursor)
        self.setAccessibleName(tr("Manuscript paper", "원고지"))

    @property
    def drawing(self) -> bool:
        return bool(self._points)

    def set_erasing(self, chosen: bool) -> None:
        """With the eraser tool, the tip and the mouse erase too."""
        self._erasing = chosen
        self.setCursor(eraser_cursor() if chosen else Qt.CursorShape.CrossCursor)

    def invite(self, text: str) -> None:
        """Show faint characters to trace in the first cells."""
        self._invitation = text
        self.update()

    def tabletEvent(self, event: QTabletEvent) -> None:
        self.pen.tablet_event(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.pen.mouse_event(event)

    mouseMoveEvent = mouseReleaseEvent = mouseDoubleClickEvent = mousePressEvent

    def leaveEvent(self, event: QEvent) -> None:
        self.left.emit(self.mapFromGlobal(QPointF(QCursor.pos())))

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self.update()

    def _begin(self, eraser_end: bool) -> None:
        self._rubbing, self._rubbed_out = eraser_end or self._erasing, False

    def _extend(self, point: QPointF, pressure: float, milliseconds: float) -> None:
        size = self.paper_layout.size
        x, y = point.x() / size, point.y() / size
        if not self._points:
            self._clock_offset = (time.monotonic() - self._opened) * 1000 - milliseconds
            self.pen_down.emit(point)
        elif self._points[-1][:2] == (x, y):
            return
        self._points.append((x, y, milliseconds + self._clock_offset, pressure))
        recent = np.array(self._points[-3:], np.float32)[:, :2]
        if self._rubbing:
            if hits := erasing.under_eraser(self.paper_layout, recent[-2:], ERASER_RADIUS):
                self.erased.emit(hits, self._rubbed_out)
                self._rubbed_out = True
            return
        low, high = (recent.min(axis=0) - THICKEST) * size, (recent.max(axis=0) + THICKEST) * size
        fresh = QRectF(QPointF(*low.tolist()), QPointF(*high.tolist()))
        if len(self._points) > PIECE * len(self._pieces):
            self._pieces.append(fresh)
        self._pieces[-1] |= fresh
        self.update(fresh.toAlignedRect())

    def _end(self) -> None:
        stroke = None if self._rubbing or not self._points else np.array(self._points, np.float32)
        self._drop()
        if stroke is not None:
            pressures = np.maximum(stroke[1:, 3], stroke[:-1, 3])
            parts = find_pressed(pressures, float(stroke[:, 3].max()))
            for part in parts if len(parts) > 1 else [slice(None)]:  # cut at its hover trails
                self._interpret(stroke[part].copy())

    def _drop(self) -> None:
        for piece in self._pieces:
            self.update(piece.toAlignedRect())
        self._points, self._pieces = [], []
        self.pen_up.emit()

    def _interpret(self, stroke: PadStroke) -> None:
        editor, layout = self._editor, self.paper_layout
        tap, self._last_tap = self._last_tap, None
        current = None if editor.picked else editor.cursor
        in_hand = current if self.is_writing() else None
        if self._completes_strike(stroke):
            return
        if writing.is_tap(stroke) and self._tap(stroke):
            self._last_tap = stroke
        elif hits := erasing.scratched_out(layout, stroke):
            self.erased.emit(hits, False)
        elif mark := None if self.prompt else mark_of(layout, stroke, in_hand):
            self.marked.emit(mark)
            if mark.kind is MarkKind.STRIKE_OUT:
                self._last = _Last(stroke, True, layout, editor.state.edition)
        else:
            place = writing.owner(layout, stroke, current)
            origin = corner(layout, place)
            if tap is not None and writing.is_first_dot(layout, place, tap, stroke):
                self._write(place, tap, origin)
                place = editor.cursor  # a new cell can renumber those of its line
            self._write(place, stroke.copy(), origin)
            self._last = _Last(stroke, False, layout, editor.state.edition)

    def _completes_strike(self, stroke: PadStroke) -> bool:
        last, self._last = self._last, None
        if not last or self.prompt or last.edition is not self._editor.state.edition:
            return False
        if last.has_struck:
            self._last = last if is_second_pass(last.stroke, stroke) else None
            return self._last is not None
        if not cross_of(last.before, last.stroke, stroke):
            return False
        self._editor.undo()  # the first half was taken for writing
        if mark := cross_of(self.paper_layout, last.stroke, stroke):
            self.marked.emit(mark)
        else:
            self._editor.redo()
        return mark is not None

    def _tap(self, tap: PadStroke) -> bool:
        """Pass on a tap, and say whether it was one rather than a dot."""
        editor, layout = self._editor, self.paper_layout
        point = QPointF(*(tap[0, :2] * layout.size).tolist())
        place, row = layout.place_at(point), layout.row_at(point.y())
        copying = self.prompt and layout.page.cell(place).blank and not layout.in_band(point)
        if layout.row_end_rect(row).contains(point) and layout.row_end(row):
            self.row_end_tapped.emit(row)
        elif copying or writing.is_dot(layout, tap, editor.cursor, editor.picked):
            return False
        else:
            self.tapped.emit(place)
        return True

    def _write(self, place: Place, stroke: PadStroke, origin: Points) -> None:
        stroke[:, :2] -= origin
        self.written.emit(place, stroke)

    def paintEvent(self, event: QPaintEvent) -> None:
        area, layout = QRectF(event.rect()), self.paper_layout
        with QPainter(self) as painter:
            paper = PaperPainter(painter, layout, colours(), draw_ink=self.stamps.paint)
            overlay, places = Overlay(paper, self._editor), list(layout.places_in(area))
            painter.fillRect(area, paper.colours.paper)
            overlay.highlights(places)
            overlay.slips(place for place in places if layout.page.cell(place).ink in self.slips)
            rows = layout.rows_in(area.adjusted(0, -1, 0, 1))
            paper.rules(area, range(layout.rows) if self.prompt else rows)
            overlay.invitation(self._invitation)
            for place in places:
                if not self.prompt:
                    paper.reading(place)
                elif place.line == 0 and place.cell < len(self.prompt):
                    paper.label(place, self.prompt[place.cell], paper.colours.accent)
                paper.content(place)
            overlay.signs(places, rows)
            if self.preedit:
                overlay.preedit(*self.preedit)
            elif not self.prompt:
                overlay.caret()
            painter.scale(layout.size, layout.size)
            for number, piece in enumerate(self._pieces):
                if piece.intersects(area):
                    points = self._points[max(0, number * PIECE - 1) : (number + 1) * PIECE]
                    paint_stroke(painter, np.array(points, np.float32), paper.colours.ink)
        self.stamps.trim(self.visibleRegion().boundingRect().size())
