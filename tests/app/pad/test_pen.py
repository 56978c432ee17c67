"""The faults of real pens, each sent as the events that cause it."""

import os
import subprocess
import sys
import threading
import time

import numpy as np
import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest

from app.documents.model import Place
from app.pad import pen as pen_module
from app.ui.theme import colours
from tests.app.pad.fake import strokes_for
from tests.app.pad.hand import (
    LEFT,
    NONE,
    RIGHT,
    Eraser,
    Finger,
    Mouse,
    Pen,
    on_paper,
    read,
    tap_reading,
    write,
    write_text,
)

BAR = strokes_for("가")[0]


def stroke_counts(pad):
    return [len(character.strokes) for character in pad.characters()]


@pytest.fixture
def wait(monkeypatch):
    """Lets time pass for the pen's rules, at once."""
    real, passed = time.monotonic, []
    monkeypatch.setattr(pen_module.time, "monotonic", lambda: real() + sum(passed))
    return passed.append


@pytest.fixture
def pen(pad):
    pen = Pen(pad.canvas)
    yield pen
    pen.leave()


@pytest.mark.parametrize("tool", [Pen, Mouse, Finger])
def test_a_stroke_keeps_every_point_relative_to_its_cell(pad, tool):
    write(pad, [BAR], index=2, tool=tool)
    (stroke,) = pad.characters()[2].strokes
    np.testing.assert_allclose(stroke[:, :2], BAR, atol=1e-5)
    np.testing.assert_allclose(np.diff(stroke[:, 2]), 4, atol=0.01)
    assert read(pad) == "  가"


def test_tablet_events_are_accepted_so_that_qt_makes_no_mouse_events_of_them(pad, pen):
    start, *_, end = on_paper(pad, BAR)
    assert all(event.isAccepted() for event in (pen.press(start), pen.move(end), pen.release(end)))


def test_pressure_widens_the_ink(pad, pen):
    darkness = []
    for index, pressure in enumerate((0.1, 1.0)):
        start, *_, end = on_paper(pad, BAR, index)
        pen.press(start, pressure=pressure)
        pen.move(end, pressure=pressure)
        pen.release(end)
        image, middle = pad.canvas.grab().toImage(), (start + end) / 2 * pad.devicePixelRatioF()
        column = (image.pixelColor(int(middle.x()), int(middle.y()) + dy) for dy in range(-6, 7))
        darkness.append(sum(abs(c.lightnessF() - colours().paper.lightnessF()) for c in column))
    assert darkness[1] > 1.8 * darkness[0]


def test_mouse_events_mixed_into_a_tablet_stroke_add_nothing(pad, pen):
    mouse, (first, *rest) = Mouse(pad.canvas), on_paper(pad, BAR)
    pen.press(first)
    mouse.press(first)
    for point in rest:
        pen.move(point)
        mouse.move(point + QPointF(1, 1))
    pen.release(rest[-1])
    mouse.release(rest[-1])
    mouse.tap(rest[-1])
    assert [len(stroke) for stroke in pad.characters()[0].strokes] == [len(BAR)]


def test_a_mouse_press_just_before_the_pens_leaves_no_dot(pad, pen, wait):
    write_text(pad, "가")
    points = on_paper(pad, strokes_for("나")[1])
    wait(1)
    Mouse(pad.canvas).press(points[0])
    pen.draw(points)
    Mouse(pad.canvas).release(points[-1])
    assert stroke_counts(pad) == [2]


@pytest.mark.parametrize("scale", ["1.5", "2"])
def test_ink_lies_under_the_tip_on_a_scaled_display(scale):
    test = f"{__file__}::test_ink_lies_under_the_tip"
    command = [sys.executable, "-m", "pytest", "-n", "0", "-p", "no:cacheprovider", test]
    run = subprocess.run(command, env=os.environ | {"QT_SCALE_FACTOR": scale}, capture_output=True)
    assert run.returncode == 0, run.stdout.decode()


