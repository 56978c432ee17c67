"""The default digit engine: a line network looks at a field several ways, and the looks vote."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import cv2
import numpy as np

from recognizer.digits.ink import FAINTEST, Marks, dark_on_light, find_ink
from recognizer.digits.numbers import OTHER, as_numbers, doubted
from recognizer.scan.alphabet import HEIGHT
from recognizer.scan.decode import Floats, Slot, find_slots
from recognizer.scan.network import NetworkReader, offered
from recognizer.scan.results import Box, Glyph, Gray, Guess, Word

SYMBOLS = "0123456789.,-/()" + OTHER

_MARGIN = 6  # columns of bare paper on either side
_LONGEST = 400  # times as wide as high: beyond that it is a rule, not a number


class _View(NamedTuple):
    fill: float  # the share of the network's rows that the writing takes
    stretch: float  # further, along the line
    lean: float  # columns to the left for each row up


_VIEWS = (
    _View(0.82, 1.0, 0.0),
    _View(0.70, 1.0, 0.0),
    _View(0.94, 0.85, 0.0),
    _View(0.78, 1.15, 0.2),
)


class DigitReader:
    """A `LineReader`. Each word is one number."""

    def __init__(self, model: bytes) -> None:
        self._network = NetworkReader(model)

    def read(self, line: Gray) -> tuple[Word, ...]:
        line = dark_on_light(line)
        marks = find_ink(line)
        if not marks.tall:
            return ()
        writing = Box.around(marks.tall)
        if line.shape[1] > _LONGEST * writing.height:
            return ()
        slots = _vote([self._look(line, writing, view) for view in _VIEWS])
        return as_numbers(_glyphs(slots, marks, writing))

    def _look(self, line: Gray, writing: Box, view: _View) -> list[Slot]:
        """Read one view. The slots are in the columns of `line`."""
        scale = HEIGHT * view.fill / writing.height
        size = max(round(line.shape[1] * scale * view.stretch), 1), round(len(line) * scale)
        method = cv2.INTER_AREA if scale < 0.8 else cv2.INTER_LINEAR
        scaled = cv2.resize(line, size, interpolation=method)
        middle = round((writing.top + writing.bottom) / 2 * scale)
        band = darkness(scaled[max(middle - HEIGHT // 2, 0) : middle + HEIGHT // 2])
        above = max(HEIGHT // 2 - middle, 0)
        left = _MARGIN + view.lean * (above - HEIGHT / 2)
        matrix = np.array([[1, view.lean, left], [0, 1, above]], np.float32)
        image = cv2.warpAffine(band, matrix, (size[0] + 2 * _MARGIN, HEIGHT))
        frames = self._network.frames(np.asarray(image, np.float32)[None])[0]
        back = line.shape[1] / size[0]
        return [
            Slot((slot.left - _MARGIN) * back, (slot.right - _MARGIN) * back, slot.guesses)
            for slot in find_slots(frames, self._network.alphabet)
            if slot.guesses[0].text != " " and slot.right > slot.left
        ]


def darkness(gray: np.ndarray) -> Floats:
    """Return about 0 for paper and 1 for full ink. The paper's pattern is left to the network."""
    levels = np.sort(gray, axis=None)
    ink, paper = float(levels[len(levels) // 100]), float(levels[len(levels) * 6 // 10])
    return (paper - gray.astype(np.float32)) / max(paper - ink, FAINTEST)


def _vote(looks: Sequence[Sequence[Slot]]) -> list[Slot]:
    """Average the slots that lie at one place. A look with none there votes for nothing."""
    places: list[dict[int, Slot]] = []
    for look, slots in enumerate(looks):
        for slot in sorted(slots, key=_absence):
            free = [place for place in places if look not in place]
            likeness = [max(_likeness(slot, other) for other in place.values()) for place in free]
            if max(likeness, default=0) > 0.4:
                free[int(np.argmax(likeness))][look] = slot
            else:
                places.append({look: slot})
    voted = []
    for place in places:
        shares = defaultdict(float, {"": 1 - len(place) / len(looks)})
        for slot in place.values():
            for text, confidence in slot.guesses:
                shares[text] += confidence / len(looks)
        guesses = sorted(map(Guess._make, shares.items()), key=lambda guess: -guess.confidence)
        clearest = min(place.values(), key=_absence)
        voted.append(Slot(clearest.left, clearest.right, tuple(guesses)))
    return sorted(voted, key=lambda slot: slot.left + slot.right)


def _absence(slot: Slot) -> float:
    return dict(slot.guesses).get("", 0.0)


def _likeness(one: Slot, other: Slot) -> float:
    """The share of their width that two slots have in common, and more if they read alike."""
    shared = min(one.right, other.right) - max(one.left, other.left)
    overlap = shared / (max(one.right, other.right) - min(one.left, other.left))
    return overlap + 0.3 * (shared > 0 and one.guesses[0].text == other.guesses[0].text)


def _glyphs(slots: Sequence[Slot], marks: Marks, writing: Box) -> list[Glyph]:
    """Keep the slots that hold something. What may be a digit that was left out casts doubt."""
    glyphs: list[Glyph] = []
    missed: list[tuple[float, float]] = []
    for slot in slots:
        digit = sum(confidence for text, confidence in slot.guesses if text.isdigit())
        guesses = slot.guesses
        if digit > guesses[0].confidence:  # surely a digit, if unsure which
            guesses = tuple(sorted(guesses, key=lambda guess: not guess.text.isdigit()))
        if not guesses[0].text.isdigit():
            missed.append(((slot.left + slot.right) / 2, digit))
        if guesses[0].text:
            glyphs.append(Glyph(_box(slot, marks, writing), offered(guesses)))
    digits = [index for index, glyph in enumerate(glyphs) if glyph.text.isdigit()]
    for x, chance in missed if digits else ():
        nearest = min(digits, key=lambda i: abs(glyphs[i].box.left + glyphs[i].box.right - 2 * x))
        glyphs[nearest] = doubted(glyphs[nearest], 1 - chance)
    return glyphs


def _box(slot: Slot, marks: Marks, writing: Box) -> Box:
    width = marks.labels.shape[1]
    left = min(max(round(slot.left), 0), width - 1)
    right = min(max(round(slot.right), left + 1), width)
    rows = marks.labels[writing.top : writing.bottom, left:right].any(axis=1)
    return Box(
        left, writing.top + int(rows.argmax()), right, writing.bottom - int(rows[::-1].argmax())
    )
