"""Keeps a recovery copy of unsaved work up to date."""

import time
from collections.abc import Callable

from PySide6.QtCore import QObject, QTimer, Signal

from app.documents.recovery import Copy, Save, new_copy
from app.tasks.thread import WorkerThread
from recognizer.errors import FileError

DELAY = 1000  # milliseconds from a change to its copy, unless the document is large
SHARE = 0.02  # of the time, at most, goes into copying, however large the document


class Autosave(QObject):
    failed = Signal(object)

    def __init__(self, unsaved: Callable[[], Save | None], parent: QObject) -> None:
        """`unsaved` gives a way to write the work as it is now, or None if none would be lost."""
        super().__init__(parent)
        self.copy = new_copy()
        self._unsaved = unsaved
        self._thread = WorkerThread(self, "autosave")
        self._failing = False
        self._timer = QTimer(self, singleShot=True, interval=DELAY)
        self._timer.timeout.connect(self._write)

    def schedule(self) -> None:
        if not self._timer.isActive():  # restarting it would starve someone who never pauses
            self._timer.start()

    def flush(self) -> None:
        self._thread.wait()
        self._write()
        self._thread.wait()

    def adopt(self, copy: Copy) -> None:
        """Carry on with a recovered copy, so that it is never missing from the disk."""
        self.discard()
        self.copy.remove()
        self.copy = copy

    def hand_over(self) -> Copy:
        """Give the copy up to another window, which carries on with the document."""
        self._thread.wait()
        copy, self.copy = self.copy, new_copy()
        return copy

    def discard(self) -> None:
        self._timer.stop()
        self._thread.wait()
        self._timer.setInterval(DELAY)  # what follows may be a far smaller document
        self.copy.discard()

    def update(self) -> None:
        """Bring the copy up to date soon, without waiting for a write that is under way."""
        self._timer.setInterval(DELAY)
        self._write()

    def close(self, keep_unsaved: bool) -> None:
        """Complete the copy for the next launch, or give it up."""
        if keep_unsaved and self._unsaved():
            self.flush()
            self.copy.release()
        else:
            self.discard()
            self.copy.remove()

    def _write(self) -> None:
        self._timer.stop()
        if self._thread.busy:
            self.schedule()
            return
        copy, unsaved = self.copy, self._unsaved()

        def write() -> float:
            start = time.thread_time()
            if unsaved:
                copy.write(unsaved)
            else:
                copy.discard()
            return time.thread_time() - start

        self._thread.run(write, self._written, self._fail)

    def _written(self, seconds: float) -> None:
        self._failing = False
        self._timer.setInterval(max(DELAY, round(1000 * seconds / SHARE)))

    def _fail(self, error: FileError) -> None:
        if not self._failing:
            self.failed.emit(error)
        self._failing = True
