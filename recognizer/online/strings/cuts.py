"""Where one grapheme may end and the next begin: at pen lifts, and at bends with the pen down."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from recognizer.online.preprocess import distance
from recognizer.online.strings.coding import DIRECTIONS, STRAIGHT, VIRTUAL, Coding
from recognizer.runtime import kernel

MOST_CUTS = 32  # 뷁 in print has about 20; matching grows with the square of this
MOST_LIGATURE_PIECES = 3  # a ligature is one sweep, with at most a curl at each end
LONGEST_STRAY = 8.0  # box units; a longer stroke on its own is writing, not a ligature


class StrokeCuts(NamedTuple):
    """Cut 0 is the start of the ink and the last cut its end. A *span* lies between two cuts."""

    stops: NDArray[np.int64]
    """The vertex at which a grapheme that ends at the cut stops."""
    starts: NDArray[np.int64]
    """The vertex at which the next one starts: the same, or the end of the pen-up move."""
    boxes: NDArray[np.float64]
    """`[first, last]` gives left, top, right and bottom of that span."""
    ligatures: NDArray[np.float64]
    """`[first, last]` gives the length and the detour of that span, or inf if it is no ligature."""

    @property
    def last(self) -> int:
        return len(self.stops) - 1


def find_cuts(coding: Coding) -> StrokeCuts:
    stops, starts, merits = _candidates(coding.symbols, coding.sources, coding.bends)
    if len(stops) > MOST_CUTS:
        best = np.sort(np.argsort(-merits, kind="stable")[:MOST_CUTS])
        stops, starts = stops[best], starts[best]
    return StrokeCuts(
        stops, starts, *_measure_spans(coding.vertices, coding.symbols, stops, starts)
    )


def points_between(coding: Coding, cuts: StrokeCuts) -> tuple[list[int], list[int]]:
    """For each cut, the index in `Character.points` at which a grapheme starts, and stops."""
    stops = np.floor(coding.sources[cuts.stops] + 1e-6).astype(int) + 1
    starts = np.where(cuts.starts > cuts.stops, np.rint(coding.sources[cuts.starts]), stops)
    starts[0] = coding.sources[0]
    return starts.astype(int).tolist(), stops.tolist()


@kernel
def _candidates(
    symbols: NDArray[np.uint8], sources: NDArray[np.float64], bends: NDArray[np.float64]
) -> tuple[NDArray[np.int64], NDArray[np.int64], NDArray[np.float64]]:
    end = len(symbols)
    stops, starts = np.zeros(end + 1, np.int64), np.zeros(end + 1, np.int64)
    merits = np.full(end + 1, 3.0)  # the two ends, then lifts, then bends by their cosine
    count = 1
    for vertex in range(1, end):
        if symbols[vertex - 1] // DIRECTIONS == VIRTUAL:
            starts[count - 1] = vertex
        elif symbols[vertex] // DIRECTIONS == VIRTUAL:
            stops[count], merits[count] = vertex, 2.0
            count += 1
        # Two cuts between the same two points of sparse ink would enclose nothing.
        elif bends[vertex] > STRAIGHT and int(sources[vertex]) > int(sources[starts[count - 1]]):
            stops[count], starts[count], merits[count] = vertex, vertex, bends[vertex]
            count += 1
    stops[count] = starts[count] = end
    return stops[: count + 1], starts[: count + 1], merits[: count + 1]


@kernel
def _measure_spans(
    vertices: NDArray[np.float64],
    symbols: NDArray[np.uint8],
    stops: NDArray[np.int64],
    starts: NDArray[np.int64],
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    count = len(stops)
    boxes, ligatures = np.zeros((count, count, 4)), np.full((count, count, 2), math.inf)
    for first in range(count):
        vertex = starts[first]
        left = right = vertices[vertex, 0]
        top = bottom = vertices[vertex, 1]
        length, lifted = 0.0, False
        ligatures[first, first, 0] = ligatures[first, first, 1] = 0.0
        for last in range(first + 1, count):
            while vertex < stops[last]:
                lifted = lifted or symbols[vertex] // DIRECTIONS == VIRTUAL
                length += distance(vertices, vertex, vertex + 1)
                vertex += 1
                left, right = min(left, vertices[vertex, 0]), max(right, vertices[vertex, 0])
                top, bottom = min(top, vertices[vertex, 1]), max(bottom, vertices[vertex, 1])
            box = boxes[first, last]
            box[0], box[1], box[2], box[3] = left, top, right, bottom
            is_stroke = starts[first] > stops[first] and starts[last] > stops[last]
            if lifted or last - first > MOST_LIGATURE_PIECES:
                continue
            if not is_stroke or length < LONGEST_STRAY:
                ligatures[first, last, 0] = length
                ligatures[first, last, 1] = length - distance(vertices, starts[first], vertex)
    return boxes, ligatures
