"""The JSON files in which a library, or a mirror, keeps what cannot be made again."""

import json
from pathlib import Path
from typing import TypeVar

import msgspec

from recognizer.errors import ErrorKind, FileError
from recognizer.files import MEGABYTE, read_limited, write_atomically

VERSION = 1
_LARGEST = 256 * MEGABYTE

Schema = TypeVar("Schema", bound=msgspec.Struct)


def load(path: Path, schema: type[Schema]) -> Schema | None:
    """Return None if there is no such file."""
    try:
        # msgspec's own parser refuses the lone surrogates of a file name that is not UTF-8.
        root = json.loads(read_limited(path, _LARGEST))
        if root["version"] > VERSION:
            raise FileError(path, "it was saved by a newer Heullim", ErrorKind.TOO_NEW)
        return msgspec.convert(root, schema)
    except (ValueError, LookupError, TypeError, RecursionError) as error:
        raise FileError(path, f"it is damaged: {error}", ErrorKind.DAMAGED) from error
    except FileError as error:
        if error.kind is ErrorKind.MISSING:
            return None
        raise


def save(path: Path, content: msgspec.Struct) -> None:
    text = json.dumps({"version": VERSION} | msgspec.to_builtins(content), ensure_ascii=False)
    write_atomically(path, text.encode(errors="backslashreplace") + b"\n", private=True)
