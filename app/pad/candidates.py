"""Choosing another reading for a cell, and the words that may come next."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QLabel, QPushButton, QSizePolicy, QWidget

from app.documents.model import CANDIDATES_KEPT, Cell, Place
from app.pad.speller import PEN_SIZED, Speller, choice_button
from app.ui.language import tr

if TYPE_CHECKING:
    from app.pad.pad import Pad

GAP = 4  # pixels
SUGGESTIONS = 5
CONTEXT = 24  # characters; more than the language model looks at


class Choices(QWidget):
    """The candidates of the cell at the cursor, and a way to any other syllable."""

    chosen = Signal()

    def __init__(self, pad: Pad, count: int = CANDIDATES_KEPT) -> None:
        super().__init__()
        self._pad, self._fitting = pad, count
        self._texts = ""
        self.buttons = [choice_button("") for _ in range(count)]
        self.other = choice_button("…")
        self.other.setCheckable(False)
        self.other.setAccessibleName(tr("Another character", "다른 글자"))
        self.other.setToolTip(
            tr("Spell or type another character", "다른 글자 조합하거나 입력하기")
        )
        self.other.clicked.connect(self.spell)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(GAP)
        for number, button in enumerate(self.buttons):
            button.clicked.connect(partial(self.choose, number))
            button.setToolTip(f"Alt+{number + 1}")
            row.addWidget(button)
        row.addWidget(self.other)
        pad.editor.changed.connect(self.refresh)
        pad.editor.moved.connect(self.refresh)
        self.refresh()

    def fit(self, width: float) -> None:
        """Show no more candidates than there is room for."""
        self._fitting = max(1, int(width + GAP) // (PEN_SIZED + GAP) - 1)
        self.refresh()

    def refresh(self) -> None:
        cell = self._pad.editor.cell
        self._texts = _offered(cell)[: len(self.buttons)]
        for number, button in enumerate(self.buttons):
            text = self._texts[number] if number < min(len(self._texts), self._fitting) else ""
            _set_text(button, text)
            button.setChecked(text == cell.text)
        self.other.setVisible(bool(cell.ink))

    def choose(self, number: int) -> None:
        if number < len(self._texts):
            self._pad.correct(self._texts[number])
            self.refresh()
            self.chosen.emit()

    def spell(self) -> None:
        speller = Speller(self._pad.editor.cell.text.strip(), self._pad)
        speller.spelled.connect(self._pad.correct)
        self.chosen.emit()
        speller.open()


class CandidatePopup(QFrame):
    """The same choices, right beside the cell that was tapped."""

    def __init__(self, pad: Pad) -> None:
        super().__init__(pad.canvas)
        self._pad = pad
        self.choices = Choices(pad, count=6)
        self.choices.chosen.connect(self.hide)
        self.setObjectName("card")
        self.setAccessibleName(tr("Candidates", "후보"))
        self.setCursor(Qt.CursorShape.ArrowCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        row = QHBoxLayout(self)
        row.setContentsMargins(6, 6, 6, 6)
        row.setSizeConstraint(QHBoxLayout.SizeConstraint.SetFixedSize)
        row.addWidget(self.choices)
        self.hide()

    def open_at(self, place: Place, view: QRectF) -> None:
        """Open above the cell, where the hand does not hide it, or else below."""
        self.choices.fit(view.width() - 5 * GAP)
        self.show()
        self.adjustSize()
        sheet = self._pad.canvas.sheet
        label, cell = sheet.label_rect(place), sheet.cell_rect(place)
        x = min(label.center().x() - self.width() / 2, view.right() - self.width() - 4)
        above = label.top() - self.height()
        y = above if above >= view.top() else cell.bottom() + 4
        self.move(round(max(view.left() + 4, x)), round(y))


class CandidateBar(QWidget):
    def __init__(self, pad: Pad, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._pad = pad
        self._asked = ""
        self._words: Sequence[str] = ()
        self.choices = Choices(pad)
        self.suggestions = [QPushButton() for _ in range(SUGGESTIONS)]
        self._hint = QLabel(tr("Other readings appear here", "다른 후보가 여기에 나타납니다"))
        self._hint.setProperty("muted", True)
        self._hint.setIndent(6)
        self.setAccessibleName(tr("Candidates and suggestions", "후보와 추천 낱말"))
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setFixedHeight(self.choices.other.height())
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(4)
        row.addWidget(self.choices)
        row.addWidget(self._hint)
        row.addStretch()
        for number, button in enumerate(self.suggestions):
            button.setProperty("suggestion", True)
            button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            button.setToolTip(tr("Suggestion", "추천 낱말") + f" (Ctrl+{number + 1})")
            button.clicked.connect(partial(self.accept_suggestion, number))
            row.addWidget(button)
        pad.editor.changed.connect(self._ask)
        pad.editor.moved.connect(self._ask)
        self._show("", ())

    def accept_suggestion(self, number: int) -> None:
        if number < len(self._words):
            self._pad.editor.type(self._words[number])

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.choices.fit(self.width())
        self._show(self._asked, self._words)

    def _ask(self) -> None:
        editor = self._pad.editor
        self._hint.setVisible(editor.document.empty)
        text = editor.text_before_cursor(CONTEXT) if editor.line(editor.cursor.line).settled else ""
        if editor.cursor.cell != len(editor.line(editor.cursor.line).written) - 1:
            text = ""  # suggestions carry on from the end of a line
        if text != self._asked:
            self._asked = text
            self._show(text, ())
            if text.strip():
                self._pad.worker.submit(lambda r: r.suggest(text), partial(self._show, text))

    def _show(self, text: str, words: Sequence[str]) -> None:
        if text != self._asked:
            return
        self._words = words[:SUGGESTIONS]
        room = self.width() - self.choices.sizeHint().width() - 16
        for number, button in enumerate(self.suggestions):
            word = self._words[number] if number < len(self._words) else ""
            # A completion is shown with the start of its word, which is already written.
            whole = (text + word).split()[-1] if word.strip() else ""
            room -= button.fontMetrics().horizontalAdvance(whole) + 34
            _set_text(button, whole if room > 0 else "")


def _offered(cell: Cell) -> str:
    if cell.ink and cell.fixed and cell.fixed not in cell.candidates:
        return cell.fixed + cell.candidates
    return cell.candidates


def _set_text(button: QPushButton, text: str) -> None:
    button.setText(text.replace("&", "&&"))
    button.setAccessibleName(text)
    button.setVisible(bool(text))
