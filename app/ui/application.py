"""The application object, which hears of a pen coming near, and collects the garbage."""

import gc
import math
import time

from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtWidgets import QApplication

from app.tasks.memory import trim_heap
from app.ui import cocoa

_COLLECT_EVERY = 500  # milliseconds
_REST = 0.5  # seconds without ink, after which a collection is unlikely to hold up a stroke
_OVERDUE = 1_000_000  # new objects, at which it waits no longer


def collect_garbage() -> None:
    """Collect the generations that Python itself would have by now."""
    counts = zip(gc.get_count(), gc.get_threshold(), strict=True)
    due = [generation for generation, (count, most) in enumerate(counts) if count > most]
    if due:
        gc.collect(due[-1])
        trim_heap()


class Application(QApplication):
    def __init__(self, arguments: list[str]) -> None:
        self.pen_came_near = -math.inf
        """When, by `time.monotonic`; minus infinity once the pen has left."""
        self.last_inked = -math.inf
        super().__init__(arguments)
        # The platform sets this while it starts, and it would thin out the points of a stroke.
        self.setAttribute(Qt.ApplicationAttribute.AA_CompressHighFrequencyEvents, False)
        if cocoa.is_in_use():
            cocoa.report_every_move()
        # Python collects on whichever thread is running. A widget that is freed on a worker leaves
        # its timers behind, and the next to fire crashes the program.
        gc.disable()
        self._collector = QTimer(self, interval=_COLLECT_EVERY)
        self._collector.timeout.connect(self._collect)
        self._collector.start()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.TabletEnterProximity:
            self.pen_came_near = time.monotonic()
        elif event.type() == QEvent.Type.TabletLeaveProximity:
            self.pen_came_near = -math.inf
        return super().event(event)

    def _collect(self) -> None:
        if time.monotonic() - self.last_inked > _REST or gc.get_count()[0] > _OVERDUE:
            collect_garbage()
