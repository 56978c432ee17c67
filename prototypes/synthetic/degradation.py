"""Turning a clean line of ink into what a scanner or a camera would have made of it."""

from random import Random
from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from recognizer.scan.recognition.alphabet import HEIGHT

Ink = NDArray[np.float32]
"""An image with paper at 0 and ink at 1."""


class LineSample(NamedTuple):
    """One line to learn from."""

    image: Ink  # HEIGHT rows
    text: str
    spans: NDArray[np.float32]  # left and right edge of each character but the spaces, in pixels


class Degradation:
    """Printing, paper and optics. Noise is cut from fields made once, to save time."""

    def __init__(self, seed: int) -> None:
        self.random = Random(seed)
        white = np.random.default_rng(seed).standard_normal((384, 3072), np.float32)
        fields = {grain: cv2.GaussianBlur(white, (0, 0), grain) for grain in (0.5, 1, 2, 6, 16)}
        self._fields = {grain: field / field.std() for grain, field in fields.items()}

    def noise(self, shape: tuple[int, ...], grain: float) -> Ink:
        field = self._fields[grain]
        top = self.random.randrange(field.shape[0] - shape[0])
        left = self.random.randrange(field.shape[1] - shape[1])
        return field[top : top + shape[0], left : left + shape[1]]

    def warp(self, ink: Ink, strength: float) -> Ink:
        """Bend the strokes by about `strength` pixels, so that no font is seen twice alike."""
        rows, columns = (np.arange(length, dtype=np.float32) for length in ink.shape)
        across, down = (
            strength * (self.noise(ink.shape, 6) + self.noise(ink.shape, 16)) for _ in range(2)
        )
        return cv2.remap(ink, columns + across, rows[:, None] + down, cv2.INTER_LINEAR)

    def press(self, ink: Ink) -> Ink:
        """Let strokes spread or starve, with ragged edges, as on a press or a copier."""
        uniform = self.random.uniform
        soft = cv2.GaussianBlur(ink, (5, 5), uniform(0.5, 1.3))
        level = uniform(0.18, 0.58) * float(soft.max())
        ragged = 1 + uniform(0, 0.22) * self.noise(ink.shape, self.random.choice((0.5, 1, 2)))
        return np.clip((soft * ragged - level) * uniform(2, 6) + 0.5, 0, 1) * (soft > 0.02)

    def dots(self, ink: Ink) -> Ink:
        """Print in coarse dots, as a till or an old screen does."""
        coarse = self.random.uniform(0.42, 0.65)
        small = cv2.resize(ink, None, fx=coarse, fy=coarse)
        printed = (small > self.random.uniform(0.3, 0.45) * small.max()).astype(np.float32)
        return cv2.resize(printed, ink.shape[::-1], interpolation=cv2.INTER_NEAREST)

    def pencil(self, ink: Ink) -> Ink:
        """Graphite catches only the grain of the paper, smudges, and shows through where erased."""
        uniform, rand = self.random.uniform, self.random.random
        pressure = 0.75 + uniform(0.05, 0.2) * self.noise(ink.shape, self.random.choice((2, 6, 16)))
        grain = uniform(0.08, 0.3) * self.noise(ink.shape, 0.5)
        drawn = ink ** np.float32(uniform(1, 1.8)) * np.clip(pressure + grain, 0.15, 1)
        if rand() < 0.4:
            drawn += uniform(0.1, 0.45) * cv2.blur(ink, (9, 5))
        if rand() < 0.2:
            erased = cv2.blur(np.roll(ink, self.random.randint(20, 200), axis=1), (3, 3))
            drawn = np.maximum(drawn, uniform(0.1, 0.25) * erased)
        # It is pale, so stretching its contrast brings out the paper too.
        paper = uniform(0, 0.06) * np.abs(self.noise(ink.shape, 1))
        return np.clip(drawn + paper * ink.max(), 0, 1)

    def capture(self, ink: Ink, width: int, coarsest: int = 13) -> Ink:
        """Photograph or scan a line, in `coarsest` rows or more, and stretch its contrast."""
        uniform = self.random.uniform
        rows = self.random.choice((uniform(coarsest, 24), uniform(20, 40), HEIGHT, HEIGHT))
        size = round(width * rows / HEIGHT), round(rows)
        return self._developed(cv2.resize(cv2.blur(ink, (2, 2)) if rows < 28 else ink, size), width)

    def capture_small(self, ink: Ink, width: int, rows: float) -> Ink:
        """As `capture`, in so few `rows` that each pixel takes in several strokes."""
        size = round(width * rows / HEIGHT), round(rows)
        return self._developed(cv2.resize(ink, size, interpolation=cv2.INTER_AREA), width)

    def capture_clean(self, ink: Ink, width: int, rows: float) -> Ink:
        """Sample a line in so many `rows`, with no noise, and stretch it as the reader does."""
        size = round(width * rows / HEIGHT), round(rows)
        image = cv2.resize(ink, size, interpolation=cv2.INTER_AREA)
        image = cv2.resize(image, (width, HEIGHT), interpolation=cv2.INTER_CUBIC)
        darkest = max(float(image.max()), 0.05)
        return np.clip(image * self.random.uniform(1, 1.45) / darkest, 0, 1)

    def _developed(self, image: Ink, width: int) -> Ink:
        """Add the faults of the lens, the sensor and the file, and scale to HEIGHT rows."""
        uniform, rand, rows = self.random.uniform, self.random.random, len(image)
        if rand() < 0.4:
            sharpest = 0.3 * rows / HEIGHT
            across, down = (sharpest * uniform(1, 3.6) for _ in range(2))
            image = cv2.GaussianBlur(image, (5, 5), across, sigmaY=down)
        image /= max(float(image.max()), 0.2)
        if rand() < 0.15:  # sharpened by the phone
            image += uniform(0.5, 1.5) * (image - cv2.blur(image, (3, 3)))
        if rand() < 0.1:  # the other side shows through
            image = np.maximum(image, uniform(0.05, 0.25) * cv2.blur(image[::-1, ::-1], (3, 3)))
        if rand() < 0.5:  # faded in places
            image *= 1 - uniform(0, 0.16) * np.abs(self.noise(image.shape, 6))
        if rand() < 0.65:
            grain = self.random.choice((0.5, 0.5, 1, 2, 6))
            image += 0.12 * rand() ** 2 * self.noise(image.shape, grain)
        if rows > 22 and rand() < 0.2:  # a fax, or a scan in black and white
            image = (image > uniform(0.25, 0.5)).astype(np.float32)
        elif rand() < 0.3:
            grey = np.clip(200 - uniform(70, 190) * image, 0, 255).astype(np.uint8)
            worst = 25 if rows > 12 else 60  # any worse, and nobody could read type so small
            quality = (cv2.IMWRITE_JPEG_QUALITY, self.random.randint(worst, 80))
            packed = cv2.imencode(".jpg", grey, quality)[1]
            image = 200 - np.asarray(cv2.imdecode(packed, cv2.IMREAD_GRAYSCALE), np.float32)
            image /= max(float(image.max()), 40)
        image = cv2.resize(image, (width, HEIGHT))
        image = np.clip(image * uniform(0.85, 1.45) + uniform(-0.08, 0.06), 0, 1)
        return image ** np.float32(uniform(0.75, 1.35))

    def rule(self, ink: Ink, row: float) -> None:
        """Draw an underline or a ruling near `row`, whole or as the rest of a removed one."""
        uniform, width = self.random.uniform, ink.shape[1]
        left, right = sorted(round(uniform(-0.6, 1.6) * width) for _ in range(2))
        ends = (left, round(row + uniform(-2, 2))), (right, round(row + uniform(-2, 2)))
        line = cv2.line(np.zeros_like(ink), *ends, uniform(0.3, 1), self.random.choice((1, 2, 2)))
        if self.random.random() < 0.3:
            line *= self.noise(ink.shape, 6) > 0.3
        elif self.random.random() < 0.3:  # dotted
            line *= np.arange(width) % self.random.randint(5, 10) < 3
        np.maximum(ink, line, out=ink)

    def overprint(self, ink: Ink) -> None:
        """Lay a pen's ring, the rim of a seal or a grey watermark over the text."""
        uniform, (height, width) = self.random.uniform, ink.shape
        mark = np.zeros_like(ink)
        if self.random.random() < 0.35:
            mark += uniform(0.15, 0.5) * (self.noise(ink.shape, 16) > uniform(0, 1))
        else:
            middle = round(uniform(0, width)), round(uniform(0, height))
            radii = round(height * uniform(0.8, 4)), round(height * uniform(0.4, 1.5))
            darkness, thickness = uniform(0.3, 0.85), self.random.randint(1, 3)
            cv2.ellipse(mark, middle, radii, uniform(-10, 10), 0, 360, darkness, thickness)
        np.maximum(ink, mark * ink.max(), out=ink)

    def clutter(self, shape: tuple[int, int]) -> Ink:
        """Something that is no text: a piece of a drawing, a texture or a bar code."""
        uniform, kind = self.random.uniform, self.random.random()
        field = self.noise(shape, self.random.choice((1, 2, 2, 6, 6, 16)))
        if kind < 0.35:
            return np.clip((field - uniform(0, 1.8)) * uniform(0.5, 6), 0, 1)
        if kind < 0.55:
            outlines = np.abs(self.noise(shape, self.random.choice((6, 16)))) < uniform(0.05, 0.25)
            return (outlines & (field > uniform(-2, 0.5))).astype(np.float32)
        if kind < 0.92:
            return self.warp(self._hatching(shape), uniform(0, 2.5))
        bars = self.noise((1, shape[1]), self.random.choice((1, 2))) > uniform(-0.3, 1)
        return np.repeat(bars, shape[0], axis=0).astype(np.float32)

    def _hatching(self, shape: tuple[int, int]) -> Ink:
        random, ink = self.random, np.zeros(shape, np.float32)
        lean, disorder = random.uniform(0, np.pi), random.choice((0.1, 0.5, 2))
        for _ in range(random.choice((6, 15, 40, 90))):
            angle, half = random.gauss(lean, disorder), random.uniform(2, 28)
            middle = np.array([random.uniform(0, shape[1]), random.uniform(0.2, 0.8) * shape[0]])
            ends = middle + np.outer((-half, half), (np.cos(angle), np.sin(angle)))
            cv2.line(ink, *ends.astype(int).tolist(), random.uniform(0.5, 1), random.randint(1, 5))
        return ink
