import pytest
from PySide6.QtGui import QGuiApplication

from app.send.backend import CannotType
from tests.app.pad.hand import Mouse, read, write_text
from tests.app.send.panel_program import panel_with


class Typist:
    def __init__(self, trouble=None):
        self.typed, self.trouble = "", trouble

    def type(self, text):
        if self.trouble:
            raise self.trouble
        self.typed += text


@pytest.fixture
def open_panel(qtbot):
    def open_panel(*backends):
        panel = panel_with(backends)
        qtbot.addWidget(panel, before_close_func=lambda panel: panel.pad.worker.close())
        return panel

    return open_panel


def click(panel, name):
    key = panel.keys[name]
    Mouse(key).tap(key.rect().center().toPointF())


def test_ink_that_is_still_unread_is_typed_and_undo_brings_it_back(qtbot, open_panel):
    panel = open_panel(typist := Typist())
    write_text(panel.pad, "가나 다")
    click(panel, "send")
    qtbot.waitUntil(lambda: typist.typed == "가나 다" and panel.isVisible())
    assert panel.pad.editor.document.empty
    click(panel, "undo")
    assert read(panel.pad) == "가나 다"


def test_backspace_takes_cells_first_and_then_goes_to_the_program(qtbot, open_panel):
    panel = open_panel(typist := Typist())
    write_text(panel.pad, "가나")
    for name, typed in (("backspace", ""), ("space", "가 "), ("backspace", "가 \b")):
        click(panel, name)
        qtbot.waitUntil(lambda typed=typed: typist.typed == typed and panel.isVisible())


def test_back_ends_are_tried_in_order(qtbot, open_panel):
    panel = open_panel(Typist(CannotType("no")), second := Typist())
    with qtbot.waitSignal(panel.courier.typed):
        click(panel, "enter")
    assert second.typed == "\n"
    assert not panel.notice.isVisible()


@pytest.mark.parametrize("trouble", [CannotType("<b>no way</b>"), OSError("<b>no way</b>")])
def test_the_clipboard_is_the_visible_fallback(qtbot, open_panel, trouble):
    panel = open_panel(Typist(trouble))
    write_text(panel.pad, "나가")
    for name in ("send", "space"):  # a lone key must not wipe out what was copied
        with qtbot.waitSignal(panel.courier.not_typed):
            click(panel, name)
        assert QGuiApplication.clipboard().text() == "나가"
        assert panel.notice.isVisible()
        assert "<b>no way</b>" in panel.notice_text.text()
