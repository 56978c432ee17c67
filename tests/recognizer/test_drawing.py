import io

import numpy as np
import pikepdf
import pypdfium2
import pytest
from PIL import Image

from recognizer.drawing import draw, render
from recognizer.ink.model import Brush, Tool, Trace
from recognizer.sheet import Figure, Paper, Ruling, Sheet, Source, TextBox
from tests.notes_pdf import form_of, pdf_of, saved
from tests.paper import FONT
from tests.scan_files import encoded

RED, BLUE, YELLOW = (1, 0, 0), (0, 0, 1), (1, 1, 0)
WHOLE = (0, 0, 300, 200)


def sheet_of(*elements, background=None):
    return Sheet(render, 72, 1, (300, 200), background or Paper(), elements)


def colour_at(sheet, x, y):
    return tuple((sheet.image[y, x] / 255).round().tolist())


def test_strokes_are_painted_in_order_with_their_brushes():
    across, down = np.array([[10.0, 50], [290, 50]]), np.array([[100.0, 10], [100, 190]])
    sheet = sheet_of(
        Trace(across, Brush(colour=RED, width=6)),
        Trace(down, Brush(Tool.HIGHLIGHTER, YELLOW, 10, 0.8)),
        Trace(down + np.array([50, 0]), Brush(Tool.WHITE_OUT, (1, 1, 1), 10)),
        Trace(np.array([[250.0, 150]]), Brush(colour=BLUE, width=6)),
    )
    assert sheet.image.shape == (200, 300, 3)
    places = (20, 50), (100, 50), (100, 20), (150, 50), (250, 150)
    assert [colour_at(sheet, *place) for place in places] == [RED, RED, YELLOW, (1, 1, 1), BLUE]


def test_a_stroke_follows_the_pressure():
    points = np.array([[10.0, 50], [150, 50], [290, 50]])
    dark = sheet_of(Trace(points, Brush(width=5), np.array([2.0, 8]))).image[..., 0] < 128
    assert (dark[:, 50].sum(), dark[:, 250].sum()) == (2, 8)


def test_paper_has_its_colour_and_rules():
    column = sheet_of(background=Paper(YELLOW, Ruling.SQUARED, 50.5)).image[:, 10]
    assert column[0].tolist() == [255, 255, 0]
    assert set(np.flatnonzero(column[:, 2] > 30) // 10) == {5, 10, 15}


def test_typed_text_shows_is_text_and_adds_little():
    sheet = sheet_of(TextBox("한글 (text)\n\\둘째", 20, 40, 20, BLUE, FONT))
    rows, columns = np.nonzero(sheet.image[..., 0] < 128)
    assert (rows.min(), rows.max(), columns.min()) == pytest.approx((42, 85, 21), abs=3)
    drawn = draw([sheet] * 3)
    assert pypdfium2.PdfDocument(drawn)[2].get_textpage().get_text_range().split() == [
        *("한글", "(text)", "\\둘째")
    ]
    assert len(drawn) < 20_000


@pytest.mark.parametrize("format", ["PNG", "JPEG"])
def test_a_picture_lies_upright_in_its_box(format):
    image = Image.new("RGB", (40, 40), "blue")
    image.paste("red", (0, 0, 40, 20))
    sheet = sheet_of(Figure(Source("a", encoded(image, format)), (100, 50, 200, 150)))
    assert [colour_at(sheet, 150, y) for y in (40, 60, 140)] == [(1, 1, 1), RED, BLUE]


def test_a_pdf_background_looks_as_a_viewer_shows_it():
    pdf = pdf_of("1 0 0 rg 0 0 100 100 re f /OC /Off BDC 200 0 100 200 re f EMC", Rotate=180)
    off = pdf.make_indirect(pikepdf.Dictionary(Type=pikepdf.Name.OCG, Name="off"))
    pdf.Root.OCProperties = pikepdf.Dictionary(OCGs=[off], D=pikepdf.Dictionary(OFF=[off]))
    pdf.pages[0].Resources.Properties = pikepdf.Dictionary(Off=off)
    look = pikepdf.Dictionary(N=form_of(pdf, "0 0 1 rg 0 0 300 200 re f"))
    stamp = {"Subtype": pikepdf.Name.Stamp, "AP": look}
    pdf.pages[0].Annots = [
        pdf.make_indirect(pikepdf.Dictionary(Rect=[120, 150, 180, 200], **stamp)),
        pdf.make_indirect(pikepdf.Dictionary(Rect=[120, 0, 180, 50], OC=off, **stamp)),
    ]
    sheet = sheet_of(background=Figure(Source("a", saved(pdf)), WHOLE))
    places = (250, 50), (50, 100), (150, 180), (150, 20)
    assert [colour_at(sheet, *place) for place in places] == [RED, (1, 1, 1), BLUE, (1, 1, 1)]


def test_a_picture_on_many_sheets_is_stored_once():
    noise = np.random.default_rng(0).integers(0, 255, (200, 200), np.uint8)
    figure = Figure(Source("a", encoded(Image.fromarray(noise), "PNG")), WHOLE)
    drawn = draw([sheet_of(background=figure)] * 10)
    assert len(pikepdf.open(io.BytesIO(drawn)).pages) == 10 and len(drawn) < 1.2 * noise.size
