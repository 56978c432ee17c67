"""Leaving out hover trails: the hairlines of a pen that reports a touch while it is in the air."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from recognizer.ink.model import Stroke, Trace

_HOVER = 0.07  # of the usual pressure; a ligature that is meant has several times this


def find_pressed(pressures: NDArray[np.floating], usual: float) -> list[slice]:
    """Return the runs of points that the pen wrote, given the pressure of each step between."""
    edges = np.flatnonzero(np.diff(pressures >= _HOVER * usual, prepend=False, append=False))
    return [slice(start, stop + 1) for start, stop in edges.reshape(-1, 2).tolist()]


def without_trails(traces: Sequence[Trace]) -> list[list[Stroke]]:
    """Return the parts of each trace that are writing. Its widths stand for the pressure."""
    peaks = [0.0 if each.widths is None else each.widths.max(initial=0) for each in traces]
    # Some trails are strokes of their own, and some pens are far finer than the rest.
    shares = [
        peak / t.brush.width
        for peak, t in zip(peaks, traces, strict=True)
        if peak and t.brush.width
    ]
    share = float(np.quantile(shares, 0.75)) if shares else 0.0
    return [
        _pressed(each.points, each.widths, max(peak, share * each.brush.width))
        for each, peak in zip(traces, peaks, strict=True)
    ]


def _pressed(points: Stroke, widths: NDArray[np.float64] | None, usual: float) -> list[Stroke]:
    if widths is None or not len(widths) or widths.min() >= _HOVER * usual:
        return [points]
    return [points[run] for run in find_pressed(widths, usual)]
