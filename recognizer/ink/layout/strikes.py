"""Finding writing that was taken back: struck through, crossed or scribbled out.

Whatever its shape, a strike is drawn over ink that is already there. It spans that ink from side
to side, runs through its middle, and crosses it more often than any stroke of a character does.
"""

from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import product
from typing import NamedTuple

import numpy as np

from recognizer.ink.layout.geometry import (
    Flags,
    Floats,
    Geometry,
    Indices,
    find_cut,
    length,
    resampled,
)

_NARROWEST = 0.7
_REACH = 1.7  # how far above and below a strike the centres of the strokes under it may be
_STEP = 0.08  # between the points at which ink is compared
_MOST_POINTS, _MOST_STROKES = 400, 1000
_SLIP = 8  # strokes by which the end of a strike may miss that of a word
_PARAGRAPH = 3.0  # the least width and height of a cross over several lines
_MIDDLE = 0.35  # the share of the ink that lies above a strike is this near to a half
_CORE = 0.25  # of the writing's width and height: both it and the strike come this near its centre
_SCRIBBLE = 1.6  # times as long as its diagonal
_HEAP = 8.0  # ink to a square: three times that of dense writing. A heap is slow to search
_MANY = 14  # crossings; no stroke of a character has half as many
_WORD_STROKES = 5  # ₩ and an asterisk have fewer under their last


Sampler = Callable[[int], Floats]
"""Gives the points of a stroke, evenly spaced."""


class Strike(NamedTuple):
    strokes: list[int]
    struck: list[int]


def find_strikes(ink: Geometry, free: Flags) -> Iterator[Strike]:
    """Only strokes that are `free` take part."""
    is_free, evenly = free.copy(), cache(partial(_evenly, ink))
    for index in np.flatnonzero(_could_strike(ink)).tolist():
        if not is_free[index]:
            continue
        is_pair = index + 1 < len(ink) and is_cross(*ink.paths[index : index + 2])
        pen = [index, index + 1] if is_pair else [index]
        if struck := _find_struck(ink, pen, is_free, evenly):
            strike = _completed(ink, pen, struck, is_free)
            is_free[strike.strokes + strike.struck] = False
            yield strike


def _could_strike(ink: Geometry) -> Flags:
    """A wide stroke that lies over the last ones written, or for which the pen went elsewhere."""
    before = np.maximum(np.arange(len(ink))[:, None] - np.arange(1, 7), 0)
    x, y = ink.centres[:, :1], ink.centres[:, 1:]
    lefts, rights = ink.lows[before, 0], ink.highs[before, 0]
    is_under = (rights > ink.lows[:, :1]) & (lefts < ink.highs[:, :1])
    is_above, is_below = ink.lows[before, 1] < y, ink.highs[before, 1] > y
    is_over = (is_under & is_above).any(axis=1) & (is_under & is_below).any(axis=1)
    is_over &= (is_under.sum(axis=1) > 2) | (ink.widths > 2 * ink.sizes)
    last = before[:, 0]
    went_back = x[:, 0] < ink.centres[last, 0] - ink.sizes
    is_apart = abs(ink.centres - ink.centres[last]).max(axis=1) > 2 * ink.sizes
    is_long = ink.lengths > 3.5 * ink.sizes
    return (ink.widths > _NARROWEST * ink.sizes) & (is_over | went_back | is_apart | is_long)


def is_cross(one: Floats, other: Floats) -> bool:
    """Whether two strokes are the diagonals of one box."""
    first, second = one[-1] - one[0], other[-1] - other[0]
    widths = sorted((abs(first[0]), abs(second[0])))
    if not np.sign([first, second]).prod() < 0 or widths[0] < 0.6 * widths[1]:
        return False
    apart = abs(one[0] + one[-1] - other[0] - other[-1]) / (abs(first) + abs(second))
    is_straight = length(one) + length(other) < 1.15 * (np.hypot(*first) + np.hypot(*second))
    return bool(is_straight and apart.max() < 0.3)


