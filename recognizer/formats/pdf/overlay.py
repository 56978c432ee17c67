"""The ink that Samsung Notes lays over an imported page, as one transparent picture."""

import ctypes
from collections.abc import Sequence
from typing import NamedTuple

import cv2
import numpy as np
from pypdfium2 import PdfObject, PdfPage, raw

from recognizer.ink.model import OPAQUE
from recognizer.pdf.pdfium import Drawn, left_out, render_rgb
from recognizer.scan.results import Gray, Picture

_TAG = "SPenSDK_PAGE"
_DARKENING = 0.5  # a white pen shows on a dark slide, and must on white paper too


class Overlay(NamedTuple):
    colours: Picture
    opacity: Gray

    @property
    def opaque(self) -> Gray:
        return (self.opacity >= 255 * OPAQUE).view(np.uint8)

    def on_paper(self, solid: Gray) -> Picture:
        """What is `solid` is no writing, but a pasted picture perhaps, and keeps its colours."""
        opacity = self.opacity / np.float32(255)
        kept = opacity * (1 - _DARKENING * opacity**2 * (solid == 0))
        paper = cv2.merge(3 * [255 - self.opacity])
        return cv2.add(paper, (self.colours * kept[..., None]).astype(np.uint8))


def is_overlay(thing: PdfObject) -> bool:
    """Only the app's tag tells it from a scan that was compressed in layers, or a watermark."""
    if thing.type != raw.FPDF_PAGEOBJ_IMAGE:
        return False
    marks = (raw.FPDFPageObj_GetMark(thing, n) for n in range(raw.FPDFPageObj_CountMarks(thing)))
    return any(_name(mark).startswith(_TAG) for mark in marks)


def find_overlay(page: PdfPage, drawn: Sequence[Drawn], scale: float) -> Overlay | None:
    """Draw it alone, at `scale` pixels to a unit. A page of the app's own has nothing under it."""
    others = [thing for thing, _ in drawn if not is_overlay(thing)]
    if len(others) in (0, len(drawn)):
        return None
    with left_out(others):
        clear = 0, 0, 0, 0
        pixels = render_rgb(page, scale, fill_color=clear, draw_annots=False, may_draw_forms=False)
    return Overlay(pixels[..., :3], pixels[..., 3].copy())


def _name(mark: object) -> str:
    letters, length = (ctypes.c_ushort * 64)(), ctypes.c_ulong()
    raw.FPDFPageObjMark_GetName(mark, letters, ctypes.sizeof(letters), length)
    return bytes(letters).decode("utf-16-le", "replace")
