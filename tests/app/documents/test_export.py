"""A document of any pages, in every format."""

import json
from dataclasses import replace
from pathlib import Path

import heullim
import numpy as np
import pikepdf
import pypdfium2
import pytest
from PIL import Image

from app.documents import importing, storage
from app.documents.editing import with_matches_replaced
from app.documents.export import export_document
from app.documents.lines import strokes_of
from app.documents.model import Cell, CellLine, Document, Import, Page
from app.documents.records import document_of
from app.documents.text import TextIndex
from app.documents.unread import read_at_once
from prototypes.loaders import shipped
from recognizer.errors import ErrorKind, FileError
from recognizer.export import EXPORT_FORMATS
from recognizer.formats.table import open_file
from recognizer.ink.model import FreeLine, Grid
from recognizer.ink.read import read_ink
from recognizer.scan.results import Box, Graphic, GraphicKind
from recognizer.sheet import Source
from tests import notebooks
from tests.app.documents.test_storage import SAMPLE, TEXT
from tests.ink import free_line, written
from tests.notes_pdf import handwriting, pdf_of, saved, stroked
from tests.pages import imported
from tests.paper import page_of
from tests.recognizer.export.test_pdf_originals import book, texts
from tests.scan_files import encoded

SKETCH = np.array([(150 + 90 * np.cos(t), 130 + 50 * np.sin(t)) for t in np.linspace(0, 6.2, 60)])
NOTEBOOK = notebooks.notebook(
    notebooks.page(notebooks.written("오늘 회의")),
    notebooks.page(notebooks.written("학교"), notebooks.stroke(SKETCH)),
)


@pytest.fixture
def document():
    return storage.load(SAMPLE).document


@pytest.fixture
def export(tmp_path):
    def export(document, format, **options):
        export_document(
            document, format, path := tmp_path / f"out{EXPORT_FORMATS[format].suffix}", **options
        )
        return path

    return export


def typed(*lines):
    return Page(
        tuple(CellLine(tuple(Cell(fixed=character) for character in line)) for line in lines)
    )


def pages_of(name, content, count=1):
    source = Source(Path(name), content)
    return [importing.read(Import(source, n + 1, count), None) for n in range(count)]


def places(strokes):
    """Where each begins, in whatever unit."""
    starts = np.array([stroke[0, :2] for stroke in strokes])
    return (starts - starts[0]) / np.ptp(starts[:, 0])


def corrected(document, old, new):
    matches = [found[:2] for found in TextIndex(document).find(old)]
    return with_matches_replaced(document, matches, new, False)[0]


def test_text_keeps_the_form_of_each_kind_of_page(document, export):
    assert export(document, "text").read_text() == f"{TEXT}\n"
    mixed = Document(
        (typed("  가  나", "", "다"), Page(), typed("라"), imported("비"), imported("눈"))
    )
    assert export(mixed, "text").read_text() == "  가  나\n\n다\n\n라\n\f비\n\f눈\n"


def test_json_has_the_candidates_and_places_of_the_grid(document, export):
    first, _ = json.loads(export(document, "json", name="일기").read_text())["pages"]
    ga, reo = first["blocks"][0]["lines"][0]["words"][0]["characters"]
    assert (first["file"], first["text"]) == ("일기", document.pages[0].text)
    assert reo["candidates"] == [{"text": "러", "confidence": 1.0}]
    assert 0 < ga["box"][0] < ga["box"][2] <= reo["box"][0] < first["width"]


@pytest.mark.parametrize("format", ["inkml", "jsonl"])
def test_exported_ink_is_labelled_and_opens_where_it_was(document, export, format):
    grid, free = records = read_ink(export(document, format))
    assert (grid.label, free.label) == ("가러 3", "가 나") and isinstance(free, FreeLine)
    before, after = (strokes_of(next(each.lines())) for each in (document, document_of(records)))
    for old, new in zip(before, after, strict=True):
        np.testing.assert_allclose(new[:, :2], old[:, :2], atol=1e-3)


