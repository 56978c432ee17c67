import pytest
from PySide6.QtWidgets import QMessageBox

from app.teaching.course import CHECK, PRACTICE
from app.teaching.guided import GuidedLesson
from recognizer.hangul import FINALS, INITIALS, MEDIALS, decompose, shape_of
from tests.app.pad.hand import write
from tests.app.teaching.pupil import click, with_star
from tests.app.window.user import press
from tests.prototypes.profile.examples import texts_in


@pytest.fixture
def lesson(window):
    press(window, "Ctrl+L")
    return window.findChild(GuidedLesson)


def copy(lesson, wanted, shift=0):
    for index, text in enumerate(lesson.pad.canvas.prompt):
        if text in wanted:
            write(lesson.pad, with_star(text, seed=index), index + shift)


def test_the_text_covers_every_grapheme_and_layout_and_the_check_is_new():
    practised = set("".join(PRACTICE)) - {" "}
    initials, medials, finals = map(set, zip(*map(decompose, practised), strict=True))
    assert (initials, medials, finals) == ({*INITIALS}, {*MEDIALS}, {"", *FINALS})
    assert len({(shape_of(m), bool(f)) for _, m, f in map(decompose, practised)}) == 6
    assert practised.isdisjoint("".join(CHECK))


def test_accuracy_is_shown_before_and_after_on_cells_that_were_not_learnt(window, lesson, until):
    for _ in lesson.pads:
        copy(lesson, "람딸월쌀" + "오늘날을걸")
        click(lesson.next)
        until(lesson.isEnabled)
    until(lesson.forget.isVisible)
    before, after = (int(card.figure.text().rstrip("%")) for card in lesson.cards)
    assert before < after
    assert "5 cells" in lesson.advice.text()
    assert texts_in(window.teacher.contents) == "람딸월쌀"
    click(lesson.forget)
    until(lambda: not window.teacher.lessons)


def test_leaving_early_offers_to_learn_what_is_written(window, lesson, until):
    copy(lesson, "다바")
    lesson.close()
    click(next(b for b in lesson.findChild(QMessageBox).buttons() if b.text() == "Learn"))
    until(lesson.forget.isVisible)
    assert texts_in(window.teacher.contents) == "다바"
    assert "nothing to measure" in lesson.advice.text()


def slips(lesson):
    cells = lesson.pad.editor.line(0).cells
    return [index for index, cell in enumerate(cells) if cell.ink in lesson.pad.canvas.slips]


def leave_and_learn(lesson, until):
    lesson.close()
    box = next(box for box in lesson.findChildren(QMessageBox) if box.isVisible())
    click(next(button for button in box.buttons() if button.text() == "Learn"))
    until(lesson.isEnabled)


def test_syllables_one_cell_too_far_are_shown_and_written_again(window, lesson, until):
    copy(lesson, "다")
    copy(lesson, "타고파", shift=1)
    click(lesson.next)
    until(lesson.isEnabled)
    start = lesson.pad.canvas.prompt.index("타")
    assert lesson.pad is lesson.pads[0] and not lesson.next.isEnabled()
    assert slips(lesson) == [start + 1, start + 2, start + 3]
    click(lesson.rewrite)
    assert not slips(lesson) and lesson.next.isEnabled()
    copy(lesson, "타고파")
    leave_and_learn(lesson, until)
    until(lesson.forget.isVisible)
    assert [window.teacher.recognizer.read(e.character).text for e in window.teacher.lessons] == [
        *"다타고파"
    ]
    assert texts_in(window.teacher.contents) == "다타고파"


def test_leaving_early_shows_a_slip_too_and_the_writer_may_insist(window, lesson, until):
    write(lesson.pad, with_star("몽"))
    leave_and_learn(lesson, until)
    assert (slips(lesson), window.teacher.lessons) == ([0], ())
    click(lesson.vouch)
    leave_and_learn(lesson, until)
    until(lesson.forget.isVisible)
    assert texts_in(window.teacher.contents) == "다"
