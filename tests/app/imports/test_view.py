"""Imported pages in the window, driven by real events, with the shipped models."""

import json
from dataclasses import replace

import pikepdf
import pypdfium2
import pytest
from PIL import Image
from PySide6.QtCore import QRect
from PySide6.QtGui import QGuiApplication, QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QMessageBox

from app.documents import importing, imports, model
from app.documents.model import Document
from app.tasks.process import WorkerProcess
from app.ui.causes import explain
from app.ui.language import speak
from app.ui.names import export_names
from recognizer.confidence import UNREADABLE
from recognizer.errors import FileError
from recognizer.export import EXPORT_FORMATS
from recognizer.scan.load import sheets
from recognizer.scan.results import Box, Table, TableCell
from tests.app.imports.reviewer import (
    LEFT,
    click_on_page,
    correct,
    drag_round,
    on_page,
    settle,
    text_of,
)
from tests.app.window.user import answering, complaint, drop, press
from tests.notes_pdf import handwriting, pdf_of, stroked
from tests.pages import imported
from tests.paper import PROSE, Paper, page_of
from tests.scan_files import bad_files, encoded, save_pages

pytestmark = pytest.mark.usefixtures("gate")

Answer = QMessageBox.StandardButton
FIRST, SECOND = "\n".join(PROSE[:2]), PROSE[2]


@pytest.fixture
def book(tmp_path):
    return save_pages(tmp_path / "책.tif", PROSE[:2], SECOND)


@pytest.fixture
def view(window, book):
    window.open(book)
    return settle(window)


def show(window, *pages):
    """Put readings that are made up over the pictures that are open."""
    real = window.editor.document.imports()
    pages = (
        replace(page, imported=replace(was, reading=page.imported.reading))
        for page, was in zip(pages, real, strict=False)
    )
    window.editor.reset(Document(tuple(pages)))
    window.status.refresh()


def drag_round_second_line(window):
    width, height = window.editor.page.imported.reading.size
    drag_round(window, Box(5, 66, width - 5, height - 5))


def export(window, format, path):
    with answering(path):
        window.do.exports[format].trigger()
    settle(window)


def test_pages_are_read_and_keep_their_corrections_and_their_undo(view):
    assert text_of(view) == FIRST and view.progress.isHidden() and not view.pad.isVisible()
    assert view.windowTitle().startswith("책") and not view.controller.modified
    correct(view)
    press(view, "Ctrl+PgDown")
    assert text_of(view) == SECOND and view.import_view.title.text() == "책.tif (2)"
    assert view.editor.text == f"{FIRST.replace('강', 'x')}\n\n{SECOND}"
    press(view, "Ctrl+Z")
    assert text_of(view) == FIRST and not view.controller.modified


def test_the_list_turns_the_pages_and_follows_them(view):
    pages = view.page_list
    QTest.mouseClick(pages.viewport(), LEFT, pos=pages.visualRect(pages.model().index(1)).center())
    assert text_of(view) == SECOND
    press(view, "Ctrl+PgUp")
    assert pages.currentIndex().row() == 0 and text_of(view) == FIRST


def test_the_next_doubt_is_looked_for_on_the_other_pages_too(view):
    show(view, imported("가나다", unsure="나"), imported("라마바", unsure="바"))
    visited = []
    for _ in range(3):
        press(view, "F3")
        visited.append((view.editor.state.page_number, view.editor.cell.text))
    assert visited == [(0, "나"), (1, "바"), (0, "나")]


def test_find_and_replace_reach_every_page(view):
    press(view, "Ctrl+H")
    view.find_bar.wanted.setText(wanted := SECOND[:2])
    assert (view.editor.state.page_number, view.editor.selected_text) == (1, wanted)
    view.find_bar.replacement.setText("새말")
    view.find_bar.replace_all()
    assert text_of(view) == SECOND.replace(wanted, "새말")


