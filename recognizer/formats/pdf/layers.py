"""Taking a PDF page apart into pen strokes, text, and the picture that is left without them."""

import ctypes
import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cache
from itertools import product

import cv2
import numpy as np
from pikepdf import Matrix
from pypdfium2 import PdfObject, PdfPage, raw

from recognizer.formats.pdf.overlay import Overlay, is_overlay
from recognizer.formats.pdf.strokes import PageInk, page_ink
from recognizer.formats.pdf.text import filled_in_text, pixel_box, typed_text
from recognizer.ink.model import Tool
from recognizer.pdf.file import shown_space
from recognizer.pdf.objects import appearance, numbers
from recognizer.pdf.page import ShownPage
from recognizer.pdf.pdfium import VISIBLE, Drawn, address, hide_annotations, left_out
from recognizer.scan.results import Box, Gray, Picture
from recognizer.sheet import Layers, Placement, Sheet

_Place = tuple[float, ...]
"""Two corners, in user space."""

_GRID = 0.05  # points; two libraries agree on where a path begins to well within this
_PLAIN_PATH = 5  # segments of a rule or a box; with more, it may be a glyph
_PLAIN_SHAPE = 40  # and of a large frame; with more, it may be a line of glyphs
_LARGEST_GLYPH = 100  # points
_MARGIN = 40  # pixels
_NO_TEXT = ("/Link", "/Ink", "/Highlight", "/Underline", "/StrikeOut", "/Squiggly", "/Popup")
_SOLID = 4.0  # points
_ON_TOP = 0.3  # of a patch of ink; print of its own colour may lie under the rest
_TOUCHING = 8  # pixels by which the frames of neighbouring fields may overlap


def separate(
    sheet: Sheet,
    source: ShownPage,
    page: PdfPage,
    drawn: list[Drawn],
    render: Callable[[], Picture],
    overlay: Overlay | None,
) -> Sheet:
    """Return the sheet with its layers, unless it is nothing but a picture."""
    to_shown, _ = shown_space(source.leaf)
    scale = sheet.dpi / 72
    to_pixels = to_shown @ Matrix(scale, 0, 0, scale, 0, 0)
    ink, typed = page_ink(source), typed_text(page, source.leaf, drawn, to_pixels)
    solid = cache(lambda: _find_solid(ink, overlay, sheet.image.shape, scale))
    if fields := dict(filled_in_text(source, to_pixels)):
        for index in list(_find_overlaid(source, fields, ink, solid(), to_pixels)):
            del fields[index]
    taken = {path.annotation for path in ink.pens} | set(fields)
    pens = dict(_pen_paths(drawn, ink, to_shown))
    left = [
        each
        for each in drawn
        if (at := address(each[0].raw)) not in pens
        if at not in typed.objects and not (overlay and is_overlay(each[0]))
    ]
    places = [*_pictured_places(left), *_annotated_places(source, taken)]
    lines = (*typed.lines, *(line for field in fields.values() for line in field))
    traces = tuple(map(Placement(scale, 0, 0).carry, ink.traces))
    strokes = tuple(trace.points for trace in traces if trace.brush.tool is Tool.PEN)
    pictured_ink = overlay.on_paper(solid()) if overlay else None
    if not places:
        return replace(sheet, elements=traces, layers=Layers(strokes, lines, pictured_ink))
    if not (strokes or lines or overlay):
        return sheet
    covers = {path.annotation for path, is_cover in ink.pens.items() if is_cover}
    hide_annotations(page, (index for index in taken - covers if index is not None))
    known = {at for at, is_cover in pens.items() if not is_cover} | typed.objects
    with left_out(
        thing
        for thing, _ in drawn
        if address(thing.raw) in known or (overlay and is_overlay(thing))
    ):
        rest = _blank_under(solid(), render(), sheet.image)
    rest = _only(rest, [pixel_box(to_pixels, *place) for place in places])
    return replace(
        sheet, elements=traces, layers=Layers(strokes, lines, rest, overlay=pictured_ink)
    )


def _pen_paths(drawn: list[Drawn], ink: PageInk, to_shown: Matrix) -> Iterator[tuple[int, bool]]:
    """Find the pen's paths among PDFium's objects, by the points at which they begin.

    Yield the address of each, and whether it is a cover.
    """
    starts = {
        _cell(*p.subpaths[0][0]): covers for p, covers in ink.pens.items() if p.annotation is None
    }
    x, y = ctypes.c_float(), ctypes.c_float()
    for thing, matrix in drawn if starts else ():
        if thing.type == raw.FPDF_PAGEOBJ_PATH:
            raw.FPDFPathSegment_GetPoint(raw.FPDFPath_GetPathSegment(thing, 0), x, y)
            start = thing.get_matrix().multiply(matrix).on_point(x.value, y.value)
            column, row = _cell(*to_shown.transform(start))
            around = product(range(column - 1, column + 2), range(row - 1, row + 2))
            if found := [starts[cell] for cell in around if cell in starts]:
                yield address(thing.raw), any(found)


