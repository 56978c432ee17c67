"""Finding the lines of a page, and cutting each out straight and alone."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import cv2
import numpy as np

from recognizer.scan.layout.components import (
    Blobs,
    Numbers,
    character_size,
    line_direction,
    writing_confidence,
)
from recognizer.scan.layout.lines import find_tracks
from recognizer.scan.layout.rule_removal import without_rules
from recognizer.scan.layout.track import Track, track_of
from recognizer.scan.preprocess import normalize
from recognizer.scan.results import Box, Gray

_SURVEY_PIXELS = 1_200_000  # enough to measure body text on a whole page
_WORKING_SIZE = 36  # pixels to a character: a little more than any reader uses
_LEAST_SIZE = 16  # smaller writing is enlarged, or its strokes would run together
_LEAST_PIXELS = 1_500_000  # no page is reduced below this, for the sake of its small print
_MOST_PIXELS = 14_000_000
_LONGEST_SIDE = 30_000  # OpenCV warps nothing longer than 32,767
_THINNEST = 6  # pixels across a picture that could hold a letter
_PAPER, _OWN, _FOREIGN, _SHARED = range(4)  # whose ink a pixel near a line is


@dataclass(frozen=True)
class Survey:
    """What a first look at a page tells."""

    size: float  # of the usual character, in pixels
    angle: float  # of the lines, clockwise in degrees

    @property
    def turn(self) -> float:
        """The angle, less any lean that is not worth the blur of turning: a pixel in 200."""
        quarters = 90 * round(self.angle / 90)
        return self.angle if abs(self.angle - quarters) > 0.3 else quarters


@dataclass(frozen=True, eq=False)
class Strip:
    """One line, ready for a reader."""

    image: Gray
    left: int
    tops: Numbers  # the row of the page at which each column of the image starts

    def page_box(self, box: Box) -> Box:
        middle = min(max((box.left + box.right) // 2, 0), len(self.tops) - 1)
        return box.moved(self.left, round(self.tops[middle]))


@dataclass(frozen=True, eq=False)
class ScanLayout:
    """A page, scaled for work and turned so that its lines are level."""

    darkness: normalize.Darkness
    blobs: Blobs
    size: float
    from_page: Numbers  # 3 x 3, from the pixels of the page to those of `darkness`

    def tracks(
        self, reach: float, free: np.ndarray, letters_in: Callable[[Track], float]
    ) -> list[Track]:
        """Find the lines among the `free` blobs."""
        marks = np.flatnonzero(free & (self.blobs.area > self.size))
        if is_one_character(self.blobs, marks):
            ticks = np.flatnonzero(free & (self.blobs.area > self.size / 4))  # as on ㅊ and ㅎ
            return [track_of(self.blobs, ticks if is_one_character(self.blobs, ticks) else marks)]
        return find_tracks(self.blobs, self.size, free, reach, letters_in)

    def on_its_side(self) -> "ScanLayout":
        """The same page, a quarter turn anticlockwise."""
        turning = np.array([[0, 1, 0], [-1, 0, self.darkness.shape[1]], [0, 0, 1]])
        darkness = np.rot90(self.darkness)
        return ScanLayout(darkness, self.blobs.turned(), self.size, turning @ self.from_page)

    def strip(self, track: Track) -> Strip:
        """Sample the band along its curve, without the ink of anything else."""
        margin = round(0.3 * track.height) + 2
        left = max(track.box.left - margin, 0)
        columns = np.arange(left, min(track.box.right + margin, self.darkness.shape[1]))
        tops = track.middle(columns) - round(track.height / 2) - margin
        tops += round(tops[0]) - tops[0]
        rows = round(track.height) + 2 * margin
        top, bottom = max(int(tops.min()), 0), max(int(tops.max()) + rows + 1, 1)
        area = Box(left, top, int(columns[-1]) + 1, bottom)
        down = np.arange(rows, dtype="f4")[:, None] + (tops - top).astype("f4")
        across = np.tile(np.arange(len(columns), dtype="f4"), (rows, 1))
        method = cv2.INTER_CUBIC if track.height < _WORKING_SIZE else cv2.INTER_LINEAR
        image = cv2.remap(self._ink_of(track, area), across, down, method)
        return Strip(255 - image, left, tops)

    def _ink_of(self, track: Track, area: Box) -> normalize.Darkness:
        """Blank out other blobs. One that joins this line to the next, or to a frame, is shared."""
        blobs, labels = self.blobs, self.blobs.labels[area.slices]
        columns = np.arange(track.box.left, track.box.right) - area.left
        middle = track.middle(columns + area.left) - area.top
        crossed = labels[middle.astype(np.intp).clip(0, len(labels) - 1), columns]
        kinds = np.full(len(blobs.area), _FOREIGN, np.uint8)
        near = np.flatnonzero(
            (blobs.y > area.top) & (blobs.y < area.bottom) & (blobs.height < 1.3 * track.height)
        )
        within = np.abs(blobs.y[near] - track.middle(blobs.x[near])) < 0.5 * track.height
        kinds[near[within]] = kinds[track.members] = _OWN
        kinds[0] = _PAPER
        kinds[crossed[blobs.height[crossed] > 1.45 * track.height]] = _SHARED
        kind = kinds.take(labels)
        if (shared := kind == _SHARED).any():
            band = np.zeros_like(shared)
            band[:, columns] = abs(np.arange(len(band))[:, None] - middle) < 0.56 * track.height
            kind[shared] = np.where(band[shared], _OWN, _FOREIGN)
        halo = cv2.dilate(kind, np.ones((5, 5), np.uint8))
        return self.darkness[area.slices] * ((kind == _OWN) | (halo < _FOREIGN))


def surveys(grey: Gray) -> Iterator[Survey]:
    """Measure the writing on a reduced copy; then again, in case that was a picture or a desk."""
    if min(grey.shape) < _THINNEST:
        return
    scale = min(1.0, math.sqrt(_SURVEY_PIXELS / grey.size))
    while True:
        small = normalize.resized(grey, scale)
        guess = max(math.sqrt(small.size) / 30, 24)
        blobs = Blobs.of(normalize.ink_of(normalize.flatten(small, guess), guess))
        trust = writing_confidence(blobs)
        size = character_size(blobs, trust)
        if (size or 0) > 8 or scale == 1 or small.size > _MOST_PIXELS / 4:
            break
        scale = min(1.0, 2 * scale)  # the print is too fine for this copy
    if size:
        alone = is_one_character(blobs, np.flatnonzero(blobs.area > size))
        yield Survey(size / scale, 0.0 if alone else line_direction(blobs, trust, size))
        trust = trust * (np.maximum(blobs.width, blobs.height) < size / 2)
        if (size := character_size(blobs, trust)) and size > 8:
            yield Survey(size / scale, line_direction(blobs, trust, size))


def lay_out(grey: Gray, size: float, angle: float) -> ScanLayout:
    """Clean a page and turn it `angle` degrees anticlockwise."""
    scale = min(1.0, max(_WORKING_SIZE / size, math.sqrt(_LEAST_PIXELS / grey.size)))
    scale = min(scale, 2.5 * _WORKING_SIZE / size) if size >= _LEAST_SIZE else 2.0
    scale = min(scale, math.sqrt(_MOST_PIXELS / grey.size), _LONGEST_SIDE / max(grey.shape))
    working = normalize.resized(grey, 1.0 if 0.85 < scale < 1.15 else scale)
    down, across = np.divide(working.shape, grey.shape)
    size *= down
    darkness = normalize.flatten(normalize.invert_plates(working, size), max(size, 24))
    darkness, turning = turned(darkness, angle)
    darkness, blobs = without_rules(darkness, size)
    return ScanLayout(darkness, blobs, size, turning @ np.diag([across, down, 1]))


def turned(image: Gray, angle: float, fill: int = 0) -> tuple[Gray, Numbers]:
    """Turn anticlockwise, losing no corner. Also return the 3 x 3 matrix that moves the points."""
    matrix, size = turning(image.shape[1::-1], angle)
    if angle % 90 == 0:
        return np.ascontiguousarray(np.rot90(image, round(angle / 90))), matrix
    return cv2.warpAffine(image, matrix[:2], size, borderValue=(fill,) * 3), matrix


def turning(size: Sequence[int], angle: float) -> tuple[Numbers, list[int]]:
    """Return the matrix of `turned` for an image of that width and height, and its new size."""
    width, height = size
    matrix = np.vstack([cv2.getRotationMatrix2D((0, 0), angle, 1), (0, 0, 1)])
    corners = (matrix @ [[0, width, 0, width], [0, 0, height, height], [1] * 4])[:2]
    matrix[:2, 2] = -corners.min(axis=1)
    return matrix, np.ptp(corners, axis=1).round().astype(int).tolist()


def affine_move(matrix: np.ndarray, shape: Sequence[int]) -> Callable[[Box], Box]:
    """Return what carries a box through an affine map, into an image of that shape."""
    (xx, xy, x0), (yx, yy, y0) = matrix[:2].tolist()

    def move(box: Box) -> Box:
        x, y = (box.left + box.right) / 2, (box.top + box.bottom) / 2
        x, y = xx * x + xy * y + x0, yx * x + yy * y + y0
        across = (abs(xx) * box.width + abs(xy) * box.height) / 2
        down = (abs(yx) * box.width + abs(yy) * box.height) / 2
        left = min(max(round(x - across), 0), shape[1] - 1)
        top = min(max(round(y - down), 0), shape[0] - 1)
        right = max(min(round(x + across), shape[1]), left + 1)
        return Box(left, top, right, max(min(round(y + down), shape[0]), top + 1))

    return move


def is_one_character(blobs: Blobs, marks: np.ndarray) -> bool:
    """A few marks, one of them about as large as all together, are no lines to be told apart."""
    if not 0 < len(marks) <= 12:
        return False
    box = blobs.box(marks)
    longest = np.maximum(blobs.width[marks], blobs.height[marks]).max()
    # 돛 may be written as a narrow tower, and six marks are too few for lines of words.
    tiers = 3.8 if box.width < 1.5 * longest or len(marks) <= 6 else 2.6
    return bool(box.width < 2.8 * longest and box.height < tiers * longest)
