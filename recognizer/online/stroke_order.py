"""Checking the order and direction of a character's strokes against a model of it.

Each model stroke is found in the ink by a beam search. It may be a whole stroke, or a stretch
between two corners, since a quick hand joins strokes.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from recognizer.ink.model import Stroke

Path = NDArray[np.complex128]

MOST_STROKES = 40  # no character has as many
_POINTS = 12  # by which two paths are compared
_CORNER, _MOST_CORNERS = 0.05, 12  # how far a corner stands out, in a box of side 1
_DOT = 0.05  # a stroke this short has no direction
_WHOLE = 0.75  # of a stroke; the rest may be a hook
_BEAM = 30
# Costs, in sides of the box. They lean towards the model, so that a doubt is no accusation.
_MISSING = 0.95
_JOINED = 0.09  # for each end that lies inside a stroke
_BACKWARDS, _OUT_OF_TURN = 0.12, 0.09
_HEADING = 0.45  # for each unit of distance between two directions of travel
_EXPLAINED = 0.25  # the credit for each length of ink that a model stroke explains


class Slips(NamedTuple):
    """Strokes are numbered as in the model, from 0."""

    backwards: list[int]
    early: list[tuple[int, int]]
    """A stroke, and the last of those that it should have waited for."""
    late: list[tuple[int, int]]
    """A stroke, and the first of those that should have waited for it."""
    unchecked: list[int]
    """Those that were not found as strokes of their own."""


class _Piece(NamedTuple):
    start: float
    """The number of its stroke, plus up to a half for how far along that it begins."""
    end: float
    path: Path
    cost: float
    is_whole: bool


class _Matching(NamedTuple):
    cost: float
    pieces: tuple[int, ...]
    """For each model stroke so far, a piece; or -1."""
    taken: NDArray[np.bool_]


def find_slips(written: Sequence[Stroke], model: Sequence[Stroke]) -> Slips:
    """Return where the writing departs from the model's order and directions."""
    if not 0 < len(written) <= MOST_STROKES:
        return Slips([], [], [], list(range(len(model))))
    models = [_resampled(path) for path in _in_box(model, model)]
    pieces = list(_pieces(_in_box(written, model)))
    paths = np.array([piece.path for piece in pieces])
    forwards = np.array([_distances(each, paths) for each in models])
    reverse = np.array([_distances(each, paths[:, ::-1]) for each in models]) + _BACKWARDS
    costs = np.minimum(forwards, reverse) + [piece.cost for piece in pieces]
    chosen = _match(costs, models, pieces)
    found = {number: piece for number, piece in enumerate(chosen) if piece >= 0}
    # A quick hand's loops and ligatures run any way, so a part of a stroke is never blamed.
    whole = [number for number, piece in found.items() if pieces[piece].is_whole]
    early, late = _out_of_turn(sorted(whole, key=lambda number: pieces[found[number]].start))
    backwards = [n for n in whole if reverse[n, found[n]] < forwards[n, found[n]]]
    return Slips(backwards, early, late, [n for n in range(len(model)) if n not in whole])


def _match(costs: NDArray, models: Sequence[Path], pieces: Sequence[_Piece]) -> tuple[int, ...]:
    """A piece is judged by its place in the box, and by its place beside the pieces before it."""
    starts, ends = np.array([piece[:2] for piece in pieces]).T
    middles = np.array([piece.path.mean() for piece in pieces])
    shifts = middles - np.array([path.mean() for path in models])[:, None]
    beam = [_Matching(0, (), np.zeros(len(pieces), bool))]
    for number, own in enumerate(costs + np.abs(shifts) / 2):
        longer = []
        for cost, chosen, taken in beam:
            totals = np.where(taken, np.inf, cost + own)
            if before := [(n, piece) for n, piece in enumerate(chosen) if piece >= 0][-2:]:
                totals += np.mean([np.abs(shifts[number] - shifts[each]) for each in before], 0) / 2
                totals += _OUT_OF_TURN * (starts < starts[before[-1][1]])
            longer.append(_Matching(cost + _MISSING, (*chosen, -1), taken))
            for piece in totals.argsort()[:4].tolist():
                overlaps = (starts < ends[piece]) & (starts[piece] < ends)
                longer.append(_Matching(totals[piece], (*chosen, piece), taken | overlaps))
        beam = sorted(longer, key=lambda each: each.cost)[:_BEAM]
    return beam[0].pieces


