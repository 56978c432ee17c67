"""Finding words that were written between the lines: at a caret, or over a word that is struck out.

Many letters are shaped like a caret. What tells it from them is that it points into a line, and
that the pen goes from it, or comes to it, with a few words that stand clear of that line.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from recognizer.ink.layout.geometry import Flags, Floats, Geometry, Indices
from recognizer.ink.layout.strikes import Strike

_LOWEST, _WIDEST = 0.25, 8.0  # of a caret
_GAP = 2.2  # between the words of an insertion
_MOST_STROKES = 120
_BESIDE = 4.0  # how far from the place of an insertion the line must have ink
_COMPANY = 8  # strokes on either side of one, which show where its line runs


class Insertion(NamedTuple):
    caret: list[int]
    words: list[int]
    host: int
    """A stroke of the line, next to the place."""
    x: float


class _Line(NamedTuple):
    """The writing on either side of a place."""

    nearest: list[int]
    top: float
    bottom: float


def find_insertions(ink: Geometry, strikes: Sequence[Strike], free: Flags) -> Iterator[Insertion]:
    """Only strokes that are `free` take part."""
    free = free.copy()
    found = (_at_caret(ink, caret, free) for caret in _wedges(ink) if free[caret].all())
    replacements = (_over(ink, strike, free) for strike in strikes)
    for each in (found, replacements):
        for insertion in filter(None, each):
            free[insertion.caret + insertion.words] = False
            yield insertion


def _wedges(ink: Geometry) -> Iterator[list[int]]:
    """Yield each stroke, or pair that meets, which goes across by way of one high or low point."""
    starts, ends = (np.array([path[at] for path in ink.paths]) for at in (0, -1))
    across, down = abs(ends - starts).T
    is_sized = (ink.heights > _LOWEST * ink.sizes) & (ink.widths < _WIDEST * ink.sizes)
    is_wedge = (across > 0.6 * ink.widths) & (down < 0.65 * ink.heights)
    is_wedge &= (ink.lengths < 1.25 * np.hypot(ink.widths, 2 * ink.heights)) & is_sized
    is_wedge &= (ink.widths > 0.3 * ink.heights) & (ink.heights > 0.15 * ink.widths)
    yield from ([index] for index in np.flatnonzero(is_wedge).tolist())
    leans = np.sign(ends - starts).prod(axis=1) * (is_sized & ink.is_straight & (across > down / 4))
    is_level = abs(np.diff(ink.centres[:, 1])) < 0.25 * ink.heights[1:]
    meets = abs(abs(np.diff(ink.centres[:, 0])) - (across[1:] + across[:-1]) / 2) < across[1:] / 3
    for index in np.flatnonzero((leans[1:] * leans[:-1] < 0) & is_level & meets).tolist():
        yield [index, index + 1]


def _at_caret(ink: Geometry, caret: list[int], free: Flags) -> Insertion | None:
    size = float(ink.sizes[caret[0]])
    apex, depth = _apex([ink.paths[index] for index in caret])
    for first in (n for n in (caret[-1] + 1, caret[0] - 1) if depth and 0 <= n < len(ink)):
        is_above = ink.centres[first, 1] < apex[1]
        if depth > 0 and not is_above:
            continue
        edge = apex[1] - 0.3 * size if is_above else apex[1] - 0.5 * depth
        words = _follow(ink, first, 1 if first > caret[0] else -1, edge, free)
        if not words or not _is_by(ink, words, apex[0], size):
            continue
        line = _line_at(ink, np.add(apex, (0, 0.4 * size * np.sign(depth))), caret + words, free)
        # At either end of a line, only a pen that came back to it tells a caret from a letter.
        came_back = first > caret[0] > max(line.nearest, default=len(ink)) + _COMPANY
        if not (len(line.nearest) == 2 or came_back) or not _is_whole(ink, caret + words, line):
            continue
        first_few = sorted(words, key=lambda n: abs(ink.centres[n, 0] - apex[0]))[:_COMPANY]
        if not _stands_clear(ink, first_few, line):  # the line may slope
            continue
        # A V with a superscript is written in its turn, and stands within its line.
        is_late = max(line.nearest) < caret[0]
        outside = line.top - apex[1] + depth if depth > 0 else apex[1] - depth - line.bottom
        is_led = is_late and first > caret[0]
        is_plain = is_led or (outside > 0.3 * abs(depth) and (is_late or len(words) > 3))
        reaches = line.top - 0.6 * size < apex[1] < line.bottom + 0.4 * size
        overlap = min(ink.highs[words, 1].max() - apex[1], apex[1] - ink.lows[words, 1].min())
        if is_plain and reaches and overlap < (0.2 * size if is_above else 0.4 * depth):
            return Insertion(caret, words, line.nearest[0], float(apex[0]))
    return None


def _over(ink: Geometry, strike: Strike, free: Flags) -> Insertion | None:
    low, high = ink.lows[strike.struck].min(axis=0), ink.highs[strike.struck].max(axis=0)
    first, centre = strike.strokes[-1] + 1, (low + high) / 2
    if first == len(ink) or ink.centres[first, 1] > low[1]:
        return None
    words, reach = _follow(ink, first, 1, low[1] + 0.2 * (high - low)[1], free), (high - low)[0] / 2
    if not words or not _is_by(ink, words, centre[0], reach):
        return None
    line = _line_at(ink, centre, words, free, reach)
    is_close = low[1] - ink.highs[words, 1].max() < 0.8 * (high - low)[1]
    if line.nearest and is_close and _stands_clear(ink, words, line):
        return Insertion([], words, line.nearest[0], float(centre[0]))
    return None


def _apex(arms: list[Floats]) -> tuple[Floats, float]:
    """Return the point of a wedge, and how far it is below the ends: 0 if it is lopsided."""
    points, ends = np.concatenate(arms), np.concatenate([arm[[0, -1]] for arm in arms])
    left, right = ends[ends[:, 0].argmin()], ends[ends[:, 0].argmax()]
    level = (left[1] + right[1]) / 2
    apex = points[abs(points[:, 1] - level).argmax()]
    is_central = abs(2 * apex[0] - left[0] - right[0]) < 0.64 * (right[0] - left[0])
    is_even = abs(left[1] - right[1]) < 0.7 * abs(apex[1] - level)
    return apex, float(apex[1] - level) if is_central and is_even else 0.0


def _follow(ink: Geometry, first: int, step: int, edge: float, free: Flags) -> list[int]:
    """Return the strokes from the first on, until the pen jumps or crosses a level `edge`."""
    strokes = np.arange(first, first + step * _MOST_STROKES, step)
    strokes = strokes[(strokes >= 0) & (strokes < len(ink))]
    lows, highs, levels = ink.lows[strokes], ink.highs[strokes], ink.centres[strokes, 1]
    gaps = np.zeros_like(lows)
    gaps[1:] = np.maximum(
        lows[1:] - np.maximum.accumulate(highs)[:-1], np.minimum.accumulate(lows)[:-1] - highs[1:]
    )
    goes_on = (gaps < ink.sizes[first] * np.array([_GAP, 0.7])).all(axis=1) & free[strokes]
    goes_on &= (levels < edge) == (levels[0] < edge)
    return (
        []
        if goes_on.all() and len(strokes) == _MOST_STROKES
        else sorted(strokes[np.logical_and.accumulate(goes_on)].tolist())
    )


def _is_by(ink: Geometry, words: list[int], x: float, reach: float) -> bool:
    """Whether they are more than a dot or an accent, and stand by a place."""
    (left, top), (right, bottom) = ink.lows[words].min(axis=0), ink.highs[words].max(axis=0)
    size = ink.sizes[words[0]]
    is_writing = ink.lengths[words].sum() > 1.5 * max(size, right - left)
    is_writing &= 0.4 < (bottom - top) / size < 3.5
    return bool(is_writing and left - 1.5 * reach < x < right + 1.5 * reach)


def _line_at(
    ink: Geometry, place: Floats, others: list[int], free: Flags, reach: float = 0.0
) -> _Line:
    size = ink.sizes[others[0]]
    box = np.array([reach + _BESIDE * size, 2.2 * size])
    near = ink.within(place - box, place + box)
    near = near[free[near] & ~np.isin(near, others)]
    across, down = np.maximum(np.maximum(ink.lows[near] - place, place - ink.highs[near]), 0).T
    is_left, is_level = ink.centres[near, 0] < place[0], down < 0.6 * size
    is_out = abs(ink.centres[near, 0] - place[0]) > size  # not all of one character
    sides = [side for side in (is_level & is_left, is_level & ~is_left) if is_out[side].any()]
    nearest = [int(near[side][(across + 3 * down)[side].argmin()]) for side in sides]
    if not nearest:
        return _Line([], 0.0, 0.0)
    company: Indices = near[abs(near[:, None] - nearest).min(axis=1) <= _COMPANY]
    return _Line(nearest, ink.lows[company, 1].min(), ink.highs[company, 1].max())


def _is_whole(ink: Geometry, strokes: list[int], line: _Line) -> bool:
    """Whether the pen came to these strokes, and left them, from far away or by the line."""
    low, high = ink.lows[strokes].min(axis=0), ink.highs[strokes].max(axis=0)
    for end, step in ((min(strokes), -1), (max(strokes), 1)):
        others = [n for n in (end + step, end + 2 * step) if 0 <= n < len(ink)]
        gaps = np.maximum(low - ink.highs[others], ink.lows[others] - high) / ink.sizes[end]
        levels = ink.centres[others, 1]
        if (
            (gaps < (_GAP, 0.3)).all(axis=1) & ((levels < line.top) | (levels > line.bottom))
        ).any():
            return False
    return True


def _stands_clear(ink: Geometry, words: list[int], line: _Line) -> bool:
    top, bottom = ink.lows[words, 1].min(), ink.highs[words, 1].max()
    overlap = min(bottom, line.bottom) - max(top, line.top)
    return bool(-1.2 * (line.bottom - line.top) < overlap < 0.35 * (bottom - top))