def test_copying_joins_the_lines_of_a_paragraph(window, tmp_path):
    lines = ["오늘 아침에는 친구와 함께 도서", "관에 가서 오래된 소설책을 골라서", "빌려 왔습니다."]
    window.open(save_pages(tmp_path / "book.tif", lines, SECOND))
    running, clipboard = f"{lines[0]}{lines[1]} {lines[2]}", QGuiApplication.clipboard()
    press(settle(window), "Ctrl+C")
    assert text_of(window) == "\n".join(lines) and clipboard.text() == f"{running}\n\n{SECOND}"
    press(window, "Ctrl+Shift+C")
    assert clipboard.text() == running
    press(window, "Ctrl+A")
    window.side.text.view.refresh()
    window.side.text.view.copy()
    assert clipboard.text() == f"{running}\n\n{SECOND}"


def test_a_table_is_copied_into_cells_with_its_corrections(view):
    assert view.import_view.table.isHidden()
    cells = [
        TableCell(Box(50 * c, 30 * r, 50 * c + 50, 30 * r + 35), r, c)
        for r in (0, 1)
        for c in (0, 1)
    ]
    show(view, imported("가나 다\n라", tables=(Table(tuple(cells)),)))
    correct(view, "가", "=")
    QTest.mouseClick(view.import_view.table, LEFT)
    assert QGuiApplication.clipboard().text() == "'=나\t다\n라\t\n"


def test_text_that_was_not_read_is_framed_until_it_is_typed(view):
    show(view, imported(UNREADABLE, unsure=UNREADABLE))
    press(view, "F3")
    picture, missed = view.import_view.picture, Box(0, 0, 20, 20)
    assert picture.marks.unread == [missed] and view.import_view.title.text().startswith("Not read")
    QTest.keyClicks(view.focusWidget(), "OK")
    assert text_of(view) == "OK" and not picture.marks.unread
    assert imports.as_read(view.editor.page).blocks[0].box == missed


def test_dropped_files_add_their_pages_after_the_one_in_view(view, tmp_path):
    assert drop(view, *[save_pages(tmp_path / "more.png", PROSE[0])] * 2)
    settle(view)
    assert [page.text for page in view.editor.document.pages] == [FIRST, *PROSE[:1] * 2, SECOND]
    press(view, "Ctrl+Z")
    assert len(view.editor.document.pages) == 2


def test_a_screenshot_is_pasted_and_its_text_copied(window):
    clipboard = QGuiApplication.clipboard()
    clipboard.setImage(QImage.fromData(encoded(Image.fromarray(page_of(SECOND)), "PNG")))
    press(window, "Ctrl+V")
    press(settle(window), "Ctrl+C")
    assert clipboard.text() == SECOND and len(window.editor.document.pages) == 1


def test_page_and_text_point_into_each_other_even_after_an_emoji(view):
    text = view.side.text.view
    view.editor.type("😀 ")
    box = click_on_page(view, "조")
    text.refresh()
    assert [mark.cursor.selectedText() for mark in text.extraSelections()] == ["조"]
    right_half = text.cursorRect().center()
    right_half.setX(right_half.x() - 3)
    click_on_page(view, "바")
    QTest.mouseClick(text.viewport(), LEFT, pos=right_half)
    assert view.import_view.picture.marks.current == box


def test_a_candidate_is_one_click_away_and_can_be_undone(view):
    click_on_page(view, "흔")
    rival = view.candidates.choices.buttons[1]
    text = rival.text()
    QTest.mouseClick(rival, LEFT)
    assert text_of(view) == FIRST.replace("흔", text) != FIRST
    press(view, "Ctrl+Z")
    assert text_of(view) == FIRST and not view.controller.modified


def test_an_unsure_character_is_marked_until_it_is_confirmed(view):
    show(view, imported("값 2047", unsure="0"))
    assert view.import_view.picture.marks.unsure == [Box(40, 0, 120, 20)]
    assert view.status.unsure.text() == "1 to check"
    QTest.mouseClick(view.status.unsure, LEFT)
    QTest.mouseClick(view.candidates.choices.buttons[0], LEFT)
    view.status.refresh()
    assert text_of(view) == "값 2047" and view.status.unsure.isHidden()
    assert not view.import_view.picture.marks.unsure and view.controller.modified


