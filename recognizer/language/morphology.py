"""How likely a Korean word is as a string of morphemes: a hidden Markov model over their classes.

It knows what the character n-gram cannot: any two nouns make a compound, and any noun takes the
particles that suit its last sound. Morphemes that share a syllable, as in 했, count as one.
"""

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from enum import IntEnum
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from recognizer.hangul import decompose

Morphology = Callable[[str], float]
"""Gives -ln P of a word of syllables."""

BOUNDARY = 0
"""The class of a word's edge. The next are those of names, one for each `Coda`."""

_UNLISTED, _UNLISTED_SYLLABLE = 0.1, math.exp(-6.5)  # a name that is not listed, and its length
_LONGEST = 10  # syllables of a morpheme
_REMEMBERED = 4096  # words


class Coda(IntEnum):
    """How a morpheme ends, which decides between 는 and 은, or 로 and 으로."""

    VOWEL = 1
    RIEUL = 2
    CONSONANT = 3

    @classmethod
    def of(cls, morpheme: str) -> "Coda":
        return {"": cls.VOWEL, "ㄹ": cls.RIEUL}.get(decompose(morpheme[-1])[2], cls.CONSONANT)


class MorphemeModel:
    """A `Morphology`. All costs are -ln P."""

    def __init__(
        self,
        morphemes: Sequence[str],
        classes: NDArray[np.uint16],
        costs: NDArray[np.float32],
        transition_costs: NDArray[np.float32],
    ) -> None:
        """The morphemes are sorted, and listed once for each class, with their cost in it."""
        self.morphemes, self.classes, self.costs = morphemes, classes, costs
        self.transition_costs = transition_costs
        self._emissions, self._transitions = np.exp(-costs), np.exp(-transition_costs)
        self._remembered = lru_cache(_REMEMBERED)(self._cost)

    def __call__(self, word: str) -> float:
        return self._remembered(word)

    def _cost(self, word: str) -> float:
        """The forward algorithm, over every way to cut the word."""
        transition = self._transitions.item
        forward: list[dict[int, float]] = [{BOUNDARY: 1.0}]
        for end in range(1, len(word) + 1):
            here: dict[int, float] = defaultdict(float)
            for start in range(max(end - _LONGEST, 0), end):
                for kind, emission in self._analyses(word[start:end]):
                    for last, so_far in forward[start].items():
                        here[kind] += so_far * transition(last, kind) * emission
            forward.append(here)
        total = sum(so_far * transition(last, BOUNDARY) for last, so_far in forward[-1].items())
        return -math.log(total + 1e-300)

    def _analyses(self, text: str) -> Iterator[tuple[int, float]]:
        """Yield each class that the text may have as one morpheme, with its probability there."""
        yield Coda.of(text), _UNLISTED * _UNLISTED_SYLLABLE ** len(text)
        first = bisect_left(self.morphemes, text)
        for row in range(first, bisect_right(self.morphemes, text, first)):
            yield self.classes.item(row), self._emissions.item(row)
