"""Where graphemes stand in the box, which direction codes cannot tell, and which joins can be."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from recognizer.hangul import FINALS, MEDIALS, Role, Shape, decompose, shape_of
from recognizer.runtime import kernel

SHAPES = np.array([list(Shape).index(shape_of(medial)) for medial in MEDIALS])
_BESIDE, _BELOW = list(Shape).index(Shape.BESIDE), list(Shape).index(Shape.BELOW)
# Rows of the table: the initial in six layouts, each medial without and with a final, each final.
INITIAL_ROWS = slice(0, 2 * len(Shape))
OPEN_ROWS = slice(INITIAL_ROWS.stop, INITIAL_ROWS.stop + len(MEDIALS))
CLOSED_ROWS = slice(OPEN_ROWS.stop, OPEN_ROWS.stop + len(MEDIALS))
FINAL_ROWS = slice(CLOSED_ROWS.stop, CLOSED_ROWS.stop + len(FINALS))
_ROWS = {  # for a span that more ink follows, and for one that ends the character
    Role.INITIAL: (INITIAL_ROWS, INITIAL_ROWS),
    Role.MEDIAL: (CLOSED_ROWS, OPEN_ROWS),
    Role.FINAL: (FINAL_ROWS, FINAL_ROWS),
}
OUT_OF_PLACE = 14.0  # nats; a span that costs more wherever it might stand is not matched at all
SLACK = 4.0  # box units of spread beyond that of the samples, for hands unlike theirs
TAIL = 8.0  # nats; beyond this the cost grows only slowly, as under Student's t
BACKWARD = 15.0  # box units that a ligature may run away from the grapheme that it leads to

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Indices = NDArray[np.int64]


class Layouts(NamedTuple):
    """For each row, a Gaussian over a grapheme's left, top, right and bottom."""

    means: NDArray[np.float64]
    whiteners: NDArray[np.float64]

    @classmethod
    def fit(cls, rows: ArrayLike, boxes: NDArray[np.float64]) -> "Layouts":
        groups = [boxes[np.equal(rows, row)] for row in range(FINAL_ROWS.stop)]
        spreads = [np.cov(group.T) + SLACK**2 * np.eye(4) for group in groups]
        means = np.array([group.mean(axis=0) for group in groups])
        return cls(means, np.ascontiguousarray(np.linalg.inv(np.linalg.cholesky(spreads))))

    def in_place(
        self, role: Role, boxes: Floats, may_start: Flags, may_end: Flags
    ) -> tuple[Indices, Indices, Floats]:
        """Return the spans that could play a role: their first cuts, their last, and their costs.

        `boxes` are `Cuts.boxes`. The costs have a column for each row of the role.
        """
        rows, at_end = _ROWS[role]
        return _in_place(
            *self, rows.start, at_end.start, rows.stop - rows.start, boxes, may_start, may_end
        )


def row_of(syllable: str, role: Role) -> int:
    _, medial, final = decompose(syllable)
    if role is Role.FINAL:
        return FINAL_ROWS.start + FINALS.index(final)
    if role is Role.MEDIAL:
        return (CLOSED_ROWS if final else OPEN_ROWS).start + MEDIALS.index(medial)
    return 2 * int(SHAPES[MEDIALS.index(medial)]) + bool(final)


@kernel
def _in_place(
    means: Floats,
    whiteners: Floats,
    inner_row: int,
    last_row: int,
    columns: int,
    boxes: Floats,
    may_start: Flags,
    may_end: Flags,
) -> tuple[Indices, Indices, Floats]:
    most, count = may_start.sum() * may_end.sum(), 0
    firsts, lasts = np.empty(most, np.int64), np.empty(most, np.int64)
    costs = np.empty((most, columns))
    for first in range(len(boxes)):
        for last in range(first + 1, len(boxes) if may_start[first] else 0):
            if not may_end[last]:
                continue
            for column in range(columns):
                row = column + (last_row if last == len(boxes) - 1 else inner_row)
                square = 0.0
                for i in range(4):
                    deviation = 0.0
                    for j in range(i + 1):
                        deviation += whiteners[row, i, j] * (boxes[first, last, j] - means[row, j])
                    square += deviation * deviation
                costs[count, column] = TAIL * math.log(1 + square / (2 * TAIL))
            firsts[count], lasts[count] = first, last
            count += costs[count].min() < OUT_OF_PLACE
    return firsts[:count], lasts[:count], costs[:count]


@kernel
def can_join(
    shape: int, initial: NDArray[np.float64], medial: NDArray[np.float64], dx: float, dy: float
) -> bool:
    """Whether a hand can go from a consonant in one box to a vowel of this shape in the other.

    The vowel must end further right or further down, and the ligature, which runs `dx` and
    `dy`, cannot lead away from it.
    """
    if shape == _BELOW:
        return medial[3] > initial[3] - BACKWARD and dy > -BACKWARD
    return medial[2] > initial[2] and (shape != _BESIDE or dx > -BACKWARD)
