"""Reading print: the line network names every character but the Hanja, which it only finds."""

from dataclasses import replace

from recognizer.language.ngram import LanguageModel
from recognizer.scan.recognition.brackets import paired
from recognizer.scan.recognition.decode import Slot, find_slots
from recognizer.scan.recognition.hanja import HanjaClassifier
from recognizer.scan.recognition.network import Framed, NetworkReader
from recognizer.scan.recognition.pitch import evenly_spaced

_PLAINLY_THERE = 0.9
_POINT_THERE = 0.15  # a doubtful point between digits is kept, unsure: 53 for 5.3 would look sure


class PrintReader(NetworkReader):
    """A `LineReader`."""

    language: LanguageModel

    def __init__(self, line_model: bytes, hanja: HanjaClassifier, language: LanguageModel) -> None:
        super().__init__(line_model, language)
        self._hanja = hanja

    def _slots(self, framed: Framed) -> list[Slot]:
        slots = find_slots(self._frames_in(framed), self.alphabet)
        slots = self._in_context(evenly_spaced(slots, framed.image), self.tuning.language_weight)
        return paired(self._hanja.named(slots, framed.image))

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
