"""Telling the user what went wrong."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox, QWidget

from app.ui.language import tr


def message_box(parent: QWidget | None, text: str, symbol: QMessageBox.Icon) -> QMessageBox:
    """Return a box in which a file's name is never taken for markup."""
    box = QMessageBox(symbol, tr("Heullim", "흘림"), text, parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    return box


def show_error(parent: QWidget | None, text: str) -> None:
    """Show `text` over `parent` and return at once."""
    box = message_box(parent, text, QMessageBox.Icon.Warning)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()
