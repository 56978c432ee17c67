"""What stands beside the side panel: the page list, the page in view, and the strips below it."""

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QStackedWidget, QVBoxLayout, QWidget

from app.imports.view import ImportView
from app.pad.pad import Pad
from app.review.page_list import PageList

_LISTED = 620  # pixels; on a narrower desk the page needs the room of the list


class Desk(QWidget):
    def __init__(self, pad: Pad, imported: ImportView, pages: PageList, text: QWidget) -> None:
        super().__init__()
        self._pad, self._imported, self._pages, self._text = pad, imported, pages, text
        self._stack, self._column, row = QStackedWidget(), QVBoxLayout(), QHBoxLayout(self)
        self._stack.addWidget(pad)
        self._stack.addWidget(imported)
        self._column.addWidget(self._stack, 1)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(pages)
        row.addLayout(self._column, 1)
        pad.editor.changed.connect(self._follow)
        self._follow()

    def add_below(self, *strips: QWidget) -> None:
        for strip in strips:
            self._column.addWidget(strip)

    def focus_page(self) -> None:
        """An imported page is typed on through its text."""
        (self._text if self._pad.editor.page.imported else self._pad).setFocus()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._follow()

    def _follow(self) -> None:
        editor = self._pad.editor
        if self._pad.hasFocus():
            self.focus_page()
        self._stack.setCurrentWidget(self._imported if editor.page.imported else self._pad)
        self._pages.setVisible(len(editor.document.pages) > 1 and self.width() >= _LISTED)
