"""N-best rescoring of a line's words, once the first pass has settled where they are."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from recognizer.language.morphology import Morphology
from recognizer.language.ngram import LanguageModel
from recognizer.language.words import WordModel
from recognizer.scan.recognition.decode import DEAREST, Slot, ranked
from recognizer.scan.results import Guess

_WEIGHT, _MORPHOLOGY_WEIGHT = 0.85, 0.3  # chosen on real handwriting
_LENGTHS = range(2, 10)  # a longer word has lost its spaces, and has too many readings to list
_SURE = 0.98  # a word whose every character is this sure stands


class WordRescorer:
    def __init__(self, language: LanguageModel, morphology: Morphology) -> None:
        self._model = WordModel(
            lambda *pairs: np.minimum(language.pair_costs(*pairs), DEAREST),
            morphology,
            weight=_WEIGHT,
            morphology_weight=_MORPHOLOGY_WEIGHT,
        )

    def rescored(self, seen: Sequence[Slot], first_pass: Sequence[Slot]) -> list[Slot]:
        """Revise `first_pass`, which is what `in_context` made of the network's slots, `seen`."""
        slots = list(first_pass)
        spaces = [index for index, slot in enumerate(slots) if slot.text == " "]
        for space, stop in pairwise([-1, *spaces, len(slots)]):
            word = [index for index in range(space + 1, stop) if slots[index].text]
            if len(word) in _LENGTHS and any(slots[n].guesses[0].confidence < _SURE for n in word):
                choices = [_choices(seen[index]) for index in word]
                before = "".join(slot.text for slot in slots[: space + 1])
                posteriors = self._model.rescore(choices, f" {before}", " ").costs
                for index, own, costs in zip(word, choices, posteriors, strict=True):
                    texts = (text for text, _ in own)
                    slots[index] = _shared_out(slots[index], dict(zip(texts, costs, strict=True)))
        return slots


def _choices(slot: Slot) -> list[tuple[str, float]]:
    return [(text, -math.log(share + 1e-30)) for text, share in slot.guesses if text]


def _shared_out(slot: Slot, costs: dict[str, float]) -> Slot:
    """How likely it is that the slot holds nothing stays as it was."""
    held = sum(guess.confidence for guess in slot.guesses if guess.text)
    guesses = [Guess(t, held * math.exp(-costs[t]) if t else share) for t, share in slot.guesses]
    return replace(slot, guesses=ranked(guesses))
