"""Blurred along the writing, the blobs of a line become one ridge."""

import cv2
import numpy as np

from recognizer.scan.layout.components import Blobs, Indices, Numbers

_CELLS = 7  # to a character, in the blurred image


def nearest_ridges(blobs: Blobs, drawn: Indices, scale: float) -> Indices:
    """Return for each blob the number of the ridge just above or below it, or 0."""
    zoom = _CELLS / scale
    across = _packed(blobs.left[drawn], blobs.right[drawn], 4 * scale)
    down = _packed(blobs.top[drawn], blobs.bottom[drawn], 2 * scale)
    edges = *across, across.mean(axis=0), *down, down.mean(axis=0) - 0.5 / zoom
    left, right, x, top, bottom, y = (np.array(edges) * zoom + _CELLS + 0.5).astype(np.intp)
    shape = bottom.max() + _CELLS + 2, right.max() + _CELLS + 2
    corners = np.zeros(shape, np.float32)
    right, bottom = np.maximum(right, left + 1), np.maximum(bottom, top + 1)
    for rows, columns, sign in (
        (top, left, 1),
        (top, right, -1),
        (bottom, left, -1),
        (bottom, right, 1),
    ):
        np.add.at(corners, (rows, columns), sign)
    boxes = np.minimum(cv2.integral(corners, sdepth=cv2.CV_32F)[1:, 1:], 1)
    relief = cv2.GaussianBlur(
        boxes, (4 * _CELLS + 1, 2 * _CELLS - 1), 1.0 * _CELLS, sigmaY=0.25 * _CELLS
    )
    crest = (relief >= cv2.dilate(relief, np.ones((_CELLS, 1), np.uint8))) & (relief > 0.03)
    _, ridges = cv2.connectedComponents(cv2.dilate(crest.view(np.uint8), np.ones((2, 1), np.uint8)))
    nearest = np.zeros(len(drawn), np.intp)
    for offset in sorted(range(-4, 5), key=abs):
        nearest = np.where(nearest, nearest, ridges[y + offset, x])
    return nearest


def _packed(starts: Indices, ends: Indices, widest: float) -> Numbers:
    """Move spans together so that no gap is over `widest`: blurring bare paper is wasted time."""
    order = np.argsort(starts)
    reached = np.r_[-widest, np.maximum.accumulate(ends[order])[:-1]]
    shifts = np.empty(len(starts))
    shifts[order] = np.maximum(starts[order] - reached - widest, 0).cumsum()
    return np.array([starts, ends]) - shifts
