"""The scan view within the window: what follows it, and what outlasts a crash or a logout."""

import json
import shutil
from pathlib import Path

import pytest
from PIL import Image
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QMessageBox

from app.documents.recovery import recovery_folder
from app.panels.scan import storage
from tests.app.pad.hand import read, write_text
from tests.app.panels.scan.conftest import gate, settle  # noqa: F401
from tests.app.window.user import answering, press
from tests.paper import PROSE, page_of
from tests.scan_files import encoded, save_pages

pytestmark = pytest.mark.usefixtures("gate", "fake_recognizer")

SAMPLE = Path(__file__).parents[1] / "panels" / "scan" / "samples" / f"version-1{storage.SUFFIX}"


@pytest.fixture
def scanned(window, settle, tmp_path):  # noqa: F811
    window.open(save_pages(tmp_path / "책.tif", *PROSE[:2]))
    settle(window.views.scan)
    return window


def correct(window):
    text = window.views.scan.review.text
    text.go_to(0)
    QTest.keyClicks(text, "x")
    return text.toPlainText()


def copies():
    return list(recovery_folder().glob(f"*{storage.SUFFIX}"))


def test_the_keys_and_the_status_bar_follow_what_is_in_view(scanned, qtbot):
    scan = scanned.views.scan
    assert scan.width() > 0.95 * scanned.width() and not scanned.pad.isVisible()
    assert scanned.windowTitle().startswith("책.tif") and not scanned.do.delete_page.isEnabled()
    press(scanned, "Ctrl+PgDown")
    qtbot.waitUntil(lambda: scanned.status.summary.text().startswith("Page 2 of 2"))
    correct(scanned)
    scanned.do.undo.trigger()
    assert scan.text() == PROSE[1]
    press(scanned, "Ctrl+Shift+W")
    write_text(scanned.pad, "라가")
    assert read(scanned.pad) == "라가" and scanned.do.delete_page.isEnabled()
    assert "Page" not in scanned.status.summary.text()
    cursor = scanned.pad.editor.cursor
    press(scanned, "Ctrl+Shift+O")
    press(scanned, "F3")
    assert scanned.pad.editor.cursor == cursor and not scanned.status.unsure.isVisible()


def test_a_refused_change_of_kind_leaves_the_control_as_it_was(scanned):
    corrected, chooser = correct(scanned), scanned.scan_tools.kind
    before = chooser.currentIndex()
    with answering(QMessageBox.StandardButton.Cancel):
        chooser.setCurrentIndex(before + 1)
        chooser.activated.emit(before + 1)
    assert (chooser.currentIndex(), scanned.views.scan.text()) == (before, corrected)


def test_corrections_outlast_a_crash_until_they_are_exported(
    scanned,
    open_window,
    settle,  # noqa: F811
    qtbot,
    tmp_path,
):
    corrected = correct(scanned)
    qtbot.waitUntil(lambda: bool(copies()), timeout=30_000)
    assert not open_window().views.scanning  # a running window's copy is not taken from it
    scanned.views.scan.recovery.autosave.copy.release()  # as its death would
    after = open_window()
    settle(scan := after.views.scan)
    assert after.views.scanning and scan.open_pages.unsaved
    assert [page.transcript.text for page in scan.open_pages.pages] == [corrected, PROSE[1]]
    scan.exporter.export("text", tmp_path / "out.txt")
    settle(scan)
    after.keep_work()
    assert copies() == []


def test_a_pasted_image_is_kept_with_its_corrections(window, open_window, settle, qapp):  # noqa: F811
    qapp.clipboard().setImage(QImage.fromData(encoded(Image.fromarray(page_of("바람")), "PNG")))
    press(window, "Ctrl+V")
    settle(window.views.scan)
    qapp.clipboard().clear()
    corrected = correct(window)
    window.shut_down(keep_unsaved=True)
    settle(scan := open_window().views.scan)
    assert scan.text() == corrected and scan.review.page.has_picture


def test_corrections_that_were_given_up_do_not_come_back(scanned):
    correct(scanned)
    scanned.keep_work()
    assert copies()
    with answering(QMessageBox.StandardButton.Discard):
        assert scanned.close()
    assert copies() == []


def test_a_copy_of_version_1_opens_even_without_its_file(open_window):
    recovery_folder().mkdir(parents=True)
    shutil.copy(SAMPLE, recovery_folder())
    scan = open_window().views.scan
    page = scan.open_pages.pages[0]
    assert (scan.text(), page.reading.transcript.running()) == ("바람x", "바람이 분다 y")
    assert page.reading.transcript.confirmed == {0} and len(scan.open_pages.pages) == 3


@pytest.mark.parametrize("change", [{"in_view": 7}, {"sources": []}, {"kind": 1}])
def test_a_copy_that_cannot_be_read_is_told_and_put_aside(open_window, change):
    recovery_folder().mkdir(parents=True)
    (recovery_folder() / SAMPLE.name).write_text(
        json.dumps(json.loads(SAMPLE.read_text()) | change)
    )
    assert "could not be recovered" in open_window().views.scan.notice.label.text()
    assert [path.suffix for path in recovery_folder().iterdir()] == [".damaged"]


def test_a_newer_versions_copy_is_told_of_and_left_as_it_is(open_window):
    recovery_folder().mkdir(parents=True)
    newer = recovery_folder() / SAMPLE.name
    newer.write_text(json.dumps(json.loads(SAMPLE.read_text()) | {"version": 99}))
    assert "newer Heullim" in open_window().views.scan.notice.label.text()
    assert list(recovery_folder().iterdir()) == [newer]


def test_copying_or_an_empty_export_saves_nothing(scanned, settle, tmp_path):  # noqa: F811
    scan = scanned.views.scan
    correct(scanned)
    scan.copy_all()
    scan.exporter.export("tables", tmp_path / "out.csv")
    settle(scan)
    assert scan.notice.label.text() == "out.csv: not written, since no table was found"
    assert not (tmp_path / "out.csv").exists()
    with answering(QMessageBox.StandardButton.Cancel):
        assert not scanned.close()
    scanned.keep_work()
    assert [copy.stat().st_mode & 0o077 for copy in copies()] == [0]


@pytest.mark.parametrize("crashes", [False, True])
def test_no_searchable_copy_is_made_of_a_changed_pdf(
    window,
    open_window,
    settle,  # noqa: F811
    qtbot,
    tmp_path,
    crashes,
):
    window.open(source := save_pages(tmp_path / "책.pdf", *PROSE[:2]))
    settle(window.views.scan)
    corrected = correct(window)
    save_pages(source, *PROSE[1::-1])
    if crashes:
        window.shut_down(keep_unsaved=True)
        window = open_window()
    scan = window.views.scan
    qtbot.waitUntil(lambda: not scan.busy, timeout=30_000)
    scan.notice.hide()
    scan.exporter.export("pdf", tmp_path / "out.pdf")
    qtbot.waitUntil(lambda: not scan.busy, timeout=30_000)
    assert "책.pdf: it has changed since it was opened" in scan.notice.label.text()
    assert scan.notice.isVisible() and not (tmp_path / "out.pdf").exists()
    assert scan.text() == corrected and scan.open_pages.unsaved
