"""Waiting until the pen has rested, which a busy machine makes hard to tell."""

import time

from PySide6.QtCore import QObject, Qt, QTimer, Signal

LATE = 0.05  # seconds, beyond which the program must have been held up
GRACE = 50  # milliseconds in which the pen's waiting events come in


class RestTimer(QTimer):
    """After a stall, Qt fires the timers that are due before it delivers what the pen did.

    So a timeout that comes late proves no rest, and this waits for those events to stop it.
    """

    rested = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent, singleShot=True, timerType=Qt.TimerType.PreciseTimer)
        self._due = 0.0
        self.timeout.connect(self._judge)

    def wait(self, milliseconds: int) -> None:
        self._due = time.monotonic() + milliseconds / 1000
        self.start(milliseconds)

    def _judge(self) -> None:
        if time.monotonic() - self._due > LATE:
            self.wait(GRACE)
        else:
            self.rested.emit()
