"""How the document file holds an imported page: as it was read, and the user's edits to that."""

import sys
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Annotated, Any, Literal

import numpy as np
from msgspec import Meta, Struct
from msgspec.structs import asdict, astuple
from numpy.typing import NDArray

from app.documents.free_ink import NO_INK, FreeInk, Role
from app.documents.imports import NO_FILE, edits_of, page_of
from app.documents.model import Import, Page, PageReading
from app.documents.packed import NO_STROKES, Count, PackedStrokes, pack, unpack
from recognizer.formats.checks import MAX_POINTS, Malformed, check_amount
from recognizer.ink.layout.lines import MAX_PAGE_STROKES
from recognizer.ink.model import Brush, Tool
from recognizer.scan.results import Box, Correction, Graphic, GraphicKind, Table, TableCell
from recognizer.scan.transcript import CANDIDATES, Edit, Transcript
from recognizer.sheet import Paper, Ruling, Source

_MOST_CHARACTERS, _MOST_POINTS = 20_000_000, 100_000_000  # of all imported pages together
_MOST_CELLS = 100_000  # of one table

Level = Annotated[float, Meta(ge=0, le=1)]
Width = Annotated[float, Meta(ge=0.01, le=1e5)]
Pixels = Annotated[int, Meta(ge=-(2**24), le=2**24)]
Side = Annotated[int, Meta(ge=1, le=2**18)]
Corners = tuple[Pixels, Pixels, Pixels, Pixels]
StoredCell = tuple[Pixels, Pixels, Pixels, Pixels, Count, Count, Side, Side]
Angle = Annotated[float, Meta(ge=-360, le=360)]
Resolution = Annotated[float, Meta(gt=0, le=1e9)]
Kind = Literal["auto", "print", "hand", "digits"]
Engine = Literal["full", "classic"]


class _StoredReading(Struct):
    text: str
    size: tuple[Side, Side]
    dpi: Resolution
    thumbnail: bytes
    boxes: bytes
    candidates: bytes
    confidences: bytes
    handwritten: bytes
    tables: Sequence[Sequence[StoredCell]]
    wraps: list[tuple[Count, str]]
    edits: list[tuple[Count, Count, str]]
    stroke_count: Count
    point_count: Count
    strokes: bytes
    points: bytes
    graphics: Sequence[tuple[GraphicKind, Corners]] = ()


class StoredInk(Struct):
    styles: list[tuple[Tool, tuple[Level, Level, Level], Width, Level, Role]] = []
    packed: PackedStrokes = NO_STROKES


class StoredImport(Struct):
    background: Count | None
    number: Side
    kind: Kind
    engine: Engine
    turned: Angle
    region: Corners | None
    corrections: list[tuple[list[Corners], str]]
    reading: _StoredReading | None
    paper: tuple[Ruling, Annotated[float, Meta(ge=10, le=1e4)]] = Ruling.PLAIN, 10.0
    ink: StoredInk | None = None
    under: _StoredReading | None = None
    stale: bool = False


def fields_of(page: Page, background: int | None) -> dict[str, object]:
    imported = page.imported
    assert imported
    names = "number", "kind", "engine", "turned", "region", "corrections"
    fields = {"background": background} | {name: getattr(imported, name) for name in names}
    fields["reading"] = imported.reading and _reading_fields(imported.reading, edits_of(page))
    if imported.paper:
        fields["paper"] = imported.paper.ruling, imported.paper.pitch
    if imported.ink or imported.under:
        under = imported.under and _reading_fields(imported.under, [])
        fields |= {"ink": store_ink(imported.ink), "under": under, "stale": page.has_unread_ink}
    return fields


def store_ink(ink: FreeInk) -> StoredInk:
    styles, packed = ink.packed
    return StoredInk([(*brush[:4], role) for brush, role in styles], packed)


def ink_from(stored: StoredInk) -> FreeInk:
    check_amount(stored.packed.stroke_count, MAX_PAGE_STROKES, "strokes on one page")
    check_amount(stored.packed.point_count, MAX_POINTS, "points on one page")
    stored.packed.check(3)
    if max(stored.packed.tags, default=-1) >= len(stored.styles):
        raise Malformed("a stroke has no brush")
    return FreeInk.from_packed(
        [(Brush(*each[:4]), each[4]) for each in stored.styles], stored.packed
    )


