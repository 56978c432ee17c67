"""Taking a PDF page apart into pen strokes, text, and the picture that is left without them."""

import ctypes
import math
from collections.abc import Callable, Iterable, Iterator
from itertools import product

import cv2
import numpy as np
import pikepdf
from pikepdf import Matrix
from pypdfium2 import PdfMatrix, PdfObject, PdfPage, raw

from recognizer.ink.formats.pdf.strokes import PageInk, page_ink
from recognizer.pdf.file import shown_space
from recognizer.pdf.objects import appearance, numbers, shown_annotations
from recognizer.scan.formats.pdf_text import address, filled_in_text, pixel_box, typed_text
from recognizer.scan.results import Box, Line, Picture, Word
from recognizer.sheet import Layers, Sheet

Drawn = tuple[PdfObject, PdfMatrix]
"""An object, and the matrix of the forms around it."""

_Place = tuple[float, ...]
"""Two corners, in user space."""

_GRID = 0.05  # points; two libraries agree on where a path begins to well within this
_PLAIN_PATH = 5  # segments of a rule or a box; with more, it may be a glyph
_PLAIN_SHAPE = 40  # and of a large frame; with more, it may be a line of glyphs
_LARGEST_GLYPH = 100  # points
_MARGIN = 40  # pixels
_NO_TEXT = ("/Link", "/Ink", "/Highlight", "/Underline", "/StrikeOut", "/Squiggly", "/Popup")
_SHOWS = 12  # grey levels by which text must change the page


def separate(
    sheet: Sheet,
    source: pikepdf.Page,
    page: PdfPage,
    drawn: list[Drawn],
    render: Callable[[], Picture],
) -> Layers | None:
    """Return None for a page that is nothing but a picture. `page` is left without the layers."""
    to_shown, _ = shown_space(source)
    scale = sheet.dpi / 72
    to_pixels = to_shown @ Matrix(scale, 0, 0, scale, 0, 0)
    ink, typed = page_ink(source), typed_text(page, to_pixels)
    fields = dict(filled_in_text(source, to_pixels))
    taken = {path.annotation for path in ink.paths} | set(fields)
    known = {*_pen_paths(drawn, ink, to_shown)} | typed.objects
    left = [each for each in drawn if address(each[0].raw) not in known]
    places = [*_pictured_places(left), *_annotated_places(source, taken)]
    if places and not (ink.strokes or typed.lines or fields):
        return None
    for thing, _ in drawn:
        if address(thing.raw) in known:
            raw.FPDFPageObj_SetIsActive(thing, False)
    _hide_annotations(page, (index for index in taken if index is not None))
    rest = render() if places or typed.lines else sheet.image
    lines = [*_showing(typed.lines, sheet.image, rest), *(x for f in fields.values() for x in f)]
    strokes = tuple(stroke * scale for stroke in ink.strokes)
    boxes = [pixel_box(to_pixels, *place) for place in places]
    return Layers(strokes, tuple(lines), _only(rest, boxes) if boxes else None)


def _pen_paths(drawn: list[Drawn], ink: PageInk, to_shown: Matrix) -> Iterator[int]:
    """Find the pen's paths among PDFium's objects, by the points at which they begin."""
    starts = {_cell(*path.subpaths[0][0]) for path in ink.paths if path.annotation is None}
    x, y = ctypes.c_float(), ctypes.c_float()
    for thing, matrix in drawn if starts else ():
        if thing.type == raw.FPDF_PAGEOBJ_PATH:
            raw.FPDFPathSegment_GetPoint(raw.FPDFPath_GetPathSegment(thing, 0), x, y)
            start = thing.get_matrix().multiply(matrix).on_point(x.value, y.value)
            column, row = _cell(*to_shown.transform(start))
            if not starts.isdisjoint(
                product(range(column - 1, column + 2), range(row - 1, row + 2))
            ):
                yield address(thing.raw)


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


def _annotated_places(source: pikepdf.Page, taken: set[int | None]) -> Iterator[_Place]:
    for index, annotation in shown_annotations(source):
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


def _hide_annotations(page: PdfPage, indices: Iterable[int]) -> None:
    for index in indices:
        if annotation := raw.FPDFPage_GetAnnot(page, index):
            raw.FPDFAnnot_SetFlags(annotation, raw.FPDF_ANNOT_FLAG_HIDDEN)
            raw.FPDFPage_CloseAnnot(annotation)


def _showing(lines: list[Line], whole: Picture, rest: Picture) -> Iterator[Line]:
    """Keep the words that change the picture. Old OCR programs hid theirs under the scan."""
    if not lines:
        return
    if whole.ndim != rest.ndim:
        whole, rest = (
            p if p.ndim == 2 else cv2.cvtColor(p, cv2.COLOR_RGB2GRAY) for p in (whole, rest)
        )
    changes = cv2.absdiff(whole, rest)

    def shows(word: Word) -> bool:
        left, top, right, bottom = (max(edge, 0) for edge in word.box)
        return bool(changes[top:bottom, left:right].max(initial=0) > _SHOWS)

    yield from (Line(words) for line in lines if (words := tuple(filter(shows, line.words))))
