"""The writing pad: paper that scrolls, with its editor, its reader and its keyboard."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import replace

from PySide6.QtCore import QPoint, QPointF, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QFocusEvent, QInputMethodEvent, QKeyEvent, QResizeEvent
from PySide6.QtWidgets import QScrollArea, QWidget

from app.documents.editing import printable
from app.documents.ink import PadStroke
from app.documents.model import BLANK, CellLine, Document, InkCorrection, Page, Place, Span
from app.pad.canvas import Canvas
from app.pad.choices import CandidatePopup, JointPopup
from app.pad.editor import Editor, text_ahead
from app.pad.gestures.erasing import Hits
from app.pad.gestures.marks import Mark, MarkKind
from app.pad.keyboard import Keyboard
from app.pad.paper.layout import PaperLayout
from app.pad.paper.ring import RingLayout
from app.pad.reading.feedback import ImplicitFeedback
from app.pad.reading.reader import Reader
from app.pad.reading.words import Words
from app.pad.reading.worker import RecognizerWorker
from app.pad.scrolling import Scroller
from app.settings import Settings
from app.ui.language import tr
from recognizer.ink.model import Character
from recognizer.online.options import Options
from recognizer.online.results import Reading

SPARE_ROWS = 2
SCROLL_BAR_ROOM = 22  # always left free, so that the bar's coming does not re-wrap the lines


class Pad(QScrollArea):
    corrected = Signal(object, object, str, str)
    """The `Character`, a `Reading` of what it was taken for, what it is, and the text ahead."""
    uncorrected = Signal(object)
    withdrawn = Signal(object)
    """A `Character` that had been read is erased, written over or called something else."""
    word_confirmed = Signal(str)
    completing = Signal()
    """Whatever else holds a stroke that is under way should put it into the document."""

    def __init__(
        self, worker: RecognizerWorker, one_row: bool = False, parent: QWidget | None = None
    ) -> None:
        super().__init__(parent)
        self.worker = worker
        self.editor = Editor(self)
        self.reader = Reader(self.editor, worker)
        self._one_row, self._cell_size = one_row, Settings.cell_size
        self._in_hand = self._inking = self._ring = False
        layout = PaperLayout(Page(), self._cell_size, 0, one_row=one_row)
        self.canvas = Canvas(self.editor, layout, lambda: self._in_hand)
        self.keyboard = Keyboard(self.editor)
        self.scroller = Scroller(self, self.canvas, self.editor)
        self.joint_popup = JointPopup(self.canvas, self.editor)
        self.words = Words(self.editor, self.reader, worker)
        self.popup = CandidatePopup(self.canvas, self.editor, self.words, self.correct)
        self._had_recognizer = worker.recognizer is not None
        self._feedback = ImplicitFeedback(self.editor, self.reader)
        self._waiting: list[Callable[[], object]] = []
        self._pause = QTimer(self, singleShot=True, interval=Settings.pause)
        self.setObjectName("pad")
        self.setAccessibleName(tr("Writing pad", "필기 영역"))
        self.setAttribute(Qt.WidgetAttribute.WA_InputMethodEnabled)
        self.setWidget(self.canvas)
        if one_row:
            self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._connect()
        self.set_cell_size(self._cell_size)

    def _connect(self) -> None:
        self._pause.timeout.connect(self.finish)
        self.canvas.pen_down.connect(self._pen_down)
        self.canvas.pen_up.connect(self._pause.start)
        self.canvas.written.connect(self._write)
        self.canvas.tapped.connect(self._tap)
        self.canvas.erased.connect(self._erase)
        self.canvas.marked.connect(self._obey)
        self.canvas.row_end_tapped.connect(
            lambda row: self.joint_popup.open_at(row, self.scroller.view)
        )
        self.keyboard.composed.connect(self._lay_out)
        self.editor.changed.connect(self._lay_out)
        self.editor.moved.connect(self._follow_cursor)
        self.editor.corrected.connect(self._announce)
        self.editor.uncorrected.connect(lambda made: self.uncorrected.emit(made.ink.character()))
        self._feedback.withdrawn.connect(self.withdrawn)
        self._feedback.word_confirmed.connect(self.word_confirmed)
        self.words.confirmed.connect(self._feedback.confirm_word)
        self.reader.settled_changed.connect(self._run_waiting)
        self.worker.recognizer_changed.connect(self._adopt_recognizer)
        self.worker.gave_up.connect(self._run_waiting)

    # Settings

    def set_options(self, options: Options) -> None:
        before, self.reader.options = self.reader.options, options
        if options.charset != before.charset:
            self.editor.restrict(options.charset)
        if replace(before, charset=options.charset) != options:
            self.read_again()

    def set_cell_size(self, pixels: int) -> None:
        if pixels != self._cell_size:
            self.canvas.pen.finish()
        self._cell_size = pixels
        self._lay_out()
        self.verticalScrollBar().setSingleStep(pixels // 4)
        if self._one_row:
            self.setFixedHeight(self.height_of_row(pixels))

    def height_of_row(self, cell_size: int) -> int:
        around = 2 * self.frameWidth() if self._ring else SCROLL_BAR_ROOM
        return PaperLayout(Page(), cell_size, 0).height(1) + around

    def set_ring(self, ring: bool) -> None:
        """Have the writer go round its one row, instead of the row growing to the right."""
        self._ring = ring
        self.set_cell_size(self._cell_size)

    def set_pause(self, milliseconds: int) -> None:
        self._pause.setInterval(milliseconds)

    def set_ruled(self, ruled: bool) -> None:
        """Choose the paper for the lines that are still empty."""
        self.editor.ruled = ruled
        self._lay_out()

    def set_learning(self, learning: bool) -> None:
        """While it does not learn, the pad tells the profile nothing, then or later."""
        if learning != self.editor.learning:
            self.editor.learning = learning
            self._feedback.take(finished=True)

    def set_prompt(self, text: str) -> None:
        """Start afresh with one character to copy above each cell."""
        self.canvas.prompt = text
        self.editor.reset(Document((Page((CellLine((BLANK,) * len(text)),)),)))

    # Reading

    @property
    def settled(self) -> bool:
        return self.editor.document.settled

    def finish(self) -> None:
        """Send the cell that is being written to the recognizer now."""
        self.reader.writing = False
        self.reader.advance()

    def when_settled(self, action: Callable[[], object]) -> None:
        """Call `action` as soon as all ink has been read."""
        self.keyboard.commit()
        self._waiting.append(action)
        self.finish()
        self._run_waiting()

    def complete_input(self) -> None:
        """Put the stroke and the syllable that are under way into the document."""
        self.canvas.pen.finish()
        self.completing.emit()
        self.keyboard.commit()

    def stop_waiting(self) -> None:
        """Call the actions that wait for readings now, with what has been read so far."""
        while self._waiting:
            self._waiting.pop(0)()

    def read_again(self) -> None:
        self.reader.forget()
        self.editor.read_again(self.editor.page.places())

    def correct(self, text: str) -> None:
        """Fix the cell at the cursor as the first character of `text`, and type the rest.

        Only a single character can be what the ink says, and so teach.
        """
        self.keyboard.commit()
        editor, text = self.editor, printable(text)
        cell = editor.cell
        replaces = cell.ink or cell.candidates or (editor.picked and not cell.spacing)
        if replaces and text[:1].strip() and not editor.selection:
            index = editor.cursor.cell
            editor.correct({index: text[0]}, teaching=[index] if len(text) == 1 else [])
            text = text[1:]
        editor.type(text)

    def text_ahead(self) -> str:
        """Return what a lesson records of the text ahead of the cell at the cursor."""
        return text_ahead(self.editor.line(self.editor.cursor.line), self.editor.cursor.cell)

    def characters(self) -> list[Character]:
        """Return the ink of every cell in reading order; a blank cell has no strokes."""
        cells = (cell for line in self.editor.document.lines() for cell in line.cells)
        return [cell.character() for cell in cells]

    def take_standing(self, finished: bool = False) -> list[tuple[Character, Reading]]:
        """Return the recent cells whose readings the user let stand, each only once.

        The word at the cursor is left for later, unless the writing is `finished`.
        """
        return self._feedback.take(finished)

    def _adopt_recognizer(self) -> None:
        """A lesson shows at once on the cells in view. Text out of sight stays as it was."""
        if self._had_recognizer:
            self.reader.forget()
            self.editor.read_again(self.canvas.paper_layout.places_in(self.scroller.view))
        self._had_recognizer = True

    def _announce(self, made: InkCorrection) -> None:
        if self.editor.learning:
            reading = Reading.certain(made.read)
            self.corrected.emit(made.ink.character(), reading, made.text, made.before)

    def _run_waiting(self) -> None:
        while self._waiting and (self.settled or self.worker.hopeless):
            self._waiting.pop(0)()

    # The pen

    def _pen_down(self, point: QPointF) -> None:
        self.keyboard.commit()
        self.setFocus()
        self._pause.stop()
        self._hide_popups()
        self._in_hand = self.reader.writing
        place, cursor = self.canvas.paper_layout.place_at(point), self.editor.cursor
        same_ruled_line = place.line == cursor.line and self.editor.line(place.line).ruled
        if place != cursor and not same_ruled_line:
            self.finish()

    def _write(self, place: Place, stroke: PadStroke) -> None:
        self.reader.writing = True
        with self._still():
            self.editor.add_stroke(place, stroke)

    def _erase(self, hits: Hits, merge: bool) -> None:
        with self._still():  # the pen is about to write there again
            self.editor.erase(hits, merge=merge)
        self.finish()

    def _tap(self, place: Place) -> None:
        may_be_a_dot = self.editor.page.cell(place).blank  # of a ㅎ, as the next stroke will show
        with self._still() if may_be_a_dot else nullcontext():
            self.choose(place)
        self.finish()

    @contextmanager
    def _still(self) -> Iterator[None]:
        """Nothing on the paper may move for what is done within: a character may be unfinished."""
        self.scroller.held = self._inking = True
        try:
            yield
        finally:
            self._inking = False

    def _obey(self, mark: Mark) -> None:
        editor, (number, index) = self.editor, mark.first
        match mark.kind:
            case MarkKind.STRIKE_OUT:
                editor.make_room(number, index, mark.last.cell + 1)
            case MarkKind.INSERT:
                editor.make_room(number, index + 1, index + 1)
            case MarkKind.JOIN:
                editor.join(mark.first)
            case MarkKind.CUT:
                editor.split(mark.first, mark.x)
            case MarkKind.SPACE:
                caret = editor.caret_after(mark.first)
                editor.replace(Span(caret, caret._replace(cells=mark.last.cell)), " ")
            case MarkKind.SELECT:
                start = editor.caret_after(Place(number, index - 1))
                editor.select(start, editor.caret_after(mark.last))

    def choose(self, place: Place) -> None:
        """Put the cursor on a cell and offer its candidates."""
        self.editor.pick(place)
        if self.editor.cell.candidates and not self.canvas.prompt and not self._one_row:
            self.popup.open_at(self.editor.cursor, self.scroller.view)

    def _hide_popups(self) -> None:
        self.popup.hide()
        self.joint_popup.hide()

    # The keyboard

    def keyPressEvent(self, event: QKeyEvent) -> None:
        is_open = self.popup.isVisible() or self.joint_popup.isVisible() or self.editor.selection
        if event.key() == Qt.Key.Key_Escape and is_open:
            self.editor.select(self.editor.caret, self.editor.caret)
        elif not self.keyboard.move(event, self.canvas.paper_layout) and (
            self.canvas.prompt or not self.keyboard.press(event)
        ):
            super().keyPressEvent(event)

    def inputMethodEvent(self, event: QInputMethodEvent) -> None:
        if not self.canvas.prompt:
            self.keyboard.compose(event)

    def inputMethodQuery(self, query: Qt.InputMethodQuery) -> object:
        if query == Qt.InputMethodQuery.ImCursorRectangle:
            cell = self.canvas.paper_layout.cell_rect(self.editor.cursor).toRect()
            return cell.translated(self.canvas.mapTo(self, QPoint()))
        return super().inputMethodQuery(query)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self.canvas.pen.finish()
        super().focusOutEvent(event)

    # The view

    def sizeHint(self) -> QSize:
        return QSize(9 * self._cell_size, self.canvas.paper_layout.height(4))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._hide_popups()
        self._lay_out()
        self.scroller.follow_cursor()

    def _lay_out(self) -> None:
        editor, width = self.editor, self.width() - SCROLL_BAR_ROOM
        if editor.page.imported:  # its picture is in view instead
            return
        page, self.canvas.preedit = self.keyboard.preview()
        if self._ring:
            self.canvas.paper_layout = RingLayout(page, self._cell_size, width, ruled=editor.ruled)
            editor.columns = self.canvas.paper_layout.columns
            self.canvas.resize(self.maximumViewportSize())
            self.canvas.update()
            return
        wraps = not (self._one_row or self.canvas.prompt)
        layout = self.canvas.paper_layout = PaperLayout(
            page, self._cell_size, width, ruled=editor.ruled, one_row=self._one_row, row_ends=wraps
        )
        editor.columns = layout.columns if wraps else 0
        spare = 0 if self.canvas.prompt else SPARE_ROWS
        rows = 1 if self._one_row else max(layout.rows, layout.row_of(editor.cursor) + 1) + spare
        widest = max(map(layout.row_width, page.lines), default=layout.row_width(CellLine()))
        view = self.maximumViewportSize()
        height = layout.height(rows) if self._one_row else max(layout.height(rows), view.height())
        self.canvas.resize(max(width, layout.left + widest + layout.right_margin), height)
        self.canvas.update()

    def _follow_cursor(self) -> None:
        self._hide_popups()
        if self.editor.page.imported:
            return
        if not (self._inking or self.canvas.drawing):
            self.scroller.held = False
            self.editor.close_room()
            self.finish()
        self._lay_out()
        self.scroller.follow_cursor()
