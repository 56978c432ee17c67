"""The text that a PDF page holds as text, which needs no recognizing."""

import ctypes
import unicodedata
from collections.abc import Iterator
from contextlib import closing
from itertools import groupby
from typing import NamedTuple

import numpy as np
import pikepdf
from pikepdf import Matrix
from pypdfium2 import PdfPage, PdfTextPage, raw

from recognizer.pdf.objects import entry, number, numbers, shown_annotations
from recognizer.scan.results import Box, Glyph, Guess, Line, Word

_MOST_UNMAPPED = 0.2  # of a font's characters; beyond it, the rest are not to be trusted either
_PASSWORD = 1 << 13  # a flag of text fields
_MOST_ANCESTORS = 32


class Typed(NamedTuple):
    lines: list[Line]
    objects: set[int]
    """The addresses of PDFium's text objects that drew them."""


class _Character(NamedTuple):
    text: str
    box: Box
    drawn_by: int
    font: int


def typed_text(page: PdfPage, to_pixels: Matrix) -> Typed:
    """Leave out invisible text, and the text of fonts that do not say what their glyphs mean."""
    with closing(page.get_textpage()) as text:
        characters = list(_characters(text, to_pixels))
    garbled = _garbled_fonts(characters)
    characters = [each for each in characters if each.font not in garbled]
    rows = (list(row) for _, row in groupby(characters, lambda c: c.text == "\n"))
    lines = [line for row in rows for line in _lines(row)]
    return Typed(lines, {each.drawn_by for each in characters})


def filled_in_text(page: pikepdf.Page, to_pixels: Matrix) -> Iterator[tuple[int, list[Line]]]:
    """Yield the place in `/Annots` and the text of each form field and text box."""
    for index, annotation in shown_annotations(page):
        corners = numbers(annotation.get("/Rect"))
        if len(corners) == 4 and (rows := _value(annotation).strip().splitlines()):
            box = pixel_box(to_pixels, *corners)
            step = min(box.height / len(rows), 1.2 * box.width / max(map(len, rows)) * 2)
            spread = (_spread(row, box, box.top + at * step, step) for at, row in enumerate(rows))
            yield index, [line for row in spread for line in _lines(row)]


def address(handle: object) -> int:
    return ctypes.cast(handle, ctypes.c_void_p).value or 0  # type: ignore[arg-type]


def _characters(text: PdfTextPage, to_pixels: Matrix) -> Iterator[_Character]:
    high = ""
    for index in range(text.count_chars()):
        code, thing = raw.FPDFText_GetUnicode(text, index), raw.FPDFText_GetTextObject(text, index)
        character = "-" if raw.FPDFText_IsHyphen(text, index) == 1 else chr(min(code, 0x10FFFF))
        if character.isspace():
            yield _Character("\n" if character in "\r\n" else " ", Box(0, 0, 0, 0), 0, 0)
        elif 0xD800 <= code < 0xDC00:  # PDFium gives UTF-16
            high = character
        elif thing and _is_painted(text, index, thing):
            character = (
                (high + character).encode("utf-16", "surrogatepass").decode("utf-16", "replace")
            )
            if raw.FPDFText_HasUnicodeMapError(text, index) == 1:
                character = "\ufffd"
            box, high = pixel_box(to_pixels, *text.get_charbox(index, loose=True)), ""
            yield _Character(
                character, box, address(thing), address(raw.FPDFTextObj_GetFont(thing))
            )


def _is_painted(text: PdfTextPage, index: int, thing: object) -> bool:
    mode = raw.FPDFTextObj_GetTextRenderMode(thing)
    if mode != raw.FPDF_TEXTRENDERMODE_FILL:
        return bool(mode != raw.FPDF_TEXTRENDERMODE_INVISIBLE)
    *colour, opacity = (ctypes.c_uint() for _ in "rgba")
    return not raw.FPDFText_GetFillColor(text, index, *colour, opacity) or opacity.value > 0


def _garbled_fonts(characters: list[_Character]) -> set[int]:
    fonts: dict[int, list[bool]] = {}
    for each in characters:
        fonts.setdefault(each.font, []).append(_is_unmapped(each.text))
    return {font for font, faults in fonts.items() if font and np.mean(faults) > _MOST_UNMAPPED}


def _is_unmapped(text: str) -> bool:
    return text == "\ufffd" or unicodedata.category(text[0]) in ("Cc", "Co", "Cn", "Cs")


def _lines(row: list[_Character]) -> Iterator[Line]:
    runs = groupby(row, lambda each: each.text.isspace())
    if words := tuple(Word(tuple(_glyphs(list(run)))) for is_space, run in runs if not is_space):
        yield Line(words)


def _glyphs(word: list[_Character]) -> Iterator[Glyph]:
    """macOS stores a syllable as its jamo, which are composed here."""
    text, box = "", word[0].box
    for each in word:
        composed = unicodedata.normalize("NFC", text + each.text)
        if text and len(composed) > 1:
            yield _glyph(text, box)
            text, box = each.text, each.box
        else:
            text, box = composed, Box.around((box, each.box))
    yield _glyph(text, box)


def _glyph(text: str, box: Box) -> Glyph:
    return Glyph(box, (Guess("\ufffd", 0.0) if _is_unmapped(text) else Guess(text, 1.0),))


def pixel_box(to_pixels: Matrix, left: float, bottom: float, right: float, top: float) -> Box:
    corners = to_pixels.transform((left, bottom)), to_pixels.transform((right, top))
    (left, right), (top, bottom) = (sorted(map(round, axis)) for axis in zip(*corners, strict=True))
    return Box(int(left), int(top), int(max(right, left + 1)), int(max(bottom, top + 1)))


def _value(annotation: pikepdf.Object) -> str:
    if annotation.get("/Subtype") == "/FreeText":
        value: object = annotation.get("/Contents")
    elif annotation.get("/Subtype") == "/Widget" and _inherited(annotation, "/FT") == "/Tx":
        is_secret = int(number(_inherited(annotation, "/Ff"), 0)) & _PASSWORD
        value = None if is_secret else _inherited(annotation, "/V")
    else:
        value = None
    return str(value) if isinstance(value, pikepdf.String) else ""


def _inherited(field: object, key: str) -> object:
    for _ in range(_MOST_ANCESTORS):
        if (value := entry(field, key)) is not None:
            return value
        field = entry(field, "/Parent")
    return None


def _spread(row: str, box: Box, top: float, height: float) -> list[_Character]:
    """Only the whole text has a box, so its characters are set evenly from the left."""
    step = min(box.width / max(len(row), 1), height)
    lefts = [round(box.left + at * step) for at in range(len(row) + 1)]
    rows = round(top), max(round(top + height), round(top) + 1)
    return [
        _Character(text, Box(left, rows[0], max(right, left + 1), rows[1]), 0, 0)
        for text, left, right in zip(row, lefts, lefts[1:], strict=False)
    ]
