"""Labelling the landscape of ink: peaks and ridges are strokes, saddles are where two touch."""

from enum import IntEnum

import cv2
import numpy as np
from numpy.typing import NDArray

from recognizer.scan.classic.strip import Darkness

_SMOOTHING = 1.0  # pixels; rounds the flat top of a stroke, so that it has one crest
_FLOOR = 0.2  # the bumps of paper grain stay below it
_DIP = 0.02  # a crest that sags by less than this is only uneven printing
_REACH = 2  # pixels to either side at which a dip is measured: a contact is wider than one pixel

# The two pairs of principal directions, as steps of (row, column). The first lies across the line.
_UPRIGHT = ((0, 1), (1, 0))
_DIAGONAL = ((1, 1), (1, -1))


class Relief(IntEnum):
    NONE = 0
    RIDGE = 1
    PEAK = 2
    SADDLE = 3


def label_relief(darkness: Darkness) -> NDArray[np.uint8]:
    """Return the Relief of every pixel, from where its slopes change sign."""
    land = np.pad(np.asarray(cv2.GaussianBlur(darkness, (0, 0), _SMOOTHING), np.float32), _REACH)
    rows, columns = darkness.shape

    def beside(step: tuple[int, int], distance: int) -> Darkness:
        top, left = (_REACH + distance * part for part in step)
        return land[top : top + rows, left : left + columns]

    here = beside((0, 0), 0)

    def profile(step: tuple[int, int]) -> tuple[NDArray, NDArray, NDArray]:
        before, after = beside(step, -1), beside(step, 1)
        crest = (here >= before) & (here > after)
        rim = np.minimum(beside(step, -_REACH), beside(step, _REACH))
        trough = (here <= before) & (here <= after) & (rim > here + _DIP)
        return crest, trough, (2 * here - before - after) / np.dot(step, step)

    def label(directions: tuple[tuple[int, int], ...]) -> tuple[NDArray, NDArray]:
        (crest_a, trough_a, bend_a), (crest_b, trough_b, bend_b) = map(profile, directions)
        # A crest counts only across the stroke, which is where the land bends most.
        ridge = np.where(bend_a > bend_b, crest_a, crest_b)
        saddle = crest_b & trough_a
        if directions is _DIAGONAL:  # upright, this is a faint spot in a stem, and stays ridge
            saddle |= crest_a & trough_b
        kinds = [saddle, crest_a & crest_b, ridge]
        labels = np.select(kinds, [Relief.SADDLE, Relief.PEAK, Relief.RIDGE], Relief.NONE)
        return labels, np.abs(bend_a - bend_b)

    (upright, upright_bend), (diagonal, diagonal_bend) = label(_UPRIGHT), label(_DIAGONAL)
    relief = np.where(upright_bend >= diagonal_bend, upright, diagonal)
    return np.where(here > _FLOOR, relief, Relief.NONE).astype(np.uint8)


def strokes_of(relief: NDArray[np.uint8]) -> NDArray[np.bool_]:
    return (relief == Relief.RIDGE) | (relief == Relief.PEAK)
