"""Reading a line with a convolutional network."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import cv2
import numpy as np

from recognizer.confidence import UNREADABLE
from recognizer.language.ngram import LanguageModel
from recognizer.runtime import open_network
from recognizer.scan.recognition.alphabet import HEIGHT, STRIDE, Alphabet
from recognizer.scan.recognition.ctc import Floats
from recognizer.scan.recognition.decode import OFFERED, USUAL_COST, Slot, find_slots, in_context
from recognizer.scan.results import Box, Glyph, Gray, Guess, Word

_MARGIN = 8  # blank columns on either side, as in training
_LEAST_CONTRAST = 16  # grey levels; anything fainter is the grain of the paper
_LONGEST = 16_000  # columns, or 600 syllables: a line longer than that is no text
_STEM_PITCH = 9.0  # columns from one upright stroke to the next; closer ones are spread
_MOST_STRETCH = 1.45  # as in training


@dataclass(frozen=True)
class Tuning:
    rows: float = 26.0  # of the network's 32 that the writing fills: the middle of its training
    language_weight: float = 0.35
    usual_cost: float = USUAL_COST
    legible: float = 0.25  # the mean confidence below which context would only make up words


class Framed(NamedTuple):
    """A line as the network sees it, and how to find the way back."""

    image: Floats
    scale: float
    left: int
    inked: np.ndarray  # the line at its own size, true where there is ink
    darkness: Floats  # likewise, from column `left` on

    def column(self, x: float) -> float:
        """From a column of `image` to one of `darkness`."""
        return (x - _MARGIN) / self.scale


class Augmentation(NamedTuple):
    """A way to stretch and shear a line about its middle row."""

    wider: float = 1.0
    taller: float = 1.0
    lean: float = 0.0

    def of(self, image: Floats) -> Floats:
        if self == PLAIN:
            return image
        (wider, taller, lean), middle = self, (HEIGHT - 1) / 2
        matrix = np.array([[wider, lean, -lean * middle], [0, taller, (1 - taller) * middle]])
        size = STRIDE * round(wider * image.shape[1] / STRIDE), HEIGHT
        return np.clip(cv2.warpAffine(image, matrix, size, flags=cv2.INTER_CUBIC), 0, 1)


PLAIN = Augmentation()


class NetworkReader:
    """A `LineReader`. The model file names its own characters."""

    def __init__(
        self, model: bytes, language: LanguageModel | None = None, tuning: Tuning | None = None
    ) -> None:
        self._network = open_network(model)
        about = self._network.get_modelmeta().custom_metadata_map
        if about["version"] != "1":
            raise ValueError(f"unknown version {about['version']} of a line network")
        self.alphabet = Alphabet(**json.loads(about["alphabet"]))
        self.language = language
        self.tuning = tuning or Tuning()

    def read(self, line: Gray) -> tuple[Word, ...]:
        framed = frame(line, self.tuning.rows)
        return self._words(framed) if framed else ()

    def _words(self, framed: Framed) -> tuple[Word, ...]:
        words: list[list[Glyph]] = [[]]
        for slot in self._slots(framed):
            if slot.text == " ":
                words.append([])
            elif slot.text:
                words[-1].append(Glyph(_box(slot, framed), offered(slot.guesses)))
        return tuple(Word(tuple(glyphs)) for glyphs in words if glyphs)

    def _slots(self, framed: Framed) -> list[Slot]:
        slots = find_slots(self._frames_in(framed), self.alphabet)
        return self._in_context(slots, self.tuning.language_weight)

    def _in_context(self, slots: list[Slot], weight: float) -> list[Slot]:
        if self.language and _mean_confidence(slots) > self.tuning.legible:
            return in_context(slots, self.language, weight, self.tuning.usual_cost)
        return slots

    def _frames_in(self, framed: Framed, augmentation: Augmentation = PLAIN) -> Floats:
        return self.frames(augmentation.of(framed.image)[None])[0]

    def frames(self, images: Floats) -> Floats:
        """Return the logits (lines, frames, outputs) of images (lines, HEIGHT, width)."""
        return self._network.run(None, {"lines": images[:, None]})[0]


def _mean_confidence(slots: Sequence[Slot]) -> float:
    best = [slot.guesses[0] for slot in slots if slot.text.strip()]
    return sum(guess.confidence for guess in best if guess.text != UNREADABLE) / (len(best) or 1)


def offered(guesses: tuple[Guess, ...]) -> tuple[Guess, ...]:
    """The guesses worth showing. To be sure that something is unreadable is still to be unsure."""
    best, *others = (guess for guess in guesses if guess.text)
    if best.text == UNREADABLE:
        return (Guess(UNREADABLE, 0.0),)
    return best, *[guess for guess in others if guess.text != UNREADABLE][: OFFERED - 1]


def frame(line: Gray, rows: float) -> Framed | None:
    """Stretch the contrast, and scale and centre the writing. None if there is no writing."""
    if not line.size:
        return None
    levels = np.cumsum(cv2.calcHist([line], [0], None, [256], [0, 256])) / line.size
    paper = int(np.searchsorted(levels, 0.7))
    darkest = int(np.searchsorted(levels, min(0.002, 20 / line.size)))
    if paper - darkest < _LEAST_CONTRAST:
        return None
    ink = int(np.searchsorted(levels, 0.15 * levels[(paper + darkest) // 2]))
    inked = line < paper - 0.4 * (paper - ink)
    columns = np.flatnonzero(inked.any(axis=0))
    top, bottom = _band(inked[:, columns[0] : columns[-1] + 1])
    scale = rows / (bottom - top)
    left = max(int(columns[0]) - 2, 0)
    darkness = (paper - line[:, left : columns[-1] + 3].astype(np.float32)) / (paper - ink)
    stretch = np.clip(_STEM_PITCH / (scale * _stem_pitch(inked, top, bottom)), 1, _MOST_STRETCH)
    width = max(round(darkness.shape[1] * scale * stretch), 1)
    if width > _LONGEST or bottom - top < 4:
        return None
    above = round((top + bottom - HEIGHT / scale) / 2)
    window = np.zeros((round(HEIGHT / scale), darkness.shape[1]), np.float32)
    seen = darkness[max(above, 0) : above + len(window)]
    window[max(-above, 0) :][: len(seen)] = seen
    method = cv2.INTER_AREA if scale < 0.8 else cv2.INTER_LINEAR
    image = np.zeros((HEIGHT, -(-(width + 2 * _MARGIN) // STRIDE) * STRIDE), np.float32)
    image[:, _MARGIN : _MARGIN + width] = cv2.resize(window, (width, HEIGHT), interpolation=method)
    return Framed(
        image.clip(0, 1), width / darkness.shape[1], left, inked, np.asarray(darkness, np.float32)
    )


def _stem_pitch(inked: np.ndarray, top: float, bottom: float) -> float:
    """The usual step between strokes. In English or a cramped hand, two would share a frame."""
    rows = inked[np.interp((0.4, 0.5, 0.6), (0, 1), (top, bottom - 1)).astype(int)]
    steps = np.concatenate([np.diff(np.flatnonzero(row[1:] > row[:-1])) for row in rows])
    return float(np.median(steps)) if len(steps) > 20 else np.inf


def _band(inked: np.ndarray) -> tuple[float, float]:
    """The rows that the writing usually spans, so that one blot does not shrink a whole line."""
    parts = np.array_split(inked, max(round(inked.shape[1] / len(inked) / 5), 1), axis=1)
    spans = [rows[[0, -1]] for part in parts if len(rows := np.flatnonzero(part.any(axis=1)))]
    tops, bottoms = np.sort(spans, axis=0).T
    outliers = len(spans) // 4
    return float(tops[outliers]), float(bottoms[-1 - outliers] + 1)


def _box(slot: Slot, framed: Framed) -> Box:
    height, width = framed.inked.shape
    left, right = (round(framed.column(x)) + framed.left for x in (slot.left, slot.right))
    left = min(max(left, 0), width - 1)
    right = min(max(right, left + 1), width)
    rows = framed.inked[:, left:right].max(axis=1)
    return Box(left, int(rows.argmax()), right, height - int(rows[::-1].argmax()))
