"""Reading handwriting: the line network finds the characters, and two networks name each."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import compress, pairwise

import cv2
import numpy as np

from recognizer.language.morphology import Morphology
from recognizer.language.ngram import LanguageModel
from recognizer.scan.recognition.alphabet import HEIGHT, STRIDE
from recognizer.scan.recognition.augmentation import vote
from recognizer.scan.recognition.ctc import Floats, Segments, collapse, softmax
from recognizer.scan.recognition.decode import Slot, characters, reading_cost
from recognizer.scan.recognition.network import PLAIN, Augmentation, Framed, NetworkReader, Tuning
from recognizer.scan.recognition.pitch import space_by_pitch
from recognizer.scan.recognition.rescoring import WordRescorer
from recognizer.scan.recognition.slant import deslanted
from recognizer.scan.recognition.syllable_classifier import (
    SIDE,
    SyllableClassifier,
    cut_out,
    joint_confidence,
)
from recognizer.scan.results import Gray, Word

_AUGMENTATIONS = (PLAIN, Augmentation(1.25, 0.92, 0.1), Augmentation(0.82, 1.06, -0.1))
# A lone syllable has no context to help, so its close-up is seen in many ways.
_LONE_AUGMENTATIONS = tuple(
    Augmentation(wider, taller, lean)
    for wider, taller in ((1.0, 1.0), (0.86, 1.04), (1.0, 0.88))
    for lean in (-0.36, -0.18, 0.0, 0.18)
)
_EVIDENCE = 16  # the odds that a sure close-up gives a syllable against a letter or a sign
_DOUBT = 0.03  # where a syllable is less likely than this, no close-up is taken
_ONE_WIDE = 2.1  # heights: ink no wider than this may be a single syllable
_FULL_WIDTH = 0.45 * HEIGHT  # columns: so much ink is no stray part of a neighbour
_LIKELY = 0.5  # two characters this sure stand, however well they would pass for one
_PULL = 0.2  # ink that a cut would rather cross than stray a column, squared, from its estimate
_WORD_GAP = 0.2  # heights of paper, beyond which neighbours need not share an edge


@dataclass(frozen=True)
class HandTuning(Tuning):
    """Chosen on real handwriting, where each network is surer than it should be."""

    rows: float = 30.0
    language_weight: float = 0.6
    usual_cost: float = 5.5
    legible: float = 0.1
    rivals: int = 7  # of each grapheme
    lone_language_weight: float = 0.1  # with no neighbours, it could only favour the commonplace
    line_vote: float = 0.5  # the line network's share of the vote; the close-up has the rest
    lone_line_vote: float = 0.08  # the close-up of a lone syllable is never badly cut


class HandReader(NetworkReader):
    """A `LineReader`."""

    tuning: HandTuning
    language: LanguageModel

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
        return super().read(deslanted(line) if line.size else line)

    def _slots(self, framed: Framed) -> list[Slot]:
        tuning, (left, width) = self.tuning, _ink_columns(framed)
        frames = [self._frames_in(framed, augmentation) for augmentation in _AUGMENTATIONS]
        slots = self._cut(framed, frames)
        if slots and width <= _ONE_WIDE * tuning.rows and not _are_several(slots, _LIKELY):
            lone = self._as_one(framed, frames[0], left, left + width)
            if not _are_several(slots, lone[0].guesses[0].confidence):
                return self._in_context(lone, tuning.lone_language_weight)
        seen = space_by_pitch(slots)
        first_pass = self._in_context(seen, tuning.language_weight)
        # Where the first pass leaves a line alone, as illegible, so does the second.
        return seen if first_pass is seen else self._rescorer.rescored(seen, first_pass)

    def _cut(self, framed: Framed, frames: Sequence[Floats]) -> list[Slot]:
        """Where characters part is the commonest doubt, so each pass proposes its own cuts."""
        tuning, profile = self.tuning, framed.image.sum(axis=0)
        augmentations = [
            _abutting(each, profile) for each in map(self._segments, frames, _AUGMENTATIONS)
        ]
        cost = partial(reading_cost, self.language, tuning.language_weight, tuning.usual_cost)

        def name(segments: Segments) -> list[Slot]:
            return [*map(_kept, self._named(framed, segments, tuning.line_vote))]

        return vote(augmentations, name, cost)

    def _segments(self, frames: Floats, augmentation: Augmentation) -> Segments:
        """Return the characters in an augmented copy, in the columns of the plain line."""
        segments = collapse(frames, self.alphabet)
        return segments._replace(edges=segments.edges / augmentation.wider)

    def _as_one(self, framed: Framed, frames: Floats, left: int, right: int) -> list[Slot]:
        """Read all the ink as one character, whatever the line network took to be there."""
        middle = round((left + right) / 2 / STRIDE)
        logits = frames[middle - 1 : middle + 1].mean(axis=0, keepdims=True)
        graphemes = tuple(softmax(logits[:, head]) for head in self.alphabet.slices[1:4])
        edges, never = np.array([[left - 1, right + 1]], np.float32), np.zeros(1, np.float32)
        whole = Segments(edges, never, never, graphemes)
        return self._named(framed, whole, self.tuning.lone_line_vote, _LONE_AUGMENTATIONS)

    def _named(
        self,
        framed: Framed,
        segments: Segments,
        vote: float,
        augmentations: Sequence[Augmentation] = (PLAIN,),
    ) -> list[Slot]:
        """Multiply in what the close-ups say of initial, medial and final."""
        opening, medial, final = (each.copy() for each in segments.graphemes)
        initial = opening[:, len(self.alphabet.symbols) :]
        syllable = initial.sum(axis=1)
        rows = np.flatnonzero(syllable * (1 - segments.absent) > _DOUBT)
        if len(rows):
            seconds = self._classifier.probabilities(
                _close_ups(framed, segments.edges[rows]), augmentations
            )
            for first, second in zip((initial, medial, final), seconds, strict=True):
                mixed = vote * np.log(first[rows] + 1e-12) + (1 - vote) * np.log(second + 1e-20)
                first[rows] = softmax(mixed)
            initial[rows] *= (syllable[rows] * (1 + _EVIDENCE * joint_confidence(seconds)))[:, None]
        graphemes = opening / opening.sum(axis=1, keepdims=True), medial, final
        return characters(segments._replace(graphemes=graphemes), self.alphabet, self.tuning.rivals)


def _close_ups(framed: Framed, edges: Floats) -> list[Floats]:
    zoom = min(1.0, SIDE / HEIGHT * framed.scale)
    darkness = cv2.resize(framed.darkness, None, fx=zoom, fy=zoom, interpolation=cv2.INTER_AREA)
    spans = [(framed.column(a) * zoom, framed.column(b) * zoom) for a, b in edges.tolist()]
    return cut_out(np.asarray(darkness, np.float32), spans)


def _ink_columns(framed: Framed) -> tuple[int, int]:
    """Where the ink starts, and how wide it is, with a column to spare on either side."""
    columns = framed.image.max(axis=0) > 0.3
    left = int(columns.argmax()) - 1
    return left, len(columns) - int(columns[::-1].argmax()) + 1 - left


def _abutting(segments: Segments, profile: Floats) -> Segments:
    """Let neighbours share an edge where there is least ink, so that each stroke has one owner."""
    edges, columns = segments.edges + np.array([-1, 1], np.float32), np.arange(len(profile)) + 0.5
    for before, after in pairwise(compress(edges, segments.absent < 0.6)):
        if after[0] - before[1] < _WORD_GAP * HEIGHT:
            away = columns - (before[1] + after[0]) / 2
            before[1] = after[0] = columns[np.argmin(profile + _PULL * away**2)]
    return segments._replace(edges=edges)


def _kept(slot: Slot) -> Slot:
    """Context must not drop a syllable that fits no word: nothing would be left to mark unsure."""
    if slot.text.strip() and slot.right - slot.left > _FULL_WIDTH:
        return replace(slot, guesses=tuple(guess for guess in slot.guesses if guess.text))
    return slot


def _are_several(slots: Sequence[Slot], least: float) -> bool:
    """Whether two characters are surer than `least`. A word may be as narrow as a syllable."""
    best = (slot.guesses[0] for slot in slots)
    return sum(confidence > least and text.strip() != "" for text, confidence in best) > 1
