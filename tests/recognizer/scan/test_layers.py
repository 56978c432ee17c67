import io
import zlib
from dataclasses import replace
from pathlib import Path

import numpy as np
import pikepdf
import pytest
from pikepdf import Dictionary, Name

from prototypes.scanning import load_page_reader
from recognizer.errors import ErrorKind, FileError
from recognizer.formats import records as listed
from recognizer.formats.table import open_file
from recognizer.ink.model import Character, FreeLine, Grid
from recognizer.scan.results import Box, Correction
from recognizer.sheet import Layers, Sheet, Source
from tests import notebooks
from tests.notebooks import notebook, pictured, typed, written
from tests.notes_pdf import FORMS, form_of, handwriting, pdf_of, saved, stroked
from tests.paper import FONT, PROSE, page_of
from tests.recognizer.formats.test_pdf_ink import outlined_type

STROKES = handwriting("오늘 회의")
TYPED = "BT /F 12 Tf 20 110 Td (Il1 O0 5.3%) Tj ET "


@pytest.fixture(scope="module")
def reader():
    return load_page_reader()


def sheet_of(pdf):
    with open_file(Source(Path("notes.pdf"), saved(pdf))) as document:
        return document.sheet(1)


def with_picture(pdf, text, place="0 0"):
    pixels = page_of(text)
    rows, columns = pixels.shape
    image = pdf.make_stream(zlib.compress(pixels.tobytes()), Filter=Name.FlateDecode)
    image.Subtype, image.ColorSpace, image.BitsPerComponent = Name.Image, Name.DeviceGray, 8
    image.Width, image.Height = columns, rows
    pdf.pages[0].Resources.XObject = Dictionary(Picture=image)
    pdf.pages[0].contents_add(
        f"q {0.36 * columns} 0 0 {0.36 * rows} {place} cm /Picture Do Q".encode()
    )
    return pdf


def test_ink_text_and_a_picture_are_each_read_once_from_the_top_down(reader):
    hidden = "q /None gs BT /F 12 Tf 20 150 Td (by the app) Tj ET Q "
    sheet = sheet_of(with_picture(pdf_of(hidden + TYPED + stroked(STROKES)), "사진 속의 글"))
    page = reader.read(sheet)
    assert [line.text for line in page.lines] == ["오늘 회의", "Il1 O0 5.3%", "사진 속의 글"]
    assert [line.handwritten for line in page.lines] == [True, False, False]
    corners = np.concatenate(STROKES).min(axis=0) * sheet.dpi / 72
    assert page.lines[0].box[:2] == pytest.approx(corners, abs=3)


@pytest.mark.parametrize("form", ["stroked", "in forms", "ink appearance", "outline"])
def test_what_is_left_for_the_picture_reader_holds_no_ink_or_paper(form):
    pdf = FORMS[form](STROKES)
    paper = "".join(f"0 {y} m 300 {y} l S " for y in range(110, 200, 10))
    pdf.pages[0].contents_add((paper + outlined_type("인쇄된 글자")).encode(), prepend=True)
    sheet = sheet_of(pdf)
    half = len(sheet.image) // 2
    assert sheet.image[:half].min() < 100 and sheet.layers.rest[:half].min() == 255
    assert sheet.layers.rest[half:].min() < 100


def test_only_a_picture_goes_the_scan_way_whatever_text_is_hidden_in_it(reader):
    invisible = with_picture(pdf_of("BT 3 Tr /F 12 Tf 9 9 Td (old) Tj ET "), "사진 속의 글")
    covered = with_picture(pdf_of("BT /F 12 Tf 9 9 Td (old) Tj ET "), "사진 속의 글")
    assert sheet_of(invisible).layers is None
    assert reader.read(sheet_of(covered)).text == "사진 속의 글"


def test_a_page_of_text_and_fields_needs_no_recognizer():
    pdf = pdf_of(TYPED, Rotate=90)
    field = Dictionary(Subtype=Name.Widget, FT=Name.Tx, T="name", V="홍길동", Rect=[20, 20, 90, 40])
    field.AP = Dictionary(N=form_of(pdf, ""))
    pdf.pages[0].obj.Annots = [field := pdf.make_indirect(field)]
    pdf.Root.AcroForm = Dictionary(Fields=[field])
    layers = sheet_of(pdf).layers
    assert [line.text for line in layers.text] == ["Il1 O0 5.3%", "홍길동"] and layers.rest is None


def test_a_region_keeps_its_own_layers():
    layers = sheet_of(pdf_of(TYPED + stroked(STROKES))).layers.within(Box(0, 0, 190, 200))
    assert len(layers.strokes) == len(handwriting("오늘")) and not layers.text


def test_millions_of_paths_are_refused():
    pdf = pdf_of("/Many Do " * 2000)
    pdf.pages[0].Resources.XObject = Dictionary(Many=form_of(pdf, "0 0 m 1 1 l S\n" * 2000))
    with pytest.raises(FileError, match=r"notes\.pdf: .* limit of 400,000 paths") as caught:
        sheet_of(pikepdf.open(io.BytesIO(saved(pdf))))
    assert caught.value.kind is ErrorKind.TOO_LARGE


