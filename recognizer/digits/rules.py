"""Finding what was printed to write on: rules, the walls of a table, and boxes for digits.

Images here hold depth: 0 for paper, and more for darker ink. `height` is that of a digit.
"""

from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

Depth = NDArray[np.uint8]

_RULE = 2.5  # heights; no straight stroke of a digit is as long
# An empty box passes for a digit at first, so its sides may be shorter than `height`.
_LID, _WALL = 0.55, 0.8
_CORNER = 3  # pixels by which two sides may miss each other
_ALIKE = 1.4  # the sides of a box are printed alike; a much darker one is a written 1


class Rules(NamedTuple):
    level: Depth
    upright: Depth
    lids: Depth  # those of `level` that close a box

    def erased_from(self, depth: Depth) -> Depth:
        """Return `depth` without the rules, but with the strokes that cross them."""
        for rules, across in ((self.level, (7, 1)), (self.upright, (1, 7))):
            rest = cv2.subtract(depth, rules)
            bridged = cv2.morphologyEx(rest, cv2.MORPH_CLOSE, np.ones(across, np.uint8))
            depth = np.minimum(depth, bridged)
        return depth


def long_rules(depth: Depth, length: float) -> Rules:
    return Rules(_level(depth, length), _upright(depth, length), np.zeros_like(depth))


def find_rules(depth: Depth, height: int, faintest: float) -> Rules:
    """Return the long lines, and the short ones that close a box. Those are above `faintest`."""
    rules = long_rules(depth, _RULE * height)
    lids, walls = _level(depth, _LID * height), _upright(depth, _WALL * height)
    thickest = 5 + height // 10
    walls = _spanning(walls, lids, faintest, thickest)
    if not walls.any():
        return rules
    lids = _spanning(lids.T, np.maximum(walls, rules.upright).T, faintest, thickest).T
    level = np.maximum(lids, rules.level)
    walls = _spanning(walls, level, faintest, thickest)
    return Rules(level, np.maximum(walls, rules.upright), lids)


def _level(depth: Depth, length: float) -> Depth:
    # Thickened first, so that a rule which runs a little askew is still one straight run.
    thick = cv2.dilate(depth, np.ones((3, 1), np.uint8))
    run = np.ones((1, round(length) | 1), np.uint8)
    if run.size > depth.shape[1]:
        return np.zeros_like(depth)
    return np.asarray(cv2.dilate(cv2.erode(thick, run, borderValue=(0,)), run), np.uint8)


def _upright(depth: Depth, length: float) -> Depth:
    return np.asarray(cv2.transpose(_level(np.ascontiguousarray(depth.T), length)), np.uint8)


def _spanning(uprights: Depth, levels: Depth, faintest: float, thickest: int) -> Depth:
    """Keep the thin uprights that have a level line like themselves at either end."""
    kept = np.zeros_like(uprights)
    solid = np.ascontiguousarray(uprights > faintest).view(np.uint8)
    for outline in cv2.findContours(solid, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
        left, top, width, height = cv2.boundingRect(outline)
        if width > thickest:
            continue
        columns = slice(max(left - 1, 0), left + width + 1)
        wall = uprights[top : top + height, columns]
        ends = (
            levels[max(y - _CORNER, 0) : y + _CORNER, columns].max() for y in (top, top + height)
        )
        if min(ends) * _ALIKE > np.median(wall.max(axis=1)):
            kept[top : top + height, columns] = wall
    return kept
