"""Giving a character that is not among the candidates, with or without a Korean keyboard."""

import unicodedata
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from app.ui.language import tr
from app.ui.theme import font
from app.ui.widgets import PEN_SIZED
from recognizer.hangul import FINALS, INITIALS, MEDIALS, compose, decompose, is_syllable

JAMO_ROWS = (tuple(INITIALS), tuple(MEDIALS), ("", *FINALS))


def choice_button(text: str) -> QPushButton:
    button = QPushButton(text)
    button.setProperty("choice", True)
    button.setFixedSize(PEN_SIZED, PEN_SIZED)
    button.setCheckable(True)
    button.setAutoDefault(False)
    button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    return button


class Speller(QDialog):
    spelled = Signal(str)

    def __init__(self, text: str, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Correct the cell", "글자 고치기"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.field = QLineEdit(alignment=Qt.AlignmentFlag.AlignCenter)
        self.field.setFont(font(30))
        self.field.setFixedWidth(170)
        self.field.setAccessibleName(tr("What the cell says", "칸의 글자"))
        self.keys: dict[tuple[int, str], QPushButton] = {}
        hint = QLabel(tr("Type it, or tap its parts.", "직접 입력하거나 자모를 누르세요."))
        hint.setProperty("muted", True)
        standard = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(standard.Ok | standard.Cancel)
        buttons.button(standard.Ok).setProperty("primary", True)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)

        top, groups, column = QHBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        top.addWidget(self.field)
        top.addWidget(hint, 1)
        titles = tr("Initial", "초성"), tr("Vowel", "중성"), tr("Final", "종성")
        for role, title in enumerate(titles):
            groups.addLayout(self._group(role, title))
        groups.setSpacing(18)
        column.addLayout(top)
        column.addLayout(groups)
        column.addWidget(buttons)
        self.field.textChanged.connect(self._mark)
        self.field.setText(text)
        self.field.selectAll()

    def accept(self) -> None:
        if text := self._text():
            self.spelled.emit(text)
        super().accept()

    def _group(self, role: int, title: str) -> QGridLayout:
        grid, columns = QGridLayout(), 5 if role == 2 else 4
        grid.setSpacing(3)
        grid.setAlignment(Qt.AlignmentFlag.AlignTop)
        grid.addWidget(QLabel(title), 0, 0, 1, columns)
        for number, jamo in enumerate(JAMO_ROWS[role]):
            key = self.keys[role, jamo] = choice_button(jamo or "–")
            key.setAccessibleName(f"{title} {jamo or tr('none', '없음')}")
            key.clicked.connect(partial(self._press, role, jamo))
            grid.addWidget(key, 1 + number // columns, number % columns)
        return grid

    def _text(self) -> str:
        return unicodedata.normalize("NFC", self.field.text().strip())

    def _jamo(self) -> list[str]:
        text = self._text()
        if is_syllable(text):
            return list(decompose(text))
        return [text if text in row else "" for row in JAMO_ROWS[:2]] + [""]

    def _press(self, role: int, pressed: str) -> None:
        jamo = self._jamo()
        jamo[role] = pressed
        self.field.setText(compose(*jamo) if jamo[0] and jamo[1] else pressed)
        self._mark()

    def _mark(self) -> None:
        jamo = self._jamo()
        for (role, each), key in self.keys.items():
            key.setChecked(jamo[role] == each)