def test_a_typed_table_keeps_its_rows_whatever_order_the_file_has(reader):
    rows = [["Item", "Price"], ["Tea", "1,200"], ["Rice", "34,000"]]
    cells = ((x, y, rows[y][x]) for x in range(2) for y in range(3))
    content = "".join(
        f"BT /F 12 Tf {30 + 120 * x} {150 - 20 * y} Td ({t}) Tj ET " for x, y, t in cells
    )
    page = reader.read(sheet_of(pdf_of(content)))
    assert [table.rows_of(page.lines) for table in page.tables] == [rows]


def notebook_sheet(*elements, **background):
    with open_file(
        Source(Path("a.xopp"), notebook(notebooks.page(*elements, **background))), font=FONT
    ) as f:
        return f.sheet(1)


def test_a_notebook_is_read_without_being_drawn_and_its_glyphs_keep_their_ink(reader):
    sheet = notebook_sheet(written("오늘 회의"), typed("Il1 O0 똠", y=80), pictured("사진 속의 글"))
    read = reader.read(sheet)
    assert [line.text for line in read.lines] == ["오늘 회의", "Il1 O0 똠", "사진 속의 글"]
    assert "image" not in vars(sheet) and read.image.shape == (556, 833, 0)
    assert sum(len(glyph.strokes) for glyph in read.lines[0].glyphs) == len(STROKES)
    for glyph in read.lines[0].glyphs:
        assert len(glyph.guesses) > 1
        assert np.concatenate(glyph.strokes).min(axis=0) == pytest.approx(glyph.box[:2], abs=3)
    assert reader.read_region(sheet, Box(0, 0, 190, 200)).text == "오늘"


def test_another_kind_reads_the_picture_of_a_notebook():
    sheet = notebook_sheet(typed("강물은 바다로 간다"))
    assert load_page_reader("print").read(sheet).text == "강물은 바다로 간다"


def test_records_read_as_they_do_without_a_sheet(reader):
    cells = [Character.of(handwriting(each) if each.strip() else []) for each in "오늘 회의"]
    records = [Grid(tuple(cells)), FreeLine(()), FreeLine(tuple(handwriting("내일 취소")))]
    sheet = listed.sheet_of(records, 1)
    first, second = reader.read(sheet).lines
    assert (first.text, second.text) == (
        "오늘 회의",
        "내일 취소",
    ) and first.box.bottom < second.box.top
    for line, record in ((first, records[0]), (second, records[2])):
        alone = [each for each in reader.layers.pen().read_record(record) if each.text != " "]
        assert [g.confidence for g in line.glyphs] == [r.candidates[0].confidence for r in alone]
        assert all(sheet.image[glyph.box.slices].min() < 50 for glyph in line.glyphs)


def test_corrections_and_strokes_last_through_turning(reader):
    rest = np.rot90(page_of(PROSE), 2).copy()
    sheet = Sheet(rest, layers=Layers(tuple(3 * s for s in handwriting("가", 5, 5)), rest=rest))
    plain = reader.recognize(sheet)
    glyphs = [glyph for line in plain.lines for glyph in line.glyphs]
    assert plain.turned == 180 and [glyph.text for glyph in glyphs if glyph.strokes] == ["가"]
    left, top, right, bottom = next(glyph for glyph in glyphs if not glyph.strokes).box
    width, height = sheet.size
    on_sheet = Box(width - right, height - bottom, width - left, height - top)
    corrected = reader.read(replace(sheet, corrections=(Correction((on_sheet,), "★"),)))
    assert corrected.text == plain.text.replace(PROSE[0][0], "★", 1)


def with_overlay(pdf, opacity, colour, tag="SPenSDK_PAGE_LIST"):
    """Lay ink over the picture of `with_picture`, as Samsung Notes does."""
    rows, columns = opacity.shape

    def image(pixels, space, **more):
        size = {"Width": columns, "Height": rows, "BitsPerComponent": 8}
        return pdf.make_stream(
            pixels.tobytes(), Subtype=Name.Image, ColorSpace=space, **size, **more
        )

    colours = np.full((rows, columns, 3), colour, np.uint8)
    ink = image(colours, Name.DeviceRGB, SMask=image(opacity, Name.DeviceGray))
    pdf.pages[0].Resources.XObject.Ink = ink
    matrix = f"{0.36 * columns} 0 0 {0.36 * rows} 0 0"
    pdf.pages[0].contents_add(f"/{tag} BMC q {matrix} cm /Ink Do Q EMC".encode())
    return pdf


@pytest.mark.parametrize("colour", [(0, 0, 0), (40, 90, 230), (255, 255, 255)])
def test_ink_in_a_transparent_picture_is_read_apart_from_the_slide_under_it(reader, colour):
    pdf = with_overlay(with_picture(pdf_of(TYPED), PROSE[0]), 255 - page_of(PROSE[1]), colour)
    lines = {line.text for line in reader.read(sheet_of(pdf)).lines}
    assert lines == {"Il1 O0 5.3%", *PROSE[:2]}


def test_what_such_ink_blacks_out_stays_hidden(reader):
    blot = np.zeros_like(page_of(PROSE[0]))
    blot[15:75, 178:] = 255
    page = reader.read(sheet_of(with_overlay(with_picture(pdf_of(""), PROSE[0]), blot, 0)))
    assert page.text == "바람이 불면"


def test_a_scan_that_was_compressed_in_layers_stays_one_picture():
    pdf = with_overlay(with_picture(pdf_of(""), PROSE[0]), 255 - page_of(PROSE[1]), 0, "Artifact")
    assert sheet_of(pdf).layers is None
