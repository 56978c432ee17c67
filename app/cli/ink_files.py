"""The INK arguments of `recognize` and `learn`."""

import sys
from argparse import ArgumentParser
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from app.cli.console import FAILURE, SUCCESS, warn
from recognizer.errors import FileError

if TYPE_CHECKING:
    from recognizer.ink.model import Record

STANDARD_INPUT = "-"


def add_ink_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "files",
        metavar="INK",
        nargs="+",
        help="JSON Lines, InkML, UNIPEN or Xournal++; - is standard input",
    )


class InkFiles:
    """Yields each file's name and records. One that fails is reported, and the rest still come."""

    def __init__(self, names: Sequence[str]) -> None:
        self._names = names
        self.status = SUCCESS

    def __iter__(self) -> Iterator[tuple[str, list["Record"]]]:
        from recognizer.ink.read import read_ink

        for name in self._names:
            stream = sys.stdin.buffer if name == STANDARD_INPUT and sys.stdin else None
            shown = "standard input" if stream else name
            try:
                records = read_ink(shown, stream)
            except FileError as error:
                self.fail(error)
            else:
                yield shown, records

    def fail(self, error: FileError) -> None:
        warn(error)
        self.status = FAILURE
