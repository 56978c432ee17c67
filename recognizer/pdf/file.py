"""Opening a PDF with pikepdf, one page at a time, and refusing a page too heavy to draw."""

import logging
import re
import warnings
import zlib
from collections import Counter
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import BinaryIO, Self

import pikepdf
from pikepdf import Matrix

from recognizer.errors import ErrorKind, FileError
from recognizer.files import MEGABYTE
from recognizer.pdf.objects import (
    appearance,
    entry,
    members,
    named_form,
    number,
    numbers,
    unhidden_annotations,
)
from recognizer.pdf.page import ShownPage

# A dense page of notes holds 35,000 paths in 2 MB, where its app starts a path for every curve.
MOST_PATHS = 400_000
MOST_CONTENT = 32 * MEGABYTE
LOCKED = "the PDF is locked; save a copy without a password"
_DEEPEST_FORM = 40  # as in PDFium
_PAGES_PER_OPENING = 8  # an open file keeps every object that it has parsed
_LETTER = [0.0, 0.0, 612.0, 792.0]  # what viewers take a page to be if it does not say

_PATH_START = re.compile(rb"\s(?:m|re)\s")
_FORM_CALL = re.compile(rb"(/[^\s/\[\]()<>]++)\s++Do\b")

# qpdf tells of each fault that it mends, which would reach the user with no file's name.
logging.getLogger("pikepdf").addHandler(logging.NullHandler())
warnings.filterwarnings("ignore", module=r"pikepdf\.")
# Fields that were astray in the original are so in a copy, which is as it should be.
warnings.filterwarnings("ignore", category=pikepdf.PageCopyWarning)


class _TooHeavy(Exception):
    """Which limit a page is over."""


class PdfFile:
    def __init__(self, path: Path | str, stream: BinaryIO | None = None) -> None:
        """With a `stream`, which is left open, `path` is only its name."""
        self.path = path
        self._served = 0
        with explaining(path), ExitStack() as opened:
            self._file = stream or opened.enter_context(Path(path).open("rb"))
            self._file.seek(0)
            self._pdf = pikepdf.open(self._file)
            self._count = len(self._pdf.pages)
            self._opened = opened.pop_all()

    def __len__(self) -> int:
        return self._count

    @contextmanager
    def page(self, number: int) -> Iterator[ShownPage]:
        """Lend a page, counted from 1. A fault of the PDF in the block becomes a `FileError`."""
        with explaining(self.path, f"page {number}: " if len(self) > 1 else ""):
            self._served += 1
            if not self._served % _PAGES_PER_OPENING:
                self._pdf.close()
                self._file.seek(0)
                self._pdf = pikepdf.open(self._file)
            if number > len(self._pdf.pages):  # PDFium may count more in a damaged file
                raise pikepdf.PdfError
            yield ShownPage(self._pdf, self._pdf.pages[number - 1])

    def close(self) -> None:
        self._pdf.close()
        self._opened.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


@contextmanager
def explaining(path: Path | str, where: str = "") -> Iterator[None]:
    try:
        yield
    except _TooHeavy as error:
        raise FileError(path, f"{where}{error}", ErrorKind.TOO_LARGE) from error
    except pikepdf.PasswordError as error:
        raise FileError(path, LOCKED, ErrorKind.PASSWORD) from error
    except (pikepdf.PdfError, pikepdf.DataDecodingError, RecursionError) as error:
        raise FileError(path, f"{where}the PDF is damaged", ErrorKind.DAMAGED) from error
    except MemoryError as error:
        raise FileError.from_fault(path, error) from error
    except OSError as error:
        raise FileError.from_os_error(path, error) from error


def keep_hidden_layers(source: pikepdf.Pdf, copy: pikepdf.Pdf) -> None:
    """A page that is copied without its file's list of layers shows those that were off."""
    if not isinstance(layers := source.Root.get("/OCProperties"), pikepdf.Dictionary):
        return
    added, had = copy.copy_foreign(source.make_indirect(layers)), copy.Root.get("/OCProperties")
    if not isinstance(entry(had, "/D"), pikepdf.Dictionary):
        copy.Root.OCProperties = added
        return
    own = copy.Root.OCProperties
    own.OCGs = members(own.get("/OCGs")) + members(added.get("/OCGs"))
    own.D.OFF = members(own.D.get("/OFF")) + members(entry(added.get("/D"), "/OFF"))


