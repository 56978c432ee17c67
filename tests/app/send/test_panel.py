"""Typing row by row, and what does not depend on how the panel types."""

from concurrent.futures import ThreadPoolExecutor
from unittest.mock import Mock

import pytest
from PySide6.QtGui import QGuiApplication

from app.send.backends.base import CannotType, Unsupported
from app.send.instance import Instance
from app.settings import SettingsStore
from tests.app.pad.fake import strokes_for
from tests.app.pad.hand import Mouse, Pen, on_paper, read, write_text


def tap(key):
    assert key.isVisible()
    Mouse(key).tap(key.rect().center().toPointF())


def click(panel, name):
    tap(panel.keys[name])


@pytest.fixture(autouse=True)
def row_by_row(settings):
    settings.change(panel_live=False)


def test_ink_that_is_still_unread_is_typed_and_undo_brings_it_back(panel, arrives):
    write_text(panel.pad, "가나 다")
    click(panel, "send")
    arrives("가나 다")
    assert panel.pad.editor.document.empty
    click(panel, "undo")
    assert read(panel.pad) == "가나 다"


def test_backspace_takes_cells_first_and_then_goes_to_the_program(panel, arrives):
    write_text(panel.pad, "가나")
    for name, typed in (("backspace", ""), ("space", "가 "), ("backspace", "가 \b")):
        click(panel, name)
        arrives(typed)


def test_rows_written_while_reading_and_typing_lag_stay_apart_and_in_order(panel, typist, arrives):
    gates = panel.pad.worker.recognizer.gate, typist.gate
    for gate in gates:
        gate.clear()
    for text in ("가나", "다", "", "나 가"):
        write_text(panel.pad, text)
        click(panel, "enter")
    click(panel, "backspace")
    first, second = (on_paper(panel.pad, stroke) for stroke in strokes_for("나"))
    pen = Pen(panel.pad.canvas)
    pen.draw(first)
    pen.press(second[0])  # the pen is down while all that is delivered
    for gate in gates:
        gate.set()
    arrives("가나\n다\n\n나 가\n\b")
    pen.move(second[-1])
    pen.release(second[-1])
    assert read(panel.pad) == "나"


def test_a_sign_follows_the_row(panel, arrives):
    panel.resize(800, panel.height())
    write_text(panel.pad, "가나")
    tap(panel.common_signs.keys["."])
    click(panel, "keypad")
    tap(panel.keypad.tabs.keys["signs"])
    tap(panel.keypad.keys["~"])
    arrives("가나.~")
    click(panel, "keypad")
    assert panel.candidates.isVisible()


def test_one_tap_mends_a_word(qtbot, panel, arrives):
    write_text(panel.pad, "가 가나")
    read(panel.pad)
    qtbot.waitUntil(lambda: "러러" in panel.pad.words.offered)
    (key,) = (key for key in panel.candidates.words.buttons if key.text() == "러러")
    tap(key)
    click(panel, "send")
    arrives("가 러러")


def test_free_writing(panel, settings, arrives):
    click(panel, "ruled")
    write_text(panel.pad, "가나 다")
    assert settings.value.panel_ruled and panel.pad.editor.line(0).ruled
    click(panel, "send")
    arrives("가나 다")


def test_it_has_a_mode_of_its_own_and_shows_it(open_panel, settings):
    settings.change(charset="digits")
    panel = open_panel()
    write_text(panel.pad, "다")
    assert (read(panel.pad), panel.keys["charset"].toolTip()) == ("다", "Any character")
    settings.change(charset="latin")
    click(panel, "charset")
    tap(panel.charsets.keys["digits"])
    write_text(panel.pad, "다", index=1)
    assert (read(panel.pad), panel.keys["charset"].toolTip()) == ("다3", "Digits only")
    assert settings.value.charset == "latin"


def test_only_a_back_end_that_typed_nothing_is_followed_by_the_next(qtbot, open_panel, typist):
    panel = open_panel(first := Mock(type=Mock(side_effect=Unsupported("no"))))
    with qtbot.waitSignal(panel.courier.typed):
        click(panel, "enter")
    assert not panel.notice.isVisible()
    first.type.side_effect = OSError("half way")
    with qtbot.waitSignal(panel.courier.not_typed):
        click(panel, "space")
    assert typist.typed == "\n"


