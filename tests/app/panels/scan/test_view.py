"""The scan view, driven by real events, with the shipped models."""

import json
from dataclasses import replace
from pathlib import Path

import pypdfium2
import pytest
from PIL import Image
from PySide6.QtCore import QMimeData, QPointF, QRect, Qt, QUrl
from PySide6.QtGui import QGuiApplication, QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QMessageBox

from app.panels.scan import jobs, transcript
from app.panels.scan.phrases import explain, format_titles
from app.panels.scan.workings.digit_fonts import DigitFonts
from app.tasks.process import WorkerProcess
from prototypes.profile.digit_templates import list_fonts
from recognizer.errors import FileError
from recognizer.export import FORMATS
from recognizer.scan.load import sheets
from recognizer.scan.results import (
    UNREADABLE,
    Block,
    Box,
    Cell,
    Glyph,
    Guess,
    Line,
    Page,
    Table,
    Word,
)
from tests import digit_pages
from tests.app.window.user import answering, drag_events
from tests.paper import FONT, PROSE, Paper, page_of
from tests.scan_files import bad_files, encoded, save_pages

pytestmark = pytest.mark.usefixtures("gate")

LEFT = Qt.MouseButton.LeftButton
Answer = QMessageBox.StandardButton
FIRST, SECOND = "\n".join(PROSE[:2]), PROSE[2]


@pytest.fixture
def book(tmp_path):
    return save_pages(tmp_path / "책.tif", PROSE[:2], SECOND)


@pytest.fixture
def view(make_view, settle, book):
    view = make_view()
    view.open(book)
    settle(view)
    return view


def on_page(view, x, y):
    return view.review.page.mapFromScene(QPointF(x, y))


def click_on_page(view, character):
    position = view.text().index(character)
    box = view.review.text.transcript.box(position, position + 1)
    middle = on_page(view, (box.left + box.right) / 2, (box.top + box.bottom) / 2)
    QTest.mouseClick(view.review.page.viewport(), LEFT, pos=middle)
    return box


def correct(view, character="강", typed="x"):
    click_on_page(view, character)
    QTest.keyClicks(view.review.text, typed)


def drag_round_second_line(view):
    viewport, (width, height) = view.review.page.viewport(), view.open_pages.current.reading.size
    start, end = on_page(view, width - 5, height - 5), on_page(view, 5, 66)
    QTest.mousePress(viewport, LEFT, pos=start)
    QTest.mouseMove(viewport, end)
    QTest.mouseRelease(viewport, LEFT, pos=end)


def drop(view, *paths):
    offer = QMimeData()
    offer.setUrls([QUrl.fromLocalFile(path) for path in paths])
    actions = Qt.DropAction.MoveAction | Qt.DropAction.CopyAction
    how = QPointF(view.rect().center()), actions, offer, LEFT, Qt.KeyboardModifier.ShiftModifier
    for event in drag_events(*how):
        QGuiApplication.sendEvent(view.windowHandle(), event)
    return event.isAccepted() and event.dropAction() == Qt.DropAction.CopyAction


def export(view, format, path):
    with answering(path):
        view.formats.actions()[list(format_titles()).index(format)].trigger()


def test_pages_are_read_and_keep_their_corrections(view):
    assert view.text() == FIRST and view.progress.isHidden()
    correct(view)
    QTest.mouseClick(view.review.next, LEFT)
    assert view.text() == SECOND and view.review.title.text().startswith("2 / 2")
    QTest.mouseClick(view.review.previous, LEFT)
    assert view.text() == FIRST.replace("강", "x")


def test_the_list_turns_the_pages_and_follows_them(view):
    pages = view.page_list
    second = pages.model().index(1)
    QTest.mouseClick(pages.viewport(), LEFT, pos=pages.visualRect(second).center())
    assert (view.text(), second.data()[0]) == (SECOND, "2")
    view.review.turn(-1)
    assert pages.currentIndex().row() == 0 and view.text() == FIRST


