"""Sorting a field's ink into specks, separators, and clusters of digits with their pieces."""

from dataclasses import dataclass
from itertools import pairwise
from statistics import median

import cv2
import numpy as np
from numpy.typing import NDArray

from recognizer.digits.ink import Marks, Mask
from recognizer.scan.results import Box

SIZE = 40  # pixels to a digit's height; every length in this package counts on it

Path = NDArray[np.int64]
"""For each row, the first column to the right of a cut."""

_SPECK = 7  # pixels; the point of a fine pen has a dozen
_TWO_PART = 0.75  # the left half of a 4 is at most this high beside its stem
_NEAR = SIZE // 5


@dataclass(frozen=True, eq=False)
class Cluster:
    """Ink that no upright gap divides: one digit, or several."""

    ink: Mask
    box: Box
    gaps: tuple[Path, ...]
    """Ways between whole marks that overlap without touching."""


def normalized(marks: Marks) -> tuple[Mask, float]:
    """Return the ink with digits `SIZE` high and smooth contours, and the scale that it took."""
    scale = SIZE / marks.digit_height
    ink = (marks.labels > 0).astype(np.uint8) * 255
    size = [max(round(side * scale), 1) for side in ink.shape[::-1]]
    method = cv2.INTER_AREA if scale < 1 else cv2.INTER_LINEAR
    return (cv2.resize(ink, size, interpolation=method) > 110).view(np.uint8), scale


def find_clusters(ink: Mask) -> tuple[list[Cluster], list[tuple[str, Box]]]:
    """Return the clusters from left to right, and each point, comma and hyphen."""
    marks = Marks.of(ink)
    boxes = {mark: box for mark, box in enumerate(marks.boxes) if marks.areas[mark] >= _SPECK}
    high = [box for box in boxes.values() if box.height >= SIZE / 2]
    if not high:
        return [], []
    whole: list[int] = []
    small: list[tuple[int, float]] = []
    for mark in sorted(boxes, key=boxes.__getitem__):
        box = boxes[mark]
        around = sorted(high, key=lambda other: abs(other.left - box.left))[:5]
        middle = median(other.top + other.bottom for other in around) / 2
        on_line = box.top <= middle < box.bottom and box.height >= SIZE / 2
        if on_line or box.height >= 0.8 * SIZE or _is_ring(marks, mark):
            whole.append(mark)
        else:
            small.append((mark, middle))
    groups = {mark: [mark] for mark in whole}
    separators = []
    for mark, middle in small if whole else ():
        box = boxes[mark]
        owner = min(whole, key=lambda other: _distance(box, boxes[other]))
        if sign := _separator(box, boxes[owner], middle):
            separators.append((sign, box))
        elif _distance(box, boxes[owner]) < 2 * _NEAR:
            groups[owner].append(mark)
    return [_cluster(marks, run) for run in _runs(marks, list(groups.values()))], separators


def _is_ring(marks: Marks, mark: int) -> bool:
    """Many people write their zeros under half the height."""
    box = marks.boxes[mark]
    centre = marks.labels[box.slices][box.height // 3 : -box.height // 3, box.width // 2]
    return (
        min(box.width, box.height) > 0.3 * SIZE and box.height > box.width / 2 and not centre.any()
    )


def _distance(piece: Box, digit: Box) -> float:
    """A broken piece trails to the right of its digit, so it is measured from its left end."""
    across = max(digit.left - piece.left, piece.left - digit.right, 0)
    return across + max(digit.top - piece.bottom, piece.top - digit.bottom, 0)


def _separator(box: Box, digit: Box, middle: float) -> str:
    depth = ((box.top + box.bottom) / 2 - middle) / SIZE
    covered = min(box.right, digit.right) - max(box.left, digit.left)
    if box.width > 1.8 * box.height and box.width > _NEAR:
        return "-" if depth > -0.25 and covered < box.width / 3 else ""
    if depth < 0.2 or (covered == box.width and box.bottom < digit.bottom - _NEAR):
        return ""
    return "," if box.height > max(1.3 * box.width, 0.25 * SIZE) else "."


def _runs(marks: Marks, groups: list[list[int]]) -> list[list[list[int]]]:
    """Put together the groups that overlap, and what may be the two halves of a 4."""
    extents = [Box.around(marks.boxes[mark] for mark in group) for group in groups]
    runs = [groups[:1]] if groups else []
    reached = 0
    for (before, box), group in zip(pairwise(extents), groups[1:], strict=True):
        reached = max(reached, before.right)
        half_a_four = before.height < _TWO_PART * box.height and box.left - reached < _NEAR
        if box.left < reached or half_a_four:
            runs[-1].append(group)
        else:
            runs.append([group])
    return runs


def _cluster(marks: Marks, groups: list[list[int]]) -> Cluster:
    box = Box.around(marks.boxes[mark] for group in groups for mark in group)
    labels = marks.labels[box.slices] - 1
    ink = np.zeros(labels.shape, np.uint8)
    gaps = []
    for group in groups:
        if ink.any():
            gaps.append(((ink > 0) * np.arange(1, box.width + 1)).max(axis=1))
        for mark in group:
            ink[labels == mark] = 1
    return Cluster(ink, box, tuple(gaps))
