"""Restoring what a centre line misses where an app kept only the edge of the ink.

There a small loop is a blot, and a tick that the pen went out and back along is a bulge.
"""

from collections.abc import Sequence

import cv2
import numpy as np

from recognizer.formats.pdf.centre_line import count_samples
from recognizer.ink.layout.geometry import distances, resampled
from recognizer.pdf.graphics import Points

_BLOT = 1.35  # times the pen's width: a broader and compact outline is a loop that was filled in
_COMPACT = 0.8  # its area, against that of a circle with the same perimeter
_BULGE = 0.8  # pen widths from the centre line; an even edge is at half of one
_BRANCH = 1.3  # a bulge that reaches further may be bent, or a loop
_SAMPLES_PER_BULGE = 16
_MOST_BULGES = 40
_STRAY = 0.15  # of a centre line; a shorter part that is cut off from the rest is a branch


def with_retraced_ink(line: Points, outlines: Sequence[Points], pen: float) -> Points:
    edge = resampled(np.concatenate([outlines[0], outlines[0][:1]]), count_samples(outlines[0]))
    if len(outlines) == 1 and _is_blot(edge, pen):
        return _loop_within(edge, pen)
    line = _on_ink(line, edge, pen)
    for _ in range(min(len(edge) // _SAMPLES_PER_BULGE, _MOST_BULGES)):
        gaps = distances(edge, line)
        if gaps.max() < _BULGE * pen:
            break
        tip = edge[gaps.argmax()]
        root = int(np.linalg.norm(line - tip, axis=1).argmin())
        reach = tip - line[root]
        branch = np.array([tip - pen / 2 * reach / np.linalg.norm(reach)])
        if gaps.max() > _BRANCH * pen and gaps.min() < _BULGE * pen and 0 < root < len(line) - 1:
            branch = _round_bulge(edge[:-1], gaps[:-1], pen)
            root = int(np.linalg.norm(line - branch[[0, -1]].mean(axis=0), axis=1).argmin())
        before = [line[: root + 1]] if root else []
        after = [line[root:]] if root < len(line) - 1 or not root else []
        line = np.concatenate([*before, branch, *after])
    return line


def _on_ink(line: Points, edge: Points, pen: float) -> Points:
    """Where the sides of two branches were paired, the line runs through the air between them."""
    contour = edge.astype(np.float32)
    is_on = np.array([cv2.pointPolygonTest(contour, tuple(p), True) > -pen for p in line])
    runs = np.split(np.arange(len(line)), np.flatnonzero(np.diff(is_on)) + 1)
    kept = [line[run] for run in runs if is_on[run[0]] and len(run) > _STRAY * len(line)]
    return np.concatenate(kept or [line])


def _round_bulge(edge: Points, gaps: Points, pen: float) -> Points:
    """Follow the edge of the farthest one, half a pen's width within it and anticlockwise."""
    ring, gaps = np.roll(edge @ (1, 1j), -gaps.argmax()), np.roll(gaps, -gaps.argmax())
    turning = np.sign((ring.conj() * np.roll(ring, -1)).imag.sum())
    headings = np.exp(1j * np.angle(np.roll(ring, -1) - np.roll(ring, 1)))
    inner, near = ring + 0.5j * pen * turning * headings, np.flatnonzero(gaps < _BULGE * pen)
    path = np.concatenate([inner[near[-1] :], inner[: near[0] + 1]])[:: -1 if turning > 0 else 1]
    return np.column_stack([path.real, path.imag])


def _is_blot(edge: Points, pen: float) -> bool:
    x, y = (edge - edge[0]).T
    area, perimeter = (
        abs(x[:-1] @ y[1:] - x[1:] @ y[:-1]) / 2,
        np.hypot(np.diff(x), np.diff(y)).sum(),
    )
    variance = max(np.linalg.eigvalsh(np.cov(x, y))[0], 0)  # rounding can take a line's below zero
    narrowest = 4 * np.sqrt(variance / 2)  # as of an ellipse
    return bool(4 * np.pi * area > _COMPACT * perimeter**2 and narrowest > _BLOT * pen)


def _loop_within(edge: Points, pen: float) -> Points:
    """Go anticlockwise from the top, as people do."""
    x, y = (edge - edge[0]).T
    edge = edge[::-1] if x[:-1] @ y[1:] > x[1:] @ y[:-1] else edge
    centre = edge.mean(axis=0)
    spokes = np.roll(edge[:-1], -int(edge[:-1, 1].argmin()), axis=0) - centre
    lengths = np.linalg.norm(spokes, axis=1, keepdims=True)
    loop = centre + spokes * np.maximum(1 - pen / 2 / lengths, 0.3)
    return np.concatenate([loop[::4], loop[:1]])
