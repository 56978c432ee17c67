"""The pen strokes of a PDF page, as they were written."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from statistics import median

import numpy as np
import pikepdf

from recognizer.ink.formats.pdf.blots import with_retraced_ink
from recognizer.ink.formats.pdf.centre_line import centre_line, is_hole
from recognizer.ink.formats.pdf.freehand import Shape, freehand_shapes
from recognizer.ink.layout.erasing import WhiteOut, uncovered
from recognizer.ink.model import Stroke, as_strokes
from recognizer.pdf.file import count_paths, shown_space
from recognizer.pdf.graphics import Colour, Path, Points, painted_paths

_WHITE: Colour = (1.0, 1.0, 1.0)
_OPAQUE = 0.9
_USUAL_WIDTH = 1.5  # points; of a pen, on a page that has only translucent ink
_BROAD = 2.2  # times the width of the pen: a highlighter, if it is also translucent
_BROADEST = 30.0  # points; a wider band is a filled shape
_PALE = 0.65  # luminance
_ALIKE = 0.06  # colours this close cannot be told apart
_JOINED = 1e-3  # points
_MOSTLY = 0.78  # nine real strokes in ten run down or to the right; by chance, five do
_NEARBY = 8  # strokes on either side that show how wide the pen is
_CLOSED = 0.25  # a stroke whose ends are this close, for its length, is a loop


@dataclass(frozen=True, eq=False)
class PageInk:
    """Lengths are in points, from the top left corner of the page as it is shown."""

    strokes: tuple[Stroke, ...]
    size: tuple[float, float]
    paths: tuple[Path, ...]
    """Those that drew the strokes, and the highlighter and white-out among them."""


@dataclass(frozen=True, eq=False)
class _Trace:
    points: Points
    width: float
    shape: Shape

    @property
    def path(self) -> Path:
        return self.shape.path

    @property
    def is_translucent(self) -> bool:
        return self.path.blended or self.path.paint.opacity < _OPAQUE

    @property
    def colour(self) -> Colour:
        return self.path.paint.colour or _WHITE


def page_ink(page: pikepdf.Page) -> PageInk:
    to_shown, size = shown_space(page)
    if not count_paths(page):
        return PageInk((), size, ())
    paths = [
        path
        for path in painted_paths(page, to_shown)
        if (path.box[2:] >= 0).all() and (path.box[:2] <= size).all()
    ]
    traces = [
        t for t in map(_trace, freehand_shapes(paths)) if t.width < _BROADEST or not t.path.filled
    ]
    drawn = _sorted_by_tool(_directed(list(_joined(traces))), _paper(paths, size))
    used = dict.fromkeys(trace.path for trace in traces)
    return PageInk(as_strokes(uncovered(drawn)), size, tuple(used))


def _trace(shape: Shape) -> _Trace:
    if shape.path.filled:
        return _Trace(*centre_line(shape.subpaths), shape)
    return _Trace(shape.subpaths[0], shape.path.width, shape)


def _joined(traces: Sequence[_Trace]) -> Iterator[_Trace]:
    """A line cannot vary in width, so some apps draw a pressure pen's stroke step by step."""
    first = 0
    for index, trace in enumerate(traces, 1):
        following = traces[index] if index < len(traces) else None
        if not following or not _runs_on(trace, following):
            steps = [step.points[1:] for step in traces[first + 1 : index]]
            yield replace(trace, points=np.concatenate([traces[first].points, *steps]))
            first = index


def _runs_on(trace: _Trace, following: _Trace) -> bool:
    is_alike = trace.path.paint == following.path.paint and not trace.path.filled
    return is_alike and bool(np.abs(trace.points[-1] - following.points[0]).max() < _JOINED)


def _directed(traces: list[_Trace]) -> list[_Trace]:
    """Find which way the pen went through outlines.

    Most apps begin every outline at the same end of its stroke. If this one does not, each stroke
    is taken to run as people write: down and to the right, and anticlockwise round a loop.
    """
    moves = [trace.points[-1] - trace.points[0] for trace in traces if trace.path.filled]
    forwards = [move.sum() > 0 for move in moves if np.abs(move).max() > _USUAL_WIDTH]
    share = np.mean(forwards) if forwards else 1.0
    if share > _MOSTLY:
        return traces
    directed = [
        replace(trace, points=trace.points[::-1])
        if trace.path.filled and (share < 1 - _MOSTLY or is_backwards(trace.points))
        else trace
        for trace in traces
    ]
    return directed if share < 1 - _MOSTLY else _unmerged(directed)


def is_backwards(points: Points) -> bool:
    across, down = points[-1] - points[0]
    if np.hypot(across, down) < _CLOSED * np.linalg.norm(np.diff(points, axis=0), axis=1).sum():
        x, y = (points - points[0]).T
        return bool(x[:-1] @ y[1:] > x[1:] @ y[:-1])
    return bool(across + 1.5 * down < 0)  # a falling diagonal, as in ㅅ, is drawn from its top


def _unmerged(traces: list[_Trace]) -> list[_Trace]:
    """An outline that begins anywhere is the edge of the ink, with every overlap merged."""
    widths = [trace.width for trace in traces]
    pens = (median(widths[max(at - _NEARBY, 0) : at + _NEARBY]) for at in range(len(traces)))
    return [
        replace(trace, points=with_retraced_ink(trace.points, trace.shape.subpaths, pen))
        if trace.path.filled
        and all(is_hole(x, trace.shape.subpaths[0]) for x in trace.shape.subpaths[1:])
        else trace
        for trace, pen in zip(traces, pens, strict=True)
    ]


def _paper(paths: Sequence[Path], size: tuple[float, float]) -> Colour:
    sheets = (
        path.paint.colour
        for path in reversed(paths)
        if path.filled
        and path.paint.opacity > _OPAQUE
        and not path.curved
        and np.prod(path.box[2:] - path.box[:2]) > 0.8 * size[0] * size[1]
    )
    return next(filter(None, sheets), _WHITE)


def _sorted_by_tool(traces: list[_Trace], paper: Colour) -> Iterator[Stroke | WhiteOut]:
    """Yield the pen's strokes and the white-out, and leave out the highlighter."""
    solid = [trace for trace in traces if not trace.is_translucent]
    pen = float(np.median([trace.width for trace in solid])) if solid else _USUAL_WIDTH
    # White is the pen's own colour where the paper is a dark picture.
    colours = Counter(trace.colour for trace in solid)
    usual = max(colours, key=colours.__getitem__, default=None)
    for trace in traces:
        is_broad = trace.width > _BROAD * pen
        is_pale = np.dot(trace.colour, (0.3, 0.59, 0.11)) > _PALE
        if not trace.is_translucent and trace.colour != usual and _covers(trace, paper, is_broad):
            yield WhiteOut(trace.points, trace.width)
        elif not is_broad or not (trace.is_translucent or is_pale):
            yield trace.points


def _covers(trace: _Trace, paper: Colour, is_broad: bool) -> bool:
    is_white = min(trace.colour) > 1 - _ALIKE
    is_paper = np.abs(np.subtract(trace.colour, paper)).max() < _ALIKE
    return bool(is_paper and (is_broad or not is_white)) or (is_white and is_broad)