@pytest.mark.parametrize(("format", "pages"), [("jsonl", 2), ("inkml", 1), ("pdf", 2)])
def test_a_notebook_keeps_its_pages_places_sketch_and_corrections(export, format, pages):
    document = Document(tuple(pages_of("a.xopp", NOTEBOOK, 2)))
    path = export(corrected(document, "회의", "건의함"), format)
    with open_file(Source(path)) as file:
        strokes = [s for n in file.numbers for s in file.sheet(n).layers.strokes]
        assert len(file) == pages
    first = handwriting("오늘 회의")
    for before, after in (
        (first, strokes[: len(first)]),
        ([*handwriting("학교"), SKETCH], strokes[len(first) :]),
    ):
        np.testing.assert_allclose(places(after), places(before), atol=0.002)
    if format == "pdf":
        assert [page.text for page in heullim.read(path)] == ["오늘 건의함", "학교"]
    else:
        labelled = {each.label: len(each.strokes) for each in read_ink(path) if each.label}
        assert labelled == {
            "오늘 건의함": len(handwriting("오늘 회의")),
            "학교": len(handwriting("학교")),
        }


@pytest.mark.parametrize("format", ["pdf", "png"])
def test_a_picture_does_not_show_what_was_unsure(document, export, format):
    def picture(confidence):
        cell = replace(document.pages[0].lines[0].cells[0], confidence=confidence)
        path = export(Document((Page((CellLine((cell,)),)),)), format)
        if format == "png":
            return np.array(Image.open(path))
        return np.array(pypdfium2.PdfDocument(path.read_bytes())[0].render().to_pil())

    np.testing.assert_array_equal(picture(0.3), picture(1.0))


def test_a_long_page_fits_a4_and_its_typed_text_shows_and_can_be_copied(export):
    words = " ".join(["<b>흘림</b> & 글씨"] * 40)
    content = export(Document((typed(words),)), "pdf").read_bytes()
    (page,) = pypdfium2.PdfDocument(content)
    assert texts(content) == [words.split()] and page.render(2).to_numpy().max(axis=2).min() < 90
    assert page.get_size() == pytest.approx((595.3, 841.9), abs=0.3)


def test_a_png_shows_the_page_that_was_asked_for(document, export):
    picture = Image.fromarray(page_of(["바람이 분다", "비가 온다"]))
    turned = pages_of("a.png", encoded(picture.rotate(90, expand=True), "PNG"))
    shown = [
        Image.open(export(Document((*document.pages, *turned)), "png", page_index=n)).convert("L")
        for n in range(3)
    ]
    assert shown[0].height > 1.5 * shown[1].height and shown[1].getextrema()[0] < 60
    np.testing.assert_array_equal(shown[2], picture)


def test_a_very_long_page_gives_a_png_that_viewers_can_open(export, monkeypatch):
    monkeypatch.setattr("recognizer.formats.checks._KEPT_SIDE", 500)
    picture = Image.open(export(Document((typed(*"가" * 30),)), "png")).convert("L")
    assert 499 <= picture.height <= 500 and picture.crop((0, 480, 20, 499)).getextrema()[0] < 150


def test_what_was_written_and_corrected_comes_back_from_its_pdf(export, recognizer):
    records = (
        Grid(written("오늘은 날씨가 맑고 바람이 조금 분다")),
        free_line(written("학교에 간다")),
    )
    grid, ruled = (read_at_once(line, recognizer) for line in document_of(records).lines())
    grid = replace(grid, cells=(*grid.cells, Cell(fixed="!")))
    grid = grid.with_cell(4, replace(grid.cells[4], fixed="놀"))
    path = export(Document((Page((grid, ruled, *typed("끝 end").lines)),)), "pdf")
    (page,) = heullim.read(path)
    assert page.text.split() == [
        "오늘은",
        "놀씨가",
        "맑고",
        "바람이",
        "조금",
        "분다!",
        "학교에",
        "간다",
        "끝",
        "end",
    ]
    assert set(page.text.split()) <= set(texts(path.read_bytes())[0])


