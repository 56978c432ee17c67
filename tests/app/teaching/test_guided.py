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


def copy(lesson, wanted):
    for index, text in enumerate(lesson.pad.canvas.prompt):
        if text in wanted:
            write(lesson.pad, with_star(text, seed=index), index)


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
