"""Reading a file within a limit, and writing one whole or not at all."""

import os
import shutil
import time
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from pathlib import Path
from typing import BinaryIO
from uuid import uuid4

from recognizer.errors import ErrorKind, FileError

MEGABYTE = 1 << 20

_DRAFT = ".heullim-{}.tmp"
_LONGEST_WRITE = 600  # seconds; an older draft has no writer any more
# Seconds. Windows cannot replace a file while a virus scanner, say, or a sync client has it open.
_RETRY_DELAYS = (0.01, 0.05, 0.1, 0.2, 0.4, 0.8, 1.5) if os.name == "nt" else ()


def read_limited(path: Path | str, limit: int, stream: BinaryIO | None = None) -> bytes:
    """Return the bytes of a file, or of the `stream` of that name, but never more than `limit`."""
    chunks, size = [], 0
    try:
        with nullcontext(stream) if stream else Path(path).open("rb") as file:
            while size <= limit and (chunk := file.read(MEGABYTE)):
                chunks.append(chunk)
                size += len(chunk)
    except OSError as error:
        raise FileError.from_os_error(path, error) from error
    if size > limit:
        cause = f"the file is larger than the limit of {limit // MEGABYTE} MB"
        raise FileError(path, cause, ErrorKind.TOO_LARGE)
    return b"".join(chunks)


def write_atomically(path: Path, content: bytes | str) -> None:
    """Replace `path` with `content`, text as UTF-8. On any failure the old file stays."""
    with replacing(path) as file:
        file.write(content.encode() if isinstance(content, str) else content)


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """Give a file to write to, which takes the place of `path` if the block ends well."""
    try:
        if path.exists() and not path.is_file():  # a pipe or device must not be renamed over
            with path.open("wb") as file:
                yield file
        else:
            with _draft_of(Path(os.path.realpath(path))) as file:
                yield file
    except OSError as error:
        raise FileError.from_os_error(path, error) from error


def is_same_file(one: Path, other: Path) -> bool:
    """Whether both exist and are one file, however each is spelt or linked."""
    with suppress(OSError):
        return one.samefile(other)
    return False


def remove_old_drafts(folder: Path) -> None:
    """Clear away what was half written when a process was killed."""
    with suppress(OSError):
        for draft in folder.glob(_DRAFT.format("*")):
            if draft.stat().st_mtime < time.time() - _LONGEST_WRITE:
                draft.unlink()


@contextmanager
def _draft_of(target: Path) -> Iterator[BinaryIO]:
    # Beside the target, since a rename is atomic only within one file system.
    draft = target.with_name(_DRAFT.format(uuid4().hex))
    try:
        with draft.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):  # there is no old file, or the file system has no modes
            shutil.copymode(target, draft)
        _replace(draft, target)
        _sync_folder(target.parent)
    finally:
        with suppress(OSError):
            draft.unlink()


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
