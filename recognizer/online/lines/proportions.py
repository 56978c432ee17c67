"""A writer's proportions, from a first look at the line: how wide its syllables are."""

import numpy as np

from recognizer.online.lines.alphabet import SYMBOLS, Boundary
from recognizer.online.lines.features import Frames
from recognizer.online.lines.network import Outputs

_USUAL = 0.85  # the width of a syllable against its height, in most hands
_HALF_AT = 2  # syllables, at which the estimate counts half
_FURTHEST = 1.5


def estimate_stretch(frames: Frames, outputs: Outputs) -> float:
    """Return the factor on x that gives the line's syllables the usual proportions."""
    kinds = outputs.boundary.argmax(axis=1)
    kept = kinds != Boundary.DELAYED
    if not kept.any():
        return 1.0
    starts = np.union1d(0, np.flatnonzero(kinds[kept] != Boundary.SAME_CHARACTER))
    is_initial = outputs.opening[kept].argmax(axis=1) >= len(SYMBOLS)
    is_syllable = np.add.reduceat(is_initial - 0.5, starts) > 0
    middles = frames.middles[kept]
    sizes = np.maximum.reduceat(middles, starts) - np.minimum.reduceat(middles, starts)
    if not (count := int(is_syllable.sum())):
        return 1.0
    width, height = np.median(sizes[is_syllable], axis=0) + 1e-6
    stretch = np.clip(_USUAL * height / width, 1 / _FURTHEST, _FURTHEST)
    return float(stretch ** (count / (count + _HALF_AT)))
