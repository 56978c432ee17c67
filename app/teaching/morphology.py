"""Kiwi in a worker process: its loading holds the interpreter lock, which would stall the pen."""

import logging
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from threading import Lock
from time import monotonic

from PySide6.QtCore import QObject, QTimer, Signal

from app.tasks.process import Job, WorkerProcess
from app.tasks.thread import WorkerThread
from recognizer.errors import FileError

_LOADING_PATIENCE, _PATIENCE = 120, 5  # seconds; an answer takes a millisecond
_IDLE = 300_000  # ms without a question, after which the child gives back its memory


class RemoteMorphology(QObject):
    """A `Morphology` that never waits for its model: the first word in doubt starts the loading."""

    _wanted, _answered = Signal(), Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.ready = False
        self._is_wanted = self._closed = False
        self._process, self._lock = WorkerProcess(), Lock()
        self._loader = WorkerThread(self, "morphology")
        self._idle = QTimer(self, singleShot=True, interval=_IDLE)
        self._idle.timeout.connect(lambda: self._loader.run(self._unload))
        self._wanted.connect(self._start)
        self._answered.connect(self._idle.start)

    def __call__(self, before: str, words: Sequence[str]) -> Sequence[float] | None:
        if self.ready:  # if it is unloaded just now, this one answer waits for the loading
            return self._ask(before, words, _PATIENCE)
        if not self._is_wanted and not self._closed:
            self._is_wanted = True
            self._wanted.emit()
        return None

    def close(self) -> None:
        self._closed = True
        self._loader.close()
        self._unload()

    def _unload(self) -> None:
        with self._lock:
            self._is_wanted, self.ready = not self.ready, False
            self._process.stop()

    def _start(self) -> None:
        self._loader.run(partial(self._ask, "", ["글"], _LOADING_PATIENCE))

    def _ask(self, before: str, words: Sequence[str], patience: float) -> Sequence[float] | None:
        """After one failure it is not asked again, and the n-gram judges words alone."""
        from prototypes.loaders.language import morpheme_costs

        job = Job(partial(morpheme_costs, before, words), Path("kiwipiepy"))
        deadline, costs = monotonic() + patience, None
        with self._lock:
            if not self._closed:
                try:
                    costs = self._process.call(
                        job, abandoned=lambda: self._closed or monotonic() > deadline
                    )
                except FileError:
                    logging.getLogger(__name__).debug("the word model failed", exc_info=True)
            self.ready = costs is not None
        if self.ready:
            self._answered.emit()
        return costs
