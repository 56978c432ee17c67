"""A character classifier for Hanja, which the line network finds but cannot name.

Thousands more outputs at every frame would slow every page, and most pages have no Hanja.
"""

from collections.abc import Sequence
from dataclasses import replace

import cv2
import numpy as np

from recognizer.confidence import UNREADABLE
from recognizer.runtime import open_network
from recognizer.scan.recognition.alphabet import HEIGHT
from recognizer.scan.recognition.ctc import Floats, softmax
from recognizer.scan.recognition.decode import Slot, ranked
from recognizer.scan.results import Guess

_RIM = 0.1  # of a character's width, kept on either side, since its edges are estimates
_SUSPECT = 0.05  # a slot that is less likely than this to be unreadable is left alone
_OFFERED = 5


def square(line: Floats, left: float, right: float) -> Floats:
    """Cut a character out of a line of HEIGHT rows. A narrow one, as 卜, is not stretched far."""
    width = max(right - left, 0.6 * HEIGHT) * (1 + 2 * _RIM)
    start = (left + right - width) / 2
    matrix = np.array([[HEIGHT / width, 0, -start * HEIGHT / width], [0, 1, 0]])
    return cv2.warpAffine(line, matrix, (HEIGHT, HEIGHT))


class HanjaClassifier:
    """The model file names its characters. UNREADABLE, among them, stands for anything else."""

    def __init__(self, model: bytes) -> None:
        self._network = open_network(model)
        self._characters = self._network.get_modelmeta().custom_metadata_map["characters"]

    def named(self, slots: Sequence[Slot], line: Floats) -> list[Slot]:
        """Share out among the Hanja what each slot gives to UNREADABLE."""
        named = list(slots)
        suspects = [n for n, slot in enumerate(slots) if _unreadable(slot) > _SUSPECT]
        if suspects:
            squares = np.array([square(line, slots[n].left, slots[n].right) for n in suspects])
            (logits,) = self._network.run(None, {"squares": squares[:, None]})
            for n, probabilities in zip(suspects, softmax(logits), strict=True):
                named[n] = self._shared_out(slots[n], probabilities * _unreadable(slots[n]))
        return named

    def _shared_out(self, slot: Slot, shares: Floats) -> Slot:
        best = np.argpartition(-shares, _OFFERED)[:_OFFERED].tolist()
        hanja = [Guess(self._characters[code], float(shares[code])) for code in best]
        others = [guess for guess in slot.guesses if guess.text != UNREADABLE]
        return replace(slot, guesses=ranked(others + hanja))


def _unreadable(slot: Slot) -> float:
    return next((guess.confidence for guess in slot.guesses if guess.text == UNREADABLE), 0.0)
