import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest

from app.teaching.marking import ROLES, as_meant
from app.ui.widgets import role_colour
from recognizer.hangul import Role
from tests.app.pad.hand import Mouse, read
from tests.app.teaching.pupil import STAR, circle, click, teach_dialog, with_star, write_line
from tests.app.window.user import press
from tests.ink import textbook


def test_an_invented_rieul_is_read_in_other_syllables_after_a_restart(launch, until):
    others = "로리런래말물"
    cells = [with_star(text, seed) for seed, text in enumerate(others, start=1)]
    window = launch()
    untaught = write_line(window.pad, cells, line=1)
    assert sum(map(str.__eq__, untaught, others)) <= 2

    write_line(window.pad, [with_star("라")])
    dialog = teach_dialog(window)
    dialog.field.setText("라")
    until(dialog.lesson)
    circle(dialog.view, dialog.view.points[: len(STAR)])
    click(dialog.role_buttons[0])
    click(dialog.teach_button)
    until(lambda: window.teacher.lessons)
    window.shut_down()
    window.close()

    assert write_line(launch().pad, cells) == others


def test_the_proposed_parts_are_painted_in_three_colours(window, until):
    write_line(window.pad, [textbook("간").strokes])
    dialog = teach_dialog(window)
    until(dialog.lesson)
    picture = dialog.view.grab().toImage()
    for part, role, jamo in zip(dialog.lesson().parts, ROLES, "ㄱㅏㄴ", strict=True):
        x, y = dialog.view.points[sum(part.spans[0]) // 2]
        assert (part.grapheme, picture.pixelColor(round(x), round(y))) == (jamo, role_colour(role))


def test_a_split_moves_by_pen_or_keys_and_is_learnt_where_it_stands(window, until):
    write_line(window.pad, [textbook("기").strokes])
    dialog = teach_dialog(window)
    until(dialog.lesson)
    view = dialog.view
    (split,) = view.marking.splits
    Mouse(view).draw([QPointF(*view.points[point]) for point in (split, split + 5)])
    QTest.keyClick(view, Qt.Key.Key_Left)
    end = len(view.points)
    click(dialog.teach_button)
    until(lambda: window.teacher.lessons)
    spans = [part.spans for part in window.teacher.lessons[0].parts]
    assert spans == [((0, split + 4),), ((split + 4, end),)]


def test_a_part_can_be_named_with_the_pen_alone(window, until):
    write_line(window.pad, [with_star("러")])
    dialog = teach_dialog(window)
    until(dialog.lesson)
    circle(dialog.view, dialog.view.points[: len(STAR)])
    click(dialog.role_buttons[0])
    box = dialog.jamo_boxes[0]
    box.setCurrentText("ㄹ")
    box.activated.emit(box.currentIndex())
    until(dialog.lesson)
    click(dialog.teach_button)
    until(lambda: window.teacher.lessons)
    (lesson,) = window.teacher.lessons
    assert lesson.text == ""
    assert [(part.role, part.grapheme) for part in lesson.parts] == [(Role.INITIAL, "ㄹ")]


def test_a_symbol_is_taught_whole_and_counts_at_once(window, until):
    star = [0.2 + 0.6 * STAR]
    write_line(window.pad, [star, star])
    dialog = teach_dialog(window)
    dialog.field.setText("★★")
    assert not dialog.teach_button.isEnabled()
    dialog.field.setText("★")
    click(dialog.teach_button)
    until(lambda: window.teacher.lessons)
    assert read(window.pad) == "★★"


def test_an_empty_cell_cannot_be_taught(window, qtbot):
    with qtbot.waitSignal(window.teacher.said) as said:
        press(window, "Ctrl+T")
    assert said.args == ["Pick a written cell first"]


def test_a_lasso_forgives_a_graze_but_can_cut_a_stroke():
    stroke_of = np.repeat([0, 1, 2], [40, 40, 60])
    circled = np.r_[[False] * 3, [True] * 41, [False] * 36, [True] * 25, [False] * 35]
    meant = np.r_[[True] * 40, [False] * 40, [True] * 25, [False] * 35]
    assert np.array_equal(as_meant(circled, stroke_of), meant)
