"""The pen strokes of a PDF page, as they were written."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress
from statistics import median

import numpy as np

from recognizer.formats.pdf.blots import with_retraced_ink
from recognizer.formats.pdf.centre_line import centre_line, is_hole
from recognizer.formats.pdf.freehand import ConnectedPath, freehand_shapes
from recognizer.formats.pdf.shown import shown_strokes
from recognizer.ink.layout.erasing import Cover
from recognizer.ink.layout.geometry import turn_upright
from recognizer.ink.layout.hover import without_trails
from recognizer.ink.layout.tools import USUAL_WIDTH, cover_of, find_writing
from recognizer.ink.model import OPAQUE, WHITE, Brush, Colour, Stroke, Tool, Trace, as_strokes
from recognizer.pdf.file import shown_space
from recognizer.pdf.graphics import PaintedPath, Points, painted_paths
from recognizer.pdf.page import ShownPage

_BROADEST = 30.0  # points; a wider band is a filled shape
_PICTURE = 0.05  # of the page; a smaller one is a logo
_JOINED = 1e-3  # points
_MOSTLY = 0.78  # nine real strokes in ten run down or to the right; by chance, five do
_NEARBY = 8  # strokes on either side that show how wide the pen is
_CLOSED = 0.25  # a stroke whose ends are this close, for its length, is a loop


@dataclass(frozen=True, eq=False)
class PageInk:
    """Lengths are in points, from the top left corner of the page as it is shown."""

    traces: tuple[Trace, ...]
    """What shows of the writing, and then highlighter and white-out."""
    size: tuple[float, float]
    pens: dict[PaintedPath, bool]
    """The paths that pens drew, and whether each was meant to hide what lies under it."""
    opaque: tuple[Cover, ...]
    """The opaque strokes of the writing, shown or not, with their widths."""
    has_picture: bool

    @property
    def strokes(self) -> tuple[Stroke, ...]:
        parts = without_trails([trace for trace in self.traces if trace.brush.tool is Tool.PEN])
        return tuple(stroke for each in parts for stroke in each)


@dataclass(frozen=True, eq=False)
class _PenPath:
    points: Points
    width: float
    shape: ConnectedPath
    earlier: tuple[PaintedPath, ...] = ()
    """The paths of its steps before the last."""
    widths: Points | None = None

    @property
    def path(self) -> PaintedPath:
        return self.shape.path

    @property
    def paths(self) -> tuple[PaintedPath, ...]:
        return *self.earlier, self.path

    @cached_property
    def drawn(self) -> Trace:
        paint = self.path.paint
        is_tint = self.path.is_translucent and paint.opacity >= OPAQUE  # it is blended
        brush = Brush(
            Tool.PEN, paint.colour or WHITE, self.width, 0.5 if is_tint else paint.opacity
        )
        return Trace(self.points, brush)

    def shown_as(self, part: Stroke) -> Trace:
        is_whole = self.widths is not None and np.array_equal(part, self.points)
        return Trace(part, self.drawn.brush, self.widths if is_whole else None)


def page_ink(page: ShownPage) -> PageInk:
    """The page must have passed `count_paths`."""
    _, size = shown_space(page.leaf)
    painted = [path for path in painted_paths(page) if _is_on_page(path, size)]
    every = list(map(_trace, freehand_shapes(painted)))
    traces = _directed(
        list(_joined([t for t in every if t.width < _BROADEST or not t.path.filled]))
    )
    drawn = [trace.drawn for trace in traces]
    is_writing = find_writing(drawn, _paper(painted, size))
    writing = list(compress(traces, is_writing))
    pens = {path: not path.is_translucent for trace in traces for path in trace.paths}
    pens |= {path: False for trace in writing for path in trace.paths}
    parts = shown_strokes(page, painted, [(trace.paths, trace.points) for trace in writing])
    shown = [writing[at].shown_as(as_strokes([part])[0]) for at, part in parts]
    for each in compress(drawn, np.logical_not(is_writing)):
        tool = Tool.HIGHLIGHTER if each.brush.is_translucent else Tool.WHITE_OUT
        shown.append(Trace(each.points, each.brush._replace(tool=tool)))
    opaque = tuple(
        cover_of(each) for each in compress(drawn, is_writing) if not each.brush.is_translucent
    )
    has_picture = any(path.is_picture and _share(path, size) > _PICTURE for path in painted)
    return PageInk(tuple(shown), size, pens, opaque, has_picture)


def _is_on_page(path: PaintedPath, size: tuple[float, float]) -> bool:
    left, top, right, bottom = path.box.tolist()
    return bool(max(-right, -bottom, left - size[0], top - size[1]) <= path.width / 2)


def _share(path: PaintedPath, size: tuple[float, float]) -> float:
    return float(np.prod(path.box[2:] - path.box[:2]) / (size[0] * size[1]))


def _trace(shape: ConnectedPath) -> _PenPath:
    if shape.path.filled:
        return _PenPath(*centre_line(shape.subpaths), shape)
    return _PenPath(shape.subpaths[0], shape.path.width, shape)


def _joined(traces: Sequence[_PenPath]) -> Iterator[_PenPath]:
    """A line cannot vary in width, so some apps draw a pressure pen's stroke step by step."""
    first = 0
    for index, trace in enumerate(traces, 1):
        following = traces[index] if index < len(traces) else None
        if following and _runs_on(trace, following):
            continue
        if first < index - 1:
            steps = [step.points[1:] for step in traces[first + 1 : index]]
            points = np.concatenate([traces[first].points, *steps])
            earlier = tuple(step.path for step in traces[first : index - 1])
            own = traces[first:index]
            widths = np.repeat([step.width for step in own], [len(step.points) - 1 for step in own])
            trace = replace(trace, points=points, earlier=earlier, widths=widths)
        yield trace
        first = index


