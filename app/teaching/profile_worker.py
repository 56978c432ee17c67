"""The work behind teaching, off the GUI thread: saving a change, then rebuilding the recognizer.

They have a thread each, so that a save never waits for a model and quitting waits only for saves.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial, reduce
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtCore import QObject, Signal

from app.tasks.thread import WorkerThread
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

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._ledgers: dict[Path, _Ledger] = {}
        self._saver = WorkerThread(self, "profile", catching=Exception)
        self._builder = WorkerThread(self, "lessons")
        self._orders: list[_Order] = []
        self._built: _Order | None = None
        self._recognizer: Recognizer | None = None
        self._closed = False

    def sync(self, folder: Path, change: Change | None = None, then: Then | None = None) -> None:
        """Save any `change`, take in what other windows have saved, and emit `updated`."""
        self._saver.run(partial(self._save, folder, change, then), self._order, self._report)

    def run(self, work: Callable[[], object], done: Callable[[], object] = lambda: None) -> None:
        """Do `work` after the saves that wait; then `done` on the GUI thread, unless it failed."""
        self._saver.run(work, lambda _: done(), self._report)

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

        return {} if self._closed else self._saver.run(look).result()

    def close(self) -> None:
        """Return when every change that can be saved has been."""
        if not self._closed:
            self._saver.run(lambda: None).result()  # waits for the saves, and tells of none
        self._closed = True
        self._saver.close()
        self._builder.close()
        for ledger in self._ledgers.values():
            if ledger.unsaved:
                ledger.sync()

    def _ledger(self, folder: Path) -> _Ledger:
        return self._ledgers.setdefault(folder, _Ledger(Profile(folder, self._warn)))

    def _save(self, folder: Path, change: Change | None, then: Then | None) -> _Order:
        ledger = self._ledger(folder)
        known_trouble = str(ledger.error)
        contents = ledger.take(change) if change else ledger.sync()
        if ledger.error and str(ledger.error) != known_trouble:
            outlook = tr(
                "What you teach counts until you quit, and is saved as soon as that is possible.",
                "가르친 글자는 끝낼 때까지 적용되며, 저장할 수 있게 되면 바로 저장합니다.",
            )
            self._warn(f"{described(ledger.error)}. {outlook}")
        return _Order(folder, contents, not ledger.error, then)

    def _order(self, order: _Order) -> None:
        self._orders.append(order)
        self._build_next()

    def _build_next(self) -> None:
        """One build serves all the orders that came in during the last."""
        if self._orders and not self._builder.busy:
            orders, self._orders = self._orders, []
            self._builder.run(partial(self._build, orders[-1]), partial(self._announce, orders))

    def _build(self, order: _Order) -> Recognizer | None:
        if self._built is None or _knowledge(order) != _knowledge(self._built):
            try:
                self._recognizer = _rebuilt(self._recognizer, self._built, order)
            except Exception as error:  # the last recognizer still reads
                self._builder.post(partial(self._report, error))
            self._built = order
        return self._recognizer

    def _announce(self, orders: list[_Order], recognizer: Recognizer | None) -> None:
        self._build_next()
        self.updated.emit(orders[-1].contents, recognizer)
        for order in orders:
            if order.then:
                order.then(order.sound)

    def _warn(self, trouble: Exception | str) -> None:
        self._saver.post(partial(self._report, trouble))

    def _report(self, trouble: Exception | str) -> None:
        if isinstance(trouble, Exception):
            trouble = described(FileError.from_fault(tr("Profile", "프로필"), trouble))
        self.failed.emit(trouble)


def _ids(contents: Contents) -> set[str]:
    return {lesson.id for lesson in contents.lessons}


def _knowledge(order: _Order) -> object:
    return order.folder, order.contents.teaching, order.contents.habits


def _rebuilt(old: Recognizer | None, built: _Order | None, order: _Order) -> Recognizer:
    from prototypes.pen import load_recognizer  # slow, and the window is not to wait for it
    from prototypes.profile.digest import knowing, personal_recognizer

    if order.sound and not (old and built and built.folder == order.folder):
        return personal_recognizer(order.folder, order.contents, old)
    return knowing(order.contents, old or load_recognizer())
