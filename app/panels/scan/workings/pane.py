"""How the classic engine reads the line at the cursor: the line enlarged, and its workings."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QImage, QMouseEvent, QPainter, QResizeEvent
from PySide6.QtWidgets import QGraphicsScene, QGraphicsView, QVBoxLayout, QWidget

from app.panels.scan import jobs
from app.panels.scan.open_pages import OpenPages
from app.panels.scan.review.page_review import PageReview
from app.panels.scan.transcript import Transcript
from app.tasks.child_process import Ticket
from app.ui.language import tr
from app.ui.theme import colours
from app.ui.widgets import note
from recognizer.scan.results import Box, Gray, Line

if TYPE_CHECKING:
    from app.panels.scan.workings.base import Workings

# Pixels at which neighbouring cuts can be told apart. A field of digits comes with wide margins.
_LOUPE_HEIGHTS = {"print": 84, "hand": 110, "digits": 130}
_VEIL = 0.45  # of white over the line, so that what is drawn on its ink shows


class Loupe(QGraphicsView):
    """One line, as high as the view, with the workings drawn over it."""

    clicked = Signal(QPointF)

    def __init__(self) -> None:
        super().__init__()
        self.setScene(QGraphicsScene(self))
        self.setAccessibleName(tr("The line, enlarged", "확대한 줄"))
        self.setFrameShape(QGraphicsView.Shape.NoFrame)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.setAcceptDrops(False)
        self.workings: Workings[Any] | None = None
        self._image = QImage()

    def show_line(self, line: Gray) -> None:
        height, width = line.shape
        self._image = QImage(line.tobytes(), width, height, width, QImage.Format.Format_Grayscale8)
        self._image = self._image.copy()
        self.setSceneRect(QRectF(self._image.rect()))
        self._fit()

    def clear(self) -> None:
        self._image = QImage()
        self.viewport().update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.clicked.emit(self.mapToScene(event.position().toPoint()))

    def drawBackground(self, painter: QPainter, exposed: QRectF) -> None:  # type: ignore[override]
        painter.fillRect(exposed, colours().hover)
        if self._image.isNull():
            return
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        painter.fillRect(self.sceneRect(), Qt.GlobalColor.white)
        painter.setOpacity(1 - _VEIL)
        painter.drawImage(self.sceneRect(), self._image)
        painter.setOpacity(1)
        if self.workings:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self.workings.draw(painter)

    def _fit(self) -> None:
        scale = self.viewport().height() / max(self._image.height(), 1)
        self.resetTransform()
        self.scale(scale, scale)
        self.viewport().update()


class WorkingsPane(QWidget):
    """Hidden, and with nothing imported, until it is asked for. The page's text stays as it is."""

    templates_changed = Signal()

    def __init__(self, open_pages: OpenPages, review: PageReview) -> None:
        super().__init__()
        self._open_pages, self._review = open_pages, review
        self.wanted = False
        self.view: Workings[Any] | None = None
        self._kind = ""  # that `view` is made for
        self.traced: jobs.Traced | None = None
        self._asked: tuple[jobs.Place, Box, jobs.Engine] | None = None
        self._ticket: Ticket | None = None
        self._along = 0.0  # how far along its line the present character is, from 0 to 1
        self.loupe = Loupe()
        self.reading = note("")
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(0, 0, 0, 0)
        self._column.addWidget(self.reading)
        self._column.addWidget(self.loupe, 1)
        review.moved.connect(self._follow)
        self.loupe.clicked.connect(self._focus)
        self.hide()

    def set_wanted(self, wanted: bool) -> None:
        self.wanted = wanted
        self._follow()

    def sizeHint(self) -> QSize:
        """The page keeps all the room that it can, until the user moves the divider."""
        return self.minimumSizeHint()

    def _follow(self) -> None:
        engine, page, text = self._open_pages.engine, self._open_pages.current, self._review.text
        transcript, position = text.transcript, text.position or 0
        self.setVisible(self.wanted)
        if not self.wanted or not page or not transcript or not transcript.text.strip():
            self._clear()
            return
        if text.position is None and self._asked and self._asked[0] == page.place:
            return  # the cursor is between words
        kind = _kind_at(transcript, position) if engine.kind == "auto" else engine.kind
        if kind != self._kind:
            self._make_view(kind)
        engine = engine._replace(kind=kind, name="classic")
        span_at = transcript.word_at if engine.kind == "digits" else transcript.phrase_at
        start, end = span_at(position)
        line, character = transcript.box(start, end), transcript.box(position, position + 1)
        self._along = ((character.left + character.right) / 2 - line.left) / line.width
        if self._asked == (page.place, line, engine):
            self._show(self.traced)
            return
        self._clear()
        self._asked = page.place, line, engine
        said = transcript.text[start:end]
        work = partial(jobs.trace_line, engine, page.place, page.turned, line, said)
        path, failed = page.place.source.path, self._review.failed.emit
        self._ticket = self._review.child.run(work, path, self._show, failed)

    def _clear(self) -> None:
        if self._ticket:
            self._ticket.wanted = False
        self._asked = None
        self._show(None)

    def _show(self, traced: jobs.Traced | None) -> None:
        wording = tr("The classic engine reads: {}", "고전 엔진이 읽은 줄: {}")
        self.reading.setText(wording.format(Line(traced.words).text if traced else "…"))
        if traced and traced is not self.traced:
            self.loupe.show_line(traced.image)
        self.traced = traced
        if traced:
            line = Box.around(word.box for word in traced.words)
            focus = QPointF(line.left + self._along * line.width, (line.top + line.bottom) / 2)
            self.loupe.ensureVisible(QRectF(focus, focus), self.width() // 4, 0)
            self._focus(focus)
        elif self.view:
            self.loupe.clear()
            self.view.show_trace(None, QPointF())

    def _focus(self, point: QPointF) -> None:
        if self.view and self.traced:
            self.view.show_trace(self.traced.trace, point)
            self.loupe.viewport().update()

    def _make_view(self, kind: str) -> None:
        self._clear()
        if self.view:
            self.view.hide()
            self.view.deleteLater()
        self._kind = kind
        self.view = self.loupe.workings = self._view_of(kind)
        self.view.changed.connect(self.loupe.viewport().update)
        self._column.addWidget(self.view, 2)
        self.loupe.setMinimumHeight(_LOUPE_HEIGHTS[kind])

    def _view_of(self, kind: str) -> Workings[Any]:
        if kind == "digits":
            from app.panels.scan.workings.digits import DigitWorkings

            return DigitWorkings()
        from app.panels.scan.workings.cuts import CutWorkings

        return CutWorkings(self._edit_fonts if kind == "print" else None)

    def _edit_fonts(self) -> None:
        from app.panels.scan.workings.digit_fonts import DigitFonts

        dialog = DigitFonts(self, self._open_pages.engine.profile)
        dialog.finished.connect(lambda: self.templates_changed.emit() if dialog.changed else None)
        dialog.open()


def _kind_at(transcript: Transcript, position: int) -> str:
    if not transcript.is_handwritten(position):
        return "print"
    word = transcript.text[slice(*transcript.word_at(position))]
    return "digits" if any(map(str.isdigit, word)) and not any(map(str.isalpha, word)) else "hand"
