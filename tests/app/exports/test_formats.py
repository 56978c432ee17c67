from dataclasses import replace

import numpy as np
import pypdfium2
import pytest
from app.exports.formats import Export, export
from PIL import Image

from app.documents import storage
from app.documents.lines import strokes_of
from app.documents.model import Cell, CellLine, Document, Page
from app.documents.records import document_of
from recognizer.ink.model import FreeLine
from recognizer.ink.read import read_ink
from tests.app.documents.test_storage import SAMPLE
from tests.data import DATA, needs_data

pytestmark = pytest.mark.usefixtures("qapp")


@pytest.fixture
def document():
    return storage.load(SAMPLE).document


@pytest.mark.parametrize("kind", [Export.INKML, Export.JSON_LINES])
def test_exported_ink_is_labelled_and_opens_where_it_was(document, tmp_path, kind):
    export(document, kind, tmp_path / "ink")
    grid, free = records = read_ink(tmp_path / "ink")
    assert (grid.label, free.label) == ("가러 3", "가 나") and isinstance(free, FreeLine)
    before, after = (strokes_of(next(each.lines())) for each in (document, document_of(records)))
    for old, new in zip(before, after, strict=True):
        np.testing.assert_allclose(new[:, :2], old[:, :2], atol=1e-3)


@pytest.mark.parametrize("kind", [Export.PDF, Export.PNG])
def test_a_picture_does_not_show_what_was_unsure(document, tmp_path, kind):
    def picture(confidence):
        cell = replace(document.pages[0].lines[0].cells[0], confidence=confidence)
        export(Document((Page((CellLine((cell,)),)),)), kind, tmp_path / "a")
        if kind is Export.PNG:
            return np.array(Image.open(tmp_path / "a"))
        return np.array(pypdfium2.PdfDocument((tmp_path / "a").read_bytes())[0].render().to_pil())

    np.testing.assert_array_equal(picture(0.3), picture(1.0))


def test_a_pdf_runs_on_over_sheets_and_its_text_can_be_copied(document, tmp_path):
    words = " ".join(["<b>흘림</b> & 글씨"] * 40)
    long = Page((CellLine(tuple(Cell(fixed=character) for character in words)),))
    export(Document((*document.pages, long)), Export.PDF, tmp_path / "a.pdf")
    pdf = pypdfium2.PdfDocument((tmp_path / "a.pdf").read_bytes())
    text = " ".join(sheet.get_textpage().get_text_range() for sheet in pdf)
    assert len(pdf) > 3 and text.split() == [*document.text.split(), *words.split()]


def test_a_png_shows_the_page_that_was_asked_for(document, tmp_path):
    heights = []
    for number in (0, 1):
        export(document, Export.PNG, tmp_path / "a.png", number)
        with Image.open(tmp_path / "a.png") as picture:
            assert picture.convert("L").getextrema()[0] < 60
            heights.append(picture.height)
    assert heights[0] > 1.5 * heights[1]


@needs_data
@pytest.mark.parametrize("pattern", ["inkml*/*.xml", "unipen*/*.dat"])
def test_other_programs_ink_lands_on_the_paper_whole(pattern):
    path = max((DATA / "formats").glob(pattern), key=lambda path: path.stat().st_size)
    lines = list(document_of(read_ink(path)).lines())
    heights = np.concatenate([s[:, 1] for line in lines for s in strokes_of(line)])
    assert heights.min() > -0.1 and heights.max() < 1.1
