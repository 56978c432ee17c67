"""The scan panels, driven by real events, with the shipped models."""

import json
from dataclasses import replace
from pathlib import Path

import pypdfium2
import pytest
from PIL import Image
from PySide6.QtCore import QMimeData, QPointF, QRect, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QGuiApplication, QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QMessageBox

from app.panels.scan import jobs, transcript
from app.panels.scan.digit_fonts import DigitFonts
from app.panels.scan.phrases import explain, format_titles
from app.tasks.process import WorkerProcess
from prototypes.profile.digit_templates import list_fonts
from recognizer.errors import FileError
from recognizer.scan.export import FORMATS
from recognizer.scan.load import sheets
from tests import digit_pages
from tests.app.window.user import answering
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
def panel(make_panel, settle, book):
    panel = make_panel()
    panel.open(book)
    settle(panel)
    return panel


def on_page(panel, x, y):
    return panel.review.page.mapFromScene(QPointF(x, y))


def click_on_page(panel, character):
    position = panel.text().index(character)
    box = panel.review.text.transcript.box(position, position + 1)
    middle = on_page(panel, (box.left + box.right) / 2, (box.top + box.bottom) / 2)
    QTest.mouseClick(panel.review.page.viewport(), LEFT, pos=middle)
    return box


def correct(panel, character="강", typed="x"):
    click_on_page(panel, character)
    QTest.keyClicks(panel.review.text, typed)


def drag_round_second_line(panel):
    viewport, (width, height) = panel.review.page.viewport(), panel.open_pages.leaf.reading.size
    start, end = on_page(panel, width - 5, height - 5), on_page(panel, 5, 66)
    QTest.mousePress(viewport, LEFT, pos=start)
    QTest.mouseMove(viewport, end)
    QTest.mouseRelease(viewport, LEFT, pos=end)


def drop(panel, *paths):
    offer = QMimeData()
    offer.setUrls([QUrl.fromLocalFile(path) for path in paths])
    actions = Qt.DropAction.MoveAction | Qt.DropAction.CopyAction
    how = QPointF(panel.rect().center()), actions, offer, LEFT, Qt.KeyboardModifier.ShiftModifier
    for event in (QDragEnterEvent(*how), QDropEvent(*how)):
        QGuiApplication.sendEvent(panel.windowHandle(), event)
    return event.isAccepted() and event.dropAction() == Qt.DropAction.CopyAction


def export(panel, format, path):
    with answering(path):
        panel.export_button.menu().actions()[list(format_titles()).index(format)].trigger()


def test_pages_are_read_and_keep_their_corrections(panel):
    assert panel.text() == FIRST and panel.status.isHidden()
    correct(panel)
    QTest.mouseClick(panel.review.next, LEFT)
    assert panel.text() == SECOND and panel.review.title.text().startswith("2 / 2")
    QTest.mouseClick(panel.review.previous, LEFT)
    assert panel.text() == FIRST.replace("강", "x")


def test_files_are_dropped_and_others_are_left_to_the_window(make_panel, settle, book, tmp_path):
    panel = make_panel()
    assert not drop(panel, tmp_path / "ink.jsonl")
    assert drop(panel, book, book)
    settle(panel)
    assert (panel.text(), len(panel.open_pages.leaves)) == (FIRST, 4)


def test_a_screenshot_is_pasted_and_its_text_copied(make_panel, settle):
    panel, clipboard = make_panel(), QGuiApplication.clipboard()
    clipboard.setText("no picture")
    assert not panel.paste()
    clipboard.setImage(QImage.fromData(encoded(Image.fromarray(page_of(SECOND)), "PNG")))
    assert panel.paste()
    settle(panel)
    QTest.mouseClick(panel.copy_button, LEFT)
    assert clipboard.text() == SECOND


def test_page_and_text_point_into_each_other_even_after_an_emoji(panel):
    text = panel.review.text
    text.insertPlainText("😀 ")
    box = click_on_page(panel, "조")
    assert text.textCursor().selectedText() == "조"
    right_half = text.cursorRect().center()
    right_half.setX(right_half.x() - 3)
    click_on_page(panel, "바")
    QTest.mouseClick(text.viewport(), LEFT, pos=right_half)
    assert panel.review.page.current == box


def test_a_candidate_is_one_click_away_and_can_be_undone(panel):
    click_on_page(panel, "흔")
    rival = panel.review.choices[1].text()
    QTest.mouseClick(panel.review.choices[1], LEFT)
    assert panel.text() == FIRST.replace("흔", rival) != FIRST
    panel.undo()
    assert panel.text() == FIRST and panel.may_close()


def test_an_unsure_character_is_marked_until_it_is_confirmed(panel):
    leaf, position = panel.open_pages.leaf, FIRST.index("용")
    confidences = leaf.transcript.confidences.copy()
    confidences[:, 0], confidences[position, 0] = 1, 0.5
    leaf.correct(replace(leaf.transcript, confidences=confidences))
    panel.open_pages.turn_to(0)
    assert {mark.cursor.selectedText() for mark in panel.review.text.extraSelections()} == {"용"}
    assert panel.review.page.unsure == [leaf.transcript.box(position, position + 1)]
    QTest.mouseClick(panel.review.doubts, LEFT)
    QTest.mouseClick(panel.review.choices[0], LEFT)
    assert panel.text() == FIRST and panel.review.doubts.isHidden() and not panel.review.page.unsure


