"""One document of every kind of page: opened, saved, and brought back after a crash."""

import errno
import json
import os
import shutil
from pathlib import Path

import pikepdf
import pypdfium2
import pytest
from PIL import Image
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QMessageBox

from app.documents import scan_copies, storage
from app.documents.recovery import recovery_folder
from recognizer.formats.table import open_file
from tests.app.imports.reviewer import correct, settle, text_of
from tests.app.pad.hand import read, write_text
from tests.app.window.user import answering, complaint, press
from tests.notes_pdf import handwriting
from tests.paper import PROSE, page_of
from tests.scan_files import encoded, save_pages

pytestmark = pytest.mark.usefixtures("gate", "fake_recognizer")

SAMPLE = Path(__file__).parents[1] / "documents" / "samples" / f"version-1{scan_copies.SUFFIX}"
CORRECTED = "x" + PROSE[0][1:]
SKETCH = "100 300 200 200 300 300 300 420 100 420 100 300 300 300"


@pytest.fixture
def book(tmp_path):
    return save_pages(tmp_path / "책.pdf", *PROSE[:2])


@pytest.fixture
def corrected(window, book):
    window.open(book)
    correct(settle(window), PROSE[0][0])
    return window


def texts(window):
    return [page.text for page in settle(window).editor.document.pages]


def save(window, path):
    window.controller.save_to(path)
    window.controller.file_queue.wait()
    return path


def notebook(path):
    def page(strokes):
        drawn = "".join(
            f'<stroke tool="pen" color="#cc0000ff" width="2">{s}</stroke>' for s in strokes
        )
        return f'<page width="400" height="500"><layer>{drawn}</layer></page>'

    def written(text, top):
        return [" ".join(map(str, s[:, :2].ravel())) for s in handwriting(text, top=top)]

    pages = page([*written("오늘 회의", 40), SKETCH]) + page(written("학교", 300))
    path.write_text(f"<xournal>{pages}</xournal>")
    return path


def red_rows(image):
    """The shares of its height at which a page's ink begins and ends."""
    rows = (image[..., 0].astype(int) - image[..., 1] > 80).any(axis=1).nonzero()[0]
    return rows[0] / len(image), rows[-1] / len(image)


def test_a_notebook_keeps_its_pages_places_and_sketch(window, tmp_path):
    window.open(source := notebook(tmp_path / "공책.xopp"))
    assert texts(window) == ["오늘 회의", "학교"]
    correct(window, "늘")
    saved = save(window, tmp_path / "a.heullim")
    source.unlink()
    window.controller.new()
    window.open(saved)
    assert texts(window) == ["오x 회의", "학교"]
    window.exporter.export("pdf", output := tmp_path / "a.pdf")
    settle(window)
    exported = pypdfium2.PdfDocument(output)
    assert [page.get_textpage().get_text_range() for page in exported] == ["오x 회의", "학교"]
    first, second = (page.render(rev_byteorder=True).to_numpy() for page in exported)
    assert [page.get_size() for page in exported] == [pytest.approx((400, 500), abs=0.5)] * 2
    assert red_rows(first)[1] == pytest.approx(420 / 500, abs=0.01)
    assert red_rows(second)[0] == pytest.approx(300 / 500, abs=0.02)
    with open_file(window.editor.page.imported.source) as kept:
        assert red_rows(first) == pytest.approx(red_rows(kept.sheet(1).image), abs=0.01)


def test_files_of_every_kind_open_as_one_document(open_window, book, tmp_path):
    (ink := tmp_path / "ink.png").write_text('{"cells": [[[[0, 0], [5, 9]]]]}')
    document = SAMPLE.with_name("version-2.heullim")
    picture = save_pages(tmp_path / "page.png", PROSE[2]).rename(tmp_path / "page.jsonl")
    window = open_window(picture, document, ink, book)
    pages = settle(window).editor.document.pages
    assert [bool(page.imported) for page in pages] == [True, False, False, True, True]
    assert (pages[0].text, pages[-1].text) == (PROSE[2], PROSE[1])
    assert window.controller.path is None, "Save would write the others into one of them"


def test_the_paper_and_its_commands_come_back_on_a_written_page(corrected):
    assert not (corrected.do.insert.isEnabled() or corrected.tools.charset.isVisible())
    press(corrected, "Ctrl+Return")
    write_text(corrected.pad, "라가")
    assert read(corrected.pad) == f"{CORRECTED}\n\n라가\n\n{PROSE[1]}"
    assert corrected.pad.isVisible() and corrected.do.insert.isEnabled()
    assert not corrected.tools.kind.isVisible()


