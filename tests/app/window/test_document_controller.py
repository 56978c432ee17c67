"""Opening, saving and recovering, and that no trouble costs the open page."""

import errno
import json
import os
import subprocess
import sys
import threading
from pathlib import Path

import pytest
from filelock import FileLock
from PySide6.QtWidgets import QMessageBox

from app.documents import autosave, storage
from app.documents.recovery import recovery_folder
from app.ui import questions
from tests.app.imports.reviewer import settle
from tests.app.pad.fake import strokes_for
from tests.app.pad.hand import read, write_text
from tests.app.window.user import answering, complaint, drop, press

Button = QMessageBox.StandardButton

pytestmark = pytest.mark.usefixtures("fake_recognizer")


@pytest.fixture
def written(window):
    write_text(window.pad, "가나")
    read(window.pad)
    return window


def crash(window):
    window.shut_down(keep_unsaved=True)


def save(window, path):
    window.controller.save_to(path)
    window.controller.file_queue.wait()


def test_the_pen_writes_on_during_a_save_and_what_it_wrote_stays_unsaved(
    written, tmp_path, monkeypatch
):
    disk, real_save = threading.Event(), storage.save
    monkeypatch.setattr(storage, "save", lambda *a, **k: disk.wait(2) and real_save(*a, **k))
    written.controller.save_to(tmp_path / "a.heullim")
    write_text(written.pad, "다", index=2)
    assert read(written.pad) == "가나다"
    disk.set()
    written.controller.file_queue.wait()
    assert storage.load(tmp_path / "a.heullim").document.text == "가나"
    assert written.isWindowModified() and written.controller.path == tmp_path / "a.heullim"
    written.controller.autosave.flush()
    assert storage.load(written.controller.autosave.copy.path).document.text == "가나다"


def test_closing_waits_for_a_save_and_a_failed_one_keeps_the_window(written, tmp_path):
    folder = tmp_path / "folder"
    folder.mkdir()
    save(written, folder / "a.heullim")
    written.pad.editor.type("끝")
    folder.rename(tmp_path / "moved")
    with answering(Button.Save):
        assert not written.close()
    assert "not saved" in complaint(written)
    written.controller.save_to(tmp_path / "b.heullim")
    assert written.close()
    assert storage.load(tmp_path / "b.heullim").document.text == "가나끝"


def test_ink_from_another_program_is_dropped_read_and_never_saved_over(window, tmp_path):
    path = tmp_path / "A&B.jsonl"
    path.write_text(json.dumps({"cells": [strokes_for("다"), [], strokes_for("가")]}), "utf-16")
    before = path.read_bytes()
    assert drop(window, path)
    assert read(window.pad) == "다 가"
    assert window.menus.recent[0].text() == "A&&B.jsonl"
    with answering(tmp_path / "kept"):
        press(window, "Ctrl+S")
    window.controller.file_queue.wait()
    assert storage.load(tmp_path / "kept.heullim").document.text == "다 가"
    assert path.read_bytes() == before


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("gone.heullim", None, "No such file"),
        ("short.heullim", b'{"format":"heullim-document","pages":[{"li', "cut short"),
        ("newer.heullim", b'{"format":"heullim-document","version":99}', "newer"),
        ("nan.jsonl", b'{"cells": [[[[NaN, 0]]]]}', "NaN"),
        ("blank.jsonl", b'{"cells": [[]]}', "no handwriting"),
        ("letter.hwp", b"\xd0\xcf\x11\xe0", "no known format"),
    ],
)
def test_a_bad_file_is_named_and_the_page_is_untouched(written, tmp_path, name, content, cause):
    if content:
        (tmp_path / name).write_bytes(content)
    state = written.pad.editor.state
    written.open(tmp_path / name)
    text = complaint(written)
    assert name in text and cause in text
    assert written.pad.editor.state is state


def test_a_bad_record_is_named_and_the_rest_are_shown(window, tmp_path):
    (path := tmp_path / "ink.jsonl").write_text('{"cells": 7}\n{"cells": [[[[0, 0], [5, 9]]]]}')
    window.open(path)
    assert "line 1" in settle(window).notice.label.text()
    assert not window.pad.editor.document.empty


def test_the_cause_is_given_in_korean_too(open_window, tmp_path):
    window = open_window(tmp_path / "{없음}.heullim", language="ko")
    assert "{없음}.heullim: 파일이나 폴더가 없습니다" in complaint(window)