def test_going_to_a_doubt_zooms_in_on_small_print(make_panel, settle, tmp_path, monkeypatch):
    monkeypatch.setattr(transcript, "UNSURE_BELOW", 1.1)
    Image.fromarray(Paper(2000, 400).write(1400, 200, SECOND).image).save(tmp_path / "wide.png")
    panel = make_panel()
    panel.open(tmp_path / "wide.png")
    settle(panel)
    QTest.mouseClick(panel.review.doubts, LEFT)
    left, top, right, bottom = panel.review.page.current
    shown = QRect(on_page(panel, left, top), on_page(panel, right, bottom))
    assert shown.height() > 12 and panel.review.page.viewport().rect().contains(shown)


def test_a_doubtful_number_is_flagged_whole(make_panel, settle, tmp_path, monkeypatch):
    monkeypatch.setattr(transcript, "UNSURE_BELOW", 1.1)
    Image.fromarray(digit_pages.written("2047")).save(tmp_path / "amount.png")
    panel = make_panel("digits")
    panel.open(tmp_path / "amount.png")
    settle(panel)
    assert panel.review.text.extraSelections()[0].cursor.selectedText() == "2047"
    assert panel.review.doubts.text() == "1 to check"


def test_a_dragged_region_is_read_alone_and_the_page_comes_back(panel, settle):
    correct(panel, "흔")
    drag_round_second_line(panel)
    settle(panel)
    assert panel.text() == PROSE[1]
    QTest.mouseClick(panel.review.whole, LEFT)
    assert panel.text() == FIRST.replace("흔", "x")


def test_cancelling_keeps_what_was_read_and_the_rest_can_follow(make_panel, settle, book, qtbot):
    panel = make_panel()

    def cancel_after_one():
        if panel.text() and panel.open_pages.reading:
            panel.open_pages.changed.disconnect(cancel_after_one)
            QTest.mouseClick(panel.status.cancel, LEFT)

    panel.open_pages.changed.connect(cancel_after_one)
    panel.open(book)
    settle(panel)
    assert (panel.text(), panel.status.label.text()) == (FIRST, "1 of 2 pages read")
    QTest.mouseClick(panel.status.resume, LEFT)
    settle(panel)
    assert panel.open_pages.leaves[1].transcript.text == SECOND


def test_a_bad_file_leaves_the_open_pages_and_does_not_stop_others(panel, settle, tmp_path):
    (bad := tmp_path / "<b>빈.png").touch()
    panel.open(bad)
    settle(panel)
    assert (panel.notice.label.text(), panel.text()) == ("<b>빈.png: the file is empty", FIRST)
    panel.open(bad, save_pages(tmp_path / "good.png", SECOND))
    settle(panel)
    assert panel.notice.isVisible() and panel.text() == SECOND


def test_a_missing_model_is_told_once_and_stops_the_reading(make_panel, settle, book, monkeypatch):
    def missing(_):
        raise FileError("print_reader.onnx", "this model file is missing")

    monkeypatch.setattr(jobs, "_reader", missing)
    panel = make_panel()
    panel.open(book)
    settle(panel)
    assert panel.notice.label.text() == "print_reader.onnx: this model file is missing"
    assert panel.open_pages.left == 2


@pytest.mark.filterwarnings("ignore:::PIL.Image")
def test_causes_are_given_in_korean_too(make_panel, tmp_path):
    make_panel(language="ko")
    for name, content, _ in bad_files():
        (tmp_path / name).write_bytes(content)
        with pytest.raises(FileError) as caught:
            list(sheets(tmp_path / name))
        assert (
            "가" <= explain(caught.value).removeprefix(f"{name}: ").removeprefix("PDF")[0] <= "힣"
        )


def test_every_format_is_exported_with_the_corrections(panel, settle, tmp_path):
    assert set(format_titles()) == set(FORMATS)
    correct(panel)
    paths = {name: tmp_path / f"out{format.suffix}" for name, format in FORMATS.items()}
    for name, path in paths.items():
        export(panel, name, path)
        settle(panel)
    corrected = FIRST.replace("강", "x")
    assert paths["text"].read_text("utf-8") == f"{corrected}\n\f{SECOND}\n"
    assert json.loads(paths["json"].read_bytes())["pages"][0]["text"] == corrected
    assert all("x물은" in paths[name].read_text("utf-8") for name in ("hocr", "alto", "csv"))
    page = pypdfium2.PdfDocument(paths["pdf"])[0]
    assert page.get_textpage().get_text_bounded().splitlines() == corrected.splitlines()
    assert panel.may_close()


def test_an_export_that_fails_is_told_and_never_replaces_the_scan(
    panel, settle, book, tmp_path, monkeypatch
):
    correct(panel)
    before = book.read_bytes()
    monkeypatch.chdir(tmp_path)
    for path in (book, Path(book.name), tmp_path / "gone" / "out.txt"):
        panel.exporter.export("text", path)
        settle(panel)
        assert path.name in panel.notice.label.text()
    assert book.read_bytes() == before and panel.open_pages.leaf.unsaved


