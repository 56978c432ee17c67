"""Learn from my notes."""

from multiprocessing import active_children

import pytest
from PySide6.QtWidgets import QFileDialog

from app.teaching.notes_dialog import NotesDialog
from tests.app.teaching.pupil import click
from tests.app.teaching.test_adaptation import saved, texts_in, write
from tests.app.window.user import press
from tests.notebooks import notebook, page, written


@pytest.fixture
def start(window, tmp_path, monkeypatch):
    """Chooses a notebook and a missing file."""
    path = tmp_path / "공책.xopp"
    path.write_bytes(notebook(page(written("우리 나라"))))
    names = [str(path), str(tmp_path / "<b>gone.pdf")]
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: (names, ""))

    def start():
        press(window, "Ctrl+Alt+N")
        dialog = window.findChild(NotesDialog)
        click(dialog.choose)
        return dialog

    return start


def test_notes_become_habits_in_one_step_that_can_be_undone(window, start, until):
    write(window, "학교")
    assert texts_in(saved(window.teacher, until)) == "학교"
    dialog, shares = start(), []
    dialog.bar.valueChanged.connect(shares.append)
    until(dialog.choose.isEnabled)
    assert shares == sorted(shares) and shares[-1] == dialog.bar.maximum()
    outcome, trouble = dialog.status.text().splitlines()
    assert outcome == "Syllables learnt from your notes: 4" and "<b>gone.pdf" in trouble
    assert texts_in(saved(window.teacher, until)) == "학교우리나라"
    click(dialog.leave)
    window.teacher.undo()
    assert texts_in(saved(window.teacher, until)) == "학교"


def test_cancelling_stops_the_work_and_stores_nothing(window, start, until):
    others = set(active_children())
    dialog = start()
    until(lambda: set(active_children()) - others)
    click(dialog.leave)
    assert set(active_children()) <= others
    assert texts_in(saved(window.teacher, until)) == ""


def test_it_is_not_offered_while_adaptation_is_off(window):
    press(window, "Ctrl+Alt+A")
    assert not window.teacher.adaptation.notes_action.isEnabled()
