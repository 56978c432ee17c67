"""How the document file holds an imported page: as it was read, and the user's edits to that."""

import sys
import zlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import groupby, pairwise
from typing import Annotated, Any, Literal

import numpy as np
from msgspec import Meta, Struct
from msgspec.structs import asdict
from numpy.typing import NDArray

from app.documents.imports import edits_of, page_of
from app.documents.ink import Ink, traces_of
from app.documents.model import Import, Page, PageReading
from recognizer.formats.checks import Malformed, check_amount
from recognizer.ink.model import Character
from recognizer.scan.results import Box, Correction, Graphic, GraphicKind, Table, TableCell
from recognizer.scan.transcript import CANDIDATES, Edit, Transcript
from recognizer.sheet import Source

_STEPS = 16  # to a pixel, in which strokes are kept
_MOST_CHARACTERS, _MOST_POINTS = 20_000_000, 100_000_000  # of all imported pages together
_MOST_CELLS = 100_000  # of one table

Count = Annotated[int, Meta(ge=0, le=2**31 - 1)]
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


class StoredImport(Struct):
    background: Count
    number: Side
    kind: Kind
    engine: Engine
    turned: Angle
    region: Corners | None
    corrections: list[tuple[list[Corners], str]]
    reading: _StoredReading | None


def fields_of(page: Page, background: int) -> dict[str, object]:
    imported = page.imported
    assert imported
    names = "number", "kind", "engine", "turned", "region", "corrections"
    fields = {"background": background} | {name: getattr(imported, name) for name in names}
    if not (reading := imported.reading):
        return fields | {"reading": None}
    transcript = reading.transcript
    traces = [(row, stroke) for row, ink in reading.inks.items() for stroke in ink.strokes]
    points = Character(tuple(stroke.astype(float) for _, stroke in traces)).points
    stored = _StoredReading(
        transcript.text,
        reading.size,
        reading.dpi,
        reading.thumbnail,
        _pack(transcript.boxes, "<i4"),
        _pack(transcript.candidates, "<U1"),
        _pack(transcript.confidences, "<f4"),
        _pack(transcript.handwritten, "u1"),
        [np.array([(*cell.box, *cell[1:]) for cell in t.cells]).tolist() for t in reading.tables],
        [*reading.wraps.items()],
        [*edits_of(page)],
        len(traces),
        len(points),
        _pack(np.array([(row, len(stroke)) for row, stroke in traces]), "<u4"),
        _pack(np.diff(np.rint(points * _STEPS), axis=0, prepend=0), "<i4"),
        reading.graphics,
    )
    return fields | {"reading": asdict(stored)}


def check_size(imports: Iterable[StoredImport | None]) -> None:
    """A few bytes can unpack into very many, so this comes before any are unpacked."""
    readings = [each.reading for each in imports if each and each.reading]
    check_amount(sum(len(each.text) for each in readings), _MOST_CHARACTERS, "characters")
    points = sum(each.point_count + 10 * each.stroke_count for each in readings)
    check_amount(points, _MOST_POINTS, "points")


def page_from(stored: StoredImport, sources: Sequence[tuple[Source, int]]) -> Page:
    if stored.background >= len(sources) or stored.number > sources[stored.background][1]:
        raise Malformed("a page has no background")
    source, count = sources[stored.background]
    imported = Import(
        *(source, stored.number, count, stored.kind, stored.engine, stored.turned),
        Box(*stored.region) if stored.region else None,
        tuple(Correction(tuple(Box(*box) for box in at), text) for at, text in stored.corrections),
    )
    if not (read := stored.reading):
        return Page((), imported)
    rows = len(read.text) + 1
    transcript = checked_transcript(
        read.text,
        _unpack(read.boxes, "<i4", rows, 4),
        _unpack(read.candidates, "<u4", rows, CANDIDATES),
        _unpack(read.confidences, "<f4", rows, CANDIDATES),
        _unpack(read.handwritten, "u1", rows, 1)[:, 0] > 0,
    )
    ends = [0, *(end for start, stop, _ in read.edits for end in (start, stop)), rows - 1]
    if any(a > b for a, b in pairwise(ends)):
        raise Malformed("the corrections of a page are damaged")
    grids, wraps, inks = tables(read.tables), dict(read.wraps), _inks(read)
    graphics = tuple(Graphic(kind, Box(*corners)) for kind, corners in read.graphics)
    reading = PageReading(
        transcript, read.size, read.dpi, read.thumbnail, grids, wraps, inks, graphics
    )
    return page_of(replace(imported, reading=reading), map(Edit._make, read.edits))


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


def _inks(stored: _StoredReading) -> Mapping[int, Ink]:
    rows, lengths = _unpack(stored.strokes, "<u4", stored.stroke_count, 2).T
    points = _unpack(stored.points, "<i4", stored.point_count, 2).cumsum(axis=0) / _STEPS
    if not lengths.all() or lengths.sum() != len(points):
        raise Malformed("the strokes of a page are damaged")
    strokes = zip(rows.tolist(), np.split(points, lengths.cumsum()), strict=False)
    runs = groupby(strokes, lambda pair: pair[0])
    return {row: Ink(traces_of([each for _, each in run]), boxed=False) for row, run in runs}


def _pack(array: NDArray[Any], form: str) -> bytes:
    return zlib.compress(array.astype(form).tobytes(), 3)


def _unpack(content: bytes, form: str, rows: int, columns: int) -> NDArray[Any]:
    size = rows * columns * np.dtype(form).itemsize
    try:
        unpacked = zlib.decompressobj().decompress(content, size + 1)
        return np.frombuffer(unpacked, form).reshape(rows, columns)
    except (zlib.error, ValueError) as error:
        raise Malformed("the reading of a page is damaged") from error