def test_going_to_a_doubt_zooms_in_on_small_print(window, tmp_path, monkeypatch):
    monkeypatch.setattr(model, "UNSURE_BELOW", 1.1)
    Image.fromarray(Paper(3000, 400).write(2400, 200, SECOND).image).save(tmp_path / "wide.png")
    window.open(tmp_path / "wide.png")
    press(settle(window), "F3")
    left, top, right, bottom = window.import_view.picture.marks.current
    shown = QRect(on_page(window, left, top), on_page(window, right, bottom))
    assert shown.height() > 12 and window.import_view.picture.viewport().rect().contains(shown)


def test_a_dragged_region_is_read_alone_and_no_correction_is_lost(view):
    correct(view, "흔")
    drag_round_second_line(view)
    assert text_of(settle(view)) == PROSE[1]
    correct(view, PROSE[1][0], "y")
    QTest.mouseClick(view.import_view.whole, LEFT)
    assert text_of(settle(view)) == f"{PROSE[0]}\ny{PROSE[1][1:]}".replace("흔", "x")


def test_corrections_outlast_reading_the_file_in_another_way(view):
    correct(view)
    view.tools.kind.activated.emit(1)
    press(settle(view), "Ctrl+Shift+F9")
    settle(view)
    assert {(each.kind, each.engine) for each in view.editor.document.imports()} == {
        ("print", "classic")
    }
    assert text_of(view) == FIRST.replace("강", "x") and view.tools.kind.currentText() == "Print"
    for _ in range(2):
        press(view, "Ctrl+Z")
    assert view.tools.kind.currentIndex() == 0 and not view.import_reader.busy


def test_undo_does_not_have_a_page_read_twice(window, book, gate):
    window.open(book)
    window.controller.file_queue.wait()
    with gate:
        window.editor.type("x")  # a page that is not read yet takes no typing
        window.editor.new_page()
    press(settle(window), "Ctrl+Z")
    assert window.editor.text == f"{FIRST}\n\n{SECOND}" and not window.import_reader.busy
    assert not window.editor.can_undo


def test_cancelling_keeps_what_was_read_and_the_rest_can_follow(window, book):
    def cancel_after_one():
        if text_of(window) and window.import_reader.busy:
            window.import_reader.changed.disconnect(cancel_after_one)
            QTest.mouseClick(window.progress.cancel, LEFT)

    window.import_reader.changed.connect(cancel_after_one)
    window.open(book)
    assert (text_of(settle(window)), window.progress.label.text()) == (FIRST, "1 of 2 pages read")
    press(window, "Ctrl+C")
    assert window.status.currentMessage() == "Copied 1 of 2 pages"
    QTest.mouseClick(window.progress.resume, LEFT)
    assert settle(window).editor.document.pages[1].text == SECOND and window.progress.isHidden()


def test_a_bad_file_leaves_the_open_pages_and_does_not_stop_others(view, tmp_path):
    (bad := tmp_path / "<b>빈.png").touch()
    view.open(bad)
    assert "<b>빈.png: the file is empty" in complaint(view) and text_of(view) == FIRST
    view.open(bad, save_pages(tmp_path / "good.png", SECOND))
    assert text_of(settle(view)) == SECOND
    assert view.notice.label.text() == "<b>빈.png: the file is empty"


def test_a_missing_model_is_told_once_and_stops_the_reading(window, book, monkeypatch):
    def missing(*_):
        raise FileError("print_reader.onnx", "this model file is missing")

    monkeypatch.setattr(importing, "load_reader", missing)
    window.open(book)
    assert settle(window).notice.label.text() == "print_reader.onnx: this model file is missing"
    assert len(window.import_reader.waiting) == 2


