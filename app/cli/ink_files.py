"""The INK arguments of `recognize` and `learn`."""

import sys
from argparse import ArgumentParser
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from app.cli.console import FAILURE, SUCCESS, progress, warn
from recognizer.errors import FileError
from recognizer.files import read_limited

if TYPE_CHECKING:
    from recognizer.ink.model import Record
    from recognizer.sheet import Source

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

    def __init__(self, names: Sequence[str]) -> None:
        self._names = names
        self.status = SUCCESS

    def __iter__(self) -> Iterator[tuple[str, list["Record"]]]:
        """A PDF comes page by page, so that a long one takes no more memory than a short one."""
        from recognizer.formats.table import open_file

        for source in self.sources():
            try:
                with open_file(source, on_error=self.fail) as file:
                    for records in file.records(progress(file.numbers, "page")):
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