def test_ink_lies_under_the_tip(pad, pen):
    scale = pad.devicePixelRatioF()
    assert scale == float(os.environ.get("QT_SCALE_FACTOR", 1))
    start, *_, end = on_paper(pad, BAR, index=3, line=1)

    def inked(point):
        colour = pad.canvas.grab().toImage().pixelColor((point * scale).toPoint())
        return abs(colour.lightnessF() - colours().ink.lightnessF()) < 0.3

    pen.press(start)
    pen.move(end)
    for _ in ("in hand", "finished"):
        assert inked(end - QPointF(1, 0)) and inked(start + QPointF(1, 0))
        assert not inked(end + QPointF(4, 0)) and not inked(end + QPointF(-9, 4))
        pen.release(end)


def test_the_eraser_end_erases_what_it_crosses_in_one_step(pad):
    write_text(pad, "다나")
    Eraser(pad.canvas).draw(on_paper(pad, [(0.5, 0.41), (1.5, 0.41), (1.5, 0.33)]))
    assert read(pad) == "나가"
    pad.editor.undo()
    assert read(pad) == "다나"


def test_the_barrel_button_leaves_no_ink_and_opens_one_menu(pad, pen):
    menus, mouse = [], Mouse(pad.canvas)
    pad.canvas.pen.menu_requested.connect(menus.append)
    first, *rest = on_paper(pad, BAR)
    pen.press(first, RIGHT, RIGHT)
    mouse.press(first, RIGHT, RIGHT)
    pen.press(first, LEFT, LEFT | RIGHT)
    for point in rest:
        pen.move(point, LEFT | RIGHT)
    pen.release(rest[-1], LEFT, RIGHT)
    pen.release(rest[-1], RIGHT, NONE)
    mouse.release(rest[-1], RIGHT, NONE)
    assert (len(menus), stroke_counts(pad)) == (1, [])
    write_text(pad, "가")
    assert read(pad) == "가"


def test_the_barrel_button_cancels_the_stroke_in_hand(pad, pen):
    first, second, third, *_ = on_paper(pad, BAR)
    pen.press(first)
    pen.move(second)
    pen.move(third, LEFT | RIGHT)
    pen.release(third)
    assert stroke_counts(pad) == []


def drag_touch(pad):
    """Real touch events, of which Qt itself makes mouse events."""
    glass, window = QTest.createTouchDevice(), pad.windowHandle()
    start, *_, end = (pad.canvas.mapTo(pad, point).toPoint() for point in on_paper(pad, BAR))
    for step, point in (("press", start), ("move", end), ("release", end)):
        sequence = QTest.touchEvent(window, glass, False)
        getattr(sequence, step)(0, point, window)
        sequence.commit()


@pytest.mark.parametrize("touch", [drag_touch, lambda pad: write(pad, [BAR], tool=Finger)])
def test_a_palm_does_nothing_while_the_pen_is_near(pad, pen, wait, touch):
    pen.come_near()
    wait(3)
    touch(pad)
    assert stroke_counts(pad) == []
    pen.leave()
    touch(pad)
    assert stroke_counts(pad) == [1]


def test_a_palm_that_lands_before_the_pen_is_taken_back(pad, pen):
    palm, (first, *_, last) = Finger(pad.canvas), on_paper(pad, BAR, index=3)
    palm.press(first)
    palm.move(last)
    pen.move(first, NONE)
    palm.release(last)
    assert stroke_counts(pad) == []


@pytest.mark.parametrize("lost", [Pen, Mouse])
@pytest.mark.parametrize("following", [Pen, Mouse])
def test_a_release_that_never_comes_spoils_nothing(pad, pen, wait, lost, following):
    first, *_, last = on_paper(pad, BAR)
    pen.come_near()
    lost(pad.canvas).press(first)
    lost(pad.canvas).move(last)
    wait(0.5)
    write(pad, [BAR], index=1, tool=following)
    assert read(pad) == "가가"


