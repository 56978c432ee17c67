"""Finding the taps and dashes that a palm leaves: they follow no writing, and stand near none."""

import numpy as np

from recognizer.ink.layout.geometry import Flags, Geometry, Indices

_LONGEST = 0.45
# The widest gaps, across and down, between a full stop or a dot and the writing that it is part of.
_IN_TURN = (6.0, 0.9)
_ADDED_LATER = (2.5, 0.55)


def find_specks(ink: Geometry) -> Flags:
    sizes = np.maximum(ink.sizes, np.median(ink.sizes))  # many specks make the size small
    is_speck = ink.lengths < _LONGEST * sizes
    small, large = np.flatnonzero(is_speck), np.flatnonzero(~is_speck)
    if not len(small) or len(large) < 3:  # too little to say what is small
        return np.zeros(len(ink), np.bool_)

    def is_near(ones: Indices, others: Indices, reach: tuple[float, float]) -> Flags:
        gaps = np.maximum(ink.lows[ones] - ink.highs[others], ink.lows[others] - ink.highs[ones])
        return np.asarray((gaps < sizes[ones][..., None] * reach).all(axis=-1))

    around = large[(large.searchsorted(small)[:, None] + (-3, -2, -1, 0)).clip(0, len(large) - 1)]
    is_stray = ~is_near(small[:, None], around, _IN_TURN).any(axis=1)
    strays = np.zeros(len(ink), np.bool_)
    for index in small[is_stray]:
        near = ink.within(ink.lows[index] - 4 * sizes[index], ink.highs[index] + 4 * sizes[index])
        is_leader = index and not strays[index - 1] and is_near(index, index - 1, _ADDED_LATER)
        strays[index] = not (is_leader or is_near(index, near[~is_speck[near]], _ADDED_LATER).any())
    return strays
