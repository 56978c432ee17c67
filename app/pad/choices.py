"""Choosing another reading for a cell."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtWidgets import QBoxLayout, QFrame, QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from app.documents.model import CANDIDATES_KEPT, Cell, Joint, Place
from app.pad.canvas import Canvas
from app.pad.editor import Editor
from app.pad.overlay import JOINT_ICONS
from app.pad.reading.words import WORDS_OFFERED, Words
from app.pad.speller import Speller, choice_button
from app.ui.icons import icon
from app.ui.language import tr
from app.ui.widgets import PEN_SIZED
from recognizer.confidence import UNREADABLE
from recognizer.language.hanja import LONGEST

GAP = 4  # pixels


class Surroundings:
    """The text on both sides of the cursor, as far as a word in Hanja can reach."""

    def __init__(self, editor: Editor) -> None:
        number, index = editor.cursor
        line, near = editor.line(number), range(index - LONGEST, index + LONGEST + 1)
        self._editor = editor
        self._indices = [n for n in near if n == index or not line.cell(n).void]
        self.text = "".join(line.cell(n).text or " " for n in self._indices)
        self.index = self._indices.index(index)

    def convert(self, start: int, spelling: str) -> None:
        self._editor.correct(dict(zip(self._indices[start:], spelling, strict=False)))


class Choices(QWidget):
    """The candidates of the cell at the cursor, and a way to any other syllable."""

    chosen = Signal()

    def __init__(
        self,
        editor: Editor,
        correct: Callable[[str], object],
        count: int = CANDIDATES_KEPT,
        spell: Callable[[], object] | None = None,
    ) -> None:
        """`spell` opens a speller of the caller's, in place of the dialog."""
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
        self.other.clicked.connect(lambda: (spell or self.spell)())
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

    def choose(self, number: int) -> None:
        if number < len(self._texts):
            self._correct(self._texts[number])
            self.refresh()
            self.chosen.emit()

    def spell(self, hanja: bool = False) -> None:
        """Open the speller on the cell at the cursor, or on the first of the selection."""
        editor = self._editor
        if selection := editor.selection:
            editor.turn_to(selection.start.page)
            editor.pick(Place(selection.start.line, selection.start.cells))
        around = Surroundings(editor)
        speller = Speller(around.text, around.index, self.window())
        speller.spelled.connect(self._correct)
        speller.converted.connect(lambda start, spelling: around.convert(start, spelling))
        if hanja:
            speller.tabs.setCurrentWidget(speller.hanja)
        self.chosen.emit()
        speller.open()


class WordChoices(QWidget):
    """The other readings of the whole word at the cursor."""

    chosen = Signal()

    def __init__(self, words: Words) -> None:
        super().__init__()
        self._words, self._room = words, 0.0
        self.buttons = [QPushButton() for _ in range(WORDS_OFFERED)]
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(GAP)
        for number, button in enumerate(self.buttons):
            button.setProperty("word", True)
            button.setCheckable(True)
            button.setFixedHeight(PEN_SIZED)
            button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            button.setToolTip(tr("The whole word", "낱말 후보") + f" (Ctrl+Shift+{number + 1})")
            button.clicked.connect(partial(self.choose, number))
            row.addWidget(button)
        words.changed.connect(self.refresh)
        self.refresh()

    def fit(self, width: float) -> float:
        """Show no more words than there is room for, and return the room that is left."""
        self._room = width
        return self.refresh()

    def refresh(self) -> float:
        offered, current = self._words.offered, self._words.current
        left, is_full = self._room, False
        for number, button in enumerate(self.buttons):
            word = offered[number] if number < len(offered) else ""
            set_text(button, word)
            button.setChecked(word == current)
            width = button.sizeHint().width() + GAP
            is_full = is_full or not word or width > left
            left -= 0 if is_full else width
            button.setVisible(not is_full)
        self.setVisible(len(offered) > 1 and not self.buttons[1].isHidden())
        return self._room if self.isHidden() else left

    def choose(self, number: int) -> None:
        self._words.choose(number)
        self.refresh()
        self.chosen.emit()