def test_closing_asks_about_unsaved_work(written):
    with answering(Button.Cancel):
        assert not written.close()
    written.controller.autosave.flush()
    with answering(Button.Discard):
        assert written.close()
    assert not list(recovery_folder().iterdir())


def test_undoing_back_to_what_was_saved_leaves_nothing_to_save(written, tmp_path):
    save(written, tmp_path / "a.heullim")
    written.pad.editor.type("끝")
    assert written.isWindowModified()
    written.pad.editor.undo()
    assert not written.isWindowModified()


@pytest.mark.parametrize("number", [errno.ENOSPC, errno.EROFS])
def test_a_save_cut_short_keeps_the_old_file_and_the_page(written, tmp_path, monkeypatch, number):
    def refuse(_):
        raise OSError(number, os.strerror(number))

    path = tmp_path / "a.heullim"
    save(written, path)
    written.pad.editor.type("끝")
    monkeypatch.setattr(os, "fsync", refuse)
    press(written, "Ctrl+S")
    assert f"{path}: {os.strerror(number)}" in complaint(written)
    assert storage.load(path).document.text == "가나" and list(tmp_path.iterdir()) == [path]
    assert written.isWindowModified() and written.pad.editor.text == "가나끝"


def test_folders_that_cannot_be_written_are_told_of(open_window, tmp_path, monkeypatch):
    (tmp_path / "file").touch()  # no folder can be made under a file, not even by root
    for kind in ("STATE", "CONFIG"):
        monkeypatch.setenv(f"XDG_{kind}_HOME", str(tmp_path / "file"))
    window = open_window()
    write_text(window.pad, "가")
    window.controller.autosave.flush()
    assert "Autosave is not working" in window.notice.label.text()
    window.settings.save()
    assert "settings.json" in window.notice.label.text()
    assert read(window.pad) == "가"
    window.exporter.export("text", tmp_path / "file" / "a.txt")
    assert "a.txt" in settle(window).notice.label.text()


def test_a_recovered_document_still_belongs_to_its_file(written, open_window, tmp_path):
    written.controller.save_to(tmp_path / "a.heullim")
    written.pad.editor.type("끝")
    crash(written)
    window = open_window()
    press(window, "Ctrl+S")
    window.controller.file_queue.wait()
    assert storage.load(tmp_path / "a.heullim").document.text == "가나끝"


@pytest.mark.parametrize("keys", ["x", "Ctrl+S"])
def test_the_news_of_a_recovery_goes_once_the_work_goes_on(written, open_window, tmp_path, keys):
    save(written, tmp_path / "a.heullim")
    written.pad.editor.type("끝")
    crash(written)
    window = open_window()
    assert window.notice.isVisible()
    press(window, keys)
    window.controller.file_queue.wait()
    assert not window.notice.isVisible()


def test_a_new_document_does_not_inherit_the_rare_copies_of_a_large_one(
    written, qtbot, monkeypatch
):
    monkeypatch.setattr(autosave, "DELAY", 1)
    monkeypatch.setattr(autosave, "SHARE", 1e-6)  # so that this document counts as large
    written.controller.autosave.flush()
    with answering(Button.Discard):
        written.controller.new()
    written.pad.editor.type("끝")
    qtbot.waitUntil(written.controller.autosave.copy.path.exists)


def test_a_running_window_keeps_its_copy_to_itself(written, open_window):
    written.controller.autosave.flush()
    assert open_window().pad.editor.document.empty


def test_the_work_of_two_crashed_windows_is_offered_in_turn(written, open_window):
    other = open_window()
    other.pad.editor.type("둘")
    crash(written)
    crash(other)
    window = open_window()
    texts = {window.pad.editor.text}
    with answering(Button.Discard):
        window.notice.button.click()
    assert texts | {window.pad.editor.text} == {"가나", "둘"}


def test_a_damaged_copy_is_put_aside(written, open_window):
    crash(written)
    (copy,) = recovery_folder().iterdir()
    copy.write_bytes(copy.read_bytes()[:200])
    assert copy.stem in complaint(open_window())
    assert list(recovery_folder().iterdir()) == [copy.with_suffix(".damaged")]


@pytest.fixture
def outdated(written, open_window, tmp_path):
    """A window with changes to a.heullim, which another window has saved since."""
    save(written, path := tmp_path / "a.heullim")
    other = open_window(path)
    other.pad.editor.type("새")
    save(other, path)
    written.pad.editor.type("끝")
    return written


