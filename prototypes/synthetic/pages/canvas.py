"""A page being drawn, and the maps that say where its text is."""

from random import Random

import cv2
import numpy as np
from numpy.typing import ArrayLike

from prototypes.synthetic.pages.phrases import Phrase
from recognizer.scan.detection.detector import CORE
from recognizer.scan.results import Box, Gray

PixelColour = tuple[int, ...]

SIDE = 640
_PENS = ((15, 15, 20), (30, 30, 40), (20, 30, 130), (30, 60, 190), (200, 30, 40), (110, 110, 115))
_PEN_ODDS = (6, 4, 2, 1, 1.2, 3)


class PageCanvas:
    def __init__(self, random: Random) -> None:
        self.random = random
        shade = random.choice((255, 250, random.randint(190, 250)))
        tint = random.choice((0, 0, 8, 30))
        self.paper: PixelColour = tuple(shade - random.randint(0, tint) for _ in "rgb")
        self.image = np.full((SIDE, SIDE, 3), self.paper, np.uint8)
        # The core; then, over the whole line, its height, and if it is handwritten or light.
        self.maps = np.zeros((SIDE, SIDE, 4), np.uint8)

    def any_colour(self, low: int = 0, high: int = 255) -> PixelColour:
        return tuple(self.random.randint(low, high) for _ in "rgb")

    def pen(self) -> PixelColour:
        if self.random.random() < 0.08:
            return self.any_colour(0, 190)
        return self.random.choices(_PENS, _PEN_ODDS)[0]

    def faded(self, colour: PixelColour, strength: float) -> PixelColour:
        return tuple(round(p + strength * (c - p)) for c, p in zip(colour, self.paper, strict=True))

    def paint(
        self, ink: Gray, left: float, top: float, colour: PixelColour, over: bool = True
    ) -> None:
        """Ink that is not laid `over` the page only darkens it, as a seal or a highlighter does."""
        x, y = round(left), round(top)
        ink = ink[max(-y, 0) :, max(-x, 0) :]
        under = self.image[max(y, 0) :, max(x, 0) :][: len(ink), : ink.shape[1]]
        if under.size:
            cover = ink[: len(under), : under.shape[1], None] * np.float32(1 / 255)
            tone = np.array(colour, np.float32)
            under[:] = under + cover * (tone - under if over else under * (tone / 255 - 1))

    def write(
        self,
        phrase: Phrase,
        left: float,
        middle: float,
        colour: PixelColour,
        is_light: bool = False,
    ) -> Box:
        """Paint a phrase and mark it. Return the box of its line."""
        self.paint(phrase.ink, left, middle - phrase.middle, colour)
        for begin, end in phrase.spans:
            self.mark((left + begin, middle), (left + end, middle), phrase, is_light)
        edges = left, middle - phrase.height / 2, left + phrase.ink.shape[1]
        return Box(*map(round, (*edges, middle + phrase.height / 2)))

    def mark(
        self, start: ArrayLike, end: ArrayLike, phrase: Phrase, is_light: bool = False
    ) -> None:
        """Mark a level or an upright line, from the middle of its start to that of its end."""
        ends = np.array([start, end], float)
        reach = np.maximum(np.ptp(ends, axis=0) - 0.2 * phrase.height, CORE * phrase.height) / 2
        about = round(phrase.height), 255 * phrase.is_handwritten, 255 * is_light
        for rim, planes, values in ((0, slice(0, 1), 255), (2, slice(1, 4), about)):
            corners = ends.mean(axis=0) + np.array([-reach - rim, reach + rim])
            (left, top), (right, bottom) = corners.round().astype(int).clip(0)
            self.maps[top:bottom, left:right, planes] = values

    def stroke(
        self, points: ArrayLike, colour: PixelColour, width: int = 1, wobble: float = 0
    ) -> None:
        path = np.array(points, float)
        if wobble:
            along = np.linspace(0, len(path) - 1, 5 * len(path))
            path = np.transpose([np.interp(along, range(len(path)), axis) for axis in path.T])
            path += [[self.random.gauss(0, wobble) for _ in "xy"] for _ in path]
        fixed_point = (path * 8).astype(np.int32)
        cv2.polylines(self.image, [fixed_point], False, colour, width, cv2.LINE_AA, 3)

    def frame(self, box: Box, colour: PixelColour, width: int = 1, wobble: float = 0) -> None:
        left, top, right, bottom = box
        corners = (left, top), (right, top), (right, bottom), (left, bottom), (left, top)
        self.stroke(corners, colour, width, wobble)

    def plate(self, box: Box, colour: PixelColour, radius: int = 0) -> None:
        corners = (box.left + radius, box.top + radius), (box.right - radius, box.bottom - radius)
        cv2.rectangle(self.image, *corners, colour, cv2.FILLED)
        if radius:
            cv2.rectangle(self.image, *corners, colour, 2 * radius, cv2.LINE_AA)

    def point_in(self, box: Box) -> tuple[float, float]:
        return self.random.uniform(box.left, box.right), self.random.uniform(box.top, box.bottom)
