"""Rendering the pages of a PDF, each at the resolution of the scan that it holds."""

import io
import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager, suppress
from functools import partial
from typing import NamedTuple

import numpy as np
import pikepdf
import pypdfium2
from pypdfium2 import PdfMatrix, PdfObject, PdfPage, raw

from recognizer.errors import ErrorKind, FileError
from recognizer.formats.base import Opening, Pages
from recognizer.formats.checks import Malformed, check_pages, check_size, decoding, largest_scale
from recognizer.formats.pdf.layers import separate
from recognizer.formats.pdf.overlay import find_overlay
from recognizer.formats.pdf.records import written_pages
from recognizer.ink.model import Record
from recognizer.pdf.corrections import read_corrections
from recognizer.pdf.file import (
    LOCKED,
    PdfFile,
    count_paths,
    explaining,
    keep_hidden_layers,
    shown_space,
    user_unit,
)
from recognizer.pdf.page import ShownPage
from recognizer.pdf.pdfium import PDFIUM, Drawn, drawn_objects, hide_switched_off
from recognizer.scan.results import Correction, Picture
from recognizer.sheet import Figure, Sheet

_POINTS_PER_INCH = 72
_TYPE_DPI = 200.0  # 8-point text gets 22 pixels
_LEAST_SCAN_DPI = 50  # a coarser image behind type is decoration
_A3 = 11.7 * 16.5  # square inches; a scan on a larger page was given no true size
_MUCH = 0.25  # of an area
_INSET = 0.05  # pixels


class _Placed(NamedTuple):
    """An image as it lies on its page."""

    dpi: float
    area: float  # square inches
    image: PdfObject


class PdfPages(Pages):
    def __init__(self, opening: Opening) -> None:
        self._opening, self._file = opening, opening.file
        with _explaining(), PDFIUM, closing(pypdfium2.PdfDocument(self._file)) as pdf:
            self.count = check_pages(len(pdf))
        self._structure = None
        with suppress(FileError):
            self._structure = PdfFile(opening.source.path, self._file)

    def records(self, numbers: Iterable[int]) -> Iterator[list[Record]]:
        structure = self._structure or PdfFile("", self._file)  # which says what is wrong
        return written_pages(structure, self._opening.on_error, numbers)

    def packed(self, numbers: Sequence[int]) -> bytes | None:
        if self.is_whole(numbers):
            return None
        self._file.seek(0)
        with explaining(""), pikepdf.open(self._file) as whole, pikepdf.new() as part:
            part.add_pages_from(whole, [number - 1 for number in numbers])
            keep_hidden_layers(whole, part)
            part.remove_unreferenced_resources()  # pages may share one list of all the pictures
            part.save(packed := io.BytesIO(), deterministic_id=True)
        return packed.getvalue()

    @decoding("PDF")
    def sheet(self, number: int, layered: bool) -> Sheet:
        try:
            if self._structure:
                with self._structure.page(number) as source:
                    count_paths(source.leaf)  # PDFium would parse millions of them first
                    return self._sheet(number, source, layered)
        except FileError as error:
            if error.kind is ErrorKind.TOO_LARGE:
                raise
        return self._sheet(number, None, layered)  # what only PDFium can mend is still read

    def close(self) -> None:
        if self._structure:
            self._structure.close()

    def _sheet(self, number: int, source: ShownPage | None, layered: bool) -> Sheet:
        with _explaining(), PDFIUM, ExitStack() as opened:
            inches_per_unit = (user_unit(source.leaf) if source else 1) / _POINTS_PER_INCH
            # An open document keeps what it has parsed, so each page gets one of its own.
            pdf = pypdfium2.PdfDocument(self._file)
            opened.callback(pdf.close)
            pdf.init_forms()
            page = pdf[number - 1]
            if source:
                hide_switched_off(page, source)
            drawn = list(drawn_objects(page))
            images, is_drawn_on = _survey(page, drawn, inches_per_unit)
            dpi = _best_dpi(images, is_drawn_on, math.prod(page.get_size()) * inches_per_unit**2)
            dpi = min(dpi, largest_scale(*page.get_size()) / inches_per_unit)
            for placed in images:
                if placed.dpi == dpi:
                    _inset(placed.image)
            scale = dpi * inches_per_unit * 0.999999  # sizes round up
            render = partial(_render, page, scale)
            image = render()
            background = Figure(self._opening.source, (0, 0, *image.shape[1::-1]), number)
            stored = _corrections(source.leaf, dpi) if source else ()
            sheet = Sheet(image, float(dpi), number, background=background, corrections=stored)
            if not layered or source is None:
                return sheet
            overlay = find_overlay(page, drawn, scale)
            if images and not (is_drawn_on or overlay):
                return sheet
            return separate(sheet, source, page, drawn, render, overlay)


