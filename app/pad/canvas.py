"""The paper on the screen: it shows a page, and hands what the pen does to the editor."""

import time

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QCursor, QMouseEvent, QPainter, QPaintEvent, QPen, QTabletEvent
from PySide6.QtWidgets import QWidget

from app.documents.ink import Trace
from app.documents.model import Place
from app.pad import gestures
from app.pad.editor import Editor
from app.pad.paper.brush import THICKEST, paint_stroke
from app.pad.paper.layout import Layout
from app.pad.paper.painting import Paper
from app.pad.paper.stamps import Stamps
from app.pad.pen import PenInput
from app.ui.icons import icon
from app.ui.language import tr
from app.ui.theme import colours, faded

ERASER_RADIUS = 0.08  # of a cell's side
PIECE = 32  # the stroke in hand is kept in pieces of this many points, and only the near are drawn


class Canvas(QWidget):
    pen_down = Signal(QPointF)
    pen_up = Signal()
    written = Signal(object, object)
    """A finished stroke: its `Place`, and its `Trace` relative to that cell."""
    tapped = Signal(object)

    def __init__(self, editor: Editor, sheet: Layout) -> None:
        super().__init__()
        self.sheet = sheet
        self.prompt = ""
        self.stamps = Stamps()
        self._erasing = False
        self._editor = editor
        self._invitation = self._composed = ""
        self._points: list[tuple[float, float, float, float]] = []
        self._pieces: list[QRectF] = []
        self._last_tap: Trace | None = None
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

    def set_erasing(self, erasing: bool) -> None:
        """With the eraser tool, the tip and the mouse erase too."""
        self._erasing = erasing
        eraser = QCursor(icon("eraser").pixmap(24), 8, 18)
        self.setCursor(eraser if erasing else Qt.CursorShape.CrossCursor)

    def invite(self, text: str) -> None:
        """Show faint characters to trace in the first cells."""
        self._invitation = text
        self.update()

    def compose(self, text: str) -> None:
        """Show the syllable that a Korean keyboard has not finished yet."""
        self._composed = text
        self.update()

    def tabletEvent(self, event: QTabletEvent) -> None:
        self.pen.tablet_event(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.pen.mouse_event(event)

    mouseMoveEvent = mouseReleaseEvent = mouseDoubleClickEvent = mousePressEvent

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self.update()

    def _begin(self, eraser_end: bool) -> None:
        self._rubbing, self._rubbed_out = eraser_end or self._erasing, False

    def _extend(self, point: QPointF, pressure: float, milliseconds: float) -> None:
        size = self.sheet.size
        x, y = point.x() / size, point.y() / size
        if not self._points:
            self._clock_offset = (time.monotonic() - self._opened) * 1000 - milliseconds
            self.pen_down.emit(point)
        elif self._points[-1][:2] == (x, y):
            return
        self._points.append((x, y, milliseconds + self._clock_offset, pressure))
        recent = np.array(self._points[-3:], np.float32)[:, :2]
        if self._rubbing:
            if hits := gestures.under_eraser(self.sheet, recent[-2:], ERASER_RADIUS):
                self._editor.erase(hits, merge=self._rubbed_out)
                self._rubbed_out = True
            return
        low, high = (recent.min(axis=0) - THICKEST) * size, (recent.max(axis=0) + THICKEST) * size
        fresh = QRectF(QPointF(*low.tolist()), QPointF(*high.tolist()))
        if len(self._points) > PIECE * len(self._pieces):
            self._pieces.append(fresh)
        self._pieces[-1] |= fresh
        self.update(fresh.toAlignedRect())

    def _end(self) -> None:
        if self._points and not self._rubbing:
            self._interpret(np.array(self._points, np.float32))
        self._drop()

    def _drop(self) -> None:
        for piece in self._pieces:
            self.update(piece.toAlignedRect())
        self._points, self._pieces = [], []
        self.pen_up.emit()

    def _interpret(self, stroke: Trace) -> None:
        editor, sheet = self._editor, self.sheet
        tap, self._last_tap = self._last_tap, None
        start = QPointF(*(stroke[0, :2] * sheet.size).tolist())
        if gestures.is_tap(stroke) and not self._takes_dot(start):
            self._last_tap = stroke
            self.tapped.emit(sheet.place_at(start))
        elif hits := gestures.scratched_out(sheet, stroke):
            editor.erase(hits)
        else:
            place = gestures.owner(sheet, stroke, None if editor.picked else editor.cursor)
            if tap is not None and gestures.is_first_dot(sheet, place, tap, stroke):
                self._write(place, tap)
            self._write(place, stroke)

    def _write(self, place: Place, stroke: Trace) -> None:
        stroke[:, :2] -= gestures.corner(self.sheet, place)
        self.written.emit(place, stroke)

    def _takes_dot(self, point: QPointF) -> bool:
        """A tap is a dot in the character being written or just after it. Elsewhere it picks."""
        editor, place = self._editor, self.sheet.place_at(point)
        if self.sheet.in_band(point):
            return False
        cursor, line = editor.cursor, self.sheet.line(place.line)
        if line.cell(place.cell).blank:
            is_next = place == (cursor.line, cursor.cell + 1)
            follows = is_next and not line.cell(place.cell - 1).blank
            return follows or place == cursor or bool(self.prompt)
        return place == cursor and not editor.picked and not editor.cell.fixed

    def paintEvent(self, event: QPaintEvent) -> None:
        area, sheet = QRectF(event.rect()), self.sheet
        with QPainter(self) as painter:
            paper = Paper(painter, sheet, colours(), self.stamps.paint)
            painter.fillRect(area, paper.colours.paper)
            self._paint_cursor(paper)
            rows = sheet.rows_in(area.adjusted(0, -1, 0, 1))
            paper.rules(area, range(sheet.rows) if self.prompt else rows)
            self._paint_invitation(paper)
            for place in sheet.places_in(area):
                if self.prompt:
                    self._paint_prompt(paper, place)
                else:
                    paper.reading(place)
                    self._paint_break(paper, place)
                paper.content(place)
            self._paint_composed(paper)
            painter.scale(sheet.size, sheet.size)
            for number, piece in enumerate(self._pieces):
                if piece.intersects(area):
                    points = self._points[max(0, number * PIECE - 1) : (number + 1) * PIECE]
                    paint_stroke(painter, np.array(points, np.float32), paper.colours.ink)
        self.stamps.trim(self.visibleRegion().boundingRect().size())

    def _paint_cursor(self, paper: Paper) -> None:
        editor, painter = self._editor, paper.painter
        box = self.sheet.cell_rect(editor.cursor)
        painter.fillRect(box, faded(paper.colours.tint, 1.0 if editor.picked else 0.45))
        if not self.prompt and not (editor.picked and editor.cell.blank):
            x, inset = box.right() + (-2 if box.width() else 3), box.height() / 6
            painter.setPen(QPen(paper.colours.accent, 2))
            painter.drawLine(QPointF(x, box.top() + inset), QPointF(x, box.bottom() - inset))

    def _paint_invitation(self, paper: Paper) -> None:
        for index, character in enumerate("" if self.sheet.line(0).ruled else self._invitation):
            if self.sheet.line(0).cell(index).blank:
                paper.character(Place(0, index), character, faded(paper.colours.muted, 0.18))

    def _paint_composed(self, paper: Paper) -> None:
        if self._composed:
            line, index = self._editor.cursor
            place = Place(line, index + (not self._editor.picked))
            paper.painter.fillRect(self.sheet.cell_rect(place), paper.colours.tint)
            paper.character(place, self._composed, paper.colours.accent)

    def _paint_prompt(self, paper: Paper, place: Place) -> None:
        if place.line == 0 and place.cell < len(self.prompt):
            paper.label(place, self.prompt[place.cell], paper.colours.accent)

    def _paint_break(self, paper: Paper, place: Place) -> None:
        """Show what is otherwise invisible: a typed space, and the end of a paragraph."""
        line = self.sheet.line(place.line)
        if line.cell(place.cell).fixed == " ":
            self._paint_sign(paper, "space", place)
        if place.cell == len(line.cells) - 1 and place.line < len(self.sheet.page.lines) - 1:
            self._paint_sign(paper, "new-line", Place(place.line, place.cell + 1))

    def _paint_sign(self, paper: Paper, name: str, place: Place) -> None:
        box = self.sheet.label_rect(place).toRect()
        sign = icon(name).pixmap(QSize(16, 16), self.devicePixelRatioF())
        paper.painter.setOpacity(0.4)
        paper.painter.drawPixmap(box.center().x() - 8, box.center().y() - 7, sign)
        paper.painter.setOpacity(1)
