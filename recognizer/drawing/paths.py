"""Paper and strokes as the operators of a PDF page, in the pixels of the sheet."""

from collections.abc import Iterator

import numpy as np

from recognizer.ink.model import Colour, Stroke, Trace
from recognizer.sheet import Paper, Ruling

_PEN, _RULE, _DOT = 1.3 / 72, 0.5 / 72, 1.5 / 72  # widths in inches
_HEAD, _MARGIN = 80 / 72, 1.0  # inches of ruled paper above the first rule, and left of the margin
_BLUE, _PINK, _GREY = (0.55, 0.75, 1.0), (1.0, 0.5, 0.7), (0.78, 0.78, 0.78)
_FARTHEST = 1e6  # pixels; viewers keep no larger numbers
_WIDTH_STEP = 0.25  # pixels; the steps of a stroke that are this alike are drawn as one

Rule = tuple[Colour, tuple[float, float, float, float]]
"""Its colour, and its two ends."""


def find_rules(paper: Paper, size: tuple[int, int], dpi: float) -> Iterator[Rule]:
    (width, height), (_, ruling, pitch) = size, paper
    if ruling is not Ruling.PLAIN and pitch >= 2:
        is_ruled = ruling in (Ruling.RULED, Ruling.LINED)
        for y in np.arange(_HEAD * dpi if is_ruled else pitch, height, pitch).tolist():
            yield _BLUE if is_ruled else _GREY, (0, y, width, y)
        for x in np.arange(pitch, width, pitch).tolist() if ruling is Ruling.SQUARED else ():
            yield _GREY, (x, 0, x, height)
        if ruling is Ruling.LINED:
            yield _PINK, (_MARGIN * dpi, 0, _MARGIN * dpi, height)


def paint_paper(paper: Paper, size: tuple[int, int], dpi: float) -> Iterator[str]:
    yield f"q {_levels(paper.colour)} rg 0 0 {size[0]} {size[1]} re f {_RULE * dpi:.2f} w 0 J"
    if paper.ruling is Ruling.DOTTED:
        yield f"1 J {_DOT * dpi:.2f} w [0 {paper.pitch:.2f}] 0 d"
    for colour, ends in find_rules(paper, size, dpi):
        yield f"{_levels(colour)} RG {_path(np.reshape(ends, (2, 2)))} S"
    yield "Q"


def paint_trace(trace: Trace, dpi: float) -> Iterator[str]:
    brush, points = trace.brush, trace.points[:, :2].clip(-_FARTHEST, _FARTHEST)
    yield f"{_levels(brush.colour)} RG"
    if brush.fill:
        yield f"{_levels(brush.colour)} rg {_path(points)} f"
    if trace.widths is None or brush.opacity < 1:  # see-through steps would darken where they meet
        yield f"{min(brush.width, _FARTHEST) or _PEN * dpi:.2f} w {_path(points)} S"
        return
    widths = np.round(trace.widths / _WIDTH_STEP) * _WIDTH_STEP
    starts = np.flatnonzero(np.diff(widths, prepend=-1)).tolist()
    for start, stop in zip(starts, [*starts[1:], len(widths)], strict=True):
        yield f"{widths[start]:.2f} w {_path(points[start : stop + 1])} S"


def _path(points: Stroke) -> str:
    """A lone point is a line to itself, which its round cap makes a dot."""
    first, *rest = (f"{x:.2f} {y:.2f}" for x, y in points.tolist())
    return f"{first} m {' l '.join(rest or [first])} l"


def _levels(colour: Colour) -> str:
    return " ".join(f"{level:.3f}" for level in colour)
