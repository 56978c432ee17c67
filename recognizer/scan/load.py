"""Opening images and PDFs, one page at a time."""

import io
import math
import threading
import warnings
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from typing import BinaryIO, Protocol, Self

import numpy as np
import pi_heif
import pypdfium2
from PIL import Image, ImageOps, UnidentifiedImageError

from recognizer.errors import ErrorKind, FileError
from recognizer.scan.limits import LONGEST_SIDE, MOST_PAGES, MOST_PIXELS
from recognizer.scan.results import Sheet

_FORMATS = ("PNG", "JPEG", "TIFF", "BMP", "GIF", "WEBP", "HEIF", "PPM")
_KEPT_PIXELS = 36_000_000  # A4 at 600 dpi; a larger page is reduced, as no text needs more
_KEPT_SIDE = 30_000  # OpenCV warps nothing over 32,767 pixels long
_USUAL_DPI = 300.0
_PDF_DPI = 200.0  # for pages of type, and the least for a scan: 8-point text gets 22 pixels
_PDFIUM = threading.RLock()  # the library must never be entered by two threads at once

pi_heif.register_heif_opener()
# Pillow warns of sizes that are within our limit, and of damaged metadata that we do not use.
warnings.filterwarnings("ignore", module=r"PIL\.")


class _Refused(Exception):
    """A cause and its kind, still without the name of the file."""


class _Source(Protocol):
    count: int

    def sheet(self, number: int) -> Sheet: ...

    def close(self) -> None: ...


class Document:
    """An open image or PDF. Its first bytes say which, whatever its name says."""

    def __init__(self, path: Path, content: bytes | None = None) -> None:
        """With `content`, `path` is only its name."""
        self.path = path
        with self._explaining(), ExitStack() as opened:
            file: BinaryIO = path.open("rb") if content is None else io.BytesIO(content)
            opened.enter_context(file)
            start = file.read(1024)
            if not start:
                raise _Refused("the file is empty", ErrorKind.EMPTY)
            file.seek(0)
            self._source: _Source = _open(file, start)
            opened.callback(self._source.close)
            if self._source.count > MOST_PAGES:
                raise _Refused(
                    f"it has more pages than the limit of {MOST_PAGES:,}", ErrorKind.TOO_LARGE
                )
            self._opened = opened.pop_all()

    def __len__(self) -> int:
        return self._source.count

    def sheet(self, number: int) -> Sheet:
        """Decode one page, counted from 1."""
        if not 1 <= number <= len(self):
            raise FileError(self.path, f"there is no page {number}; the last is {len(self)}")
        with self._explaining(f"page {number}: " if len(self) > 1 else ""):
            return self._source.sheet(number)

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


def sheet_from_image(image: Image.Image, number: int = 1) -> Sheet:
    """Bring an image of any mode to opaque 8-bit grey or RGB, with square pixels."""
    across, down = _resolution(image)
    image = _opaque(_eight_bit(image))
    if not 0.9 < across / down < 1.1:  # a fax has half as many rows to the inch as columns
        size = image.width * max(down / across, 1), image.height * max(across / down, 1)
        scale = min(1, _fitting(*size))
        image = image.resize((math.ceil(size[0] * scale), math.ceil(size[1] * scale)))
        across = max(across, down) * scale
    factor = math.ceil(1 / _fitting(*image.size))
    return Sheet(np.asarray(image.reduce(factor) if factor > 1 else image), across / factor, number)


def _open(file: BinaryIO, start: bytes) -> _Source:
    try:
        return _Frames(file)
    except UnidentifiedImageError:
        if b"%PDF-" not in start:
            raise
    return _Pdf(file)


class _Frames:
    """The pages of a TIFF. Other formats have one: further frames are animation or previews."""

    def __init__(self, file: BinaryIO) -> None:
        self._image = Image.open(file, formats=_FORMATS)
        self._frames = list(self._pages()) if self._image.format == "TIFF" else []
        self._frames = self._frames or [self._image.tell()]
        self.count = len(self._frames)

    def _pages(self) -> Iterator[int]:
        for frame in range(MOST_PAGES + 1):
            try:
                self._image.seek(frame)
            except EOFError:
                return
            except (OSError, SyntaxError, TypeError, ValueError):
                yield frame  # damaged: say so when it is asked for, after the pages before it
                return
            if not self._image.getexif().get(254, 0) & 1:  # the flag of a thumbnail
                yield frame

    def sheet(self, number: int) -> Sheet:
        self._image.seek(self._frames[number - 1])
        _check_size(*self._image.size)
        self._image.load()
        ImageOps.exif_transpose(self._image, in_place=True)
        return sheet_from_image(self._image, number)

    def close(self) -> None:
        self._image.close()


