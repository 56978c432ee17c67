"""The keyboard and the input method, which edit the same text from the paper and from beside it."""

import sys

from PySide6.QtCore import QEvent, QObject, QPointF, Qt, Signal
from PySide6.QtGui import QGuiApplication, QInputMethodEvent, QKeyEvent

from app.documents.editing import printable, replaced
from app.documents.model import Page, Place, Span
from app.documents.text import TextIndex
from app.pad.editor import Editor
from app.pad.paper.layout import PaperLayout
from recognizer.hangul import is_hangul, is_syllable

# Ctrl with Alt is Windows's AltGr, which types, and so does the Option key of a Mac.
_SHORTCUT_KEYS = [Qt.KeyboardModifier.ControlModifier]
_SHORTCUT_KEYS += [] if sys.platform == "darwin" else [Qt.KeyboardModifier.AltModifier]

_INTERRUPTIONS = {
    QEvent.Type.MouseButtonPress,
    QEvent.Type.TabletPress,
    QEvent.Type.Shortcut,
    QEvent.Type.FocusOut,
    QEvent.Type.Drop,
    QEvent.Type.Close,
}


class Keyboard(QObject):
    composed = Signal()

    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        self.preedit = ""
        """The syllable that the input method has not finished yet. It is not in the document."""
        self._editor = editor

    def press(self, event: QKeyEvent) -> bool:
        """Carry out a key that edits, and say whether it was one."""
        editor = self._editor
        keys = {
            Qt.Key.Key_Backspace: editor.backspace,
            Qt.Key.Key_Delete: self._delete,
            Qt.Key.Key_Return: editor.new_line,
            Qt.Key.Key_Enter: editor.new_line,
        }
        edit = keys.get(Qt.Key(event.key()))
        is_text = bool(event.text()) and event.text().isprintable()
        held = event.modifiers() & ~Qt.KeyboardModifier.ShiftModifier
        if held in _SHORTCUT_KEYS or not (edit or is_text):
            return False
        self.commit()
        edit() if edit else self._type(event.text())
        return True

    def move(self, event: QKeyEvent, layout: PaperLayout) -> bool:
        """Carry out a key that moves over the paper or selects, and say whether it was one."""
        editor = self._editor
        if not _moved(layout, editor.cursor, event.key()):
            return False
        self.commit()
        place = _moved(layout, editor.cursor, event.key()) or editor.cursor
        if event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            editor.select(editor.anchor or editor.caret, editor.caret_after(place))
        else:
            editor.pick(place)
        return True

    def compose(self, event: QInputMethodEvent) -> None:
        self._show(event.preeditString())
        self._type(event.commitString())
        if self.preedit and self._editor.selection:
            self._editor.backspace()

    def commit(self) -> None:
        """Put the pre-edit where it was typed, before anything moves or reads the text."""
        if self.preedit:
            QGuiApplication.inputMethod().commit()
        if text := self.preedit:  # not every input method answers, or answers at once
            self._show("")
            QGuiApplication.inputMethod().reset()
            self._type(text)

    def preview(self) -> tuple[Page, tuple[Place, str] | None]:
        """Return the page as it would be with the pre-edit committed, and that with its cell."""
        editor, text = self._editor, printable(self.preedit)
        if not text or editor.picked:
            return editor.page, (editor.cursor, text) if text else None
        span = Span(editor.caret, editor.caret)
        document, caret = replaced(editor.document, span, text[0], editor.ruled)
        return document.pages[caret.page], (Place(caret.line, caret.cells - 1), text)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in _INTERRUPTIONS:
            self.commit()
        return False

    def _show(self, preedit: str) -> None:
        """The whole application is watched only while there is a pre-edit, since that is slow."""
        application = QGuiApplication.instance()
        if application and bool(preedit) != bool(self.preedit):
            (application.installEventFilter if preedit else application.removeEventFilter)(self)
        self.preedit = preedit
        self.composed.emit()

    def _type(self, text: str) -> None:
        editor, text = self._editor, printable(text)
        if editor.picked and not editor.cell.spacing and text[:1].strip():
            first, text = text[0], text[1:]
            is_fragment = is_hangul(first) and not is_syllable(first)
            is_whole = not is_fragment or first in editor.cell.candidates
            editor.type_over(first, teach=is_whole and not (text or self.preedit))
        editor.type(text)

    def _delete(self) -> None:
        editor = self._editor
        if editor.picked or editor.selection:
            editor.delete_cell()
        else:
            index = TextIndex(editor.document)
            following = index.caret_at(index.offset_of(editor.caret) + 1)
            if following.page == editor.caret.page and following > editor.caret:
                editor.replace(Span(editor.caret, following), "")


def _moved(layout: PaperLayout, cursor: Place, key: int) -> Place | None:
    """Return where an arrow, Home or End takes the cursor, and None for any other key."""
    number, index = cursor
    end = len(layout.line(number).cells)
    match key:
        case Qt.Key.Key_Left if index < 0 < number:
            return Place(number - 1, len(layout.line(number - 1).cells))
        case Qt.Key.Key_Right if index >= end and number + 1 < len(layout.page.lines):
            return Place(number + 1, 0)
        case Qt.Key.Key_Left | Qt.Key.Key_Right:
            step = 1 if key == Qt.Key.Key_Right else -1
            index += step
            while layout.line(number).cell(index).void and layout.is_hidden(Place(number, index)):
                index += step
            return Place(number, min(max(-1, index), end))
        case Qt.Key.Key_Home:
            return Place(number, -1)
        case Qt.Key.Key_End:
            return Place(number, end)
        case Qt.Key.Key_Up | Qt.Key.Key_Down:
            step = layout.pitch if key == Qt.Key.Key_Down else -layout.pitch
            return layout.place_at(layout.cell_rect(cursor).center() + QPointF(0, step))
    return None
