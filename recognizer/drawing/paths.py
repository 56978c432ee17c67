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


def paint_paper(paper: Paper, size: tuple[int, int], dpi: float) -> Iterator[str]:
    (width, height), (colour, ruling, pitch) = size, paper
    yield f"q {_levels(colour)} rg 0 0 {width} {height} re f {_RULE * dpi:.2f} w 0 J"
    if ruling is not Ruling.PLAIN and pitch >= 2:
        is_ruled = ruling in (Ruling.RULED, Ruling.LINED)
        yield f"{_levels(_BLUE if is_ruled else _GREY)} RG"
        if ruling is Ruling.DOTTED:
            yield f"1 J {_DOT * dpi:.2f} w [0 {pitch:.2f}] 0 d"
        for y in np.arange(_HEAD * dpi if is_ruled else pitch, height, pitch):
            yield f"0 {y:.2f} m {width} {y:.2f} l S"
        for x in np.arange(pitch, width, pitch) if ruling is Ruling.SQUARED else ():
            yield f"{x:.2f} 0 m {x:.2f} {height} l S"
        if ruling is Ruling.LINED:
            yield f"{_levels(_PINK)} RG {_MARGIN * dpi:.2f} 0 m {_MARGIN * dpi:.2f} {height} l S"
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
