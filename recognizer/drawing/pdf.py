"""A sheet's background, pictures and typed text as a page of a PDF, with its ink over them."""

import ctypes
import io
import zlib
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from pathlib import Path

import numpy as np
import pikepdf
import pypdfium2
from pikepdf import Dictionary, Matrix, Name
from PIL import Image, ImageOps
from pypdfium2 import raw

from recognizer.drawing.paths import paint_paper, paint_trace
from recognizer.ink.model import Tool, Trace
from recognizer.pdf.file import explaining, invert, keep_hidden_layers, shown_space
from recognizer.pdf.objects import entries
from recognizer.pdf.page import ShownPage
from recognizer.pdf.pdfium import PDFIUM
from recognizer.pictures import open_picture
from recognizer.sheet import Figure, Paper, Sheet, Source, TextBox

_ASCENT = 0.93  # ems from the top of a row to its baseline


def write_pdf(sheets: Sequence[Sheet]) -> bytes:
    with ExitStack() as opened:
        canvas = _Canvas(sheets, opened)
        for sheet in sheets:
            canvas.add(sheet)
        canvas.pdf.save(file := io.BytesIO(), min_version="1.5")
    return file.getvalue()


class _Canvas:
    """A file that several sheets show is copied once."""

    def __init__(self, sheets: Sequence[Sheet], opened: ExitStack) -> None:
        self.pdf, self._opened = opened.enter_context(pikepdf.new()), opened
        self._files: dict[Source, pikepdf.Pdf | pikepdf.Object] = {}
        parts = (each for sheet in sheets for each in (sheet.background, *sheet.elements))
        self._used = {(each.source, each.number) for each in parts if isinstance(each, Figure)}
        boxes = [(e, s.size) for s in sheets for e in s.elements if isinstance(e, TextBox)]
        typeset = opened.enter_context(pikepdf.open(_typeset(boxes)) if boxes else pikepdf.new())
        self._typeset = iter(typeset.pages)
        for (box, _), page in zip(boxes, typeset.pages, strict=True):
            for font in entries(page.Resources.get("/Font")).values() if box.pitch else ():
                font.DescendantFonts[0].W, font.DescendantFonts[0].DW = [], round(1000 * box.pitch)

    def add(self, sheet: Sheet) -> None:
        (width, height), scale = sheet.size, 72 / sheet.dpi
        objects, states = Dictionary(), Dictionary()
        content = [f"{scale} 0 0 {-scale} 0 {height * scale} cm 1 J 1 j"]  # now as on the sheet
        paper = sheet.background if isinstance(sheet.background, Paper) else Paper()
        content += paint_paper(paper, sheet.size, sheet.dpi)
        for index, each in enumerate((sheet.background, *sheet.elements)):
            if isinstance(each, Trace):
                tool, _, _, opacity, fill = each.brush
                is_marker = tool is Tool.HIGHLIGHTER  # the ink under it keeps its colour
                name, blend = (
                    f"/{tool}-{opacity:.2f}-{fill:.2f}",
                    ("/Normal", "/Multiply")[is_marker],
                )
                states[name] = Dictionary(CA=opacity, ca=fill, BM=Name(blend))
                content += ["q", f"{name} gs", *paint_trace(each, sheet.dpi), "Q"]
            elif not isinstance(each, Paper):
                objects[f"/X{index}"], matrix = self._import(each, sheet)
                content.append(f"q {matrix.encode().decode()} cm /X{index} Do Q")
        page = Dictionary(
            Type=Name.Page,
            MediaBox=[0, 0, width * scale, height * scale],
            Resources=Dictionary(XObject=objects, ExtGState=states),
            Contents=self.pdf.make_stream("\n".join(content).encode()),
        )
        self.pdf.pages.append(pikepdf.Page(page))

    def _import(self, element: TextBox | Figure, sheet: Sheet) -> tuple[pikepdf.Object, Matrix]:
        """Return what draws it, and the matrix from that to the sheet."""
        if isinstance(element, TextBox):
            return self._form(next(self._typeset), Matrix().scaled(*sheet.size))
        left, top, right, bottom = element.box
        to_box = Matrix(right - left, 0, 0, bottom - top, left, top)
        if element.source not in self._files:
            with explaining(element.source.path):
                self._files[element.source] = self._open(element.source)
        file = self._files[element.source]
        if isinstance(file, pikepdf.Pdf):
            return self._form(file.pages[element.number - 1], to_box)
        return file, Matrix(1, 0, 0, -1, 0, 1) @ to_box

    def _form(self, page: pikepdf.Page, to_box: Matrix) -> tuple[pikepdf.Object, Matrix]:
        to_shown, (width, height) = shown_space(page)
        form = self.pdf.copy_foreign(page.as_form_xobject(handle_transformations=False))
        shown = invert(to_shown).transform(pikepdf.Rectangle(0, 0, width, height))
        form.BBox = shown.as_array()
        return form, to_shown @ Matrix(1 / width, 0, 0, 1 / height, 0, 0) @ to_box

    def _open(self, source: Source) -> pikepdf.Pdf | pikepdf.Object:
        file = self._opened.enter_context(source.open())
        try:
            image = open_picture(file)
        except Image.UnidentifiedImageError:
            file.seek(0)
            pdf = self._opened.enter_context(pikepdf.open(file))
            for number, page in enumerate(pdf.pages, 1):  # annotations become part of the page
                shown = ShownPage(pdf, page).annotations() if (source, number) in self._used else ()
                page.Annots = pikepdf.Array([annotation for _, annotation in shown])
            pdf.flatten_annotations("screen")
            keep_hidden_layers(pdf, self.pdf)
            return pdf
        upright = image.getexif().get(Image.ExifTags.Base.Orientation, 1) == 1
        if image.format == "JPEG" and image.mode in ("L", "RGB") and upright:
            file.seek(0)
            return self._image(image, file.read(), Name.DCTDecode)
        pixels = ImageOps.exif_transpose(image)
        if pixels.mode.startswith("I"):  # Pillow would clip sixteen bits at 255
            pixels = Image.fromarray((np.asarray(pixels) >> 8).astype(np.uint8))
        drawn = self._image(pixels.convert("L" if pixels.mode in ("1", "L") else "RGB"))
        if pixels.has_transparency_data:
            drawn.SMask = self._image(pixels.convert("RGBA").getchannel("A"))
        return drawn

    def _image(
        self, image: Image.Image, packed: bytes = b"", packing: Name = Name.FlateDecode
    ) -> pikepdf.Object:
        return self.pdf.make_stream(
            packed or zlib.compress(image.tobytes(), 3),
            Subtype=Name.Image,
            Width=image.width,
            Height=image.height,
            ColorSpace=Name.DeviceGray if image.mode == "L" else Name.DeviceRGB,
            BitsPerComponent=8,
            Filter=packing,
        )


