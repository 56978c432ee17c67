"""Rectification: sampling a region along its curve into a straight strip."""

import math
from dataclasses import dataclass

import cv2
import numpy as np

from recognizer.scan.detection.pyramid import Pyramid
from recognizer.scan.detection.regions import Region
from recognizer.scan.results import Box, Picture

_ABOVE, _BESIDE = 0.95, 1.5  # heights from the middle, and from either end: room to tell a rule
_LEAST_HEIGHT = 26  # pixels; smaller writing is enlarged, or its strokes would run together
_MOST_HEIGHT = {False: 34, True: 44}  # for print and for handwriting: what their readers can use
_SHARP_HEIGHT = 24
_LONGEST = 30_000  # OpenCV warps nothing longer than 32,767


@dataclass(frozen=True, eq=False)
class RectifiedStrip:
    image: Picture
    line: Box  # where the text is, in `image`
    middles: list[list[float]]  # on the page, the x and the y of the middle of each column
    down: list[float]  # the step on the page from one row to the next

    def page_box(self, box: Box) -> Box:
        ends = [min(max(x, 0), self.image.shape[1] - 1) for x in (box.left, box.right)]
        rows = box.top - len(self.image) / 2, box.bottom - len(self.image) / 2
        xs, ys = (
            [middles[end] + row * down for end in ends for row in rows]
            for middles, down in zip(self.middles, self.down, strict=True)
        )
        return Box(round(min(xs)), round(min(ys)), round(max(xs) + 0.5), round(max(ys) + 0.5))


def rectified(pyramid: Pyramid, region: Region) -> RectifiedStrip:
    height = min(max(region.height, _LEAST_HEIGHT), _MOST_HEIGHT[region.handwritten > 0.3])
    halved = region.height / 2 ** max(math.floor(math.log2(region.height / _SHARP_HEIGHT)), 0)
    if region.handwritten <= 0.3 and halved >= _SHARP_HEIGHT:
        height = halved  # a level of the pyramid as it is: each resampling thins a serif font
    height = min(height, _LONGEST / (region.length + 2 * _BESIDE))
    zoom, forward = height / region.height, region.direction
    level, scale = pyramid.level(0.999 * zoom)
    normal, beside = forward[::-1] * (-1, 1), round(_BESIDE * height)
    along, across = np.array([forward, normal]) @ (region.path - region.path[0]).T
    steps = np.arange(-beside, round(along[-1] * zoom) + beside) / zoom
    middles = region.path[0] + np.outer(steps, forward)
    middles += np.outer(np.interp(steps, along, across), normal)
    half = round(_ABOVE * height)
    rows = (np.arange(2 * half, dtype="f4")[:, None] + 0.5 - half) * np.float32(scale / zoom)
    # A large page is past what OpenCV can address, so the strip's surroundings are cut out first.
    places = (middles + 0.5 * forward / zoom) * scale - 0.5
    reach = half * scale / zoom + 3
    size = np.array(level.shape[1::-1])
    left, top = np.clip(places.min(axis=0) - reach, 0, size - 1).astype(int)
    right, bottom = np.clip(places.max(axis=0) + reach, (left + 1, top + 1), size).astype(int)
    x, y = (places - (left, top)).T.astype("f4")
    maps = x + rows * np.float32(normal[0]), y + rows * np.float32(normal[1])
    method = cv2.INTER_CUBIC if zoom / scale > 0.9 else cv2.INTER_LINEAR
    image = cv2.remap(level[top:bottom, left:right], *maps, method, None, cv2.BORDER_REPLICATE)
    line = Box(beside, round(half - height / 2), len(steps) - beside, round(half + height / 2))
    return RectifiedStrip(image, line, middles.T.tolist(), (normal / zoom).tolist())
