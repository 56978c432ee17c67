"""How the classic engine reads the line at the cursor: the line enlarged, and its workings."""

from __future__ import annotations

import re
from bisect import bisect_right
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QImage, QMouseEvent, QPainter, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QGraphicsScene, QGraphicsView, QVBoxLayout, QWidget

from app.documents import imports
from app.documents.free_ink import NO_INK
from app.documents.model import Page
from app.imports.reader import ImportReader
from app.inspector.workings.tracing import Traced, trace_line
from app.pad.editor import Editor
from app.tasks.child_process import ChildProcess, Ticket
from app.ui.language import tr
from app.ui.theme import colours
from app.ui.widgets import note
from recognizer.errors import FileError
from recognizer.scan.results import Box, Gray, Line

if TYPE_CHECKING:
    from app.inspector.workings.base import Workings

# Pixels at which neighbouring cuts can be told apart. A field of digits comes with wide margins.
_LOUPE_HEIGHTS = {"print": 84, "hand": 110, "digits": 130}
_FIELD_GAP = 2.5  # character heights; the engines read what stands further apart as two lines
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
    """It follows the cursor while it is in sight. The page's text stays as it is."""

    failed = Signal(FileError)

    def __init__(self, editor: Editor, reader: ImportReader, child: ChildProcess) -> None:
        super().__init__()
        self._editor, self._reader, self._child = editor, reader, child
        self.view: Workings[Any] | None = None
        self._kind = ""  # that `view` is made for
        self.traced: Traced | None = None
        self._asked: tuple[object, ...] | None = None
        self._ticket: Ticket | None = None
        self._along = 0.0  # how far along its line the present character is, from 0 to 1
        self.loupe = Loupe()
        self.reading = note("")
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(0, 6, 0, 0)
        self._column.addWidget(self.reading)
        self._column.addWidget(self.loupe)
        editor.moved.connect(self._follow)
        editor.changed.connect(self._follow)
        self.loupe.clicked.connect(self._focus)

    def showEvent(self, event: QShowEvent) -> None:
        self._follow()

    def _follow(self) -> None:
        page, offset, reader = self._editor.page, self._editor.offset, self._reader
        if not (self.isVisible() and (imported := page.imported) and page.characters):
            self._clear()
            return
        if offset is None:
            if self._asked and self._asked[0] is imported:
                return  # the cursor is between words
            offset = len(page.text) - len(page.text.lstrip())
        kind = _kind_at(page, offset) if imported.kind == "auto" else imported.kind
        if kind != self._kind:
            self._make_view(kind)
        start, end = _run_at(page, r"\S+", offset) if kind == "digits" else _phrase_at(page, offset)
        line, character = imports.box_of(page, start, end), imports.box_of(page, offset, offset + 1)
        self._along = ((character.left + character.right) / 2 - line.left) / line.width
        if self._asked == (asked := (imported, kind, reader.profile, reader.revision, line)):
            self._show(self.traced)
            return
        self._clear()
        self._asked = asked
        work = partial(
            trace_line,
            replace(imported, reading=None, under=None, ink=NO_INK),
            *asked[1:],
            page.text[start:end],
        )
        self._ticket = self._child.run(work, imported.source.path, self._show, self.failed.emit)

    def _clear(self) -> None:
        if self._ticket:
            self._ticket.wanted = False
        self._asked = None
        self._show(None)

    def _show(self, traced: Traced | None) -> None:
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
        self.loupe.setFixedHeight(_LOUPE_HEIGHTS[kind])

    def _view_of(self, kind: str) -> Workings[Any]:
        if kind == "digits":
            from app.inspector.workings.digits import DigitWorkings

            return DigitWorkings()
        from app.inspector.workings.cuts import CutWorkings

        return CutWorkings(self._edit_fonts if kind == "print" else None)

    def _edit_fonts(self) -> None:
        from app.inspector.workings.digit_fonts import DigitFonts

        dialog = DigitFonts(self, self._reader.profile)
        dialog.finished.connect(lambda: self._load_templates_again() if dialog.changed else None)
        dialog.open()

    def _load_templates_again(self) -> None:
        self._reader.follow_profile()
        pages = enumerate(self._editor.document.pages)
        # No other engine has templates.
        classic = {n for n, page in pages if page.imported and page.imported.engine == "classic"}
        self._editor.read_imports_again(classic)
        self._follow()


def _kind_at(page: Page, offset: int) -> str:
    if not imports.is_handwritten(page, offset):
        return "print"
    word = page.text[slice(*_run_at(page, r"\S+", offset))]
    return "digits" if any(map(str.isdigit, word)) and not any(map(str.isalpha, word)) else "hand"


def _phrase_at(page: Page, offset: int) -> tuple[int, int]:
    """Return the line at an offset, as far as any gap so wide that it parts two fields."""
    start, end = _run_at(page, ".+", offset)
    left, _, right, _ = imports.boxes_of(page, start, end).T
    cuts = start + 1 + np.flatnonzero(left[1:] - right[:-1] > _FIELD_GAP * imports.type_size(page))
    edges = [start, *cuts.tolist(), end]
    following = max(bisect_right(edges, offset), 1)
    return edges[following - 1], edges[following]


def _run_at(page: Page, pattern: str, offset: int) -> tuple[int, int]:
    runs = re.compile(pattern).finditer(page.text, page.text.rfind("\n", 0, offset) + 1)
    return next((run.span() for run in runs if run.end() > offset), (offset, offset + 1))
