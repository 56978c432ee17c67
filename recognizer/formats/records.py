"""Sheets for records that have no places: one under another, as on ruled paper."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from recognizer.drawing import A4, DPI, render
from recognizer.ink.model import FreeLine, Record, Stroke, Trace
from recognizer.sheet import Layers, Placement, Sheet

ROWS = 20  # to a sheet

_MARGIN, _ROW, _WRITING = 120, 105, 70  # pixels
_WIDEST = 14_000  # pixels; a longer record is made smaller


def sheet_of(records: Sequence[Record], number: int) -> Sheet:
    """Lay out up to `ROWS` records. The sheet is as wide as the longest needs."""
    rows = [_place(record, _MARGIN + row * _ROW) for row, record in enumerate(records)]
    strokes = tuple(
        placement.apply(stroke)
        for record, (placements, _) in zip(records, rows, strict=True)
        for ink, placement in zip(inks_of(record), placements, strict=True)
        for stroke in ink
    )
    width = max([A4[0], *(round(width) + 2 * _MARGIN for _, width in rows)])
    return Sheet(
        render,
        DPI,
        number,
        (width, A4[1]),
        elements=tuple(map(Trace, strokes)),
        layers=Layers(strokes),
        records=tuple(records),
        placements=tuple(placements for placements, _ in rows),
        is_placed=False,
    )


def inks_of(record: Record) -> list[tuple[Stroke, ...]]:
    """The strokes of each cell, or of the one line."""
    return [record.strokes] if isinstance(record, FreeLine) else [c.strokes for c in record.cells]


def bounds(strokes: Sequence[Stroke]) -> NDArray[np.float64]:
    """The top left and the bottom right corner, as rows."""
    points = np.concatenate([stroke[:, :2] for stroke in strokes] or [np.zeros((1, 2))])
    return np.array([points.min(axis=0), points.max(axis=0)])


def usual_extent(strokes: Sequence[Stroke]) -> float:
    """That of a longer stroke, which is most of a character's height."""
    extents = [np.ptp(stroke[:, :2], axis=0).max() for stroke in strokes]
    return max(float(np.quantile(extents or [0], 0.75)), 1e-9)


def _place(record: Record, top: float) -> tuple[tuple[Placement, ...], float]:
    """Also return the width of the row."""
    if isinstance(record, FreeLine):
        (left, upper), (right, lower) = bounds(record.strokes).tolist()
        height = max(
            lower - upper, usual_extent(record.strokes), (right - left) * _WRITING / _WIDEST
        )
        scale = _WRITING / height
        down = top + (_ROW - (upper + lower) * scale) / 2
        return (Placement(scale, _MARGIN - left * scale, down),), (right - left) * scale
    side = min(_ROW, _WIDEST / max(len(record.cells), 1))
    boxes = [bounds(cell.strokes) for cell in record.cells]
    largest = max([1e-9, *(np.ptp(box, axis=0).max() for box in boxes)]) * _ROW / _WRITING
    placements = []
    for column, (cell, box) in enumerate(zip(record.cells, boxes, strict=True)):
        size = cell.cell_size or largest
        x, y = (0, 0) if cell.cell_size else (box.mean(axis=0) / size - 0.5) * side
        placements.append(Placement(side / size, _MARGIN + column * side - x, top - y))
    return tuple(placements), side * len(placements)
