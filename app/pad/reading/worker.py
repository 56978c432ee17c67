"""The one thread on which ink is recognized, so that the pen never waits."""

from __future__ import annotations

import logging
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, TypeVar

from PySide6.QtCore import QObject, Signal

from app.tasks.thread import WorkerThread

if TYPE_CHECKING:
    from recognizer.online.reader import Recognizer

Result = TypeVar("Result")


class RecognizerWorker(QObject):
    recognizer_changed = Signal()
    failed = Signal(str)
    gave_up = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.recognizer: Recognizer | None = None
        self.hopeless = False
        """No recognizer could be loaded, so nothing should wait for a reading."""
        self._thread = WorkerThread(self, "recognizer", catching=Exception)
        self._held: list[Callable[[], None]] = []

    def set_recognizer(self, recognizer: Recognizer) -> None:
        """Use `recognizer` from the next job on. Jobs wait until there is one."""
        self.recognizer, self.hopeless = recognizer, False
        while self._held:
            self._held.pop(0)()
        self.recognizer_changed.emit()

    def give_up(self) -> None:
        self.hopeless = True
        self.gave_up.emit()

    def submit(
        self,
        work: Callable[[Recognizer], Result],
        done: Callable[[Result], object],
        instead: Callable[[], object] = lambda: None,
    ) -> None:
        """Run `work` on the worker, then `done` on the GUI thread; or `instead`, if it raised."""
        if self.recognizer is None:
            self._held.append(partial(self.submit, work, done, instead))
        else:
            self._thread.run(partial(self._apply, work), done, partial(self._report, instead))

    def close(self) -> None:
        """Drop the jobs that wait and the result of the one that runs."""
        self._held.clear()
        self._thread.close()

    def _apply(self, work: Callable[[Recognizer], Result]) -> Result:
        assert self.recognizer is not None
        return work(self.recognizer)

    def _report(self, instead: Callable[[], object], error: Exception) -> None:
        logging.getLogger(__name__).debug("recognition failed", exc_info=error)
        self.failed.emit(f"{type(error).__name__}: {error}")
        instead()
