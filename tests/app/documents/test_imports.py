"""Imported pages are edited, stored and read again as one with the rest of a document."""

import pickle  # noqa: TID251
import shutil
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.documents import imports, scan_copies, storage
from app.documents.editing import replaced, with_matches_replaced
from app.documents.model import Cell, CellLine, Document, Page
from app.documents.text import TextIndex
from recognizer.confidence import UNREADABLE
from recognizer.scan.results import Box, Table, TableCell
from recognizer.sheet import Source
from tests.pages import imported, read_as

TEXT = "바람이 분다\n비가 온다\n\n끝"
TYPED = Page((CellLine((Cell(fixed="가"), Cell(fixed="나"))),))
SCANS = Path(__file__).parent / "samples" / f"version-1{scan_copies.SUFFIX}"


def typed(document, start, stop, text):
    return replaced(document, TextIndex(document).span_of(start, stop), text, ruled=True)[0]


def edited(page, start, stop, text):
    return typed(Document((page,)), start, stop, text).pages[0]


def test_a_word_that_is_typed_anew_stands_where_the_old_one_stood():
    page = imported(TEXT)
    retyped = edited(edited(page, 4, 6, "멎"), 5, 5, "었다")
    assert retyped.text == TEXT.replace("분다", "멎었다") and retyped.settled
    assert imports.as_read(retyped).lines[0].words[1].box == imports.box_of(page, 4, 6)


def test_what_was_not_read_gives_its_box_to_what_is_typed_there():
    page = imported(UNREADABLE)
    assert imports.as_read(edited(page, 0, 1, "OK 됨")).blocks[0].box == imports.box_of(page, 0, 1)


def test_a_point_finds_its_character_after_typing():
    page = edited(imported(TEXT), 0, 0, "😀 ")
    assert page.text[imports.offset_at(page, 30, 50)] == "가"
    assert imports.offset_at(page, 390, 390) is None


def test_one_doubtful_digit_marks_all_of_its_number():
    assert imported("값 1,204 원", unsure="2").doubts == [(2, 7)]


def test_copied_text_runs_on_within_a_paragraph_unless_the_user_broke_it():
    document = Document((imported("도서\n관에 가서\n빌린다\n끝", joints=["", " ", "\n"]), TYPED))
    index = TextIndex(document := typed(document, 7, 7, "\n"))
    assert index.text_of(index.span_of(0, 99)) == "도서관에 가\n서 빌린다\n끝\n\n가나"


def test_a_table_holds_the_corrections():
    cells = TableCell(Box(0, 0, 70, 30), 0, 0), TableCell(Box(70, 0, 200, 30), 0, 1)
    page = edited(imported(TEXT, tables=(Table(cells),)), 4, 5, "운")
    assert imports.table_rows(page, 0) == [["바람이", "운다"]]


def test_deleting_across_pages_takes_the_text_and_leaves_the_backgrounds():
    document = Document((TYPED, imported(TEXT), imported("하나 둘")))
    document = typed(document, 1, len(document.text) - 1, "x")
    assert [page.text for page in document.pages] == ["가x", "", "둘"]
    assert len(list(document.imports())) == 2


def test_replacing_reaches_every_kind_of_page():
    document = Document((TYPED, imported(TEXT)))
    matches = [found[:2] for found in TextIndex(document).find("가")]
    assert with_matches_replaced(document, matches, "는", False)[0].text == (
        "는나\n\n" + TEXT.replace("가", "는")
    )


def test_corrections_outside_a_region_wait_for_the_whole_page():
    page = edited(edited(imported(TEXT), 0, 1, "사"), 7, 8, "해")
    waiting = imports.to_read_again(page, region=Box(0, 30, 400, 70))
    part = imports.with_reading(waiting.imported, read_as("비가 온다", origin=(0, 40)))
    assert part.text == "해가 온다"
    waiting = imports.to_read_again(edited(part, 3, 4, "뜬"), region=None)
    assert (
        imports.with_reading(waiting.imported, read_as(TEXT)).text == "사람이 분다\n해가 뜬다\n\n끝"
    )


def test_ink_from_another_process_is_not_taken_for_ink_of_this_one():
    page = imported("가", inked=True)
    (ours,), (theirs,) = (
        [p.lines[0].cells[0].ink] for p in (page, pickle.loads(pickle.dumps(page)))
    )
    assert ours.shape == theirs.shape and ours.serial != theirs.serial


@given(st.lists(st.tuples(st.integers(0, 20), st.integers(0, 4), st.text("가나 \n", max_size=3))))
def test_any_typing_is_saved_and_exported_as_it_shows(tmp_path_factory, changes):
    page, path = imported(TEXT, inked=True), tmp_path_factory.getbasetemp() / "any.heullim"
    for start, length, text in changes:
        page = edited(page, start, start + length, text)
    storage.save(Document((page,)), path)
    (loaded,) = storage.load(path).document.pages
    assert loaded.text == page.text and imports.as_read(loaded).text.split() == page.text.split()
    assert loaded.imported.reading.strokes == page.imported.reading.strokes


def test_a_saved_document_holds_its_background_and_not_where_it_was(tmp_path):
    (copy := tmp_path / "copy").write_bytes(b"picture")
    source = Source(tmp_path / "secret folder" / "\udcff.png", copy)
    storage.save(Document((imported(TEXT, source),)), path := tmp_path / "a.heullim")
    copy.unlink()
    (loaded,) = storage.load(path).document.imports()
    assert loaded.source == Source(Path("\udcff.png"), b"picture")
    assert b"secret" not in path.read_bytes()


def test_a_document_cannot_name_a_file_of_whoever_opens_it(tmp_path):
    (copy := tmp_path / "private").write_bytes(b"private")
    document = Document((imported(TEXT, Source(copy, copy)),))
    storage.save_recovery_copy(document, None, path := tmp_path / "a.heullim")
    (loaded,) = storage.load(path).document.imports()
    assert loaded.source.content == b""


@pytest.mark.parametrize("there", [True, False])
def test_a_recovery_copy_of_scans_opens_whole_with_or_without_its_file(tmp_path, there):
    copy = Path(shutil.copy(SCANS, tmp_path))
    copy.write_text(copy.read_text().replace("/scans", tmp_path.as_posix()))
    if there:
        (tmp_path / "책.pdf").write_bytes(b"book")
    pasted, *book = scan_copies.load(copy).document.pages
    assert (pasted.text, pasted.imported.region) == ("바람x", Box(0, 0, 159, 66))
    assert [each.text for each in pasted.imported.corrections] == ["바", "다 y"]
    assert [(page.imported.number, page.unread) for page in book] == [(1, True), (2, True)]
    assert book[0].imported.source.content == (b"book" if there else b"")
