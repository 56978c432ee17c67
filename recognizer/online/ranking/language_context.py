"""The shipped language model, interpolated with a cache model of the user's own words."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from copy import copy

import numpy as np
from numpy.typing import NDArray

from recognizer.hangul import SYLLABLES
from recognizer.language.morphology import Morphology
from recognizer.language.ngram import UNKNOWN, LanguageModel
from recognizer.language.words import WordModel
from recognizer.online.ranking.class_bigram import class_probabilities
from recognizer.online.results import Lesson

_RAREST = 11.0  # no character costs more, so that a clearly written name survives its context
_DEAREST = 13.0  # likewise within a word, which as a whole has the cap of an unknown one
_RAREST_TAUGHT = 8.0
_STEM = 2  # characters by which a confirmed word is known, whatever ending it takes
_ALREADY_KNOWN = 0.35  # the share of a syllable's rarity that the network has charged for
_ALONE = 0.25  # the share that is charged again where there is no context
_ALONE_IN_PROSE = 0.85  # the same, for a user who has shown that they write ordinary text
_RARE, _RARE_COUNTS, _HALF_AT = 10.0, 10, 20
"""A syllable this rare speaks against that, as this many common ones do for it; and after how many
of those the share is half way."""
_TYPICAL_RARITY = 6.0
_SELDOM_ALONE = "ㄳㄵㄶㄺㄻㄼㄽㄾㄿㅀㅄㅘㅙㅚㅝㅞㅟㅢ"  # ㅘ looks like 가, and is hardly ever meant
_OWN_WORDS = ((0.03, 200), (0.2, 5), (0.5, 1))
"""After 0, 1 and 2 characters: the most that the user's own text counts, and after how many
examples it counts half of that."""


class LanguageContext:
    def __init__(self, language: LanguageModel, morphology: Morphology | None = None) -> None:
        self.language = language
        self._morphology = morphology
        rarities = np.minimum(language.costs(UNKNOWN, SYLLABLES), _RAREST)
        self._rarities = dict(zip(SYLLABLES, rarities.tolist(), strict=True))
        self._rarities |= dict.fromkeys(_SELDOM_ALONE, _RAREST)
        self._followers: defaultdict[str, Counter[str]] = defaultdict(Counter)
        self._stems: set[str] = set()
        self._alone = _ALONE

    def taught(self, lessons: Iterable[Lesson], words: Iterable[str] = ()) -> "LanguageContext":
        """Return the same language with exactly these lessons and confirmed words."""
        taught = copy(self)
        taught._followers, taught._stems = defaultdict(Counter), set()
        pairs = [(lesson.before, lesson.text) for lesson in lessons]
        for word in words:
            pairs += [(f" {word[:place]}", text) for place, text in enumerate(word)]
            taught._stems.add(word[:_STEM])
        for before, text in pairs:
            for length in range(min(len(before) + 1, len(_OWN_WORDS))):
                taught._followers[_tail(before, length)][text] += 1
        return taught

    def with_usage(self, syllables: str) -> "LanguageContext":
        """Return the same language, trusted as far as the user's own syllables bear it out."""
        changed, rare = copy(self), int((self.rarity(syllables) > _RARE).sum())
        common = len(syllables) - rare
        trust = common / (common + _RARE_COUNTS * rare + _HALF_AT)
        changed._alone = _ALONE + trust * (_ALONE_IN_PROSE - _ALONE)
        return changed

    @property
    def words(self) -> WordModel:
        return WordModel(self.surprisal, self._morphology, lambda word: word[:_STEM] in self._stems)

    def surprisal(self, histories: Sequence[str], texts: Sequence[str]) -> NDArray[np.float64]:
        """Return -ln P of each text (columns) after each history (rows)."""
        table = self.language.pair_costs(histories, texts).astype(np.float64)
        probabilities = np.exp(-table) + math.exp(-_DEAREST) + class_probabilities(histories, texts)
        if self._followers:
            for history, row in zip(histories, probabilities, strict=True):
                self._blend_in(history, texts, row)
        return -np.log(probabilities)

    def costs(self, histories: Sequence[str], texts: Sequence[str]) -> NDArray[np.float64]:
        """Return `surprisal`, less what a network's own costs have charged already."""
        capped = np.minimum(self.surprisal(histories, texts), _RAREST)
        return capped - _ALREADY_KNOWN * self.rarity(texts)

    def lone_costs(self, texts: Sequence[str]) -> NDArray[np.float64]:
        """Return the cost of each text with nothing around it."""
        return self._alone * (self.rarity(texts) - _TYPICAL_RARITY)

    def rarity(self, texts: Sequence[str]) -> NDArray[np.float64]:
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
