"""Taking away the ink that lies under something opaque, which covers and does not delete it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from recognizer.ink.layout.geometry import Flags, Floats, length, resampled
from recognizer.ink.model import Stroke

MOSTLY = 0.75  # of a stroke that is covered this far, the crumbs at its edges are not writing

_STEP = 0.5  # points between the places at which a stroke is tested
_MOST_STEPS = 8  # for each of its points, so that a long rule costs little
_SCALE = 4.0  # pixels to the point
_MOST_PIXELS = 8e6
_MOST_PAINTED = 2e9  # pixels; so many covers of a whole page are drawn more coarsely
_SUBPIXEL = 4  # bits


@dataclass(frozen=True, eq=False)
class Cover:
    """An opaque line, shape or picture."""

    path: Stroke
    width: float = 0.0
    filled: bool = False
    mask: NDArray[np.uint8] | None = None
    """A picture's opaque pixels. It fills the box around `path`."""

    @cached_property
    def box(self) -> Floats:
        points = self.path[:, :2]
        return np.array([points.min(axis=0) - self.width / 2, points.max(axis=0) + self.width / 2])


class DepthBuffer:
    """For each pixel, the last cover that lies on it, counted from 1."""

    def __init__(self, covers: Sequence[Cover]) -> None:
        boxes = np.array([cover.box for cover in covers])
        self._origin, self._end = boxes[:, 0].min(axis=0), boxes[:, 1].max(axis=0)
        extent = self._end - self._origin + 1
        painted = (boxes[:, 1] - boxes[:, 0] + 1).prod(axis=1).sum()
        area = max(extent.prod() / _MOST_PIXELS, painted / _MOST_PAINTED)
        self.scale = min(_SCALE, area**-0.5, 30_000 / extent.max())
        self.depths = np.zeros((extent * self.scale).astype(int)[::-1] + 2, np.int32)
        for depth, cover in enumerate(covers, 1):
            self._draw(cover, depth)

    def reaches(self, stroke: Stroke) -> bool:
        points = stroke[:, :2]
        return bool(((points.max(0) >= self._origin) & (points.min(0) <= self._end)).all())

    def at(self, points: Stroke) -> NDArray[np.int32]:
        inside = ((points[:, :2] >= self._origin) & (points[:, :2] <= self._end)).all(axis=1)
        x, y = self._pixels(points[:, :2].clip(self._origin, self._end)).T
        return self.depths[y, x] * inside

    def _pixels(self, points: Stroke, bits: int = 0) -> NDArray[np.int32]:
        return np.rint((points[:, :2] - self._origin) * self.scale * 2**bits).astype(np.int32)

    def _draw(self, cover: Cover, depth: int) -> None:
        import cv2  # slow to import, and most ink has no covers

        if cover.mask is not None:
            (left, top), (right, bottom) = self._pixels(cover.box)
            part = self.depths[top : bottom + 1, left : right + 1]
            part[cv2.resize(cover.mask, part.shape[::-1], interpolation=cv2.INTER_NEAREST) > 0] = (
                depth
            )
            return
        corners = [self._pixels(np.concatenate([cover.path, cover.path[-1:]]), _SUBPIXEL)]
        if cover.filled:
            cv2.fillPoly(self.depths, corners, (depth,), shift=_SUBPIXEL)
        thickness = max(round(cover.width * self.scale), 1)
        cv2.polylines(self.depths, corners, False, (depth,), thickness, shift=_SUBPIXEL)


def uncovered(drawn: Iterable[Stroke | Cover]) -> list[Stroke]:
    """Return what shows of the strokes, given in the order of painting. Lengths are in points."""
    items = list(drawn)
    covers = [item for item in items if isinstance(item, Cover)]
    buffer = DepthBuffer(covers) if covers else None
    shown, depth = [], 0
    for item in items:
        if isinstance(item, Cover):
            depth += 1
        elif buffer and depth < len(covers) and buffer.reaches(item):
            points = sample(item)
            shown += shown_parts(item, points, buffer.at(points) > depth)
        else:
            shown.append(item)
    return shown


def sample(stroke: Stroke) -> Stroke:
    """Return the points at which to test whether a stroke shows."""
    return resampled(stroke, 2 + int(min(length(stroke) / _STEP, _MOST_STEPS * (len(stroke) + 8))))


def shown_parts(stroke: Stroke, points: Stroke, hidden: Flags) -> list[Stroke]:
    """Cut a stroke where the points that were sampled from it are hidden."""
    if not hidden.any():
        return [stroke]
    if hidden.mean() > MOSTLY:
        return []
    edges = np.flatnonzero(np.diff(hidden, prepend=True, append=True)).reshape(-1, 2)
    points.flags.writeable = False
    return [points[start:end] for start, end in edges if end - start > 1]
