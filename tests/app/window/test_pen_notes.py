"""Corrections to pen notes in the scan view teach, as those on the pad do."""

import pytest

from app.panels.scan.review import lessons
from tests.app.panels.scan.conftest import gate, settle  # noqa: F401
from tests.notes_pdf import handwriting, pdf_of, stroked
from tests.prototypes.profile.examples import stored


@pytest.mark.usefixtures("gate")
def test_a_correction_is_a_lesson_until_it_is_undone(
    open_window,
    settle,  # noqa: F811
    recognizer,
    qtbot,
    tmp_path,
    monkeypatch,
):
    monkeypatch.setattr(lessons, "DELAY", 0)
    pdf_of(stroked(handwriting("오늘 회의"))).save(path := tmp_path / "공책.pdf")
    window = open_window(path)
    scan, teacher = window.views.scan, window.teacher
    settle(scan, lambda: teacher.recognizer)
    assert scan.text() == "오늘 회의"
    scan.review.text.go_to(1)
    with qtbot.waitSignal(teacher.taught, timeout=60_000):
        scan.review.text.insertPlainText("놀")
    (lesson,) = teacher.lessons
    assert (lesson.text, lesson.before) == ("놀", " 오")
    assert recognizer.read(lesson.character).text == "늘", "it is not the ink of that character"
    assert scan.open_pages.engine.revision == 1
    with qtbot.waitSignal(teacher.taught, timeout=60_000):
        scan.undo()
    assert not teacher.lessons

    scan.review.text.go_to(3)
    with qtbot.waitSignal(scan.lessons.corrected, timeout=60_000):
        scan.review.text.insertPlainText("강")
    assert scan.text() == "오늘 강의"
    teacher.close()
    assert not stored(teacher.folder), "a change of wording was learnt"
