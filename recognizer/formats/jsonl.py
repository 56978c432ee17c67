"""Ink as JSON Lines: cells, a line of strokes or a whole page on each line."""

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from typing import Any, cast

from recognizer.errors import ErrorKind
from recognizer.formats.base import Opening
from recognizer.formats.checks import (
    LEFT_OUT,
    MAX_COORDINATE,
    MAX_POINTS,
    MAX_STROKES,
    Faults,
    Malformed,
    Tally,
    check_amount,
    checked_stroke,
)
from recognizer.formats.notebook import InkPage, Notebook
from recognizer.formats.text import LATIN, ascii_of, encoding_of, tidy_label
from recognizer.ink.model import Character, FreeLine, Grid, Record, Stroke

# Joining files with `cat` leaves byte-order marks between records, and DOS `copy` a Ctrl-Z.
_NEXT_VALUE = re.compile(r"[^\s\ufeff\x1a]")
_ARRAY = re.compile(r"\[\s*+[{\]]")  # of records, unlike the tail of a broken line
_KINDS = {"cells", "strokes", "page"}
_NEXT_IN_ARRAY = re.compile(r"[^\s,]")


def is_jsonl(start: bytes) -> object:
    """If it begins otherwise, only its first line may be bad."""
    text = ascii_of(start)
    return text[:1] in b"{[" or re.search(rb'"(cells|strokes|page)"\s*+:\s*+\[', text)


def open_jsonl(opening: Opening) -> Notebook:
    content = opening.read()
    # JSON has no Latin-1. Bytes that are no text spoil only the record that they are in.
    text = content.decode(encoding_of(content).replace(LATIN, "utf_8"), "surrogateescape")
    return Notebook(opening, partial(_parse, text), format_pages)


def _parse(text: str, faults: Faults) -> Iterator[InkPage]:
    """Also reads records that are indented over several lines, or gathered in one array."""
    if not _NEXT_VALUE.search(text):
        raise Malformed("the file is empty", ErrorKind.EMPTY)
    check_amount(text.count("[") - 2 * MAX_STROKES, MAX_POINTS, "points")
    check_amount(text.count(","), 3 * MAX_POINTS, "numbers")
    check_amount(text.count("{"), MAX_STROKES, "records")
    records: list[Record] = []
    tally = Tally()
    for number, (start, in_array, value) in enumerate(_values(text), 1):
        read: Record | InkPage = LEFT_OUT
        with faults.noting(partial(_place, text, start, number if in_array else None)):
            if isinstance(value, Malformed):
                raise value
            # Other programs put a page's number or name beside the ink of a record.
            is_page = isinstance(value, dict) and value.keys() & _KINDS == {"page"}
            read = _page(value, tally) if is_page else _record(value, tally)
        if isinstance(read, InkPage):
            yield from (*InkPage.listing(records), read)
            records = []
        else:
            records.append(read)
    yield from InkPage.listing(records)


def format_jsonl(records: Iterable[Record]) -> str:
    return "".join(f"{to_line(_to_json(record))}\n" for record in records)


def format_page(strokes: Iterable[Stroke], lines: Sequence[Record] = ()) -> str:
    """`lines` are those that are already cut, in their places among the other `strokes`."""
    cut = {"lines": list(map(_to_json, lines))} if lines else {}
    return f"{to_line({'page': strokes_to_json(strokes)} | cut)}\n"


def format_pages(pages: Iterable[InkPage]) -> bytes:
    return "".join(
        format_page(() if page.records else page.writing(), page.records)
        if page.is_placed
        else format_jsonl(page.records)
        for page in pages
    ).encode()


def to_line(value: object) -> str:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"), allow_nan=False)


def strokes_to_json(strokes: Iterable[Stroke]) -> list[list[list[float]]]:
    return [stroke.tolist() for stroke in strokes]


def strokes_from_json(value: object, tally: Tally | None = None) -> tuple[Stroke, ...]:
    """Check and convert a list of strokes. Those without points are left out."""
    if not isinstance(value, list) or not all(isinstance(points, list) for points in value):
        raise Malformed("strokes must be a list of lists of points")
    tally = tally or Tally()
    tally.add(0)  # an empty cell takes room too
    for points in value:
        tally.add(len(points))
    return tuple(_stroke(points) for points in value if points)