def _typeset(boxes: Sequence[tuple[TextBox, tuple[int, int]]]) -> io.BytesIO:
    """Return a PDF with each box on a page of that size, and only the glyphs that they need."""
    with PDFIUM, pypdfium2.PdfDocument.new() as pdf:
        fonts = {key: _load_font(pdf, key[0]) for key in {(x.font, x.pitch) for x, _ in boxes}}
        for box, (width, height) in boxes:
            page = pdf.new_page(width, height)
            for row, top in _filled_rows(box):
                text = raw.FPDFPageObj_CreateTextObj(pdf, fonts[box.font, box.pitch], box.size)
                raw.FPDFText_SetText(text, ctypes.cast(ctypes.c_char_p(row), raw.FPDF_WIDESTRING))
                raw.FPDFPageObj_SetFillColor(text, *(round(255 * c) for c in box.colour), 255)
                baseline = height - top - _ASCENT * box.size
                raw.FPDFPageObj_Transform(text, 1, 0, 0, 1, box.left, baseline)
                raw.FPDFPage_InsertObject(page, text)
            page.gen_content()
        pdf.save(file := io.BytesIO(), flags=raw.FPDF_SUBSET_NEW_FONTS)
        for font in fonts.values():
            raw.FPDFFont_Close(font)
    return file


def _filled_rows(box: TextBox) -> Iterator[tuple[bytes, float]]:
    return ((f"{row}\0".encode("utf-16-le"), top) for row, top in box.rows() if row.strip())


def _load_font(pdf: pypdfium2.PdfDocument, path: Path | None) -> object:
    if path is None:
        return raw.FPDFText_LoadStandardFont(pdf, b"Helvetica")
    program = path.read_bytes()
    start = ctypes.cast(ctypes.c_char_p(program), ctypes.POINTER(ctypes.c_uint8))
    return raw.FPDFText_LoadFont(pdf, start, len(program), raw.FPDF_FONT_TRUETYPE, True)
