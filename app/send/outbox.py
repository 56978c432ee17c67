"""Rows that were sent before all their ink was read. They leave in the order in which they came."""

from collections import deque
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from app.documents.model import Document
from app.pad.pad import Pad
from app.teaching.teacher import Teacher


class Message(NamedTuple):
    row: Document
    ending: str
    indent: int
    """So many empty cells at the start of the row mean nothing. Any more are one space."""


class Outbox(QObject):
    """Reads them on a pad that is never shown, so that the panel's own is free at once."""

    read = Signal(str)

    def __init__(self, teacher: Teacher, parent: QWidget) -> None:
        super().__init__(parent)
        self.pad = Pad(teacher.worker, one_row=True, parent=parent)
        self.pad.hide()
        self._teacher = teacher
        self._messages: deque[Message] = deque()
        teacher.attach(self.pad)

    @property
    def busy(self) -> bool:
        return bool(self._messages)

    def add(self, message: Message) -> None:
        self._messages.append(message)
        if len(self._messages) == 1:
            self._read_next()

    def _read_next(self) -> None:
        # A loop, since many rows in turn may need no reading.
        while self._messages and self._messages[0].row.settled:
            self._pass_on(self._messages[0].row)
        if self._messages:
            self.pad.editor.reset(self._messages[0].row)
            self.pad.when_settled(self._finish)

    def _finish(self) -> None:
        row = self.pad.editor.document
        self.pad.editor.reset()
        self._pass_on(row)
        self._read_next()

    def _pass_on(self, row: Document) -> None:
        message, text = self._messages.popleft(), row.text
        space = " " if text.startswith(" " * (message.indent + 1)) else ""
        if text:
            self._teacher.count_uses(finished=False)  # the next row may have been begun
        self.read.emit(space + text.lstrip(" ") + message.ending)