class _Card(QFrame):
    """Buttons that lie on the paper. It is no window, which could take the focus."""

    def __init__(self, canvas: Canvas, name: str) -> None:
        super().__init__(canvas)
        self._canvas = canvas
        self.setObjectName("card")
        self.setAccessibleName(name)
        self.setCursor(Qt.CursorShape.ArrowCursor)
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(6, 6, 6, 6)
        self._column.setSpacing(GAP)
        self._column.setSizeConstraint(QVBoxLayout.SizeConstraint.SetFixedSize)
        self.hide()


class CandidatePopup(_Card):
    """The same choices, right beside the cell that was tapped."""

    toggled = Signal(bool)

    def __init__(
        self, canvas: Canvas, editor: Editor, words: Words, correct: Callable[[str], object]
    ) -> None:
        super().__init__(canvas, tr("Candidates", "후보"))
        self.words, self.choices = WordChoices(words), Choices(editor, correct, count=6)
        self._place, self._view = Place(0, 0), QRectF()
        self._rows = QBoxLayout(QBoxLayout.Direction.TopToBottom)
        self._column.addLayout(self._rows)
        for row in (self.words, self.choices):
            self._rows.addWidget(row, alignment=Qt.AlignmentFlag.AlignLeft)
            row.chosen.connect(self.hide)
        words.changed.connect(self._arrange)

    def setVisible(self, visible: bool) -> None:
        super().setVisible(visible)
        self.toggled.emit(visible)

    def open_at(self, place: Place, view: QRectF) -> None:
        self._place, self._view = place, view
        self.show()
        self._arrange()

    def _arrange(self) -> None:
        """Stand above the cell, where the hand does not hide it, or else below.

        The words come a moment later, so they go on the far side and move nothing.
        """
        if self.isHidden():
            return
        layout, view, direction = self._canvas.paper_layout, self._view, QBoxLayout.Direction
        room = min((len(self.choices.buttons) + 1) * (PEN_SIZED + GAP), view.width() - 5 * GAP)
        self.choices.fit(room)
        self.words.fit(room)
        label, cell = layout.label_rect(self._place), layout.cell_rect(self._place)
        is_above = label.top() - 2 * PEN_SIZED - 5 * GAP >= view.top()
        self._rows.setDirection(direction.TopToBottom if is_above else direction.BottomToTop)
        self._column.activate()
        x = min(label.center().x() - room / 2, view.right() - room - 4 * GAP)
        y = label.top() - self.height() if is_above else cell.bottom() + GAP
        self.move(round(max(view.left() + GAP, x)), round(y))


class JointPopup(_Card):
    """Lets the user say what stands between a row and the next."""

    def __init__(self, canvas: Canvas, editor: Editor) -> None:
        super().__init__(canvas, tr("End of the row", "줄 끝"))
        self._editor, self._row = editor, 0
        self.buttons = {
            Joint.SPACE: QPushButton(tr("Space", "띄어쓰기")),
            Joint.NONE: QPushButton(tr("No space", "붙여쓰기")),
            Joint.BREAK: QPushButton(tr("New line", "줄 바꿈")),
        }
        for joint, button in self.buttons.items():
            button.setAccessibleName(tr("{} between the rows", "줄 사이 {}").format(button.text()))
            button.setIcon(icon(JOINT_ICONS[joint]))
            button.setCheckable(True)
            button.setMinimumHeight(PEN_SIZED)
            button.setProperty("entry", True)
            button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            button.clicked.connect(partial(self._choose, joint))
            self._column.addWidget(button)

    def open_at(self, row: int, view: QRectF) -> None:
        layout, self._row = self._canvas.paper_layout, row
        end, sign = layout.row_end(row), layout.row_end_rect(row)
        for joint, button in self.buttons.items():
            button.setChecked(end is not None and joint is end.joint)
        self.show()
        self.adjustSize()
        y = min(sign.center().y() - self.height() / 2, view.bottom() - self.height() - GAP)
        self.move(round(sign.left() - self.width()), round(max(view.top() + GAP, y)))

    def _choose(self, joint: Joint) -> None:
        self.hide()
        if end := self._canvas.paper_layout.row_end(self._row):
            self._editor.set_joint(end, joint)


def _offered(cell: Cell) -> str:
    offered = cell.candidates.replace(UNREADABLE, "")
    return cell.fixed + offered if (cell.ink or offered) and cell.fixed not in offered else offered


def set_text(button: QPushButton, text: str) -> None:
    button.setText(text.replace("&", "&&"))
    button.setAccessibleName(text)
    button.setVisible(bool(text))
