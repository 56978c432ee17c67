"""Judging word spaces by the rest of their line, of which the network sees too little."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from statistics import median

import numpy as np

from recognizer import hangul
from recognizer.confidence import LEGIBLE
from recognizer.scan.recognition.ctc import Floats
from recognizer.scan.recognition.decode import Slot, space_or_not

_SPACED_STEP = 1.45  # usual steps from one syllable to the next, at which a space is not in doubt
_PACE_WEIGHT = 16.0  # nats against a space, for each usual step that is lacking
_SUREST = 0.99
_SURE_SPACE = 0.9
_AS_WIDE = 0.85  # of a line's usual space
_WIDTH_WEIGHT = 2.5  # nats for a space that is so wide


def space_by_pitch(slots: Sequence[Slot]) -> list[Slot]:
    """Cast doubt on spaces between syllables that stand no further apart than the rest.

    On manuscript paper the step is wide even within words, and what is left of a wall between
    two squares may pass for a doubtful sign.
    """
    middles = {
        at: (slot.left + slot.right) / 2
        for at, slot in enumerate(slots)
        if slot.text.isalnum() or (slot.text.strip() and slot.guesses[0].confidence > LEGIBLE)
    }
    steps = {
        (first, last): middles[last] - middles[first]
        for first, last in pairwise(middles)
        if hangul.is_syllable(slots[first].text) and hangul.is_syllable(slots[last].text)
    }
    revised = list(slots)
    if len(steps) > 4:
        usual = max(float(np.quantile([*steps.values()], 0.4)), 1)
        for (first, last), step in steps.items():
            against = _PACE_WEIGHT * max(_SPACED_STEP - step / usual, 0)
            revised[first + 1 : last] = [_doubted(s, against) for s in slots[first + 1 : last]]
    return revised


def evenly_spaced(slots: Sequence[Slot], image: Floats) -> list[Slot]:
    """In print, a gap as wide as the line's sure spaces is likely to be one too."""
    spaces = {n: share for n, slot in enumerate(slots) if (share := dict(slot.guesses).get(" "))}
    inked = np.flatnonzero(image.max(axis=0) > 0.3)
    gaps = {n: _gap(inked, slots[n - 1], slots[n + 1]) for n in spaces}
    sure = [gaps[n] for n, share in spaces.items() if share > _SURE_SPACE]
    needed = _AS_WIDE * median(sure) if len(sure) > 1 else math.inf
    return [
        _doubted(s, -_WIDTH_WEIGHT) if gaps.get(n, 0) > needed else s for n, s in enumerate(slots)
    ]


def _gap(inked: np.ndarray, before: Slot, after: Slot) -> int:
    """The most columns of bare paper in a row, from the middle of one slot to that of the other."""
    start, stop = inked.searchsorted([(s.left + s.right) / 2 for s in (before, after)])
    return int(np.diff(inked[max(start - 1, 0) : stop + 1]).max(initial=1)) - 1


def _doubted(slot: Slot, nats: float) -> Slot:
    if not (spaced := min(dict(slot.guesses).get(" ", 0), _SUREST)):
        return slot
    spaced /= spaced + (1 - spaced) * math.exp(nats)
    return replace(slot, guesses=space_or_not(spaced))
