"""Finding rings and boxes: a few strokes in a row that follow a convex outline round other ink.

The outline is tested in the unit square of its own bounding box, so that a ring round one word
and a frame round a paragraph pass alike, whatever the size of the writing.
"""

from collections.abc import Iterator

import numpy as np

from recognizer.ink.layout.geometry import Flags, Floats, Geometry, Indices, resampled

_MOST_SIDES = 4
_SECTORS = 24
_CLOSED = 0.85  # the share of directions from the centre in which the outline lies
_HOLLOW = 0.72  # the outline keeps this far from the centre, where 1 is a ring that fills the box
_ON_OUTLINE = 0.9  # the share of it that must; the rest is overshoot
_INSIDE = 0.7  # the share of a stroke that lies within the outline, for it to be enclosed
_FULL = 0.3  # a frame holds this much ink for its length; the ㅁ that a vowel pokes into, less
_NUMERAL = 0.8  # narrower contents, for their height, are a circled number


def find_frames(ink: Geometry) -> Flags:
    """Mark the strokes of every frame."""
    taken = np.zeros(len(ink), np.bool_)
    for sides in _candidates(ink):
        if not taken[sides.start : sides.stop].any() and _is_frame(ink, sides):
            taken[sides] = True
    return taken


def _candidates(ink: Geometry) -> Iterator[range]:
    """The runs of strokes that are about as long as the way round their box, fewest sides first."""
    lows, highs, lengths, shortest = ink.lows, ink.highs, ink.lengths, ink.lengths
    for count in range(1, min(_MOST_SIDES, len(ink) - 1) + 1):
        if count > 1:  # each run takes one more stroke
            lows, highs = np.minimum(lows[:-1], lows[1:]), np.maximum(highs[:-1], highs[1:])
            shortest = np.minimum(shortest[:-1], shortest[1:])
            lengths = lengths[:-1] + ink.lengths[count - 1 :]
        widths, heights = (highs - lows).T
        laps = lengths / np.maximum(2 * (widths + heights), 1e-300)
        sizes, narrow = ink.sizes[: len(laps)], np.minimum(widths, heights)
        (firsts,) = (
            (laps > 0.62)
            & (laps < (2.2 if count == 1 else 1.3))  # a ring may go round twice
            & (shortest > 0.6 * narrow)
            & (narrow > 0.7 * sizes)
            & (np.maximum(widths, heights) >= sizes)
        ).nonzero()
        yield from (range(first, first + count) for first in firsts.tolist())


def _is_frame(ink: Geometry, sides: range) -> bool:
    run = slice(sides.start, sides.stop)
    low, high = ink.lows[run].min(axis=0), ink.highs[run].max(axis=0)
    inner = [index for index in ink.within(low, high).tolist() if index not in sides]
    length = ink.lengths[run].sum()
    if not inner or ink.lengths[inner].sum() < min(_FULL * length, 6 * ink.sizes[sides[0]]):
        return False
    counts = np.ceil(6 * _SECTORS * ink.lengths[run] / length).astype(int) + 1
    outline = np.concatenate(
        [resampled(ink.paths[i], n) for i, n in zip(sides, counts, strict=True)]
    )
    square = _Square(outline)
    sectors, radii = square.polar(outline)
    outer = radii > _HOLLOW
    if outer.mean() < _ON_OUTLINE or len(set(sectors[outer].tolist())) < _CLOSED * _SECTORS:
        return False
    reach = np.ones(_SECTORS)
    np.maximum.at(reach, sectors, radii)
    held = [index for index in inner if square.holds(resampled(ink.paths[index], 8), reach)]
    if not held or ink.lengths[held].sum() < min(_FULL * length, 6 * ink.sizes[sides[0]]):
        return False
    width, height = ink.highs[held].max(axis=0) - ink.lows[held].min(axis=0)
    is_round = (high - low)[0] < 1.5 * (high - low)[1]
    if is_round and len(held) < 3 and ink.is_straight[held].all():
        return False  # a box with its tick or cross
    return not is_round or len(held) > 3 or (len(held) > 1 and width > _NUMERAL * height)


class _Square:
    """Coordinates in which an outline, levelled, runs from -1 to 1 both ways."""

    def __init__(self, outline: Floats) -> None:
        x, y = (outline - outline.mean(axis=0)).T
        self._shear = float(x @ y / (x @ x)) if x @ x > 2 * (y @ y) else 0.0
        level = self._levelled(outline)
        self._half = np.maximum(np.ptp(level, axis=0) / 2, 1e-300)
        self._centre = level.min(axis=0) + self._half

    def polar(self, points: Floats) -> tuple[Indices, Floats]:
        places = ((self._levelled(points) - self._centre) / self._half) @ (1, 1j)
        return (np.angle(places) / (2 * np.pi) * _SECTORS // 1).astype(int) % _SECTORS, abs(places)

    def holds(self, points: Floats, reach: Floats) -> bool:
        sectors, radii = self.polar(points)
        return bool((radii < reach[sectors]).mean() > _INSIDE)

    def _levelled(self, points: Floats) -> Floats:
        return points @ [[1, -self._shear], [0, 1]]
