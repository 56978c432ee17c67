import pytest
from PySide6.QtWidgets import QFileDialog, QInputDialog, QLineEdit, QMessageBox, QPushButton

from app.teaching.profiles import ProfileDialog
from prototypes.profile import folders
from prototypes.profile.archive import import_profile
from prototypes.profile.store import Profile
from tests.app.teaching.pupil import click, write_line
from tests.app.window.user import answering, press
from tests.ink import textbook
from tests.prototypes.profile.examples import lessons, stored, texts_in


@pytest.fixture
def window(launch, monkeypatch):
    monkeypatch.delenv("HEULLIM_PROFILE")
    Profile(folders.folder_in_use()).add(lessons("가"))
    return launch()


@pytest.fixture
def dialog(window):
    press(window, "Ctrl+Shift+P")
    return window.findChild(ProfileDialog)


def choose(dialog, label, answer=None):
    """Click the button with this label, and type `answer` into the dialog that comes up."""
    click(next(b for b in dialog.findChildren(QPushButton) if b.text() == label and b.isVisible()))
    if answer:
        asking = [*dialog.findChildren(QInputDialog), *dialog.findChildren(QFileDialog)]
        (asked,) = (each for each in asking if each.isVisible())
        asked.findChild(QLineEdit).setText(str(answer))
        asked.accept()


def names():
    return [folder.name for folder in folders.named_folders() if folder.exists()]


def test_a_new_profile_is_used_now_and_next_time_until_it_is_deleted(window, dialog, until):
    choose(dialog, "New...", "민수")
    until(lambda: folders.folder_in_use().name == "민수" and not window.teacher.lessons)
    dialog.list.setCurrentRow(0)
    choose(dialog, "Use")
    until(lambda: texts_in(window.teacher.contents) == "가")
    dialog.list.setCurrentRow(1)
    choose(dialog, "Delete...")
    assert names() == ["default", "민수"]
    choose(dialog.findChild(QMessageBox), "Delete")
    until(lambda: names() == ["default"] and dialog.list.count() == 1)


def test_renaming_the_profile_in_use_leaves_no_old_folder(window, until):
    write_line(window.pad, [textbook("산").strokes])
    press(window, "Ctrl+Shift+P")
    choose(window.findChild(ProfileDialog), "Rename...", "나/너")
    until(lambda: window.teacher.profile_name == "나_너")
    window.shut_down()
    assert (names(), stored(folders.folder_in_use())) == (["나_너"], "가")


def test_an_exported_profile_is_imported_as_a_new_one(window, dialog, until, tmp_path):
    choose(dialog, "Export...", tmp_path / "내 글씨")
    until(dialog.status.text)
    choose(dialog, "Import...", tmp_path / "내 글씨.heullim-profile")
    until(lambda: window.teacher.profile_name == "내 글씨")
    assert stored(window.teacher.folder) == "가"


def test_a_bad_import_is_named_and_changes_nothing(window, dialog, until, tmp_path):
    (bad := tmp_path / "bad.heullim-profile").write_text("rubbish")
    choose(dialog, "Import...", bad)
    until(lambda: str(bad) in dialog.status.text())
    assert names() == ["default"]


@pytest.fixture
def unsaved_lesson(window, until):
    lock = window.teacher.folder / ".lock"
    lock.unlink(missing_ok=True)
    lock.mkdir()  # this stops every save, even by root
    window.teacher.teach(lessons("나"))
    until(lambda: "saved as soon as" in window.notice.label.text())


@pytest.mark.usefixtures("unsaved_lesson")
def test_quitting_offers_to_export_unsaved_lessons(window, tmp_path, monkeypatch):
    with answering(QMessageBox.StandardButton.Cancel):
        assert not window.close()
    kept = tmp_path / "kept.heullim-profile"
    monkeypatch.setattr("app.ui.questions.ask_where_to_save", lambda *_: kept)
    with answering(QMessageBox.StandardButton.Save):
        assert window.close()
    import_profile(kept, tmp_path / "new")
    assert stored(tmp_path / "new") == "가나"


@pytest.mark.usefixtures("unsaved_lesson")
def test_lessons_that_the_folder_cannot_take_can_be_exported(window, dialog, until, tmp_path):
    choose(dialog, "Export...", tmp_path / "kept")
    until(lambda: "Exported" in dialog.status.text())
    import_profile(tmp_path / "kept.heullim-profile", tmp_path / "new")
    assert (stored(window.teacher.folder), stored(tmp_path / "new")) == ("가", "가나")
