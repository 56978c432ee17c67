"""Erasing rules, frames, underlines and manuscript squares, but not the strokes that cross them.

`size` is always the height of the page's usual character, in pixels.
"""

import cv2
import numpy as np

from recognizer.scan.layout.components import Blobs
from recognizer.scan.preprocess.normalize import FAINTEST, Darkness, ink_of, rectangle
from recognizer.scan.results import Box, Gray

_SHORTEST = 3.5  # characters: no stroke of a heading is both so long and so thin
_STEEPEST = 0.2  # the slope of a rule that perspective or a curled page has tilted


def without_rules(darkness: Darkness, size: float) -> tuple[Darkness, Blobs]:
    """Return the cleaned image and its blobs."""
    across, ruled = _without_level(darkness, size)
    cleaned = cv2.transpose(_without_level(cv2.transpose(across), size)[0])
    erase_cell_walls(cleaned, ruled, size)
    blobs = Blobs.of(ink_of(cleaned, size))
    if (tilted := _erase_tilted(cleaned, blobs, size)) is None:
        return cleaned, blobs
    erase_cell_walls(cleaned, cv2.max(ruled, tilted), size)
    return cleaned, Blobs.of(ink_of(cleaned, size))


def _without_level(darkness: Darkness, size: float) -> tuple[Darkness, Darkness]:
    """Return the image without its level rules, however faint, and those rules alone."""
    step = 4
    runs = cv2.erode(cv2.dilate(darkness, rectangle(1, 3)), rectangle(step, 1))
    runs = runs[:, step // 2 :: step]
    ruled, cleaned = np.zeros_like(darkness), darkness.copy()
    if not runs.size:
        return cleaned, ruled
    long = rectangle((_SHORTEST + 0.5) * size / step, 1)
    runs = cv2.morphologyEx(runs, cv2.MORPH_OPEN, long, borderValue=0)
    thin = cv2.morphologyEx(runs, cv2.MORPH_TOPHAT, rectangle(1, 0.3 * size + 3))
    thin = cv2.dilate(cv2.threshold(thin, FAINTEST, 0, cv2.THRESH_TOZERO)[1], rectangle(3, 3))
    if len(rows := np.flatnonzero(thin.any(axis=1))):
        shape = darkness.shape[1], len(rows)
        rule = cv2.resize(thin[rows], shape, interpolation=cv2.INTER_NEAREST)
        ruled[rows] = rule * (rule > cv2.convertScaleAbs(darkness[rows], alpha=0.55))
        cv2.copyTo(_thick(darkness, 1, 0.2 * size + 2), ruled, cleaned)
    return cleaned, ruled


def _erase_tilted(darkness: Darkness, blobs: Blobs, size: float) -> Darkness | None:
    """Erase straight stretches of the long blobs, and return those of them that run across."""
    long = np.maximum(blobs.width, blobs.height) > _SHORTEST * size
    long &= (
        blobs.area < 0.35 * size * (blobs.width + blobs.height) + 0.15 * blobs.width * blobs.height
    )
    if not long.any():
        return None
    area = blobs.box(np.flatnonzero(long)).slices
    step = max(int(size / 12), 1)
    ink = cv2.dilate(long[blobs.labels[area]].view(np.uint8), rectangle(step, step))[::step, ::step]
    shortest = int(_SHORTEST * size / step)
    found = cv2.HoughLinesP(ink, 1, np.pi / 360, shortest, minLineLength=shortest, maxLineGap=1)
    ends = np.reshape([] if found is None else found * step, (-1, 2, 2)).astype(np.int32)
    run, rise = np.abs(ends[:, 1] - ends[:, 0]).T
    level, upright = ends[rise < _STEEPEST * run], ends[run < _STEEPEST * rise]
    if not len(level) + len(upright):
        return None
    ruled, region, thickness = np.zeros_like(darkness), darkness[area], 0.2 * size + 2
    for segments, kernel in ((upright, (thickness, 1)), (level, (1, thickness))):
        mask = cv2.polylines(np.zeros_like(region), list(segments), False, 255, 2 * step + 3)
        ruled[area] = cv2.dilate(region, rectangle(1, 5)) & mask
        np.copyto(region, _thick(region, *kernel), where=mask > 0)
    return ruled


def erase_cell_walls(darkness: Darkness, ruled: Darkness, size: float) -> None:
    """Erase the short uprights of tables and manuscript paper: from rule to rule, in their ink."""
    if not ruled.any():
        return
    uprights = _thick(cv2.dilate(darkness, rectangle(3, 1)), 1, 1.2 * size)
    mask: Gray = cv2.compare(uprights, FAINTEST, cv2.CMP_GT)
    for outline in cv2.findContours(mask, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
        left, top, width, height = cv2.boundingRect(outline)
        columns = slice(max(left - 8, 0), left + width + 8)
        rule = min(ruled[max(y - 4, 0) : y + 4, columns].max() for y in (top, top + height))
        wall = Box(max(left - 2, 0), top, left + width + 2, top + height).slices
        level = float(uprights[wall].max())
        if width < 0.2 * size + 4 and 0.5 * rule < level < 1.5 * rule:
            darkness[wall][darkness[wall] < 1.3 * level] = 0


def _thick(darkness: Darkness, width: float, height: float) -> Darkness:
    """Only the ink that a rectangle of that size fits into."""
    return cv2.morphologyEx(darkness, cv2.MORPH_OPEN, rectangle(width, height))
