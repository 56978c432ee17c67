"""Tables that were ruled with a pen. Such rules lean, wobble, and stop short of one another."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import fmean
from typing import NamedTuple

import cv2
import numpy as np

from recognizer.confidence import LEGIBLE
from recognizer.ink.model import Stroke
from recognizer.scan.layout.tables import holds_a_table, number_cells
from recognizer.scan.results import Box, Line, Table
from recognizer.scan.structure.measures import group_touching, grow

# Lengths are in sizes.
_WOBBLE = 0.4
_REACH = 0.35  # by twice this a rule may stop short
_SHORTEST = 1.0
_SLOPE = 0.25
_MOST_RULES = 200


class _Rule(NamedTuple):
    box: Box
    is_level: bool

    @property
    def place(self) -> float:
        return fmean(self.box[self.is_level :: 2])

    @property
    def ends(self) -> tuple[int, ...]:
        return self.box[not self.is_level :: 2]


def find_ink_tables(strokes: Sequence[Stroke], lines: Sequence[Line], size: float) -> list[Table]:
    """`strokes` are those that are no writing."""
    rules = [rule for stroke in strokes for rule in _find_rules(stroke, size)]
    networks = group_touching([grow(rule.box, _REACH * size) for rule in rules])
    tables = (_divide([rules[n] for n in e], size) for e in networks if 1 < len(e) <= _MOST_RULES)
    return [table for table in tables if table.cells and _is_filled_in(table, lines)]


def _is_filled_in(table: Table, lines: Sequence[Line]) -> bool:
    """The axes of a graph divide the page too, but what lies between them reads badly."""
    parts = (part for parts in table.contents(lines).values() for part in parts)
    legible = [g.text.isalnum() and g.confidence >= LEGIBLE for part in parts for g in part.glyphs]
    return holds_a_table(table, lines) and fmean(legible) > 0.5


def _find_rules(stroke: Stroke, size: float) -> Iterator[_Rule]:
    """One stroke may go round a corner, or round the whole table."""
    corners = cv2.approxPolyDP(stroke[:, :2].astype(np.float32), _WOBBLE * size, closed=False)
    for (x0, y0), (x1, y1) in pairwise(corners[:, 0].round().astype(int).tolist()):
        box = Box(min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1))
        short, long = sorted((box.width, box.height))
        if long > _SHORTEST * size and short < _SLOPE * long:
            yield _Rule(box, box.width > box.height)


def _divide(rules: Sequence[_Rule], size: float) -> Table:
    """Draw the rules on a lattice of their own rows and columns. Its holes are the cells."""
    xs, ys = edges = [_find_edges(rules, is_level, size) for is_level in (False, True)]
    if min(len(xs), len(ys)) < 3:
        return Table(())
    holes = np.ones((2 * len(ys) - 1, 2 * len(xs) - 1), np.uint8)
    holes[::2, ::2] = holes[[0, -1]] = holes[:, [0, -1]] = 0  # many tables are open at the sides
    for rule in rules:
        across, along = edges[rule.is_level], edges[not rule.is_level]
        middles = (along[1:] + along[:-1]) / 2
        passed = np.flatnonzero((rule.ends[0] < middles) & (middles < rule.ends[1]))
        at = 2 * abs(across - rule.place).argmin()
        (holes if rule.is_level else holes.T)[at, 2 * passed + 1] = 0
    found = cv2.connectedComponentsWithStats(holes, connectivity=4)[2][1:].tolist()
    boxes = [
        Box(*map(round, (xs[x // 2], ys[y // 2], xs[(x + w + 1) // 2], ys[(y + h + 1) // 2])))
        for x, y, w, h, _ in found
    ]
    return Table(tuple(number_cells(boxes, size / 4)))


def _find_edges(rules: Sequence[_Rule], is_level: bool, size: float) -> np.ndarray:
    """Return where rules run one way, and where the others end if that is a cell further out."""
    places = np.sort([rule.place for rule in rules if rule.is_level == is_level])
    ends = [end for rule in rules if rule.is_level != is_level for end in rule.ends]
    if not (len(places) and ends):
        return np.empty(0)
    runs = np.split(places, np.flatnonzero(np.diff(places) > 0.8 * size) + 1)
    before = [min(ends)] if min(ends) < places[0] - 1.1 * size else []
    after = [max(ends)] if max(ends) > places[-1] + 1.1 * size else []
    return np.array([*before, *(run.mean() for run in runs), *after])
