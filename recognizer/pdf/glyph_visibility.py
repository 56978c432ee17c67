"""Which typed glyphs a viewer shows. PDFium's rendering is the judge.

The page is drawn without text, with the text, and with nothing but the text. A glyph shows if most
of its pixels change the page. Text that lies on other text is drawn in a turn of its own.
"""

from collections.abc import Sequence
from typing import NamedTuple

import cv2
import numpy as np
import pikepdf
from numpy.typing import NDArray
from pypdfium2 import PdfObject, PdfPage, raw

from recognizer.pdf.file import shown_space, user_unit
from recognizer.pdf.pdfium import VISIBLE, Drawn, address, fit_scale, left_out, render_rgb

_MOST_TURNS = 6
_SHOWN = 0.5  # of a glyph's pixels
_SIDE = 0.4  # of a glyph's box; with no ink this far in from a side, it is clipped
_SMALL = 6  # pixels; rounding blurs the sides of a smaller box

_Pixels = NDArray[np.intp]
"""Rows of left, top, right and bottom."""


class PlacedGlyph(NamedTuple):
    drawn_by: int
    """The address of PDFium's text object."""
    box: tuple[float, float, float, float]
    """In user space."""
    is_tight: bool
    """Its ink touches every side of the box."""


def find_shown(
    page: PdfPage,
    leaf: pikepdf.Page,
    drawn: Sequence[Drawn],
    glyphs: Sequence[PlacedGlyph],
    bars: frozenset[int] = frozenset(),
) -> NDArray[np.bool_]:
    """`bars` are text objects that are no more than a black bar, and so hide other text."""
    shown = np.zeros(len(glyphs), bool)
    if not glyphs:
        return shown
    to_shown, size = shown_space(leaf)
    scale = fit_scale(size)
    boxes = _to_pixels([glyph.box for glyph in glyphs], to_shown, scale)
    scale *= user_unit(leaf)
    objects = {address(thing.raw): thing for thing, _ in drawn}
    texts = {at for at, thing in objects.items() if thing.type == raw.FPDF_PAGEOBJ_TEXT} - bars
    with left_out(objects[at] for at in texts):
        bare = render_rgb(page, scale)
    for turn in _take_turns(glyphs, boxes, bare.shape[:2]):
        own = {glyphs[index].drawn_by for index in turn}
        with left_out(objects[at] for at in texts - own):
            changes = cv2.absdiff(render_rgb(page, scale), bare)
        with left_out(thing for at, thing in objects.items() if at not in own):
            alone = render_rgb(page, scale, fill_color=(0, 0, 0, 0), draw_annots=False)
        is_tight = np.array([glyphs[index].is_tight for index in turn])
        shown[turn] = _judge(boxes[turn], is_tight, alone[:, :, 3], changes)
    return shown


def is_outlined(text: PdfObject) -> bool:
    """Whether its font has outlines. A Type 3 font has no name, and may state any boxes."""
    return bool(raw.FPDFFont_GetBaseFontName(raw.FPDFTextObj_GetFont(text), None, 0) > 1)


def _to_pixels(boxes: Sequence[Sequence[float]], to_shown: pikepdf.Matrix, scale: float) -> _Pixels:
    a, b, c, d, e, f = to_shown.shorthand
    corners = (np.reshape(boxes, (-1, 2, 2)) @ [[a, b], [c, d]] + (e, f)) * scale
    corners = np.nan_to_num(corners).clip(-1e6, 1e6)
    low, high = np.floor(corners.min(axis=1)), np.floor(corners.max(axis=1)) + 1
    return np.hstack([low, high]).astype(np.intp)


def _take_turns(
    glyphs: Sequence[PlacedGlyph], boxes: _Pixels, shape: tuple[int, ...]
) -> list[list[int]]:
    """Part the glyphs so that, within a part, those of different objects do not overlap."""
    by_object: dict[int, list[int]] = {}
    for index, glyph in enumerate(glyphs):
        by_object.setdefault(glyph.drawn_by, []).append(index)
    inset = (boxes[:, 2:] - boxes[:, :2]) // 4  # neighbours may touch
    cores = (boxes + np.hstack([inset, -inset])).clip(0).tolist()
    turns: list[list[int]] = [[] for _ in range(_MOST_TURNS)]
    taken = np.zeros((_MOST_TURNS, *shape), bool)
    for indices in by_object.values():
        places = [np.s_[y:bottom, x:right] for x, y, right, bottom in (cores[i] for i in indices)]
        free = (at for at, used in enumerate(taken) if not any(used[p].any() for p in places))
        turn = next(free, -1)
        turns[turn] += indices
        for left, top, right, bottom in boxes[indices].clip(0).tolist():
            taken[turn, top:bottom, left:right] = True
    return [turn for turn in turns if turn]


def _judge(
    boxes: _Pixels, is_tight: NDArray[np.bool_], alpha: NDArray[np.uint8], changes: NDArray
) -> NDArray[np.bool_]:
    """Pixels weigh by their opacity, so that the faint rim of a glyph counts for little."""
    greatest = np.maximum(np.maximum(changes[:, :, 0], changes[:, :, 1]), changes[:, :, 2])
    ink = cv2.integral(alpha, sdepth=cv2.CV_64F)
    seen = cv2.integral(alpha * (greatest > VISIBLE), sdepth=cv2.CV_64F)
    shown = _sums(seen, boxes) > _SHOWN * _sums(ink, boxes)
    for edge in range(4):
        extent = boxes[:, edge % 2 + 2] - boxes[:, edge % 2]
        side = boxes.copy()
        side[:, edge] += ((1 - _SIDE) * extent).astype(np.intp) * (1 if edge < 2 else -1)
        shown &= ~is_tight | (extent < _SMALL) | (_sums(ink, side) > 0)
    return shown


def _sums(integral: NDArray, boxes: _Pixels) -> NDArray[np.float64]:
    left, top, right, bottom = boxes.clip(0, np.tile(integral.shape[::-1], 2) - 1).T
    return (
        integral[bottom, right]
        - integral[top, right]
        - integral[bottom, left]
        + integral[top, left]
    )
