"""Matching the input's string against a prototype's along one edit path."""

from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from recognizer.online.coding import CORNER, DIRECTIONS, VIRTUAL
from recognizer.runtime import kernel

GAP = 0.5  # the paper's cost of a symbol that only one side has
OTHER_KIND = 0.25  # half a gap, for two segments that run together but differ in kind
SAME_WAY = 2  # of 16 directions: up to 45 degrees apart


class Edit(IntEnum):
    SUBSTITUTE = 0
    INSERT = 1  # only the input moves on
    DELETE = 2  # only the prototype moves on


SUBSTITUTE, INSERT, DELETE = map(int, Edit)  # plain numbers, for the kernels


@kernel
def turn(a: int, b: int) -> int:
    """How many of the 16 directions lie between two symbols, 0 to 8."""
    difference = (np.int64(a) - np.int64(b)) & (DIRECTIONS - 1)
    return min(difference, DIRECTIONS - difference)


@kernel
def _next_edit(a: NDArray[np.uint8], i: int, b: NDArray[np.uint8], j: int) -> tuple[int, float]:
    """The one edit that applies at `a[i]` and `b[j]`, and its cost."""
    if j == len(b):
        return INSERT, GAP
    kind_a, kind_b = a[i] // DIRECTIONS, b[j] // DIRECTIONS
    apart = turn(a[i], b[j])
    if kind_a == kind_b:
        return SUBSTITUTE, apart / 8
    # A corner that only one side has: the other side is already heading the new way.
    if kind_a == CORNER and i + 1 < len(a) and turn(a[i + 1], b[j]) < apart:
        return INSERT, GAP
    if kind_b == CORNER and j + 1 < len(b) and turn(b[j + 1], a[i]) < apart:
        return DELETE, GAP
    # A move that one hand makes in the air and the other on the paper.
    if apart <= SAME_WAY and VIRTUAL in (kind_a, kind_b):
        return SUBSTITUTE, apart / 8 + OTHER_KIND
    if i > 0 and a[i - 1] // DIRECTIONS == kind_a:
        return INSERT, GAP
    if j > 0 and b[j - 1] // DIRECTIONS == kind_b:
        return DELETE, GAP
    return SUBSTITUTE, apart / 8 + OTHER_KIND  # both sides start a new run


@kernel
def match(a: NDArray[np.uint8], b: NDArray[np.uint8], splits: NDArray[np.float32]) -> float:
    """Return the cost of editing `b` into `a`, in time linear in their lengths.

    `splits[i]` becomes the cost if the grapheme ends after `a[i]`: past the end of `b`, each
    further symbol is a split at one more gap, and before it the rest of `b` is deleted.
    """
    i = j = 0
    cost = 0.0
    while i < len(a):
        edit, price = _next_edit(a, i, b, j)
        cost += price
        j += edit != INSERT
        if edit != DELETE:
            splits[i] = cost + GAP * (len(b) - j)
            i += 1
    return cost + GAP * (len(b) - j)


def edit_path(a: NDArray[np.uint8], b: NDArray[np.uint8]) -> list[tuple[Edit, int, int, float]]:
    """Return the steps of `match`, each as its edit, the `i` and `j` after it, and its cost."""
    steps = []
    i = j = 0
    while i < len(a) or j < len(b):
        edit, price = _next_edit(a, i, b, j) if i < len(a) else (DELETE, GAP)
        i, j = i + (edit != DELETE), j + (edit != INSERT)
        steps.append((Edit(edit), i, j, price))
    return steps
