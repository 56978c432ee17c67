"""The panel's keys, and the strips of choices that some of them open."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton, QSizePolicy, QWidget

from app.ui.icons import icon
from app.ui.widgets import PEN_SIZED, button, note

SPACING = 4  # pixels
NARROWEST = 28  # pixels
REPEAT_DELAY, REPEAT_EVERY = 450, 70  # milliseconds, as on a keyboard


def key(text: str, action: Callable[[], object], name: str = "") -> QPushButton:
    made = button(text.replace("&", "&&"), action)
    made.setFixedHeight(PEN_SIZED)
    made.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    made.setAccessibleName(name or text)
    made.setToolTip(name)
    return made


def picture_key(picture: str, action: Callable[[], object], name: str) -> QPushButton:
    made = key("", action, name)
    made.setIcon(icon(picture))
    made.setIconSize(QSize(22, 22))
    return narrow(made)


def narrow(made: QPushButton) -> QPushButton:
    """Make a key square, or narrower where room is short."""
    made.setProperty("narrow", True)
    made.setMinimumWidth(NARROWEST)
    made.setMaximumWidth(PEN_SIZED)
    made.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
    return made


def repeating(made: QPushButton) -> None:
    made.setAutoRepeat(True)
    made.setAutoRepeatDelay(REPEAT_DELAY)
    made.setAutoRepeatInterval(REPEAT_EVERY)


def _sign_key(sign: str, action: Callable[[], object]) -> QPushButton:
    made = key(sign, action)
    made.setProperty("choice", True)
    return narrow(made)


def row_in(widget: QWidget | None = None) -> QHBoxLayout:
    row = QHBoxLayout(widget) if widget else QHBoxLayout()
    row.setContentsMargins(0, 0, 0, 0)
    row.setSpacing(SPACING)
    return row


class Signs(QWidget):
    """A key for each sign, from the first to the last that there is room for."""

    chosen = Signal(str)

    def __init__(self, signs: str) -> None:
        super().__init__()
        self.keys = {sign: _sign_key(sign, partial(self.chosen.emit, sign)) for sign in signs}
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        row = row_in(self)
        for each in self.keys.values():
            row.addWidget(each, 1)
        row.insertStretch(0)

    def resizeEvent(self, event: QResizeEvent) -> None:
        fitting = (self.width() + SPACING) // (NARROWEST + SPACING)
        for number, each in enumerate(self.keys.values()):
            each.setVisible(number < fitting)


class Question(QFrame):
    """A sentence, and a key for each answer. A dialog would take the keyboard from the program."""

    answered = Signal(object)

    def __init__(self, text: str, answers: Mapping[Any, str]) -> None:
        super().__init__()
        self.setObjectName("notice")
        self.keys = {a: key(name, partial(self.answered.emit, a)) for a, name in answers.items()}
        self.label = note(text, "plain")
        self.label.setIndent(10)
        self.setToolTip(f"<p>{text}</p>")
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        row = row_in(self)
        row.addWidget(self.label, 1)
        for each in self.keys.values():
            row.addWidget(each)


class Selector(QWidget):
    """The values of one setting, side by side. A menu would take the keyboard from the program."""

    chosen = Signal(object)

    def __init__(self, names: Mapping[Any, str], tips: Mapping[Any, str]) -> None:
        super().__init__()
        self.names = names
        self.keys = {v: key(names[v], partial(self.chosen.emit, v), tips[v]) for v in names}
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        row = row_in(self)
        for each in self.keys.values():
            each.setCheckable(True)
            each.setAutoExclusive(True)
            row.addWidget(narrow(each), 1)
            each.setMaximumWidth(3 * PEN_SIZED)
        row.addStretch()

    def show_value(self, value: object) -> None:
        self.keys[value].setChecked(True)
