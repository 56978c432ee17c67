"""Korean typed through a real input method, whose last syllable stays in pre-edit."""

import json
import shutil

import pytest

from tests.app.pad.fake import strokes_for
from tests.desktops.desktop import Openbox, wait_for
from tests.desktops.input_methods import IBus
from tests.desktops.user import Heullim

pytestmark = pytest.mark.skipif(
    not all(map(shutil.which, (*Openbox.needs, *IBus.needs))), reason="needs IBus and an X server"
)

PAD = "session.window.pad"


def test_the_last_syllable_lands_once_and_in_its_own_cell():
    with Openbox() as desktop:
        method = IBus(desktop)
        ink = desktop.write("a.jsonl", json.dumps({"cells": list(map(strokes_for, "가나다바"))}))
        window = Heullim(desktop, ink)

        def says(text):
            wait_for(lambda: window.ask(f"{PAD}.editor.text") == text, 20)
            assert window.ask(f"{PAD}.editor.text") == text

        def click(point):
            desktop.xdotool("mousemove", *map(round, window.ask(f"{point}.toTuple()")), "click", 1)

        def click_reading(index):
            place = f"{PAD}.editor.cursor._replace(cell={index})"
            click(
                f"{PAD}.canvas.mapToGlobal({PAD}.canvas.paper_layout.label_rect({place}).center())"
            )

        def compose(keys, preedit):
            desktop.xdotool("key", "--delay", 80, *keys)
            assert wait_for(lambda: window.ask(f"{PAD}.keyboard.preedit") == preedit, 20)

        says("가나다바")
        click_reading(0)
        assert wait_for(lambda: window.ask(f"{PAD}.hasFocus()"))
        method.choose_korean()
        compose("rkr", "각")
        click_reading(2)
        says("각나다바")
        compose("gksrmf", "글")
        desktop.xdotool("key", "ctrl+c")
        assert wait_for(lambda: window.ask("session._application.clipboard().text()"))
        assert window.ask("session._application.clipboard().text()") == "각나한글바"

        view = "session.window.side.text.view"
        click(f"{view}.mapToGlobal({view}.rect().center())")
        compose("Rmx", "끝")
        click_reading(1)
        says("각나한글바끝")
        cells = f"{PAD}.editor.line(0).cells"
        assert window.ask(f"[cell.fixed for cell in {cells} if cell.correction]") == ["각"]
