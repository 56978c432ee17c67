"""The sheets of a file of any format, one at a time."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from recognizer.formats.table import open_file
from recognizer.sheet import Sheet, Source


def sheets(
    path: Path | str, numbers: Iterable[int] | None = None, font: Path | None = None
) -> Iterator[Sheet]:
    """Give all the pages of a file, or those of `numbers` that it has."""
    with open_file(Source(Path(path)), font=font) as file:
        for number in file.numbers if numbers is None else numbers:
            if number in file.numbers:
                yield file.sheet(number)
