"""The editable text of a page, with its doubts marked."""

from PySide6.QtCore import QEvent, QMimeData, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QMouseEvent, QTextCharFormat, QTextCursor
from PySide6.QtWidgets import QPlainTextEdit, QTextEdit

from app.panels.scan.transcript import Transcript
from app.ui.language import tr
from app.ui.theme import colours, font

_MOST_MARKS = 400  # Qt slows down with more, and such a page is past correcting anyway


class TextView(QPlainTextEdit):
    """Positions count characters, as a Transcript does. Qt's count units of UTF-16."""

    edited = Signal(Transcript)
    moved = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.transcript: Transcript | None = None
        self.position: int | None = None
        """The character that the user is at: the one clicked, or the one beside the cursor."""
        self.setAccessibleName(tr("Text of the page", "이 쪽의 텍스트"))
        self.setFont(font(17))
        self.setAcceptDrops(False)  # a dropped file is to be read, not to have its name inserted
        self.setTabChangesFocus(True)
        self.setReadOnly(True)
        self.textChanged.connect(self._take_edit)
        self.cursorPositionChanged.connect(self._follow_cursor)

    def show_transcript(self, transcript: Transcript | None) -> None:
        if transcript is not self.transcript:
            self.transcript, self.position = transcript, None
            with QSignalBlocker(self):
                self.setPlainText(transcript.text if transcript else "")
            self.setReadOnly(transcript is None)
            self._mark()

    def go_to(self, position: int) -> None:
        """Select a character, so that typing replaces it."""
        self.setTextCursor(self._selection(position, position + 1))
        self._follow_cursor()

    def choose(self, text: str) -> None:
        """Put a candidate in the place of the present character, or confirm that one."""
        if self.transcript and (position := self.position) is not None:
            if text == self.transcript.text[position]:
                self._keep(self.transcript.confirming(position))
            else:
                self._selection(position, position + 1).insertText(text)
            self.go_to(position)

    def createMimeDataFromSelection(self) -> QMimeData:
        offer, cursor = QMimeData(), self.textCursor()
        if self.transcript:
            ends = cursor.selectionStart(), cursor.selectionEnd()
            start, end = (_characters(self.transcript.text, units) for units in ends)
            offer.setText(self.transcript.running(start, end))
        return offer

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        """The cursor goes to the nearer side of a character. It is the character that was meant."""
        super().mouseReleaseEvent(event)
        cursor = self.textCursor()
        if event.button() == Qt.MouseButton.LeftButton and not cursor.hasSelection():
            self._follow_cursor(before=event.position().x() < self.cursorRect(cursor).x())

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            self._mark()

    def _take_edit(self) -> None:
        if self.transcript and self.transcript.text != self.toPlainText():
            self._keep(self.transcript.edited(self.toPlainText()))

    def _keep(self, transcript: Transcript) -> None:
        self.transcript, self.position = transcript, None
        self.edited.emit(transcript)
        self._follow_cursor()

    def _follow_cursor(self, before: bool = True) -> None:
        text, cursor = self.toPlainText(), self.textCursor()
        if not self.transcript or self.transcript.text != text:
            return  # the edit is told next
        at = _characters(text, cursor.selectionStart())
        beside = (at - 1, at) if before and not cursor.hasSelection() else (at, at - 1)
        self.position = next((p for p in beside if p >= 0 and text[p : p + 1].strip()), None)
        self._mark()
        self.moved.emit()

    def _mark(self) -> None:
        doubt, unsure, present = QTextCharFormat(), QTextCharFormat(), QTextCharFormat()
        doubt.setBackground(colours().unsure_tint)
        unsure.setForeground(colours().unsure)
        unsure.setFontUnderline(True)  # so that it does not rest on colour alone
        present.setBackground(colours().tint)
        marks = []
        if self.transcript:
            marks += [(span, doubt) for span in self.transcript.doubts[:_MOST_MARKS]]
            marks += [((at, at + 1), unsure) for at in self.transcript.unsure[:_MOST_MARKS]]
        if self.position is not None:
            marks.append(((self.position, self.position + 1), present))
        selections = [QTextEdit.ExtraSelection() for _ in marks]
        for selection, (span, look) in zip(selections, marks, strict=True):
            selection.cursor, selection.format = self._selection(*span), look
        self.setExtraSelections(selections)

    def _selection(self, start: int, end: int) -> QTextCursor:
        cursor, text = QTextCursor(self.document()), self.transcript.text if self.transcript else ""
        first, last = (len(text[:at].encode("utf-16-le", "replace")) // 2 for at in (start, end))
        cursor.setPosition(first)
        cursor.setPosition(last, QTextCursor.MoveMode.KeepAnchor)
        return cursor


def _characters(text: str, units: int) -> int:
    """How many characters the first so many units of UTF-16 hold."""
    start = text.encode("utf-16-le", "surrogatepass")[: 2 * units]
    return len(start.decode("utf-16-le", "surrogatepass"))