def shown_space(page: pikepdf.Page) -> tuple[Matrix, tuple[float, float]]:
    """Return the matrix from user space to points from the shown top left corner, and the size."""
    left, bottom, right, top = _rectangle(page.obj.get("/MediaBox")) or _LETTER
    if crop := _rectangle(page.obj.get("/CropBox")):
        inner = max(left, crop[0]), max(bottom, crop[1]), min(right, crop[2]), min(top, crop[3])
        if inner[0] < inner[2] and inner[1] < inner[3]:
            left, bottom, right, top = inner
    unit = user_unit(page)
    quarters = int(number(page.obj.get("/Rotate"), 0)) // 90 % 4
    matrix = (
        Matrix(1, 0, 0, -1, -left, top),
        Matrix(0, 1, 1, 0, -bottom, -left),
        Matrix(-1, 0, 0, 1, right, -bottom),
        Matrix(0, -1, -1, 0, top, right),
    )[quarters]
    width, height = (right - left) * unit, (top - bottom) * unit
    size = (height, width) if quarters % 2 else (width, height)
    return matrix @ Matrix(unit, 0, 0, unit, 0, 0), size


def invert(matrix: Matrix) -> Matrix:
    """The `inverse` of pikepdf 10.13, the last for older Macs, gets the translation wrong."""
    turn = Matrix(matrix.a, matrix.b, matrix.c, matrix.d, 0, 0)
    return Matrix(1, 0, 0, 1, -matrix.e, -matrix.f) @ turn.inverse()


def user_unit(page: pikepdf.Page) -> float:
    """The points to a unit of the page's space. PDFium takes it to be 1."""
    return max(number(page.obj.get("/UserUnit"), 1), 0) or 1


def count_paths(page: pikepdf.Page) -> int:
    """Count them without parsing, and refuse a page over the limits. Call it on a lent page."""
    return _WorkCounter().weigh(page)["paths"]


def _rectangle(values: object) -> list[float] | None:
    corners = numbers(values)
    if len(corners) != 4 or corners[0] == corners[2] or corners[1] == corners[3]:
        return None
    (left, right), (bottom, top) = sorted(corners[::2]), sorted(corners[1::2])
    return [left, bottom, right, top]


class _WorkCounter:
    """A form counts as often as it is drawn."""

    def __init__(self) -> None:
        self._forms: dict[tuple[int, int], Counter[str]] = {}

    def weigh(self, page: pikepdf.Page) -> Counter[str]:
        contents, resources = page.obj.get("/Contents"), page.obj.get("/Resources")
        total: Counter[str] = Counter()
        for stream in contents if isinstance(contents, pikepdf.Array) else [contents]:
            if isinstance(stream, pikepdf.Stream):
                _add(total, self._weight(stream, resources, 0))
        for _, annotation in unhidden_annotations(page):
            if (form := appearance(annotation)) is not None:
                _add(total, self._weight(form, resources, 0))
            elif "/InkList" in annotation:
                _add(total, Counter(paths=1))
        return total

    def _weight(self, stream: pikepdf.Object, resources: object, depth: int) -> Counter[str]:
        if stream.objgen in self._forms:
            return self._forms[stream.objgen]
        if depth > _DEEPEST_FORM:
            raise _TooHeavy(f"its drawings are nested deeper than the limit of {_DEEPEST_FORM}")
        weight = self._forms[stream.objgen] = Counter()
        content, resources = start_of(stream), stream.get("/Resources", resources)
        _add(weight, Counter(size=len(content)))
        _add(weight, Counter(paths=len(_PATH_START.findall(content))))
        for name, calls in Counter(_FORM_CALL.findall(content)).items():
            plain = re.sub(rb"#([\da-fA-F]{2})", lambda code: bytes([int(code[1], 16)]), name)
            if (form := named_form(resources, plain.decode(errors="replace"))) is not None:
                _add(weight, self._weight(form, resources, depth + 1) + Counter(paths=1), calls)
        return weight


def _add(total: Counter[str], weight: Counter[str], times: int = 1) -> None:
    total.update({name: amount * times for name, amount in weight.items()})
    if total["paths"] > MOST_PATHS:
        raise _TooHeavy(f"it draws more than the limit of {MOST_PATHS:,} paths on a page")
    if total["size"] > MOST_CONTENT:
        limit = MOST_CONTENT // MEGABYTE
        raise _TooHeavy(f"it draws more than the limit of {limit} MB of paths on a page")


def start_of(stream: pikepdf.Object) -> bytes:
    """Decode a stream, but where possible no further than just past the limit."""
    if stream.get("/Filter") in ("/FlateDecode", ["/FlateDecode"]) and "/DecodeParms" not in stream:
        with suppress(zlib.error):
            return zlib.decompressobj().decompress(stream.read_raw_bytes(), MOST_CONTENT + 1)
    return stream.read_bytes()
