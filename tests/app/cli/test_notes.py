"""`heullim recognize` and `heullim scan` on PDFs of pen notes."""

import pikepdf
import pypdfium2
import pytest

from app.cli import run
from tests.notes_pdf import handwriting, pdf_of, stroked

HIDDEN = "BT 3 Tr /F 12 Tf 20 150 Td (by the app) Tj ET "


@pytest.fixture
def heullim(capsys):
    return lambda *words: (run(list(map(str, words))), *capsys.readouterr())


@pytest.fixture
def notes(tmp_path):
    pages = (HIDDEN + stroked(handwriting(text)) for text in ("오늘 회의", "", "학교"))
    pdf_of(*pages).save(path := tmp_path / "공책.pdf")
    return path


def test_both_commands_read_the_ink_with_no_flag(heullim, notes):
    assert heullim("recognize", notes) == (0, "오늘 회의\n학교\n", "")
    status, text, complaint = heullim("scan", "--jobs", 1, notes)
    assert (status, text.split("\f"), complaint) == (0, ["오늘 회의\n", "", "학교\n"], "")


def test_a_page_that_is_too_heavy_is_named_and_the_rest_are_read(heullim, tmp_path):
    pdf_of("0 0 m 1 1 l S\n" * 500_000, stroked(handwriting("학교"))).save(tmp_path / "a.pdf")
    for command in (["recognize"], ["scan", "--jobs", 1]):
        status, text, complaint = heullim(*command, tmp_path / "a.pdf")
        assert (status, text) == (1, "학교\n") and "a.pdf: page 1: it draws more" in complaint


def test_a_pdf_with_nothing_on_it_says_so(heullim, tmp_path):
    pdf_of(HIDDEN).save(path := tmp_path / "blank.pdf")
    status, text, complaint = heullim("recognize", path)
    assert (status, text) == (1, "") and "blank.pdf: the PDF holds no pen strokes" in complaint
    assert "blank.pdf: no handwriting or text was found" in heullim("scan", path)[2]


def test_an_encrypted_pdf_gets_its_text_only_by_force(heullim, tmp_path):
    path, output = tmp_path / "a.pdf", tmp_path / "b.pdf"
    pdf_of(stroked(handwriting("학교"))).save(path, encryption=pikepdf.Encryption(owner="a"))
    status, _, complaint = heullim("scan", path, "--output", output)
    assert status == 1 and "would lose" in complaint and "--force" in complaint
    assert not output.exists()
    assert heullim("scan", path, "--output", output, "--force") == (0, "", "")
    assert pypdfium2.PdfDocument(output)[0].get_textpage().get_text_range() == "학교"