def _out_of_turn(order: list[int]) -> tuple[list[tuple[int, int]], list[tuple[int, int]]]:
    """Name the fewest strokes: those outside a longest rising subsequence."""
    runs: list[list[int]] = []
    for number in order:
        runs.append([*max((run for run in runs if run[-1] < number), key=len, default=[]), number])
    in_turn = max(reversed(runs), key=len, default=[])
    early, late = [], []
    for place, number in enumerate(order):
        if number in in_turn:
            continue
        if overtaken := [n for n in order[place:] if n < number and n in in_turn]:
            early.append((number, max(overtaken)))
        else:
            late.append((number, min(n for n in order[:place] if n > number)))
    return early, late


def _distances(model: Path, paths: Path) -> NDArray[np.float64]:
    """Compare shapes, wherever they stand. A ring may be begun anywhere."""
    if _length(model) < _DOT:
        return np.abs(paths - paths.mean(axis=1, keepdims=True)).mean(axis=1)
    is_ring = abs(model[0] - model[-1]) < 1e-6
    turns = range(_POINTS - 1 if is_ring else 1)
    begun = [np.append(np.roll(model[:-1], n), model[-n - 1]) for n in turns]
    ours, theirs = np.array(begun)[:, None] - model.mean(), paths - paths.mean(axis=1)[:, None]
    headings = [np.exp(1j * np.angle(np.diff(each))) for each in (ours, theirs)]
    turned = np.abs(headings[0] - headings[1]).mean(axis=2)
    return (np.abs(ours - theirs).mean(axis=2) + _HEADING * turned).min(axis=0)


def _pieces(strokes: Sequence[Path]) -> Iterator[_Piece]:
    for number, stroke in enumerate(strokes):
        last = len(stroke) - 1
        for first, stop in combinations(_corners(stroke), 2):
            path = stroke[first : stop + 1]
            cost = _JOINED * ((first > 0) + (stop < last)) - _EXPLAINED * min(_length(path), 1)
            start, end = number + first / last / 2, number + stop / last / 2
            yield _Piece(start, end, _resampled(path), cost, stop - first >= _WHOLE * last)


def _corners(stroke: Path) -> list[int]:
    """Ramer, Douglas and Peucker's simplification, taking the most prominent corner first."""
    corners, steps = [0, len(stroke) - 1], np.arange(len(stroke))
    while len(corners) < _MOST_CORNERS:
        away = np.abs(stroke - np.interp(steps, corners, stroke[corners]))
        if away.max() < _CORNER:
            break
        corners = sorted([*corners, int(away.argmax())])
    return corners


def _in_box(strokes: Sequence[Stroke], model: Sequence[Stroke]) -> list[Path]:
    """Stretch the ink to the model's proportions, unless either is little more than a line."""
    points = np.concatenate([stroke[:, :2] for stroke in strokes])
    size, wanted = np.ptp(points, axis=0), np.ptp(np.concatenate(model), axis=0)
    is_flat = any(each.min() <= 0.2 * each.max() for each in (size, wanted))
    scale = 1 / (size.max() or 1) if is_flat else wanted / wanted.max() / size
    middle = points.min(axis=0) + size / 2
    return [_resampled((stroke[:, :2] - middle) * scale @ (1, 1j), 96) for stroke in strokes]


def _resampled(path: Path, count: int = _POINTS) -> Path:
    travelled = np.abs(np.diff(path, prepend=path[0])).cumsum()
    return np.interp(np.linspace(0, travelled[-1], count), travelled, path)


def _length(path: Path) -> float:
    return float(np.abs(np.diff(path)).sum())
