"""The work behind teaching, off the GUI thread: saving a change, then rebuilding the recognizer.

They have a thread each, so that a save never waits for a model and quitting waits only for saves.
"""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial, reduce
from pathlib import Path
from queue import SimpleQueue
from threading import Thread
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtCore import QObject, Qt, Signal

from app.ui.causes import described
from app.ui.language import tr
from prototypes.profile.contents import Contents
from prototypes.profile.store import Change, Profile
from recognizer.errors import FileError

if TYPE_CHECKING:
    from recognizer.online.reader import Recognizer

Then = Callable[[bool], object]
"""Called once a change counts, with whether it is on the disk too."""


class _Ledger:
    """A profile, and the changes that it could not take yet. They are tried again at each save."""

    def __init__(self, profile: Profile) -> None:
        self.profile = profile
        self.stored = Contents()
        self.unsaved: list[Change] = []
        self.error: FileError | None = None

    def take(self, change: Change) -> Contents:
        self.unsaved.append(change)
        try:
            return self.sync()
        except Exception:  # not the disk's fault: tried again, it would block every later save
            self.unsaved.pop()
            raise

    def sync(self) -> Contents:
        try:
            self.stored = self.profile.change(self._apply) if self.unsaved else self.profile.load()
            self.unsaved, self.error = [], None
        except FileError as error:
            self.error = error
        return self._apply(self.stored)

    def _apply(self, contents: Contents) -> Contents:
        return reduce(lambda so_far, change: change(so_far), self.unsaved, contents)


class _Order(NamedTuple):
    folder: Path
    contents: Contents
    sound: bool
    """The folder holds just these contents."""
    then: Then | None


class ProfileWorker(QObject):
    updated = Signal(object, object)
    """The `Contents` of the profile, and the `Recognizer` that knows them or None."""
    failed = Signal(str)
    _finished = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._ledgers: dict[Path, _Ledger] = {}
        self._saver = ThreadPoolExecutor(1, "profile")
        self._orders: SimpleQueue[_Order | None] = SimpleQueue()
        self._builder = Thread(target=self._build, name="lessons", daemon=True)
        self._closed = False
        self._finished.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    def sync(self, folder: Path, change: Change | None = None, then: Then | None = None) -> None:
        """Save any `change`, take in what other windows have saved, and emit `updated`."""
        if self._builder.ident is None:
            self._builder.start()
        self.run(partial(self._save, folder, change, then))

    def run(self, work: Callable[[], object], done: Callable[[], object] = lambda: None) -> None:
        """Do `work` after the saves that wait; then `done` on the GUI thread, unless it failed."""

        def job() -> None:
            try:
                work()
            except Exception as error:  # the thread must outlive it, and the user must hear
                self._report(error)
            else:
                self._post(done)

        if not self._closed:
            self._saver.submit(job)

    def contents_of(self, folder: Path) -> Contents:
        """Return a profile with the changes that its disk has not taken. Call it within `run`."""
        ledger = self._ledger(folder)
        contents = ledger.sync()
        if ledger.error and not ledger.unsaved:
            raise ledger.error
        return contents

    def stranded(self) -> dict[Path, Contents]:
        """Try the saves once more, and return the profiles with lessons that are still unsaved."""

        def look() -> dict[Path, Contents]:
            behind = {folder: ledger for folder, ledger in self._ledgers.items() if ledger.unsaved}
            wanted = {folder: ledger.sync() for folder, ledger in behind.items()}
            return {f: c for f, c in wanted.items() if _ids(c) - _ids(behind[f].stored)}

        return {} if self._closed else self._saver.submit(look).result()

    def close(self) -> None:
        """Return when every change that can be saved has been."""
        self._closed = True
        self._saver.shutdown()
        self._orders.put(None)
        for ledger in self._ledgers.values():
            if ledger.unsaved:
                ledger.sync()

    def _ledger(self, folder: Path) -> _Ledger:
        return self._ledgers.setdefault(folder, _Ledger(Profile(folder, self._report)))

    def _save(self, folder: Path, change: Change | None, then: Then | None) -> None:
        ledger = self._ledger(folder)
        known_trouble = str(ledger.error)
        contents = ledger.take(change) if change else ledger.sync()
        if ledger.error and str(ledger.error) != known_trouble:
            outlook = tr(
                "What you teach counts until you quit, and is saved as soon as that is possible.",
                "가르친 내용은 끝낼 때까지 적용되며, 저장할 수 있게 되면 바로 저장합니다.",
            )
            self._report(f"{described(ledger.error)}. {outlook}")
        self._orders.put(_Order(folder, contents, not ledger.error, then))

    def _build(self) -> None:
        recognizer: Recognizer | None = None
        built: _Order | None = None
        while not self._closed:
            orders = [self._orders.get()]
            orders += [self._orders.get() for _ in range(self._orders.qsize())]
            if (latest := orders[-1]) is None:
                return
            if built is None or _knowledge(latest) != _knowledge(built):
                try:
                    recognizer = _rebuilt(recognizer, built, latest)
                except Exception as error:
                    self._report(error)
                built = latest
            self._post(partial(self.updated.emit, latest.contents, recognizer))
            for order in orders:
                if order and order.then:
                    self._post(partial(order.then, order.sound))

    def _report(self, trouble: Exception | str) -> None:
        if isinstance(trouble, Exception):
            trouble = described(FileError.from_fault(tr("Profile", "프로필"), trouble))
        self._post(partial(self.failed.emit, trouble))

    def _post(self, outcome: Callable[[], object]) -> None:
        if not self._closed:
            with suppress(RuntimeError):  # the window has gone
                self._finished.emit(outcome)

    def _deliver(self, outcome: Callable[[], object]) -> None:
        if not self._closed:
            outcome()


def _ids(contents: Contents) -> set[str]:
    return {lesson.id for lesson in contents.lessons}


def _knowledge(order: _Order) -> object:
    return order.folder, [lesson.id for lesson in order.contents.lessons], order.contents.disabled


def _rebuilt(old: Recognizer | None, built: _Order | None, order: _Order) -> Recognizer:
    from prototypes.pen import load_recognizer  # slow, and the window is not to wait for it
    from prototypes.profile.digest import personal_recognizer

    if order.sound and not (old and built and built.folder == order.folder):
        return personal_recognizer(order.folder, order.contents, old)
    return (old or load_recognizer()).taught(order.contents.lessons, order.contents.disabled)
