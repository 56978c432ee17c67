"""What every use of PDFium shares."""

import ctypes
import threading
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager

import numpy as np
from numpy.typing import NDArray
from pypdfium2 import PdfMatrix, PdfObject, PdfPage, raw

from recognizer.pdf.objects import unhidden_annotations
from recognizer.pdf.page import ShownPage

PDFIUM = threading.RLock()  # the library must never be entered by two threads at once
VISIBLE = 12  # grey levels by which something must change a page to be seen

_SCALE = 2.0  # pixels to the point
_MOST_PIXELS = 9e6
_LONGEST = 30_000  # pixels

Drawn = tuple[PdfObject, PdfMatrix]
"""An object, and the matrix of the forms around it."""


def drawn_objects(
    page: PdfPage, matrix: PdfMatrix | None = None, form: PdfObject | None = None
) -> Iterator[Drawn]:
    """Yield all that a page draws, in the order of painting."""
    matrix = matrix or PdfMatrix()
    for thing in page.get_objects(max_depth=1, form=form):
        if thing.type == raw.FPDF_PAGEOBJ_FORM:
            yield from drawn_objects(page, thing.get_matrix().multiply(matrix), thing)
        else:
            yield thing, matrix


def address(handle: object) -> int:
    return ctypes.cast(handle, ctypes.c_void_p).value or 0  # type: ignore[arg-type]


def fit_scale(size: tuple[float, float]) -> float:
    """The pixels to the point at which to draw a page, to see what shows on it."""
    return float(min(_SCALE, (_MOST_PIXELS / (size[0] * size[1])) ** 0.5, _LONGEST / max(size)))


def render_rgb(page: PdfPage, scale: float, **options: object) -> NDArray[np.uint8]:
    """It has an alpha channel too if the options ask for transparent paper."""
    with closing(page.render(scale, rev_byteorder=True, **options)) as bitmap:
        return np.array(bitmap.to_numpy())


@contextmanager
def left_out(things: Iterable[PdfObject]) -> Iterator[None]:
    """Within the block, these objects are not drawn."""
    listed = list(things)
    for thing in listed:
        raw.FPDFPageObj_SetIsActive(thing, False)
    try:
        yield
    finally:
        for thing in listed:
            raw.FPDFPageObj_SetIsActive(thing, True)


def hide_annotations(page: PdfPage, indices: Iterable[int]) -> None:
    for index in indices:
        if annotation := raw.FPDFPage_GetAnnot(page, index):
            raw.FPDFAnnot_SetFlags(annotation, raw.FPDF_ANNOT_FLAG_HIDDEN)
            raw.FPDFPage_CloseAnnot(annotation)


def hide_switched_off(page: PdfPage, source: ShownPage) -> None:
    """PDFium heeds optional content everywhere but on annotations."""
    listed = unhidden_annotations(source.leaf)
    hide_annotations(page, (at for at, each in listed if not source.is_on(each.get("/OC"))))
