"""Learning from use."""

import errno
import os
from dataclasses import replace

import pytest

from app.documents.model import Place
from app.pad.choices import Choices
from prototypes.profile.contents import Habits
from prototypes.profile.folders import folder_in_use
from prototypes.profile.store import FILE, Profile
from recognizer.hangul import Role
from tests.app.teaching.pupil import STAR, click, with_star, write_line
from tests.app.window.user import press
from tests.ink import textbook
from tests.prototypes.profile.examples import lessons, stored, texts_in


@pytest.fixture
def settle(until):
    """Waits until all that was asked of a teacher is saved and counts."""

    def settle(teacher):
        done = []
        teacher.profile_worker.sync(teacher.folder, then=done.append)
        until(lambda: done)
        return texts_in(teacher.contents)

    return settle


def correct(window, text):
    """Write 가 and say that it is `text`."""
    if window.pad.editor.document.empty:
        assert write_line(window.pad, [textbook("가").strokes]) == "가"
    window.pad.editor.pick(Place(0, 0))
    window.pad.correct(text)


def test_picking_another_candidate_teaches(window, settle):
    write_line(window.pad, [textbook("가").strokes])
    choices = next(each for each in window.findChildren(Choices) if each.isVisible())
    second = choices.buttons[1].text()
    click(choices.buttons[1])
    assert settle(window.teacher) == stored(window.teacher.folder) == second


def test_confirming_a_clear_win_teaches_nothing(window, settle):
    correct(window, "가")
    assert settle(window.teacher) == ""


def test_a_second_correction_replaces_the_first(window, settle):
    correct(window, "카")
    correct(window, "자")
    assert settle(window.teacher) == "자"
    assert window.teacher.corrections == {(Role.INITIAL, "ㅈ"): 1}


@pytest.mark.parametrize("text", ["판", "Q", "★"])
def test_a_change_of_wording_teaches_nothing(window, settle, text):
    correct(window, text)
    assert (settle(window.teacher), window.teacher.corrections) == ("", {})
    window.pad.editor.pick(Place(0, 0))
    window.pad.editor.type_over("몽", teach=True)
    assert (settle(window.teacher), window.pad.editor.text) == ("", "몽")


def test_a_shape_of_ones_own_is_learnt_from_a_correction(window, settle):
    assert write_line(window.pad, [with_star("딸"), [0.15 + 0.7 * STAR]])[0] != "딸"
    for index, text in enumerate("딸★"):
        window.pad.editor.pick(Place(0, index))
        window.pad.correct(text)
    assert settle(window.teacher) == "딸★"


def test_a_window_obeys_a_switch_that_another_has_turned_off(window, settle):
    write_line(window.pad, [textbook(each).strokes for each in "가을"])
    off = {"learns_from_use": False, "habits": Habits(enabled=False)}
    Profile(window.teacher.folder).change(lambda contents: replace(contents, **off))
    correct(window, "카")
    window.pad.editor.reset()
    window.shut_down()
    contents = Profile(window.teacher.folder).load()
    assert (contents.lessons, contents.habits) == ((), Habits(enabled=False))


def test_undoing_a_correction_takes_its_lesson_back(window, settle):
    correct(window, "카")
    for keys, learnt in (("Ctrl+Z", ""), ("Ctrl+Shift+Z", "카"), ("Ctrl+Alt+Z", "")):
        press(window, keys)
        assert settle(window.teacher) == stored(window.teacher.folder) == learnt
    assert (window.pad.editor.text, window.teacher.corrections) == ("카", {})


def test_learning_from_use_can_be_switched_off_for_good(launch, settle):
    press(first := launch(), "Ctrl+Shift+L")
    first.shut_down()
    correct(window := launch(), "카")
    assert settle(window.teacher) == ""
    press(window, "Ctrl+Shift+L")
    correct(window, "자")
    assert settle(window.teacher) == "자"


def test_quitting_at_once_loses_no_lesson(window):
    correct(window, "카")
    window.shut_down()
    assert stored(window.teacher.folder) == "카"


def test_readings_that_stand_count_as_uses(window):
    write_line(window.pad, [textbook("가").strokes] * 2)
    window.shut_down()
    assert sum(Profile(window.teacher.folder).load().uses.values()) == 4


def test_two_windows_share_what_they_learn(launch, settle):
    first, second = launch(), launch()
    correct(first, "카")
    correct(second, "자")
    settle(first.teacher)
    assert sorted(settle(second.teacher)) == sorted(settle(first.teacher)) == ["자", "카"]


def test_a_lesson_outlasts_a_full_disk(window, settle, monkeypatch):
    def full(_descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full)
        correct(window, "카")
        assert (settle(window.teacher), stored(window.teacher.folder)) == ("카", "")
        assert "No space left" in window.notice.label.text()
    window.shut_down()
    assert stored(window.teacher.folder) == "카"


def test_a_change_that_faults_is_told_and_blocks_no_later_lesson(window, settle, until):
    window.teacher.profile_worker.sync(window.teacher.folder, lambda _: 1 / 0)
    until(lambda: "ZeroDivisionError" in window.notice.label.text())
    correct(window, "카")
    window.shut_down()
    assert stored(window.teacher.folder) == "카"


def test_an_unprintable_correction_does_not_damage_the_profile(window, settle):
    correct(window, "\u200b")
    assert settle(window.teacher) == stored(window.teacher.folder) == ""


@pytest.mark.parametrize(
    ("content", "message", "known"),
    [("rubbish", "set aside", "나"), ('{"version": 99}', "newer version", "")],
)
def test_a_bad_profile_gives_a_message_and_a_working_pad(launch, content, message, known):
    Profile(folder := folder_in_use()).add(lessons("나"))
    (folder / FILE).write_text(content)
    window = launch()
    assert message in window.notice.label.text()
    assert texts_in(window.teacher.contents) == known
    assert write_line(window.pad, [textbook("산").strokes]) == "산"