def test_corrections_are_not_lost_without_a_question(panel, book):
    correct(panel)
    with answering(Answer.Cancel):
        assert not panel.may_close()
    for action in (
        lambda: panel.open(book),
        lambda: panel.engines.setCurrentIndex(1),
        panel.workings.templates_changed.emit,
    ):
        with answering(Answer.Cancel):
            action()
    assert "x" in panel.text() and panel.engines.currentData() == "full"
    panel.copy()
    assert panel.may_close()


def test_a_pasted_image_does_not_replace_corrections_without_a_question(panel, settle):
    QGuiApplication.clipboard().setImage(panel.grab().toImage())
    correct(panel)
    with answering(Answer.Cancel):
        panel.paste()
        settle(panel)
    assert panel.text() == FIRST.replace("강", "x")


def test_the_corrections_of_a_region_are_not_lost_without_a_question(panel, settle):
    drag_round_second_line(panel)
    settle(panel)
    correct(panel, PROSE[1][0])
    for action in (panel.review.whole.click, lambda: drag_round_second_line(panel)):
        with answering(Answer.Cancel):
            action()
    assert panel.text() == "x" + PROSE[1][1:]


def test_pages_that_are_about_to_be_replaced_take_no_corrections(panel, settle, book, gate):
    with gate:
        panel.open(book)
        correct(panel)
        assert panel.text() == FIRST
    settle(panel)
    correct(panel)
    assert panel.open_pages.leaf.unsaved


def test_a_cancelled_opening_never_replaces_later_corrections(panel, settle, book, gate):
    with gate:
        panel.open(book)
        QTest.mouseClick(panel.status.cancel, LEFT)
    correct(panel, "흔")
    drag_round_second_line(panel)
    settle(panel)
    QTest.mouseClick(panel.review.whole, LEFT)
    assert panel.text() == FIRST.replace("흔", "x")


@pytest.mark.parametrize(
    ("fault", "cause"), [(EOFError, "reader crashed"), (MemoryError, "not enough memory")]
)
def test_a_helper_that_fails_costs_no_correction(panel, settle, monkeypatch, fault, cause):
    def fail(*_):
        raise fault

    correct(panel)
    monkeypatch.setattr(WorkerProcess, "_ask", fail)
    drag_round_second_line(panel)
    settle(panel)
    assert cause in panel.notice.label.text()
    assert panel.text() == FIRST.replace("강", "x") and panel.open_pages.leaf.unsaved


def test_closing_in_mid_scan_is_asked_about(make_panel, book, gate):
    panel = make_panel()
    with gate:
        panel.open(book)
        with answering(Answer.Discard):
            assert panel.may_close()


def test_a_narrow_panel_puts_the_page_above_its_text(panel):
    assert panel.review.orientation() == Qt.Orientation.Horizontal
    panel.resize(500, 420)
    assert (panel.width(), panel.review.orientation()) == (500, Qt.Orientation.Vertical)


def test_the_classic_engine_shows_its_workings(panel, settle):
    assert panel.workings.isHidden()
    panel.engines.setCurrentIndex(1)
    settle(panel)
    click_on_page(panel, "물")
    settle(panel, lambda: panel.workings.traced)
    view, loupe = panel.workings.view, panel.workings.loupe
    assert view.account.text().startswith("물")
    labels = {item.toPlainText() for item in view.plot.items() if hasattr(item, "toPlainText")}
    assert "물" in labels and len(labels) > 2
    for switch in view.switches:
        before = loupe.grab().toImage()
        switch.click()
        assert loupe.grab().toImage() != before


@pytest.mark.parametrize("kind", ["hand", "digits"])
def test_the_other_kinds_show_theirs(make_panel, settle, tmp_path, kind):
    image = page_of("바람이 분다") if kind == "hand" else digit_pages.written("2047")
    Image.fromarray(image).save(tmp_path / "line.png")
    panel = make_panel(kind)
    panel.engines.setCurrentIndex(1)
    panel.open(tmp_path / "line.png")
    settle(panel, lambda: panel.workings.traced)
    assert " ".join(word.text for word in panel.workings.traced.words) == panel.text()
    before = panel.workings.loupe.grab().toImage()
    panel.workings.view.show_trace(None, QPointF())
    assert panel.workings.loupe.grab().toImage() != before


def test_adding_a_font_has_the_pages_read_again(panel, settle, book, tmp_path):
    panel.engines.setCurrentIndex(1)
    settle(panel)
    QTest.mouseClick(panel.workings.view.fonts, LEFT)
    dialog = panel.findChild(DigitFonts)
    dialog.add(book)
    assert "not a font file" in dialog.notice.label.text()
    dialog.add(FONT)
    dialog.accept()
    assert len(list_fonts(tmp_path / "profile")) == 1 and panel.open_pages.reading
    settle(panel)
    assert jobs._reader(panel.open_pages.engine).lines._classifier._own_digits