def _cell(x: float, y: float) -> tuple[int, int]:
    return (int(x // _GRID), int(y // _GRID)) if math.isfinite(x + y) else (0, 0)


def _pictured_places(drawn: list[Drawn]) -> Iterator[_Place]:
    """Yield where text could be that has to be recognized."""
    for thing, matrix in drawn:
        is_text = thing.type == raw.FPDF_PAGEOBJ_TEXT and _is_glyphs(thing)
        is_outline = thing.type == raw.FPDF_PAGEOBJ_PATH and _is_filled(thing)
        if is_text or is_outline or thing.type == raw.FPDF_PAGEOBJ_IMAGE:
            left, bottom, right, top = place = matrix.on_rect(*thing.get_bounds())
            is_small = max(right - left, top - bottom) < _LARGEST_GLYPH
            least = _PLAIN_PATH if is_small else _PLAIN_SHAPE
            if not is_outline or raw.FPDFPath_CountSegments(thing) > least:
                yield place


def _is_filled(path: PdfObject) -> bool:
    fill, stroke = ctypes.c_int(), ctypes.c_int()
    return bool(raw.FPDFPath_GetDrawMode(path, fill, stroke) and fill.value)


def _is_glyphs(text: PdfObject) -> bool:
    """Text that was not taken is invisible, or blank, or in a font that must be recognized."""
    *colour, opacity = (ctypes.c_uint() for _ in "rgba")
    raw.FPDFPageObj_GetFillColor(text, *colour, opacity)
    _, bottom, _, top = text.get_bounds()
    is_hidden = raw.FPDFTextObj_GetTextRenderMode(text) == raw.FPDF_TEXTRENDERMODE_INVISIBLE
    return bool(top > bottom and opacity.value and not is_hidden)


def _annotated_places(source: ShownPage, taken: set[int | None]) -> Iterator[_Place]:
    for index, annotation in source.annotations():
        is_shown = index not in taken and appearance(annotation) is not None
        corners = numbers(annotation.get("/Rect"))
        if is_shown and annotation.get("/Subtype") not in _NO_TEXT and len(corners) == 4:
            yield tuple(corners)


def _only(picture: Picture, boxes: list[Box]) -> Picture:
    """Blank all else: the reader would search long for text in the squares of the paper."""
    kept = np.empty_like(picture)
    kept[:] = np.median(picture[::8, ::8], axis=(0, 1))
    for box in boxes:
        margin = min(box.height, _MARGIN)  # a plain l or hyphen is not taken for a glyph itself
        edges = box.left - margin, box.top - margin, box.right + margin, box.bottom + margin
        part = Box(*(max(edge, 0) for edge in edges)).slices
        kept[part] = picture[part]
    return kept


def _find_overlaid(
    source: ShownPage, fields: Iterable[int], ink: PageInk, solid: Gray, to_pixels: Matrix
) -> Iterator[int]:
    """Yield the fields that may not show whole. Only their picture can say what does."""
    pens = {path.annotation for path, is_cover in ink.pens.items() if not is_cover}
    boxes = {
        index: pixel_box(to_pixels, *corners)
        for index, annotation in source.annotations()
        if index not in pens and annotation.get("/Subtype") not in ("/Link", "/Popup")
        if len(corners := numbers(annotation.get("/Rect"))) == 4
    }
    indices, edges = np.array(list(boxes)), np.array(list(boxes.values())).reshape(-1, 4)
    for index in set(fields) & set(boxes):
        box = boxes[index]
        shared = np.minimum(edges[:, 2:], box[2:]) - np.maximum(edges[:, :2], box[:2])
        is_under = (shared.min(axis=1) > _TOUCHING) & (indices > index)
        is_cut = max(-box.left, -box.top, *np.subtract(box[2:], solid.shape[::-1])) > _TOUCHING
        if is_under.any() or is_cut or solid[Box(*np.maximum(box, 0)).slices].any():
            yield index


def _find_solid(
    ink: PageInk, overlay: Overlay | None, shape: tuple[int, ...], scale: float
) -> Gray:
    """Mark where ink lies so thick that nothing could be read through it."""
    mask = overlay.opaque if overlay else np.zeros(shape[:2], np.uint8)
    for stroke in ink.opaque:
        points = np.rint(stroke.path * scale).clip(-1e6, 1e6).astype(np.int32)
        cv2.polylines(mask, [points], False, (1,), min(max(round(stroke.width * scale), 1), 1000))
    side = 2 * round(_SOLID * scale / 2) + 1
    return np.asarray(cv2.morphologyEx(mask, cv2.MORPH_OPEN, np.ones((side, side), np.uint8)))


def _blank_under(solid: Gray, rest: Picture, whole: Picture) -> Picture:
    """Taking the ink away must not uncover what it blacks out."""
    if not solid.any():
        return rest
    count, patches, stats, _ = cv2.connectedComponentsWithStats(solid)
    for label, (left, top, width, height, _) in enumerate(stats[1:count].tolist(), 1):
        part = np.s_[top : top + height, left : left + width]
        inside = patches[part] == label
        under, over = (p[part][inside].reshape(inside.sum(), -1).astype(int) for p in (rest, whole))
        # Ink that is itself covered changes nothing, and hides nothing.
        if (abs(under - over).max(axis=1) > VISIBLE).mean() > _ON_TOP:
            rest[part][inside] = np.median(under, axis=0)
    return rest
