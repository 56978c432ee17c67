"""The clipboard without the focus, on sway, which has the same protocol as KWin."""

import subprocess

import pytest

from app.send.backends import data_control
from tests.desktops.desktop import Sway, lacking, wait_for

pytestmark = pytest.mark.skipif(bool(missing := lacking(Sway)), reason=f"needs {missing}")


def test_it_is_borrowed_and_given_back_unless_the_user_has_copied_meanwhile(monkeypatch):
    def copy(*words):
        subprocess.run(["wl-copy", *words], check=True)

    with Sway() as desktop:
        for name in ("XDG_RUNTIME_DIR", "WAYLAND_DISPLAY"):
            monkeypatch.setenv(name, desktop.environment[name])
        copy("--type", "text/html", "<b>mine</b>")
        with (clipboard := data_control.DataControl()).borrowed():
            clipboard.offer("흘림")
            assert not clipboard.fetched.is_set()
            assert desktop.clipboard() == desktop.run("wl-paste", "-n", "--primary") == "흘림"
            assert wait_for(clipboard.fetched.is_set)
        assert desktop.run("wl-paste", "-n", "--type", "text/html") == "<b>mine</b>"
        assert desktop.run("wl-paste", "--primary") == ""
        with clipboard.borrowed():
            clipboard.offer("흘림")
            copy("newer")
            assert wait_for(lambda: not all(x.is_alive() for x in clipboard._owners.values()))
        assert desktop.clipboard() == "newer"
        data_control.copy("글" * 50_000)  # more than a pipe holds
        assert desktop.clipboard() == "글" * 50_000
