"""The last chance for lessons that their profile's folder could not take."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from app.teaching.teacher import Teacher
from app.ui import questions
from app.ui.causes import described
from app.ui.language import tr
from app.ui.messages import show_error
from prototypes.profile import archive
from prototypes.profile.contents import Contents
from recognizer.errors import FileError


def may_drop_lessons(teacher: Teacher) -> bool:
    """Return whether every lesson is on a disk, or was given up."""
    wording = tr(
        "The profile “{}” could not take your latest lessons. Save it to a file, to import later?",
        "최근에 가르친 글자를 ‘{}’ 프로필에 저장하지 못했습니다."
        " 나중에 가져올 수 있게 파일로 저장할까요?",
    )
    return all(
        questions.ask_to_save(
            teacher.window,
            wording.format(folder.absolute().name),
            partial(_export, teacher.window, folder, contents),
        )
        for folder, contents in teacher.profile_worker.stranded().items()
    )


def _export(window: QWidget, folder: Path, contents: Contents) -> bool:
    proposal = Path.home() / (folder.absolute().name + archive.SUFFIX)
    if not (target := questions.ask_where_to_save(window, proposal)):
        return False
    try:
        archive.export_profile(folder, contents, target)
    except FileError as error:
        show_error(window, described(error))
        return False
    return True
