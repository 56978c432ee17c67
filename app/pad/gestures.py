"""What a stroke means: a tap, a scratch-out, or writing, and then for which cell.

Strokes here are in units of a cell's side, from the corner of the paper.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QPointF, QRectF

from app.documents.ink import Trace
from app.documents.model import Place
from app.pad.paper.layout import Layout

TAP = 0.045  # a hand that means to tap slips less than this
DOT_GAP = 0.25  # between the dot of a ㅎ and its bar
DOT_DELAY = 800  # milliseconds
FIRMLY_INSIDE = 0.12  # a stroke that starts this deep in a cell is meant for it
OVERHANG = 0.06  # how far past its cell a character's own stroke may lie...
JOINED_OVERHANG = 0.25  # ...and how far, if it starts on that character's ink
TOUCHING = 0.08
SCRATCH_TURNS = 4  # to and fro, twice and a half
THOROUGH_TURNS = 6  # more than a ㄹ run together with its vowel, so it may take single strokes
LEAST_CHARACTER = 0.8  # the length of the ink of a small syllable
STEP = 0.02
SCRATCH_LENGTH = 3.2  # times its own diagonal
SCRATCHED_CELL = 0.6  # scratching out this share of a character takes all of it

Points = NDArray[np.float32]
Hits = dict[Place, set[int]]
"""Strokes, by their cell and their number in it."""


def is_tap(stroke: Trace) -> bool:
    return bool(np.ptp(stroke[:, :2], axis=0).max() < TAP)


def is_first_dot(layout: Layout, place: Place, tap: Trace, stroke: Trace) -> bool:
    """Whether a tap on an empty cell was, as the next stroke shows, the dot of a ㅎ or a ㅊ."""
    x, y = tap[0, :2]
    left, top = stroke[:, :2].min(axis=0)
    above = left < x < stroke[:, 0].max() and 0 < top - y < DOT_GAP
    soon = stroke[0, 2] - tap[-1, 2] < DOT_DELAY
    return bool(above and soon) and layout.page.cell(place).blank


def owner(layout: Layout, stroke: Trace, current: Place | None) -> Place:
    """Return the cell that a stroke was written for. `current` is the one written last."""
    points = stroke[:, :2]
    start, centre = points[0], (points.min(axis=0) + points.max(axis=0)) / 2
    # A band lies half over the row above it, as far as strokes are concerned.
    lowered = np.array([0, layout.band / 2 / layout.size], np.float32)
    at_start, at_centre = _place(layout, start - lowered), _place(layout, centre - lowered)
    if layout.line(at_centre.line).ruled or layout.line(at_start.line).ruled:
        return at_centre
    if _beyond(layout, at_start, start) < -FIRMLY_INSIDE:
        return at_start
    if current and not layout.line(current.line).ruled and (ink := _ink_of(layout, current)):
        joined = min(_distances(other, start[None]).min() for other in ink) < TOUCHING
        went_back = at_start == at_centre and layout.page.cell(at_centre).ink
        reach = JOINED_OVERHANG if joined else 0 if went_back else OVERHANG
        if _beyond(layout, current, centre) < reach:
            return current
    return at_centre


def under_eraser(layout: Layout, path: Points, radius: float) -> Hits:
    """Return the strokes that an eraser touches on its way between two points."""
    steps = 2 + int(np.hypot(*(path[-1] - path[0])) / radius)
    spots = np.linspace(path[0], path[-1], steps)
    hits: Hits = {}
    for place, strokes in _ink_near(layout, path):
        touched = {n for n, other in enumerate(strokes) if _distances(other, spots).min() < radius}
        if touched:
            hits[place] = touched
    return hits


def scratched_out(layout: Layout, stroke: Trace) -> Hits:
    """Return the strokes under a scribble, or none if the stroke is writing.

    A cursive ㄹ is a zigzag too. It may run over a stroke or two, but not over a whole character.
    """
    points = stroke[:, :2]
    if (turns := _zigzag_turns(points)) < SCRATCH_TURNS:
        return {}
    hits: Hits = {}
    for place, strokes in _ink_near(layout, points):
        covered = [_covered(_evenly(other), points) for other in strokes]
        everything = np.concatenate(covered)
        is_whole = everything.mean() > SCRATCHED_CELL
        if turns < THOROUGH_TURNS and not (is_whole and everything.sum() * STEP > LEAST_CHARACTER):
            continue
        if is_whole:
            hits[place] = set(range(len(strokes)))
        elif parts := {n for n, mask in enumerate(covered) if len(mask) > 4 and mask.mean() > 0.8}:
            hits[place] = parts
    return hits


def _zigzag_turns(points: Points) -> int:
    length = np.hypot(*np.diff(points, axis=0).T).sum()
    if length < SCRATCH_LENGTH * np.hypot(*np.ptp(points, axis=0)) or length < 0.8:
        return 0
    # The hand swings along the direction in which it travels most.
    steps = np.diff(_evenly(points), axis=0)
    axis = np.linalg.eigh(steps.T @ steps)[1][:, -1]
    return _turns(points @ axis)


def _turns(positions: NDArray[np.floating]) -> int:
    """Count the reversals, leaving out those smaller than a real swing."""
    least = min(0.3, 0.4 * float(np.ptp(positions)))
    swings, heading = 0, 0
    low = high = float(positions[0])
    for position in positions.tolist():
        low, high = min(low, position), max(high, position)
        if heading <= 0 and position - low > least:
            swings, heading, high = swings + 1, 1, position
        elif heading >= 0 and high - position > least:
            swings, heading, low = swings + 1, -1, position
    return swings - 1


def _covered(points: Points, scribble: Points) -> NDArray[np.bool_]:
    """Say which points lie within the scribble's bounding octagon, or just outside it."""
    half = np.sqrt(0.5)
    axes = np.array([[1, 0, half, half], [0, 1, half, -half]])
    along, bounds = points @ axes, scribble @ axes
    return ((along > bounds.min(axis=0) - 0.04) & (along < bounds.max(axis=0) + 0.04)).all(axis=1)


