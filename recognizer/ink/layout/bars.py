"""Telling underlines and fraction bars from the vowels ㅡ, ㅗ and ㅜ, which look the same."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from recognizer.ink.layout.geometry import Flags, Floats, Geometry, Indices, resampled
from recognizer.ink.layout.kinds import StrokeKind

_NARROWEST = 1.1
_STEEPEST = 0.45
_FLAT = 0.25  # of its width: how far a bar strays from its own slope
_WIDEST_VOWEL = 5.0
_REACH = 2.4  # how far from a bar the centres of the strokes on it may be
_SAME_SYLLABLE = 3  # strokes from a vowel back to the last one over it
# The length of the ink on a bar, in its own heights, times the root of its number of strokes.
# No consonant over a real vowel reached this, and 98 of 100 real words do.
_WORD = 10.2
_FRACTION = 2.6  # 음 is built just like a narrower one


@dataclass(frozen=True, eq=False)
class _Bar:
    ink: Geometry
    index: int

    @property
    def size(self) -> float:
        return float(self.ink.sizes[self.index])

    @property
    def width(self) -> float:
        return float(self.ink.widths[self.index])

    @cached_property
    def points(self) -> Floats:
        return resampled(self.ink.paths[self.index], 48)

    def rise(self, points: Floats) -> Floats:
        """How far points are above the straight line that fits the bar."""
        centre = self.points.mean(axis=0)
        x, y = (self.points - centre).T
        return (points - centre) @ (x @ y / (x @ x), -1)

    @cached_property
    def beside(self) -> tuple[Indices, Floats]:
        """The strokes along the bar, and the rise of their centres."""
        ink, reach = self.ink, (0, _REACH * self.size)
        near = ink.within(ink.lows[self.index] - reach, ink.highs[self.index] + reach)
        rise = self.rise(ink.centres[near])
        kept = (near != self.index) & (abs(rise) < reach[1])
        return near[kept], rise[kept]


def find_bars(ink: Geometry, marked: Flags) -> Iterator[tuple[list[int], StrokeKind]]:
    """Yield the underlines, rules and fractions. What is `marked` is no writing."""
    marked = marked.copy()
    for bar in _bars(ink):
        if fraction := _fraction(bar):
            marked[fraction] = True
            yield fraction, StrokeKind.FRACTION
        elif _is_underline(bar, marked) or _is_wavy(bar):
            marked[bar.index] = True
            yield [bar.index], StrokeKind.UNDERLINE
        elif bar.width > _WIDEST_VOWEL * bar.size:
            marked[bar.index] = True
            yield [bar.index], StrokeKind.RULE


def _bars(ink: Geometry) -> Iterator[_Bar]:
    across = (ink.widths > _NARROWEST * ink.sizes) & (ink.heights < _STEEPEST * ink.widths)
    for bar in (_Bar(ink, index) for index in np.flatnonzero(across).tolist()):
        # There and back again is an underline too, but the loops of joined letters are not.
        turns = np.count_nonzero(np.diff(np.sign(np.diff(bar.points[::2, 0]))))
        is_flat = np.ptp(bar.rise(bar.points)) < min(_FLAT * bar.width, 0.8 * bar.size)
        if is_flat and turns <= (3 if bar.width > _FRACTION * bar.size else 0):
            yield bar


def _is_wavy(bar: _Bar) -> bool:
    """It has more waves than a tilde or a w, and lies in the clear, as joined letters do not."""
    rise = bar.rise(bar.points)
    sides = np.sign(rise[abs(rise) > 0.04 * bar.size])
    is_forwards = (np.diff(bar.points[:, 0]) > 0).all() and np.ptp(rise) < 0.5 * bar.size
    return bool(is_forwards and np.count_nonzero(np.diff(sides)) > 5 and bar.width > 2 * bar.size)


def _is_underline(bar: _Bar, marked: Flags) -> bool:
    ink = bar.ink
    near, rise = bar.beside
    tops, bottoms = rise + ink.heights[near] / 2, rise - ink.heights[near] / 2
    is_above = (rise > -0.2 * bar.size) & ~marked[near]
    is_next = (near > bar.index) & (near <= bar.index + 2) & ~marked[near]
    hangs = is_next & ~is_above & (tops > -0.35 * bar.size) & (ink.widths[near] < 0.8 * bar.width)
    if hangs.any():
        return False  # the stem of ㅜ, or a final consonant
    on = is_above & _written_with(bar.index, near)
    if not on.any() or bottoms[on].min() > 0.9 * bar.size:
        return False
    height = max(tops[on].max() - bottoms[on].min(), bar.size)
    is_word = ink.lengths[near[on]].sum() / height * on.sum() ** 0.5 > _WORD
    is_word = is_word and not _is_doubled(ink, near[on])
    return bool(bar.width > (0.8 if is_word else 3.2) * height)


def _is_doubled(ink: Geometry, strokes: Indices) -> bool:
    """Whether they begin with one consonant written twice, side by side, as in 쁘 and 뽀."""
    half = 4 if len(strokes) > 7 else 3
    if not 2 * half <= len(strokes) <= 2 * half + 2:
        return False
    first, second = strokes[:half], strokes[half : 2 * half]
    shifts = ink.centres[second] - ink.centres[first]
    spans = ink.highs - ink.lows
    strays = abs(shifts - (shifts[:, 0].mean(), 0)).max(), abs(spans[second] - spans[first]).max()
    return bool(max(strays) < 0.4 * shifts[:, 0].mean())


def _written_with(bar: int, near: Indices) -> Flags:
    """Of the strokes near a bar, those of the same go: the line above was written before.

    If there are none, the bar was added later, and all of them count.
    """
    first = bar
    for index in near[near < bar][::-1].tolist():
        if first - index > _SAME_SYLLABLE:
            break
        first = index
    return (near >= first) & (near <= bar + _SAME_SYLLABLE) if first < bar else near >= 0


def _fraction(bar: _Bar) -> list[int]:
    """Return the strokes written in one go over and under a bar that a sign stands level with."""
    if bar.width < _FRACTION * bar.size:
        return []
    ink = bar.ink
    first = last = bar.index
    while _is_term(bar, first - 1):
        first -= 1
    while _is_term(bar, last + 1):
        last += 1
    rise = bar.rise(ink.centres[[index for index in range(first, last + 1) if index != bar.index]])
    if not (rise > 0).any() or not (rise < 0).any():
        return []
    for sign in (first - 1, last + 1):
        if 0 <= sign < len(ink):
            across, down = abs(ink.centres[sign] - ink.centres[bar.index])
            if 0 < across - bar.width / 2 < 2.5 * bar.size and down < 0.45 * bar.size:
                return list(range(first, last + 1))
    return []


def _is_term(bar: _Bar, index: int) -> bool:
    if not 0 <= index < len(bar.ink) or abs(index - bar.index) > 100:
        return False
    beyond = abs(bar.ink.centres[index, 0] - bar.ink.centres[bar.index, 0]) - bar.width / 2
    rise = abs(float(bar.rise(bar.ink.centres[index]))) / bar.size
    return bool(0.15 < rise < 3.5 and beyond < (0 if rise < 0.5 else 2 * bar.size))
