"""`heullim recognize` and `heullim scan` on PDFs of pen notes."""

import json

import pikepdf
import pypdfium2
import pytest

from app.cli import run
from app.documents import importing
from app.documents.model import Import
from app.documents.reading import FileReader
from prototypes.profile.store import FILE
from recognizer.files import write_atomically
from recognizer.formats import checks
from recognizer.online.reader import Recognizer
from recognizer.sheet import Source
from tests.notes_pdf import handwriting, pdf_of, saved, stroked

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


def test_a_newer_profile_is_told_of_and_the_notes_are_read_without_it(heullim, notes, tmp_path):
    (tmp_path / FILE).write_text('{"version": 99}')
    status, text, complaint = heullim("scan", "--jobs", 1, notes, "--profile", tmp_path)
    assert (status, text) == (1, "오늘 회의\n\f\f학교\n") and complaint.count("newer version") == 1
    assert importing.read(Import(Source(notes), 3, 3), tmp_path).text == "학교"


@pytest.mark.parametrize("in_place", [False, True])
@pytest.mark.parametrize("pages_read", [1, 3])
def test_a_pdf_that_changes_while_it_is_read_gets_no_copy(
    heullim, notes, tmp_path, monkeypatch, in_place, pages_read
):
    other, read = saved(pdf_of(*[stroked(handwriting("학교"))] * 3)), FileReader.read

    def read_and_change(reader, source, number):
        outcome = read(reader, source, number)
        if number == pages_read:
            notes.write_bytes(other) if in_place else write_atomically(notes, other)
        return outcome

    monkeypatch.setattr(FileReader, "read", read_and_change)
    status, _, complaint = heullim("scan", "--jobs", 1, notes, "--output", tmp_path / "out.pdf")
    assert status == 1 and "공책.pdf: it has changed since it was opened" in complaint
    assert not (tmp_path / "out.pdf").exists()


def test_an_export_of_no_tables_says_so(heullim, notes):
    status, text, complaint = heullim("scan", "--jobs", 1, notes, "--format", "tables")
    assert (status, text, complaint) == (
        0,
        "",
        "heullim: no table was found, so the output is empty\n",
    )


def test_recognize_names_a_page_that_is_a_picture(heullim, tmp_path):
    picture = "300 0 0 200 0 0 cm BI /W 1 /H 1 /BPC 8 /CS /G ID x EI"
    pdf_of(stroked(handwriting("학교")), picture, "").save(path := tmp_path / "a.pdf")
    status, text, complaint = heullim("recognize", path)
    assert (status, text) == (1, "학교\n")
    assert "a.pdf: page 2: a picture" in complaint and "heullim scan" in complaint


def test_words_that_are_blacked_out_are_not_in_the_searchable_copy(heullim, tmp_path):
    typed, box = "BT /F 12 Tf 20 120 Td (typed) Tj ET ", "0 100 300 100 re f "
    hidden = f"q {HIDDEN} Q " + typed + stroked(handwriting("비밀")) + box
    pdf_of(hidden + stroked(handwriting("학교", top=130)), hidden).save(path := tmp_path / "a.pdf")
    heullim("scan", "--jobs", 1, path, "--output", output := tmp_path / "b.pdf")
    pages = pypdfium2.PdfDocument(output)
    assert [page.get_textpage().get_text_range() for page in pages] == ["학교", ""]


def test_a_line_that_is_too_long_is_named_and_the_batch_goes_on(heullim, notes, monkeypatch):
    monkeypatch.setattr(checks, "MAX_LINE_STROKES", len(handwriting("학교")))
    line = notes.with_name("long.jsonl")
    line.write_text(json.dumps({"strokes": [s.tolist() for s in handwriting("오늘 회의")]}))
    for command in (["recognize", line], ["scan", "--jobs", 1]):
        status, text, complaint = heullim(*command, notes)
        assert (status, text.strip()) == (1, "학교")
        assert "공책.pdf: page 1: it holds more than the limit" in complaint
    assert "long.jsonl: it holds more than the limit" in heullim("recognize", line)[2]


def test_a_file_that_runs_out_of_memory_is_named_and_the_batch_goes_on(heullim, notes, monkeypatch):
    read_records, faults = Recognizer.read_records, [MemoryError]

    def run_out_once(*arguments):
        if faults:
            raise faults.pop()
        return read_records(*arguments)

    monkeypatch.setattr(Recognizer, "read_records", run_out_once)
    status, text, complaint = heullim("recognize", notes)
    assert (status, text) == (1, "학교\n") and "공책.pdf: there is not enough memory" in complaint
