"""Candidate cuts, the six touching types, and the principal cut that each type names."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import IntEnum, StrEnum

import numpy as np
from numpy.typing import NDArray

from recognizer.digits.classic.clusters import SIZE, Cluster, Path
from recognizer.digits.classic.contours import Contours, Point
from recognizer.digits.ink import Mask
from recognizer.runtime import kernel

_SLANT_MARGIN = 1.1  # the paper's allowance on the slant, for a cut from P3 to P4
_LEAST_ANGLE = 0.45  # radians; or upright writing would allow no slanted cut at all
_PITCH = 0.62 * SIZE  # from one touching digit to the next
_SAME_CUT = 6  # pixels of ink; cuts that differ by fewer give the same pieces
_SIDESTEP = 0.12  # of a pixel of ink: a winding cut gives way to strokes, but does not wander


class PointKind(StrEnum):
    NARROWING = "P1"
    WIDENING = "P2"
    VALLEY = "P3"
    HILL = "P4"
    SLANTED = "P5"
    LIGATURE = "ligature"
    LOW_LIGATURE = "low ligature"  # as like as not the foot of a 2
    GAP = "gap"
    INNER = "inner"  # ours: through a hole, where digits touch twice
    WINDING = "winding"  # ours: from a valley or hill, round the strokes that overhang it


class Touch(IntEnum):
    """The paper's touching types."""

    LIGATURE = 1
    LOW_START = 2
    LOW_END = 3
    HIGH = 4
    POINT = 5
    SEVERAL = 6


# A cluster often shows several signs. The paper gives no order; the more particular comes first.
_PRECEDENCE = (
    Touch.LIGATURE, Touch.SEVERAL, Touch.POINT, Touch.LOW_START, Touch.LOW_END, Touch.HIGH
)  # fmt: skip


@dataclass(frozen=True, eq=False)
class Cut:
    """One digit ends at `before` and the next starts at `after`. A ligature lies between them."""

    kind: PointKind
    before: Path
    after: Path
    sign: Touch | None = None  # the touching type that this cut is a sign of
    principal: bool = False


def find_cuts(cluster: Cluster, contours: Contours, extended: bool = True) -> list[Cut]:
    """Return distinct cuts from left to right; with `extended`, our two kinds as well."""
    cuts = [*_ligatures(contours), *_slanted(contours), *_upright(contours)]
    cuts = _with_principals(cuts, cluster.box.width)
    cuts += [Cut(PointKind.GAP, gap, gap, principal=True) for gap in cluster.gaps]
    if extended:
        cuts += [*_inner(contours), *_winding(cluster.ink, contours)]
    return _distinct(cuts, cluster.ink)


def _through(contours: Contours, *points: Point) -> Path:
    """Straight from each point to the next; upright above the first and below the last."""
    columns, rows = zip(*points, strict=True)
    return np.interp(np.arange(2 * contours.middle), rows, columns).round().astype(np.int64)


def _upright(contours: Contours) -> Iterator[Cut]:
    for kind, points, low_sign, high_sign in (
        (PointKind.NARROWING, contours.narrowings, Touch.LOW_START, None),
        (PointKind.WIDENING, contours.widenings, Touch.LOW_END, None),
        (PointKind.VALLEY, contours.valleys, None, Touch.HIGH),
        (PointKind.HILL, contours.hills, None, Touch.HIGH),
    ):
        for point in points:
            path = _through(contours, point)
            yield Cut(kind, path, path, high_sign if point.y < contours.middle else low_sign)


def _ligatures(contours: Contours) -> Iterator[Cut]:
    """A thin stretch from a P1 to the next P2."""
    spread = contours.spread
    for start in contours.narrowings:
        end = next((point for point in contours.widenings if point.x > start.x), None)
        if end and spread[start.x : end.x + 1].mean() < min(spread.mean(), SIZE / 4):
            paths = _through(contours, start), _through(contours, end) + 1
            if contours.lower[start.x : end.x + 1].max() < contours.middle:
                yield Cut(PointKind.LIGATURE, *paths, Touch.LIGATURE)
            else:
                yield Cut(PointKind.LOW_LIGATURE, *paths)


def _slanted(contours: Contours) -> Iterator[Cut]:
    steepest = math.tan(max(_SLANT_MARGIN * abs(math.atan(contours.slant)), _LEAST_ANGLE))
    # The points lie on the ink's edge, so even a cut across one stroke is this long.
    close = contours.stroke_width + 2
    for valley in contours.valleys:
        for hill in contours.hills:
            across, down = abs(hill.x - valley.x), hill.y - valley.y
            if down >= 0 and across <= max(steepest * down, close):
                path = _through(contours, valley, hill)
                holed = any(_crosses(path, hole, valley, hill) for hole in contours.holes)
                sign = Touch.SEVERAL if holed else Touch.POINT
                signs = across < close and (holed or down < 2 * close)
                yield Cut(PointKind.SLANTED, path, path, sign if signs else None)


