"""Between the cells of an imported page and the places that they were read from."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from app.documents.ink import Ink, traces_of
from app.documents.model import BLANK, Cell, CellLine, Import, Page, PageReading
from recognizer.scan import results
from recognizer.scan.results import Box
from recognizer.scan.transcript import Edit, EditedCharacter, Transcript, strokes_of

_LINE_BREAK = re.compile(r" ?(?<!\n)(\n)(?!\n) ?")


def page_of(imported: Import, edits: Iterable[Edit]) -> Page:
    """Return the cells of a page that has been read."""
    assert imported.reading
    transcript, inks = imported.reading.transcript, imported.reading.inks
    offered = ["".join(row) for row in transcript.candidates.tolist()]
    confidences = transcript.confidences[:, 0].tolist()

    def cell(text: str, row: int, edit: Edit | None) -> Cell:
        if edit and (edit.stop - edit.start != len(edit.text) or not offered[row].strip()):
            return Cell(fixed=text)
        if text == " ":
            return Cell(fixed=text) if edit else BLANK
        return Cell(inks.get(row), offered[row], confidences[row], text if edit else "", row=row)

    lines: list[list[Cell]] = [[]]
    for placed in transcript.place(edits):
        lines.append([]) if placed.text == "\n" else lines[-1].append(cell(*placed))
    return Page(tuple(CellLine(tuple(cells)) for cells in lines), imported)


def with_reading(
    imported: Import, read: results.Page, thumbnail: bytes = b"", joints: Iterable[str] = ()
) -> Page:
    """Return a page as it has just been read, with the corrections that were waiting for that.

    `joints` holds what follows each of its lines in running text.
    """
    transcript = Transcript.of(read)
    ends = (line.end() for line in re.finditer(".+", transcript.text))
    wraps = {row: joint for row, joint in zip(ends, joints, strict=False) if joint != "\n"}
    size, located = read.image.shape[1::-1], transcript.locate(imported.corrections)
    inks = {row: Ink(traces_of(each), boxed=False) for row, each in strokes_of(read).items()}
    imported = replace(
        imported,
        turned=float(read.turned),
        corrections=tuple(each for each in imported.corrections if each not in located),
        reading=PageReading(
            transcript, size, float(read.dpi), thumbnail, read.tables, wraps, inks, read.graphics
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
    return any(cell.fixed for line in page.lines for cell in line.cells)


def as_read(page: Page) -> results.Page:
    """Return an imported page as it is now, for export. Its image has a size and no pixels."""
    assert page.imported
    reading, edits = _reading(page), edits_of(page)
    strokes = {row: ink.character().strokes for row, ink in reading.inks.items()}
    return results.Page(
        np.empty((*reading.size[::-1], 0), np.uint8),
        reading.transcript.blocks(edits, strokes),
        reading.dpi,
        page.imported.number,
        page.imported.turned,
        reading.tables,
        tuple(reading.transcript.corrections(edits)),
        reading.graphics,
    )


def to_read_again(page: Page, **changes: Any) -> Page:
    """Return a page without its text, but with every correction, for the next reading."""
    imported = page.imported
    assert imported
    made = _reading(page).transcript.corrections(edits_of(page)) if is_edited(page) else ()
    corrections = (*made, *imported.corrections)
    return Page((), replace(imported, reading=None, corrections=corrections, **changes))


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
