"""String matching along a single edit path, for one prototype or for many in step.

Which edit applies depends only on the two symbols and their neighbours, so one table over their
codes holds the rule. A path starts from the cost of matching nothing, a gap for every symbol of
both strings, and each substitution saves some of that.
"""

from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from recognizer.online.strings.coding import (
    CORNERS,
    DIRECTIONS,
    END,
    IN_AIR,
    OPENS,
    Codes,
    in_context,
)
from recognizer.runtime import kernel

UNIT = 1 / 8  # costs are whole numbers of this, the paper's price for one step of direction
# The paper charges 4 for any gap, so a stroke a little too long costs as much as a missing tick.
GAP = 2  # for a symbol that only one side has
OPENING_GAP = 10  # for one that opens its run, so that the whole run is lacking
OTHER_PEN = 3  # added to a substitution if only one side is in the air
OTHER_CORNER = 1  # added if only one side is a corner
SAME_WAY = 2  # of 16 directions: up to 45 degrees apart

Symbols = NDArray[np.uint8]
Steps = NDArray[np.int16]


class EditOperation(IntEnum):
    SUBSTITUTE = 0
    INSERT = 1  # only the input moves on
    DELETE = 2  # only the prototype moves on


# The bits of a step. One at Δ has none. The rest of the number is what the step saves.
_INPUT_MOVES, _INPUT_WAITS, _PROTOTYPE_MOVES, _SAVING = 0, 1, 2, 3


def _turn(a: NDArray[np.int16], b: NDArray[np.int16]) -> NDArray[np.int16]:
    """How many of the 16 directions lie between two codes, 0 to 8."""
    difference = (a - b) & (DIRECTIONS - 1)
    return np.minimum(difference, DIRECTIONS - difference)


def _tables() -> tuple[NDArray[np.int16], NDArray[np.int16], Steps]:
    """Return the gap of each code, and the price and the step for each pair of codes.

    Rows are the input's codes and columns the prototype's. The first rule that applies wins.
    """
    way = np.arange(END, dtype=np.int16)
    corner, heading = way >= CORNERS, (way - CORNERS) // DIRECTIONS
    in_air, opens = (~corner & (way & bit > 0) for bit in (IN_AIR, OPENS))
    in_run, apart = ~corner & ~opens, _turn(way[:, None], way)
    other_pen, other_corner = in_air[:, None] != in_air, corner[:, None] != corner
    turned = corner[:, None] & (_turn(heading[:, None], way) < apart)
    rules = (
        (~other_pen & ~other_corner, EditOperation.SUBSTITUTE),
        # A corner that only one side has: the other side is already heading the new way.
        (turned, EditOperation.INSERT),
        (turned.T, EditOperation.DELETE),
        # A move that one hand makes in the air and the other on the paper.
        (other_pen & (apart <= SAME_WAY), EditOperation.SUBSTITUTE),
        # The longer run pays while the other waits. If both go on, the one in the air pays.
        (in_run[:, None] & (in_air[:, None] | ~in_run), EditOperation.INSERT),
        (in_run[None], EditOperation.DELETE),
    )
    conditions, choices = zip(*rules, strict=True)
    edits = np.select(conditions, choices, EditOperation.SUBSTITUTE)  # or both start a new run
    gaps = np.where(opens, OPENING_GAP, GAP).astype(np.int16)
    prices = np.where(other_pen, apart + OTHER_PEN, apart + OTHER_CORNER * other_corner)
    steps = ((gaps[:, None] + gaps - prices) << _SAVING) * (edits == EditOperation.SUBSTITUTE)
    steps |= np.where(edits == EditOperation.DELETE, 1 << _INPUT_WAITS, 1 << _INPUT_MOVES)
    steps |= (edits != EditOperation.INSERT) << _PROTOTYPE_MOVES
    return np.pad(gaps, (0, 1)), prices.astype(np.int16), np.pad(steps, (0, 1)).astype(np.int16)


GAPS, SUBSTITUTIONS, STEPS = _tables()


