"""Writing InkML that other programs show as a page, and that Heullim reads back as records."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement, indent, tostring

import numpy as np

from recognizer.confidence import UNREADABLE
from recognizer.formats.inkml.pages import CELL, GRID_KIND, KIND, LABEL, LINE_KIND
from recognizer.ink.model import FreeLine, Grid, Record, Stroke

_NAMESPACE = "http://www.w3.org/2003/InkML"
_CONTEXTS = {2: "xy", 3: "xyt"}  # by the number of columns; the id spells the channels
_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class PlacedInk(NamedTuple):
    """A page's strokes in their places."""

    lines: Sequence[FreeLine]
    loose: Sequence[Stroke]
    height: float


def format_inkml(records: Iterable[Record | PlacedInk]) -> str:
    """InkML has no pages, so each comes below the one before."""
    root = Element("ink", xmlns=_NAMESPACE)
    _define_contexts(SubElement(root, "definitions"))
    top = 0.0
    for record in records:
        if isinstance(record, PlacedInk):
            for line in record.lines:
                _add_traces(_add_group(root, line), line.strokes, 0, top)
            _add_traces(root, record.loose, 0, top)
            top += record.height
            continue
        group = _add_group(root, record)
        _annotate(group, KIND, LINE_KIND if isinstance(record, FreeLine) else GRID_KIND)
        if isinstance(record, FreeLine):
            top = _add_line(group, record, top)
        else:
            top = _add_grid(group, record, top)
    indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, encoding="unicode")}\n'


def _define_contexts(definitions: Element) -> None:
    for name in _CONTEXTS.values():
        layout = SubElement(SubElement(definitions, "context", {"xml:id": name}), "traceFormat")
        for channel in name.upper():
            units = {"units": "ms"} if channel == "T" else {}
            SubElement(layout, "channel", {"name": channel, "type": "decimal", **units})


def _add_group(root: Element, record: Record) -> Element:
    group = SubElement(root, "traceGroup")
    if record.label:
        _annotate(group, LABEL, _NOT_IN_XML.sub(UNREADABLE, record.label))
    return group


def _add_line(group: Element, line: FreeLine, top: float) -> float:
    """Add a line, moved down only if it would lie on the one before. Return its bottom."""
    if not line.strokes:
        return top
    heights = np.concatenate([stroke[:, 1] for stroke in line.strokes])
    drop = top - heights.min() if top and heights.mean() < top else 0.0
    _add_traces(group, line.strokes, 0, drop)
    return float(heights.max() + drop)


def _add_grid(group: Element, grid: Grid, top: float) -> float:
    """Add cells side by side. Return the bottom of their row."""
    side = max((cell.cell_size or 0 for cell in grid.cells), default=0)
    for column, cell in enumerate(grid.cells):
        holder = SubElement(group, "traceGroup")
        if cell.cell_size:
            _annotate(holder, CELL, _numbers([column * side, top, cell.cell_size]))
            _add_traces(holder, cell.strokes, column * side, top)
        else:
            _add_traces(holder, cell.strokes, 0, 0)
    return top + side


def _add_traces(group: Element, strokes: Iterable[Stroke], left: float, top: float) -> None:
    for stroke in strokes:
        columns = stroke.shape[1]
        trace = SubElement(group, "trace", contextRef=f"#{_CONTEXTS[columns]}")
        trace.text = ",".join(map(_numbers, (stroke + [left, top, 0][:columns]).tolist()))


def _annotate(group: Element, kind: str, text: str) -> None:
    SubElement(group, "annotation", type=kind).text = text


def _numbers(values: Iterable[float]) -> str:
    # Fifteen digits hold epoch milliseconds and hide the rounding of a shift.
    return " ".join(f"{value:.15g}" for value in values)
