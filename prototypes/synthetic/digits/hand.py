"""One imaginary person writing one number: the glyphs, the pen, the slant and the spacing."""

import random
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from prototypes.synthetic.digits.forms import Points
from prototypes.synthetic.digits.sources import PICTURE_DIGIT, GlyphSources, Picture
from recognizer.digits.numbers import OTHER
from recognizer.runtime import kernel

Ink = NDArray[np.uint8]
"""Light ink on black, `LINE` high."""

LINE = 64
DIGIT = 30  # leaves room above and below for tall digits and commas
_PATCH = 80  # holds the widest digit at the steepest slant
_SOLID = 127


class PlacedPatch(NamedTuple):
    """One glyph, and the column of the line at which its patch starts."""

    patch: Ink
    left: int

    @property
    def span(self) -> tuple[int, int]:
        left, _, width, _ = cv2.boundingRect(self.patch)
        return self.left + left, self.left + left + width


class Hand:
    FIRST_CENTRE = _PATCH  # of the first glyph on the line

    def __init__(self, sources: GlyphSources, rng: random.Random) -> None:
        self._sources, self._rng = sources, rng
        self._favourites: dict[str, Points] = {}
        self.kind = rng.choices(["mnist", "pen", "font"], [42, 54, 4])[0]
        self._font = rng.choice(sources.fonts)
        self._label_size = rng.uniform(0.55, 1)
        self._zeros = rng.choice([1, rng.uniform(0.4, 1)]) if self.kind == "pen" else 1
        self._first = rng.choice([1, 1, 1, rng.uniform(1, 1.35)]) if self.kind == "pen" else 1
        self._pen = rng.triangular(0.55, 2.3, 1.15)
        if self.kind == "pen":
            self._slant = rng.gauss(0.15, 0.24)
            self._width = rng.lognormvariate(0.04, 0.24)
            self._unrest = rng.uniform(0.4, 1.2)
            self._gap = rng.choice([rng.uniform(-2, 3), rng.uniform(1, 7), rng.uniform(3, 13)])
            self._joins = rng.choice([0, 0, 0, 0.15, 0.5])
        else:  # these come with a slant and an unrest of their own
            self._slant = rng.gauss(0, 0.08)
            self._width = rng.lognormvariate(0, 0.08)
            self._unrest = rng.uniform(0.3, 0.9) if self.kind == "mnist" else 0.1
            touching = self.kind == "mnist" and rng.random() < 0.88
            self._gap = rng.uniform(-2, 0.3) if touching else rng.uniform(1, 8)
            self._joins = 0

    def write(self, text: str, pitch: int = 0) -> tuple[Ink, list[PlacedPatch]]:
        """Write freely, or a character every `pitch` pixels. Also return each one alone."""
        rng = self._rng
        line = np.zeros((LINE, _PATCH * (len(text) + 2)), np.uint8)
        # Numbers shrink as the hand runs on, and many people write their zeros small.
        size, shrinking = 1.1, 1 - abs(rng.gauss(0, 0.035 * self._unrest))
        reached, previous, place = np.full(LINE, -_PATCH), " ", _PATCH // 2
        glyphs = []
        for index, character in enumerate(text):
            if character == " ":
                reached = reached + rng.randint(6, 30)
                continue
            small = character == "0" and index > 0
            label = character == OTHER and (2 * OTHER in text or rng.random() < 0.3)
            share = self._label_size if label else self._zeros if small else 1
            share *= self._first if index == 0 and character.isdigit() else 1
            patch = self._glyph(character, size * share, printed=label or self.kind == "font")
            size = max(size * shrinking, 0.75)
            starts, ends = _outline(patch)
            if pitch:
                place = index * pitch + rng.randint(-2, 2) + _PATCH // 2
            elif previous != " ":
                place = self._next_place(place, reached, starts, ends, previous + character)
            place = min(place, line.shape[1] - _PATCH)
            window = line[:, place : place + _PATCH]
            np.maximum(window, patch, out=window)
            joins = self._joins * (3 if previous + character == "00" else 1)
            if (previous + character).isdigit() and not pitch and rng.random() < joins:
                self._join(line, reached, starts + place, previous)
            reached = np.maximum(reached, np.where(ends >= 0, ends + place, -_PATCH))
            glyphs.append(PlacedPatch(patch, place))
            previous = character
        return line, glyphs

    def _next_place(
        self, last: int, reached: NDArray, starts: NDArray, ends: NDArray, pair: str
    ) -> int:
        """Slide a glyph in from the right until it touches, then back off by the gap."""
        rng = self._rng
        touching = int((reached - starts).max()) + 1
        clear = int(reached.max() - starts.min())
        if not pair.isdigit():
            tucked = max(touching, clear - rng.randint(0, 5))
            return max(last - 8, tucked + round(max(self._gap, 1) + rng.uniform(0, 5)))
        gap = self._gap + rng.gauss(0, 0.8 + 0.25 * abs(self._gap)) + 2 * (pair == "11")
        # Even under a neighbour's long bar, a digit ends to the right of that neighbour's body.
        beyond = int(np.median(reached[reached >= 0]) - ends.max()) + 4 if reached.max() >= 0 else 0
        return max(last + 4, touching + round(gap), beyond, clear - DIGIT * 2 // 3)

    def _join(self, line: Ink, reached: NDArray, starts: NDArray, previous: str) -> None:
        """Drag the pen from where the last digit ended to the top of the next."""
        top = slice(LINE // 2 - DIGIT // 2, LINE // 2 - DIGIT // 6)
        foot = slice(LINE // 2 + DIGIT // 6, LINE // 2 + DIGIT // 2)
        leaving = top if previous in "058" else foot
        y0, y1 = leaving.start + reached[leaving].argmax(), top.start + starts[top].argmin()
        if 0 < starts[y1] - reached[y0] < DIGIT * 0.7:
            dragged = np.linspace((reached[y0] - 1, y0), (starts[y1] + 1, y1), 40, dtype=np.float32)
            _stamp(line, dragged, self._pen * self._rng.uniform(0.4, 0.9))

    def _glyph(self, character: str, size: float, printed: bool) -> Ink:
        rng, unrest = self._rng, self._unrest
        height = DIGIT * size * rng.lognormvariate(0, 0.08 * unrest)
        roundness = max(size, 0.3) ** -0.3 if character == "0" else 1  # small zeros are rounder
        width = height * roundness * self._width * rng.lognormvariate(0, 0.1 * unrest)
        slant, tilt = self._slant + rng.gauss(0, 0.09 * unrest), rng.gauss(0, 0.1 * unrest)
        shape = np.array([[width, -slant * height], [tilt * width, height]], np.float32)
        drop = rng.gauss(0, 1.7 * unrest) + (1.1 - size) * DIGIT * 0.3
        centre = np.array([_PATCH / 2, LINE / 2 + drop], np.float32)

        if printed and character in self._font:
            return _warped(rng.choice(self._font[character]), shape, centre)
        if self.kind == "mnist" and character.isdigit():
            return _warped(rng.choice(self._sources.mnist[character]), shape, centre)
        patch = np.zeros((LINE, _PATCH), np.uint8)
        pen = self._pen * rng.uniform(0.85, 1.15) * (1.25 if character == "." else 1)
        _stamp(patch, self._bent(self._points(character)) @ shape.T + centre, pen)
        return patch

    def _points(self, character: str) -> Points:
        """A person mostly writes a digit the same way twice."""
        rng, sources = self._rng, self._sources
        if character not in self._favourites or rng.random() < 0.3:
            shelves: Sequence[Mapping[str, Any]] = (sources.forms, sources.pen, sources.thinned)
            shelf = rng.choices(shelves, [35, 27, 38])[0] if character.isdigit() else sources.forms
            self._favourites[character] = rng.choice(shelf[character])
        return self._favourites[character]

    def _bent(self, points: Points) -> Points:
        """Centre `points`, and let one part of the glyph grow at the cost of another."""
        x, y = points[:, 0] - points[:, 0].mean(), points[:, 1] - 0.5
        bow, taper, waist, sag = (self._rng.gauss(0, s) for s in (0.2, 0.3, 0.25, 0.15))
        bulge = y * y - 0.25
        return np.stack([x + bow * bulge + taper * x * y, y + waist * bulge + sag * x * y], axis=1)


def _warped(picture: Picture, shape: NDArray[np.float32], centre: NDArray[np.float32]) -> Ink:
    linear = shape / PICTURE_DIGIT
    matrix = np.column_stack([linear, centre - linear.sum(axis=1) * len(picture) / 2])
    return np.asarray(cv2.warpAffine(picture, matrix, (_PATCH, LINE)), np.uint8)


@kernel
def _stamp(ink: Ink, points: Points, radius: float) -> None:
    reach = radius + 0.5
    for x, y in points:
        for row in range(max(0, int(y - reach)), min(ink.shape[0], int(y + reach) + 1)):
            for column in range(max(0, int(x - reach)), min(ink.shape[1], int(x + reach) + 1)):
                cover = min(1.0, reach - np.sqrt((column - x) ** 2 + (row - y) ** 2))
                ink[row, column] = max(ink[row, column], int(255 * cover))


@kernel
def _outline(patch: Ink) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """Return each row's first and last inked column. An empty row can touch nothing."""
    starts, ends = np.full(LINE, 100 * _PATCH), np.full(LINE, -1)
    for row in range(LINE):
        for column in range(_PATCH):
            if patch[row, column] > _SOLID:
                starts[row], ends[row] = min(starts[row], column), column
    return starts, ends
