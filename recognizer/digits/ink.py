"""Telling the pen's ink from the paper, its pattern and its printed lines."""

from dataclasses import dataclass
from functools import cached_property

import cv2
import numpy as np
from numpy.typing import NDArray

from recognizer.digits.light import FAINTEST, PAGE, PAPER, depth_of, evenly_lit, grain_of
from recognizer.digits.rules import Depth, Rules, find_rules, long_rules
from recognizer.scan.results import Box, Gray

Mask = NDArray[np.uint8]
"""1 where there is ink."""


_REMNANT = 0.25  # of its darkness, what may remain of a rule that is erased
_GRAIN = 2.4  # ink stands out more than this many times the light threads of its paper
_STRONG, _WEAK = 0.62, 0.42  # of full ink: a stroke is somewhere strong, and nowhere weak
_MINOR = 0.35  # of the digits' height: lower marks are dots, dashes and dirt
_SOLID = 0.76  # a disc fills 0.78 of its box
_HIGHEST = 8  # digit heights that a number may climb
_LONGEST = 400  # times as wide as high: beyond that it is a rule, not a number
_DENSEST = 5  # marks to a digit height along the line; a row of 1s has four
_LOWEST = 7  # pixels; no digit can be read in fewer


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
        heights = np.array([box.height for box in self.boxes])
        blots = list(map(_is_blot, self.boxes, self.areas))
        order = np.argsort(heights)
        weights = np.where(blots, 1, np.power(self.areas, 0.75))[order].cumsum()
        return int(heights[order[np.searchsorted(weights, weights[-1] / 2)]])

    @cached_property
    def tall(self) -> dict[int, Box]:
        """The marks that may be digits, by their index."""
        least = max(_MINOR * self.digit_height, _LOWEST)
        return {
            mark: box
            for mark, (box, area) in enumerate(zip(self.boxes, self.areas, strict=True))
            if box.height >= least and not _is_blot(box, area)
        }

    @property
    def may_be_a_number(self) -> bool:
        """False for no digits at all, and for the heaped marks of a picture or a texture."""
        if not self.tall:
            return False
        writing, height = Box.around(self.tall.values()), self.digit_height
        return (
            writing.height < _HIGHEST * height
            and self.labels.shape[1] < _LONGEST * writing.height
            and len(self.tall) < _DENSEST * (2 + writing.width / height)
        )


@dataclass(frozen=True, eq=False)
class FieldInk:
    """The writing in an image, and what was printed round it."""

    marks: Marks
    rules: Rules
    lit: Gray  # the image, evenly lit
    cleaned: Gray  # and without boxes and upright rules, which pass for 1s


def _is_blot(box: Box, area: int) -> bool:
    """Dirt and punched holes are round and solid. Only a 1 is as solid, and it is slim."""
    solid = area > _SOLID * (box.width - 1) * (box.height - 1)
    return solid and 0.7 < box.width / box.height < 1.4


def find_ink(image: Gray) -> FieldInk:
    """Return the strokes of dark writing, apart from the rules and boxes printed round it."""
    lit = evenly_lit(image)
    depth = depth_of(lit)
    # What counts as a rule depends on the size of the writing, which is not known at first.
    rules = long_rules(depth, max(max(image.shape) // 2, min(*image.shape, PAGE)))
    rest = rules.erased_from(depth)
    full = _full_ink(rest)
    marks = Marks.of(_strokes(rest, full))
    if full < _GRAIN * grain_of(lit):
        marks = Marks.of(np.zeros_like(depth))
    if marks.tall:
        rules = find_rules(depth, marks.digit_height, _WEAK * full)
        rest = rules.erased_from(depth)
        marks = Marks.of(_strokes(rest, max(_full_ink(rest), _REMNANT * int(depth.max()))))
    # The foot of a 2 often lies on the line and would go with it, so that line stays.
    kept = rules._replace(level=rules.lids).erased_from(depth)
    return FieldInk(marks, rules, lit, _without(lit, depth - kept, kept))


def find_strokes(image: Gray) -> Mask:
    """Return all that is dark, be it written or printed."""
    depth = depth_of(evenly_lit(image))
    return _strokes(depth, _full_ink(depth))


def _without(lit: Gray, printed: Depth, written: Depth) -> Gray:
    """Lighten the pixels that owe their darkness to a rule."""
    return np.where(printed > written, np.maximum(lit, PAPER - written), lit)


def _full_ink(depth: Depth) -> float:
    split, _ = cv2.threshold(depth, 0, 1, cv2.THRESH_OTSU)
    inked = depth[depth > max(split, FAINTEST / 2)]
    return float(np.partition(inked, rank := inked.size * 9 // 10)[rank]) if inked.size else 0.0


def _strokes(depth: Depth, full: float) -> Mask:
    if full < FAINTEST:
        return np.zeros_like(depth)
    count, labels = cv2.connectedComponents((depth > _WEAK * full).view(np.uint8))
    labels = np.asarray(labels, np.int32)
    strong = np.zeros(count, np.uint8)
    strong[labels[depth > _STRONG * full]] = 1
    return strong.take(labels)
