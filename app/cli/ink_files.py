"""The INK arguments of `recognize` and `learn`."""

import sys
from argparse import ArgumentParser
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from app.cli.console import FAILURE, SUCCESS, progress, warn
from recognizer.errors import FileError
from recognizer.pdf.sniff import is_pdf_file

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
        from recognizer.ink.read import read_ink

        for name in self._names:
            if name != STANDARD_INPUT and is_pdf_file(Path(name)):
                yield from ((name, lines) for lines in self._pages(name))
                continue
            stream = sys.stdin.buffer if name == STANDARD_INPUT and sys.stdin else None
            shown = "standard input" if stream else name
            try:
                records = read_ink(shown, stream, self.fail)
            except FileError as error:
                self.fail(error)
            else:
                yield shown, records

    def _pages(self, name: str) -> Iterator[list["Record"]]:
        """A PDF comes page by page, so that a long one takes no more memory than a short one."""
        from recognizer.formats.pdf.records import written_pages
        from recognizer.pdf.file import PdfFile

        try:
            with PdfFile(name) as pdf:
                yield from written_pages(pdf, self.fail, progress(range(1, len(pdf) + 1), "page"))
        except FileError as error:
            self.fail(error)

    def fail(self, error: FileError) -> None:
        warn(error)
        self.status = FAILURE