def test_the_next_doubt_is_looked_for_on_the_other_pages_too(view):
    for page, position in zip(view.open_pages.pages, (1, 2), strict=True):
        confidences = page.transcript.confidences.copy()
        confidences[:, 0], confidences[position, 0] = 1, 0.5
        page.correct(replace(page.transcript, confidences=confidences))
    view.open_pages.turn_to(0)
    visited = []
    for _ in range(3):
        view.review.go_to_next_doubt()
        visited.append((view.open_pages.index, view.review.text.position))
    assert visited == [(0, 1), (1, 2), (0, 1)]


def test_copying_joins_the_lines_of_a_paragraph(make_view, settle, tmp_path):
    lines = ["오늘 아침에는 친구와 함께 도서", "관에 가서 오래된 소설책을 골라서", "빌려 왔습니다."]
    view, clipboard = make_view(), QGuiApplication.clipboard()
    view.open(save_pages(tmp_path / "book.tif", lines, SECOND))
    settle(view)
    running = f"{lines[0]}{lines[1]} {lines[2]}"
    view.copy_all()
    assert view.text() == "\n".join(lines) and clipboard.text() == f"{running}\n\n{SECOND}"
    view.review.text.selectAll()
    QTest.keyClick(view.review.text, Qt.Key.Key_C, Qt.KeyboardModifier.ControlModifier)
    assert clipboard.text() == running


def test_a_table_is_copied_into_cells_with_its_corrections(view):
    assert view.review.table.isHidden()
    page, space = view.open_pages.current, FIRST.index(" ")
    (width, height), first = page.reading.size, page.transcript.box(0, space)
    columns, rows = (0, first.right + 3, width), (0, first.bottom + 5, height)
    cells = [
        Cell(Box(columns[c], rows[r], columns[c + 1], rows[r + 1]), r, c)
        for r in range(2)
        for c in range(2)
    ]
    page.correct(replace(page.transcript, tables=(Table(tuple(cells)),)))
    view.open_pages.turn_to(0)
    correct(view, FIRST[0], "=")
    QTest.mouseClick(view.review.table, LEFT)
    copied = [row.split("\t") for row in QGuiApplication.clipboard().text().splitlines()]
    assert copied[0] == [f"'={FIRST[1:space]}", PROSE[0][space + 1 :]]
    assert " ".join(copied[1]).strip() == PROSE[1]


def test_text_that_was_not_read_is_framed_until_it_is_typed(view):
    page, missed = view.open_pages.current, Box(5, 5, 200, 40)
    line = Line((Word((Glyph(missed, (Guess(UNREADABLE, 0.0),)),)),))
    page.correct(transcript.Transcript.of(Page(page_of(SECOND), (Block((line,)),))))
    view.open_pages.turn_to(0)
    view.review.go_to_next_doubt()
    assert view.review.page.unread == [missed] and view.review.hint.isVisible()
    QTest.keyClicks(view.review.text, "OK")
    assert view.text() == "OK" and not view.review.page.unread and view.review.hint.isHidden()
    assert page.transcript.blocks()[0].box == missed


def test_files_are_dropped_and_others_are_left_to_the_window(make_view, settle, book, tmp_path):
    view = make_view()
    assert not drop(view, tmp_path / "ink.jsonl")
    assert drop(view, book, book)
    settle(view)
    assert (view.text(), len(view.open_pages.pages)) == (FIRST, 4)


def test_a_screenshot_is_pasted_and_its_text_copied(make_view, settle):
    view, clipboard = make_view(), QGuiApplication.clipboard()
    clipboard.setText("no picture")
    assert not view.paste()
    clipboard.setImage(QImage.fromData(encoded(Image.fromarray(page_of(SECOND)), "PNG")))
    assert view.paste()
    settle(view)
    view.copy()
    assert clipboard.text() == SECOND


