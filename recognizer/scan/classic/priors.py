"""Bayes' prior: how common a character is, and how often its kind follows another kind.

It knows that a digit is rare inside a word, which tells 1 from l and 0 from O. It knows no words.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from recognizer import hangul
from recognizer.scan.classic.features import Features


def kind_of(character: str) -> str:
    """Return the character that stands for all of its kind. A common mark is a kind of its own."""
    if hangul.is_hangul(character):
        return "가" if hangul.is_syllable(character) else "ㄱ"
    if not character.isascii():
        return character if character in "·‘’“”" else "①" if character.isdigit() else "※"
    if character.isalpha():
        return "a" if character.islower() else "A"
    return "0" if character.isdigit() else character


def kinds_of(characters: str) -> list[str]:
    """Return the kinds in a fixed order, the space first."""
    return [" ", *sorted(set(map(kind_of, characters)))]


@dataclass(frozen=True, eq=False)
class Priors:
    characters: str
    rarity: Features  # -ln P(character | its kind)
    changes: Features  # -ln P(kind | the kind before), in the order of `kinds_of`

    @cached_property
    def _kind_numbers(self) -> dict[str, int]:
        numbers = {kind: number for number, kind in enumerate(kinds_of(self.characters))}
        return {"": 0, " ": 0} | {text: numbers[kind_of(text)] for text in self.characters}

    def change_costs(self, before: Sequence[str], after: Sequence[str]) -> NDArray[np.float32]:
        """The `Scorer` of the cut graph. The end of a line, "", counts as a space."""
        numbers = self._kind_numbers
        return self.changes[[numbers[text] for text in before]][:, [numbers[t] for t in after]]
