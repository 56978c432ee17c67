"""Telling the paper from what is on it, in any light, and whether the writing is dark or light."""

import cv2
import numpy as np
from numpy.typing import NDArray

from recognizer.digits.rules import Depth
from recognizer.scan.results import Gray

PAPER = 224  # short of white, to leave room for the light threads of a pattern
FAINTEST = 24  # grey levels below the paper; anything paler is grain or show-through
PAGE = 200  # pixels; a larger image is a page, whose strokes do not grow with it

_SLENDER, _BROADEST = 0.15, 0.5  # of a field's height: the usual stroke, and the broadest
_LEAST_CLOSING = 15  # pixels, for a field so low that its strokes take much of it
_BLACK = 16  # darker levels hold only noise
_LIGHT_MARGIN = 1.6  # light writing is rare, so it must stand out this much more than dark


def dark_on_light(image: Gray) -> Gray:
    """Return `image`, or its negative if the writing is lighter than the paper."""
    smooth, usual = np.asarray(cv2.blur(image, (2, 2)), np.uint8), _usual_tone(image)
    darker, lighter = _slender(smooth, usual), _slender(~smooth, ~usual)
    # Fourth powers let the strokes outweigh a paler pattern that covers far more of the page.
    dark, light = (np.square(np.square(a[::2, ::2], dtype="f4")).sum() for a in (darker, lighter))
    return ~image if light > _LIGHT_MARGIN * dark and lighter.max() > FAINTEST else image


def evenly_lit(image: Gray) -> Gray:
    """Return `image` with all its paper at `PAPER`."""
    # The median finds the middle of a pattern. Only the closing follows a shadow or a desk.
    usual, lightest = _usual_tone(image), _closed(image, _BROADEST)
    paper = np.where(usual < lightest - lightest // 3, lightest, np.minimum(usual, lightest))
    lit = cv2.divide(np.maximum(image, _BLACK), np.maximum(paper, _BLACK), scale=PAPER)
    return np.asarray(lit, np.uint8)


def depth_of(lit: Gray) -> Depth:
    return PAPER - np.minimum(cv2.GaussianBlur(lit, (3, 3), 0.7), PAPER)


def grain_of(lit: Gray) -> int:
    """How far the paper strays to the light side, where the ink cannot mislead."""
    levels = np.bincount(cv2.GaussianBlur(lit, (3, 3), 0.7)[::2, ::2].ravel()).cumsum()
    usual, light = np.searchsorted(levels, levels[-1] * np.array([0.5, 0.9]))
    return int(light - usual)


def _slender(image: Gray, usual: Gray) -> Depth:
    """The depth of dark strokes. The tip of a broad shape, such as a sheet's corner, is none."""
    away = cv2.erode(_closed(image, _SLENDER), _square(image, 2 * _SLENDER))
    return np.asarray(cv2.subtract(np.minimum(usual, away), image), np.uint8)


def _closed(image: Gray, broadest: float) -> Gray:
    """Fill in the dark shapes that are narrower than that share of the image."""
    return np.asarray(cv2.morphologyEx(image, cv2.MORPH_CLOSE, _square(image, broadest)), np.uint8)


def _square(image: Gray, share: float) -> NDArray[np.uint8]:
    side = max(round(share * min(*image.shape, PAGE)), _LEAST_CLOSING) | 1
    return np.ones((side, side), np.uint8)


def _usual_tone(image: Gray) -> Gray:
    """The median of a wide neighbourhood: all of a field, or a few digits' worth of a page."""
    step = min(max(min(image.shape) // 15, 1), 5)
    coarse = cv2.medianBlur(np.ascontiguousarray(image[::step, ::step]), 31)
    return np.asarray(cv2.resize(coarse, image.shape[::-1]), np.uint8)
