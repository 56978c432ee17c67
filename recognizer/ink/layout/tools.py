"""Telling writing from what a broad pen did to it: highlighting, white-out and blacking out."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from recognizer.ink.layout.erasing import MOSTLY, Cover, DepthBuffer, sample
from recognizer.ink.layout.geometry import Flags, length
from recognizer.ink.model import Colour, Trace

USUAL_WIDTH = 1.5  # points; of a pen, on a page that has only translucent ink

_BROAD = 2.2  # times the width of the pen
_MARKER = 5.0  # points; a pale pen this broad is a highlighter, even where it marks no ink
_LEVEL = 3.0  # times as wide as high
_FAINT = 0.35  # a difference in luminance from the paper that is too little to write with
_ALIKE = 0.06  # colours this close cannot be told apart
_INK_UNDER = 0.3  # of a broad pen's own length: so much ink lies there only if it was aimed at


def cover_of(trace: Trace) -> Cover:
    return Cover(trace.points, trace.brush.width, trace.brush.is_filled)


def find_writing(strokes: Sequence[Trace], paper: Colour) -> list[bool]:
    """Say of each stroke whether it is writing. An opaque one that is not hides what it covers.

    Lengths are in points.
    """
    solid = [stroke for stroke in strokes if not stroke.brush.is_translucent]
    pen = float(np.median([stroke.brush.width for stroke in solid])) if solid else USUAL_WIDTH
    # The paper may be a dark picture, of which only the colour of the pen tells.
    usual = max(
        colours := Counter(s.brush.colour for s in solid), key=colours.__getitem__, default=None
    )

    # Writing has upright strokes. A marker that made only level ones struck out print.
    extents = (np.ptp(s.points, axis=0) for s in solid if s.brush.width >= _MARKER)
    has_only_bars = all(across > _LEVEL * down for across, down, *_ in extents)

    def is_writing(stroke: Trace) -> bool:
        is_broad = stroke.brush.width > _BROAD * pen
        if stroke.brush.is_translucent:
            return not is_broad
        if stroke.brush.width >= _MARKER and has_only_bars:
            return False
        if not is_broad or stroke.brush.colour == usual:
            return True
        is_faint = abs(_luminance(stroke.brush.colour) - _luminance(paper)) < _FAINT
        return not (
            is_alike(stroke.brush.colour, paper) or (is_faint and stroke.brush.width >= _MARKER)
        )

    aimed = _find_aimed_at_ink(strokes)
    return [not is_aimed and is_writing(s) for s, is_aimed in zip(strokes, aimed, strict=True)]


def is_alike(one: Colour, other: Colour) -> bool:
    return all(abs(a - b) < _ALIKE for a, b in zip(one, other, strict=True))


def _luminance(colour: Colour) -> float:
    return 0.3 * colour[0] + 0.59 * colour[1] + 0.11 * colour[2]


def _find_aimed_at_ink(strokes: Sequence[Trace]) -> Flags:
    """Mark each patch of broad, opaque strokes that takes in whole strokes of a finer pen."""
    widths = np.array([stroke.brush.width for stroke in strokes])
    aimed = np.zeros(len(strokes), bool)
    least = _BROAD * max(np.quantile(widths, 0.2), 0.9) if strokes else 0
    is_broad = [
        not s.brush.is_translucent and (s.brush.is_filled or s.brush.width > least) for s in strokes
    ]
    if not (broad := np.flatnonzero(is_broad).tolist()):
        return aimed
    import cv2  # slow to import, and most pages have no broad pen

    buffer = DepthBuffer([cover_of(strokes[at]) for at in broad])
    count, patches = cv2.connectedComponents((buffer.depths > 0).view(np.uint8))
    painted = buffer.depths > 0
    patch_of = np.zeros(len(broad) + 1, int)
    patch_of[buffer.depths[painted]] = patches[painted]
    # Passes may overlap many times, so the pen's length is reckoned from the area that it leaves.
    spans = [np.ptp(cover_of(strokes[at]).box, axis=0).min() for at in broad]
    breadths = np.where([strokes[at].brush.is_filled for at in broad], spans, widths[broad]).clip(1)
    areas = np.bincount(buffer.depths[painted], minlength=len(broad) + 1)[1:] / buffer.scale**2
    lengths, ink = np.bincount(patch_of[1:], areas / breadths, count), np.zeros(count)
    for stroke, is_cover in zip(strokes, is_broad, strict=True):
        if not is_cover and buffer.reaches(stroke.points):
            depths = buffer.at(sample(stroke.points))
            is_finer = (depths > 0) & (breadths[depths - 1] > _BROAD * stroke.brush.width)
            if is_finer.mean() > MOSTLY:
                ink[patch_of[depths.max()]] += length(stroke.points)
    buffer.depths = patches.astype(np.int32)  # a pass that later ones bury belongs to its patch too
    aimed[broad] = [
        (ink > _INK_UNDER * lengths)[buffer.at(strokes[at].points[:1])[0]] for at in broad
    ]
    return aimed