class _Pdf:
    def __init__(self, file: BinaryIO) -> None:
        self._file = file
        with _PDFIUM, closing(pypdfium2.PdfDocument(file)) as pdf:
            self.count = len(pdf)

    def sheet(self, number: int) -> Sheet:
        with _PDFIUM, ExitStack() as opened:
            # An open document keeps what it has parsed, so each page gets one of its own.
            pdf = pypdfium2.PdfDocument(self._file)
            opened.callback(pdf.close)
            pdf.init_forms()
            page = pdf[number - 1]
            scale = min(self._scan_dpi(page) / 72, _fitting(*page.get_size()))
            bitmap = page.render(scale * 0.999999, rev_byteorder=True)  # sizes are rounded up
            opened.callback(bitmap.close)
            pixels = bitmap.to_numpy()[:, :, :3]
            grey = all(np.array_equal(pixels[::3, ::3, 0], pixels[::3, ::3, c]) for c in (1, 2))
            return Sheet(np.array(pixels[:, :, 0] if grey else pixels), 72 * scale, number)

    @staticmethod
    def _scan_dpi(page: pypdfium2.PdfPage) -> float:
        """The resolution of the sharpest image that covers much of the page."""
        dpi = _PDF_DPI
        for image in page.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_IMAGE]):
            width, height = image.get_px_size()
            _check_size(width, height)
            left, bottom, right, top = image.get_bounds()
            area = (right - left) * (top - bottom)
            if area > 0.25 * math.prod(page.get_size()):
                dpi = max(dpi, round(72 * math.sqrt(width * height / area)))
        return dpi

    def close(self) -> None:
        """Nothing stays open between pages."""


def _check_size(width: int, height: int) -> None:
    if width * height > MOST_PIXELS or max(width, height) > LONGEST_SIDE:
        raise _Refused(
            f"the image is {width:,} x {height:,} pixels, over the limit of"
            f" {MOST_PIXELS // 10**6} megapixels or {LONGEST_SIDE:,} to a side",
            ErrorKind.TOO_LARGE,
        )


def _fitting(width: float, height: float) -> float:
    """The scale at which a page is as large as we keep one."""
    return min(math.sqrt(_KEPT_PIXELS / (width * height)), _KEPT_SIDE / max(width, height))


def _explained(error: Exception) -> tuple[str, ErrorKind]:
    if isinstance(error, _Refused):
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


def _resolution(image: Image.Image) -> tuple[float, float]:
    try:
        across, down = map(float, image.info["dpi"])
    except (KeyError, TypeError, ValueError, ZeroDivisionError):
        return _USUAL_DPI, _USUAL_DPI
    return (across, down) if 50 <= across <= 4800 and 50 <= down <= 4800 else (_USUAL_DPI,) * 2


def _eight_bit(image: Image.Image) -> Image.Image:
    """Pillow would clip deep images at 255. Many use only 10 or 12 of their bits, so stretch."""
    if not image.mode.startswith(("I", "F")):
        return image
    levels = np.nan_to_num(np.array(image, np.float32), copy=False, posinf=0, neginf=0)
    levels -= min(levels.min(), 0)
    levels *= 255 / (levels.max() or 1)
    return Image.fromarray(levels.astype(np.uint8))


def _opaque(image: Image.Image) -> Image.Image:
    """Put white behind what is transparent, or black where all that shows is light."""
    mode = "L" if image.mode in ("1", "L", "LA") else "RGB"
    if not image.has_transparency_data:
        return image if image.mode == mode else image.convert(mode)
    if image.mode != f"{mode}A":
        image = image.convert(f"{mode}A")
    alpha = image.getchannel("A")
    shown = image.convert("L").histogram(alpha.point(lambda level: level > 64))
    backing = Image.new(mode, image.size, "white" if sum(shown[:160]) > sum(shown) / 200 else 0)
    backing.paste(image, mask=alpha)
    return backing
