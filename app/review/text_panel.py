"""The text as it builds up beside the paper, with the unsure characters marked."""

from itertools import groupby

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QEvent, QMimeData, QSize, Qt, QTimer
from PySide6.QtGui import (
    QInputMethodEvent,
    QKeyEvent,
    QMouseEvent,
    QResizeEvent,
    QTextCharFormat,
    QTextCursor,
)
from PySide6.QtWidgets import QPlainTextEdit, QPushButton, QTextEdit, QVBoxLayout, QWidget

from app.documents.model import PAGE_BREAK, Page
from app.documents.text import TextIndex
from app.pad.history import START
from app.pad.pad import Pad
from app.ui.language import tr
from app.ui.theme import colours, font
from app.ui.widgets import PEN_SIZED

Codes = NDArray[np.int32]
"""Text as code points, negative where the character is unsure, so one comparison finds both."""

REFRESH = 30  # milliseconds: a burst of readings redraws the text once
SIZE, IMPORT_SIZE = 21, 17  # pixels; a printed page holds far more than a written one


class TextView(QPlainTextEdit):
    """Shows `Document.text`, and shares its caret and selection with the paper.

    To Qt it is read-only: what is typed goes to the editor, and comes back as a change.
    """

    def __init__(self, pad: Pad) -> None:
        super().__init__(readOnly=True, undoRedoEnabled=False, tabChangesFocus=True)
        self._editor, self._keyboard = pad.editor, pad.keyboard
        self._shown: Codes = np.empty(0, np.int32)
        self._known: dict[Page, Codes] = {}
        self._index = TextIndex(pad.editor.document)
        self._following, self._size = False, QSize()
        self._page_seen: object = None
        self._edition: object = None
        self._timer = QTimer(self, singleShot=True, interval=REFRESH)
        self._timer.timeout.connect(self.refresh)
        flags = Qt.TextInteractionFlag
        self.setTextInteractionFlags(flags.TextSelectableByMouse | flags.TextSelectableByKeyboard)
        self.setAttribute(Qt.WidgetAttribute.WA_InputMethodEnabled)
        self.viewport().setCursor(Qt.CursorShape.IBeamCursor)
        self.setCursorWidth(2)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.setFont(font(SIZE))
        self.document().setDocumentMargin(8)
        self.setAccessibleName(tr("Recognized text", "인식한 텍스트"))
        self.setPlaceholderText(tr("Your text appears here.", "텍스트가 여기에 나타납니다."))
        for signal in (pad.editor.changed, pad.editor.moved, pad.keyboard.composed):
            signal.connect(self._schedule)
        self.cursorPositionChanged.connect(self._lead)
        self.selectionChanged.connect(self._lead)

    def refresh(self) -> None:
        self._timer.stop()
        self._following = True
        editor, preedit = self._editor, _codes_of(self._keyboard.preedit)
        self._index = TextIndex(editor.document)
        codes, caret = self._codes(), self._index.offset_of(editor.caret)
        anchor = self._index.offset_of(editor.anchor) if editor.anchor else caret
        if preedit.size:
            start = max(0, caret - (editor.picked and not editor.cell.spacing))
            codes = np.concatenate([codes[:start], preedit, codes[caret:]])
            anchor, caret = start, start + len(preedit)
        self._show(codes)
        self._place_cursor(_utf16_length(codes[:anchor]), _utf16_length(codes[:caret]))
        self._mark_picked()
        self._follow_page()
        self._following = False

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self._keyboard.press(event):
            self.refresh()
            return
        if event.key() not in _MODIFIERS:
            self._keyboard.commit()
        self.refresh()
        super().keyPressEvent(event)

    def inputMethodEvent(self, event: QInputMethodEvent) -> None:
        self._keyboard.compose(event)
        self.refresh()

    def inputMethodQuery(self, query: Qt.InputMethodQuery) -> object:  # type: ignore[override]
        answers = {Qt.InputMethodQuery.ImEnabled: True, Qt.InputMethodQuery.ImReadOnly: False}
        return answers[query] if query in answers else super().inputMethodQuery(query)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.refresh()
        super().mousePressEvent(event)
        self._lead()  # the caret may be where it was, but no cell is picked any more

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self.contentsRect().size() != self._size:  # and not just for a scroll bar that came
            self._size = self.contentsRect().size()
            self.ensureCursorVisible()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and not self.document().isEmpty():
            self._following = True
            self._show(self._shown[:0])
            self._following = False
            self._schedule()

    def _schedule(self) -> None:
        if not self._timer.isActive():
            self._timer.start()

    def _lead(self) -> None:
        """Take the editor to where the user has put the caret."""
        if self._following or self._keyboard.preedit or self._editor.document.empty:
            return
        cursor, ends = self.textCursor(), np.cumsum(1 + (np.abs(self._shown) > 0xFFFF))
        anchor, caret = np.searchsorted(
            ends, [cursor.anchor(), cursor.position()], "right"
        ).tolist()
        start, stop = TextIndex(self._editor.document).span_of(*sorted((anchor, caret)))
        self._editor.select(*((start, stop) if anchor <= caret else (stop, start)))

    def _show(self, new: Codes) -> None:
        """Replace only what differs, which keeps the scroll position and costs little."""
        old, self._shown = self._shown, new
        start = _shared(old, new)
        kept = _shared(old[start:][::-1], new[start:][::-1])
        if len(old) == len(new) == start:
            return
        cursor = QTextCursor(self.document())
        cursor.beginEditBlock()
        cursor.setPosition(_utf16_length(old[:start]))
        cursor.setPosition(_utf16_length(old[: len(old) - kept]), QTextCursor.MoveMode.KeepAnchor)
        cursor.removeSelectedText()
        for unsure, run in groupby(new[start : len(new) - kept].tolist(), lambda code: code < 0):
            cursor.insertText("".join(chr(abs(code)) for code in run), _format(unsure))
        cursor.endEditBlock()
        if self.hasFocus() and self._edition is not self._editor.state.edition:
            self.ensureCursorVisible()  # but not for a reading, which may be of any page
        self._edition = self._editor.state.edition

    def _mark_picked(self) -> None:
        """An imported page has no cells, so the text shows which character typing would replace."""
        editor, mark = self._editor, QTextEdit.ExtraSelection()
        cursor = self.textCursor()
        cursor.movePosition(QTextCursor.MoveOperation.Left, QTextCursor.MoveMode.KeepAnchor)
        mark.cursor = cursor
        mark.format.setBackground(colours().accent)
        mark.format.setForeground(colours().paper)
        is_shown = editor.picked and editor.offset is not None and not self._keyboard.preedit
        self.setExtraSelections([mark] if is_shown else [])

    def _follow_page(self) -> None:
        """Bring the start of an imported page to the top, once it is turned to or has been read."""
        editor = self._editor
        imported = editor.page.imported
        now = imported and (editor.state.page_number, imported.source, imported.reading is None)
        if now != self._page_seen:
            self._page_seen = now
            is_full = any(page.imported for page in editor.document.pages)
            self.setFont(font(IMPORT_SIZE if is_full else SIZE))
            if now and editor.cursor == START and not editor.page.empty:
                self.verticalScrollBar().setValue(self.verticalScrollBar().maximum())
                self.ensureCursorVisible()

    def createMimeDataFromSelection(self) -> QMimeData:
        offer = QMimeData()
        offer.setText(self._editor.selected_text)
        return offer

    def _place_cursor(self, anchor: int, position: int) -> None:
        cursor = self.textCursor()
        if (cursor.anchor(), cursor.position()) != (anchor, position):
            cursor.setPosition(anchor)
            cursor.setPosition(position, QTextCursor.MoveMode.KeepAnchor)
            self.setTextCursor(cursor)

    def _codes(self) -> Codes:
        """Return the codes of the whole text, working out only the pages that are new."""
        known, between = self._known, _codes_of(PAGE_BREAK)
        self._known = {p: known[p] if p in known else _page_codes(p) for p in self._index.pages}
        parts = [codes for page in self._index.pages for codes in (between, self._known[page])]
        return np.concatenate(parts[1:] or [between[:0]])