def text_in(path):
    return storage.load(path).document.text


@pytest.mark.parametrize(("answer", "is_replaced"), [(Button.Cancel, False), (Button.Yes, True)])
def test_a_newer_file_is_not_replaced_without_a_question(outdated, answer, is_replaced):
    path = outdated.controller.path
    newer = text_in(path)
    with answering(answer):
        save(outdated, path)
    assert "새" in newer and text_in(path) == ("가나끝" if is_replaced else newer)
    assert outdated.controller.modified is not is_replaced


def test_both_versions_can_be_kept(outdated, tmp_path, monkeypatch):
    monkeypatch.setattr(questions, "ask_where_to_save", lambda *_: tmp_path / "b.heullim")
    with answering(Button.Save):
        save(outdated, tmp_path / "a.heullim")
    assert "새" in text_in(tmp_path / "a.heullim") and text_in(tmp_path / "b.heullim") == "가나끝"


def test_a_file_that_was_only_touched_or_saved_twice_asks_nothing(written, tmp_path, monkeypatch):
    monkeypatch.setattr(questions, "ask_about_newer_file", lambda *_: pytest.fail("it asked"))
    save(written, path := tmp_path / "a.heullim")
    os.utime(path, (0, 0))
    for text in "하루":
        written.pad.editor.type(text)
        written.controller.save()
    written.controller.file_queue.wait()
    assert text_in(path) == "가나하루"


@pytest.mark.parametrize("has_hash", [True, False])
def test_an_old_recovery_copy_does_not_destroy_later_work(written, open_window, tmp_path, has_hash):
    save(written, path := tmp_path / "a.heullim")
    written.pad.editor.type("끝")
    crash(written)
    if not has_hash:  # as 0.1.0 wrote it
        (copy,) = recovery_folder().iterdir()
        copy.write_bytes(copy.read_bytes().replace(b"origin_sha256", b"unknown"))
    later = open_window(path)
    later.pad.editor.type("새")
    save(later, path)
    recovered = open_window()
    assert recovered.pad.editor.text == "가나끝"
    with answering(Button.Cancel):
        save(recovered, path)
    assert "새" in text_in(path)


@pytest.mark.parametrize(("answer", "text"), [(Button.Cancel, "가나"), (Button.Yes, "가나끝")])
def test_a_read_only_file_is_not_replaced_without_a_question(written, tmp_path, answer, text):
    save(written, path := tmp_path / "a.heullim")
    path.chmod(0o444)
    written.pad.editor.type("끝")
    with answering(answer):
        written.controller.save()
    written.controller.file_queue.wait()
    assert text_in(path) == text and path.stat().st_mode & 0o777 == 0o444


@pytest.mark.skipif(os.name == "nt", reason="Windows has no modes")
def test_only_its_owner_can_read_a_recovery_copy(written):
    recovery_folder().mkdir(0o755, parents=True, exist_ok=True)
    crash(written)
    paths = (recovery_folder(), *recovery_folder().iterdir())
    assert [path.stat().st_mode & 0o777 for path in paths] == [0o700, 0o600]


def test_a_copy_is_restored_where_no_lock_can_be_made(written, open_window, monkeypatch):
    def refuse(*_, **__):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    crash(written)
    monkeypatch.setattr(FileLock, "acquire", refuse)
    window = open_window()
    assert window.pad.editor.text == "가나" and window.notice.button.isHidden()


def test_a_copy_is_restored_past_a_stale_lock_where_no_byte_can_be_written(written):
    pytest.importorskip("resource")
    crash(written)
    (copy,) = recovery_folder().iterdir()
    copy.with_suffix(".lock").write_text("999999999\nheullim\n")
    program = (
        "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0));"
        "from app.documents.recovery import claim_orphan; print(claim_orphan().path)"
    )
    root = Path(__file__).parents[3]
    printed = subprocess.check_output([sys.executable, "-Bc", program], cwd=root, text=True)
    assert printed == f"{copy}\n"


def test_a_newer_versions_copy_stays_and_hides_no_other(written, open_window):
    crash(written)
    newer = recovery_folder() / "newer.heullim"
    newer.write_text(content := '{"format":"heullim-document","version":99}')
    window = open_window()
    assert f"{newer}: it was saved by a newer Heullim" in complaint(window)
    window.notice.button.click()
    assert window.pad.editor.text == "가나" and newer.read_text() == content
