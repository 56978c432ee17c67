"""What the text so far says of the next character: the shipped language, and the user's words."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from copy import copy

import numpy as np
from numpy.typing import NDArray

from recognizer.hangul import SYLLABLES
from recognizer.language.ngram import UNKNOWN, LanguageModel
from recognizer.online.results import Lesson

_RAREST = 11.0  # no character costs more, so that a clearly written name survives its context
_RAREST_TAUGHT = 8.0
_ALREADY_KNOWN = 0.35  # the share of a syllable's rarity that the network has charged for
_ALONE = 0.25  # the share that is charged again where there is no context
_TYPICAL_RARITY = 6.0
_OWN_WORDS = ((0.03, 200), (0.2, 5), (0.5, 1))
"""After 0, 1 and 2 characters: the most that the user's own text counts, and after how many
examples it counts half of that."""


class LanguageContext:
    def __init__(self, language: LanguageModel) -> None:
        self.language = language
        rarities = np.minimum(language.costs(UNKNOWN, SYLLABLES), _RAREST)
        self._rarities = dict(zip(SYLLABLES, rarities.tolist(), strict=True))
        self._followers: defaultdict[str, Counter[str]] = defaultdict(Counter)

    def taught(self, lessons: Iterable[Lesson]) -> "LanguageContext":
        """Return the context_model of the same language, with exactly these lessons."""
        taught = copy(self)
        taught._followers = defaultdict(Counter)
        for lesson in lessons:
            for length in range(min(len(lesson.before) + 1, len(_OWN_WORDS))):
                taught._followers[_tail(lesson.before, length)][lesson.text] += 1
        return taught

    def advance(self, history: str, text: str) -> str:
        """Return as much of `history` and `text` as bears on what comes next."""
        return (history + text)[1 - self.language.order :]

    def costs(self, histories: Sequence[str], texts: Sequence[str]) -> NDArray[np.float64]:
        """Return the cost of each text (columns) after each history (rows)."""
        table = self.language.pair_costs(histories, texts).astype(np.float64)
        probabilities = np.exp(-table) + np.exp(-_RAREST)
        if self._followers:
            for history, row in zip(histories, probabilities, strict=True):
                self._blend_in(history, texts, row)
        return -np.log(probabilities) - _ALREADY_KNOWN * self._rarity(texts)

    def lone_costs(self, texts: Sequence[str]) -> NDArray[np.float64]:
        """Return the cost of each text with nothing around it."""
        return _ALONE * (self._rarity(texts) - _TYPICAL_RARITY)

    def _rarity(self, texts: Sequence[str]) -> NDArray[np.float64]:
        return np.array([self._rarities.get(text, _TYPICAL_RARITY) for text in texts])

    def _blend_in(
        self, history: str, texts: Sequence[str], probabilities: NDArray[np.float64]
    ) -> None:
        probabilities += np.exp(-_RAREST_TAUGHT) * np.array(
            [t in self._followers[""] for t in texts]
        )
        for length, (most, half) in enumerate(_OWN_WORDS[: len(history) + 1]):
            if seen := self._followers.get(_tail(history, length)):
                count = seen.total()
                share = most * count / (count + half)
                probabilities += share * (
                    np.array([seen.get(t, 0) for t in texts]) / count - probabilities
                )


def _tail(text: str, length: int) -> str:
    return text[len(text) - length :]
