"""Reading a file within a limit, and writing one whole or not at all."""

import hashlib
import os
import stat
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from functools import lru_cache, partial
from pathlib import Path
from typing import BinaryIO
from uuid import uuid4

from recognizer.errors import ErrorKind, FileError, naming

if sys.platform != "win32":
    import fcntl

MEGABYTE = 1 << 20

_DRAFT = ".heullim-{}.tmp"
_OWNER_ONLY = 0o600
_CLOCK_STEP = 2  # seconds; on FAT, two writes this close may leave the same times
_GRACE = 60  # seconds for which a draft is left alone, since it is unlocked at its start and end
# Seconds. Windows cannot replace a file while a virus scanner, say, or a sync client has it open.
_RETRY_DELAYS = (0.01, 0.05, 0.1, 0.2, 0.4, 0.8, 1.5) if os.name == "nt" else ()


def read_limited(path: Path | str, limit: int, stream: BinaryIO | None = None) -> bytes:
    """Return the bytes of a file, or of the `stream` of that name, but never more than `limit`."""
    chunks, size = [], 0
    with naming(path), nullcontext(stream) if stream else Path(path).open("rb") as file:
        while size <= limit and (chunk := file.read(MEGABYTE)):
            chunks.append(chunk)
            size += len(chunk)
    if size > limit:
        cause = f"the file is larger than the limit of {limit // MEGABYTE} MB"
        raise FileError(path, cause, ErrorKind.TOO_LARGE)
    return b"".join(chunks)


def write_atomically(path: Path, content: bytes | str, *, private: bool = False) -> None:
    """Replace `path` with `content`, text as UTF-8. On any failure the old file stays."""
    with replacing(path, private=private) as file:
        file.write(content.encode() if isinstance(content, str) else content)


@contextmanager
def replacing(path: Path, *, private: bool = False) -> Iterator[BinaryIO]:
    """Give a file to write to, which takes the place of `path` if the block ends well.

    Only its owner can read it meanwhile, and a `private` one stays so. Any other ends with the
    mode of the old file, or with that of any new file in its folder.
    """
    with naming(path):
        if path.exists() and not path.is_file():  # a pipe or device must not be renamed over
            with path.open("wb") as file:
                yield file
        else:
            with _draft_of(Path(os.path.realpath(path)), private) as file:
                yield file


def make_private_folder(path: Path) -> None:
    """See that the folder exists, and that only its owner can look into it."""
    with naming(path):
        path.mkdir(mode=0o700, parents=True, exist_ok=True)
    restrict_to_owner(path)


def restrict_to_owner(path: Path) -> None:
    """Take all rights from others, unless it is a folder like /tmp, which is there for all."""
    with suppress(OSError):  # it is someone else's, or the file system has no modes
        mode = path.stat().st_mode
        if mode & 0o077 and not mode & stat.S_ISVTX:
            path.chmod(mode & ~0o077)


def is_same_file(one: Path, other: Path) -> bool:
    """Whether both exist and are one file, however each is spelt or linked."""
    with suppress(OSError):
        return one.samefile(other)
    return False


def is_read_only(path: Path) -> bool:
    """Whether a file is there and is not meant to be written to. A rename would not notice."""
    with suppress(OSError):
        return not (path.stat().st_mode & 0o222 and os.access(path, os.W_OK))
    return False


def hash_file(path: Path) -> str | None:
    """Return the SHA-256 of a file's content, or None if no regular file is there."""
    with naming(path):
        if not path.is_file():
            return None
        status = path.stat()
        if abs(time.time() - status.st_ctime) < _CLOCK_STEP or status.st_size < MEGABYTE:
            return _hash(path)
        stamp = status.st_dev, status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns
        return _hash_once(path, stamp)


def check_unchanged(path: Path, digest: str | None) -> None:
    """Raise if the file now has another hash. One that is gone or was never hashed passes."""
    if digest is not None and hash_file(path) not in (digest, None):
        raise FileError(path, "it has changed since it was opened", ErrorKind.CHANGED)


def _hash(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


@lru_cache
def _hash_once(path: Path, _stamp: object) -> str:
    """A book is checked at every page, and need not be read through each time."""
    return _hash(path)


@contextmanager
def _draft_of(target: Path, private: bool) -> Iterator[BinaryIO]:
    _remove_abandoned_drafts(target.parent)  # first, since they may be what fills the disk
    draft = _name_draft(target)
    try:
        with open(draft, "xb", opener=partial(os.open, mode=_OWNER_ONLY)) as file:
            with suppress(OSError):  # the file system has no locks
                _lock(file)
            yield file
            file.flush()
            os.fsync(file.fileno())
        if not private:
            with suppress(OSError):  # the file system has no modes
                draft.chmod(_find_mode(target))
        _replace(draft, target)
        _sync_folder(target.parent)
    finally:
        with suppress(OSError):
            draft.unlink()


def _name_draft(target: Path) -> Path:
    # Beside the target, since a rename is atomic only within one file system.
    return target.with_name(_DRAFT.format(uuid4().hex))


def _find_mode(target: Path) -> int:
    """Return the mode that `target` has, or would get if it were made in the usual way."""
    with suppress(FileNotFoundError):
        return stat.S_IMODE(target.stat().st_mode)
    # The umask can be read only by changing it for every thread, so an empty file shows it.
    sample = _name_draft(target)
    sample.touch(exist_ok=False)
    try:
        return stat.S_IMODE(sample.stat().st_mode)
    finally:
        sample.unlink()


def _remove_abandoned_drafts(folder: Path) -> None:
    """Clear away what was half written when a process was killed."""
    for draft in folder.glob(_DRAFT.format("*")):
        with suppress(OSError):  # it is still being written, or is someone else's
            if draft.is_file() and draft.stat().st_mtime < time.time() - _GRACE:
                with draft.open("r+b") as file:
                    _lock(file)
                draft.unlink()


def _lock(file: BinaryIO) -> None:
    """Mark a draft as in use until it is closed. Windows deletes no open file in any case."""
    if sys.platform != "win32":
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)


def _replace(draft: Path, target: Path) -> None:
    for delay in _RETRY_DELAYS:
        with suppress(PermissionError):
            draft.replace(target)
            return
        time.sleep(delay)
    draft.replace(target)


def _sync_folder(folder: Path) -> None:
    """Make a rename outlast a power cut. Windows cannot open a folder."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
