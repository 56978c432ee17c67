"""English words as a prefix tree: how a word that has been begun is likely to go on.

This is language-model look-ahead, so a search gets the word list's help at every letter, and not
only where a word ends. The tree is a sorted list with running totals.
"""

import re
import string
from bisect import bisect_left
from collections.abc import Sequence
from functools import cached_property
from typing import cast

import numpy as np
from numpy.typing import NDArray

LETTERS = string.ascii_lowercase + string.ascii_uppercase
LONGEST = 24  # letters; a longer run is no word

_BEGUN = re.compile(r"(?:[A-Z]+[a-z]*|[a-z]+)\Z")
_CAMEL_CASE = 0.02  # how often a word that has ended runs on into a capitalized one
# How often a capital comes next: after a small letter, after a first capital, after several.
_CAPITAL_AFTER_SMALL, _CAPITAL_AFTER_ONE, _CAPITAL_AFTER_MORE = 0.005, 0.25, 0.96


def begun_word(text: str) -> str:
    """Return the Latin word that `text` ends with. In camelCase a capital begins a new one."""
    found = text[-1:] in LETTERS and _BEGUN.search(text[-LONGEST:])
    return found.group() if found else ""


class Lexicon:
    def __init__(self, words: Sequence[str], costs: NDArray[np.float32]) -> None:
        """The words are sorted and in lower case. Their costs are -ln P."""
        self.words, self.costs = words, costs
        self._branches: dict[str, NDArray[np.float64]] = {}

    def next_letters(self, begun: str) -> NDArray[np.float64] | None:
        """Return the probability of each of `LETTERS`, or None if no word begins so.

        What they lack of 1 is the probability that the word ends here.
        """
        shares = self._branch(begun.lower())
        if shares is None:
            return None
        if begun[-1].islower():
            running_on = _CAMEL_CASE * (1 - shares.sum()) + _CAPITAL_AFTER_SMALL * shares.sum()
            return np.concatenate(
                [(1 - _CAPITAL_AFTER_SMALL) * shares, running_on * self._initials]
            )
        capital = _CAPITAL_AFTER_MORE if len(begun) > 1 else _CAPITAL_AFTER_ONE
        return np.concatenate([(1 - capital) * shares, capital * shares])

    def _branch(self, prefix: str) -> NDArray[np.float64] | None:
        if prefix not in self._branches:
            first = bisect_left(self.words, prefix)
            if first == len(self.words) or not self.words[first].startswith(prefix):
                return None
            # "{" follows "z", and so closes the last letter's range.
            edges = [bisect_left(self.words, prefix + c, first) for c in f"{LETTERS[:26]}{{"]
            totals = self._totals[edges] - self._totals[first]
            self._branches[prefix] = np.diff(totals) / totals[-1]
        return self._branches[prefix]

    @cached_property
    def _initials(self) -> NDArray[np.float64]:
        return cast(NDArray[np.float64], self._branch(""))

    @cached_property
    def _totals(self) -> NDArray[np.float64]:
        return np.pad(np.exp(-self.costs.astype(np.float64)).cumsum(), (1, 0))


NO_WORDS = Lexicon((), np.zeros(0, np.float32))
