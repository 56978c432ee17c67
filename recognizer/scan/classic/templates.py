"""Settling look-alike digits by weighted Hamming distance to one template per digit and font."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from itertools import combinations

import cv2
import numpy as np
from numpy.typing import NDArray

from recognizer.scan.classic.strip import INK, Darkness

DIGITS = "0123456789"
HEIGHT, WIDTH = 24, 16  # about the size of a digit in a strip

_MOST_STRETCH = 1.5  # a bare 1 would otherwise become a solid block
_STRAY = 0.02  # of a digit's ink, at most, is shaved off each side
_LOOK_ALIKES = (0, 3, 5, 6, 8, 9)
_THICK = 0.7  # of a pixel's surroundings differ in a gap; along an edge, at most half do


class Trim(Enum):
    """How a digit is rid of stray pixels at its edges, which would shift all the others."""

    NONE = auto()
    ONE_LINE = auto()  # off each side, as Jung does
    BY_INK = auto()  # as many lines as hold next to no ink


@dataclass(frozen=True, eq=False)
class Templates:
    bitmaps: NDArray[np.bool_]  # font, digit, row, column
    emphasis: float = 1.0  # the extra weight of the most telling pixel; 0 is plain matching

    @classmethod
    def of(cls, fonts: Sequence[Sequence[Darkness]], trim: Trim = Trim.BY_INK) -> "Templates":
        """Make templates from each font's ten tightly cropped digits."""
        bitmaps = [[digit_bitmap(image, trim) for image in images] for images in fonts]
        return cls(np.array(bitmaps, np.bool_).reshape(-1, len(DIGITS), HEIGHT, WIDTH))

    @cached_property
    def weights(self) -> NDArray[np.float32]:
        """For each font, a weight per pixel: more in the gaps that part one digit from another."""
        weights = np.ones((len(self.bitmaps), HEIGHT, WIDTH), np.float32)
        for font, digits in zip(weights, self.bitmaps, strict=True):
            soft = [cv2.GaussianBlur(digits[d].astype(np.float32), (0, 0), 1) for d in _LOOK_ALIKES]
            apart = np.mean([np.abs(a - b) > _THICK for a, b in combinations(soft, 2)], axis=0)
            font += self.emphasis * apart / max(apart.max(), 1e-6)
        return weights

    def distances(self, bitmaps: NDArray[np.bool_]) -> NDArray[np.float32]:
        """Return, per bitmap and digit, the share of weight that differs in the nearest font."""
        slopes, offsets = self._linear
        differing = bitmaps.reshape(-1, HEIGHT * WIDTH).astype(np.float32) @ slopes + offsets
        return differing.reshape(len(differing), -1, len(DIGITS)).min(axis=1)

    @cached_property
    def _linear(self) -> tuple[NDArray[np.float32], NDArray[np.float32]]:
        """For bits, a xor b is b + a(1 - 2b), so all the distances are one matrix product."""
        weights = (self.weights / self.weights.sum(axis=(1, 2), keepdims=True))[:, None]
        inked = weights * self.bitmaps
        return (weights - 2 * inked).reshape(-1, HEIGHT * WIDTH).T, inked.sum(axis=(2, 3)).ravel()


def digit_bitmap(image: Darkness, trim: Trim = Trim.BY_INK) -> NDArray[np.bool_]:
    """Binarise, trim and scale."""
    ink = (image > INK).astype(np.float32)
    if trim is Trim.ONE_LINE and min(ink.shape) > 2:
        ink = ink[1:-1, 1:-1]
    elif trim is Trim.BY_INK:
        ink = ink[_core(ink.sum(axis=1)), _core(ink.sum(axis=0))]
    width = int(np.clip(_MOST_STRETCH * HEIGHT * ink.shape[1] / ink.shape[0], 1, WIDTH))
    bitmap, left = np.zeros((HEIGHT, WIDTH), np.bool_), (WIDTH - width) // 2
    bitmap[:, left : left + width] = cv2.resize(ink, (width, HEIGHT)) >= 0.5
    return bitmap


def _core(projection: NDArray[np.float32]) -> slice:
    ink = projection.cumsum()
    first, last = np.searchsorted(ink, (_STRAY * ink[-1], (1 - _STRAY) * ink[-1])).tolist()
    return slice(first, last + 1)