class TextPanel(QWidget):
    def __init__(self, pad: Pad) -> None:
        super().__init__()
        self.view = TextView(pad)
        self.copy_button = QPushButton(tr("Copy text", "텍스트 복사"))
        self.copy_button.setProperty("primary", True)
        self.copy_button.setMinimumHeight(PEN_SIZED)
        self.copy_button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.view)
        column.addWidget(self.copy_button)


_MODIFIERS = (Qt.Key.Key_Shift, Qt.Key.Key_Control, Qt.Key.Key_Alt, Qt.Key.Key_Meta)


def _codes_of(text: str) -> Codes:
    return np.frombuffer(text.encode("utf-32-le", "surrogatepass"), "<i4").astype(np.int32)


def _page_codes(page: Page) -> Codes:
    codes = _codes_of(page.text)
    for start, stop in page.doubts:
        codes[start:stop] *= -1
    return codes


def _shared(first: Codes, second: Codes) -> int:
    length = min(len(first), len(second))
    differing = np.flatnonzero(first[:length] != second[:length])
    return int(differing[0]) if differing.size else length


def _utf16_length(codes: Codes) -> int:
    return len(codes) + int((np.abs(codes) > 0xFFFF).sum())


def _format(unsure: bool) -> QTextCharFormat:
    style = QTextCharFormat()
    if unsure:
        style.setForeground(colours().unsure)
        style.setBackground(colours().unsure_tint)
        style.setUnderlineStyle(QTextCharFormat.UnderlineStyle.DotLine)
    return style
