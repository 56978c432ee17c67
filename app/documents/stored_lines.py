"""How the document file holds the lines of Heullim's own paper."""

import unicodedata
from collections.abc import Sequence, Sized
from typing import Annotated

import numpy as np
from msgspec import Meta, Struct

from app.documents.ink import Ink, PadStroke
from app.documents.model import BLANK, CANDIDATES_KEPT, Cell, CellLine, Gap, Joint
from recognizer.errors import ErrorKind
from recognizer.formats.checks import Malformed, Tally
from recognizer.online.options import Charset

REACH = 10_000  # cells from its origin that ink may lie: some hundred metres of ruled line
_POINT = np.dtype("<f4")


class _StoredCell(Struct, gc=False):
    fixed: str = ""
    gap: Gap | None = None
    pinned: bool = False
    candidates: str = ""
    confidence: Annotated[float, Meta(ge=0, le=1.001)] = 1.0
    charset: Charset = Charset.ALL
    stale: bool = False
    boxed: bool = True
    strokes: tuple[bytes, ...] = ()


class StoredLine(Struct):
    cells: list[_StoredCell] = []
    ruled: bool = False
    uncut: bool = False
    joint: Joint = Joint.BREAK
    pinned: bool = False


def heading(line: CellLine) -> dict[str, object]:
    fields: dict[str, object] = {"text": line.text, "ruled": line.ruled, "uncut": line.uncut}
    if line.joint is not Joint.BREAK:
        fields["joint"] = line.joint
    return fields | ({"pinned": True} if line.pinned else {})


def fields_of(cell: Cell, tally: Tally) -> dict[str, object]:
    strokes = cell.ink.strokes if cell.ink else ()
    _count(strokes, tally)
    optional = {"fixed": cell.fixed, "gap": cell.gap, "pinned": cell.pinned}
    fields: dict[str, object] = {key: value for key, value in optional.items() if value}
    if cell.ink:
        _check_reach(cell.ink)
        fields |= {
            "candidates": cell.candidates,
            "confidence": cell.confidence,
            "charset": cell.charset,
            "stale": cell.stale,
            "boxed": cell.ink.boxed,
            "strokes": [stroke.astype(_POINT, copy=False).tobytes() for stroke in strokes],
        }
    return fields


def line_from(stored: StoredLine, tally: Tally) -> CellLine:
    cells = tuple(_cell(cell, tally) for cell in stored.cells)
    return CellLine(cells, stored.ruled, stored.ruled and stored.uncut, stored.joint, stored.pinned)


def _cell(stored: _StoredCell, tally: Tally) -> Cell:
    fixed, gap = _characters(stored.fixed), stored.gap
    if len(fixed) > 1:
        raise Malformed("a cell holds more than one character")
    _count([range(len(each) // (4 * _POINT.itemsize)) for each in stored.strokes], tally)
    if not stored.strokes:
        return Cell(fixed=fixed) if fixed else Cell(gap=gap, pinned=stored.pinned) if gap else BLANK
    ink = Ink([*map(_stroke, stored.strokes)], stored.boxed)
    _check_reach(ink)
    candidates = _characters(stored.candidates)[:CANDIDATES_KEPT]
    stale = stored.stale or not (candidates or fixed)
    return Cell(
        ink, candidates, stored.confidence, fixed, stored.charset, stale, pinned=stored.pinned
    )


def _stroke(content: bytes) -> PadStroke:
    if not content or len(content) % (4 * _POINT.itemsize):
        raise Malformed("a stroke is empty or damaged")
    stroke = np.frombuffer(content, _POINT).reshape(-1, 4)
    if not np.isfinite(stroke).all():
        raise Malformed("a stroke holds NaN or a number out of range")
    return stroke


def _characters(text: str) -> str:
    if any(unicodedata.category(character) in ("Cc", "Cs", "Zl", "Zp") for character in text):
        raise Malformed("a cell holds something that is not a character")
    return unicodedata.normalize("NFC", text)


def _count(strokes: Sequence[Sized], tally: Tally) -> None:
    """A cell counts as a stroke too, since empty ones also take memory."""
    for points in (0, *map(len, strokes)):
        tally.add(points)


def _check_reach(ink: Ink) -> None:
    if max(map(abs, ink.bounds)) > REACH:
        raise Malformed(
            f"ink lies beyond the limit of {REACH:,} cells from the start of its line",
            ErrorKind.TOO_LARGE,
        )
