"""Path flattening: from the operators that build a path to the points of its subpaths."""

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from pikepdf import Matrix

from recognizer.pdf.content import (
    ARITY,
    CLOSE,
    CURVE,
    FROM_HERE,
    MOVE,
    RECTANGLE,
    TO_END,
    Bytes,
    Construction,
    Floats,
)
from recognizer.runtime import kernel

FARTHEST = 1e9  # points

_STEPS = 4  # a pen's curves are a few points long
_BERNSTEIN = np.array(
    [
        [(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t**3]
        for t in np.linspace(0, 1, _STEPS + 1)[1:]
    ]
)


def flatten(path: Construction, matrix: Matrix, close: bool = False) -> tuple[list[Floats], bool]:
    """Return the subpaths, and whether any segment is a curve. One that is too far has none."""
    operators = np.append(path.operators, np.uint8(CLOSE)) if close else path.operators
    controls, starts, is_curved = _segments(operators, path.operands)
    a, b, c, d, e, f = matrix.shorthand
    with np.errstate(all="ignore"):
        controls = controls.reshape(-1, 4, 2) @ [[a, b], [c, d]] + (e, f)
    if not (len(controls) and np.abs(controls).max() < FARTHEST):
        return [], is_curved
    points = _BERNSTEIN @ controls
    return [
        np.concatenate([controls[start, :1], points[start:stop].reshape(-1, 2)])
        for start, stop in pairwise([*starts.nonzero()[0].tolist(), len(points)])
    ], is_curved


@kernel
def bounds(points: Floats) -> Floats:
    """Left, top, right and bottom."""
    box = np.empty(4)
    for axis in range(2):
        box[axis], box[axis + 2] = points[:, axis].min(), points[:, axis].max()
    return box


@kernel
def _segments(operators: Bytes, operands: Floats) -> tuple[Floats, NDArray[np.bool_], bool]:
    """Return every segment as a cubic Bézier curve, and whether it begins a subpath."""
    most = len(operators) + 3 * (operators == RECTANGLE).sum()
    controls, starts = np.empty((most, 8)), np.zeros(most, np.bool_)
    x = y = first_x = first_y = np.nan
    count, at, is_lifted, is_curved = 0, 0, True, False
    for operator in operators:
        given, at = operands[at : at + ARITY[operator]], at + ARITY[operator]
        # Some writers move to the current point before every segment.
        if operator == RECTANGLE or (
            operator == MOVE and (is_lifted or given[0] != x or given[1] != y)
        ):
            x, y, first_x, first_y, is_lifted = given[0], given[1], given[0], given[1], True
        is_closed = operator == CLOSE and not is_lifted and x == first_x and y == first_y
        is_curved |= operator in (CURVE, FROM_HERE, TO_END)
        sides = 0 if operator == MOVE or is_closed or np.isnan(x) else 1
        for side in range(4 if operator == RECTANGLE else sides):
            if operator == RECTANGLE:
                end_x, end_y = first_x + given[2] * (side < 2), first_y + given[3] * (0 < side < 3)
            elif operator == CLOSE:
                end_x, end_y = first_x, first_y
            else:
                end_x, end_y = given[-2], given[-1]
            row = controls[count]
            row[0], row[1], row[2], row[3] = x, y, x, y
            row[4], row[5], row[6], row[7] = end_x, end_y, end_x, end_y
            if operator in (CURVE, TO_END):
                row[2], row[3] = given[0], given[1]
            if operator in (CURVE, FROM_HERE):
                row[4], row[5] = given[-4], given[-3]
            starts[count], count = is_lifted, count + 1
            x, y, is_lifted = end_x, end_y, False
        is_lifted |= operator in (CLOSE, RECTANGLE)
    return controls[:count], starts[:count], is_curved