def test_page_and_text_point_into_each_other_even_after_an_emoji(view):
    text = view.review.text
    text.insertPlainText("😀 ")
    box = click_on_page(view, "조")
    assert text.textCursor().selectedText() == "조"
    right_half = text.cursorRect().center()
    right_half.setX(right_half.x() - 3)
    click_on_page(view, "바")
    QTest.mouseClick(text.viewport(), LEFT, pos=right_half)
    assert view.review.page.current == box


def test_a_candidate_is_one_click_away_and_can_be_undone(view):
    click_on_page(view, "흔")
    rival = view.review.choices[1].text()
    QTest.mouseClick(view.review.choices[1], LEFT)
    assert view.text() == FIRST.replace("흔", rival) != FIRST
    view.undo()
    assert view.text() == FIRST and view.may_close()


def test_an_unsure_character_is_marked_until_it_is_confirmed(view):
    page, position = view.open_pages.current, FIRST.index("용")
    confidences = page.transcript.confidences.copy()
    confidences[:, 0], confidences[position, 0] = 1, 0.5
    page.correct(replace(page.transcript, confidences=confidences))
    view.open_pages.turn_to(0)
    assert {mark.cursor.selectedText() for mark in view.review.text.extraSelections()} == {"용"}
    assert view.review.page.unsure == [page.transcript.box(position, position + 1)]
    QTest.mouseClick(view.review.doubts, LEFT)
    QTest.mouseClick(view.review.choices[0], LEFT)
    assert view.text() == FIRST and view.review.doubts.isHidden() and not view.review.page.unsure


def test_going_to_a_doubt_zooms_in_on_small_print(make_view, settle, tmp_path, monkeypatch):
    monkeypatch.setattr(transcript, "UNSURE_BELOW", 1.1)
    Image.fromarray(Paper(2000, 400).write(1400, 200, SECOND).image).save(tmp_path / "wide.png")
    view = make_view()
    view.open(tmp_path / "wide.png")
    settle(view)
    QTest.mouseClick(view.review.doubts, LEFT)
    left, top, right, bottom = view.review.page.current
    shown = QRect(on_page(view, left, top), on_page(view, right, bottom))
    assert shown.height() > 12 and view.review.page.viewport().rect().contains(shown)


def test_a_doubtful_number_is_flagged_whole(make_view, settle, tmp_path, monkeypatch):
    monkeypatch.setattr(transcript, "UNSURE_BELOW", 1.1)
    Image.fromarray(digit_pages.written("2047")).save(tmp_path / "amount.png")
    view = make_view("digits")
    view.open(tmp_path / "amount.png")
    settle(view)
    assert view.review.text.extraSelections()[0].cursor.selectedText() == "2047"
    assert view.review.doubts.text() == "1 to check"


def test_a_dragged_region_is_read_alone_and_the_page_comes_back(view, settle):
    correct(view, "흔")
    drag_round_second_line(view)
    settle(view)
    assert view.text() == PROSE[1]
    QTest.mouseClick(view.review.whole, LEFT)
    assert view.text() == FIRST.replace("흔", "x")


def test_cancelling_keeps_what_was_read_and_the_rest_can_follow(make_view, settle, book, qtbot):
    view = make_view()

    def cancel_after_one():
        if view.text() and view.open_pages.reading:
            view.open_pages.changed.disconnect(cancel_after_one)
            QTest.mouseClick(view.progress.cancel, LEFT)

    view.open_pages.changed.connect(cancel_after_one)
    view.open(book)
    settle(view)
    assert (view.text(), view.progress.label.text()) == (FIRST, "1 of 2 pages read")
    QTest.mouseClick(view.progress.resume, LEFT)
    settle(view)
    assert view.open_pages.pages[1].transcript.text == SECOND


def test_a_bad_file_leaves_the_open_pages_and_does_not_stop_others(view, settle, tmp_path):
    (bad := tmp_path / "<b>빈.png").touch()
    view.open(bad)
    settle(view)
    assert (view.notice.label.text(), view.text()) == ("<b>빈.png: the file is empty", FIRST)
    view.open(bad, save_pages(tmp_path / "good.png", SECOND))
    settle(view)
    assert view.notice.isVisible() and view.text() == SECOND