def test_hovering_after_a_lost_release_draws_nothing(pad, pen):
    first, second, *_, last = on_paper(pad, BAR)
    pen.press(first)
    pen.move(second)
    pen.move(last, NONE)
    assert [len(stroke) for stroke in pad.characters()[0].strokes] == [2]


def test_touch_comes_back_even_if_the_pen_never_says_that_it_left(pad, pen, wait):
    pen.come_near()
    wait(pen_module.HOVER + 1)
    write(pad, [BAR], tool=Finger)
    assert stroke_counts(pad) == [1]


def test_a_pen_tap_clicks_a_button_that_lies_over_the_canvas(pad, pen):
    write_text(pad, "가나")
    read(pad)
    tap_reading(pad, 0)
    button = pad.popup.choices.buttons[1]
    centre = QPointF(button.rect().center())
    point = button.mapTo(pad.canvas, centre)
    # Qt makes a click of a tablet event only if nobody accepts it.
    for send in ("press", "release"):
        if not getattr(pen, send)(point).isAccepted():
            getattr(Mouse(pad.canvas), send)(point)
    assert (read(pad), stroke_counts(pad)) == ("러나", [1, 2])
    assert not pad.popup.isVisible()


@pytest.mark.parametrize(
    "stray",
    [
        [(0.8, 0.5), (1.7, 0.5)],  # runs far into the next cell
        [(1.03, 0.1), (1.04, 0.9)],  # lies just over the edge
        [(0.5, -0.3), (0.5, 0.3)],  # starts in the band
        [(0.3, 0.95), (0.3, 1.15), (0.7, 1.15)],  # hangs below
    ],
)
def test_a_stroke_that_strays_stays_with_its_character(pad, stray):
    write(pad, [BAR, stray], index=1, line=1)
    assert stroke_counts(pad) == [0, 2]


def test_a_stroke_that_starts_just_short_of_the_next_cell_belongs_there(pad):
    write(pad, [BAR, [(0.96, 0.6), (1.6, 0.6)]])
    assert stroke_counts(pad) == [1, 1]


def test_going_back_to_add_a_stroke(pad):
    write_text(pad, "가다")
    assert read(pad) == "가다"
    write(pad, [[(0.9, 0.7), (1.05, 0.7)]])
    assert read(pad) == "나다"


def test_a_tap_is_a_dot_only_where_one_is_writing(pad, pen):
    write_text(pad, "가가")
    for index in (2, 0, 5):
        pen.tap(*on_paper(pad, [(0.4, 0.8)], index))
        pad.popup.hide()
    assert stroke_counts(pad) == [1, 1, 1]
    assert pad.editor.cursor == Place(0, 5)


def test_a_tap_becomes_a_dot_if_a_bar_follows_right_under_it(pad):
    write(pad, [[(0.5, 0.1)], BAR], index=3)
    write(pad, [[(0.5, 0.5)], BAR], index=5)
    assert stroke_counts(pad) == [0, 0, 0, 2, 0, 1]


def test_a_character_is_sent_when_the_pen_moves_on_or_rests(pad, pen, recognizer, qtbot):
    pad.set_pause(60_000)
    write_text(pad, "다")
    qtbot.wait(20)
    assert not recognizer.seen
    first, *_, last = on_paper(pad, BAR, index=1)
    pen.press(first)
    qtbot.waitUntil(lambda: pad.editor.text == "다")
    pad.set_pause(1)
    pen.move(last)
    pen.release(last)
    qtbot.waitUntil(lambda: pad.editor.text == "다가")
    assert len(recognizer.seen) == 2
    assert threading.main_thread() not in recognizer.threads


def test_writing_goes_on_while_recognition_is_stuck(pad, recognizer):
    recognizer.gate.clear()
    write_text(pad, "가나다")
    write(pad, [BAR], index=0)
    assert (stroke_counts(pad), pad.editor.text) == ([2, 2, 3], "")
    recognizer.gate.set()
    assert read(pad) == "나나다"


def test_the_application_keeps_every_mouse_move(qapp):
    assert not qapp.testAttribute(Qt.ApplicationAttribute.AA_CompressHighFrequencyEvents)
