"""The places where a free line could be cut, and the pieces of ink between them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from recognizer.ink.model import Stroke
from recognizer.online.lines.features import gaps_of
from recognizer.online.lines.normalization import reading_order
from recognizer.online.placement import SYLLABLE, CellBox

# Lengths are in line heights.
_DEEPEST_OVERLAP = 0.45  # between neighbouring characters; 99.6% of real ones overlap less
_WIDEST = 1.7
_MOST_STROKES = 24  # 뷂 and its like, in print style, with some to spare
_NEARBY = 12  # strokes on each side that show how high the line stands


@dataclass(frozen=True, eq=False)
class Piece:
    start: int
    end: int
    strokes: tuple[Stroke, ...]
    numbers: tuple[int, ...]
    """Which of the line's strokes those are."""
    place: CellBox
    """Where it would stand if the line were a row of cells."""
    gap: float
    """The white before it, in line heights; negative where it overlaps the ink before."""


def pieces_of(strokes: Sequence[Stroke]) -> Iterator[Piece]:
    """Yield every run of strokes that could be one character, ordered by its end."""
    boxes = np.array([[*s[:, :2].min(axis=0), *s[:, :2].max(axis=0)] for s in strokes])
    height = float(np.median(np.diff(_bands(boxes)))) or float(np.ptp(boxes[:, ::2])) or 1.0
    order = reading_order(boxes / height).tolist()
    boxes = boxes[order]
    middles = _bands(boxes).mean(axis=1)
    gaps = [math.nan, *(gaps_of(boxes) / height).tolist()]
    cuts = [0, *(n for n, gap in enumerate(gaps) if gap > -_DEEPEST_OVERLAP), len(boxes)]
    cell = height / SYLLABLE.size
    for index, end in enumerate(cuts[1:], 1):
        for start in reversed(cuts[max(0, index - _MOST_STROKES) : index]):
            left, top, _, _ = boxes[start:end].min(axis=0).tolist()
            _, _, right, bottom = boxes[start:end].max(axis=0).tolist()
            too_large = right - left > _WIDEST * height or end - start > _MOST_STROKES
            if too_large and start != cuts[index - 1]:
                break
            place = CellBox(top, bottom, right - left).in_cell(middles[start] - cell / 2, cell)
            numbers = tuple(order[start:end])
            yield Piece(start, end, tuple(strokes[n] for n in numbers), numbers, place, gaps[start])


def _bands(boxes: NDArray[np.float64]) -> NDArray[np.float64]:
    """Return the top and bottom of the writing around each stroke."""
    reach = 0.8 * np.percentile((boxes[:, 2:] - boxes[:, :2]).max(axis=1), 85)
    centres = boxes[:, ::2].mean(axis=1)
    bands = np.empty((len(boxes), 2))
    for index, centre in enumerate(centres):
        near = slice(max(0, index - _NEARBY), index + _NEARBY)
        around = boxes[near][abs(centres[near] - centre) <= reach]
        bands[index] = around[:, 1].min(), around[:, 3].max()
    return bands
