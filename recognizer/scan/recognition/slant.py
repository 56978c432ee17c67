"""Slant correction of a lone syllable, by projection profiles. A line reads better as it is."""

import cv2
import numpy as np

from recognizer.scan.preprocess.normalize import resized
from recognizer.scan.results import Gray

_ROWS = 64  # enough to judge by
_SLANTS = np.linspace(-0.4, 0.6, 21)  # columns to the right for each row up
_LONE = 0.9  # of the picture's height: the length of one syllable


def deslanted(line: Gray) -> Gray:
    """Take out the slant at which the upright strokes pile up in the fewest columns."""
    small = resized(line, min(1.0, _ROWS / len(line)))
    paper = float(np.median(small))
    rows, columns = np.nonzero(small < (paper + small.min()) / 2)
    if not len(rows) or np.ptp(columns) > _LONE * len(small):
        return line

    def sharpness(slant: float) -> float:
        piles = np.bincount(np.rint(columns + slant * rows + len(small)).astype(np.intp))
        return float(piles @ piles)

    slant = max(_SLANTS, key=sharpness)
    matrix = np.array([[1, slant, -slant * len(line) / 2], [0, 1, 0]])
    return cv2.warpAffine(line, matrix, line.shape[::-1], borderValue=paper)