def check_size(imports: Iterable[StoredImport | None]) -> None:
    """A few bytes can unpack into very many, so this comes before any are unpacked."""
    pages = [each for each in imports if each]
    readings = [reading for each in pages for reading in (each.reading, each.under) if reading]
    check_amount(sum(len(each.text) for each in readings), _MOST_CHARACTERS, "characters")
    inks: list[_StoredReading | PackedStrokes] = [*readings]
    inks += [each.ink.packed for each in pages if each.ink]
    check_amount(
        sum(each.point_count + 2 * each.stroke_count for each in inks), _MOST_POINTS, "points"
    )


def page_from(stored: StoredImport, sources: Sequence[tuple[Source, int]]) -> Page:
    source, count, paper = NO_FILE, 1, None
    if stored.background is None and stored.reading:
        paper = Paper(ruling=stored.paper[0], pitch=stored.paper[1])
    elif stored.background is not None and stored.background < len(sources):
        source, count = sources[stored.background]
    if stored.number > count or (source is NO_FILE and not paper):
        raise Malformed("a page has no background")
    ink = ink_from(stored.ink) if stored.ink else NO_INK
    imported = Import(
        *(source, stored.number, count, stored.kind, stored.engine, stored.turned),
        Box(*stored.region) if stored.region else None,
        tuple(Correction(tuple(Box(*box) for box in at), text) for at, text in stored.corrections),
        paper=paper,
        ink=ink,
    )
    if not stored.reading:
        return Page((), imported)
    reading = replace(_reading_from(stored.reading), ink=NO_INK if stored.stale else ink)
    under = _reading_from(stored.under) if stored.under else None
    edits = map(Edit._make, stored.reading.edits)
    return page_of(replace(imported, reading=reading, under=under), edits)


def _reading_fields(reading: PageReading, edits: list[Edit]) -> dict[str, object]:
    transcript = reading.transcript
    stored = _StoredReading(
        transcript.text,
        reading.size,
        reading.dpi,
        reading.thumbnail,
        pack(transcript.boxes, "<i4"),
        pack(transcript.candidates, "<U1"),
        pack(transcript.confidences, "<f4"),
        pack(transcript.handwritten, "u1"),
        [np.array([(*cell.box, *cell[1:]) for cell in t.cells]).tolist() for t in reading.tables],
        [*reading.wraps.items()],
        [*edits],
        *astuple(reading.strokes),
    )
    return asdict(stored) | {"graphics": reading.graphics}


def _reading_from(read: _StoredReading) -> PageReading:
    rows = len(read.text) + 1
    transcript = checked_transcript(
        read.text,
        unpack(read.boxes, "<i4", rows, 4),
        unpack(read.candidates, "<u4", rows, CANDIDATES),
        unpack(read.confidences, "<f4", rows, CANDIDATES),
        unpack(read.handwritten, "u1", rows, 1)[:, 0] > 0,
    )
    ends = [0, *(end for start, stop, _ in read.edits for end in (start, stop)), rows - 1]
    if any(a > b for a, b in pairwise(ends)):
        raise Malformed("the corrections of a page are damaged")
    strokes = PackedStrokes(read.stroke_count, read.point_count, read.strokes, read.points)
    strokes.check(2)
    grids, wraps = tables(read.tables), dict(read.wraps)
    graphics = tuple(Graphic(kind, Box(*corners)) for kind, corners in read.graphics)
    return PageReading(
        transcript, read.size, read.dpi, read.thumbnail, grids, wraps, strokes, graphics
    )


def checked_transcript(
    text: str,
    boxes: NDArray[Any],
    codes: NDArray[Any],
    confidences: NDArray[Any],
    by_hand: NDArray[Any],
) -> Transcript:
    if codes.max() > sys.maxunicode or not np.isfinite(confidences).all():
        raise Malformed("the candidates of a page are damaged")
    candidates = codes.view("<U1").copy()
    candidates[:, 0] = [*text, ""]
    return Transcript(text, boxes, candidates, confidences, by_hand)


def tables(stored: Iterable[Sequence[StoredCell]]) -> tuple[Table, ...]:
    found = (
        tuple(TableCell(Box(*cell[:4]), *cell[4:]) for cell in cells) for cells in stored if cells
    )
    grids = tuple(map(Table, found))
    for cells in (table.cells for table in grids):
        height = max(cell.row + cell.rows for cell in cells)
        width = max(cell.column + cell.columns for cell in cells)
        check_amount(height * width, _MOST_CELLS, "cells in a table")
    return grids
