"""A row of blobs, and the band, straight or bent, that they fill."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from recognizer.scan.layout.components import Blobs, Indices, Numbers
from recognizer.scan.results import Box

_STEADY = 0.03  # heights by which the middles of a straight line stray anyway
_DEGREE_COST = 5.0  # about twice Akaike's, since a false bend harms more than a missed one


@dataclass(frozen=True, eq=False)
class Track:
    """Blobs in a row, and the band that they fill."""

    members: Indices
    box: Box
    height: float
    knots: tuple[Numbers, Numbers]  # x and y of points along the middle of the band

    def middle(self, x: ArrayLike) -> Numbers:
        return np.interp(np.asarray(x, float), *self.knots)

    @property
    def length(self) -> float:
        """In heights, which is about the number of syllables."""
        return self.box.width / self.height

    @property
    def promise(self) -> float:
        """How much it looks like a line of text: long, with a few pieces to each character."""
        pieces = len(self.members) / self.length
        return min(self.length, 12) * min(pieces, 1, 5 / pieces) * min(self.height, 20)

    @cached_property
    def ends(self) -> tuple[float, float]:
        """The middle of the band at the left and at the right."""
        return float(self.knots[1][0]), float(self.knots[1][-1])


def track_of(blobs: Blobs, members: Indices) -> Track:
    """Fit a band to blobs: a low polynomial through the middles of short stretches."""
    box = blobs.box(members)
    x, tops, bottoms = blobs.x[members], blobs.top[members], blobs.bottom[members]
    rough = max(
        float(np.max(bottoms - tops)), min(box.height, float(blobs.width[members].max())) / 2
    )
    count = int(box.width / (2.2 * rough))
    ends = np.array([box.left, box.right], float)
    if count < 2:
        return Track(members, box, box.height, (ends, np.full(2, (box.top + box.bottom) / 2)))
    stretch = ((x - box.left) * (count / box.width)).astype(np.intp)
    order = np.argsort(stretch)
    used, starts = np.unique(stretch[order], return_index=True)
    high, low = (
        np.minimum.reduceat(tops[order], starts),
        np.maximum.reduceat(bottoms[order], starts),
    )
    heights = low - high
    height = float(np.sort(heights)[len(heights) * 2 // 3])
    trust = np.exp(-(((heights - height) / (0.25 * height)) ** 2)) + 0.01
    middles = _curve((used + 0.5) * 2 / count - 1, (high + low) / 2 / height, trust, count + 1)
    return Track(
        members, box, height, (np.linspace(box.left, box.right, count + 1), middles * height)
    )


def _curve(x: Numbers, y: Numbers, trust: Numbers, knots: int) -> Numbers:
    """Fit the plainest polynomial that will do, lest ascenders and descenders bend the line."""
    terms = min(int(np.sqrt(max(trust.sum() - 1.2, 0)) * 1.1), 4) + 1
    y, middle = y - y.mean(), y.mean()
    axes, triangle = np.linalg.qr(np.vander(x, terms, increasing=True) * trust[:, None])
    along = axes.T @ (y * trust)
    misfit = (np.sum((y * trust) ** 2) - np.cumsum(along**2)) / np.sum(trust**2)
    costs = trust.sum() * np.log(misfit + _STEADY**2) + _DEGREE_COST * np.arange(terms)
    terms = int(costs.argmin()) + 1
    weights = np.linalg.solve(triangle[:terms, :terms], along[:terms])
    return middle + np.polyval(weights[::-1], np.linspace(-1, 1, knots))
