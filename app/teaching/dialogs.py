"""Opening the teacher's dialogs. Each is imported when first asked for, to keep the start quick."""

from functools import partial

from app.teaching.teacher import Teacher
from app.ui.language import tr
from recognizer.online.results import Lesson


def attach(teacher: Teacher) -> None:
    """Have the teacher's actions open their dialogs."""
    teacher.teach_action.triggered.connect(lambda: mark(teacher))
    teacher.lesson_action.triggered.connect(lambda: guide(teacher))
    teacher.adaptation.notes_action.triggered.connect(lambda: learn_from_notes(teacher))
    teacher.browser_action.triggered.connect(lambda: browse(teacher))
    teacher.profiles_action.triggered.connect(lambda: manage(teacher))


def mark(teacher: Teacher) -> None:
    from app.teaching.teach_dialog import TeachDialog

    pad = teacher.pads[0]
    pad.finish()
    if (ink := pad.editor.cell.ink) is None:
        teacher.said.emit(tr("Pick a written cell first", "먼저 글씨를 쓴 칸을 고르세요"))
        return
    lesson = Lesson(ink.character(), pad.editor.cell.text, before=pad.text_ahead())
    dialog = TeachDialog(lesson, teacher.worker, teacher.window)
    dialog.taught.connect(partial(teacher.teach_cell, pad))
    dialog.open()


def guide(teacher: Teacher) -> None:
    from app.teaching.guided import GuidedLesson

    GuidedLesson(teacher, teacher.window).open()


def learn_from_notes(teacher: Teacher) -> None:
    from app.teaching.notes_dialog import NotesDialog

    NotesDialog(teacher, teacher.window).open()


def browse(teacher: Teacher) -> None:
    from app.teaching.browser import PrototypeBrowser

    teacher.count_uses()
    window = teacher.window
    browser = window.findChild(PrototypeBrowser) or PrototypeBrowser(teacher, window)
    browser.show()
    browser.raise_()


def manage(teacher: Teacher) -> None:
    from app.teaching.profiles import ProfileDialog

    window = teacher.window
    (window.findChild(ProfileDialog) or ProfileDialog(teacher, window)).open()
