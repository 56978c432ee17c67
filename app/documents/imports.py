"""Between the cells of an imported page and the places that they were read from."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import groupby
from pathlib import Path
from typing import Any

import numpy as np

from app.documents.free_ink import NO_INK, FreeInk
from app.documents.ink import GlyphInk
from app.documents.model import Cell, CellLine, Import, Page, PageReading
from app.documents.packed import PackedStrokes, unpack_strokes
from recognizer.drawing import A4, DPI
from recognizer.scan import results
from recognizer.scan.results import Box, Correction, empty_picture
from recognizer.scan.transcript import Edit, EditedCharacter, Transcript, strokes_of
from recognizer.sheet import Paper, Ruling, Source

NO_FILE = Source(Path(), b"")
_PITCH = 80.0  # pixels from one rule to the next, which is 10 mm
_SPACE = Cell(fixed=" ")  # a blank cell would not count at the end of a line
_LINE_BREAK = re.compile(r" ?(?<!\n)(\n)(?!\n) ?")


def page_of(imported: Import, edits: Iterable[Edit]) -> Page:
    """Return the cells of a page that has been read."""
    assert imported.reading
    transcript, strokes = imported.reading.transcript, imported.reading.strokes
    inks = {row: GlyphInk(strokes, row) for row in set(strokes.tags)}
    offered = ["".join(row) for row in transcript.candidates.tolist()]
    confidences = transcript.confidences[:, 0].tolist()

    def cell(text: str, row: int, edit: Edit | None) -> Cell:
        if edit and (edit.stop - edit.start != len(edit.text) or not offered[row].strip()):
            return Cell(fixed=text)
        if text == " ":
            return _SPACE
        return Cell(inks.get(row), offered[row], confidences[row], text if edit else "", row=row)

    lines: list[list[Cell]] = [[]]
    for placed in transcript.place(edits):
        lines.append([]) if placed.text == "\n" else lines[-1].append(cell(*placed))
    return Page(tuple(CellLine(tuple(cells)) for cells in lines), imported)


def with_reading(
    imported: Import,
    read: results.Page,
    thumbnail: bytes = b"",
    joints: Iterable[str] = (),
    ink: FreeInk = NO_INK,
) -> Page:
    """Return a page as it has just been read, with the corrections that were waiting for that.

    `joints` holds what follows each of its lines in running text. `ink` is what was read.
    """
    transcript = Transcript.of(read)
    ends = (line.end() for line in re.finditer(".+", transcript.text))
    wraps = {row: joint for row, joint in zip(ends, joints, strict=False) if joint != "\n"}
    size, located = read.image.shape[1::-1], transcript.locate(imported.corrections)
    pieces = [(row, each[:, :2]) for row, strokes in strokes_of(read).items() for each in strokes]
    strokes = PackedStrokes.of([row for row, _ in pieces], [each for _, each in pieces])
    imported = replace(
        imported,
        turned=float(read.turned),
        corrections=tuple(each for each in imported.corrections if each not in located),
        reading=PageReading(
            transcript,
            size,
            float(read.dpi),
            thumbnail,
            read.tables,
            wraps,
            strokes,
            read.graphics,
            ink,
        ),
    )
    return page_of(imported, located.values())


def edits_of(page: Page) -> list[Edit]:
    kept = (
        (start + index, cell.row, bool(cell.fixed))
        for start, line in zip(page.starts, page.lines, strict=True)
        for index, cell in enumerate(line.cells)
        if cell.row is not None
    )
    return list(_reading(page).transcript.edits_to(page.text, kept))


def is_edited(page: Page) -> bool:
    """Whether an imported page holds work that reading it again would not give."""
    if page.unread or page.text != _reading(page).transcript.text:
        return not page.unread
    return any(cell.fixed.strip() for line in page.lines for cell in line.cells)


def as_read(page: Page) -> results.Page:
    """Return an imported page as it is now, for export. Its image has a size and no pixels."""
    assert page.imported
    read = unpack_reading(_reading(page), edits_of(page))
    return replace(read, number=page.imported.number, turned=page.imported.turned)


def unpack_reading(reading: PageReading, edits: Sequence[Edit] = ()) -> results.Page:
    runs = groupby(unpack_strokes(reading.strokes, 2), lambda pair: pair[0])
    strokes = {row: tuple(stroke for _, stroke in run) for row, run in runs}
    return results.Page(
        empty_picture(*reading.size),
        reading.transcript.blocks(edits, strokes),
        reading.dpi,
        tables=reading.tables,
        corrections=tuple(reading.transcript.corrections(edits)),
        graphics=reading.graphics,
    )


def corrections_of(page: Page) -> tuple[Correction, ...]:
    """Return those that its text shows, and those that wait."""
    assert page.imported
    made = _reading(page).transcript.corrections(edits_of(page)) if is_edited(page) else ()
    return *made, *page.imported.corrections


def free_page(ruling: Ruling) -> Page:
    paper = Paper(ruling=ruling, pitch=_PITCH / 2 if ruling is Ruling.SQUARED else _PITCH)
    return _unwritten(Import(NO_FILE, 1, 1, paper=paper))


def to_read_again(page: Page, **changes: Any) -> Page:
    """Return a page without its text, but with every correction, for the next reading."""
    assert page.imported
    waiting = corrections_of(page)
    imported = replace(page.imported, reading=None, under=None, corrections=waiting, **changes)
    return _unwritten(imported) if imported.paper else Page((), imported)


def _unwritten(free: Import) -> Page:
    """Plain paper needs no reading. The corrections wait for that of the ink."""
    blank = results.Page(empty_picture(*A4), (), DPI)
    read = with_reading(replace(free, corrections=() if free.ink else free.corrections), blank)
    assert read.imported
    return Page((), replace(read.imported, corrections=free.corrections)) if free.ink else read


def running_text(page: Page, start: int, stop: int) -> str:
    """Return a stretch of a page's text, with the lines of each imported paragraph joined."""
    if not (page.imported and page.imported.reading):
        return page.text[start:stop]
    wraps, placed = page.imported.reading.wraps, _placed(page)

    def joint(line_break: re.Match[str]) -> str:
        _, row, edit = placed[start + line_break.start(1)]
        spaces = line_break[0].replace("\n", "")
        return line_break[0] if edit or row not in wraps else spaces[:1] or wraps[row]

    return _LINE_BREAK.sub(joint, page.text[start:stop])


