"""Telling a bare security pattern from writing. With no ink to outdo it, it passes for strokes."""

import cv2
import numpy as np

from recognizer.digits.light import PAGE, depth_of
from recognizer.scan.results import Gray

_LEAST_WINDOW = 9  # pixels
_EVERYWHERE = 0.5  # of the darkest stroke: every small window holds something as dark
_EVEN = 0.38  # of the ink in the fullest large window: the emptiest holds as much
_AT_THE_RIM = 0.6  # of the share of dark pixels within the image, that along its rim
_CROSSINGS = 1.0  # strokes that leave the image, for each length of its shorter side


def is_bare_pattern(lit: Gray) -> bool:
    """A pattern is alike all over and runs off the edges. Writing leaves gaps, and ends."""
    depth, side = depth_of(lit), min(*lit.shape, PAGE)
    dark = depth > 0.42 * np.percentile(depth[::2, ::2], 98)
    rim = np.concatenate([dark[0], dark[:, -1], dark[-1, ::-1], dark[::-1, 0]])
    crossings = np.count_nonzero(rim[1:] > rim[:-1]) * side / len(rim)
    if crossings < _CROSSINGS or rim.mean() < _AT_THE_RIM * dark.mean():
        return False
    peaks = cv2.dilate(depth, np.ones((max(side // 3, _LEAST_WINDOW) | 1,) * 2, np.uint8))
    means = cv2.blur(depth.astype(np.float32), (side // 2 | 1,) * 2)
    return _evenness(peaks) > _EVERYWHERE and _evenness(means) > _EVEN


def _evenness(levels: np.ndarray) -> float:
    return float(np.percentile(levels[::2, ::2], 5) / levels.max())