def _evenly(points: Points) -> Points:
    """Return points about `STEP` apart, so that a quick straight stroke has no holes."""
    along = np.concatenate([[0], np.hypot(*np.diff(points, axis=0).T).cumsum()])
    marks = np.linspace(0, along[-1], min(2 + int(along[-1] / STEP), 2000))
    return np.stack([np.interp(marks, along, axis) for axis in points.T], axis=1, dtype=np.float32)


def _distances(stroke: Points, spots: Points) -> NDArray[np.float32]:
    return np.linalg.norm(_evenly(stroke)[:, None] - spots[None], axis=2)


def _ink_near(layout: Layout, points: Points) -> Iterator[tuple[Place, list[Points]]]:
    low, high = (points.min(axis=0) * layout.size), (points.max(axis=0) * layout.size)
    for place in layout.places_in(QRectF(QPointF(*low.tolist()), QPointF(*high.tolist()))):
        if strokes := _ink_of(layout, place):
            yield place, strokes


def _ink_of(layout: Layout, place: Place) -> list[Points]:
    ink = layout.page.cell(place).ink
    return [stroke[:, :2] + corner(layout, place) for stroke in ink.strokes] if ink else []


def corner(layout: Layout, place: Place) -> Points:
    origin = layout.origin(place)
    return np.array([origin.x(), origin.y()], np.float32) / np.float32(layout.size)


def _place(layout: Layout, point: Points) -> Place:
    return layout.place_at(QPointF(*(point * layout.size).tolist()))


def _beyond(layout: Layout, place: Place, point: Points) -> float:
    """How far outside a cell a point lies; negative inside."""
    return float(np.abs(point - corner(layout, place) - 0.5).max() - 0.5)