class Strings(NamedTuple):
    """Coded strings end to end, each closed by Δ."""

    codes: Codes
    starts: NDArray[np.uint32]
    gaps: NDArray[np.int32]
    """The cost of deleting each string whole."""

    @classmethod
    def of(cls, strings: Sequence[Symbols]) -> "Strings":
        edges = np.cumsum([0, *map(len, strings)])
        codes = in_context(np.concatenate([np.empty(0, np.uint8), *strings]), edges)
        gaps = np.diff(np.append(0, GAPS[codes].cumsum())[edges]).astype(np.int32)
        starts = edges[:-1] + np.arange(len(strings))
        return cls(np.insert(codes, edges[1:], END), starts.astype(np.uint32), gaps)


@kernel
def gaps_of(gaps: NDArray[np.int16], codes: Codes) -> int:
    """Return the cost of inserting the whole of a string. `gaps` is `GAPS`."""
    total = 0
    for code in codes:
        total += gaps[code]
    return total


@kernel
def saving(steps: Steps, codes: Codes, prototypes: Codes, start: int) -> int:
    """Follow the path of the one prototype at `start`, and return what its substitutions save."""
    i = saved = 0
    j = np.int64(start)
    while i < len(codes) and prototypes[j] != END:
        step = steps[codes[i], prototypes[j]]
        i += step >> _INPUT_MOVES & 1
        j += step >> _PROTOTYPE_MOVES & 1
        saved += step >> _SAVING
    return saved


@kernel
def begin(starts: NDArray[np.uint32]) -> tuple[NDArray[np.uint32], NDArray[np.int32]]:
    """Return the state of a path for each prototype, for `advance`, and what each has saved."""
    paths, saved = np.empty((3, len(starts)), np.uint32), np.zeros(len(starts), np.int32)
    for p in range(len(starts)):
        paths[0, p], paths[1, p] = starts[p], p
    return paths, saved


@kernel
def advance(
    steps: Steps,
    codes: Codes,
    prototypes: Codes,
    paths: NDArray[np.uint32],
    count: int,
    saved: NDArray[np.int32],
) -> int:
    """Take the `count` paths that have not reached Δ over some more of the input, and return how
    many still have not.

    One path is a chain of table look-ups, each waiting for the last. Paths that move in step are
    independent, and are sorted into two lists without a branch, so the processor overlaps them.
    """
    positions, onward, waiting = paths[0], paths[1], paths[2]
    one = np.uint64(1)  # signed indices would each be tested for counting from the end
    for code in codes:
        row, queue, queued, moved = steps[code], onward, count, np.uint64(0)
        while queued:
            stayed = np.uint64(0)
            for k in range(queued):
                p = queue[k]
                step = row[prototypes[positions[p]]]
                positions[p] += step >> _PROTOTYPE_MOVES & 1
                saved[p] += step >> _SAVING
                onward[moved] = waiting[stayed] = p
                moved += np.uint64(step >> _INPUT_MOVES) & one
                stayed += np.uint64(step >> _INPUT_WAITS) & one
            queue, queued = waiting, int(np.int64(stayed))
        count = int(np.int64(moved))
    return count


def match(codes: Codes, prototypes: Strings) -> NDArray[np.int32]:
    """Return the cost, in `UNIT`s, of editing each prototype into the input."""
    paths, saved = begin(prototypes.starts)
    advance(STEPS, codes, prototypes.codes, paths, len(saved), saved)
    return prototypes.gaps - saved + np.int32(gaps_of(GAPS, codes))


def edit_path(a: Codes, b: Codes) -> list[tuple[EditOperation, int, int, float]]:
    """Return the steps from `b` to `a`: each edit, the `i` and `j` after it, and its cost."""
    steps = []
    i = j = 0
    while i < len(a) or j < len(b):
        step = STEPS.item(a[i], b[j]) if i < len(a) and j < len(b) else 0
        if i == len(a) or step >> _INPUT_WAITS & 1:
            edit, price = EditOperation.DELETE, GAPS.item(b[j])
        elif step >> _PROTOTYPE_MOVES & 1:
            edit, price = EditOperation.SUBSTITUTE, SUBSTITUTIONS.item(a[i], b[j])
        else:
            edit, price = EditOperation.INSERT, GAPS.item(a[i])
        i, j = i + (edit != EditOperation.DELETE), j + (edit != EditOperation.INSERT)
        steps.append((edit, i, j, price * UNIT))
    return steps
