"""Multi-scale detection: a picture is resized until its text is of a size that is known."""

import math
from collections.abc import Mapping, Sequence

import cv2
import numpy as np

from recognizer.scan.detection.detector import BLOCK, USUAL_HEIGHT, TextDetector
from recognizer.scan.detection.regions import Region, find_regions
from recognizer.scan.results import Picture

_FIRST_PIXELS = 700_000  # A4 at 85 dpi, where body text is still ten pixels high
_MOST_PIXELS = 6_000_000
_KNOWN = (10.5, 27.0)  # pixels; text of such heights is found best
_STEP = 1 / 3  # from one scale to the next, in the search for larger text


class Pyramid:
    """A picture and its halves, each made when it is first needed."""

    def __init__(self, picture: Picture) -> None:
        self.picture, self._levels = picture, [picture]
        self.pixels = picture.shape[0] * picture.shape[1]

    def level(self, scale: float) -> tuple[Picture, float]:
        """Return the smallest level that is at least `scale`, and its own scale."""
        wanted = max(int(-math.log2(scale)), 0)
        while len(self._levels) <= wanted and min(self._levels[-1].shape[:2]) > 1:
            self._levels.append(cv2.resize(self._levels[-1], None, fx=0.5, fy=0.5))
        index = min(wanted, len(self._levels) - 1)
        return self._levels[index], 0.5**index

    def at(self, scale: float) -> Picture:
        level, own = self.level(scale)
        factor = max(scale / own, 1 / min(level.shape[:2]))
        method = cv2.INTER_CUBIC if factor > 1 else cv2.INTER_LINEAR
        return cv2.resize(level, None, fx=factor, fy=factor, interpolation=method)


def detect(detector: TextDetector, pyramid: Pyramid, scale: float | None = None) -> list[Region]:
    """Return the lines of a picture, in its own pixels. `scale` is a guess at the best one."""

    def detect_at(scale: float) -> list[Region]:
        return [r.scaled(1 / scale) for r in find_regions(detector.maps(pyramid.at(scale)))]

    scale = scale or min(1.0, math.sqrt(_FIRST_PIXELS / pyramid.pixels))
    coarser = (scale * _STEP, scale * _STEP**2)
    large = {s: detect_at(s) for s in coarser if pyramid.pixels * s**2 > (2 * BLOCK) ** 2}
    regions = _with_headings(detect_at(scale), scale, large)
    better = best_scale(regions, pyramid.pixels, scale)
    return regions if better == scale else _with_headings(detect_at(better), better, large)


def _with_headings(
    regions: list[Region], scale: float, coarser: Mapping[float, Sequence[Region]]
) -> list[Region]:
    """Text that is too large at one scale is found in pieces, if at all. Take it from another."""
    for other, found in coarser.items():
        least = 1.4 * _KNOWN[1] / scale if other < scale else math.inf
        for heading in (r for r in found if r.height > least and r.score > 0.8):
            within = [region for region in regions if heading.holds(region.middle)]
            if _outdoes(heading, within):
                regions = [region for region in regions if region not in within] + [heading]
        scale = min(scale, other)
    return regions


def _outdoes(heading: Region, within: Sequence[Region]) -> bool:
    """From afar, a paragraph or a column of words may pass for one large line."""
    if not within:
        return True
    score = np.average([r.score for r in within], weights=[r.length for r in within])
    lines = sum(r.length for r in within if r.score > 0.85 and r.length > 2.5)
    return bool(heading.score > score - 0.02 and lines < 2.5 * heading.length)


def best_scale(regions: Sequence[Region], pixels: int, now: float) -> float:
    """Keep the scale if most of the text is of a known height there."""
    if not regions:
        return now
    small, usual = height_quantiles(regions, (0.15, 0.5))
    wanted = max(USUAL_HEIGHT / usual, min(1.25 * _KNOWN[0] / small, _KNOWN[1] / usual))
    wanted = min(wanted, 3, math.sqrt(_MOST_PIXELS / pixels))
    is_known = small * now > _KNOWN[0] and usual * now < _KNOWN[1]
    return now if is_known or 0.85 < wanted / now < 1.15 else wanted


def height_quantiles(regions: Sequence[Region], shares: Sequence[float]) -> list[float]:
    heights, weights = np.transpose([(r.height, r.length * r.score**8) for r in regions])
    return np.quantile(heights, shares, weights=weights, method="inverted_cdf").tolist()
