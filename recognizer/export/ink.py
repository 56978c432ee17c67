"""The pen's strokes, each line labelled with its text so that `heullim learn` can take it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import BinaryIO

import numpy as np

from recognizer.confidence import UNREADABLE
from recognizer.export.pages import NamedPage, writable
from recognizer.formats.inkml.writer import PlacedInk, format_inkml
from recognizer.formats.jsonl import format_jsonl, format_page
from recognizer.formats.records import bounds, inks_of
from recognizer.ink.model import FreeLine, Record, Stroke
from recognizer.scan.results import Line, Page
from recognizer.sheet import Sheet

_LARGEST = 1.5  # times its line's box; a stroke that is larger rings or underlines the line


def has_ink(named: NamedPage) -> bool:
    sheet = named.origin
    return isinstance(sheet, Sheet) and bool(
        sheet.records or (sheet.layers and sheet.layers.strokes)
    )


def write_jsonl(pages: Iterable[NamedPage], file: BinaryIO) -> None:
    for part in _parts(pages):
        if isinstance(part, PlacedInk):
            file.write(format_page(part.loose, part.lines).encode())
        else:
            file.write(format_jsonl([part]).encode())


def write_inkml(pages: Iterable[NamedPage], file: BinaryIO) -> None:
    file.write(format_inkml(_parts(pages)).encode())


def _parts(pages: Iterable[NamedPage]) -> Iterator[Record | PlacedInk]:
    for _, page, sheet in pages:
        if isinstance(sheet, Sheet) and not sheet.is_placed:
            yield from _label_records(sheet.records, page) if sheet.placements else sheet.records
        elif isinstance(sheet, Sheet) and sheet.layers and (sheet.is_ink or sheet.layers.strokes):
            yield _sort_into_lines(sheet.layers.strokes, page, sheet.size[1])


def _label_records(records: Sequence[Record], page: Page) -> Iterator[Record]:
    """A label that came with a record stands."""
    inked = [record for record in records if any(inks_of(record))]
    lines = dict(zip(inked, page.lines, strict=True)) if len(inked) == len(page.lines) else {}
    for record in records:
        is_known = record.label or record not in lines
        yield record if is_known else replace(record, label=_label(lines[record]))


def _sort_into_lines(strokes: Sequence[Stroke], page: Page, height: int) -> PlacedInk:
    """Go by place, since a corrected glyph may have no strokes of its own."""
    written = (tuple(word for word in line.words if word.handwritten) for line in page.lines)
    lines = [Line(words) for words in written if words and not page.turned]
    boxes = np.reshape([glyph.box for line in lines for glyph in line.glyphs], (-1, 4))
    owners = [index for index, line in enumerate(lines) for _ in line.glyphs]
    corrected = [box for each in page.corrections if each.text.strip() for box in each.boxes]
    writing = np.vstack([boxes, np.reshape(corrected, (-1, 4))])
    rooms = [_LARGEST * np.array([line.box.width, line.box.height]) for line in lines]
    members: list[list[Stroke]] = [[] for _ in (*lines, "loose")]
    for stroke in strokes:
        corners, owner = bounds([stroke]), -1
        if lines and (_distances(corners.mean(axis=0), writing) <= 0).any():
            owner = owners[_distances(corners.mean(axis=0), boxes).argmin()]
            owner = owner if (np.ptp(corners, axis=0) <= rooms[owner]).all() else -1
        members[owner].append(stroke.round(2))
    found = zip(members, lines, strict=False)
    return PlacedInk([FreeLine(tuple(s), _label(x)) for s, x in found if s], members[-1], height)


def _distances(point: np.ndarray, boxes: np.ndarray) -> np.ndarray:
    """Negative within a box."""
    return np.asarray(np.maximum(boxes[:, :2] - point, point - boxes[:, 2:]).max(axis=1))


def _label(line: Line) -> str | None:
    return None if UNREADABLE in line.text else writable(line.text)
