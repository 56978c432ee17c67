"""Which strokes an eraser or a scratch-out takes away."""

import numpy as np
from numpy.typing import NDArray

from app.documents.ink import PadStroke
from app.documents.model import Place
from app.pad.gestures.geometry import STEP, Points, covered, distances, evenly, ink_near
from app.pad.paper.layout import PaperLayout

SCRATCH_TURNS = 4  # to and fro, twice and a half
THOROUGH_TURNS = 6  # more than a ㄹ run together with its vowel, so it may take single strokes
LEAST_CHARACTER = 0.8  # the length of the ink of a small syllable
SCRATCH_LENGTH = 3.2  # times its own diagonal
SCRATCHED_CELL = 0.6  # scratching out this share of a character takes all of it

Hits = dict[Place, set[int]]
"""Strokes, by their cell and their number in it."""


def under_eraser(layout: PaperLayout, path: Points, radius: float) -> Hits:
    """Return the strokes that an eraser touches on its way between two points."""
    steps = 2 + int(np.hypot(*(path[-1] - path[0])) / radius)
    spots = np.linspace(path[0], path[-1], steps)
    hits: Hits = {}
    for place, strokes in ink_near(layout, path):
        touched = {n for n, other in enumerate(strokes) if distances(other, spots).min() < radius}
        if touched:
            hits[place] = touched
    return hits


def scratched_out(layout: PaperLayout, stroke: PadStroke) -> Hits:
    """Return the strokes under a scribble, or none if the stroke is writing.

    A cursive ㄹ is a zigzag too. It may run over a stroke or two, but not over a whole character.
    """
    points = stroke[:, :2]
    if (turns := _zigzag_turns(points)) < SCRATCH_TURNS:
        return {}
    hits: Hits = {}
    for place, strokes in ink_near(layout, points):
        masks = [covered(evenly(other), points) for other in strokes]
        everything = np.concatenate(masks)
        is_whole = everything.mean() > SCRATCHED_CELL
        if turns < THOROUGH_TURNS and not (is_whole and everything.sum() * STEP > LEAST_CHARACTER):
            continue
        if is_whole:
            hits[place] = set(range(len(strokes)))
        elif parts := {n for n, mask in enumerate(masks) if len(mask) > 4 and mask.mean() > 0.8}:
            hits[place] = parts
    return hits


def _zigzag_turns(points: Points) -> int:
    length = np.hypot(*np.diff(points, axis=0).T).sum()
    if length < SCRATCH_LENGTH * np.hypot(*np.ptp(points, axis=0)) or length < 0.8:
        return 0
    # The hand swings along the direction in which it travels most.
    steps = np.diff(evenly(points), axis=0)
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
