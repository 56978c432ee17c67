"""Learn from my notes: choosing the files, and following the work."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

import platformdirs
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QFileDialog, QProgressBar, QVBoxLayout, QWidget
from shiboken6 import isValid

from app.documents.formats import ALL_FORMATS
from app.tasks.child_process import ChildProcess
from app.tasks.process import report
from app.teaching.notes import Observed, observe_file
from app.teaching.teacher import Teacher
from app.ui.causes import described
from app.ui.language import tr
from app.ui.questions import file_filter
from app.ui.widgets import button, button_row, note
from recognizer.errors import FileError
from recognizer.formats.backgrounds import IMAGE
from recognizer.online.results import Lesson
from recognizer.sheet import Source

_WIDTH = 480
_STEPS = 100  # of the bar, for each file
_MOST_ERRORS = 6  # that are spelled out


class NotesDialog(QDialog):
    """Nothing is stored until every file is read, so cancelling leaves the profile as it was."""

    def __init__(self, teacher: Teacher, parent: QWidget) -> None:
        super().__init__(parent)
        self._teacher = teacher
        self._child = ChildProcess(self)
        self._waiting: list[Path] = []
        self._found: list[Lesson] = []
        self._errors: list[FileError] = []
        self._files_done = 0
        self.setWindowTitle(tr("Learn from my notes", "내 필기에서 배우기"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        heading = tr("Choose only notes in your own hand", "직접 쓴 필기만 고르세요")
        advice = tr(
            "Heullim learns your habits from the syllables that it is sure of, and keeps their ink "
            "in your profile. Anyone else's writing would be taken for yours. Notebooks, PDFs of "
            "pen notes and Heullim documents will do; photographs have no strokes.",
            "확실하게 읽은 글자에서 필체를 익히고, 그 글씨를 프로필에 보관합니다. "
            "다른 사람의 글씨도 내 것으로 여기니 주의하세요. "
            "공책 파일, 펜으로 필기한 PDF, 흘림 문서를 쓸 수 있습니다. 사진에는 획이 없습니다.",
        )
        self.bar = QProgressBar(textVisible=False)
        self.bar.setMaximumHeight(6)
        self.bar.setAccessibleName(tr("Progress", "진행 상황"))
        self.status = note("", "outcome")
        self.choose = button(tr("Choose files…", "파일 고르기…"), self._choose, primary=True)
        self.leave = button(tr("Cancel", "취소"), self.reject)
        column = QVBoxLayout(self)
        column.setSpacing(10)
        column.setSizeConstraint(QVBoxLayout.SizeConstraint.SetFixedSize)
        for widget in (note(heading, "heading"), note(advice), self.bar, self.status):
            widget.setFixedWidth(_WIDTH)
            column.addWidget(widget)
        column.addLayout(button_row(None, self.leave, self.choose))
        self.bar.hide()
        self._child.progressed.connect(self._show_progress)
        self.finished.connect(self._child.shut_down)

    def learn(self, paths: Sequence[Path]) -> None:
        self._waiting, self._found, self._errors, self._files_done = list(paths), [], [], 0
        self.choose.setEnabled(False)
        self.leave.setText(tr("Cancel", "취소"))
        self.bar.setMaximum(_STEPS * len(paths))
        self.bar.show()
        self._read_next()

    def _choose(self) -> None:
        suffixes = [suffix for each in ALL_FORMATS if each is not IMAGE for suffix in each.suffixes]
        filters = (
            file_filter(tr("Pen notes", "펜 필기"), suffixes),
            file_filter(tr("All files", "모든 파일"), [""]),
        )
        title, folder = (
            tr("Notes in your own hand", "직접 쓴 필기"),
            platformdirs.user_documents_dir(),
        )
        names, _ = QFileDialog.getOpenFileNames(self, title, folder, ";;".join(filters))
        if names:
            self.learn(list(map(Path, names)))

    def _read_next(self) -> None:
        self._show_progress(0)
        if self._waiting:
            path = self._waiting.pop(0)
            self.status.setText(tr("Reading {}…", "{} 읽는 중…").format(path.name))
            work = partial(observe_file, Source(path), self._teacher.folder, report)
            self._child.run(work, path, self._take, lambda error: self._take(Observed((), [error])))
        else:
            self.leave.setText(tr("Close", "닫기"))
            self._teacher.learn_habits(self._found, self._show_outcome)

    def _take(self, observed: Observed) -> None:
        self._found += observed.observations
        self._errors += observed.errors
        self._files_done += 1
        self._read_next()

    def _show_progress(self, share: float) -> None:
        self.bar.setValue(round(_STEPS * (self._files_done + share)))

    def _show_outcome(self, message: str) -> None:
        if not isValid(self):  # it was closed during the save
            return
        lines = [message, *map(described, self._errors[:_MOST_ERRORS])]
        if (more := len(self._errors) - _MOST_ERRORS) > 0:
            lines.append(tr("and {} more", "그 밖에 {}건").format(more))
        self.status.setText("\n".join(lines))
        self.bar.hide()
        self.choose.setEnabled(True)