def test_a_mixed_document_gives_exactly_its_pages(export):
    pdf = pdf_of(*(f"% {text}\n{stroked(handwriting(text))}" for text in ("학교", "비밀", "오늘")))
    first, _, third = pages_of("a.pdf", saved(pdf), 3)
    unread = Page(
        (), Import(Source(Path("b.png"), encoded(Image.fromarray(page_of("바람")), "PNG")), 1, 1)
    )
    path = export(Document((third, typed("가"), unread, Page(), first)), "pdf")
    assert texts(path.read_bytes()) == [["오늘"], ["가"], ["바람"], [], ["학교"]]
    with pikepdf.open(path) as pdf:
        streams = (each for each in pdf.objects if isinstance(each, pikepdf.Stream))
        assert not any("비밀".encode() in s.read_bytes() for s in streams if "/Width" not in s)


def test_a_whole_pdf_keeps_its_bookmarks_round_a_page_that_was_put_in(export):
    first, second = pages_of("a.pdf", book(), 2)
    with pikepdf.open(export(Document((first, typed("가"), second)), "pdf")) as pdf:
        assert pdf.Root.Outlines.First.Dest[0].objgen == pdf.pages[2].obj.objgen
        assert pdf.docinfo.Title == "공책"


@pytest.mark.parametrize("format", EXPORT_FORMATS)
def test_an_empty_export_says_so_and_writes_nothing(export, tmp_path, format):
    has_no_ink = format in ("tables", "inkml", "jsonl")
    with pytest.raises(FileError, match="not written, since no"):
        export(Document((typed("가") if has_no_ink else Page(),)), format)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("known_as", ["its path", "its name", "the document's file"])
def test_no_source_is_written_over(tmp_path, known_as):
    (path := tmp_path / "a.pdf").write_bytes(book())
    name = {"its path": path, "its name": Path("a.pdf")}.get(known_as, Path("b.pdf"))
    document = Document((imported("가", Source(name, path.read_bytes())),))
    with pytest.raises(FileError) as caught:
        export_document(document, "text", path, made_from=[path] * (name.stem == "b"))
    assert caught.value.kind is ErrorKind.IS_SOURCE and path.read_bytes().startswith(b"%PDF")


def test_an_encrypted_pdf_gets_its_text_only_by_force(export):
    content = saved(pdf_of(stroked(handwriting("학교"))), encryption=pikepdf.Encryption(owner="a"))
    document = Document(tuple(pages_of("a.pdf", content)))
    with pytest.raises(FileError, match="would lose"):
        export(document, "pdf")
    assert texts(export(document, "pdf", force=True).read_bytes()) == [["학교"]]


def test_unread_ink_is_read_or_else_still_exported(export, monkeypatch, tmp_path):
    document = document_of([Grid(written("학교에 간다")), free_line(written("오늘 회의"))])
    with monkeypatch.context() as patch:
        patch.setattr(shipped, "FOLDER", tmp_path)
        assert [record.label for record in read_ink(export(document, "jsonl"))] == [None, None]
    assert export(document, "text").read_text() == "학교에 간다\n오늘 회의\n"


def test_the_grid_gives_markdown_and_no_line_runs_into_the_next(export):
    page = typed(
        "장보기",
        "- 우유를 두 병 사서 냉장고에 넣고 빵도 사기",
        "  1. 식빵",
        "",
        "이 줄은 길어서 꽉 차 보이지만 여기서",
        "끝 <b>",
    )
    assert export(Document((page,)), "markdown").read_text("utf-8") == (
        "# 장보기\n\n- 우유를 두 병 사서 냉장고에 넣고 빵도 사기\n  1. 식빵\n\n"
        "이 줄은 길어서 꽉 차 보이지만 여기서  \n끝 \\<b>\n"
    )


def test_markdown_shows_the_corrections_and_drawings_of_a_saved_page(export, tmp_path):
    source = Source(Path("a.png"), encoded(Image.new("L", (400, 400), 200), "PNG"))
    drawing = Graphic(GraphicKind.DRAWING, Box(50, 200, 250, 300))
    document = Document((imported("하나입니다.\nㅡ 둘", source, graphics=(drawing,)),))
    document = corrected(document, "ㅡ", "-")
    storage.save(document, path := tmp_path / "a.heullim")
    text = export(storage.load(path).document, "markdown").read_text("utf-8")
    (crop,) = (tmp_path / "out.assets").iterdir()
    assert text == f"하나입니다.\n\n- 둘\n\n![](out.assets/{crop.name})\n"
    assert np.unique(Image.open(crop)).tolist() == [200]
