"""What the pen does on a free page, and in which colour and width."""

from enum import Enum, auto

from PySide6.QtCore import QObject, Signal

from app.pad.editor import Editor
from app.settings import SettingsStore
from recognizer.ink.model import Brush, Colour, Tool

COLOURS: dict[str, Colour] = {
    "black": (0.11, 0.14, 0.2),
    "blue": (0.1, 0.33, 0.8),
    "red": (0.82, 0.16, 0.16),
    "green": (0.05, 0.52, 0.3),
}
WIDTHS = {"fine": 0.3, "medium": 0.5, "bold": 0.9}  # millimetres
_HIGHLIGHTER = Brush(Tool.HIGHLIGHTER, (1.0, 0.86, 0.1), 5.0, 0.4)
_PAGE_WIDTH = 210  # millimetres; a pen looks the same on any page, since each fills the view


class Mode(Enum):
    PEN = auto()
    HIGHLIGHTER = auto()
    ERASER = auto()
    LASSO = auto()


class Toolbox(QObject):
    """Someone else's page starts with the lasso, so that a click on it leaves no dot."""

    changed = Signal()

    def __init__(self, editor: Editor, settings: SettingsStore) -> None:
        super().__init__(editor)
        self._editor, self._settings = editor, settings
        self._modes = {"cells": Mode.PEN, "free": Mode.PEN, "file": Mode.LASSO}
        self._page = self._kind_of_page()
        editor.changed.connect(self._follow_page)
        settings.changed.connect(self.changed)

    @property
    def mode(self) -> Mode:
        return self._modes[self._page]

    @property
    def colour(self) -> str:
        return self._settings.value.pen_colour

    @property
    def width(self) -> str:
        return self._settings.value.pen_width

    def choose(self, mode: Mode) -> None:
        self._modes[self._page] = mode
        self.changed.emit()

    def choose_pen(self, **changes: str) -> None:
        self._settings.change(**changes)
        self.choose(Mode.PEN)

    def brush(self, page_width: float) -> Brush:
        pen = Brush(Tool.PEN, COLOURS[self.colour], WIDTHS[self.width])
        brush = _HIGHLIGHTER if self.mode is Mode.HIGHLIGHTER else pen
        return brush._replace(width=round(brush.width * page_width / _PAGE_WIDTH, 2))

    def _kind_of_page(self) -> str:
        imported = self._editor.page.imported
        return "cells" if not imported else "free" if imported.paper else "file"

    def _follow_page(self) -> None:
        if self._page != (kind := self._kind_of_page()):
            self._page = kind
            self.changed.emit()
