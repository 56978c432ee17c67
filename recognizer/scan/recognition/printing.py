"""Reading print: the line network names every character but the Hanja, which it only finds."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from recognizer.language.ngram import LanguageModel
from recognizer.scan.recognition.augmentation import vote
from recognizer.scan.recognition.brackets import paired
from recognizer.scan.recognition.decode import Slot, characters, reading_cost, with_spaces
from recognizer.scan.recognition.hanja import HanjaClassifier
from recognizer.scan.recognition.network import PLAIN, Augmentation, Framed, NetworkReader
from recognizer.scan.recognition.pitch import evenly_spaced

# No context would tell that a point between digits was missed, so numbers get further passes.
_AUGMENTATIONS = (Augmentation(1.25, 1.1), Augmentation(0.9, 0.92))
_POINT_BONUS = 2.0  # nats, by which one pass that sees a point outvotes two that do not
_PLAINLY_THERE = 0.9
_POINT_THERE = 0.15  # a doubtful point between digits is kept, unsure: 53 for 5.3 would look sure


class PrintReader(NetworkReader):
    """A `LineReader`."""

    language: LanguageModel

    def __init__(self, line_model: bytes, hanja: HanjaClassifier, language: LanguageModel) -> None:
        super().__init__(line_model, language)
        self._hanja = hanja

    def _slots(self, framed: Framed) -> list[Slot]:
        first = self._segments(self._frames_in(framed), PLAIN)
        name = partial(characters, alphabet=self.alphabet)
        slots = with_spaces(name(first), first.spaced.tolist())
        if re.search(r"\d\d", "".join(slot.text for slot in slots)):
            others = (self._segments(self._frames_in(framed, how), how) for how in _AUGMENTATIONS)
            slots = vote([first, *others], name, self._cost)
        slots = self._in_context(evenly_spaced(slots, framed.image), self.tuning.language_weight)
        return paired(self._hanja.named(slots, framed.image))

    def _cost(self, before: str, slots: Sequence[Slot]) -> float:
        weight, usual = self.tuning.language_weight, self.tuning.usual_cost
        points = len(re.findall(r"\d[.,]", "".join(slot.text for slot in slots)))
        return reading_cost(self.language, weight, usual, before, slots) - _POINT_BONUS * points

    def _in_context(self, slots: list[Slot], weight: float) -> list[Slot]:
        digits = [False, *(slot.text.isdigit() for slot in slots), False]
        in_number = (before and after for before, after in zip(digits, digits[2:], strict=False))
        return super()._in_context([*map(_kept, slots, in_number)], weight)


def _kept(slot: Slot, in_number: bool) -> Slot:
    """Context must not drop a bracket or a decimal point because the text flows better without."""
    marks = tuple(guess for guess in slot.guesses if guess.text.strip())
    is_point = in_number and bool(marks) and marks[0].text in ".,"
    needed = _POINT_THERE if is_point else _PLAINLY_THERE
    is_there = sum(guess.confidence for guess in marks) > needed
    return replace(slot, guesses=marks) if is_there else slot
