"""Adding hidden text to the pages of the user's own PDF, and changing nothing else."""

import io
import math
import zlib
from collections.abc import Iterable, Iterator
from contextlib import closing
from itertools import count
from pathlib import Path
from typing import BinaryIO

import numpy as np
import pikepdf
import pypdfium2
from pikepdf import Dictionary, Matrix, Name

from recognizer.errors import ErrorKind, FileError
from recognizer.export.pdf.font import HiddenFont
from recognizer.export.pdf.text import hidden_text
from recognizer.export.pdf.writer import PdfWriter
from recognizer.formats.pdf.text import filled_in_text, typed_text
from recognizer.pdf.file import shown_space
from recognizer.pdf.hidden_text import remove_unseen_text
from recognizer.pdf.objects import entry
from recognizer.pdf.page import ShownPage
from recognizer.pdf.pdfium import PDFIUM, drawn_objects, hide_switched_off
from recognizer.scan.results import Line, Page, Word

_NAME = "/HeullimText"
_NO_PAGES = "/Type /Pages /Count 0 /Kids []"
_COVERED = 0.5  # a word with this share of its glyphs on the page's own text is that text again


def check_protection(pdf: pikepdf.Pdf, path: Path) -> None:
    """Refuse a file whose copy would lose something that its owner may rely on."""
    if pdf.is_encrypted:
        cause = "it is encrypted; with the text added it would lose its password and restrictions"
        raise FileError(path, cause, ErrorKind.ENCRYPTED)
    fields = entry(entry(pdf.Root, "/AcroForm"), "/Fields")
    if entry(entry(pdf.Root, "/Perms"), "/DocMDP") is not None or _holds_signature(fields, set()):
        cause = "it is digitally signed; with the text added its signature would no longer be valid"
        raise FileError(path, cause, ErrorKind.SIGNED)


def add_text(pdf: pikepdf.Pdf, original: BinaryIO, pages: Iterable[Page]) -> None:
    """Give each page its text, in place of any that an earlier recognizer hid there.

    Text that a page already shows is not added again. `original` is the file that `pdf` is of.
    """
    font, resources = HiddenFont(), pdf.make_indirect(Dictionary())
    for page in pages:
        leaf = pdf.pages[page.number - 1]
        to_pixels = _to_pixels(leaf, page)
        own = _own_lines(original, ShownPage(pdf, leaf), page.number, to_pixels)
        remove_unseen_text(pdf, leaf)
        if not (lines := list(_new_lines(page, own))):
            continue
        height, width = page.image.shape[:2]
        form = pdf.make_stream(
            zlib.compress("\n".join(hidden_text(lines, height, font)).encode("latin-1"), 9)
        )
        form.Filter = Name.FlateDecode
        form.Type, form.Subtype, form.Resources = Name.XObject, Name.Form, resources
        form.BBox = [-width, -height, 2 * width, 2 * height]
        form.Matrix = (Matrix(1, 0, 0, -1, 0, height) @ to_pixels.inverse()).as_array()
        _draw_first(pdf, leaf, form)
    resources.Font = Dictionary(Hidden=_embedded(font, pdf))


def _embedded(font: HiddenFont, pdf: pikepdf.Pdf) -> pikepdf.Object:
    """Have the font write itself as a small PDF of its own, and copy it from there."""
    writer = PdfWriter(file := io.BytesIO())
    number = writer.reserve()
    font.write(writer, number)
    writer.finish(writer.add(f"/Type /Catalog /Pages {writer.add(_NO_PAGES)} 0 R"))
    with pikepdf.open(file) as source:
        return pdf.copy_foreign(source.get_object(number, 0))


def _holds_signature(fields: object, seen: set[tuple[int, int]]) -> bool:
    """An empty field for a signature is none."""
    for field in fields if isinstance(fields, pikepdf.Array) else ():
        if not isinstance(field, Dictionary) or (field.is_indirect and field.objgen in seen):
            continue
        seen.add(field.objgen)
        if entry(field.get("/V"), "/ByteRange") is not None:
            return True
        if _holds_signature(field.get("/Kids"), seen):
            return True
    return False


def _to_pixels(leaf: pikepdf.Page, page: Page) -> Matrix:
    """From user space to the pixels of the page's image, which was turned about its centre."""
    to_shown, (width, height) = shown_space(leaf)
    rows, columns = page.image.shape[:2]
    scale, angle = page.dpi / 72, math.radians(page.turned)
    cos, sin = scale * math.cos(angle), scale * math.sin(angle)
    centred = to_shown @ Matrix(1, 0, 0, 1, -width / 2, -height / 2)
    return centred @ Matrix(cos, -sin, sin, cos, columns / 2, rows / 2)


def _own_lines(original: BinaryIO, source: ShownPage, number: int, to_pixels: Matrix) -> list[Line]:
    with PDFIUM, closing(pypdfium2.PdfDocument(original)) as pdf:
        hide_switched_off(page := pdf[number - 1], source)
        typed = typed_text(page, source.leaf, list(drawn_objects(page)), to_pixels).lines
    return typed + [line for _, lines in filled_in_text(source, to_pixels) for line in lines]


def _new_lines(page: Page, own: list[Line]) -> Iterator[Line]:
    boxes = np.array([word.box for line in own for word in line.words]).reshape(-1, 4)
    margins = (boxes[:, 3:] - boxes[:, 1:2]) * (0.3, 0)
    lows, highs = boxes[:, :2] - margins, boxes[:, 2:] + margins
    texts = np.array([word.text for line in own for word in line.words], object)

    def is_new(word: Word) -> bool:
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
    # Pages may share their resources and their list of contents.
    resources = _copy(leaf.obj.get("/Resources"))
    forms = _copy(resources.get("/XObject"))
    name = next(name for n in count() if (name := f"{_NAME}{n or ''}") not in forms)
    forms[name] = form
    resources.XObject = forms
    leaf.obj.Resources = resources
    contents = leaf.obj.get("/Contents", pikepdf.Array())
    streams = list(contents) if isinstance(contents, pikepdf.Array) else [contents]
    leaf.obj.Contents = pikepdf.Array([pdf.make_stream(f"{name} Do\n".encode()), *streams])


def _copy(dictionary: object) -> Dictionary:
    return Dictionary(dict(dictionary.items()) if isinstance(dictionary, Dictionary) else {})
