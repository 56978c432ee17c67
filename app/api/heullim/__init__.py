"""Korean handwriting, notes and scans to text, offline."""

from collections.abc import Iterator
from contextlib import closing
from os import PathLike
from pathlib import Path

from app.documents.reading import FileReader, ReadingOptions
from prototypes.profile.folders import folder_in_use
from recognizer.errors import FileError
from recognizer.scan.results import Page
from recognizer.sheet import Source

__all__ = ["FileError", "Page", "read"]


def read(
    path: str | PathLike[str],
    *,
    kind: str = "auto",
    engine: str = "full",
    profile: str | PathLike[str] | None = None,
) -> Iterator[Page]:
    """Yield the pages of any file that Heullim opens. The options are those of `heullim scan`."""
    source = Source(Path(path))
    settings = ReadingOptions(kind, engine, folder_in_use(Path(profile) if profile else None))
    with closing(FileReader(settings)) as reader:
        for number in range(1, reader.count(source) + 1):
            yield reader.read(source, number).page
        if faults := reader.take_faults():
            raise faults[0]
