"""Putting lines in reading order: down each column, but across the rows of a table."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from statistics import median

import numpy as np

from recognizer.scan.layout.gutters import WordRun, middle, tallest_gutter
from recognizer.scan.layout.row_slopes import row_slopes
from recognizer.scan.results import Block, Box, Line, Word

_DEEPEST = 12  # columns within columns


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


def _runs(line: Line, gutter: float) -> Iterator[WordRun]:
    heights = sorted(word.box.height for word in line.words)
    size = heights[len(heights) * 3 // 4]
    return (WordRun(phrase.words, phrase.box, size) for phrase in phrases(line, gutter * size))


def _regions(
    runs: list[WordRun], gutter: float, height: int, depth: int = 0
) -> Iterator[list[WordRun]]:
    """Split at the tallest gutter into what lies above, left, right and below, and so on."""
    found = tallest_gutter(runs, gutter, height) if len(runs) > 3 and depth < _DEEPEST else None
    if found is None:
        yield from [runs] if runs else []
        return
    for quarter in range(4):
        part = [run for run in runs if found.quarter(run.box) == quarter]
        yield from _regions(part, gutter, height, depth + 1)


def _rows(runs: Sequence[WordRun]) -> list[Line]:
    """Join the runs that stand side by side, following each row from left to right."""
    slopes = row_slopes(runs)

    def level(word: Word) -> float:
        box = word.box
        return slopes.row_at((box.left + box.right) / 2, middle(box))

    rows: list[list[WordRun]] = []
    ends = np.zeros((len(runs), 3))  # of each row: its right end, and the level and size there
    for run in sorted(runs, key=lambda run: run.box.left):
        right, y, size = ends[: len(rows)].T
        step = np.abs(y - level(run.words[0]))
        larger, smaller = np.maximum(size, run.size), np.minimum(size, run.size)
        # Small print close by may sit lower, as the time does beside a message.
        is_aside = (smaller < 0.8 * larger) & (run.box.left - right < 2 * larger)
        fits = (step < np.where(is_aside, 0.9, 0.55) * larger) & (right < run.box.left + run.size)
        fits &= larger < 2.5 * smaller
        index = int(np.argmin(np.where(fits, step, np.inf))) if fits.any() else len(rows)
        if index == len(rows):
            rows.append([])
        rows[index].append(run)
        ends[index] = run.box.right, level(run.words[-1]), run.size
    lines = [Line(tuple(word for run in row for word in run.words)) for row in rows]
    return sorted(lines, key=lambda line: median(map(level, line.words)))


def _blocks(lines: Sequence[Line]) -> Iterator[Block]:
    """Start a new block wherever lines stand clearly further apart than usual."""
    boxes = [line.box for line in lines]
    steps = [middle(below) - middle(above) for above, below in pairwise(boxes)]
    usual = min(median(steps or [0]), 2.5 * median(box.height for box in boxes))
    cuts = [index for index, step in enumerate(steps, 1) if step > 1.5 * usual]
    for start, end in pairwise([0, *cuts, len(lines)]):
        yield Block(tuple(lines[start:end]))
