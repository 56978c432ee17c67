"""Letting a bracket and its partner settle each other's shape, however far apart they stand."""

from collections.abc import Sequence
from dataclasses import replace

from recognizer.scan.recognition.decode import Slot, ranked
from recognizer.scan.results import Guess

_OPENING, _CLOSING = "([{<《「『【≪“‘", ")]}>》」』】≫”’"
_UNMATCHED = 0.05  # how likely two brackets that face each other are of different kinds


def paired(slots: Sequence[Slot]) -> list[Slot]:
    revised, opened = list(slots), []
    for index, slot in enumerate(slots):
        if slot.text in tuple(_OPENING):
            opened.append(index)
        elif slot.text in tuple(_CLOSING) and opened:
            first = opened.pop()
            revised[first] = _given(slots[first], _OPENING, slot, _CLOSING)
            revised[index] = _given(slot, _CLOSING, slots[first], _OPENING)
    return revised


def _given(slot: Slot, own: str, partner: Slot, theirs: str) -> Slot:
    """Share out anew what `slot` gives to brackets, by what its partner gives to their mates."""
    mates = dict(zip(own, (dict(partner.guesses).get(mate, 0) for mate in theirs), strict=True))
    before = {text: share for text, share in slot.guesses if text in mates}
    after = {text: share * (mates[text] + _UNMATCHED) for text, share in before.items()}
    scale = sum(before.values()) / sum(after.values())
    guesses = [Guess(t, scale * after[t] if t in after else share) for t, share in slot.guesses]
    return replace(slot, guesses=ranked(guesses))