def _runs_on(trace: _PenPath, following: _PenPath) -> bool:
    is_alike = trace.path.paint == following.path.paint and not trace.path.filled
    return is_alike and max(map(abs, (trace.points[-1] - following.points[0]).tolist())) < _JOINED


def _directed(traces: list[_PenPath]) -> list[_PenPath]:
    """Find which way the pen went through outlines.

    Most apps begin every outline at the same end of its stroke. If this one does not, each stroke
    is taken to run as people write: down and to the right, and anticlockwise round a loop.
    """
    degrees, share = 0, _share_forwards(traces, 0)
    if share <= _MOSTLY:  # the page may be turned, and then only the order of strokes shows how
        from recognizer.ink.layout.direction import find_directions  # its kernel is slow to import

        degrees = find_directions([trace.points for trace in traces], is_directed=False)[0]
        degrees = 90 * round(degrees / 90)
        share = _share_forwards(traces, degrees)
    if share > _MOSTLY:
        return traces
    directed = [
        replace(trace, points=trace.points[::-1])
        if trace.path.filled
        and (share < 1 - _MOSTLY or is_backwards(turn_upright(trace.points, degrees)))
        else trace
        for trace in traces
    ]
    return directed if share < 1 - _MOSTLY else _unmerged(directed)


def _share_forwards(traces: list[_PenPath], degrees: int) -> float:
    ends = (turn_upright(trace.points[[0, -1]], degrees) for trace in traces if trace.path.filled)
    moves = [end - start for start, end in ends]
    forwards = [move.sum() > 0 for move in moves if np.abs(move).max() > USUAL_WIDTH]
    return float(np.mean(forwards)) if forwards else 1.0


def is_backwards(points: Points) -> bool:
    across, down = points[-1] - points[0]
    if np.hypot(across, down) < _CLOSED * np.linalg.norm(np.diff(points, axis=0), axis=1).sum():
        x, y = (points - points[0]).T
        return bool(x[:-1] @ y[1:] > x[1:] @ y[:-1])
    return bool(across + 1.5 * down < 0)  # a falling diagonal, as in ㅅ, is drawn from its top


def _unmerged(traces: list[_PenPath]) -> list[_PenPath]:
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


def _paper(paths: Sequence[PaintedPath], size: tuple[float, float]) -> Colour:
    sheets = (
        path.paint.colour
        for path in reversed(paths)
        if path.filled and not path.is_translucent and not path.curved and _share(path, size) > 0.8
    )
    return next(filter(None, sheets), WHITE)
