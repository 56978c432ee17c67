"""The writing pad: paper that scrolls, with its editor, its reader and its keyboard."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QPoint, QPointF, QRectF, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QFocusEvent, QInputMethodEvent, QKeyEvent, QResizeEvent
from PySide6.QtWidgets import QScrollArea, QWidget

from app.documents.ink import Trace
from app.documents.model import BLANK, Correction, Document, Line, Page, Place
from app.pad.canvas import Canvas
from app.pad.choices import CandidatePopup
from app.pad.editor import Editor, printable
from app.pad.keys import moved_by_key
from app.pad.paper.layout import MARGIN, Layout
from app.pad.reader import Reader
from app.pad.worker import RecognizerWorker
from app.settings import Settings
from app.ui.language import tr
from recognizer.ink.model import Character
from recognizer.online.options import Options
from recognizer.online.results import Reading

AHEAD = 3  # characters: as many as the language model looks back
SCROLL_DELAY = 700  # milliseconds after the pause: a slow hand may still be in mid-syllable
SPARE_ROWS = 2
SCROLL_BAR_ROOM = 22  # always left free, so that the bar's coming does not re-wrap the lines


class Pad(QScrollArea):
    corrected = Signal(object, object, str, str)
    """The `Character`, a `Reading` of what it was taken for, what it is, and the text ahead."""
    uncorrected = Signal(object)

    def __init__(
        self, worker: RecognizerWorker, one_row: bool = False, parent: QWidget | None = None
    ) -> None:
        super().__init__(parent)
        self.worker = worker
        self.editor = Editor(self)
        self.reader = Reader(self.editor, worker)
        self._one_row, self._cell_size = one_row, Settings.cell_size
        self.canvas = Canvas(self.editor, Layout(Page(), self._cell_size, 0, one_row=one_row))
        self.popup = CandidatePopup(self.canvas, self.editor, self.correct)
        self._had_recognizer = worker.recognizer is not None
        self._delivered: set[int] = set()
        self._waiting: list[Callable[[], object]] = []
        self._pause = QTimer(self, singleShot=True, interval=Settings.pause)
        self._long_pause = QTimer(self, singleShot=True, interval=SCROLL_DELAY)
        self.setObjectName("pad")
        self.setAccessibleName(tr("Writing pad", "필기 영역"))
        self.setAttribute(Qt.WidgetAttribute.WA_InputMethodEnabled)
        self.setWidget(self.canvas)
        if one_row:
            self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._connect()
        self.set_cell_size(self._cell_size)

    def _connect(self) -> None:
        self._pause.timeout.connect(self._rest)
        self._long_pause.timeout.connect(self._reveal_next)
        self.canvas.pen_down.connect(self._pen_down)
        self.canvas.pen_up.connect(self._pause.start)
        self.canvas.written.connect(self._write)
        self.canvas.tapped.connect(self.choose)
        self.editor.changed.connect(self._lay_out)
        self.editor.moved.connect(self._follow_cursor)
        self.editor.corrected.connect(self._announce)
        self.editor.uncorrected.connect(lambda made: self.uncorrected.emit(made.ink.character()))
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
            self.setFixedHeight(self.canvas.sheet.height(1) + SCROLL_BAR_ROOM)

    def set_pause(self, milliseconds: int) -> None:
        self._pause.setInterval(milliseconds)

    def set_ruled(self, ruled: bool) -> None:
        """Choose the paper for the lines that are still empty."""
        self.editor.ruled = ruled
        self._lay_out()

    def set_prompt(self, text: str) -> None:
        """Start afresh with one character to copy above each cell."""
        self.canvas.prompt = text
        self.editor.reset(Document((Page((Line((BLANK,) * len(text)),)),)))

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
        self._waiting.append(action)
        self.finish()
        self._run_waiting()

    def stop_waiting(self) -> None:
        """Call the actions that wait for readings now, with what has been read so far."""
        while self._waiting:
            self._waiting.pop(0)()

    def read_again(self) -> None:
        self.reader.forget()
        self.editor.read_again(self.editor.page.places())

    def correct(self, text: str) -> None:
        """Fix the cell at the cursor as the first character of `text`, and type the rest."""
        cell, text = self.editor.cell, printable(text)
        if cell.ink and text[:1].strip():
            first, text = text[0], text[1:]
            if first != cell.fixed:
                read = cell.candidates[:1] or first
                self.editor.fix(first, Correction(cell.ink, read, first, self.text_ahead()))
            self.editor.picked = False
        self.editor.type(text)

    def text_ahead(self) -> str:
        """Return what a lesson records of the text ahead of the cell at the cursor."""
        number, index = self.editor.cursor
        cells = self.editor.line(number).cells[max(0, index - AHEAD) : max(0, index)]
        return (" " + "".join(cell.text for cell in cells))[-AHEAD:]

    def characters(self) -> list[Character]:
        """Return the ink of every cell in reading order; a blank cell has no strokes."""
        cells = (cell for line in self.editor.document.lines() for cell in line.cells)
        return [cell.character() for cell in cells]

    def take_readings(self) -> list[Reading]:
        """Return the recent readings that the user let stand, each only once."""
        cells = (cell for line in self.editor.document.lines() for cell in line.cells)
        standing = {
            cell.ink.serial: reading
            for cell in cells
            if cell.ink and not cell.fixed and (reading := self.reader.reading_of(cell))
        }
        fresh = [reading for serial, reading in standing.items() if serial not in self._delivered]
        self._delivered = set(standing)
        return fresh

    def _adopt_recognizer(self) -> None:
        """A lesson shows at once on the cells in view. Text out of sight stays as it was."""
        if self._had_recognizer:
            self.reader.forget()
            self.editor.read_again(self.canvas.sheet.places_in(self._in_view()))
        self._had_recognizer = True

    def _announce(self, made: Correction) -> None:
        reading = Reading.certain(made.read)
        self.corrected.emit(made.ink.character(), reading, made.text, made.before)

    def _run_waiting(self) -> None:
        while self._waiting and (self.settled or self.worker.hopeless):
            self._waiting.pop(0)()

    # The pen

    def _pen_down(self, point: QPointF) -> None:
        self.setFocus()
        self._pause.stop()
        self._long_pause.stop()
        self.popup.hide()
        place, cursor = self.canvas.sheet.place_at(point), self.editor.cursor
        same_ruled_line = place.line == cursor.line and self.editor.line(place.line).ruled
        if place != cursor and not same_ruled_line:
            self.finish()

    def _write(self, place: Place, stroke: Trace) -> None:
        self.reader.writing = True
        self.editor.add_stroke(place, stroke)

    def choose(self, place: Place) -> None:
        """Put the cursor on a cell and offer its candidates."""
        self.editor.pick(place)
        self.finish()
        if self.editor.cell.candidates and not self.canvas.prompt and not self._one_row:
            self.popup.open_at(place, self._in_view())

    def _rest(self) -> None:
        if self.reader.writing:
            self.finish()
            self._long_pause.start()

    def _reveal_next(self) -> None:
        if not self.editor.picked:
            self._reveal(self.editor.cursor._replace(cell=self.editor.cursor.cell + 1))

    # The keyboard

    def keyPressEvent(self, event: QKeyEvent) -> None:
        keys = {
            Qt.Key.Key_Backspace: self.editor.backspace,
            Qt.Key.Key_Delete: self.editor.delete_cell,
            Qt.Key.Key_Return: self.editor.new_line,
            Qt.Key.Key_Enter: self.editor.new_line,
        }
        commanding = event.modifiers() == Qt.KeyboardModifier.ControlModifier
        if place := moved_by_key(self.canvas.sheet, self.editor.cursor, event.key()):
            self.editor.pick(place)
        elif event.key() == Qt.Key.Key_Escape and self.popup.isVisible():
            self.popup.hide()
        elif self.canvas.prompt or commanding:
            super().keyPressEvent(event)
        elif edit := keys.get(Qt.Key(event.key())):
            edit()
        elif event.text() and event.text().isprintable():
            self._type(event.text())
        else:
            super().keyPressEvent(event)

    def inputMethodEvent(self, event: QInputMethodEvent) -> None:
        if not self.canvas.prompt:
            self._type(event.commitString())
            self.canvas.compose(event.preeditString())

    def inputMethodQuery(self, query: Qt.InputMethodQuery) -> object:
        if query == Qt.InputMethodQuery.ImCursorRectangle:
            cell = self.canvas.sheet.cell_rect(self.editor.cursor).toRect()
            return cell.translated(self.canvas.mapTo(self, QPoint()))
        return super().inputMethodQuery(query)

    def _type(self, text: str) -> None:
        if text and self.editor.picked:
            self.correct(text)
        else:
            self.editor.type(text)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self.canvas.pen.finish()
        super().focusOutEvent(event)

    # The view

    def sizeHint(self) -> QSize:
        return QSize(9 * self._cell_size, self.canvas.sheet.height(4))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.popup.hide()
        self._lay_out()
        if not (self.canvas.drawing or self.reader.writing):
            self._reveal(self.editor.cursor)

    def _lay_out(self) -> None:
        editor, width = self.editor, self.width() - SCROLL_BAR_ROOM
        sheet = Layout(
            editor.page, self._cell_size, width, ruled=editor.ruled, one_row=self._one_row
        )
        self.canvas.sheet = sheet
        spare = 0 if self.canvas.prompt else SPARE_ROWS
        rows = 1 if self._one_row else max(sheet.rows, sheet.row_of(editor.cursor) + 1) + spare
        widest = max(map(sheet.row_width, editor.page.lines), default=sheet.row_width(Line()))
        view = self.maximumViewportSize()
        height = sheet.height(rows) if self._one_row else max(sheet.height(rows), view.height())
        self.canvas.resize(max(width, sheet.left + widest + MARGIN), height)
        self.canvas.update()

    def _follow_cursor(self) -> None:
        self.popup.hide()
        self._lay_out()
        if not self.canvas.drawing:  # the paper must never move under the pen
            self.finish()
            self._reveal(self.editor.cursor)

    def _reveal(self, place: Place) -> None:
        sheet = self.canvas.sheet
        box = sheet.cell_rect(place).adjusted(0, -sheet.band, 0, 0).toRect()
        centre = box.center()
        self.ensureVisible(centre.x(), centre.y(), box.width() // 2 + 4, box.height() // 2 + 4)

    def _in_view(self) -> QRectF:
        return QRectF(self.viewport().rect().translated(-self.canvas.pos()))
