"""The small pieces that the parts of a scan panel share."""

from collections.abc import Callable

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QToolButton

from app.icons import icon


def tool(symbol: str, name: str, action: Callable[[], object], worded: bool = False) -> QToolButton:
    made = QToolButton()
    made.setIcon(icon(symbol))
    made.setIconSize(QSize(20, 20))
    made.setText(name)
    made.setToolTip(name)
    if worded:
        made.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    made.clicked.connect(lambda: action())
    return made
