"""The text as it builds up beside the paper, with the unsure characters marked."""

from collections.abc import Iterator
from itertools import groupby

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtGui import QMouseEvent, QTextCharFormat, QTextCursor
from PySide6.QtWidgets import QPlainTextEdit, QPushButton, QVBoxLayout, QWidget

from app.documents.model import PAGE_BREAK, Document, Line, Place
from app.pad.pad import Pad
from app.ui.language import tr
from app.ui.theme import colours, font
from app.ui.widgets import PEN_SIZED

Codes = NDArray[np.int32]
"""Text as code points, negative where the character is unsure, so one comparison finds both."""

REFRESH = 30  # milliseconds: a burst of readings redraws the text once


class TextView(QPlainTextEdit):
    """Shows `Document.text`. A click picks the cell that a character came from."""

    def __init__(self, pad: Pad) -> None:
        super().__init__(readOnly=True, undoRedoEnabled=False)
        self._pad = pad
        self._shown: Codes = np.empty(0, np.int32)
        self._known: dict[Line, Codes] = {}
        self._timer = QTimer(self, singleShot=True, interval=REFRESH)
        self._timer.timeout.connect(self.refresh)
        self.setFont(font(21))
        self.document().setDocumentMargin(8)
        self.setAccessibleName(tr("Recognized text", "인식한 텍스트"))
        self.setPlaceholderText(tr("Your text appears here.", "쓴 글이 여기에 나타납니다."))
        pad.editor.changed.connect(self._schedule)

    def refresh(self) -> None:
        """Replace only what differs, which keeps the scroll position and costs little."""
        old, new = self._shown, self._codes(self._pad.editor.document)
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
        self._shown = new
        if old.size and not self.hasFocus():
            self.setTextCursor(cursor)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and not self.document().isEmpty():
            self.clear()
            self._shown = self._shown[:0]
            self._schedule()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        cursor = self.textCursor()
        if event.button() != Qt.MouseButton.LeftButton or cursor.hasSelection():
            return
        past = event.position().x() < self.cursorRect(cursor).x()  # on a character's right half
        rows = list(_rows(self._pad.editor.document))
        if cursor.blockNumber() < len(rows) and (row := rows[cursor.blockNumber()]):
            page_number, number, line = row
            ends = np.cumsum([len(cell.text.encode("utf-16-le")) // 2 for cell in line.written])
            index = np.searchsorted(ends, max(0, cursor.positionInBlock() - past), side="right")
            self._pad.editor.turn_to(page_number)
            self._pad.choose(Place(number, int(index)))
        self._pad.setFocus()

    def _schedule(self) -> None:
        if not self._timer.isActive():
            self._timer.start()

    def _codes(self, document: Document) -> Codes:
        """Return the codes of the whole text, working out only the lines that are new."""
        lines = [row[2] if row else _GAP for row in _rows(document)]
        known = self._known
        self._known = {line: known[line] if line in known else _line_codes(line) for line in lines}
        return np.concatenate([self._shown[:0], *(self._known[line] for line in lines)])[:-1]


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


_GAP = Line()


def _rows(document: Document) -> Iterator[tuple[int, int, Line] | None]:
    """Yield each line of the text with its page and number there, and None between pages."""
    pages = [(number, page) for number, page in enumerate(document.pages) if not page.empty]
    for page_number, page in pages:
        if page_number != pages[0][0]:
            yield from [None] * (len(PAGE_BREAK) - 1)
        yield from ((page_number, number, line) for number, line in enumerate(page.lines))


def _line_codes(line: Line) -> Codes:
    codes = [ord(text) * (-1 if c.unsure else 1) for c in line.written if (text := c.text)]
    return np.array([*codes, ord("\n")], np.int32)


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
