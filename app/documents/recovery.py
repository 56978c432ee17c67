"""Copies of unsaved work, which outlive a crash.

A window keeps one copy of its ink and one of its scans, and holds a lock beside each.
A copy whose lock is free is an orphan.
"""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TypeVar
from uuid import uuid4

import platformdirs
from PySide6.QtCore import QLockFile

from recognizer.errors import FileError
from recognizer.files import make_private_folder

Work = TypeVar("Work")
Save = Callable[[Path], object]


def recovery_folder() -> Path:
    return platformdirs.user_state_path("heullim", False) / "recovery"


class Copy:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._lock = QLockFile(str(self.path.with_suffix(".lock")))
        self._lock.setStaleLockTime(0)  # a lock is stale when its process is gone, never by age

    def claim(self) -> bool:
        return self._lock.isLocked() or self._lock.tryLock(0)

    def release(self) -> None:
        self._lock.unlock()

    def write(self, save: Save) -> None:
        make_private_folder(self.path.parent)
        self.claim()
        save(self.path)

    def read(self, load: Callable[[Path], Work]) -> Work:
        """A copy that cannot be read is put aside, so that it is kept but not offered again."""
        try:
            return load(self.path)
        except FileError as error:
            kept = self.path
            with suppress(OSError):
                kept = self.path.replace(self.path.with_suffix(".damaged"))
            self.release()
            raise FileError(kept, error.cause, error.kind) from error

    def discard(self) -> None:
        with suppress(OSError):
            self.path.unlink()
        self.release()


def new_copy(suffix: str) -> Copy:
    return Copy(recovery_folder() / f"{uuid4().hex}{suffix}")


def claim_orphan(suffix: str) -> Copy | None:
    """Return the newest copy of that kind that no running window holds."""
    with suppress(OSError):
        paths = recovery_folder().glob(f"*{suffix}")
        for path in sorted(paths, key=lambda path: path.stat().st_mtime, reverse=True):
            if (copy := Copy(path)).claim():
                return copy
    return None
