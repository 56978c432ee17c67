"""An open file of any format, whose every fault is a `FileError` with its name."""

import io
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Self

from recognizer.errors import ErrorKind, FileError, InputError
from recognizer.files import check_unchanged, read_limited
from recognizer.formats.base import Format, OnError, Opening
from recognizer.formats.checks import MAX_BYTES, Malformed
from recognizer.ink.model import Record
from recognizer.sheet import Sheet, Source


class SheetFile:
    """Its pages count from 1."""

    def __init__(
        self,
        source: Source,
        formats: Sequence[Format],
        on_error: OnError | None = None,
        font: Path | None = None,
    ) -> None:
        self.source = source
        with self._explaining(), ExitStack() as opened:
            file = opened.enter_context(source.open())
            if not file.seekable():  # a pipe
                file = io.BytesIO(read_limited(source.path, MAX_BYTES, file))
            opening = Opening(source, file, on_error, font)
            self.format = _identify(opening, formats)
            self._pages = self.format.open(opening)
            opened.callback(self._pages.close)
            self._opened = opened.pop_all()

    def __len__(self) -> int:
        return self._pages.count

    @property
    def numbers(self) -> range:
        return range(1, len(self) + 1)

    def sheet(self, number: int, layered: bool = True) -> Sheet:
        """It is quicker without its layers, and can then be read only as a picture."""
        self._check([number])
        with self._explaining(f"page {number}: " if len(self) > 1 else ""):
            return self._pages.sheet(number, layered)

    def records(self, numbers: Iterable[int] | None = None) -> Iterator[list[Record]]:
        """Yield the records, and the lines of each page: a PDF's page by page, others at once."""
        with self._explaining():
            yield from self._pages.records(self.numbers if numbers is None else numbers)

    def is_placed(self, number: int) -> bool:
        """As its sheet would say, but without decoding it."""
        self._check([number])
        return self._pages.is_placed(number)

    def packed(self, numbers: Sequence[int] | None = None) -> bytes | None:
        """Return a file of only these pages that needs no other, or None if this one is such."""
        self._check(numbers or ())
        with self._explaining():
            return self._pages.packed(self.numbers if numbers is None else numbers)

    def close(self) -> None:
        self._opened.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _check(self, numbers: Iterable[int]) -> None:
        for number in numbers:
            if number not in self.numbers:
                cause = f"there is no page {number}; the last is {len(self)}"
                raise FileError(self.source.path, cause)

    @contextmanager
    def _explaining(self, where: str = "") -> Iterator[None]:
        path = self.source.path
        try:
            yield
        except FileError as error:
            raise FileError(path, error.cause, error.kind) from error
        except InputError as error:
            raise FileError(path, f"{where}{error}", error.kind) from error
        except OSError as error:
            raise FileError.from_os_error(path, error) from error
        except Exception as error:
            raise FileError.from_fault(path, error) from error
        finally:  # a change also explains why a page could not be decoded
            check_unchanged(path, self.source.digest)


def _identify(opening: Opening, formats: Sequence[Format]) -> Format:
    if not opening.file.read(1):
        raise Malformed("the file is empty", ErrorKind.EMPTY)
    opening.file.seek(0)
    for each in formats:
        if opening.start and each.matches(opening.start):
            return each
    known = ", ".join(each.name for each in formats if each.suffixes)
    cause = f"it is of no known format ({known}), or it is damaged or cut short"
    raise Malformed(cause, ErrorKind.UNKNOWN_FORMAT)
