"""From the detector's maps to regions: each the middle line and the height of a line of text."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import cv2
import numpy as np

from recognizer.scan.detection.detector import CORE, STRIDE, TextMaps
from recognizer.scan.layout.components import Numbers

_THRESHOLDS = (0.35, 0.6, 0.8)  # a core that holds two lines is parted at the next
_LEAST_SCORE = 0.4
_SQUAT = 1.6  # heights: a shorter region may be one character, which shows no direction
_KNOT_STEP = 2.5  # heights
_STRAIGHT = 0.12  # heights by which the core of a straight line wavers anyway
_JOINED = {False: 0.9, True: 2.0}  # heights of gap within a line of print, or of handwriting


@dataclass(frozen=True, eq=False)
class Region:
    path: Numbers  # x and y of points along the middle, from the start of the text to its end
    height: float
    score: float  # the probability that it is text
    handwritten: float
    light: float

    @cached_property
    def direction(self) -> Numbers:
        chord = self.path[-1] - self.path[0]
        return chord / np.hypot(*chord)

    @cached_property
    def length(self) -> float:
        """In heights, which is about the number of syllables."""
        return float(np.hypot(*(self.path[-1] - self.path[0]))) / self.height

    @property
    def is_squat(self) -> bool:
        return self.length < _SQUAT

    @property
    def middle(self) -> Numbers:
        return self.path.mean(axis=0)

    def heading(self, angle: float) -> "Region":
        """Return it running as nearly as it can at `angle`, in degrees clockwise from level."""
        wanted = np.array([np.cos(np.radians(angle)), np.sin(np.radians(angle))])
        if not self.is_squat:
            return self if self.direction @ wanted >= 0 else replace(self, path=self.path[::-1])
        length = self.length if abs(self.direction @ wanted) > 0.7 else min(self.length, 1)
        half = wanted * length * self.height / 2
        return replace(self, path=np.array([self.middle - half, self.middle + half]))

    def scaled(self, factor: float) -> "Region":
        return replace(self, path=self.path * factor, height=self.height * factor)

    def holds(self, point: Numbers) -> bool:
        offset = point - self.path[0]
        along, across = offset @ self.direction, offset @ (self.direction[::-1] * (-1, 1))
        return bool(0 <= along <= self.length * self.height and abs(across) < self.height / 2)


def find_regions(maps: TextMaps) -> list[Region]:
    """Regions are in the pixels of the picture, and run rightwards or downwards."""
    return list(_regions(maps, maps.core > _THRESHOLDS[0], np.zeros(2), 0))


def _regions(maps: TextMaps, mask: np.ndarray, origin: Numbers, depth: int) -> Iterator[Region]:
    count, labels, boxes, _ = cv2.connectedComponentsWithStats(mask.view(np.uint8), connectivity=4)
    for label in range(1, count):
        left, top, width, height, _ = boxes[label]
        window = slice(top, top + height), slice(left, left + width)
        own, local = labels[window] == label, TextMaps(*(plane[window] for plane in maps))
        corner = np.add(origin, (left, top))
        region, stray = _fitted(local, own, corner)
        if stray > 0.2 and not region.is_squat and depth + 1 < len(_THRESHOLDS):
            yield from _regions(
                local, own & (local.core > _THRESHOLDS[depth + 1]), corner, depth + 1
            )
        elif region.score > _LEAST_SCORE and own.sum() > 0.3 * (CORE * region.height / STRIDE) ** 2:
            yield region


def _fitted(maps: TextMaps, own: np.ndarray, corner: Numbers) -> tuple[Region, float]:
    """Return the region of one core, and how many heights its cells stray from the middle."""
    points = (np.argwhere(own)[:, ::-1] + corner + 0.5) * STRIDE
    core, *others = (plane[own] for plane in maps)
    weights = core**2 / (core @ core)
    height, handwritten, light = (float(weights @ plane) for plane in others)
    centre = weights @ points
    offsets = points - centre
    (xx, xy), (_, yy) = offsets.T * weights @ offsets
    angle = np.arctan2(2 * xy, xx - yy) / 2
    if np.ptp(offsets @ (np.cos(angle), np.sin(angle))) < (_SQUAT - 0.3) * height:
        angle = 0 if xx > 0.7 * yy else np.pi / 2
    angle += np.pi * (angle < -np.pi / 4)
    axes = np.array([(np.cos(angle), np.sin(angle)), (-np.sin(angle), np.cos(angle))])
    along, across = axes @ offsets.T
    first, last = along.min() - 0.1 * height - 1, along.max() + 0.1 * height + 1
    knots = np.linspace(first, last, int((last - first) / height / _KNOT_STEP) + 2)
    nearness = np.exp(-(((along - knots[:, None]) / (_KNOT_STEP * height)) ** 2)) * weights
    middles = nearness @ across / nearness.sum(axis=1)
    middles *= np.ptp(middles) > _STRAIGHT * height
    stray = np.sqrt(weights @ (across - np.interp(along, knots, middles)) ** 2) / height
    path = centre + np.transpose([knots, middles]) @ axes
    return Region(path, height, float(weights @ core), handwritten, light), float(stray)


def joined(regions: Sequence[Region], spare: float = 0.0) -> list[Region]:
    """Chain the regions that continue one another from left to right, for the context.

    Gaps may be `spare` heights wider than usual.
    """
    chains: list[Region] = []
    ends = np.zeros((len(regions), 3))  # of each chain: its last point, and its height
    for region in sorted(regions, key=lambda region: region.path[0, 0]):
        gap, step = (region.path[0] - ends[: len(chains), :2]).T / region.height
        ratio = ends[: len(chains), 2] / region.height
        fits = (gap > -0.7) & (gap - spare < _JOINED[region.handwritten > 0.5]) & (abs(step) < 0.3)
        found = np.flatnonzero(fits & (abs(np.log(ratio)) < 0.35))
        index = next((n for n in found if _are_alike(chains[n], region)), len(chains))
        chains[index : index + 1] = [_chained(chains[index], region) if chains[index:] else region]
        ends[index] = *chains[index].path[-1], chains[index].height
    return chains


def stacked(regions: Sequence[Region]) -> list[Region]:
    """Chain the regions that continue one another downwards."""

    def transposed(region: Region) -> Region:
        return replace(region, path=region.path[:, ::-1])

    across = [transposed(region.heading(90)) for region in regions]
    return [*map(transposed, joined(across, spare=1.5))]  # a character may have been missed


def _are_alike(first: Region, second: Region) -> bool:
    if first.is_squat or second.is_squat:  # too little to tell its kind by
        return True
    differences = first.handwritten - second.handwritten, first.light - second.light
    return max(map(abs, differences)) < 0.6 and float(first.direction @ second.direction) > 0.97


def _chained(first: Region, second: Region) -> Region:
    figures = [(r.height, r.score, r.handwritten, r.light) for r in (first, second)]
    means = np.average(figures, axis=0, weights=(first.length, second.length))
    onward = second.path[1:][second.path[1:, 0] > first.path[-1, 0]]
    return Region(np.vstack([first.path, onward]), *means.tolist())