def test_a_missing_model_is_told_once_and_stops_the_reading(make_view, settle, book, monkeypatch):
    def missing(_):
        raise FileError("print_reader.onnx", "this model file is missing")

    monkeypatch.setattr(jobs, "_reader", missing)
    view = make_view()
    view.open(book)
    settle(view)
    assert view.notice.label.text() == "print_reader.onnx: this model file is missing"
    assert view.open_pages.left == 2


@pytest.mark.filterwarnings("ignore:::PIL.Image")
def test_causes_are_given_in_korean_too(make_view, tmp_path):
    make_view(language="ko")
    for name, content, _ in bad_files():
        (tmp_path / name).write_bytes(content)
        with pytest.raises(FileError) as caught:
            list(sheets(tmp_path / name))
        assert (
            "가" <= explain(caught.value).removeprefix(f"{name}: ").removeprefix("PDF")[0] <= "힣"
        )


def test_every_format_is_exported_with_the_corrections(view, settle, tmp_path):
    assert set(FORMATS) - set(format_titles()) == {"png", "inkml", "jsonl"}
    correct(view)
    paths = {name: tmp_path / f"{name}{FORMATS[name].suffix}" for name in format_titles()}
    for name, path in paths.items():
        export(view, name, path)
        settle(view)
    corrected = FIRST.replace("강", "x")
    assert paths["text"].read_text("utf-8") == f"{corrected}\n\f{SECOND}\n"
    assert json.loads(paths["json"].read_bytes())["pages"][0]["text"] == corrected
    assert all("x물은" in paths[name].read_text("utf-8") for name in ("hocr", "alto", "csv"))
    page = pypdfium2.PdfDocument(paths["pdf"])[0]
    assert page.get_textpage().get_text_bounded().splitlines() == corrected.splitlines()
    assert view.may_close()


def test_an_export_that_fails_is_told_and_never_replaces_the_scan(
    view, settle, book, tmp_path, monkeypatch
):
    correct(view)
    before = book.read_bytes()
    monkeypatch.chdir(tmp_path)
    for path in (book, Path(book.name), tmp_path / "gone" / "out.txt"):
        view.exporter.export("text", path)
        settle(view)
        assert path.name in view.notice.label.text()
    assert book.read_bytes() == before and view.open_pages.current.unsaved


def test_corrections_are_not_lost_without_a_question(view, book):
    correct(view)
    with answering(Answer.Cancel):
        assert not view.may_close()
    for action in (
        lambda: view.open(book),
        lambda: view.set_engine("classic"),
        lambda: view.set_kind("hand"),
    ):
        with answering(Answer.Cancel):
            action()
    assert "x" in view.text() and view.open_pages.engine[:2] == ("auto", "full")
    view.copy()
    with answering(Answer.Cancel):
        assert not view.may_close()


def test_an_export_saves_only_what_its_file_still_holds(view, settle, tmp_path):
    def export_text():
        view.exporter.export("text", tmp_path / "out.txt")
        settle(view)
        return view.open_pages.unsaved

    correct(view)
    assert not export_text()
    drag_round_second_line(view)
    settle(view)
    assert export_text()  # the file now has only the region


def test_an_export_of_tables_leaves_the_rest_unsaved(view, settle, tmp_path):
    correct(view)
    table = Table((Cell(Box(0, 0, 9, 9), 0, 0, 1, 1),))
    view.open_pages.correct(replace(view.open_pages.current.transcript, tables=(table,)))
    view.exporter.export("tables", tmp_path / "out.csv")
    settle(view)
    assert (tmp_path / "out.csv").exists() and view.open_pages.unsaved


def test_a_pasted_image_does_not_replace_corrections_without_a_question(view, settle):
    QGuiApplication.clipboard().setImage(view.grab().toImage())
    correct(view)
    with answering(Answer.Cancel):
        view.paste()
        settle(view)
    assert view.text() == FIRST.replace("강", "x")


