"""Copies of unsaved work, which outlive a crash.

A window keeps one copy, with a folder for the document's backgrounds, and holds a lock beside it.
A copy whose lock is free is an orphan.
"""

import shutil
from collections.abc import Callable
from contextlib import suppress
from itertools import groupby
from pathlib import Path
from uuid import uuid4
from weakref import WeakValueDictionary

import platformdirs
from filelock import FileLock, Timeout

from app.documents import scan_copies, storage
from recognizer.errors import ErrorKind, FileError
from recognizer.files import make_private_folder

Save = Callable[[Path], object]

# What says nothing against a copy: a later launch, or a later Heullim, may well read it.
_PASSING = (ErrorKind.TOO_NEW, ErrorKind.DENIED, ErrorKind.OUT_OF_MEMORY)

_SUFFIXES = storage.SUFFIX, scan_copies.SUFFIX
_BACKGROUNDS = ".backgrounds"

_claimed: WeakValueDictionary[Path, "Copy"] = WeakValueDictionary()  # by this process
_unreadable: set[Path] = set()  # each is told of once in a launch


def recovery_folder() -> Path:
    return platformdirs.user_state_path("heullim", False) / "recovery"


class Copy:
    def __init__(self, path: Path) -> None:
        self.path = path.with_suffix(storage.SUFFIX)
        self._scans = path.with_suffix(scan_copies.SUFFIX)  # until it is written as a document
        self.backgrounds = path.with_suffix(_BACKGROUNDS)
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
            _delete(Path(self._lock.lock_file))
            self._lock.release()

    def prepare(self) -> None:
        """Call this before anything is put in the folder, which would pass for an orphan's."""
        make_private_folder(self.path.parent)
        self.claim()

    def write(self, save: Save) -> None:
        self.prepare()
        save(self.path)
        _delete(self._scans)

    def read(self) -> storage.Stored:
        """A damaged copy is put aside, so that it is kept but not offered again."""
        kept = self.path if self.path.exists() else self._scans
        try:
            if kept == self._scans:
                return scan_copies.load(kept)
            return storage.load(kept, self.backgrounds)
        except FileError as error:
            _unreadable.add(kept)
            if error.kind not in _PASSING:
                with suppress(OSError):
                    kept = kept.replace(self.path.with_suffix(".damaged"))
            self.release()
            raise FileError(kept, error.cause, error.kind) from error

    def discard(self) -> None:
        """The backgrounds stay, for the document is still open."""
        _delete(self.path)
        _delete(self._scans)

    def remove(self) -> None:
        self.discard()
        shutil.rmtree(self.backgrounds, ignore_errors=True)
        self.release()


def new_copy() -> Copy:
    return Copy(recovery_folder() / f"{uuid4().hex}{storage.SUFFIX}")


def claim_orphan() -> Copy | None:
    """Return the newest copy that no running window holds."""
    with suppress(OSError):
        paths = (path for path in recovery_folder().iterdir() if path.suffix in _SUFFIXES)
        for path in sorted(paths, key=lambda path: path.stat().st_mtime, reverse=True):
            if path not in _unreadable and (copy := Copy(path)).claim():
                return copy
    return None


def remove_leftovers() -> None:
    """Clear away the backgrounds and locks of windows that died with nothing unsaved."""
    with suppress(OSError):
        paths = sorted(recovery_folder().iterdir())
        for _, of_one_window in groupby(paths, lambda path: path.stem):
            left = list(of_one_window)
            is_bare = all(path.suffix in (_BACKGROUNDS, ".lock") for path in left)
            if is_bare and (copy := Copy(left[0])).claim():
                copy.remove()


def _delete(path: Path) -> None:
    with suppress(OSError):
        path.unlink()
