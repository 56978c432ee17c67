"""Connected pieces of ink, and what they say about the size and direction of the writing."""

from dataclasses import dataclass
from functools import cached_property

import cv2
import numpy as np
from numpy.typing import NDArray

from recognizer.scan.results import Box, Gray

Indices = NDArray[np.intp]
Numbers = NDArray[np.float64]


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

    def box(self, members: Indices) -> Box:
        return Box(
            int(self.left[members].min()),
            int(self.top[members].min()),
            int(self.right[members].max()),
            int(self.bottom[members].max()),
        )


def character_size(blobs: Blobs) -> float | None:
    """Estimate the usual character's height, whichever way the page is turned. None if blank."""
    long, short = np.maximum(blobs.width, blobs.height), np.minimum(blobs.width, blobs.height)
    sizes = np.sort(np.minimum(long, 1.5 * short)[(short >= 3) & (long >= 5) & (long < 8 * short)])
    if not len(sizes):
        return float(long.max()) if long.max() >= 8 else None
    # Weighting by size discounts specks; the cap, a picture.
    weights = np.minimum(sizes, 3 * np.percentile(sizes, 90)) ** 1.5
    return 1.1 * float(sizes[np.searchsorted(weights.cumsum(), 0.65 * weights.sum())])


def line_direction(blobs: Blobs, size: float) -> float:
    """Return the angle of the lines in degrees, clockwise from level, from -45 up to 135.

    It is the direction along which the ink piles up in the sharpest rows.
    """
    long = np.maximum(blobs.width, blobs.height)
    letters = (long > 0.25 * size) & (long < 5 * size)
    step = max(int(size / 8), 1)
    rows, columns = np.nonzero(letters[blobs.labels[::step, ::step]])
    if not len(rows) or max(np.ptp(rows), np.ptp(columns)) * step < 3.5 * size:
        return 0.0  # too short to have a direction
    chosen = np.random.default_rng(0).permutation(len(rows))[:6000]
    points = np.stack([columns[chosen], rows[chosen]]).astype(np.float32) * (step / size)

    def sharpest(angles: Numbers) -> float:
        return float(max(angles, key=lambda angle: _sharpness(points, angle)))

    rough = sharpest(np.arange(-45, 135, 1.5))
    return sharpest(rough + np.arange(-1.2, 1.3, 0.15))


def _sharpness(points: NDArray[np.float32], angle: float) -> float:
    turn = np.radians(angle)
    across = np.array([-np.sin(turn), np.cos(turn)], np.float32) @ points
    profile = np.bincount(((across - across.min()) * 6).astype(np.intp))
    # Summed over half a character and less its surroundings: lines count, strokes do not.
    contrast = np.convolve(profile, (-1, -1, -1, -1, 2, 2, 2, 2, -1, -1, -1, -1))
    return float(contrast @ contrast)
