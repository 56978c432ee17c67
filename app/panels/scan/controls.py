"""The small pieces that the parts of the scan view share."""

from collections.abc import Callable

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QMessageBox, QToolButton, QWidget

from app.ui.icons import icon
from app.ui.language import tr
from app.ui.messages import message_box


def tool(symbol: str, name: str, action: Callable[[], object]) -> QToolButton:
    made = QToolButton()
    made.setIcon(icon(symbol))
    made.setIconSize(QSize(20, 20))
    made.setText(name)
    made.setToolTip(name)
    made.clicked.connect(lambda: action())
    return made


def confirm_loss(parent: QWidget, fact: str) -> bool:
    """Return whether the user gives up what `fact` says would be lost."""
    answers = QMessageBox.StandardButton
    box = message_box(parent.window(), fact, QMessageBox.Icon.Question)
    box.setStandardButtons(answers.Discard | answers.Cancel)
    box.button(answers.Discard).setText(tr("Discard", "버리기"))
    box.button(answers.Cancel).setText(tr("Go back", "돌아가기"))
    box.setDefaultButton(answers.Cancel)
    answer = box.exec()
    box.deleteLater()
    return answer == answers.Discard