def _corrections(leaf: pikepdf.Page, dpi: float) -> tuple[Correction, ...]:
    scale = dpi / _POINTS_PER_INCH
    to_pixels = shown_space(leaf)[0] @ pikepdf.Matrix(scale, 0, 0, scale, 0, 0)
    return tuple(Correction.of(*each) for each in read_corrections(leaf, to_pixels))


@contextmanager
def _explaining() -> Iterator[None]:
    try:
        yield
    except pypdfium2.PdfiumError as error:
        if error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY):
            raise Malformed(LOCKED, ErrorKind.PASSWORD) from error
        raise Malformed("the PDF is damaged") from error


def _render(page: PdfPage, scale: float) -> Picture:
    with closing(page.render(scale, rev_byteorder=True)) as bitmap:
        pixels = bitmap.to_numpy()[:, :, :3]
        grey = all(np.array_equal(pixels[::3, ::3, 0], pixels[::3, ::3, c]) for c in (1, 2))
        return np.array(pixels[:, :, 0] if grey else pixels)


def _survey(
    page: PdfPage, drawn: list[Drawn], inches_per_unit: float
) -> tuple[list[_Placed], bool]:
    """Return the images of a page, and whether anything else shows on it."""
    images: list[_Placed] = []
    is_drawn_on = raw.FPDFPage_GetAnnotCount(page) > 0
    for thing, matrix in drawn:
        if thing.type == raw.FPDF_PAGEOBJ_IMAGE:
            images += _placed(thing, matrix.scale(inches_per_unit, inches_per_unit))
        elif not is_drawn_on:  # the hidden text of an earlier OCR does not count
            is_drawn_on = raw.FPDFTextObj_GetTextRenderMode(thing) != (
                raw.FPDF_TEXTRENDERMODE_INVISIBLE
            )
    return images, is_drawn_on


def _best_dpi(images: list[_Placed], is_drawn_on: bool, area: float) -> float:
    """A page that is only images keeps their pixels. Type and drawings need `_TYPE_DPI`."""
    if images and not is_drawn_on:
        # Some scanners lay small, sharp masks of the text over a coarse background.
        least = min(_TYPE_DPI, max(image.dpi for image in images))
        return max(least, _sharpest(images, _MUCH * sum(image.area for image in images)))
    scan = _sharpest(images, _MUCH * area)
    is_oversized_scan = scan >= _LEAST_SCAN_DPI and area > _A3
    return max(scan, _TYPE_DPI * (math.sqrt(_A3 / area) if is_oversized_scan else 1))


def _placed(image: PdfObject, to_inches: PdfMatrix) -> Iterator[_Placed]:
    columns, rows = image.get_px_size()
    check_size(columns, rows)
    a, b, c, d, _, _ = image.get_matrix().multiply(to_inches).get()
    if columns and rows and (area := abs(a * d - b * c)) > 0:
        coarse, fine = sorted([columns / math.hypot(a, b), rows / math.hypot(c, d)])
        # A fax is up to four times as fine one way. Beyond that it is a stretched rule or shade.
        yield _Placed(max(1, round(min(fine, 4 * coarse))), area, image)


def _inset(image: PdfObject) -> None:
    """PDFium rounds edges outwards, so the least error would blur an image over one more row."""
    x, y = (_INSET / side for side in image.get_px_size())
    image.set_matrix(PdfMatrix(1 - 2 * x, 0, 0, 1 - 2 * y, x, y).multiply(image.get_matrix()))


def _sharpest(images: list[_Placed], area: float) -> float:
    """The highest resolution at which images, such as the strips of one scan, cover `area`."""
    for image in sorted(images, key=lambda image: -image.dpi):
        if (area := area - image.area) < 0:
            return image.dpi
    return 0
