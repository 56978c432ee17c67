"""The IBus back end, and typing past Fcitx 5, with the real daemons and a real editor."""

import sys
from contextlib import closing

import pytest

from app.send.backends import ibus
from tests.desktops.desktop import Openbox, lacking, wait_for
from tests.desktops.input_methods import Fcitx, IBus

TEXT = "안녕, 흘림?\b!\n둘째 줄"


def needs(method):
    missing = lacking(Openbox, method)
    return pytest.mark.skipif(bool(missing), reason=f"needs {missing}")


def type_with(desktop, backend, text):
    """Return the name of the error, if there is one."""
    script = (
        f"from app.send.backends.{backend.lower()} import {backend}\n"
        f"try: {backend}().type({text!a})\n"
        "except Exception as error: print(type(error).__name__)"
    )
    return desktop.start(sys.executable, "-c", script).stdout.read().strip()


def leave_a_syllable_unfinished(desktop, method):
    text = desktop.open_editor()
    method.choose_korean()
    desktop.xdotool("sleep", 0.3, "key", "--delay", 50, *"gksrmf", "sleep", 0.3)
    assert wait_for(lambda: text() == "한")
    return text


@needs(IBus)
def test_ibus_keeps_the_pre_edit_and_the_engine_and_its_mode_and_knows_when_no_one_listens():
    with Openbox() as desktop:
        assert type_with(desktop, "IBus", TEXT) == "Unsupported"
        method = IBus(desktop)
        assert type_with(desktop, "IBus", TEXT) == "NoFocus"
        text = leave_a_syllable_unfinished(desktop, method)
        assert type_with(desktop, "IBus", TEXT) == ""
        assert wait_for(lambda: text() == "한글안녕, 흘림!\n둘째 줄"), text()
        assert desktop.run("ibus", "engine").strip() == "hangul"
        desktop.xdotool("key", "--delay", 50, "r", "k", "space", "shift+space")
        assert wait_for(lambda: text().endswith("줄가 ")), "it has left Korean mode"
        assert type_with(desktop, "IBus", "나") == ""
        desktop.xdotool("key", "--delay", 50, "r", "k")
        assert wait_for(lambda: text().endswith("가 나rk")), "it has left Latin mode"


@needs(IBus)
def test_ibus_overhears_a_key_and_a_click(monkeypatch):
    monkeypatch.setattr(ibus, "LONGEST_WAIT", 10)
    monkeypatch.setattr(ibus.ibus_hangul, "_engine", lambda _: pytest.fail("it does not run"))
    with Openbox() as desktop, closing(ibus.IBus()) as backend:
        IBus(desktop), desktop.open_editor()
        monkeypatch.setenv("IBUS_ADDRESS", desktop.run("ibus", "address").strip())
        for disturbance in (("key", "ctrl+a"), ("mousemove_relative", "--", -400, 0, "click", 1)):
            assert not backend.undisturbed()
            backend.type("가나다라" * 20)
            assert backend.undisturbed()
            desktop.xdotool(*disturbance)
            assert wait_for(lambda: backend.undisturbed() is False)


@needs(Fcitx)
def test_fcitx_scrambles_nothing_and_is_back_in_korean_mode():
    with Openbox() as desktop:
        text = leave_a_syllable_unfinished(desktop, Fcitx(desktop))
        assert type_with(desktop, "X11", TEXT) == ""
        assert wait_for(lambda: text() == "한글안녕, 흘림!\n둘째 줄"), text()
        assert desktop.run("fcitx5-remote").strip() == "2"
