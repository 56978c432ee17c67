"""Adding hidden text to the pages of the user's own PDF, and changing nothing else."""

import io
import math
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, closing
from itertools import count

import numpy as np
import pikepdf
import pypdfium2
from pikepdf import Dictionary, Matrix, Name

from recognizer.export.pdf.earlier_text import (
    find_missing,
    find_showing,
    is_overruled,
    is_transcript,
)
from recognizer.export.pdf.font import HiddenFont
from recognizer.export.pdf.text import hidden_text, hidden_words
from recognizer.export.pdf.writer import PdfWriter
from recognizer.formats.pdf.text import filled_in_text, invisible_words, typed_text
from recognizer.pdf.corrections import read_corrections, store_corrections
from recognizer.pdf.file import explaining, invert, shown_space
from recognizer.pdf.hidden_text import remove_unseen_text
from recognizer.pdf.objects import entries
from recognizer.pdf.page import ShownPage
from recognizer.pdf.pdfium import PDFIUM, drawn_objects, hide_switched_off
from recognizer.scan.results import Correction, Line, Page, Word
from recognizer.sheet import Source

_NAME = "/HeullimText"
_NO_PAGES = "/Type /Pages /Count 0 /Kids []"
_COVERED = 0.5  # a word with this share of its glyphs on the page's own text is that text again


class TextOverlay:
    """A PDF that is being given its text. It stays open as long as `opened`."""

    def __init__(self, source: Source, opened: ExitStack) -> None:
        self.source, self._font, self._tall = source, HiddenFont(), HiddenFont("/Tall", 4)
        with explaining(source.path):
            self.pdf = opened.enter_context(pikepdf.open(opened.enter_context(source.open())))
        self._resources = self.pdf.make_indirect(Dictionary())

    def add(self, index: int, page: Page) -> None:
        """Give a page its text and corrections, in place of any that were hidden there."""
        with explaining(self.source.path), self.source.open() as file, PDFIUM:
            leaf = self.pdf.pages[index]
            to_pixels = _to_pixels(leaf, page)
            with closing(pypdfium2.PdfDocument(file)) as pdf:
                lines, kept = _choose_text(page, ShownPage(self.pdf, leaf), pdf[index], to_pixels)
            store_corrections(self.pdf, leaf, page.corrections, invert(to_pixels))
            remove_unseen_text(self.pdf, leaf)
            if lines or kept:
                _draw_first(self.pdf, leaf, self._set(lines, kept, page, to_pixels))

    def finish(self) -> None:
        used = (font for font in (self._font, self._tall) if font.is_used)
        self._resources.Font = {font.name: _embedded(font, self.pdf) for font in used}

    def _set(
        self, lines: list[Line], kept: list[Word], page: Page, to_pixels: Matrix
    ) -> pikepdf.Object:
        height, width = page.image.shape[:2]
        others = hidden_words(kept, height, self._tall) if kept else ()
        operators = "\n".join([*hidden_text(lines, height, self._font), *others])
        form = self.pdf.make_stream(zlib.compress(operators.encode("latin-1"), 9))
        form.Filter = Name.FlateDecode
        form.Type, form.Subtype, form.Resources = Name.XObject, Name.Form, self._resources
        form.BBox = [-width, -height, 2 * width, 2 * height]
        form.Matrix = (Matrix(1, 0, 0, -1, 0, height) @ invert(to_pixels)).as_array()
        return form


def _embedded(font: HiddenFont, pdf: pikepdf.Pdf) -> pikepdf.Object:
    """Have the font write itself as a small PDF of its own, and copy it from there."""
    writer = PdfWriter(file := io.BytesIO())
    number = writer.reserve()
    font.write(writer, number)
    writer.finish(writer.add(f"/Type /Catalog /Pages {writer.add(_NO_PAGES)} 0 R"))
    with pikepdf.open(file) as source:
        return pdf.copy_foreign(source.get_object(number, 0))


def _to_pixels(leaf: pikepdf.Page, page: Page) -> Matrix:
    """From user space to the pixels of the page's image, which was turned about its centre."""
    to_shown, (width, height) = shown_space(leaf)
    rows, columns = page.image.shape[:2]
    scale, angle = page.dpi / 72, math.radians(page.turned)
    cos, sin = scale * math.cos(angle), scale * math.sin(angle)
    centred = to_shown @ Matrix(1, 0, 0, 1, -width / 2, -height / 2)
    return centred @ Matrix(cos, -sin, sin, cos, columns / 2, rows / 2)


def _choose_text(
    page: Page, shown: ShownPage, drawn: pypdfium2.PdfPage, to_pixels: Matrix
) -> tuple[list[Line], list[Word]]:
    """Return what the page lacks of our text, and what both lack of its hidden text."""
    hide_switched_off(drawn, shown)
    earlier = invisible_words(drawn, to_pixels)
    typed = typed_text(drawn, shown.leaf, list(drawn_objects(drawn)), to_pixels)
    own = typed.lines + [line for _, lines in filled_in_text(shown, to_pixels) for line in lines]
    lines = list(_new_lines(page, own))
    read = "\n".join(line.text for line in lines)
    earlier += typed.covered if is_transcript(typed.covered, read) else []
    text = "\n".join([read, *(line.text for line in own)])
    if not any(find_missing(earlier, text)):
        return lines, []
    stored = [Correction.of(*each) for each in read_corrections(shown.leaf, to_pixels)]
    standing = (word for word in earlier if not is_overruled(word, page.corrections, stored))
    showing = find_showing(standing, page, shown, drawn, to_pixels)
    return lines, list(find_missing(showing, text))


def _new_lines(page: Page, own: list[Line]) -> Iterator[Line]:
    boxes = np.array([word.box for line in own for word in line.words]).reshape(-1, 4)
    margins = (boxes[:, 3:] - boxes[:, 1:2]) * (0.3, 0)
    lows, highs = boxes[:, :2] - margins, boxes[:, 2:] + margins
    texts = np.array([word.text for line in own for word in line.words], object)

    shown = "\n".join(line.text for line in own)

    def is_new(word: Word) -> bool:
        is_settled = any(glyph.guesses == ((glyph.text, 1.0),) for glyph in word.glyphs)
        if page.corrections and is_settled and word.text not in shown:
            return True
        corners = np.array([glyph.box for glyph in word.glyphs])
        centres = (corners[:, None, :2] + corners[:, None, 2:]) / 2
        within = ((lows <= centres) & (centres <= highs)).all(axis=2)
        if within.any(axis=1).mean() < _COVERED:
            return True
        # A note may be written right across the print.
        under = set("".join(texts[within.any(axis=0)]))
        return word.handwritten and under.isdisjoint(word.text)

    yield from (Line(words) for line in page.lines if (words := tuple(filter(is_new, line.words))))


def _draw_first(pdf: pikepdf.Pdf, leaf: pikepdf.Page, form: pikepdf.Object) -> None:
    """Before the page's own content, the graphics state is known and nothing need be wrapped."""
    # Pages may share their resources.
    resources = Dictionary(entries(leaf.obj.get("/Resources")))
    forms = Dictionary(entries(resources.get("/XObject")))
    name = next(name for n in count() if (name := f"{_NAME}{n or ''}") not in forms)
    forms[name] = form
    resources.XObject = forms
    leaf.obj.Resources = resources
    leaf.contents_add(pdf.make_stream(f"{name} Do\n".encode()), prepend=True)
