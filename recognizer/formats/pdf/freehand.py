"""Telling the paths that a pen drew from type set as outlines, paper patterns and clip art.

One path proves little: the letter l is as plain a band as any stroke. So each is tested for the
marks of a machine, and then takes the verdict of its neighbours in the order of painting.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import compress, groupby

import numpy as np

from recognizer.formats.pdf.centre_line import pen_width
from recognizer.pdf.graphics import PaintedPath, Points

_FAINT = 0.2  # opacity; paper is ruled at 0.1, and a highlighter has 0.4 or more
_FEWEST_POINTS = 24  # six segments: fewer make no outline of a stroke, only a box or an arrowhead
_RULED = 0.15  # the share of its length that is exactly level or upright, in all but round glyphs
_VOTERS = 8  # on either side
_MAJORITY = 0.4  # round glyphs that occur once show no mark of a machine
_SOME_TYPE = 0.15
_SQUARE = 0.6  # radians from a right angle
_BY_CHANCE = 2  # so many shapes may recur in writing: a dot, or a ruled dash
_PATTERN = 8  # so many copies in a row are the dots of the paper
_TOLERANCE = 0.02  # points


@dataclass(frozen=True, eq=False)
class ConnectedPath:
    """Subpaths that hang together: a stroke, or a part of a glyph."""

    path: PaintedPath
    subpaths: list[Points]

    @cached_property
    def signature(self) -> tuple[int, ...]:
        """The same for a copy, wherever it stands."""
        points = self.subpaths[0]
        probes = points[[len(points) // 4, len(points) // 2, -2]] - points[0]
        return len(points), *np.rint(probes.ravel() / (3 * _TOLERANCE)).astype(int).tolist()

    @property
    def is_ruled(self) -> bool:
        steps = np.abs(np.concatenate([np.diff(points, axis=0) for points in self.subpaths]))
        lengths = steps.max(axis=1)
        # A mouse moves by whole pixels, so its short steps are level or upright too.
        exact = (steps.min(axis=1) < 1e-4) & (lengths > 0.008 * lengths.sum())
        return bool(lengths[exact].sum() >= _RULED * lengths.sum())

    @property
    def has_square_end(self) -> bool:
        """Whether the outline turns two right angles, a stem's width apart, unlike a pen's."""
        points = self.subpaths[0] @ (1, 1j)
        points = points[abs(points - np.roll(points, 1)) > 1e-6]
        steps = np.roll(points, -1) - points
        turns = np.angle(steps / np.roll(steps, 1))
        bends = np.flatnonzero(abs(turns) > 0.02)
        is_right = abs(turns[bends] * np.sign(turns.sum()) - np.pi / 2) < _SQUARE
        sides = abs(np.roll(points[bends], -1) - points[bends])
        is_wide = sides > 0.6 * pen_width(self.subpaths[0])
        return bool((is_right & np.roll(is_right, -1) & is_wide).any())


def freehand_shapes(paths: Sequence[PaintedPath]) -> list[ConnectedPath]:
    """Return the shapes that a pen, highlighter or eraser drew, in the order of painting."""
    shapes = [shape for path in filter(_may_be_ink, paths) for shape in _shapes(path)]
    found: list[ConnectedPath] = []
    for (is_sure, *_), group in groupby(_without_patterns(shapes), key=_style):
        run = list(group)
        found += run if is_sure else _elected(run)
    return found


def _may_be_ink(path: PaintedPath) -> bool:
    if path.paint.colour is None or path.paint.opacity < _FAINT:
        return False
    if path.inked or (path.round_caps and not path.filled):
        return not path.dashed or path.filled
    if path.dashed and not path.filled:
        return False
    longest = max(map(len, path.subpaths))
    return longest > _FEWEST_POINTS or (path.curved and (longest > 12 or not path.filled))


def _shapes(path: PaintedPath) -> Iterator[ConnectedPath]:
    """Some apps put every stroke of a colour into one path, and some printers a line of type."""
    if not path.filled or len(path.subpaths) == 1:
        yield from (ConnectedPath(path, [points]) for points in path.subpaths)
        return
    starts = np.cumsum([0, *map(len, path.subpaths[:-1])])
    points = np.concatenate(path.subpaths)
    lows, highs = np.minimum.reduceat(points, starts), np.maximum.reduceat(points, starts)
    apart = ((lows[1:] > highs[:-1]) | (highs[1:] < lows[:-1])).any(axis=1)
    first = 0
    for index in (np.flatnonzero(apart) + 1).tolist():
        # A second hole touches only the outline round both.
        if not ((lows[index] >= lows[first]) & (highs[index] <= highs[first])).all():
            yield ConnectedPath(path, path.subpaths[first:index])
            first = index
    yield ConnectedPath(path, path.subpaths[first:])


def _without_patterns(shapes: list[ConnectedPath]) -> Iterator[ConnectedPath]:
    for _, group in groupby(shapes, key=lambda shape: shape.signature):
        copies = list(group)
        if len(copies) < _PATTERN or _is_unbroken(copies):
            yield from copies


def _is_unbroken(shapes: list[ConnectedPath]) -> bool:
    """Whether they are the equal steps of one straight stroke."""
    return bool(np.abs(shapes[0].subpaths[0][-1] - shapes[1].subpaths[0][0]).max() < _TOLERANCE)


def _style(shape: ConnectedPath) -> tuple[object, ...]:
    """Nothing but a pen is declared as ink, and little else is stroked with round caps."""
    path = shape.path
    is_sure = path.inked or (path.round_caps and not path.filled)
    return (True,) if is_sure else (False, path.filled, path.paint, path.annotation is None)


def _elected(run: list[ConnectedPath]) -> list[ConnectedPath]:
    marks = np.array([shape.is_ruled for shape in run]) | _recurring(run)
    if not run[0].path.filled:  # a pen seldom ends exactly where it began
        marks |= [np.array_equal(shape.subpaths[0][0], shape.subpaths[0][-1]) for shape in run]
    elif marks.mean() > _SOME_TYPE:  # otherwise square ends are those of a chisel nib
        marks |= [shape.has_square_end for shape in run]
    sums, places = np.append(0, marks.cumsum()), np.arange(len(run))
    first, last = np.maximum(places - _VOTERS, 0), np.minimum(places + _VOTERS + 1, len(run))
    sides = (first, places), (places + 1, last)
    votes = np.array([sums[end] - sums[start] for start, end in sides])
    voters = np.array([end - start for start, end in sides])
    is_outvoted = votes.sum(axis=0) + marks >= _MAJORITY * (voters.sum(axis=0) + 1)
    # Where writing meets type the sides disagree, and a shape goes with the one that it is like.
    is_like_type = marks & ((voters == _VOTERS) & (votes >= _MAJORITY * voters)).any(axis=0)
    is_like_ink = ~marks & ((voters == _VOTERS) & (votes == 0)).any(axis=0)
    return list(compress(run, is_like_ink | ~(is_outvoted | is_like_type)))


def _recurring(run: list[ConnectedPath]) -> list[bool]:
    """Mark shapes that recur in other company, as glyphs do. Pasted writing recurs as a block."""
    signatures = [shape.signature for shape in run]
    company: dict[object, set[object]] = {}
    for index, signature in enumerate(signatures):
        around = *signatures[max(index - 3, 0) : index][:1], *signatures[index + 3 : index + 4]
        company.setdefault(signature, set()).add(around)
    recurring = {signature for signature, arounds in company.items() if len(arounds) > 1}
    return [len(recurring) > _BY_CHANCE and signature in recurring for signature in signatures]