def test_a_saved_document_opens_whole_when_its_source_has_gone(corrected, book, tmp_path):
    book.unlink()
    saved = save(corrected, tmp_path / "a.heullim")
    corrected.controller.new()
    assert not list(corrected.controller.autosave.copy.backgrounds.iterdir())
    corrected.open(saved)
    corrected.controller.file_queue.wait()
    assert not corrected.import_reader.busy and texts(corrected) == [CORRECTED, PROSE[1]]
    assert corrected.import_view.picture.has_picture


def test_a_deleted_page_is_not_in_the_saved_file_and_can_still_come_back(corrected, tmp_path):
    press(corrected, "Ctrl+Shift+Del")
    (kept,) = storage.load(save(corrected, tmp_path / "a.heullim")).document.imports()
    with pikepdf.open(kept.source.open()) as pdf:
        assert (len(pdf.pages), kept.number, kept.count) == (1, 1, 1)
    press(corrected, "Ctrl+Z")
    assert texts(corrected) == [CORRECTED, PROSE[1]]
    with answering(QMessageBox.StandardButton.Discard):
        corrected.open(tmp_path / "a.heullim")
        corrected.controller.file_queue.wait()
    press(corrected, "F9")
    assert texts(corrected) == [PROSE[1]]


@pytest.mark.parametrize("crashes", [False, True])
def test_text_stays_on_its_page_when_the_source_changes(corrected, open_window, book, crashes):
    save_pages(book, *PROSE[1::-1])
    window = corrected
    if crashes:
        window.shut_down(keep_unsaved=True)
        window = settle(open_window())
    window.exporter.export("pdf", output := book.with_stem("out"))
    settle(window)
    pages = pypdfium2.PdfDocument(output)
    assert [page.get_textpage().get_text_range() for page in pages] == [CORRECTED, PROSE[1]]
    now, kept = ([p.render().to_pil() for p in pdf] for pdf in (pypdfium2.PdfDocument(book), pages))
    assert kept == now[::-1] != now


def test_corrections_outlast_a_crash_until_they_are_saved(corrected, open_window, book, tmp_path):
    corrected.keep_work()
    book.unlink()
    assert open_window().editor.document.empty  # a running window's copy is not taken from it
    assert {
        path.stat().st_mode & 0o077
        for path in recovery_folder().rglob("*")
        if path.suffix != ".lock"
    } == {0}
    corrected.controller.autosave.hand_over().release()  # as its death would
    after = open_window()
    assert texts(after) == [CORRECTED, PROSE[1]] and after.controller.modified
    save(after, tmp_path / "a.heullim")
    assert after.close() and not list(recovery_folder().iterdir())


def test_the_backgrounds_of_a_window_that_died_with_nothing_unsaved_go(window, open_window, book):
    window.open(book)
    copy = settle(window).controller.autosave.hand_over()
    open_window()
    assert list(copy.backgrounds.iterdir())
    copy.release()
    open_window()
    assert not list(recovery_folder().iterdir())


def test_a_file_opens_on_a_full_disk(window, book, monkeypatch):
    def refuse(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(os, "fsync", refuse)
    window.open(book)
    assert texts(window) == list(PROSE[:2])


def test_a_pasted_image_is_kept_with_its_corrections(window, open_window, qapp):
    qapp.clipboard().setImage(QImage.fromData(encoded(Image.fromarray(page_of("바람")), "PNG")))
    press(window, "Ctrl+V")
    correct(settle(window), "바")
    qapp.clipboard().clear()
    window.shut_down(keep_unsaved=True)
    assert text_of(settle(open_window())) == "x람"


def test_corrections_that_were_given_up_do_not_come_back(corrected):
    corrected.keep_work()
    with answering(QMessageBox.StandardButton.Discard):
        assert corrected.close()
    assert not list(recovery_folder().iterdir())


def test_a_recovery_copy_of_scans_comes_back_as_a_document(open_window):
    recovery_folder().mkdir(parents=True)
    shutil.copy(SAMPLE, recovery_folder())
    first = open_window()
    first.shut_down(keep_unsaved=True)
    window = open_window()
    assert texts(window) == ["바람x", "", ""] and "책.pdf" in window.notice.label.text()
    window.import_view.whole.click()
    assert texts(window)[0] == "바람x\n분다 y"


@pytest.mark.parametrize(
    ("change", "suffix"),
    [({"sources": []}, ".damaged"), ({"kind": 1}, ".damaged"), ({"version": 99}, SAMPLE.suffix)],
)
def test_a_copy_that_cannot_be_read_is_told_of_and_kept(open_window, change, suffix):
    recovery_folder().mkdir(parents=True)
    copy = recovery_folder() / SAMPLE.name
    copy.write_text(json.dumps(json.loads(SAMPLE.read_text()) | change))
    assert "could not be recovered" in complaint(open_window())
    assert list(recovery_folder().iterdir()) == [copy.with_suffix(suffix)]
