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

STANDARD_INPUT = "-"


def add_ink_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "files",
        metavar="INK",
        nargs="+",
        help="JSON Lines, InkML, UNIPEN, Xournal++ or a PDF of pen notes; - is standard input",
    )


class InkFiles:
    """Yields each file's name and records. A bad one is reported, and the rest still come."""

    def __init__(self, names: Sequence[str]) -> None:
        self._names = names
        self.status = SUCCESS

    def __iter__(self) -> Iterator[tuple[str, list["Record"]]]:
        """A PDF comes page by page, so that a long one takes no more memory than a short one."""
        from recognizer.formats.checks import MAX_BYTES
        from recognizer.formats.table import open_file
        from recognizer.sheet import Source

        for name in self._names:
            stream = sys.stdin.buffer if name == STANDARD_INPUT and sys.stdin else None
            shown = "standard input" if stream else name
            try:
                content = read_limited(shown, MAX_BYTES, stream) if stream else None
                with open_file(Source(Path(shown), content), on_error=self.fail) as file:
                    for records in file.records(progress(file.numbers, "page")):
                        yield shown, records
            except FileError as error:
                self.fail(error)

    def fail(self, error: FileError) -> None:
        warn(error)
        self.status = FAILURE