def boxes_of(page: Page, start: int = 0, stop: int | None = None) -> np.ndarray:
    """Return the box of each character in a stretch of the text."""
    return _reading(page).transcript.boxes[[each.row for each in _placed(page)[start:stop]]]


def box_of(page: Page, start: int, stop: int) -> Box:
    boxes = boxes_of(page, start, stop)
    return Box(*boxes[:, :2].min(axis=0).tolist(), *boxes[:, 2:].max(axis=0).tolist())


def is_handwritten(page: Page, offset: int) -> bool:
    return bool(_reading(page).transcript.handwritten[_placed(page)[offset].row])


def type_size(page: Page) -> float:
    """Return the usual height of a character, in pixels."""
    boxes = _reading(page).transcript.boxes
    return float(np.median(boxes[:, 3] - boxes[:, 1]))


def offset_at(page: Page, x: float, y: float) -> int | None:
    """Return the character at a point of the page, or within its own height of it."""
    left, top, right, bottom = boxes_of(page).T
    across, down = np.maximum(left - x, x - right), np.maximum(top - y, y - bottom)
    away = np.maximum(across, down) + 1e-3 * np.abs(left + right - 2 * x)
    away[[character.isspace() for character in page.text]] = np.inf
    near = away < np.maximum(bottom - top, 8)
    return int(np.where(near, away, np.inf).argmin()) if near.any() else None


def table_rows(page: Page, offset: int | None) -> list[list[str]]:
    """Return the table at an offset, or else all of them with an empty row between."""
    read, at = as_read(page), None if offset is None else box_of(page, offset, offset + 1)
    tables = [table for table in read.tables if at and table.cell_at(at)] or read.tables
    return [row for table in tables for row in ([], *table.rows_of(read.lines))][1:]


@lru_cache(maxsize=2)  # the page in view is asked at every move of the cursor
def _placed(page: Page) -> Sequence[EditedCharacter]:
    return list(_reading(page).transcript.place(edits_of(page)))


def _reading(page: Page) -> PageReading:
    assert page.imported and page.imported.reading
    return page.imported.reading
