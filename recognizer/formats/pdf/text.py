"""The text that a PDF page holds as text, which needs no recognizing."""

import ctypes
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from itertools import groupby
from typing import NamedTuple

import numpy as np
import pikepdf
from pikepdf import Matrix
from pypdfium2 import PdfMatrix, PdfPage, PdfTextPage, raw

from recognizer.confidence import UNREADABLE
from recognizer.pdf.glyph_visibility import PlacedGlyph, find_shown, is_outlined
from recognizer.pdf.objects import entry, number, numbers
from recognizer.pdf.page import ShownPage
from recognizer.pdf.pdfium import Drawn, address
from recognizer.scan.results import Box, Glyph, Guess, Line, Word

_MOST_UNMAPPED = 0.2  # of a font's characters; beyond it, the rest are not to be trusted either
_PASSWORD = 1 << 13  # a flag of text fields
_MOST_ANCESTORS = 32
_BARS = "█▉▊▇■▮◼⬛"
_LIFT = 0.15  # of the font size: too far to be a repeat, and still on the same line

_Lifts = dict[int, tuple[float, float]]
"""How far each text object was moved, in user space."""


class Typed(NamedTuple):
    lines: list[Line]
    objects: set[int]
    """The addresses of PDFium's text objects that drew them."""
    covered: list[Word]


class _Character(NamedTuple):
    text: str
    box: Box
    drawn_by: int
    font: int
    ink: PlacedGlyph | None = None


_SPACE = _Character(" ", Box(0, 0, 0, 0), 0, 0)


def typed_text(page: PdfPage, leaf: pikepdf.Page, drawn: list[Drawn], to_pixels: Matrix) -> Typed:
    """Leave out what does not show, and the text of fonts that do not say what they mean."""
    characters = _read_characters(page, {}, to_pixels)
    shown = _find_shown(page, leaf, drawn, characters)
    if hiding := {
        c.drawn_by for c, is_shown in zip(characters, shown, strict=True) if not is_shown
    }:
        # PDFium drops a glyph that repeats one in the same place, even if that one is covered.
        with _lifted(x for x in drawn if address(x[0].raw) in hiding) as lifts:
            again = _read_characters(page, lifts, to_pixels)
        if sum(bool(c.drawn_by) for c in again) > sum(bool(c.drawn_by) for c in characters):
            characters, shown = again, _find_shown(page, leaf, drawn, again)
    garbled = _garbled_fonts(characters)
    objects = {each.drawn_by for each in characters if each.font not in garbled}
    covered = _words([_SPACE if x else each for each, x in zip(characters, shown, strict=True)])
    characters = [
        each if is_shown else _SPACE
        for each, is_shown in zip(characters, shown, strict=True)
        if each.font not in garbled
    ]
    rows = (list(row) for _, row in groupby(characters, lambda c: c.text == "\n"))
    lines = [line for row in rows for line in _lines(row)]
    return Typed(lines, objects, covered)


def invisible_words(page: PdfPage, to_pixels: Matrix) -> list[Word]:
    """Those of an earlier recognizer. They are never a part of our reading."""
    with closing(page.get_textpage()) as text:
        return _words(list(_characters(text, {}, to_pixels, painted=False)))


def filled_in_text(page: ShownPage, to_pixels: Matrix) -> Iterator[tuple[int, list[Line]]]:
    """Yield the place in `/Annots` and the text of each form field and text box."""
    for index, annotation in page.annotations():
        corners = numbers(annotation.get("/Rect"))
        if len(corners) == 4 and (rows := _value(annotation).strip().splitlines()):
            box = pixel_box(to_pixels, *corners)
            step = min(box.height / len(rows), 1.2 * box.width / max(map(len, rows)) * 2)
            spread = (_spread(row, box, box.top + at * step, step) for at, row in enumerate(rows))
            yield index, [line for row in spread for line in _lines(row)]


def _read_characters(page: PdfPage, lifts: _Lifts, to_pixels: Matrix) -> list[_Character]:
    with closing(page.get_textpage()) as text:
        return list(_characters(text, lifts, to_pixels))


def _find_shown(
    page: PdfPage, leaf: pikepdf.Page, drawn: list[Drawn], characters: list[_Character]
) -> list[bool]:
    bars = {each.drawn_by for each in characters if each.text in _BARS}
    bars -= {each.drawn_by for each in characters if each.text not in _BARS}
    judged = {at: c.ink for at, c in enumerate(characters) if c.ink and c.drawn_by not in bars}
    shown = find_shown(page, leaf, drawn, list(judged.values()), frozenset(bars))
    verdicts = dict(zip(judged, shown.tolist(), strict=True))
    return [verdicts.get(at, True) for at in range(len(characters))]


@contextmanager
def _lifted(drawn: Iterable[Drawn]) -> Iterator[_Lifts]:
    lifts, size, placings = {}, ctypes.c_float(), []
    for thing, around in drawn:
        raw.FPDFTextObj_GetFontSize(thing, size)
        placings.append((thing, placing := thing.get_matrix()))
        thing.set_matrix(PdfMatrix().translate(0, _LIFT * size.value).multiply(placing))
        _, _, c, d, _, _ = placing.multiply(around).get()
        lifts[address(thing.raw)] = _LIFT * size.value * c, _LIFT * size.value * d
    yield lifts
    for thing, placing in placings:
        thing.set_matrix(placing)


def _characters(
    text: PdfTextPage, lifts: _Lifts, to_pixels: Matrix, painted: bool = True
) -> Iterator[_Character]:
    high = ""
    for index in range(text.count_chars()):
        code, thing = raw.FPDFText_GetUnicode(text, index), raw.FPDFText_GetTextObject(text, index)
        character = "-" if raw.FPDFText_IsHyphen(text, index) == 1 else chr(min(code, 0x10FFFF))
        if character.isspace():
            yield _Character("\n" if character in "\r\n" else " ", Box(0, 0, 0, 0), 0, 0)
        elif 0xD800 <= code < 0xDC00:  # PDFium gives UTF-16
            high = character
        elif thing and _is_painted(text, index, thing) == painted:
            character = (
                (high + character).encode("utf-16", "surrogatepass").decode("utf-16", "replace")
            )
            if raw.FPDFText_HasUnicodeMapError(text, index) == 1:
                character = UNREADABLE
            high, drawn_by, font = "", address(thing), address(raw.FPDFTextObj_GetFont(thing))
            x, y = lifts.get(drawn_by, (0, 0))
            loose, tight = (
                (left - x, bottom - y, right - x, top - y)
                for left, bottom, right, top in (text.get_charbox(index, b) for b in (True, False))
            )
            is_tight = is_outlined(thing) and not raw.FPDFText_GetCharAngle(text, index)
            has_ink = tight[0] < tight[2] and tight[1] < tight[3]
            ink = PlacedGlyph(drawn_by, tight if has_ink else loose, is_tight and has_ink)
            yield _Character(character, pixel_box(to_pixels, *loose), drawn_by, font, ink)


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
    return text == UNREADABLE or unicodedata.category(text[0]) in ("Cc", "Co", "Cn", "Cs")


def _lines(row: list[_Character]) -> Iterator[Line]:
    if words := _words(row):
        yield Line(tuple(words))


def _words(characters: list[_Character]) -> list[Word]:
    runs = groupby(characters, lambda each: each.text.isspace())
    return [Word(tuple(_glyphs(list(run)))) for is_space, run in runs if not is_space]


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
    return Glyph(box, (Guess(UNREADABLE, 0.0) if _is_unmapped(text) else Guess(text, 1.0),))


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
