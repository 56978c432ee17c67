"""Describing a character by the directions of its contour, pooled over a 9-ary tree."""

from collections.abc import Sequence

import cv2
import numpy as np
from numpy.typing import NDArray

from recognizer.runtime import kernel
from recognizer.scan.classic.strip import INK, Darkness

Features = NDArray[np.float32]

SIDE = 32
DIRECTIONS = 8  # four of the contour, each with the ink on either side of it

_MARGIN = 1.5  # pixels of paper round the character, so that its outer contour is seen
_CHANGE_SHARE = 0.2  # of the room goes where the projection changes; more would distort the shape


def describe(images: Sequence[Darkness]) -> Features:
    """Return one row for each tightly cropped character: tree level two, and the aspect.

    Square roots bring counts closer to the normal distribution that the classifier assumes.
    """
    counts = np.array([tree_level(image, 2).ravel() for image in images])
    aspects = np.log([image.shape[1] / image.shape[0] for image in images])
    shares = counts / (counts.mean(axis=1, keepdims=True) + 1e-6)
    return np.column_stack([np.sqrt(shares), aspects]).astype(np.float32)


def tree_level(image: Darkness, level: int) -> Features:
    """Return the contour in each region of a level, as (row, column, direction).

    A region has nine overlapping children of half its size. Cousins coincide, so the 81 regions
    of level two are 7 x 7 different ones.
    """
    regions = _contour(normalize(image))
    for _ in range(4 - level):
        regions = _parents(regions)
    return regions


def crop(darkness: Darkness) -> Darkness:
    """Return the box round the ink, which is empty if there is none."""
    left, top, width, height = cv2.boundingRect((darkness > INK).astype(np.uint8, order="C"))
    return darkness[top : top + height, left : left + width]


def normalize(image: Darkness) -> Darkness:
    """Scale to SIDE x SIDE. A narrow or flat character is widened only part of the way."""
    image = np.ascontiguousarray(image, np.float32)
    height, width = image.shape
    longer = max(height, width)
    down = _sampling(image.sum(axis=1), height / longer)
    across = _sampling(image.sum(axis=0), width / longer)
    return down @ image @ across.T


@kernel
def _sampling(projection: NDArray[np.float32], proportion: float) -> NDArray[np.float32]:
    """The share of each source pixel in each of SIDE targets, along one axis.

    Where the projection changes a stroke begins or ends. Such places get more room, and every
    source pixel counts towards some target, so a thin stroke is never sampled away.
    """
    count = len(projection)
    change = np.empty(count)
    for i in range(count):
        before = projection[i - 1] if i else 0.0
        after = projection[i + 1] if i + 1 < count else 0.0
        change[i] = abs(projection[i] - before) + abs(after - projection[i]) + 1e-6
    room = (1 - _CHANGE_SHARE) / count + _CHANGE_SHARE * change / change.sum()
    length = (SIDE - 2 * _MARGIN) * np.sqrt(np.sin(np.pi / 2 * proportion))

    shares = np.zeros((SIDE, count), np.float32)
    start = (SIDE - length) / 2
    for i in range(count):
        end = start + room[i] * length
        blur = max(1.0, end - start)  # enlarging interpolates, and so leaves no stairs
        for target in range(max(0, int(start - blur)), min(SIDE, int(end + blur) + 1)):
            overlap = min(end, target + 0.5 + blur / 2) - max(start, target + 0.5 - blur / 2)
            shares[target, i] = max(0.0, overlap) / blur
        start = end
    return shares


@kernel
def _contour(image: Darkness) -> Features:
    """The leaves of the tree: in each 2 x 2 region, how much contour runs in each direction."""
    leaves = np.zeros((SIDE - 1, SIDE - 1, DIRECTIONS), np.float32)
    for y in range(SIDE - 1):
        for x in range(SIDE - 1):
            falling = image[y + 1, x + 1] - image[y, x]
            rising = image[y, x + 1] - image[y + 1, x]
            across, down = falling + rising, falling - rising
            # The slope is split between the upright and the diagonal direction on either side.
            sideways, endways = 0 if across > 0 else 4, 2 if down > 0 else 6
            upright = sideways if abs(across) > abs(down) else endways
            diagonal = (1 if across > 0 else 3) if down > 0 else (7 if across > 0 else 5)
            leaves[y, x, upright] = abs(abs(across) - abs(down))
            leaves[y, x, diagonal] = 2**0.5 * min(abs(across), abs(down))
    return leaves


@kernel
def _parents(children: Features) -> Features:
    side = len(children) // 2
    parents = np.zeros((side, side, DIRECTIONS), np.float32)
    for y in range(side):
        for x in range(side):
            for child_y in range(2 * y, 2 * y + 3):
                for child_x in range(2 * x, 2 * x + 3):
                    for direction in range(DIRECTIONS):
                        parents[y, x, direction] += children[child_y, child_x, direction]
    return parents