@pytest.mark.filterwarnings("ignore:::PIL.Image")
def test_causes_are_given_in_korean_too(to_shut_down, tmp_path):
    speak("ko")
    for name, content, _ in bad_files():
        (tmp_path / name).write_bytes(content)
        with pytest.raises(FileError) as caught:
            list(sheets(tmp_path / name))
        assert (
            "가" <= explain(caught.value).removeprefix(f"{name}: ").removeprefix("PDF")[0] <= "힣"
        )


def test_exports_hold_the_corrections_and_are_no_save(view, tmp_path):
    assert set(export_names()) == set(EXPORT_FORMATS)
    correct(view)
    names = "text", "json", "hocr", "alto", "csv", "pdf"
    paths = {name: tmp_path / f"{name}{EXPORT_FORMATS[name].suffix}" for name in names}
    for name, path in paths.items():
        export(view, name, path)
    corrected = FIRST.replace("강", "x")
    assert paths["text"].read_text("utf-8") == f"{corrected}\n\f{SECOND}\n"
    assert json.loads(paths["json"].read_bytes())["pages"][0]["text"] == corrected
    assert all("x물은" in paths[name].read_text("utf-8") for name in ("hocr", "alto", "csv"))
    page = pypdfium2.PdfDocument(paths["pdf"])[0]
    assert page.get_textpage().get_text_bounded().splitlines() == corrected.splitlines()
    press(view, "Ctrl+C")
    view.keep_work()
    assert view.controller.modified and view.controller.autosave.copy.path.exists()
    with answering(Answer.Discard):
        view.open(paths["pdf"])
        view.controller.file_queue.wait()
    assert text_of(settle(view)) == corrected


def test_an_export_that_fails_or_is_empty_is_told_and_never_replaces_the_scan(view, book, tmp_path):
    before = book.read_bytes()
    for format, path in (
        ("text", book),
        ("text", tmp_path / "no" / "a"),
        ("tables", tmp_path / "b"),
    ):
        view.exporter.export(format, path)
        assert path.name in settle(view).notice.label.text()
    assert book.read_bytes() == before and not (tmp_path / "b").exists()


def test_notes_are_corrected_and_exported_over_the_original(window, tmp_path):
    path, output = tmp_path / "공책.pdf", tmp_path / "out.pdf"
    pdf = pdf_of(stroked(handwriting("오늘 회의")))
    pdf.save(path, encryption=pikepdf.Encryption(owner="a"))
    window.open(path)
    assert text_of(settle(window)) == "오늘 회의"
    drag_round(window, Box(1, 1, 190, 200))
    assert text_of(settle(window)) == "오늘"
    window.import_view.whole.click()
    correct(settle(window), "늘", "x")
    pdf_of(stroked(handwriting("다른 파일"))).save(path)
    export(window, "pdf", output)
    assert "encrypted" in window.notice.label.text() and not output.exists()
    window.notice.button.click()
    settle(window)
    assert pypdfium2.PdfDocument(output)[0].get_textpage().get_text_range() == "오x 회의"
    with pikepdf.open(output) as exported:
        assert exported.pages[0].Contents[1].read_bytes() == pdf.pages[0].Contents.read_bytes()


@pytest.mark.parametrize(
    ("fault", "cause"), [(EOFError, "reader crashed"), (MemoryError, "not enough memory")]
)
def test_a_child_that_fails_costs_no_correction(view, monkeypatch, fault, cause):
    def fail(*_):
        raise fault

    correct(view)
    monkeypatch.setattr(WorkerProcess, "_ask", fail)
    drag_round_second_line(view)
    assert cause in settle(view).notice.label.text() and cause in view.import_view.title.text()
    press(view, "Ctrl+Z")
    assert text_of(view) == FIRST.replace("강", "x")


def test_closing_in_mid_export_is_asked_about(view, gate, tmp_path):
    with gate:
        view.exporter.export("text", tmp_path / "a.txt")
        with answering(Answer.Cancel):
            assert not view.close()


def test_a_narrow_window_leaves_the_list_out(view):
    assert view.page_list.isVisible()
    view.resize(520, 600)
    assert view.width() == 520 and view.page_list.isHidden()