def cell_size_from_json(value: object) -> float | None:
    if value is None:
        return None
    if not isinstance(value, int | float) or not 1 / MAX_COORDINATE <= value <= MAX_COORDINATE:
        raise Malformed('"cell_size" must be a number above zero')
    return float(value)


def _values(text: str) -> Iterator[tuple[int, bool, Any]]:
    """Yield where each record starts, whether it is in an array, and its value or its fault.

    An array is decoded an element at a time: as Python lists, points take ten times the room.
    """
    decoder, end, in_array = json.JSONDecoder(), 0, False
    while found := (_NEXT_IN_ARRAY if in_array else _NEXT_VALUE).search(text, end):
        start = found.start()
        if found[0] == ("]" if in_array else "[") and (in_array or _ARRAY.match(text, start)):
            end, in_array = found.end(), not in_array
            continue
        try:
            value, end = decoder.raw_decode(text, start)
        except (ValueError, RecursionError) as error:
            cause = error.msg if isinstance(error, json.JSONDecodeError) else "too deep or long"
            yield start, in_array, Malformed(f"the JSON is broken or cut short ({cause})")
            if not (following := _next_record(text, start, in_array)):
                return
            end = following.end()
        else:
            yield start, in_array, value
    if in_array:
        yield end, in_array, Malformed("the JSON is cut short (its array is not closed)")


def _next_record(text: str, broken: int, in_array: bool) -> re.Match[str] | None:
    """Find the gap before the next element, or before the next line that is indented no deeper."""
    if in_array:
        return re.compile(r"[,\r\n]\s{0,99}+(?=\{)").search(text, broken)
    before = text[max(0, broken - 99) : broken]
    indent = len(before) - len(before.rstrip(" \t"))
    return re.compile(rf"[\r\n][ \t]{{0,{indent}}}(?=[^\s\]}}])").search(text, broken)


def _place(text: str, position: int, number: int | None) -> str:
    line = 1 + max(text.count(line_end, 0, position) for line_end in "\r\n")
    return f"line {line}, record {number}" if number else f"line {line}"


def _page(value: dict[str, Any], tally: Tally) -> InkPage:
    loose, given = strokes_from_json(value["page"], tally), value.get("lines", [])
    lines = [_record(line, tally) for line in given] if isinstance(given, list) else [None]
    if not all(isinstance(line, FreeLine) for line in lines):
        raise Malformed('"lines" must be a list of records of "strokes"')
    return InkPage.of_lines(cast(list[FreeLine], lines), loose)


def _record(value: Any, tally: Tally) -> Record:
    if not isinstance(value, dict):
        raise Malformed("a record must be a JSON object")
    label = _label(value.get("label"))
    if isinstance(cells := value.get("cells"), list):
        check_amount(len(cells), MAX_STROKES, "cells")
        size = cell_size_from_json(value.get("cell_size"))
        return Grid(tuple(Character(strokes_from_json(c, tally), size) for c in cells), label)
    if value.get("strokes") is None:
        raise Malformed('a record needs a list of "cells" or of "strokes", or a "page"')
    return FreeLine(strokes_from_json(value["strokes"], tally), label)


def _label(value: object) -> str | None:
    if isinstance(value, int) and not isinstance(value, bool):  # a digit, left unquoted
        return str(value)
    if value is None or (isinstance(value, str) and not re.search("[\ud800-\udfff]", value)):
        return tidy_label(value)
    raise Malformed('"label" must be text')


def _stroke(points: list[Any]) -> Stroke:
    try:
        return checked_stroke(points)
    except Malformed:
        if not all(isinstance(point, list) and len(point) in (2, 3) for point in points):
            raise
    return checked_stroke([point[:2] for point in points])  # only some points have a time


def _to_json(record: Record) -> dict[str, object]:
    fields: dict[str, object] = {} if record.label is None else {"label": record.label}
    if isinstance(record, FreeLine):
        return fields | {"strokes": strokes_to_json(record.strokes)}
    size = next((cell.cell_size for cell in record.cells if cell.cell_size), None)
    if size:
        fields["cell_size"] = size
    return fields | {"cells": [strokes_to_json(_scaled(cell, size)) for cell in record.cells]}


def _scaled(cell: Character, size: float | None) -> Iterable[Stroke]:
    """A record has one cell size, though its cells may have been written at several."""
    scale = size / cell.cell_size if size and cell.cell_size else 1
    return (stroke * [scale, scale, 1][: stroke.shape[1]] for stroke in cell.strokes)
