"""Opening images and PDFs, one page at a time."""

import io
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import BinaryIO, Protocol, Self

import pypdfium2
from PIL import Image, UnidentifiedImageError

from recognizer.errors import ErrorKind, FileError
from recognizer.files import check_unchanged
from recognizer.formats.image import ImagePages
from recognizer.formats.scan_checks import Refused
from recognizer.scan.limits import MOST_PAGES, MOST_PIXELS
from recognizer.sheet import Sheet


class _Source(Protocol):
    count: int

    def sheet(self, number: int, layered: bool) -> Sheet: ...

    def close(self) -> None: ...


class Document:
    """An open image or PDF. Its first bytes say which, whatever its name says."""

    def __init__(self, path: Path, content: bytes | None = None, digest: str | None = None) -> None:
        """With `content`, `path` is only its name. With `digest`, a changed file gives no page."""
        self.path, self._digest = path, digest
        check_unchanged(path, digest)
        with self._explaining(), ExitStack() as opened:
            file: BinaryIO = path.open("rb") if content is None else io.BytesIO(content)
            opened.enter_context(file)
            start = file.read(1024)
            if not start:
                raise Refused("the file is empty", ErrorKind.EMPTY)
            file.seek(0)
            self._source: _Source = _open(file, start)
            opened.callback(self._source.close)
            if self._source.count > MOST_PAGES:
                raise Refused(
                    f"it has more pages than the limit of {MOST_PAGES:,}", ErrorKind.TOO_LARGE
                )
            self._opened = opened.pop_all()

    def __len__(self) -> int:
        return self._source.count

    def sheet(self, number: int, layered: bool = True) -> Sheet:
        """Decode one page, counted from 1. It is quicker without the layers of a PDF."""
        if not 1 <= number <= len(self):
            raise FileError(self.path, f"there is no page {number}; the last is {len(self)}")
        with self._explaining(f"page {number}: " if len(self) > 1 else ""):
            try:
                return self._source.sheet(number, layered)
            finally:  # a change also explains why a page could not be decoded
                check_unchanged(self.path, self._digest)

    def close(self) -> None:
        self._opened.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @contextmanager
    def _explaining(self, where: str = "") -> Iterator[None]:
        try:
            yield
        except FileError as error:
            raise FileError(self.path, error.cause, error.kind) from error
        except Exception as error:  # decoders meet damage with every kind of exception
            if isinstance(error, OSError) and error.strerror:
                raise FileError.from_os_error(self.path, error) from error
            cause, kind = _explained(error)
            raise FileError(self.path, where + cause, kind) from error


def sheets(path: Path | str, numbers: Iterable[int] | None = None) -> Iterator[Sheet]:
    """Give all the pages of a file, or those of `numbers` that it has."""
    with Document(Path(path)) as document:
        present = range(1, len(document) + 1)
        for number in present if numbers is None else numbers:
            if number in present:
                yield document.sheet(number)


def _open(file: BinaryIO, start: bytes) -> _Source:
    try:
        return ImagePages(file)
    except UnidentifiedImageError:
        if b"%PDF-" not in start:
            raise
    from recognizer.formats.pdf.pages import PdfPages  # slow to import, and images never need it

    return PdfPages(file)


def _explained(error: Exception) -> tuple[str, ErrorKind]:
    if isinstance(error, Refused):
        return error.args
    if isinstance(error, UnidentifiedImageError):
        cause = "this is not a PNG, JPEG, TIFF, BMP, GIF, WebP, HEIC or PDF file, or it is damaged"
        return cause, ErrorKind.NOT_IMAGE
    if isinstance(error, Image.DecompressionBombError):
        cause = f"the image is over the limit of {MOST_PIXELS // 10**6} megapixels"
        return cause, ErrorKind.TOO_LARGE
    if isinstance(error, MemoryError):
        return "there is not enough memory to open it", ErrorKind.OUT_OF_MEMORY
    if isinstance(error, pypdfium2.PdfiumError):
        if error.err_code in (pypdfium2.raw.FPDF_ERR_PASSWORD, pypdfium2.raw.FPDF_ERR_SECURITY):
            return "the PDF is locked; save a copy without a password", ErrorKind.PASSWORD
        return "the PDF is damaged", ErrorKind.DAMAGED
    return f"the image is damaged or cut short ({str(error).strip()})", ErrorKind.DAMAGED
