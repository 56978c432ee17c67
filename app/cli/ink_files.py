"""The INK arguments of `recognize` and `learn`."""

import sys
from argparse import ArgumentParser
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from app.cli.console import FAILURE, SUCCESS, progress, warn
from recognizer.errors import FileError
from recognizer.files import read_limited

if TYPE_CHECKING:
    from recognizer.ink.model import Record
    from recognizer.sheet import Sheet, Source

STANDARD_INPUT = "-"


def add_ink_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "files",
        metavar="INK",
        nargs="+",
        help="JSON Lines, InkML, UNIPEN, a notebook or a PDF of pen notes; - is standard input",
    )


class InkFiles:
    """Yields each file's name and records. A bad one is reported, and the rest still come."""

    def __init__(self, names: Sequence[str], overlaid: bool = False) -> None:
        self._names, self._overlaid = names, overlaid
        self.status = SUCCESS

    def __iter__(self) -> Iterator[tuple[str, list["Record"]]]:
        """A PDF comes page by page, so that a long one takes no more memory than a short one."""
        from recognizer.formats.table import open_file

        for source in self.sources():
            try:
                with open_file(source, on_error=self.fail) as file:
                    numbers = progress(file.numbers, "page")
                    pages = (_overlaid(file.sheet(number)) for number in numbers)
                    for records in pages if self._overlaid else file.records(numbers):
                        yield str(source.path), records
            except FileError as error:
                self.fail(error)

    def sources(self) -> Iterator["Source"]:
        from recognizer.formats.checks import MAX_BYTES
        from recognizer.sheet import Source

        for name in self._names:
            if name != STANDARD_INPUT or not sys.stdin:
                yield Source(Path(name))
                continue
            try:
                content = read_limited("standard input", MAX_BYTES, sys.stdin.buffer)
            except FileError as error:
                self.fail(error)
            else:
                yield Source(Path("standard input"), content)

    def fail(self, error: FileError) -> None:
        warn(error)
        self.status = FAILURE


def _overlaid(sheet: "Sheet") -> list["Record"]:
    """A grid is cut already, wherever its cells were written."""
    from recognizer.formats.checks import check_lines
    from recognizer.ink.layout.spots import find_spots
    from recognizer.ink.model import FreeLine

    records = [replace(r, overlaid=True) if isinstance(r, FreeLine) else r for r in sheet.records]
    records = records or [*find_spots(sheet.layers.strokes if sheet.layers else ())]
    check_lines(records)
    return records