def _find_struck(ink: Geometry, pen: list[int], is_free: Flags, evenly: Sampler) -> list[int]:
    low, high, size = ink.lows[pen].min(axis=0), ink.highs[pen].max(axis=0), ink.sizes[pen[0]]
    reach = np.array([0, _REACH * size])
    near = ink.within(low - reach, high + reach)
    near = near[(near < pen[0]) & is_free[near]]
    middle = (low[1] + high[1]) / 2
    if not (ink.lows[near, 1] < middle).any() or not (ink.highs[near, 1] > middle).any():
        return []
    if ink.lengths[near].sum() * size > _HEAP * np.prod(high - low + 2 * size):
        return []
    if len(pen) == 2 and (lines := _find_crossed_lines(ink, pen, near, evenly)):
        return [index for index in lines if is_free[index]]
    for run in _runs(ink, near):
        if ink.lows[run, 1].min() < middle < ink.highs[run, 1].max():
            words = _snapped(ink, run, low[0], high[0], pen[0], is_free)
            if words and strikes_out([*map(evenly, pen)], [*map(evenly, words)]):
                return words
    return []


def _find_crossed_lines(ink: Geometry, pen: list[int], near: Indices, evenly: Sampler) -> list[int]:
    """A cross may be over a whole paragraph."""
    low, high = ink.lows[pen].min(axis=0), ink.highs[pen].max(axis=0)
    size = ink.sizes[pen[0]]
    lines = [run for run in _runs(ink, near) if low[1] < ink.centres[run, 1].mean() < high[1]]
    if len(lines) < 2 or (high - low).min() < _PARAGRAPH * size:
        return []
    # `near` holds only so many strokes, and the pen may have missed the ends of the lines.
    stop = min(lines[-1][-1] + _SLIP + 1, pen[0])
    strokes = np.arange(max(lines[0][0] - _SLIP, stop - _MOST_STROKES, 0), stop)
    x, y = ink.centres[strokes].T
    is_under = (x > low[0] - _REACH * size) & (x < high[0] + _REACH * size)
    is_under &= (y >= ink.lows[lines[0], 1].min()) & (y <= ink.highs[lines[-1], 1].max())
    under = strokes[is_under].tolist()
    return under if under and strikes_out([*map(evenly, pen)], [*map(evenly, under)]) else []


def _runs(ink: Geometry, strokes: Indices) -> list[Indices]:
    """Part the strokes near a strike into their lines, by when they were written."""
    steps = np.diff(ink.centres[strokes], axis=0) / ink.sizes[strokes[1:], None]
    returns = (steps[:, 0] < -1.8) & (steps[:, 1] > 0.5)
    return np.split(strokes, 1 + np.flatnonzero((np.diff(strokes) > _SLIP) | returns))


def _snapped(
    ink: Geometry, run: Indices, left: float, right: float, pen: int, is_free: Flags
) -> list[int]:
    """Move each end of a run to the widest white near that of the strike: a character's edge."""
    size = ink.sizes[pen]
    line = np.arange(max(run[0] - _SLIP, 0), min(run[-1] + _SLIP + 1, pen))
    top, bottom = ink.lows[run, 1].min(), ink.highs[run, 1].max()
    x, y = ink.centres[line].T
    is_level = (y > top - 0.5 * size) & (y < bottom + 0.5 * size) & is_free[line]
    is_astray = ((line < run[0]) & (x > right)) | ((line > run[-1]) & (x < left))
    line = line[is_level & ~is_astray]
    first, stop = (find_cut(ink.lows[line, 0], ink.highs[line, 0], x, size) for x in (left, right))
    return line[first:stop].tolist()


