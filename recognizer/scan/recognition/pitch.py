"""Judging word spaces by a line's own step, which on manuscript paper is wide even within words."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from recognizer import hangul
from recognizer.scan.recognition.decode import Slot, ranked
from recognizer.scan.results import Guess

_SPACED_STEP = 1.45  # usual steps from one syllable to the next, at which a space is not in doubt
_PACE_WEIGHT = 16.0  # nats against a space, for each usual step that is lacking
_SUREST = 0.99  # the network sees too little of the line to be surer of a space


def paced(slots: Sequence[Slot]) -> list[Slot]:
    """Cast doubt on spaces between syllables that stand no further apart than the rest."""
    middles = {at: (s.left + s.right) / 2 for at, s in enumerate(slots) if s.text.strip()}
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


def _doubted(slot: Slot, nats: float) -> Slot:
    if not (spaced := min(dict(slot.guesses).get(" ", 0), _SUREST)):
        return slot
    spaced /= spaced + (1 - spaced) * math.exp(nats)
    return replace(slot, guesses=ranked([Guess(" ", spaced), Guess("", 1 - spaced)]))
