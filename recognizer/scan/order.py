"""Putting lines in reading order: down each column, but across the rows of a table."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from statistics import median
from typing import NamedTuple

import numpy as np

from recognizer.scan.results import Block, Box, Line, Word

_COLUMN_WIDTH = 7  # character heights; cells of a table are mostly narrower
_DEEPEST = 12  # columns within columns


class _Run(NamedTuple):
    """Words with no gap between them that could be a gutter."""

    words: tuple[Word, ...]
    box: Box
    size: float


def arrange(lines: Iterable[Line], gutter: float) -> tuple[Block, ...]:
    """Regroup words into lines and blocks. A gutter is at least `gutter` characters wide."""
    runs = [run for line in lines for run in _runs(line, gutter)]
    height = Box.around(run.box for run in runs).height if runs else 0
    regions = _regions(runs, gutter, height)
    return tuple(block for region in regions for block in _blocks(_rows(region)))


def phrases(line: Line, gap: float) -> list[Line]:
    """Split a line wherever its words stand more than `gap` pixels apart."""
    boxes = enumerate(pairwise(word.box for word in line.words), 1)
    cuts = [index for index, (before, after) in boxes if after.left - before.right > gap]
    return [Line(line.words[start:end]) for start, end in pairwise([0, *cuts, len(line.words)])]


def _runs(line: Line, gutter: float) -> Iterator[_Run]:
    heights = sorted(word.box.height for word in line.words)
    size = heights[len(heights) * 3 // 4]
    return (_Run(phrase.words, phrase.box, size) for phrase in phrases(line, gutter * size))


def _regions(runs: list[_Run], gutter: float, height: int, depth: int = 0) -> Iterator[list[_Run]]:
    """Split at the tallest gutter into what lies above, left, right and below, and so on."""
    found = _tallest_gutter(runs, gutter, height) if len(runs) > 3 and depth < _DEEPEST else None
    if found is None:
        yield from [runs] if runs else []
        return
    x, top, bottom = found
    parts: tuple[list[_Run], ...] = [], [], [], []
    for run in runs:
        y = _middle(run.box)
        parts[0 if y < top else 3 if y > bottom else 1 if run.box.left < x else 2].append(run)
    for part in parts:
        yield from _regions(part, gutter, height, depth + 1)


def _tallest_gutter(
    runs: list[_Run], gutter: float, height: int
) -> tuple[float, float, float] | None:
    size = median(run.size for run in runs)
    boxes = np.array([run.box for run in runs], float)
    left, top, right, bottom = boxes.T
    heads, tails = (np.array([run.words[end].box for run in runs]) for end in (0, -1))
    y = (top + bottom) / 2
    wide = right - left > _COLUMN_WIDTH * size
    best, most = None, 0.0
    # A gutter ends where the lines of the next column begin.
    for x in np.unique((left[wide] / (size / 4)).astype(int)) * size / 4 - 0.3 * gutter * size:
        blocked = (left < x + 0.25 * gutter * size) & (right > x - 0.25 * gutter * size)
        for upper, lower in pairwise([-np.inf, *np.sort(y[blocked]), np.inf]):
            upper, lower = upper + size / 2, lower - size / 2
            if lower - upper < 2 * size:
                continue
            beside = (y > upper) & (y < lower)
            sides = beside & (left < x), beside & (left >= x)
            worth = _column_worth(boxes[sides[0]], boxes[sides[1]], size, height)
            if _out_of_step(tails[sides[0]], heads[sides[1]]):
                worth = np.count_nonzero(beside)
            if worth > most:
                best, most = (x, *_trimmed(y, beside, *sides, size)), worth
    return best


def _column_worth(lefts: np.ndarray, rights: np.ndarray, size: float, height: int) -> float:
    """How many full lines flank a gap, or 0 if it only parts the cells of a table or a list."""
    full = [side[side[:, 2] - side[:, 0] > _COLUMN_WIDTH * size] for side in (lefts, rights)]
    fewer, more = sorted(map(len, full))
    if fewer < 2 or any(len(f) < 0.3 * len(s) for f, s in zip(full, (lefts, rights), strict=True)):
        return 0
    if min(side[:, 3].max() for side in full) < max(side[:, 1].min() for side in full):
        return 0  # one lies above the other
    both = np.vstack(full)
    tall = np.ptp(both[:, 1::2]) > 0.4 * height
    return fewer + more if more >= 8 or (tall and more >= 3) else 0


def _out_of_step(lefts: np.ndarray, rights: np.ndarray) -> bool:
    """Whether rows stand side by side without lining up, which those of a table would."""
    if not (1 < len(lefts) < 40 and 1 < len(rights) < 40):
        return False
    (_, top, _, bottom), (_, other_top, _, other_bottom) = lefts.T[:, :, None], rights.T
    shared = np.minimum(bottom, other_bottom) - np.maximum(top, other_top)
    overlap = shared / (np.maximum(bottom, other_bottom) - np.minimum(top, other_top))
    facing = (side[side > 0] for side in (overlap.max(axis=1), overlap.max(axis=0)))
    return all(len(side) > 1 and side.max() < 0.62 and side.mean() < 0.5 for side in facing)


def _trimmed(
    y: np.ndarray, beside: np.ndarray, lefts: np.ndarray, rights: np.ndarray, size: float
) -> tuple[float, float]:
    """Return the rows that two columns span, less a running head or foot set apart from them."""
    rows = np.sort(y[beside])
    top, bottom = rows[0], rows[-1]
    body = rows[(rows > top + size) & (rows < bottom - size)]
    if len(body) > 10:
        apart = max(3 * size, 1.6 * median(np.diff(np.sort(y[lefts])).tolist() or [0]))
        top = body[0] if body[0] - top > apart else top
        bottom = body[-1] if bottom - body[-1] > apart else bottom
    return top - 1, bottom + 1


def _rows(runs: Sequence[_Run]) -> list[Line]:
    """Join the runs that stand side by side, following each row from left to right."""
    rows: list[list[_Run]] = []
    ends = np.zeros((len(runs), 3))  # of each row: its right end, and the middle and size there
    for run in sorted(runs, key=lambda run: run.box.left):
        right, middle, size = ends[: len(rows)].T
        step = np.abs(middle - _middle(run.words[0].box))
        fits = (step < 0.55 * np.maximum(size, run.size)) & (right < run.box.left + run.size)
        fits &= np.maximum(size, run.size) < 2.5 * np.minimum(size, run.size)
        index = int(np.argmin(np.where(fits, step, np.inf))) if fits.any() else len(rows)
        if index == len(rows):
            rows.append([])
        rows[index].append(run)
        ends[index] = run.box.right, _middle(run.words[-1].box), run.size
    lines = [Line(tuple(word for run in row for word in run.words)) for row in rows]
    return sorted(lines, key=lambda line: median(_middle(word.box) for word in line.words))


def _blocks(lines: Sequence[Line]) -> Iterator[Block]:
    """Start a new block wherever lines stand clearly further apart than usual."""
    boxes = [line.box for line in lines]
    steps = [_middle(below) - _middle(above) for above, below in pairwise(boxes)]
    usual = min(median(steps or [0]), 2.5 * median(box.height for box in boxes))
    cuts = [index for index, step in enumerate(steps, 1) if step > 1.5 * usual]
    for start, end in pairwise([0, *cuts, len(lines)]):
        yield Block(tuple(lines[start:end]))


def _middle(box: Box) -> float:
    return (box.top + box.bottom) / 2
