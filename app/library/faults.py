"""Which of the files in a folder that cannot be read are worth a word."""

from pathlib import Path

from app.documents.formats import ALL_FORMATS
from recognizer.errors import ErrorKind, FileError

PASSING = {  # faults that may be gone by the next time, though the file is the same
    *(ErrorKind.CRASHED, ErrorKind.OUT_OF_MEMORY, ErrorKind.CHANGED, ErrorKind.MISSING),
    *(ErrorKind.DENIED, ErrorKind.DISK_FULL, ErrorKind.OTHER, ErrorKind.INTERNAL),
}
_QUIET = {  # what a file of some other program's may give
    *(ErrorKind.UNKNOWN_FORMAT, ErrorKind.EMPTY, ErrorKind.DAMAGED, ErrorKind.NO_STROKES),
    *(ErrorKind.TOO_LARGE, ErrorKind.UNSAFE_XML, ErrorKind.NOT_DOCUMENT, *PASSING),
}
_SHARED_SUFFIXES = {".json", ".jsonl", ".ndjson", ".xml", ".dat"}


def is_worth_telling(error: FileError) -> bool:
    return is_named_as_ours(error.path) or error.kind not in _QUIET


def is_named_as_ours(path: Path | str) -> bool:
    suffixes = {suffix for format in ALL_FORMATS for suffix in format.suffixes}
    return str(path).lower().endswith((*suffixes - _SHARED_SUFFIXES,))


def crashed(path: Path | str, part: str = "it") -> FileError:
    return FileError(path, f"{part} crashed its reader, or ran out of memory", ErrorKind.CRASHED)
