"""What the panel keeps of what is written in it, with the real recognizer and a real profile."""

from dataclasses import replace

import pytest

from app.documents.model import Place
from app.settings import SettingsStore
from prototypes.profile.contents import Contents, Habits
from prototypes.profile.store import Profile
from tests.app.send.test_panel import click, tap
from tests.app.teaching.conftest import launch, open_window, until, window  # noqa: F401
from tests.app.teaching.pupil import write_line
from tests.ink import textbook
from tests.prototypes.profile.examples import files_in, texts_in


@pytest.fixture
def panel(window, typist, monkeypatch):  # noqa: F811
    monkeypatch.setattr("app.send.panel.platform_backends", lambda: [typist])
    window.show_input_panel()
    return window.input_panel


@pytest.fixture
def kept(window):  # noqa: F811
    def kept():
        window.shut_down()
        return Profile(window.teacher.folder).load()

    return kept


@pytest.fixture
def send(panel, typist, until):  # noqa: F811
    click(panel, "live")

    def send(text, first=None):
        """Write a row, perhaps correct its first cell, and type it."""
        typist.typed = ""
        assert write_line(panel.pad, [textbook(each).strokes for each in text]) == text
        if first:
            panel.pad.editor.pick(Place(0, 0))
            panel.pad.correct(first)
        click(panel, "send")
        until(lambda: typist.typed)

    return send


def allow(panel):
    click(panel, "learn")
    assert "passwords" in panel.consent.label.text() and not panel.keys["learn"].isChecked()
    tap(panel.consent.keys[True])
    assert panel.keys["learn"].isChecked()


def test_by_default_nothing_is_kept(window, send, kept):  # noqa: F811
    send("비밀")
    send("가을", first="카")
    assert kept() == Contents()
    assert not files_in(window.teacher.folder)


def test_it_learns_only_what_is_written_while_its_switch_is_on(panel, send, kept):
    send("비밀")
    allow(panel)
    click(panel, "undo")
    click(panel, "send")
    send("학교")
    send("가을", first="카")
    click(panel, "learn")
    send("번호")
    contents = kept()
    # Whether 을 is sure enough depends on whether it was read again beside 카 before it left.
    observed = {each.text for each in contents.habits.observations} - {"을"}
    assert (texts_in(contents), observed, contents.habits.words) == ("카", {*"학교"}, ("카을",))
    assert not SettingsStore().value.panel_learns


def test_words_that_were_typed_live_are_learnt_from(panel, typist, kept, until):  # noqa: F811
    allow(panel)
    write_line(panel.pad, [textbook(each).strokes for each in "학교 바다"])
    click(panel, "enter")
    until(lambda: typist.typed == "학교 바다\n")
    assert {each.text for each in kept().habits.observations} == {*"학교바다"}


def test_turning_adaptation_off_elsewhere_stops_it(window, panel, send, kept):  # noqa: F811
    allow(panel)
    off = Habits(enabled=False)
    Profile(window.teacher.folder).change(lambda contents: replace(contents, habits=off))
    send("비밀")
    assert not window.teacher.adaptation.switch_action.isChecked()
    assert kept().habits == off


def test_the_window_does_not_take_an_untyped_row_with_it(window, panel):  # noqa: F811
    click(panel, "live")
    write_line(panel.pad, [textbook("가").strokes])
    assert not window.close()
    assert panel.untyped.isVisible() and panel.pad.editor.text == "가"
