"""Telling the pen's ink from the paper, its pattern and its printed lines."""

from dataclasses import dataclass
from functools import cached_property

import cv2
import numpy as np
from numpy.typing import NDArray

from recognizer.scan.results import Box, Gray

Mask = NDArray[np.uint8]
"""1 where there is ink."""

FAINTEST = 24  # grey levels below the paper; anything paler is grain or show-through

_PAPER_PIXELS = 15  # the paper's tone is judged at this many pixels to its shorter side
_STRONG, _WEAK = 0.62, 0.42  # of full ink: a stroke is somewhere strong, and nowhere weak
_LIGHT_MARGIN = 1.6  # light writing is rare, so it must stand out this much more than dark
_MINOR = 0.35  # of the digits' height: lower marks are dots, dashes and dirt
_LOWEST = 7  # pixels; no digit can be read in fewer
_RULE = 2.5  # digit heights; no straight stroke of a digit is as long


@dataclass(frozen=True, eq=False)
class Marks:
    """The connected pieces of ink. Mark `i` is `i + 1` in `labels`."""

    labels: NDArray[np.int32]
    boxes: list[Box]
    areas: list[int]

    @classmethod
    def of(cls, mask: Mask) -> "Marks":
        _, labels, stats, _ = cv2.connectedComponentsWithStats(mask)
        rows = stats[1:].tolist()
        boxes = [Box(left, top, left + width, top + height) for left, top, width, height, _ in rows]
        return cls(np.asarray(labels, np.int32), boxes, [row[-1] for row in rows])

    @cached_property
    def digit_height(self) -> int:
        """The usual height of a mark, with specks counting for little; 0 without ink."""
        if not self.boxes:
            return 0
        heights = [box.height for box in self.boxes]
        weights = np.power(self.areas, 0.75)
        return int(np.quantile(heights, 0.5, weights=weights, method="inverted_cdf"))

    @cached_property
    def tall(self) -> list[Box]:
        """The marks that may be digits."""
        least = max(_MINOR * self.digit_height, _LOWEST)
        return [box for box in self.boxes if box.height >= least]


def dark_on_light(image: Gray) -> Gray:
    """Return `image`, or its negative if the writing is lighter than the paper."""
    smooth = cv2.blur(image, (2, 2))
    away = cv2.subtract(smooth, _paper(image), dtype=cv2.CV_16S)[::2, ::2].astype(np.float32)
    # Fourth powers let the strokes outweigh a paler pattern that covers far more of the page.
    power = np.square(np.square(away))
    return 255 - image if power[away > 0].sum() > _LIGHT_MARGIN * power[away < 0].sum() else image


def find_ink(image: Gray) -> Marks:
    """Return the strokes of dark writing, without the rules and boxes printed round it."""
    depth = cv2.subtract(_paper(image), cv2.GaussianBlur(image, (3, 3), 0.7))
    # What counts as a rule depends on the size of the writing, which is not known at first.
    longest = max(max(image.shape) // 2, min(min(image.shape), 200))
    rough = Marks.of(_strokes(_without_rules(depth, longest)))
    if not rough.tall:
        return rough
    return Marks.of(_strokes(_without_rules(depth, round(_RULE * rough.digit_height))))


def _strokes(depth: NDArray[np.uint8]) -> Mask:
    split, _ = cv2.threshold(depth, 0, 1, cv2.THRESH_OTSU)
    inked = depth[depth > max(split, FAINTEST / 2)]
    full = np.percentile(inked, 90) if inked.size else 0
    if full < FAINTEST:
        return np.zeros_like(depth)
    count, labels = cv2.connectedComponents((depth > _WEAK * full).view(np.uint8))
    strong = np.zeros(count, np.uint8)
    strong[labels[depth > _STRONG * full]] = 1
    return strong[labels]


def _paper(image: Gray) -> Gray:
    """The tone of the paper under each pixel: the median of a wide neighbourhood."""
    height, width = image.shape
    step = max(1, min(height, width) // _PAPER_PIXELS)
    step = min(step, 16)  # on a whole page, shadows are still followed
    coarse = cv2.medianBlur(np.ascontiguousarray(image[::step, ::step]), 2 * _PAPER_PIXELS + 1)
    return np.asarray(cv2.resize(coarse, (width, height)), np.uint8)


def _without_rules(depth: NDArray, length: int) -> NDArray[np.uint8]:
    """Take away straight lines of at least `length`, but not the strokes that cross them."""
    for _ in ("level", "upright"):
        if length < depth.shape[1]:
            # Thickened first, so that a rule which runs a little askew is still one straight run.
            thick = cv2.dilate(depth, np.ones((3, 1), np.uint8))
            run = np.ones((1, length | 1), np.uint8)
            rules = cv2.dilate(cv2.erode(thick, run, borderValue=(0,)), run)
            rest = cv2.subtract(depth, rules)
            bridged = cv2.morphologyEx(rest, cv2.MORPH_CLOSE, np.ones((7, 1), np.uint8))
            depth = np.minimum(depth, bridged)
        depth = cv2.transpose(depth)
    return depth
