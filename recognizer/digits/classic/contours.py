"""A cluster's upper, lower and inner contours, and the points on them where digits may meet."""

from dataclasses import dataclass
from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from recognizer.digits.classic.clusters import SIZE
from recognizer.digits.ink import Mask
from recognizer.runtime import kernel

_NARROWING, _WIDENING = 2.0, 1.7  # the paper's two thresholds on D(x)
_END = SIZE // 20  # not even a 1 is narrower, so no cut lies nearer to an end
_RELIEF = 2  # pixels that a valley or a hill must stand out; one is only a jagged edge
_LEAST_HOLE = 3  # pixels of contour


class Point(NamedTuple):
    x: int
    y: int


@dataclass(frozen=True, eq=False)
class Contours:
    upper: NDArray[np.int64]  # for each column, the first row of ink
    lower: NDArray[np.int64]  # and the last; above `upper` in a column without ink
    holes: tuple[NDArray[np.int32], ...]  # each a ring of x, y
    narrowings: tuple[Point, ...]  # P1
    widenings: tuple[Point, ...]  # P2
    valleys: tuple[Point, ...]  # P3
    hills: tuple[Point, ...]  # P4
    middle: float  # the row of the middle line
    stroke_width: float
    slant: float  # columns to the right for each row up

    @property
    def spread(self) -> NDArray[np.int64]:
        """The paper's D(x)."""
        return np.maximum(self.lower - self.upper + 1, 0)


def find_contours(ink: Mask) -> Contours:
    height, width = ink.shape
    inked = ink.any(axis=0)
    upper = np.where(inked, ink.argmax(axis=0), height)
    lower = np.where(inked, height - 1 - ink[::-1].argmax(axis=0), -1)
    spread = np.where(inked, lower - upper + 1, np.nan)
    ratios = spread[:-1] / spread[1:]

    def points(columns: NDArray[np.int64], contour: NDArray[np.int64]) -> tuple[Point, ...]:
        inner = [x for x in columns.tolist() if _END <= x <= width - _END]
        return tuple(Point(x, min(max(int(contour[x]), 0), height - 1)) for x in inner)

    rings, family = cv2.findContours(ink, cv2.RETR_CCOMP, cv2.CHAIN_APPROX_NONE)
    inside = [ring for ring, (*_, parent) in zip(rings, family[0], strict=True) if parent >= 0]
    return Contours(
        upper,
        lower,
        holes=tuple(np.asarray(r[:, 0], np.int32) for r in inside if len(r) > _LEAST_HOLE),
        narrowings=points(np.flatnonzero(ratios > _NARROWING) + 1, upper),
        widenings=points(np.flatnonzero(1 / ratios > _WIDENING), upper),
        valleys=points(_peaks(upper), upper),
        hills=points(_peaks(-lower), lower),
        middle=height / 2,
        stroke_width=2 * int(ink.sum()) / sum(map(len, rings)),
        slant=_slant(ink),
    )


@kernel
def _peaks(contour: NDArray[np.int64]) -> NDArray[np.int64]:
    """The middle of each stretch that tops its surroundings, and falls away on both sides."""
    near, far = 2, SIZE // 3
    middles, count, stretch = np.empty_like(contour), 0, 0
    for x, level in enumerate(contour):
        shoulder = max(contour[max(x - far, 0) : x + 1].min(), contour[x : x + far + 1].min())
        if level - shoulder >= _RELIEF and level == contour[max(x - near, 0) : x + near + 1].max():
            count, stretch = count + (stretch == 0), stretch + 1
            middles[count - 1] = x + 1 - (stretch + 1) // 2
        else:
            stretch = 0
    return middles[:count]


def _slant(ink: Mask) -> float:
    """The mean lean of the edges that run more up than across."""
    smooth = cv2.GaussianBlur(ink.astype(np.float32), (5, 5), 0, borderType=cv2.BORDER_CONSTANT)
    across, down = cv2.Sobel(smooth, -1, 1, 0), cv2.Sobel(smooth, -1, 0, 1)
    steep = np.abs(across) > np.abs(down)
    return float((across * down)[steep].sum() / (np.square(across[steep]).sum() + 1e-6))