@pytest.mark.parametrize("trouble", [CannotType("<b>no way</b>"), OSError("<b>no way</b>")])
def test_the_clipboard_is_the_visible_fallback(qtbot, panel, typist, trouble):
    typist.trouble, paper = trouble, panel.pad.mapToGlobal(panel.pad.rect().center())
    write_text(panel.pad, "나가")
    for name in ("send", "space"):  # a lone key must not wipe out what was copied
        with qtbot.waitSignal(panel.courier.not_typed):
            click(panel, name)
        assert QGuiApplication.clipboard().text() == "나가"
        assert panel.notice.isVisible()
        assert "<b>no way</b>" in panel.notice_text.text()
    assert panel.pad.mapToGlobal(panel.pad.rect().center()) == paper
    typist.trouble = None
    with qtbot.waitSignal(panel.courier.typed):
        click(panel, "space")
    assert panel.candidates.isVisible()


def test_all_that_waited_behind_a_refusal_is_copied(qtbot, panel, typist):
    typist.trouble = CannotType("no way")
    typist.gate.clear()
    for text in ("하나 ", "둘 x", "\b", "셋"):
        panel.send(text)
    with qtbot.waitSignal(panel.courier.not_typed):
        typist.gate.set()
    assert QGuiApplication.clipboard().text() == "하나 둘 셋"


def test_closing_waits_for_what_was_sent(qtbot, panel, typist):
    write_text(panel.pad, "가나")
    click(panel, "send")
    with qtbot.waitSignal(panel.closed):
        click(panel, "close")
    assert typist.typed == "가나"


@pytest.mark.parametrize("typed", [True, False])
def test_closing_asks_about_a_row_that_was_not_typed(qtbot, panel, typist, typed):
    write_text(panel.pad, "가나")
    with qtbot.assertNotEmitted(panel.closed):
        click(panel, "close")
        click(panel, "close")
    assert panel.isVisible() and read(panel.pad) == "가나"
    with qtbot.waitSignal(panel.closed):
        tap(panel.untyped.keys[typed])
    assert typist.typed == "가나" * typed
    assert not panel.pad.editor.can_undo


def test_learning_that_another_panel_has_turned_off_stays_off(open_panel, settings):
    settings.change(panel_learns=True)
    settings.save()
    (other := SettingsStore()).change(panel_learns=False)
    other.save()
    assert not open_panel().keys["learn"].isChecked()
    settings.change(panel_x=5)
    settings.save()
    assert not SettingsStore().value.panel_learns


def test_it_does_not_close_over_a_text_that_was_not_typed(qtbot, panel, typist):
    typist.trouble = CannotType("no way")
    with qtbot.assertNotEmitted(panel.closed), qtbot.waitSignal(panel.courier.idle):
        panel.send("가")
        click(panel, "close")
    assert panel.notice.isVisible()


def test_a_second_call_brings_it_up_until_it_is_closed(qtbot, panel):
    panel.hide()
    with ThreadPoolExecutor() as caller:
        claimed = caller.submit(Instance().claim)
        qtbot.waitUntil(panel.isVisible)
    assert not claimed.result()
    panel.close()
    assert Instance().claim()


def test_each_display_has_its_own(panel, monkeypatch):
    monkeypatch.setenv("WAYLAND_DISPLAY", "another")
    assert Instance().claim()


def test_settings_with_a_delay_open_and_type_live(settings):
    settings.path.parent.mkdir(parents=True, exist_ok=True)
    settings.path.write_text('{"version": 1, "panel_delay": 1500, "panel_ruled": true}')
    stored = SettingsStore().value
    assert stored.panel_live and stored.panel_ruled


def test_a_place_on_a_screen_that_has_gone_is_mended(open_panel, settings):
    settings.change(panel_x=9000, panel_y=-9000, panel_width=5000, panel_height=300)
    panel = open_panel()
    assert panel.screen().availableGeometry().contains(panel.geometry())
    assert panel.height() == 300


def test_a_taller_panel_has_larger_cells(qtbot, panel):
    size = panel.pad.canvas.paper_layout.size
    panel.resize(panel.width(), panel.height() + 60)
    qtbot.waitUntil(lambda: panel.pad.canvas.paper_layout.size > size + 30)
    assert panel.pad.parent().rect().contains(panel.pad.geometry())
