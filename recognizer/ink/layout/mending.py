"""Undoing what a pen adds to writing and takes from it: retraced strokes, and skips.

Now and then a writer does put two strokes side by side, or begins one where the last ended. So
one case alone must be plain, while one among several need not be. Nothing here depends on which
way the ink is turned. Distances are in *spans*: the longer moves of the pen, down or up, at about
the same time, which are about 0.7 of a syllable even where the strokes are in pieces.
"""

from collections.abc import Sequence

import numpy as np

from recognizer.ink.layout.geometry import Flags, Floats, Indices, Points
from recognizer.ink.model import CleanStroke, Stroke
from recognizer.runtime import kernel

_NEIGHBOURS = 12  # strokes on either side that are at about the same time
_SAMPLES = 12
_CROWD = 60  # strokes that are compared with one, in each of three rows
_PLAIN_SKIP, _WIDEST_SKIP = 0.16, 0.4
_AHEAD, _DEAD_AHEAD = 0.85, 0.95  # cosines of the angles within which the pen goes straight on
_TANGENT = 0.06  # the length of ink that gives the direction at an end
_PLAIN_RETRACE, _LOOSEST_RETRACE = 0.045, 0.17
_SEVERAL = 3
_OFTEN = 0.125  # of the lifts; a pen that goes straight on after more of them skips on bends too


def mend(strokes: Sequence[Stroke]) -> list[CleanStroke]:
    """Return the strokes that the writer meant. One that needs no mending is the given array."""
    if len(strokes) < 2:
        return CleanStroke.as_given(strokes)
    points = np.concatenate([stroke[:, :2] for stroke in strokes])
    bounds = np.cumsum([0, *map(len, strokes)])
    firsts, originals = (each.tolist() for each in _mend(points @ (1, 1j), bounds))
    mended = {}
    retraces: dict[int, list[int]] = {}
    for index, original in enumerate(originals):
        parts = range(firsts[index], firsts[index + 1])
        if original != index:
            retraces.setdefault(original, []).extend(parts)
        elif len(parts) == 1:
            mended[index] = CleanStroke(strokes[parts[0]], (parts[0],))
        else:
            mended[index] = CleanStroke(points[bounds[parts[0]] : bounds[parts.stop]], (*parts,))
    for index, numbers in retraces.items():
        mended[index] = mended[index]._replace(retraces=tuple(numbers))
    return list(mended.values())


def mend_character(strokes: Sequence[Stroke]) -> list[CleanStroke]:
    """As `mend`, but one skip or retrace among many strokes may as well be ㅌ or ㅖ, and stays."""
    mended = mend(strokes)
    if len(strokes) > 2 and len(mended) == len(strokes) - 1:
        return CleanStroke.as_given(strokes)
    return mended


@kernel
def _mend(points: Points, bounds: Indices) -> tuple[Indices, Indices]:
    """Return where each whole stroke begins, then the end; and the stroke that each repeats."""
    along = np.zeros(len(points))
    for i in range(1, len(points)):
        along[i] = along[i - 1] + abs(points[i] - points[i - 1])
    spans = find_spans(points, bounds)
    firsts = np.nonzero(~_find_skips(points, along, bounds, spans))[0]
    samples = np.empty((len(firsts) - 1, _SAMPLES), np.complex128)
    lengths = np.empty(len(samples))
    for n in range(len(samples)):
        first, last = bounds[firsts[n]], bounds[firsts[n + 1]] - 1
        lengths[n] = along[last] - along[first]
        for k in range(_SAMPLES):
            samples[n, k] = _at(points, along, first, last, lengths[n] * k / (_SAMPLES - 1))
    return firsts, _find_originals(samples, lengths, spans[firsts[:-1]])


@kernel
def _at(points: Points, along: Floats, first: int, last: int, distance: float) -> complex:
    """The point so far along a stroke."""
    goal = along[first] + max(distance, 0.0)
    if not goal < along[last]:
        return points[last]
    low, high = first, last
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if along[middle] <= goal else (low, middle)
    share = (goal - along[low]) / (along[high] - along[low])
    return points[low] + share * (points[high] - points[low])


