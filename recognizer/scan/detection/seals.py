"""Colour separation of red seals, whose words belong to no line that they are stamped over."""

from collections.abc import Iterator, Sequence

import cv2
import numpy as np

from recognizer.scan.detection.pyramid import Pyramid
from recognizer.scan.results import Box, Gray, Picture

_PIXELS = 500_000  # at which a personal seal on A4 is still 30 across
_SMALLEST = 28  # pixels, at that scale
_RED = 45  # levels by which red exceeds green and blue
_LONGEST = 1.6  # one side against the other: name seals are oval
_FRAMED = 0.9  # the share of its outline that is inked
_FRAME = 0.11  # its width, against the seal's radius
_FILL = (0.15, 0.65)  # of its inside: less is a ring round other ink, and more is a button
_STROKES = 2.2  # that a row crosses, on average; a ringed digit has fewer


def find_seals(pyramid: Pyramid) -> list[Box]:
    """Return the red frames and rings that are full of red strokes."""
    level, scale = pyramid.level(min(1.0, (_PIXELS / pyramid.pixels) ** 0.5))
    if level.ndim == 2:
        return []
    red = (_redness(level) > _RED).view(np.uint8)
    return [Box(*(round(edge / scale) for edge in box)) for box in _framed(red)]


def _framed(red: Gray) -> Iterator[Box]:
    near = cv2.dilate(red, np.ones((5, 5), np.uint8))  # black text breaks a frame where it crosses
    for contour in cv2.findContours(near, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
        left, top, width, height = cv2.boundingRect(contour)
        if min(width, height) < max(_SMALLEST, max(width, height) / _LONGEST):
            continue
        box = Box(left, top, left + width, top + height)
        depth = _depth(contour - (left, top), (height, width))
        outline, inside = (depth > 2) & (depth < 4), depth > 0.25 * depth.max()
        ink = red[box.slices] & inside
        strokes = np.sum(ink[:, 1:] > ink[:, :-1]) / inside.any(axis=1).sum()
        is_full = _FILL[0] < ink[inside].mean() < _FILL[1] and strokes > _STROKES
        if is_full and near[box.slices][outline].mean() > _FRAMED:
            yield box


def _depth(points: np.ndarray, shape: tuple[int, ...]) -> np.ndarray:
    """How far each pixel lies within the convex hull of some points."""
    hull = cv2.fillPoly(np.zeros(shape, np.uint8), [cv2.convexHull(points)], 1)
    return cv2.distanceTransform(np.pad(hull, 1), cv2.DIST_L2, 3)[1:-1, 1:-1]


def without_seals(picture: Picture, seals: Sequence[Box]) -> Picture:
    """Red ink hardly darkens the red channel, and what little it does is given back."""
    cleaned = picture.copy()
    for seal in seals:
        part = cleaned[seal.slices]
        share = _inked(part)
        paper, ink = np.median(part[share < 0.2 + share.min()], 0), np.median(part[share > 0.8], 0)
        lightness = part[..., 0] / (paper[0] + share * (ink[0] - paper[0]) + 1)
        part[:] = lightness.clip(0, 1)[..., None] * paper
    return cleaned


def seal_alone(picture: Picture, seal: Box) -> Gray:
    """Return what stands within its frame, in black on white."""
    share = _inked(picture[seal.slices])
    depth = _depth(np.argwhere(share > 0.5)[:, ::-1], share.shape)
    return (255 * (1 - share * (depth > _FRAME * depth.max()))).astype(np.uint8)


def _inked(part: Picture) -> np.ndarray:
    """How much of each pixel the seal's ink covers, from 0 to 1."""
    redness = _redness(part)
    return np.minimum(redness / max(np.percentile(redness, 93), 1), 1)


def _redness(picture: Picture) -> Gray:
    red, green, blue = cv2.split(picture)
    return cv2.subtract(red, cv2.max(green, blue))
