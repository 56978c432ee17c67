"""Keeps the index current while the window is open, in a child that gives way to everything."""

import multiprocessing
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Qt, QTimer, Signal
from PySide6.QtGui import QGuiApplication

from app import library
from app.tasks.child_process import ChildProcess
from app.tasks.process import count_cores, report
from recognizer.errors import FileError

_NICENESS = 15
_EVERY = 300_000  # ms between looks at the folders
_SOONEST = 20  # seconds after one look, from which coming back to the window brings another


class Updater(QObject):
    changed = Signal()
    """It has started, got further or finished."""
    failed = Signal(FileError)

    def __init__(self, parent: QObject, folder: Path, profile: Callable[[], Path]) -> None:
        super().__init__(parent)
        self.folder, self._profile = folder, profile
        self.pages: int | None = None
        self.faults: list[FileError] = []
        self.share: float | None = None  # that is done, while pages are being read
        self.busy = False
        self._is_wanted, self._ended, self._trouble = False, 0.0, ""
        self._child, self._remover = ChildProcess(self, _NICENESS), ChildProcess(self)
        self._child.progressed.connect(self._advance)
        self._timer = QTimer(self, singleShot=True, interval=_EVERY)
        self._timer.timeout.connect(self.update)
        application = QGuiApplication.instance()
        assert isinstance(application, QGuiApplication)
        application.applicationStateChanged.connect(self._come_back)

    def update(self) -> None:
        """If it is under way, it goes round once more."""
        self._is_wanted = self.busy
        if not self.busy and library.exists(self.folder):
            self.busy = True
            work = partial(_update, self.folder, self._profile())
            self._child.run(work, self.folder, self._finish, self._fail)
            self.changed.emit()

    def remove(self, path: Path, with_corrections: bool) -> None:
        work = partial(_remove, self.folder, self._profile(), path, with_corrections)
        self._child.cancel()  # it may be reading that very folder
        self.busy, self.share = True, None
        self._remover.run(work, path, lambda _: self._go_on(), self._fail_to_remove)
        self.changed.emit()

    def shut_down(self) -> None:
        self._timer.stop()
        self.busy = True  # so that nothing starts it again
        for child in (self._child, self._remover):
            child.shut_down()

    def _come_back(self, state: Qt.ApplicationState) -> None:
        """The user may have been writing in another program."""
        is_due = not self.busy and time.monotonic() > self._ended + _SOONEST
        if is_due and state == Qt.ApplicationState.ApplicationActive:
            self.update()

    def _advance(self, share: float) -> None:
        self.share = share
        self.changed.emit()

    def _finish(self, outcome: tuple[int, list[FileError]]) -> None:
        (self.pages, self.faults), self._trouble = outcome, ""
        self._rest()

    def _fail(self, error: FileError) -> None:
        self.faults = [error]
        if str(error) != self._trouble:  # and not again every few minutes
            self._trouble = str(error)
            self.failed.emit(error)
        self._rest()

    def _fail_to_remove(self, error: FileError) -> None:
        self.failed.emit(error)
        self._go_on()

    def _go_on(self) -> None:
        self._is_wanted = True
        self._rest()

    def _rest(self) -> None:
        self.busy, self.share, self._ended = False, None, time.monotonic()
        self._timer.start()
        self.changed.emit()
        if self._is_wanted:
            self.update()


def _update(folder: Path, profile: Path) -> tuple[int, list[FileError]]:
    from app.library.indexer import Indexer

    _allow_workers()
    summary = Indexer(folder, profile, max(count_cores() - 1, 1), report).update()
    return summary.pages, [*summary.faults.values()]


def _remove(folder: Path, profile: Path, path: Path, with_corrections: bool) -> None:
    from app.library.indexer import Indexer

    _allow_workers()
    Indexer(folder, profile).remove(path, with_corrections)


def _allow_workers() -> None:
    """A daemon may have no children, lest they be orphaned. Ours end with their parent."""
    if multiprocessing.parent_process():
        multiprocessing.current_process().daemon = False
