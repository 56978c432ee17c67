"""The one thread on which ink is recognized, so that the pen never waits."""

from __future__ import annotations

import logging
from collections.abc import Callable
from functools import partial
from queue import SimpleQueue
from threading import Thread
from typing import TYPE_CHECKING, TypeVar

from PySide6.QtCore import QObject, Qt, Signal

if TYPE_CHECKING:
    from recognizer.online.reader import Recognizer

Result = TypeVar("Result")


class RecognizerWorker(QObject):
    recognizer_changed = Signal()
    failed = Signal(str)
    gave_up = Signal()
    _finished = Signal(object)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.recognizer: Recognizer | None = None
        self.hopeless = False
        """No recognizer could be loaded, so nothing should wait for a reading."""
        self._jobs: SimpleQueue[Callable[[Recognizer], None] | None] = SimpleQueue()
        self._thread = Thread(target=self._work, name="recognizer", daemon=True)
        self._closed = False
        self._finished.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    def set_recognizer(self, recognizer: Recognizer) -> None:
        """Use `recognizer` from the next job on. Jobs wait until there is one."""
        first = self.recognizer is None
        self.recognizer, self.hopeless = recognizer, False
        if first:
            self._thread.start()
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

        def job(recognizer: Recognizer) -> None:
            outcome: Callable[[], object]
            try:
                outcome = partial(done, work(recognizer))
            except Exception as error:  # one bad cell must not end all reading
                logging.getLogger(__name__).debug("recognition failed", exc_info=True)
                outcome = partial(self._report, f"{type(error).__name__}: {error}", instead)
            if not self._closed:
                self._finished.emit(outcome)

        self._jobs.put(job)

    def close(self) -> None:
        """Drop the jobs that wait and the result of the one that runs."""
        self._closed = True
        self._jobs.put(None)

    def _work(self) -> None:
        while (job := self._jobs.get()) and self.recognizer and not self._closed:
            job(self.recognizer)

    def _deliver(self, outcome: Callable[[], object]) -> None:
        if not self._closed:
            outcome()

    def _report(self, cause: str, instead: Callable[[], object]) -> None:
        self.failed.emit(cause)
        instead()
