"""Work with files, done in order on a thread of its own so that the pen never waits for a disk."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, Signal

from recognizer.errors import FileError

Result = TypeVar("Result")


class FileQueue(QObject):
    _finished = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._thread = ThreadPoolExecutor(max_workers=1, thread_name_prefix="files")
        self._pending: list[tuple[Future[Any], Callable[[Any], object], Callable[..., object]]] = []
        self._finished.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    @property
    def busy(self) -> bool:
        return bool(self._pending)

    def run(
        self,
        work: Callable[[], Result],
        done: Callable[[Result], object],
        failed: Callable[[FileError], object],
    ) -> None:
        """Run `work`, and then on the GUI thread `done` or `failed`."""
        future = self._thread.submit(work)
        self._pending.append((future, done, failed))
        future.add_done_callback(lambda _: self._finished.emit())

    def wait(self) -> None:
        """Return once all work is done and its outcome is told."""
        while self._pending:
            self._pending[-1][0].exception()
            self._deliver()

    def _deliver(self) -> None:
        while self._pending and self._pending[0][0].done():
            future, done, failed = self._pending.pop(0)
            if isinstance(error := future.exception(), FileError):
                failed(error)
            else:
                done(future.result())
