"""Matching the input's string against a prototype's along one edit path."""

from collections.abc import Callable
from enum import IntEnum
from typing import Any

import numpy as np
from numpy.typing import NDArray

from recognizer.online.strings.coding import CORNER, DIRECTIONS, VIRTUAL, Kind
from recognizer.runtime import kernel

GAP = 0.5  # the paper's cost of a symbol that only one side has
OTHER_KIND = 0.25  # half a gap, for two segments that run together but differ in kind
SAME_WAY = 2  # of 16 directions: up to 45 degrees apart


class Edit(IntEnum):
    SUBSTITUTE = 0
    INSERT = 1  # only the input moves on
    DELETE = 2  # only the prototype moves on


SUBSTITUTE, INSERT, DELETE = map(int, Edit)  # plain numbers, for the kernels
_NOTHING = len(Kind) * DIRECTIONS  # a symbol of no kind, for what lies before a string
_signed: Callable[[Any], Any] = np.int64  # in a kernel, `int` would leave a byte unsigned

Symbols = NDArray[np.uint8]
Around = tuple[int, int, int]
"""A symbol between the one before it and the one after it."""


@kernel
def turn(a: int, b: int) -> int:
    """How many of the 16 directions lie between two symbols, 0 to 8."""
    difference = (a - b) & (DIRECTIONS - 1)
    return min(difference, DIRECTIONS - difference)


@kernel
def _around(string: Symbols, at: int) -> Around:
    before = _signed(string[at - 1]) if at else _NOTHING
    return before, _signed(string[at]), _signed(string[min(at + 1, len(string) - 1)])


@kernel
def _next_edit(around_a: Around, around_b: Around) -> tuple[int, float]:
    """The one edit that applies to two symbols, and its cost."""
    (before_a, a, after_a), (before_b, b, after_b) = around_a, around_b
    kind_a, kind_b, apart = a // DIRECTIONS, b // DIRECTIONS, turn(a, b)
    if kind_a == kind_b:
        return SUBSTITUTE, apart / 8
    # A corner that only one side has: the other side is already heading the new way.
    if kind_a == CORNER and turn(after_a, b) < apart:
        return INSERT, GAP
    if kind_b == CORNER and turn(after_b, a) < apart:
        return DELETE, GAP
    # A move that one hand makes in the air and the other on the paper.
    if apart <= SAME_WAY and max(kind_a, kind_b) == VIRTUAL:
        return SUBSTITUTE, apart / 8 + OTHER_KIND
    if before_a // DIRECTIONS == kind_a:
        return INSERT, GAP
    if before_b // DIRECTIONS == kind_b:
        return DELETE, GAP
    return SUBSTITUTE, apart / 8 + OTHER_KIND  # both sides start a new run


@kernel
def match(a: Symbols, b: Symbols, splits: NDArray[np.float32]) -> float:
    """Return the cost of editing `b` into `a`, in time linear in their lengths.

    `splits[i]` becomes the cost if the grapheme ends after `a[i]`: past the end of `b`, each
    further symbol is a split at one more gap, and before it the rest of `b` is deleted.
    """
    i = j = _signed(0)
    cost = 0.0
    while i < len(a) and j < len(b):
        edit, price = _next_edit(_around(a, i), _around(b, j))
        cost += price
        j += edit != INSERT
        splits[i] = cost + GAP * (len(b) - j)
        i += edit != DELETE
    for rest in range(i, len(a)):
        cost += GAP
        splits[rest] = cost
    return cost + GAP * (len(b) - j)


def edit_path(a: Symbols, b: Symbols) -> list[tuple[Edit, int, int, float]]:
    """Return the steps of `match`, each as its edit, the `i` and `j` after it, and its cost."""
    steps = []
    i = j = 0
    while i < len(a) or j < len(b):
        if i < len(a) and j < len(b):
            edit, price = _next_edit(_around(a, i), _around(b, j))
        else:
            edit, price = INSERT if i < len(a) else DELETE, GAP
        i, j = i + (edit != DELETE), j + (edit != INSERT)
        steps.append((Edit(edit), i, j, price))
    return steps
