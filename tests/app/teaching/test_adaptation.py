"""Learning without being asked."""

from PySide6.QtWidgets import QMessageBox

from app.documents.model import Place
from app.window.dialogs.preferences import Preferences
from prototypes.profile.store import Profile
from recognizer.online.results import Lesson
from tests.app.teaching.pupil import click, write_line
from tests.ink import textbook
from tests.prototypes.profile.examples import files_in, stored


def saved(teacher, until):
    """Return the habits on the disk, once all that stands is counted."""
    done = []
    teacher.count_uses()
    teacher.profile_worker.sync(teacher.folder, then=done.append)
    until(lambda: done)
    return Profile(teacher.folder).load().habits


def texts_in(habits):
    return "".join(each.text for each in habits.observations)


def write(window, text, line=0):
    assert write_line(window.pad, [textbook(each).strokes for each in text], line) == text


def test_what_stands_is_learnt_quietly_and_a_correction_takes_it_back(window, until, qtbot):
    teacher, unadapted = window.teacher, window.worker.recognizer
    write(window, "학교에")
    with qtbot.assertNotEmitted(window.worker.recognizer_changed):
        assert texts_in(saved(teacher, until)) == "학교에"
    assert window.worker.recognizer is not unadapted
    assert not teacher.lessons

    window.pad.editor.pick(Place(0, 1))
    window.pad.correct("꾜")
    window.pad.editor.pick(Place(1, 0))
    until(lambda: teacher.contents.habits.words)
    habits = saved(teacher, until)
    assert (texts_in(habits), habits.words) == ("학에", ("학꾜에",))

    window.pad.editor.undo()
    assert not saved(teacher, until).words


def test_it_can_be_switched_off_and_forgotten(window, until):
    teacher = window.teacher
    write(window, "하늘")
    assert texts_in(saved(teacher, until)) == "하늘"
    window.show_preferences()
    dialog = window.findChild(Preferences)
    dialog.adapt.click()
    dialog.hide()
    write(window, "바다", line=1)
    habits = saved(teacher, until)
    assert (habits.enabled, texts_in(habits)) == (False, "하늘")
    assert not any(c.scores.personal for c in teacher.recognizer.read(textbook("늘")).candidates)

    dialog.show()
    click(dialog.forget)
    box = window.findChild(QMessageBox)
    click(next(button for button in box.buttons() if button is not box.defaultButton()))
    habits = saved(teacher, until)
    assert (habits.enabled, habits.observations) == (False, ())
    assert not dialog.forget.isEnabled()


def test_forgetting_leaves_no_written_text_in_any_file(window, until):
    teacher = window.teacher
    teacher.teach([Lesson(textbook("호"), "호", before="비밀번")])
    until(teacher.adaptation.forget_action.isEnabled)
    assert "비밀번".encode() in files_in(teacher.folder)["spare.jsonl"]
    teacher.adaptation.forget()
    teacher.close()
    assert not any("비밀번".encode() in each for each in files_in(teacher.folder).values())
    assert stored(teacher.folder) == "호"
