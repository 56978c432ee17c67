"""Plain text, with a form feed between pages."""

from collections.abc import Iterable
from typing import BinaryIO

from recognizer.export.pages import NamedPage, writable


def write_text(pages: Iterable[NamedPage], file: BinaryIO) -> None:
    for index, (_, page) in enumerate(pages):
        lines = "".join(f"{writable(line)}\n" for line in page.text.splitlines())
        file.write((f"\f{lines}" if index else lines).encode())
