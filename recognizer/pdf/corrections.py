"""The user's corrections to a page, kept in it as private data (ISO 32000-1, 14.5)."""

import math
from collections.abc import Iterable, Iterator, Sequence
from datetime import UTC, datetime
from typing import Annotated, Literal

import msgspec
import pikepdf
from pikepdf import Matrix

from recognizer.pdf.file import start_of
from recognizer.pdf.objects import entries, entry

_OWNER = "/Heullim"
_MOST_BOXES = 20_000  # several times the glyphs of the densest page

_Length = Annotated[float, msgspec.Meta(ge=-1e7, le=1e7)]
Corners = tuple[_Length, _Length, _Length, _Length]
_Given = tuple[Sequence[Corners], str]


class _Correction(msgspec.Struct):
    boxes: list[Corners]  # in user space, which stays as it is when a page is turned or cropped
    text: str


class _Stored(msgspec.Struct):
    version: Literal[1]
    corrections: list[_Correction]


def encode_corrections(corrections: Iterable[_Given], to_user: Matrix) -> bytes:
    """Return the content of the stream that `format_entries` refers to."""
    stored = [_Correction([_carry(b, to_user) for b in boxes], text) for boxes, text in corrections]
    return msgspec.json.encode(_Stored(1, stored))


def format_entries(stream: str) -> str:
    """Return what a page's dictionary needs to hold the stream with this reference."""
    dated = f"/LastModified (D:{datetime.now(UTC):%Y%m%d%H%M%S}Z)"
    return f"{dated} /PieceInfo << {_OWNER} << {dated} /Private {stream} >> >>"


def store_corrections(
    pdf: pikepdf.Pdf, page: pikepdf.Page, corrections: Sequence[_Given], to_user: Matrix
) -> None:
    """Replace those that the page holds. The private data of other programs stays."""
    others = entries(page.obj.get("/PieceInfo"))
    had_any = others.pop(_OWNER, None) is not None
    if corrections:
        own = pikepdf.Object.parse(f"<< {format_entries('0')} >>".encode())
        others[_OWNER], page.obj.LastModified = own.PieceInfo[_OWNER], own.LastModified
        others[_OWNER].Private = pdf.make_stream(encode_corrections(corrections, to_user))
    if corrections or had_any:
        page.obj.PieceInfo = pikepdf.Dictionary(others)


def read_corrections(page: pikepdf.Page, to_pixels: Matrix) -> Iterator[tuple[list[Corners], str]]:
    """Yield the boxes and the text of each. Data that is damaged, or too new, gives none."""
    stream = entry(entry(page.obj.get("/PieceInfo"), _OWNER), "/Private")
    if not isinstance(stream, pikepdf.Stream):
        return
    try:
        stored = msgspec.json.decode(start_of(stream), type=_Stored).corrections
    except (ValueError, RecursionError, pikepdf.PdfError, pikepdf.DataDecodingError):
        return
    if sum(len(each.boxes) + 1 for each in stored) <= _MOST_BOXES:
        yield from (([_carry(b, to_pixels) for b in each.boxes], each.text) for each in stored)


def _carry(box: Corners, matrix: Matrix) -> Corners:
    """A box keeps its size on a page that leans, or it would grow with every round."""
    left, top, right, bottom = box
    x, y = matrix.transform(((left + right) / 2, (top + bottom) / 2))
    half = math.hypot(matrix.a, matrix.b) / 2
    across, down = half * abs(right - left), half * abs(bottom - top)
    if abs(matrix.b) > abs(matrix.a):
        across, down = down, across
    return round(x - across, 2), round(y - down, 2), round(x + across, 2), round(y + down, 2)
