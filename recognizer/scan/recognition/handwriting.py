"""Reading handwriting: the line network finds the characters, and two networks name each."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise

import cv2
import numpy as np

from recognizer.language.morphology import Morphology
from recognizer.language.ngram import LanguageModel
from recognizer.scan.preprocess.normalize import resized
from recognizer.scan.recognition.alphabet import CHARACTER, HEIGHT, STRIDE
from recognizer.scan.recognition.decode import Floats, Slot, find_slots, softmax
from recognizer.scan.recognition.network import Framed, NetworkReader, Tuning, frame
from recognizer.scan.recognition.pitch import paced
from recognizer.scan.recognition.rescoring import WordRescorer
from recognizer.scan.recognition.syllable_classifier import SIDE, SyllableClassifier, cut_out
from recognizer.scan.recognition.voting import most_agreed
from recognizer.scan.results import Gray, Word

_WIDTHS = (1.0, 1.2, 0.82)  # a line is read as it is, stretched and squeezed
_LOOKS = ((1.0, 0.0), (0.92, 0.1), (1.06, -0.1))  # heightened by, and leaning by
_SLANTS = np.linspace(-0.4, 0.6, 21)  # columns to the right for each row up
_ONE_WIDE = 1.7  # heights: ink no wider than this may be a single syllable
_FULL_WIDTH = 0.6 * HEIGHT  # columns: so much ink is no stray part of a neighbour
_PULL = 0.2  # ink that a cut would rather cross than stray a column, squared, from its estimate
_WORD_GAP = 0.2  # heights of paper, beyond which neighbours need not share an edge


@dataclass(frozen=True)
class HandTuning(Tuning):
    """Chosen on real handwriting, where each network is surer than it should be."""

    rows: float = 28.0
    language_weight: float = 0.6
    usual_cost: float = 5.5
    legible: float = 0.1
    rivals: int = 5  # of each grapheme
    lone_language_weight: float = 0.1  # with no neighbours, it could only favour the commonplace
    line_vote: float = 0.35  # the line network's share of the vote; the close-up has the rest
    lone_line_vote: float = 0.15  # the close-up of a lone syllable is never badly cut


class HandReader(NetworkReader):
    """A `LineReader`."""

    tuning: HandTuning

    def __init__(
        self,
        line_model: bytes,
        classifier: SyllableClassifier,
        language: LanguageModel,
        morphology: Morphology,
    ) -> None:
        super().__init__(line_model, language, HandTuning())
        self._classifier = classifier
        self._rescorer = WordRescorer(language, morphology)

    def read(self, line: Gray) -> tuple[Word, ...]:
        """Where characters part is the commonest doubt, so a line is read at several widths."""
        line = _straightened(line) if line.size else line
        rows, readings = self.tuning.rows, []
        for wider in _WIDTHS:
            if (framed := frame(line, rows, wider=wider)) is None:
                return ()
            readings.append(self._words(framed))
            if _ink_columns(framed)[1] < _ONE_WIDE * rows:
                break
        return most_agreed(readings)

    def _slots(self, framed: Framed) -> list[Slot]:
        looks = np.stack([_bent(framed.image, *look) for look in _LOOKS])
        logits, tuning = self.frames(looks).mean(axis=0), self.tuning
        review = partial(self._review, framed, tuning.line_vote)
        slots = find_slots(logits, self.alphabet, review, self.tuning.rivals)
        if slots and not _are_several(slots) and (lone := self._as_one(framed, logits)):
            return self._in_context(lone, tuning.lone_language_weight)
        seen = paced([*map(_kept, slots)])
        first_pass = self._in_context(seen, tuning.language_weight)
        # Where the first pass leaves a line alone, as illegible, so does the second.
        return seen if first_pass is seen else self._rescorer.rescored(seen, first_pass)

    def _as_one(self, framed: Framed, logits: Floats) -> list[Slot]:
        """Read all the ink as one character, if it is narrow enough to be one."""
        left, width = _ink_columns(framed)
        if width > _ONE_WIDE * self.tuning.rows:
            return []
        right = left + width
        middle = round((left + right) / 2 / STRIDE)
        one = logits[middle - 1 : middle + 1].mean(axis=0, keepdims=True)
        one[0, :CHARACTER] = one[0, CHARACTER] - 20
        one[0, -2:] = (np.array([left, right]) - STRIDE / 2) / HEIGHT
        review = partial(self._review, framed, self.tuning.lone_line_vote)
        return find_slots(one, self.alphabet, review, self.tuning.rivals)

    def _review(
        self,
        framed: Framed,
        vote: float,
        edges: Floats,
        absent: Floats,
        probabilities: Sequence[Floats],
    ) -> list[Floats]:
        """Multiply in what the close-ups say of initial, medial and final."""
        zoom = min(1.0, SIDE / HEIGHT * framed.scale)
        darkness = cv2.resize(framed.darkness, None, fx=zoom, fy=zoom, interpolation=cv2.INTER_AREA)
        edges = edges + np.array([-1, 1], np.float32)
        edges[absent < 0.6] = _abutting(edges[absent < 0.6], framed.image.sum(axis=0))
        spans = [(framed.column(a) * zoom, framed.column(b) * zoom) for a, b in edges.tolist()]
        logits = self._classifier.logits(cut_out(np.asarray(darkness, np.float32), spans))
        symbols = len(self.alphabet.symbols)
        signs, initials = np.split(probabilities[0], [symbols], axis=1)
        firsts = initials, *probabilities[1:]
        seconds = np.split(logits, np.cumsum([first.shape[1] for first in firsts[:-1]]), axis=1)
        initial, medial, final = (
            softmax(vote * np.log(first + 1e-12) + (1 - vote) * second)
            for first, second in zip(firsts, seconds, strict=True)
        )
        # A close-up that is sure of all three is evidence that this is a syllable at all.
        sure = np.prod([softmax(second).max(axis=1) for second in seconds], axis=0)[:, None]
        opening = np.hstack([signs, initial * initials.sum(1, keepdims=True) * (1 + 8 * sure)])
        return [opening / opening.sum(axis=1, keepdims=True), medial, final]


def _ink_columns(framed: Framed) -> tuple[int, int]:
    """Where the ink starts, and how wide it is, with a column to spare on either side."""
    columns = framed.image.max(axis=0) > 0.3
    left = int(columns.argmax()) - 1
    return left, len(columns) - int(columns[::-1].argmax()) + 1 - left


def _straightened(line: Gray) -> Gray:
    """Take out the slant at which the upright strokes pile up in the fewest columns."""
    small = resized(line, min(1.0, 2 * HEIGHT / len(line)))
    paper = float(np.median(small))
    rows, columns = np.nonzero(small < (paper + small.min()) / 2)
    if not len(rows):
        return line

    def sharpness(slant: float) -> int:
        piles = np.bincount(np.rint(columns + slant * rows + len(small)).astype(np.intp))
        return int(piles @ piles)

    slant = max(_SLANTS, key=sharpness)
    matrix = np.array([[1, slant, -slant * len(line) / 2], [0, 1, 0]])
    return cv2.warpAffine(line, matrix, line.shape[::-1], borderValue=paper)


def _abutting(edges: Floats, profile: Floats) -> Floats:
    """Let neighbours share an edge where there is least ink, so that each stroke has one owner."""
    columns = np.arange(len(profile)) + 0.5
    for before, after in pairwise(edges):
        if after[0] - before[1] < _WORD_GAP * HEIGHT:
            away = columns - (before[1] + after[0]) / 2
            before[1] = after[0] = columns[np.argmin(profile + _PULL * away**2)]
    return edges


def _kept(slot: Slot) -> Slot:
    """Context must not drop a syllable that fits no word: nothing would be left to mark unsure."""
    if slot.text.strip() and slot.right - slot.left > _FULL_WIDTH:
        return replace(slot, guesses=tuple(guess for guess in slot.guesses if guess.text))
    return slot


def _are_several(slots: Sequence[Slot]) -> bool:
    """Whether two characters are there for sure: "12" is as narrow as a syllable."""
    best = (slot.guesses[0] for slot in slots)
    return sum(confidence > 0.75 and text.strip() != "" for text, confidence in best) > 1


def _bent(image: Floats, taller: float, lean: float) -> Floats:
    """Stretch and shear about the middle row, which leaves every character in its frames."""
    middle = (HEIGHT - 1) / 2
    matrix = np.array([[1, lean, -lean * middle], [0, taller, (1 - taller) * middle]])
    return np.clip(cv2.warpAffine(image, matrix, image.shape[::-1], flags=cv2.INTER_CUBIC), 0, 1)
