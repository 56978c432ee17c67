"""Bringing a line to one size and one contrast, still in grey."""

from dataclasses import dataclass

import cv2
import numpy as np
from numpy.typing import NDArray

from recognizer.scan.results import Box, Gray

Darkness = NDArray[np.float32]
"""A grey image as a landscape: 0 is paper, 1 is the heart of a stroke."""

SIZE = 36  # pixels of writing height: the five bars of 를 stay apart, with little to spare
INK = 0.4  # below one half, since hairlines never get as dark as stems

_LEAST_CONTRAST = 24  # grey levels; paper grain and JPEG ripple stay below it
_LEAST_HEIGHT = 5  # pixels; nothing smaller can be read
_MOST_CHARACTERS = 500  # a longer, flatter thing is a rule, and enlarging it would take gigabytes


@dataclass(frozen=True, eq=False)
class ScaledStrip:
    """A line scaled so that its writing is about SIZE pixels high, from `top` down."""

    darkness: Darkness
    top: float
    line_shape: tuple[int, int]

    def to_line(self, points: NDArray) -> NDArray[np.float64]:
        """Return `x, y` rows of the strip in the pixels of the line that it was made from."""
        return points * np.divide(self.line_shape, self.darkness.shape)[::-1]

    def line_box(self, box: NDArray) -> Box:
        start, end = self.to_line(box.reshape(2, 2)).round(6)
        return Box(*map(int, np.floor(start)), *map(int, np.ceil(end)))


def darkness_of(image: Gray) -> Darkness | None:
    """Stretch the grey levels between paper and ink; None if there is only paper."""
    if not image.size:
        return None
    threshold, _ = cv2.threshold(image, 0, 255, cv2.THRESH_OTSU)
    dark, light = image[image <= threshold], image[image > threshold]
    if not dark.size or not light.size:
        return None
    ink, paper = np.percentile(dark, 20), np.percentile(light, 40)
    if paper - ink < _LEAST_CONTRAST:
        return None
    return np.clip((paper - image) / (paper - ink), 0, 1).astype(np.float32)


def make_strip(line: Gray) -> ScaledStrip | None:
    """Return the line ready for cutting, or None if it holds no writing."""
    darkness = darkness_of(line)
    if darkness is None:
        return None
    top, bottom = _writing_band(darkness > INK)
    if bottom - top < max(_LEAST_HEIGHT, line.shape[1] / _MOST_CHARACTERS):
        return None
    scale = SIZE / (bottom - top)
    height, width = (max(1, round(side * scale)) for side in line.shape)
    method = cv2.INTER_AREA if scale < 1 else cv2.INTER_CUBIC
    scaled = cv2.resize(darkness, (width, height), interpolation=method).clip(0, 1)
    return ScaledStrip(scaled.astype(np.float32), top * scale, (line.shape[0], line.shape[1]))


def _writing_band(ink: NDArray[np.bool_]) -> tuple[int, int]:
    """The rows that hold nearly all the ink, so that a speck or a neighbour's tail is left out."""
    rows = ink.sum(axis=1)
    share = rows.cumsum() / rows.sum()
    return int(np.searchsorted(share, 0.004)), int(np.searchsorted(share, 0.996)) + 1
