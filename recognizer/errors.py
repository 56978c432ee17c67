"""The one class of error that is meant for a user's eyes."""

import errno
from collections.abc import Iterator
from contextlib import contextmanager
from enum import Enum, auto
from pathlib import Path


class ErrorKind(Enum):
    """What went wrong, for code that must react or translate. The cause has the details."""

    OTHER = auto()  # the cause is shown as it is
    INTERNAL = auto()
    OUT_OF_MEMORY = auto()
    CRASHED = auto()
    BAD_MODEL = auto()

    # What the system reports.
    MISSING = auto()
    DENIED = auto()
    READ_ONLY = auto()
    DISK_FULL = auto()
    IS_FOLDER = auto()
    NOT_FOLDER = auto()

    # What a file holds.
    EMPTY = auto()
    DAMAGED = auto()
    BAD_RECORD = auto()  # the rest of the file was read
    TOO_LARGE = auto()
    TOO_NEW = auto()
    UNSUPPORTED = auto()
    PASSWORD = auto()
    UNSAFE_XML = auto()
    UNKNOWN_FORMAT = auto()
    NO_BACKGROUND = auto()  # the rest of the file was read
    NOT_DOCUMENT = auto()
    NOT_PROFILE = auto()
    NOT_FONT = auto()
    NO_DIGITS = auto()
    NO_STROKES = auto()
    NOTHING_SURE = auto()  # to learn from
    NO_TABLES = auto()
    NO_TEXT = auto()
    NO_INK = auto()
    ENCRYPTED = auto()
    SIGNED = auto()
    CHANGED = auto()  # since it was opened
    IS_SOURCE = auto()  # of the document that would be written over it

    # The own file of a note app, which must be exported first.
    GOODNOTES = auto()
    NOTABILITY = auto()
    SUPERNOTE = auto()
    ONENOTE = auto()

    # The state of a profile.
    PROFILE_LOCKED = auto()
    PROFILE_MENDED = auto()
    PROFILE_RESTORED = auto()
    PROFILE_NOT_MENDED = auto()


_BY_ERRNO: dict[int | None, ErrorKind] = {
    errno.ENOENT: ErrorKind.MISSING,
    errno.EACCES: ErrorKind.DENIED,
    errno.EPERM: ErrorKind.DENIED,
    errno.EROFS: ErrorKind.READ_ONLY,
    errno.ENOSPC: ErrorKind.DISK_FULL,
    errno.EDQUOT: ErrorKind.DISK_FULL,
    errno.EISDIR: ErrorKind.IS_FOLDER,
    errno.ENOTDIR: ErrorKind.NOT_FOLDER,
    errno.ENOMEM: ErrorKind.OUT_OF_MEMORY,
}


class InputError(ValueError):
    """Input that is refused, and why. Whoever opened the file adds its name."""

    def __init__(self, cause: str, kind: ErrorKind = ErrorKind.DAMAGED) -> None:
        super().__init__(cause)
        self.kind = kind


class FileError(Exception):
    """A file that could not be read or written, and why."""

    def __init__(self, path: Path | str, cause: str, kind: ErrorKind = ErrorKind.OTHER) -> None:
        super().__init__(path, cause)
        self.path = path
        self.cause = cause
        self.kind = kind

    def __str__(self) -> str:
        return f"{self.path}: {self.cause}"

    @classmethod
    def from_os_error(cls, path: Path | str, error: OSError) -> "FileError":
        return cls(path, error.strerror or str(error), _BY_ERRNO.get(error.errno, ErrorKind.OTHER))

    @classmethod
    def from_fault(cls, path: Path | str, error: Exception) -> "FileError":
        """Explain whatever was raised during work on `path`."""
        if isinstance(error, FileError):
            return error
        if isinstance(error, InputError):
            return cls(path, str(error), error.kind)
        kind = ErrorKind.OUT_OF_MEMORY if isinstance(error, MemoryError) else ErrorKind.INTERNAL
        return cls(path, cause_of_fault(error), kind)


@contextmanager
def naming(path: Path | str) -> Iterator[None]:
    """Raise what the system reports within the block as a `FileError` of `path`."""
    try:
        yield
    except OSError as error:
        raise FileError.from_os_error(path, error) from error


def cause_of_fault(error: Exception) -> str:
    if isinstance(error, MemoryError):
        return "there is not enough memory"
    if isinstance(error, InputError):
        return str(error)
    return f"internal error ({type(error).__name__}: {error})"
