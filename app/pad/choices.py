"""Choosing another reading for a cell."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton, QWidget

from app.documents.model import CANDIDATES_KEPT, Cell, Place
from app.pad.canvas import Canvas
from app.pad.editor import Editor
from app.pad.speller import Speller, choice_button
from app.ui.language import tr
from app.ui.widgets import PEN_SIZED

GAP = 4  # pixels


class Choices(QWidget):
    """The candidates of the cell at the cursor, and a way to any other syllable."""

    chosen = Signal()

    def __init__(
        self, editor: Editor, correct: Callable[[str], object], count: int = CANDIDATES_KEPT
    ) -> None:
        super().__init__()
        self._editor, self._correct, self._fitting = editor, correct, count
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
        editor.changed.connect(self.refresh)
        editor.moved.connect(self.refresh)
        self.refresh()

    def fit(self, width: float) -> None:
        """Show no more candidates than there is room for."""
        self._fitting = max(1, int(width + GAP) // (PEN_SIZED + GAP) - 1)
        self.refresh()

    def refresh(self) -> None:
        cell = self._editor.cell
        self._texts = _offered(cell)[: len(self.buttons)]
        for number, button in enumerate(self.buttons):
            text = self._texts[number] if number < min(len(self._texts), self._fitting) else ""
            set_text(button, text)
            button.setChecked(text == cell.text)
        self.other.setVisible(bool(cell.ink))

    def choose(self, number: int) -> None:
        if number < len(self._texts):
            self._correct(self._texts[number])
            self.refresh()
            self.chosen.emit()

    def spell(self) -> None:
        speller = Speller(self._editor.cell.text.strip(), self.window())
        speller.spelled.connect(self._correct)
        self.chosen.emit()
        speller.open()


class CandidatePopup(QFrame):
    """The same choices, right beside the cell that was tapped."""

    def __init__(self, canvas: Canvas, editor: Editor, correct: Callable[[str], object]) -> None:
        super().__init__(canvas)
        self._canvas = canvas
        self.choices = Choices(editor, correct, count=6)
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
        sheet = self._canvas.sheet
        label, cell = sheet.label_rect(place), sheet.cell_rect(place)
        x = min(label.center().x() - self.width() / 2, view.right() - self.width() - 4)
        above = label.top() - self.height()
        y = above if above >= view.top() else cell.bottom() + 4
        self.move(round(max(view.left() + 4, x)), round(y))


def _offered(cell: Cell) -> str:
    if cell.ink and cell.fixed and cell.fixed not in cell.candidates:
        return cell.fixed + cell.candidates
    return cell.candidates


def set_text(button: QPushButton, text: str) -> None:
    button.setText(text.replace("&", "&&"))
    button.setAccessibleName(text)
    button.setVisible(bool(text))
