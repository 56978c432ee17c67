"""The ink of a file of any format, as records."""

from pathlib import Path
from typing import BinaryIO

from recognizer.errors import FileError
from recognizer.files import read_limited
from recognizer.formats.base import OnError
from recognizer.formats.checks import MAX_BYTES
from recognizer.formats.table import open_file
from recognizer.ink.model import Record
from recognizer.sheet import Source


def read_ink(
    path: Path | str, stream: BinaryIO | None = None, on_error: OnError | None = None
) -> list[Record]:
    """Return the records of a file, or of the `stream` of that name; or raise a `FileError`.

    A bad record raises too, unless `on_error` is there to hear of it. It then becomes an empty
    line, so that the others keep their places.
    """
    content = read_limited(path, MAX_BYTES, stream) if stream else None
    try:
        with open_file(Source(Path(path), content), on_error=on_error) as file:
            return [record for records in file.records() for record in records]
    except FileError as error:
        error.path = path  # as it was given
        raise
