"""Connected pieces of ink, and what they say about the size and direction of the writing."""

from dataclasses import dataclass
from functools import cached_property

import cv2
import numpy as np
from numpy.typing import NDArray

from recognizer.scan.results import Box, Gray

Indices = NDArray[np.intp]
Numbers = NDArray[np.float64]

_SMALLEST_PAGE = 300  # pixels; in a smaller picture, whatever is huge is the writing itself


@dataclass(frozen=True, eq=False)
class Blobs:
    """Every array has one entry for each label. Label 0 is the paper, and has no area."""

    labels: NDArray[np.int32]
    left: Indices
    top: Indices
    width: Indices
    height: Indices
    area: Indices

    @classmethod
    def of(cls, ink: Gray) -> "Blobs":
        _, labels, table, _ = cv2.connectedComponentsWithStats(ink)
        table[0] = 0
        return cls(labels, *table.T.astype(np.intp))

    @cached_property
    def right(self) -> Indices:
        return self.left + self.width

    @cached_property
    def bottom(self) -> Indices:
        return self.top + self.height

    @cached_property
    def x(self) -> Numbers:
        return self.left + self.width / 2

    @cached_property
    def y(self) -> Numbers:
        return self.top + self.height / 2

    def turned(self) -> "Blobs":
        """The same blobs under the same labels, a quarter turn anticlockwise."""
        top = self.labels.shape[1] - self.right
        return Blobs(np.rot90(self.labels), self.top, top, self.height, self.width, self.area)

    def box(self, members: Indices) -> Box:
        return Box(
            int(self.left[members].min()),
            int(self.top[members].min()),
            int(self.right[members].max()),
            int(self.bottom[members].max()),
        )


def writing_confidence(blobs: Blobs) -> Numbers:
    """How far to trust that each blob is writing: little if it is a streak, or in a drawing."""
    side, long = max(blobs.labels.shape), np.maximum(blobs.width, blobs.height)
    trust = np.where(long > 3 * np.minimum(blobs.width, blobs.height), 0.2, 1)
    huge = long > 0.18 * side
    if side < _SMALLEST_PAGE or not huge.any():
        return trust
    cell = side // 60
    rows, columns = np.nonzero(huge[blobs.labels[::2, ::2]])
    drawn = np.zeros([length // cell + 1 for length in blobs.labels.shape], np.uint8)
    drawn[2 * rows // cell, 2 * columns // cell] = 1
    near = cv2.dilate(drawn, np.ones((7, 7), np.uint8))
    return trust * np.where(near[blobs.y.astype(int) // cell, blobs.x.astype(int) // cell], 0.06, 1)


def character_size(blobs: Blobs, trust: Numbers) -> float | None:
    """Estimate the usual character's height, whichever way the page is turned. None if blank."""
    long, short = np.maximum(blobs.width, blobs.height), np.minimum(blobs.width, blobs.height)
    shaped = (short >= 3) & (long >= 5) & (long < 8 * short) & (trust > 0)
    if not shaped.any():
        return float(longest) if (longest := long[trust > 0].max(initial=0)) >= 8 else None
    sizes = np.minimum(long, 1.5 * short)[shaped]
    # Weighting by size discounts specks; the cap, a picture.
    weights = np.minimum(sizes, 3 * np.percentile(sizes, 90)) ** 1.5 * trust[shaped]
    return 1.1 * float(np.quantile(sizes, 0.65, weights=weights, method="inverted_cdf"))


def line_direction(blobs: Blobs, trust: Numbers, size: float) -> float:
    """Return the angle of the lines in degrees, clockwise from level, from -45 up to 135.

    It is the direction along which the ink piles up in the sharpest rows.
    """
    long = np.maximum(blobs.width, blobs.height)
    step = max(int(size / 8), 1)
    labels = blobs.labels[::step, ::step]
    rows, columns = np.nonzero(((long > 0.25 * size) & (long < 4 * size))[labels])
    if not len(rows) or max(np.ptp(rows), np.ptp(columns)) * step < 3.5 * size:
        return 0.0  # too short to have a direction
    chosen = np.random.default_rng(0).permutation(len(rows))[:4000]
    points = np.stack([columns[chosen], rows[chosen]]).astype(np.float32) * (step / size)
    weights = trust[labels[rows[chosen], columns[chosen]]]

    def sharpest(angles: Numbers) -> float:
        return float(max(angles, key=lambda angle: _sharpness(points, weights, angle)))

    rough = sharpest(np.arange(-45, 135, 1.5))
    return sharpest(rough + np.arange(-1.2, 1.3, 0.15))


def _sharpness(points: NDArray[np.float32], weights: Numbers, angle: float) -> float:
    turn = np.radians(angle)
    across = np.array([-np.sin(turn), np.cos(turn)], np.float32) @ points
    profile = np.bincount(((across - across.min()) * 6).astype(np.intp), weights)
    # Summed over half a character and less its surroundings: lines count, strokes do not.
    contrast = np.convolve(profile, (-1, -1, -1, -1, 2, 2, 2, 2, -1, -1, -1, -1))
    return float(contrast @ contrast)
