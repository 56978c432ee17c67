"""A worker thread with a job queue, whose outcomes are told on the GUI thread."""

import atexit
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future
from functools import cache, partial
from queue import Empty, SimpleQueue
from threading import Lock, Thread
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, Signal
from shiboken6 import isValid

from recognizer.errors import FileError

Result = TypeVar("Result")
Callback = Callable[[Any], object]

LINGER = 1.0  # seconds for which a thread waits for another job


class WorkerThread(QObject):
    """Does one job after another. The program's end does not wait for it: call `wait` for that."""

    def __init__(
        self, parent: QObject | None, name: str, catching: type[Exception] = FileError
    ) -> None:
        super().__init__(parent)
        self._catching, self._closed = catching, False
        self._pending: deque[tuple[Future[Any], Callback | None, Callback | None]] = deque()
        self._jobs = _JobQueue(name)
        self._mailbox = _mailbox()

    @property
    def busy(self) -> bool:
        """Whether the outcome of any job is still to be told."""
        return bool(self._pending)

    def run(
        self,
        work: Callable[[], Result],
        done: Callable[[Result], object] | None = None,
        failed: Callback | None = None,
    ) -> Future[Result]:
        """Call `work` on the thread, and then on the GUI thread `done` with its result.

        An error of the class `catching` goes to `failed`. Any other is raised on the GUI thread.
        """
        future: Future[Result] = Future()
        if self._closed:
            future.cancel()
            return future
        self._pending.append((future, done, failed))
        self._jobs.put(partial(self._carry_out, work, future))
        return future

    def post(self, callback: Callable[[], object]) -> None:
        """From within a job, have `callback` called on the GUI thread."""
        self._mailbox.post(partial(self._call, callback))

    def wait(self) -> None:
        """Return once every job is done and its outcome is told."""
        while self._pending:
            self._pending[-1][0].exception()
            self._deliver()

    def close(self) -> None:
        """Drop the jobs that wait, and the outcome of the one that runs."""
        self._closed = True
        while self._pending:
            self._pending.pop()[0].cancel()

    def _carry_out(self, work: Callable[[], Result], future: Future[Result]) -> None:
        if future.set_running_or_notify_cancel():
            try:
                future.set_result(work())
            except Exception as error:
                future.set_exception(error)
            self.post(self._deliver)

    def _call(self, callback: Callable[[], object]) -> None:
        if not self._closed and isValid(self):  # it goes with its parent
            callback()

    def _deliver(self) -> None:
        while self._pending and self._pending[0][0].done():
            future, done, failed = self._pending.popleft()
            error = future.exception()
            if failed and isinstance(error, self._catching):
                failed(error)
            elif error:
                raise error
            elif done:
                done(future.result())


class _Mailbox(QObject):
    """Passes calls to the GUI thread, for all workers.

    A worker's own signal would not do: emitting it as the GUI thread deletes the worker crashes.
    """

    _posted = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._lock, self._open = Lock(), True
        self._posted.connect(self._call, Qt.ConnectionType.QueuedConnection)
        atexit.register(self._close)  # before Qt deletes this too

    def post(self, callback: Callable[[], object]) -> None:
        with self._lock:
            if self._open:
                self._posted.emit(callback)

    def _call(self, callback: Callable[[], object]) -> None:
        callback()

    def _close(self) -> None:
        with self._lock:
            self._open = False


_mailbox = cache(_Mailbox)


class _JobQueue:
    """It has a thread only while it has work, so an idle owner needs no closing."""

    def __init__(self, name: str) -> None:
        self._name, self._lock, self._running = name, Lock(), False
        self._jobs: SimpleQueue[Callable[[], None]] = SimpleQueue()

    def put(self, job: Callable[[], None]) -> None:
        with self._lock:
            self._jobs.put(job)
            if not self._running:
                Thread(target=self._work, name=self._name, daemon=True).start()
                self._running = True

    def _work(self) -> None:
        while True:
            try:
                self._jobs.get(timeout=LINGER)()
            except Empty:
                with self._lock:
                    if self._jobs.empty():
                        self._running = False
                        return
