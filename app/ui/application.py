"""The application object, which alone hears of a pen coming near and leaving."""

import math
import time

from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import QApplication


class Application(QApplication):
    def __init__(self, arguments: list[str]) -> None:
        self.pen_came_near = -math.inf
        """When, by `time.monotonic`; minus infinity once the pen has left."""
        super().__init__(arguments)
        # The platform sets this while it starts, and it would thin out the points of a stroke.
        self.setAttribute(Qt.ApplicationAttribute.AA_CompressHighFrequencyEvents, False)

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.TabletEnterProximity:
            self.pen_came_near = time.monotonic()
        elif event.type() == QEvent.Type.TabletLeaveProximity:
            self.pen_came_near = -math.inf
        return super().event(event)
