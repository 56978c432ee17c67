"""Rows that were sent before all their ink was read. They leave in the order in which they came."""

from collections import deque
from collections.abc import Callable

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from app.documents.model import Document
from app.pad.pad import Pad
from app.teaching.teacher import Teacher

Delivery = Callable[[Document], object]


class Outbox(QObject):
    """Reads them on a pad that is never shown, so that the panel's own is free at once."""

    emptied = Signal()

    def __init__(self, teacher: Teacher, parent: QWidget) -> None:
        super().__init__(parent)
        self.pad = Pad(teacher.worker, one_row=True, parent=parent)
        self.pad.hide()
        self._teacher = teacher
        self._rows: deque[tuple[Document, Delivery]] = deque()
        teacher.attach(self.pad)

    @property
    def busy(self) -> bool:
        return bool(self._rows)

    def add(self, row: Document, deliver: Delivery) -> None:
        self._rows.append((row, deliver))
        if len(self._rows) == 1:
            self._read_next()

    def _read_next(self) -> None:
        # A loop, since many rows in turn may need no reading.
        while self._rows and self._rows[0][0].settled:
            self._pass_on(self._rows[0][0])
        if self._rows:
            self.pad.editor.reset(self._rows[0][0])
            self.pad.when_settled(self._finish)
        else:
            self.emptied.emit()

    def _finish(self) -> None:
        row = self.pad.editor.document
        self.pad.editor.reset()
        self._pass_on(row)
        self._read_next()

    def _pass_on(self, row: Document) -> None:
        _, deliver = self._rows.popleft()
        if row.text:
            self._teacher.count_uses(finished=False)  # the next row may have been begun
        deliver(row)
