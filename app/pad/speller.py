"""Giving a character that is not among the candidates, with or without a Korean keyboard."""

import unicodedata
from functools import partial
from string import ascii_lowercase, ascii_uppercase, digits, punctuation

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QListWidget,
    QPushButton,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from app.ui.causes import described
from app.ui.language import tr
from app.ui.names import role_name
from app.ui.theme import font
from app.ui.widgets import PEN_SIZED, note
from prototypes.loaders.hanja import load_hanja_table
from recognizer.errors import FileError
from recognizer.hangul import FINALS, INITIALS, MEDIALS, Role, compose, decompose, is_syllable
from recognizer.language.hanja import Conversion, HanjaTable

JAMO_ROWS = (tuple(INITIALS), tuple(MEDIALS), ("", *FINALS))
LETTER_ROWS = (digits, ascii_uppercase, ascii_lowercase)
SIGN_ROWS = (
    punctuation + "·…—“”‘’",
    "「」『』《》〈〉※§°℃₩",
    "→←↑↓⇒±×÷≠≤≥√∞",
    "○●□■△☆★♡①②③④⑤",
)
COLUMNS = 13  # half of the alphabet


def choice_button(text: str) -> QPushButton:
    button = QPushButton(text.replace("&", "&&"))
    button.setProperty("choice", True)
    button.setFixedSize(PEN_SIZED, PEN_SIZED)
    button.setCheckable(True)
    button.setAutoDefault(False)
    button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    return button


class Speller(QDialog):
    spelled = Signal(str)
    converted = Signal(int, str)
    """Where in the text a word starts, and the Hanja for it."""

    def __init__(self, text: str, index: int, parent: QWidget) -> None:
        """Correct `text[index]`. The rest of `text` shows what word it is in."""
        super().__init__(parent)
        self._before, self._after = text[:index], text[index + 1 :]
        self.setWindowTitle(tr("Correct the cell", "글자 고치기"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.field = QLineEdit(alignment=Qt.AlignmentFlag.AlignCenter)
        self.field.setFont(font(30))
        self.field.setFixedWidth(170)
        self.field.setAccessibleName(tr("What the cell says", "칸의 글자"))
        self.keys: dict[tuple[int, str], QPushButton] = {}
        self.characters: dict[str, QPushButton] = {}
        self.hanja = _HanjaList()
        self.hanja.chosen.connect(self._convert)
        self.tabs = QTabWidget()
        self.tabs.tabBar().setAccessibleName(tr("Kind of character", "문자 종류"))
        self.tabs.addTab(self._jamo_page(), tr("Hangul", "한글"))
        self.tabs.addTab(self._page_of(LETTER_ROWS), tr("Digits and Latin", "숫자와 영문"))
        self.tabs.addTab(self._page_of(SIGN_ROWS), tr("Signs", "기호"))
        self.tabs.addTab(self.hanja, tr("Hanja", "한자"))
        standard = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(standard.Ok | standard.Cancel)
        buttons.button(standard.Ok).setProperty("primary", True)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)

        top, column = QHBoxLayout(), QVBoxLayout(self)
        top.addWidget(self.field)
        top.addWidget(
            note(tr("Type it, or tap it below.", "직접 입력하거나 아래에서 누르세요.")), 1
        )
        column.addLayout(top)
        column.addWidget(self.tabs)
        column.addWidget(buttons)
        self.field.textChanged.connect(self._follow)
        self.tabs.currentChanged.connect(self._follow)
        self.field.setText(text[index : index + 1].strip())
        self.field.selectAll()

    def accept(self) -> None:
        if self.tabs.currentWidget() is self.hanja and (conversion := self.hanja.current()):
            self._convert(conversion)
        else:
            self._give(self._text())

    def _give(self, text: str) -> None:
        if text:
            self.spelled.emit(text)
        super().accept()

    def _convert(self, conversion: Conversion) -> None:
        self.converted.emit(*conversion)
        super().accept()

    def _jamo_page(self) -> QWidget:
        page = QWidget()
        groups = QHBoxLayout(page)
        groups.setContentsMargins(0, 8, 0, 0)
        groups.setSpacing(18)
        titles = map(role_name, (Role.INITIAL, Role.MEDIAL, Role.FINAL))
        for role, title in enumerate(titles):
            grid, columns = _grid(), 5 if role == 2 else 4
            grid.addWidget(QLabel(title), 0, 0, 1, columns)
            for number, jamo in enumerate(JAMO_ROWS[role]):
                key = self.keys[role, jamo] = choice_button(jamo or "–")
                key.setAccessibleName(f"{title} {jamo or tr('none', '없음')}")
                key.clicked.connect(partial(self._press, role, jamo))
                grid.addWidget(key, 1 + number // columns, number % columns)
            groups.addLayout(grid)
        return page

    def _page_of(self, groups: tuple[str, ...]) -> QWidget:
        """Each of these keys is a whole character, so one tap is the answer."""
        page, grid = QWidget(), _grid()
        rows = [g[start : start + COLUMNS] for g in groups for start in range(0, len(g), COLUMNS)]
        for number, row in enumerate(rows):
            for column, character in enumerate(row):
                key = self.characters[character] = choice_button(character)
                key.setAccessibleName(character)
                key.clicked.connect(partial(self._give, character))
                grid.addWidget(key, number, column)
        grid.setContentsMargins(0, 12, 0, 0)
        page.setLayout(grid)
        return page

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
        self._follow()

    def _follow(self) -> None:
        jamo, text = self._jamo(), self._text()
        for (role, each), key in self.keys.items():
            key.setChecked(jamo[role] == each)
        for character, key in self.characters.items():
            key.setChecked(character == text)
        if self.tabs.currentWidget() is self.hanja:
            self.hanja.offer(self._before + (text[:1] or " ") + self._after, len(self._before))


class _HanjaList(QWidget):
    chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.list, self._nothing = QListWidget(), note("")
        self._table: HanjaTable | None = None  # read when first looked at, and gone with the dialog
        self._conversions: list[Conversion] = []
        self.list.setObjectName("hanja")
        self.list.setFont(font(19))
        self.list.setAccessibleName(tr("Hanja", "한자"))
        self.list.clicked.connect(lambda index: self.chosen.emit(self._conversions[index.row()]))
        self._nothing.setAlignment(Qt.AlignmentFlag.AlignCenter)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 12, 0, 0)
        column.addWidget(self.list)
        column.addWidget(self._nothing)

    def current(self) -> Conversion | None:
        return self._conversions[self.list.currentRow()] if self._conversions else None

    def offer(self, text: str, index: int) -> None:
        try:
            table = self._table = self._table or load_hanja_table()
        except FileError as error:
            self._show([], described(error))
            return
        self._conversions = list(table.conversions(text, index))
        entries = [f"{each.hanja}    {table.gloss(each.hanja)}" for each in self._conversions]
        self._show(entries, tr("There is no Hanja for this.", "바꿀 수 있는 한자가 없습니다."))
        self.list.setFocus()

    def _show(self, entries: list[str], instead: str) -> None:
        self.list.clear()
        self.list.addItems(entries)
        self.list.setCurrentRow(0)
        self.list.setVisible(bool(entries))
        self._nothing.setText(instead)
        self._nothing.setVisible(not entries)


def _grid() -> QGridLayout:
    grid = QGridLayout()
    grid.setSpacing(3)
    grid.setAlignment(Qt.AlignmentFlag.AlignTop | Qt.AlignmentFlag.AlignHCenter)
    return grid