def strikes_out(pen: list[Floats], writing: list[Floats]) -> bool:
    """Judge one stroke, or the two of a cross. The points of all must be evenly spaced."""
    drawn, points = np.concatenate(pen), np.concatenate(writing)
    low, high = points.min(axis=0), points.max(axis=0)
    (start, top), (end, bottom) = drawn.min(axis=0), drawn.max(axis=0)
    width, height = sides = np.maximum(high - low, 1e-100)
    spanned = np.mean((points[:, 0] >= start) & (points[:, 0] <= end))
    if spanned < 0.8 or width < 0.5 * (end - start) or bottom - top > 2 * height:
        return False
    centre = drawn.mean(axis=0)
    x, y = (drawn - centre).T
    above = np.mean((points - centre) @ (x @ y / (x @ x), -1) > 0)
    # A ring is hollow, and so is a box under its tick.
    cores = ((abs(each - (low + high) / 2) / sides).max(axis=1).min() for each in (drawn, points))
    if abs(above - 0.5) > _MIDDLE or max(cores) > _CORE:
        return False
    crossings = 0
    for stroke, path in product(writing, pen):
        if (crossings := crossings + _count_crossings(path, stroke)) >= _MANY:
            break
    if length(pen[0]) > _SCRIBBLE * np.hypot(*np.ptp(pen[0], axis=0)):
        return crossings >= (7 if len(writing) > 1 and abs(above - 0.5) < 0.25 else _MANY)
    if crossings < 2:
        return False
    if width > 0.95 * height and len(writing) >= _WORD_STROKES:
        return True
    if width > 1.9 * height:  # joined letters, or a few digits
        return crossings > 4 or (len(writing) > 2 and abs(above - 0.5) < 0.2)
    overshoot = min(low[0] - start, end - high[0]) / width
    is_plain = overshoot > 0.08 if len(pen) == 1 else crossings > 3
    return bool(is_plain and abs(above - 0.5) < 0.2 and _is_syllable(writing))


def _is_syllable(writing: list[Floats]) -> bool:
    """Unlike what the last stroke of ₩, # or an asterisk crosses."""
    spans = np.array([np.ptp(stroke, axis=0) for stroke in writing])
    is_bent = [*map(length, writing)] > 1.15 * np.hypot(*spans.T)
    is_stacked = spans[:, 1] < 0.7 * spans[:, 1].max()
    is_short = is_stacked & (spans[:, 0] < 0.7 * np.ptp(np.concatenate(writing)[:, 0]))
    return len(writing) > 2 and bool(is_bent.any() and is_short.any())


def _completed(ink: Geometry, pen: list[int], struck: list[int], is_free: Flags) -> Strike:
    """Add the dots that were put on the writing later, and the other passes of the pen."""
    low, high = ink.lows[struck].min(axis=0), ink.highs[struck].max(axis=0)
    over = {n for n in ink.within(low, high).tolist() if is_free[n]}.difference(struck, pen)
    for step, end in ((-1, pen[0]), (1, pen[-1])):
        while (end := end + step) in over and ink.lengths[end] > 0.7 * min(high - low):
            pen = [*pen, end]
    dots = [n for n in over if n < min(pen) and ink.heights[n] < 0.5 * ink.sizes[n]]
    return Strike(sorted(pen), sorted(struck + dots))


def _evenly(ink: Geometry, index: int) -> Floats:
    count = min(2 + ink.lengths[index] / (_STEP * ink.sizes[index]), _MOST_POINTS)
    return resampled(ink.paths[index], int(count))


def _count_crossings(one: Floats, other: Floats) -> int:
    """Two segments cross if each has the other's ends on either side. A retrace only weaves."""
    ours, theirs = np.nonzero(_straddles(one, other) & _straddles(other, one).T)
    first, second = (one[ours + 1] - one[ours]), (other[theirs + 1] - other[theirs])
    turns = (first @ (1, 1j)) * (second @ (1, -1j))
    return int(np.count_nonzero(abs(turns.imag) > 0.15 * abs(turns)))


def _straddles(one: Floats, other: Floats) -> Flags:
    normals = np.diff(one, axis=0)[:, ::-1] * (1, -1)
    sides = normals @ other.T > (normals * one[:-1]).sum(axis=1, keepdims=True)
    return sides[:, 1:] != sides[:, :-1]
