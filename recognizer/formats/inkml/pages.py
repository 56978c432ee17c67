"""Reading InkML, as the W3C defines it and as Office and data sets write it.

A group that has a label, or that Heullim wrote, is a record. All other ink is a page.
"""

import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from xml.etree.ElementTree import Element

from recognizer.formats.base import Opening
from recognizer.formats.checks import LEFT_OUT, Faults, Malformed, checked_stroke, number_in
from recognizer.formats.inkml.groups import DocumentTraces
from recognizer.formats.jsonl import cell_size_from_json, format_pages
from recognizer.formats.markup import parse_xml
from recognizer.formats.notebook import InkPage, Notebook, is_piled
from recognizer.formats.text import tidy_label
from recognizer.ink.layout.lines import cut_into_lines
from recognizer.ink.model import Character, FreeLine, Grid, Record, Stroke

# The types of annotation that carry a record.
LABEL, KIND, CELL = "truth", "heullim-record", "heullim-cell"
LINE_KIND, GRID_KIND = "line", "grid"

_SYLLABLE = re.compile("[가-힣]")


def open_inkml(opening: Opening) -> Notebook:
    return Notebook(opening, partial(_parse, parse_xml(opening.read())), format_pages)


def _parse(root: Element, faults: Faults) -> Iterable[InkPage]:
    ink, groups = DocumentTraces(root, faults), list(_record_groups(root))
    label = _label(root)
    if label and not faults.found and not _is_heading(label, groups):
        lines, labels = cut_into_lines(ink.rest()), label.splitlines()
        if len(labels) == len(lines) and not faults.found:
            named = (
                replace(a, label=b.strip() or None) for a, b in zip(lines, labels, strict=True)
            )
            return [InkPage(ink.traces(), tuple(named))]
    records: list[Record] = []
    for group in groups:
        records.append(LEFT_OUT)
        with faults.noting(ink.place(group)):
            records[-1] = _record(group, ink)
    if groups:
        records += cut_into_lines(ink.rest())
    if any(_annotation(group, KIND) for group in groups) or is_piled(records):
        return InkPage.listing(records)
    return [InkPage(ink.traces(), tuple(records))]


def _annotation(element: Element, kind: str) -> str | None:
    found = element.find(f"annotation[@type='{kind}']")
    return None if found is None else found.text


def _label(element: Element) -> str:
    return (tidy_label(_annotation(element, LABEL)) or "").strip()


def _record_groups(parent: Element) -> Iterator[Element]:
    """Yield the outermost groups whose label is the text of one line."""
    for group in parent:
        if group.tag not in ("traceGroup", "traceView"):
            continue
        inner, label = list(_record_groups(group)), _label(group)
        is_line = label and not (inner and "\n" in label) and not _is_heading(label, inner)
        yield from [group] if is_line or _annotation(group, KIND) else inner


def _is_heading(label: str, inner: list[Element]) -> bool:
    """Whether a label only names the groups in it, as `Segmentation` does in many data sets.

    Otherwise it is their text, and they are its words, characters, graphemes or strokes.
    """
    parts = ["".join(_label(group).split()) for group in inner]
    if _SYLLABLE.search(label) and not any(map(_SYLLABLE.search, parts)):
        return False
    text = "".join(label.split())
    return not all(part in text for part in set(parts))


def _record(group: Element, ink: DocumentTraces) -> Record:
    kind = _annotation(group, KIND)
    label = tidy_label(_annotation(group, LABEL)) if kind else _label(group)
    if (kind or "").strip() != GRID_KIND:
        strokes = ink.take(group)
        return LEFT_OUT if strokes is None else FreeLine(tuple(strokes), label)
    taken = {cell: ink.take(cell) for cell in group.findall("traceGroup")}
    cells = [_cell(cell, strokes) for cell, strokes in taken.items() if strokes is not None]
    return Grid(tuple(cells), label) if len(cells) == len(taken) else LEFT_OUT


def _cell(group: Element, strokes: list[Stroke]) -> Character:
    if not (square := _annotation(group, CELL)):
        return Character(tuple(strokes))
    if len(square.split()) != 3:
        raise Malformed("a cell must be given as left, top and size")
    left, top, size = (number_in(number, math.nan) for number in square.split())
    moved = tuple(checked_stroke(stroke - [left, top, 0][: stroke.shape[1]]) for stroke in strokes)
    return Character(moved, cell_size_from_json(size))