def test_the_corrections_of_a_region_are_not_lost_without_a_question(view, settle):
    drag_round_second_line(view)
    settle(view)
    correct(view, PROSE[1][0])
    for action in (view.review.whole.click, lambda: drag_round_second_line(view)):
        with answering(Answer.Cancel):
            action()
    assert view.text() == "x" + PROSE[1][1:]


def test_pages_that_are_about_to_be_replaced_take_no_corrections(view, settle, book, gate):
    with gate:
        view.open(book)
        correct(view)
        assert view.text() == FIRST
    settle(view)
    correct(view)
    assert view.open_pages.current.unsaved


def test_a_cancelled_opening_never_replaces_later_corrections(view, settle, book, gate):
    with gate:
        view.open(book)
        QTest.mouseClick(view.progress.cancel, LEFT)
    correct(view, "흔")
    drag_round_second_line(view)
    settle(view)
    QTest.mouseClick(view.review.whole, LEFT)
    assert view.text() == FIRST.replace("흔", "x")


@pytest.mark.parametrize(
    ("fault", "cause"), [(EOFError, "reader crashed"), (MemoryError, "not enough memory")]
)
def test_a_child_that_fails_costs_no_correction(view, settle, monkeypatch, fault, cause):
    def fail(*_):
        raise fault

    correct(view)
    monkeypatch.setattr(WorkerProcess, "_ask", fail)
    drag_round_second_line(view)
    settle(view)
    assert cause in view.notice.label.text()
    assert view.text() == FIRST.replace("강", "x") and view.open_pages.current.unsaved


def test_closing_in_mid_scan_is_asked_about(make_view, book, gate):
    view = make_view()
    with gate:
        view.open(book)
        with answering(Answer.Discard):
            assert view.may_close()


def test_a_narrow_view_puts_the_page_above_its_text(view):
    assert view.review.orientation() == Qt.Orientation.Horizontal
    view.resize(500, 420)
    assert (view.width(), view.review.orientation()) == (500, Qt.Orientation.Vertical)
    assert view.page_list.isHidden()


def test_the_workings_are_shown_without_costing_a_correction(view, settle):
    assert view.workings.isHidden()
    correct(view, "흔")
    view.show_workings(True)
    click_on_page(view, "물")
    settle(view, lambda: view.workings.traced)
    assert view.text() == FIRST.replace("흔", "x")
    shown, loupe = view.workings.view, view.workings.loupe
    assert shown.account.text().startswith("물")
    labels = {item.toPlainText() for item in shown.plot.items() if hasattr(item, "toPlainText")}
    assert "물" in labels and len(labels) > 2
    for switch in shown.switches:
        before = loupe.grab().toImage()
        switch.click()
        assert loupe.grab().toImage() != before


@pytest.mark.parametrize("kind", ["hand", "digits"])
def test_the_other_kinds_show_theirs(make_view, settle, tmp_path, kind):
    image = page_of("바람이 분다") if kind == "hand" else digit_pages.written("2047")
    Image.fromarray(image).save(tmp_path / "line.png")
    view = make_view(kind)
    view.set_engine("classic")
    view.show_workings(True)
    view.open(tmp_path / "line.png")
    settle(view, lambda: view.workings.traced)
    assert " ".join(word.text for word in view.workings.traced.words) == view.text()
    before = view.workings.loupe.grab().toImage()
    view.workings.view.show_trace(None, QPointF())
    assert view.workings.loupe.grab().toImage() != before


def test_adding_a_font_has_the_pages_read_again(view, settle, book, tmp_path):
    view.set_engine("classic")
    view.show_workings(True)
    settle(view)
    QTest.mouseClick(view.workings.view.fonts, LEFT)
    dialog = view.findChild(DigitFonts)
    dialog.add(book)
    assert "not a font file" in dialog.notice.label.text()
    dialog.add(FONT)
    dialog.accept()
    assert len(list_fonts(tmp_path / "profile")) == 1 and view.open_pages.reading
    settle(view)
    assert jobs._reader(view.open_pages.engine).lines._classifier._own_digits