@kernel
def find_spans(points: Points, bounds: Indices) -> Floats:
    """Return the span at each stroke. `bounds` are where each begins, and where the last ends."""
    count = len(bounds) - 1
    moves = np.empty(count)
    for n in range(count):
        first, last = bounds[n], bounds[n + 1] - 1
        far, travelled = 0j, 0.0
        for i in range(first + 1, last + 1):
            travelled += abs(points[i] - points[i - 1])
            if abs(points[i] - points[first]) > abs(far):
                far = points[i] - points[first]
        moves[n] = abs(far)
        if travelled > 2 * moves[n]:  # a joined word counts by its height
            height = 0.0
            for i in range(first, last + 1):
                height = max(height, abs(((points[i] - points[first]) / (far + 1e-300)).imag))
            moves[n] *= min(1.0, 2.5 * height)
        if n:
            moves[n] = max(moves[n], abs(points[first] - points[first - 1]))
    spans = np.empty(count)
    for n in range(count):
        near = moves[max(n - _NEIGHBOURS, 0) : n + _NEIGHBOURS + 1]
        near = near[np.argsort(near)]
        longer, shorter = near[(len(near) - 1) * 3 // 4], near[len(near) // 3]
        spans[n] = max(min(longer, 3 * shorter or longer), 1e-100)  # many may be underlines
    return spans


@kernel
def _find_skips(points: Points, along: Floats, bounds: Indices, spans: Floats) -> Flags:
    """Mark each stroke that only goes on with the one before. There is one flag to spare."""
    count = len(spans)
    gaps, better, worse = np.full(count, np.inf), np.zeros(count), np.zeros(count)
    for n in range(1, count):
        first, start, last = bounds[n - 1], bounds[n], bounds[n + 1] - 1
        gap, reach = points[start] - points[start - 1], _TANGENT * spans[n]
        if not abs(gap) < _WIDEST_SKIP * spans[n]:
            continue
        if _repeats(points, along, bounds, n, spans[n]) or _repeats(
            points, along, bounds, n - 1, spans[n]
        ):
            continue
        before, after = along[start - 1] - along[first], along[last] - along[start]
        leaving = points[start - 1] - _at(points, along, first, start - 1, before - reach)
        landing = _at(points, along, start, last, reach) - points[start]
        way = gap + 0.05 * (leaving + landing)  # for a gap of nothing
        one, other = _cosine(way, leaving), _cosine(way, landing)
        gaps[n], better[n], worse[n] = abs(gap) / spans[n], max(one, other), min(one, other)
        if min(before, after) < abs(gap):  # it may be a dot, as on an i
            worse[n] = min(worse[n], 0.0)
    skips = np.zeros(count + 1, np.bool_)
    for n in range(1, count):
        straight, widest, total = 0, 0.0, 0.0
        first, stop = max(n - _NEIGHBOURS, 1), min(n + _NEIGHBOURS + 1, count)
        for m in range(first, stop):
            if worse[m] > _AHEAD:
                straight, widest, total = straight + 1, max(widest, gaps[m]), total + gaps[m]
        if straight > max(1, _OFTEN * (stop - first)):
            skips[n] = gaps[n] < min(1.4 * widest, 2.2 * total / straight) and better[n] > 0.2
        else:
            skips[n] = gaps[n] < _PLAIN_SKIP and worse[n] > _DEAD_AHEAD
    return skips


@kernel
def _repeats(points: Points, along: Floats, bounds: Indices, n: int, span: float) -> bool:
    """Whether a stroke begins and ends where the one before did, so that both are whole."""
    if n < 1:
        return False
    first, start, last = bounds[n - 1], bounds[n], bounds[n + 1] - 1
    misses = abs(points[start] - points[first]) + abs(points[last] - points[start - 1])
    return misses < min(2 * _LOOSEST_RETRACE * span, along[last] - along[start])


@kernel
def _cosine(one: complex, other: complex) -> float:
    product = one * other.conjugate()
    return product.real / (abs(product) + 1e-300)


@kernel
def _find_originals(samples: Points, lengths: Floats, spans: Floats) -> Indices:
    """Return for each stroke the earlier one that it goes over, or itself."""
    count = len(samples)
    twins, strays = _find_twins(samples, lengths, spans)
    several = max(min(_SEVERAL, count // 2 - 1), 1)  # a character may have only two strokes
    originals, drifts = np.arange(count), np.zeros(count)
    for n in range(count):
        if strays[n] > _LOOSEST_RETRACE:
            continue
        # Those of one retraced word have originals that were written together, and are no twins.
        support = 0
        for m in range(max(n - 2 * _SEVERAL, 0), min(n + 2 * _SEVERAL + 1, count)):
            in_step = twins[m] != twins[n] and abs(twins[m] - twins[n]) <= 2 * _SEVERAL
            is_long = strays[m] < min(_LOOSEST_RETRACE, 0.25 * lengths[m] / spans[m])
            support += m != n and in_step and is_long
        is_plain = strays[n] < min(_PLAIN_RETRACE, 0.1 * lengths[n] / spans[n] + 1e-6)
        drift = strays[n] + drifts[twins[n]]  # hatching moves on with every pass
        if (is_plain or support >= several) and drift <= _LOOSEST_RETRACE:
            originals[n], drifts[n] = originals[twins[n]], drift
    return originals


@kernel
def _find_twins(samples: Points, lengths: Floats, spans: Floats) -> tuple[Indices, Floats]:
    """Return the earlier stroke that is most like each, and their mean distance."""
    count = len(samples)
    centres = np.zeros(count, np.complex128)
    for n in range(count):
        for k in range(_SAMPLES):
            centres[n] += samples[n, k] / _SAMPLES
    # Sorted by rows and then from left to right, the strokes near one lie in three stretches.
    side = spans[np.argsort(spans)[count // 2]]
    keys = np.empty(count)
    for n in range(count):
        place = (centres[n] - centres[0]) / side
        keys[n] = np.floor(place.imag) * 1e6 + place.real
    order = np.argsort(keys)
    ordered = keys[order]
    twins, strays = np.arange(count), np.full(count, np.inf)
    for n in range(count):
        reach = _LOOSEST_RETRACE * spans[n] / side
        for row in (-1e6, 0.0, 1e6):
            start = np.searchsorted(ordered, keys[n] + row - reach)
            for m in order[start : start + _CROWD]:
                if keys[m] > keys[n] + row + reach:
                    break
                if m < n:
                    forwards = backwards = 0.0
                    for k in range(_SAMPLES):
                        forwards += abs(samples[n, k] - samples[m, k])
                        backwards += abs(samples[n, k] - samples[m, -1 - k])
                    stray = min(forwards, backwards) / _SAMPLES / spans[n]
                    if stray < strays[n]:
                        twins[n], strays[n] = m, stray
    return twins, strays
