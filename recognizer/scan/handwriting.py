"""Reading handwriting: the line network finds the characters, and two networks name each."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import cv2
import numpy as np

from recognizer.language import LanguageModel
from recognizer.scan.alphabet import CHARACTER, HEIGHT, STRIDE
from recognizer.scan.close_up import SIDE, CloseUp, cut_out
from recognizer.scan.decode import Floats, Slot, find_slots, softmax
from recognizer.scan.network import Framed, NetworkReader, Tuning

_LOOKS = ((1.0, 0.0), (0.9, 0.0), (1.0, 0.15), (1.08, -0.1))  # heightened by, and leaning by
_ONE_WIDE = 1.7  # heights: ink no wider than this may be a single syllable
_WORD_GAP = 0.2  # heights of paper, beyond which neighbours need not share an edge


@dataclass(frozen=True)
class HandTuning(Tuning):
    """Chosen on real handwriting, where each network is surer than it should be."""

    rows: float = 28.0
    stem_pitch: float = 0.0
    language_weight: float = 0.6
    lone_language_weight: float = 0.1  # with no neighbours, it could only favour the commonplace
    line_vote: float = 0.5  # the line network's share of the vote; the close-up has the rest
    lone_line_vote: float = 0.3  # the close-up of a lone syllable is never badly cut


class HandReader(NetworkReader):
    """A `LineReader`."""

    tuning: HandTuning

    def __init__(self, line_model: bytes, close_up: CloseUp, language: LanguageModel) -> None:
        super().__init__(line_model, language, HandTuning())
        self._close_up = close_up

    def _slots(self, framed: Framed) -> list[Slot]:
        looks = np.stack([_bent(framed.image, *look) for look in _LOOKS])
        logits, tuning = self.frames(looks).mean(axis=0), self.tuning
        review = partial(self._review, framed, tuning.line_vote)
        slots = find_slots(logits, self.alphabet, review=review)
        if slots and not _are_several(slots) and (lone := self._as_one(framed, logits)):
            return self._in_context(lone, tuning.lone_language_weight)
        return self._in_context(slots, tuning.language_weight)

    def _as_one(self, framed: Framed, logits: Floats) -> list[Slot]:
        """Read all the ink as one character, if it is narrow enough to be one."""
        columns = np.flatnonzero(framed.image.max(axis=0) > 0.3)
        if not len(columns) or np.ptp(columns) > _ONE_WIDE * self.tuning.rows:
            return []
        left, right = columns[0] - 1, columns[-1] + 2
        middle = round((left + right) / 2 / STRIDE)
        frame = logits[middle - 1 : middle + 1].mean(axis=0, keepdims=True)
        frame[0, :CHARACTER] = frame[0, CHARACTER] - 20
        frame[0, -2:] = (np.array([left, right]) - STRIDE / 2) / HEIGHT
        review = partial(self._review, framed, self.tuning.lone_line_vote)
        return find_slots(frame, self.alphabet, review=review)

    def _review(
        self, framed: Framed, vote: float, edges: Floats, chances: Sequence[Floats]
    ) -> list[Floats]:
        """Multiply in what the close-ups say of initial, medial and final."""
        zoom = min(1.0, SIDE / HEIGHT * framed.scale)
        darkness = cv2.resize(framed.darkness, None, fx=zoom, fy=zoom, interpolation=cv2.INTER_AREA)
        spans = [(framed.column(a) * zoom, framed.column(b) * zoom) for a, b in _abutting(edges)]
        logits = self._close_up.logits(cut_out(np.asarray(darkness, np.float32), spans))
        symbols = len(self.alphabet.symbols)
        signs, initials = np.split(chances[0], [symbols], axis=1)
        firsts = initials, *chances[1:]
        seconds = np.split(logits, np.cumsum([first.shape[1] for first in firsts[:-1]]), axis=1)
        initial, medial, final = (
            softmax(vote * np.log(first + 1e-12) + (1 - vote) * second)
            for first, second in zip(firsts, seconds, strict=True)
        )
        # A close-up that is sure of all three is evidence that this is a syllable at all.
        sure = np.prod([softmax(second).max(axis=1) for second in seconds], axis=0)[:, None]
        opening = np.hstack([signs, initial * initials.sum(1, keepdims=True) * (1 + 8 * sure)])
        return [opening / opening.sum(axis=1, keepdims=True), medial, final]


def _abutting(edges: Floats) -> list[tuple[float, float]]:
    """Let neighbours within a word meet halfway, so that no stroke is lost or counted twice."""
    lefts, rights = edges[:, 0] - 1, edges[:, 1] + 1
    close = lefts[1:] - rights[:-1] < _WORD_GAP * HEIGHT
    lefts[1:][close] = rights[:-1][close] = ((lefts[1:] + rights[:-1]) / 2)[close]
    return list(zip(lefts.tolist(), rights.tolist(), strict=True))


def _are_several(slots: Sequence[Slot]) -> bool:
    """Whether two characters are there for sure: "12" is as narrow as a syllable."""
    best = (slot.guesses[0] for slot in slots)
    return sum(confidence > 0.75 and text.strip() != "" for text, confidence in best) > 1


def _bent(image: Floats, taller: float, lean: float) -> Floats:
    """Stretch and shear about the middle row, which leaves every character in its frames."""
    middle = (HEIGHT - 1) / 2
    matrix = np.array([[1, lean, -lean * middle], [0, taller, (1 - taller) * middle]])
    return np.clip(cv2.warpAffine(image, matrix, image.shape[::-1], flags=cv2.INTER_CUBIC), 0, 1)