def _crosses(path: Path, hole: NDArray[np.int32], top: Point, bottom: Point) -> bool:
    columns, rows = hole[(hole[:, 1] > top.y) & (hole[:, 1] < bottom.y)].T
    return bool((columns < path[rows]).any() and (columns > path[rows]).any())


def _inner(contours: Contours) -> Iterator[Cut]:
    """From a valley to the top of a hole, down through it, and on to a hill."""
    for hole in contours.holes:
        top, bottom = (Point(*hole[pick(hole[:, 1])].tolist()) for pick in (np.argmin, np.argmax))
        above = _nearest([point for point in contours.valleys if point.y < top.y], top)
        below = _nearest([point for point in contours.hills if point.y > bottom.y], bottom)
        if above or below:
            path = _through(contours, *above, top, bottom, *below)
            yield Cut(PointKind.INNER, path, path)


def _nearest(points: list[Point], to: Point) -> list[Point]:
    near = [point for point in points if math.dist(point, to) < SIZE / 3]
    return sorted(near, key=lambda point: math.dist(point, to))[:1]


def _winding(ink: Mask, contours: Contours) -> Iterator[Cut]:
    """The paths of least ink through each valley and hill, and along the middle line."""
    middles = [
        Point(x, int(contours.middle)) for x in range(SIZE // 5, ink.shape[1] - 4, SIZE // 5)
    ]
    seeds = [*contours.valleys, *contours.hills, *middles]
    upward, downward = _least_ink(ink), _least_ink(ink[::-1].copy())
    for x, y in seeds:
        path = np.empty(len(ink), np.int64)
        _follow(upward, path, x, y)
        _follow(downward, path[::-1], x, len(ink) - 1 - y)
        yield Cut(PointKind.WINDING, path, path)


@kernel
def _least_ink(ink: Mask) -> NDArray[np.int8]:
    """For each pixel, the sidestep to the row above on its cheapest way to the top."""
    height, width = ink.shape
    steps, totals = np.zeros((height, width), np.int8), np.zeros(width)
    for y in range(height):
        above = totals.copy()
        for x in range(width):
            for step in (-1, 1):
                if 0 <= x + step < width and above[x + step] + _SIDESTEP < totals[x]:
                    totals[x], steps[y, x] = above[x + step] + _SIDESTEP, step
            totals[x] += ink[y, x]
    return steps


@kernel
def _follow(steps: NDArray[np.int8], path: Path, x: int, y: int) -> None:
    for row in range(y, -1, -1):
        path[row] = x
        x += steps[row, x]


def _with_principals(cuts: list[Cut], width: int) -> list[Cut]:
    """Wherever two digits should meet, the most telling sign names the principal cut."""
    count = max(round(width / _PITCH), 2)
    cuts = list(cuts)
    signed = [(_PRECEDENCE.index(c.sign), _column(c), i) for i, c in enumerate(cuts) if c.sign]
    for meeting in (np.arange(1, count) * width / count).tolist():
        signs = [
            (rank, away, index)
            for rank, column, index in signed
            if (away := abs(column - meeting)) < width / count / 2
        ]
        if signs:
            *_, index = min(signs)
            cuts[index] = replace(cuts[index], principal=True)
    return cuts


def _column(cut: Cut) -> float:
    return float(cut.before.sum() + cut.after.sum()) / 2 / len(cut.before)


def _distinct(cuts: list[Cut], ink: Mask) -> list[Cut]:
    """Of cuts that part the ink alike, keep a principal one, or else the first."""
    if not cuts:
        return []
    cuts = sorted(cuts, key=lambda cut: not cut.principal)
    passed = np.zeros((len(ink), ink.shape[1] + 2), np.int32)
    passed[:, 1:-1] = ink.cumsum(axis=1)
    passed[:, -1] = passed[:, -2]
    rows = np.arange(len(ink))
    parted = passed[rows, np.array([(cut.before, cut.after) for cut in cuts])]
    totals = parted.sum(axis=2)
    alive = (totals[:, 0] > SIZE / 2) & (totals[:, 1] < int(ink.sum()) - SIZE / 2)
    _drop_repeats(parted, totals, alive)
    return [cuts[index] for index in np.argsort(totals.sum(axis=1), kind="stable") if alive[index]]


@kernel
def _drop_repeats(
    parted: NDArray[np.int32], totals: NDArray[np.int64], alive: NDArray[np.bool_]
) -> None:
    """`parted` holds the ink to the left of each cut, by side and row, and `totals` its sums."""
    for kept in range(len(alive)):
        for later in range(kept + 1, len(alive) if alive[kept] else 0):
            if alive[later] and abs(totals[later, 0] - totals[kept, 0]) < 2 * _SAME_CUT:
                alive[later] = np.abs(parted[later] - parted[kept]).sum() >= 2 * _SAME_CUT
