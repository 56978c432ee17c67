"""The small pieces that dialogs and panels share."""

from collections.abc import Callable, Iterable

from PySide6.QtCore import QObject, QSize, Qt
from PySide6.QtGui import QAction, QActionGroup, QColor
from PySide6.QtWidgets import QHBoxLayout, QLabel, QPushButton, QToolButton, QWidget

from app.ui.icons import icon
from app.ui.theme import DARK, colours
from recognizer.hangul import Role

PEN_SIZED = 44  # pixels: what a pen or a finger hits without aiming

# For light and dark paper. Orange, green and blue stay apart for colour-blind eyes too.
_ROLE_COLOURS = {
    Role.INITIAL: ("#d55e00", "#ff9a52"),
    Role.MEDIAL: ("#009e73", "#4fd6a8"),
    Role.FINAL: ("#2a5bd7", "#8aa8ff"),
}


def role_colour(role: Role) -> QColor:
    pair = _ROLE_COLOURS.get(role)
    return QColor(pair[colours() is DARK]) if pair else colours().ink


def button(text: str, action: Callable[[], object], primary: bool = False) -> QPushButton:
    made = QPushButton(text, autoDefault=False)
    made.setDefault(primary)
    made.setProperty("primary", primary)
    made.clicked.connect(lambda: action())
    return made


def tool(symbol: str, name: str, action: Callable[[], object]) -> QToolButton:
    made = QToolButton()
    made.setIcon(icon(symbol))
    made.setIconSize(QSize(20, 20))
    made.setText(name)
    made.setAccessibleName(name)
    made.setToolTip(name)
    made.clicked.connect(lambda: action())
    return made


def one_of(parent: QObject, actions: Iterable[QAction]) -> QActionGroup:
    group = QActionGroup(parent)
    for action in actions:
        group.addAction(action).setCheckable(True)
    return group


def button_row(*widgets: QWidget | None) -> QHBoxLayout:
    """None is the gap between the left ones and the right ones."""
    row = QHBoxLayout()
    for widget in widgets:
        if widget is None:
            row.addStretch()
        else:
            row.addWidget(widget)
    return row


def note(text: str, style: str = "muted") -> QLabel:
    label = QLabel(text, wordWrap=True, textFormat=Qt.TextFormat.PlainText)
    label.setProperty(style, True)
    return label
