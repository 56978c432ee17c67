"""Restoring what a centre line misses where an app kept only the edge of the ink.

There a small loop is a blot, and a tick that the pen went out and back along is a bulge.
"""

from collections.abc import Sequence

import numpy as np

from recognizer.ink.layout.geometry import distances, resampled
from recognizer.pdf.graphics import Points

_BLOT = 1.35  # times the pen's width: a broader and compact outline is a loop that was filled in
_COMPACT = 0.8  # its area, against that of a circle with the same perimeter
_BULGE = 0.8  # pen widths from the centre line; an even edge is at half of one
_MOST_BULGES = 6
_SAMPLES = 96


def with_retraced_ink(line: Points, outlines: Sequence[Points], pen: float) -> Points:
    edge = resampled(np.concatenate([outlines[0], outlines[0][:1]]), _SAMPLES)
    if len(outlines) == 1 and _is_blot(edge, pen):
        return _loop_within(edge, pen)
    for _ in range(_MOST_BULGES):
        gaps = distances(edge, line)
        if gaps.max() < _BULGE * pen:
            break
        tip = edge[gaps.argmax()]
        root = int(np.linalg.norm(line - tip, axis=1).argmin())
        reach = tip - line[root]
        tip = tip - pen / 2 * reach / np.linalg.norm(reach)
        before = [line[: root + 1]] if root else []
        after = [line[root:]] if root < len(line) - 1 or not root else []
        line = np.concatenate([*before, [tip], *after])
    return line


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
