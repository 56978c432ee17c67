"""Text/non-text separation: finding the strokes that are not writing.

These are underlines, arrows, table rules, tall brackets, sketches and wide fractions.
A short arrow or bracket that stands in a line is writing, and is left for the reader.
"""

from collections.abc import Iterator

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from recognizer.ink.layout.bars import find_bars
from recognizer.ink.layout.geometry import Flags, Floats, Geometry, distances, resampled
from recognizer.ink.layout.kinds import Kinds, StrokeKind

_LARGE = 5.0  # no letter has a stroke this tall, or this wide and plain
_OUTSIZED = 3.3  # nor this tall, unless the strokes around it are large too
_HEADING = 3.0  # a vowel is at most this much taller than the consonants beside it are large
_PLAIN = 1.25  # a stroke no longer than this, for its width plus its height, has no loops
_SLANTED_SHAFT, _UPRIGHT_SHAFT = 1.3, 2.2  # a shorter arrow is a sign in the text
_TOUCH = 0.35
_TOGETHER = 12  # strokes; the rules of one table are drawn within so many of each other


def find_marks(ink: Geometry) -> Kinds:
    """Frames should be gone, since they make the writing in them seem larger than it is."""
    kinds = np.zeros(len(ink), np.uint8)
    is_drawn = _drawings(ink)
    kinds[is_drawn] = np.where(ink.is_straight[is_drawn], StrokeKind.RULE, StrokeKind.DRAWING)
    for strokes, kind in find_bars(ink, is_drawn):
        kinds[strokes] = kind
    for shaft in np.flatnonzero((kinds > 0) | _shafts(ink)).tolist():
        head = _arrowhead(ink, shaft, bool(kinds[shaft]))
        if head and (kinds[shaft] or _is_in_the_clear(ink, [shaft, *head])):
            kinds[[shaft, *head]] = StrokeKind.ARROW
    if kinds.any():
        kinds[list(_crossbars(ink, kinds > 0))] = StrokeKind.RULE
    return kinds


def _drawings(ink: Geometry) -> Flags:
    """The strokes that are too large for the writing around them."""
    is_tall = ink.heights > _OUTSIZED * ink.sizes
    is_wide = ink.widths > _LARGE * ink.sizes
    if not (is_tall | is_wide).any():
        return is_tall
    is_outsized = is_tall & (ink.heights > _OUTSIZED * np.median(_around(ink.heights), axis=1))
    is_sweeping = is_wide & (_is_plain(ink) | is_tall)
    is_large = (ink.heights > _LARGE * ink.sizes) | is_outsized | is_sweeping
    consonants = np.where(is_large | ink.is_straight, 0, np.maximum(ink.widths, ink.heights))
    is_upright = ink.is_straight & (ink.widths < 0.3 * ink.heights)
    return is_large & ~(is_upright & (ink.heights < _HEADING * _around(consonants).max(axis=1)))


def _around(values: Floats) -> Floats:
    """For each stroke, the values of the two before it and the two after."""
    padded = np.pad(values, 2, mode="reflect" if len(values) > 2 else "wrap")
    return sliding_window_view(padded, 5)[:, [0, 1, 3, 4]]


def _is_plain(ink: Geometry) -> Flags:
    return ink.lengths < _PLAIN * (ink.widths + ink.heights)


def _shafts(ink: Geometry) -> Flags:
    """The strokes that could be arrows from one note to another. A level one stands in its line."""
    spans = np.hypot(ink.widths, ink.heights) / ink.sizes
    is_slanted = ink.widths > 0.45 * ink.heights
    is_long = spans > np.where(is_slanted, _SLANTED_SHAFT, _UPRIGHT_SHAFT)
    return is_long & _is_plain(ink) & (ink.heights > 0.3 * ink.widths)


def _arrowhead(ink: Geometry, shaft: int, is_drawing: bool) -> list[int]:
    """Return the one or two strokes, drawn next, that point back along a shaft from its tip."""
    path = resampled(ink.paths[shaft], 8)
    for tip, behind in ((path[-1], path[-2]), (path[0], path[1])):
        head, barbs = [], []
        for index in range(shaft + 1, min(shaft + 3, len(ink))):
            is_small = max(ink.widths[index], ink.heights[index]) < 0.7 * ink.lengths[shaft]
            gap = distances(tip[None], ink.paths[index])[0]
            if not is_small or gap > 1.5 * _TOUCH * ink.sizes[shaft]:
                break
            head.append(index)
            barbs += [end - tip for end in ink.paths[index][[0, -1]]]
        # As complex numbers, turned so that the shaft lies along the positive real axis.
        back = np.array(barbs).reshape(-1, 2) @ (1, 1j) * ((behind - tip) @ (1, -1j))
        is_barb = (back.real > 0.3 * abs(back)) & (abs(back) > 0.4 * abs(back).max(initial=0))
        if len(set(np.sign(back.imag[is_barb]))) >= (1 if is_drawing else 2):
            return head
    return []


def _is_in_the_clear(ink: Geometry, arrow: list[int]) -> bool:
    """ㅅ and ㅈ can look like arrows, but the rest of their syllable is close by."""
    size = ink.sizes[arrow[0]]
    if ink.lengths[arrow[0]] > _OUTSIZED * size:
        return True
    low, high = ink.lows[arrow].min(axis=0), ink.highs[arrow].max(axis=0)
    return set(ink.within(low - 0.7 * size, high + 0.7 * size).tolist()) <= set(arrow)


def _crossbars(ink: Geometry, marked: Flags) -> Iterator[int]:
    """Yield the short rules of a table, from mark to mark, and the twigs of a tall bracket."""
    is_twig = (ink.heights < 0.25 * ink.widths) & (ink.widths > 0.5 * ink.sizes)
    is_rule = ink.lengths > 1.5 * ink.sizes
    is_near = np.convolve(marked, np.ones(2 * _TOGETHER + 1))[_TOGETHER:-_TOGETHER] > 0
    for index in np.flatnonzero(is_near & ~marked & ink.is_straight & (is_twig | is_rule)).tolist():
        first = max(index - _TOGETHER, 0)
        others = first + np.flatnonzero(marked[first : index + _TOGETHER + 1])
        gaps = np.array([distances(ink.paths[index][[0, -1]], ink.paths[i]) for i in others])
        touches = gaps < _TOUCH * ink.sizes[index]
        is_trunk = ink.heights[others] > np.maximum(
            ink.widths[others], _OUTSIZED * ink.sizes[index]
        )
        is_across = is_rule[index] and touches.any(axis=0).all()
        if is_across or (is_twig[index] and touches[is_trunk, 0].any()):
            yield index
