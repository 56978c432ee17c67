"""Corrections to imported pen notes teach, as those on the pad do."""

import pytest

from tests.app.imports.reviewer import click_on_page, settle, text_of
from tests.notes_pdf import handwriting, pdf_of, stroked
from tests.prototypes.profile.examples import stored


@pytest.mark.usefixtures("gate")
def test_a_correction_is_a_lesson_until_it_is_undone(open_window, recognizer, qtbot, tmp_path):
    pdf_of(stroked(handwriting("오늘 회의"))).save(path := tmp_path / "공책.pdf")
    window = open_window(path)
    teacher = window.teacher
    assert text_of(settle(window, lambda: teacher.recognizer)) == "오늘 회의"
    click_on_page(window, "늘")
    with qtbot.waitSignal(teacher.taught, timeout=60_000):
        window.pad.correct("놀")
    (lesson,) = teacher.lessons
    assert (lesson.text, lesson.before) == ("놀", " 오")
    assert recognizer.read(lesson.character).text == "늘", "it is not the ink of that character"
    assert window.import_reader.revision == 1
    with qtbot.waitSignal(teacher.taught, timeout=60_000):
        window.editor.undo()
    assert not teacher.lessons

    click_on_page(window, "회")
    with qtbot.waitSignal(window.pad.corrected, timeout=60_000):
        window.pad.correct("강")
    assert text_of(window) == "오늘 강의"
    teacher.close()
    assert not stored(teacher.folder), "a change of wording was learnt"
