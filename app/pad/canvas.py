"""The paper on the screen: it shows a page, and hands what the pen does to the editor."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QCursor, QPainter, QPaintEvent

from app.documents.ink import Ink, PadStroke
from app.documents.model import Place
from app.pad.editor import Editor
from app.pad.gestures import erasing, writing
from app.pad.gestures.geometry import Points, corner
from app.pad.gestures.marks import MarkKind, cross_of, is_second_pass, mark_of
from app.pad.overlay import Overlay
from app.pad.paper.layout import PaperLayout
from app.pad.paper.painting import PaperPainter
from app.pad.paper.stamps import Stamps
from app.pad.surface import Surface
from app.ui.language import tr
from app.ui.theme import colours

ERASER_RADIUS = 0.08  # of a cell's side


class _Last(NamedTuple):
    """The last stroke, of which the next may be the rest: a second line, or half of an X."""

    stroke: PadStroke
    has_struck: bool
    before: PaperLayout
    edition: object
    """That of the document just after it."""


class Canvas(Surface):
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
        self._editor = editor
        self._invitation = ""
        self._last_tap: PadStroke | None = None
        self._last: _Last | None = None
        self._rubbed_out = False
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setAccessibleName(tr("Manuscript paper", "원고지"))

    @property
    def cell_size(self) -> int:
        return self.paper_layout.size

    def invite(self, text: str) -> None:
        """Show faint characters to trace in the first cells."""
        self._invitation = text
        self.update()

    def leaveEvent(self, event: QEvent) -> None:
        self.left.emit(self.mapFromGlobal(QPointF(QCursor.pos())))

    def _begin(self, eraser_end: bool) -> None:
        super()._begin(eraser_end)
        self._rubbed_out = False

    def _rub(self, step: Points) -> None:
        if hits := erasing.under_eraser(self.paper_layout, step, ERASER_RADIUS):
            self.erased.emit(hits, self._rubbed_out)
            self._rubbed_out = True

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
                painter.setOpacity(layout.opacity(place))
                if not self.prompt:
                    paper.reading(place)
                elif place.line == 0 and place.cell < len(self.prompt):
                    paper.label(place, self.prompt[place.cell], paper.colours.accent)
                paper.content(place)
            painter.setOpacity(1)
            overlay.signs(places, rows)
            if self.preedit:
                overlay.preedit(*self.preedit)
            elif not self.prompt:
                overlay.caret()
            self._paint_stroke_in_hand(painter, area)
        self.stamps.trim(self.visibleRegion().boundingRect().size())
