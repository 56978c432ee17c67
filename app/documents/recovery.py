"""Copies of unsaved work, which outlive a crash.

A window keeps one copy of its ink and one of its scans, and holds a lock beside each.
A copy whose lock is free is an orphan.
"""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TypeVar
from uuid import uuid4
from weakref import WeakValueDictionary

import platformdirs
from filelock import FileLock, Timeout

from recognizer.errors import ErrorKind, FileError
from recognizer.files import make_private_folder

Work = TypeVar("Work")
Save = Callable[[Path], object]

# What says nothing against a copy: a later launch, or a later Heullim, may well read it.
_PASSING = (ErrorKind.TOO_NEW, ErrorKind.DENIED, ErrorKind.OUT_OF_MEMORY)

_claimed: WeakValueDictionary[Path, "Copy"] = WeakValueDictionary()  # by this process
_unreadable: set[Path] = set()  # each is told of once in a launch


def recovery_folder() -> Path:
    return platformdirs.user_state_path("heullim", False) / "recovery"


class Copy:
    def __init__(self, path: Path) -> None:
        self.path = path
        # The system's own lock ends with its process, and takes no room on a full disk.
        self._lock = FileLock(path.with_suffix(".lock"), thread_local=False, blocking=False)

    def claim(self) -> bool:
        if holder := _claimed.get(self.path):
            return holder is self
        try:
            self._lock.acquire()
        except Timeout:
            return False
        except OSError:
            pass  # where no lock can be made, no other window has one
        _claimed[self.path] = self
        return True

    def release(self) -> None:
        if _claimed.get(self.path) is self:
            del _claimed[self.path]
            with suppress(OSError):
                Path(self._lock.lock_file).unlink()
            self._lock.release()

    def write(self, save: Save) -> None:
        make_private_folder(self.path.parent)
        self.claim()
        save(self.path)

    def read(self, load: Callable[[Path], Work]) -> Work:
        """A damaged copy is put aside, so that it is kept but not offered again."""
        try:
            return load(self.path)
        except FileError as error:
            kept = self.path
            _unreadable.add(self.path)
            if error.kind not in _PASSING:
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
            if path not in _unreadable and (copy := Copy(path)).claim():
                return copy
    return None
