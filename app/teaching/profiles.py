"""Choosing, making, exporting and importing profiles."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import (
    QDialog,
    QFileDialog,
    QHBoxLayout,
    QInputDialog,
    QListWidget,
    QListWidgetItem,
    QMessageBox,
    QVBoxLayout,
    QWidget,
)

from app.teaching.teacher import Teacher
from app.ui.language import tr
from app.ui.messages import message_box
from app.ui.questions import file_dialog, file_filter
from app.ui.widgets import button, button_row, note
from prototypes.profile import archive, folders

ROW_HEIGHT = 38  # pixels, for a pen


class ProfileDialog(QDialog):
    def __init__(self, teacher: Teacher, parent: QWidget) -> None:
        super().__init__(parent)
        self._teacher = teacher
        self._first = teacher.folder  # given with --profile, it may lie anywhere
        self._folders: list[Path] = []
        self.setWindowTitle(tr("Profiles", "프로필"))
        self.list = QListWidget()
        self.list.setMinimumWidth(340)
        self.list.setAccessibleName(tr("Profiles", "프로필"))
        self.use_button = button(tr("Use", "사용"), self._use, primary=True)
        self._rename = button(tr("Rename…", "이름 바꾸기…"), self._ask_to_rename)
        self._delete = button(tr("Delete…", "삭제…"), self._ask_to_delete)
        self.status = note("")
        side = QVBoxLayout()
        for each in (
            self.use_button,
            button(tr("New…", "새로 만들기…"), self._ask_to_create),
            self._rename,
            self._delete,
            button(tr("Export…", "내보내기…"), self._ask_to_export),
            button(tr("Import…", "가져오기…"), self._ask_to_import),
        ):
            side.addWidget(each)
        side.addStretch()
        body = QHBoxLayout()
        body.addWidget(self.list)
        body.addLayout(side)
        purpose = tr(
            "A profile holds what Heullim has learnt of one person's hand.",
            "프로필에는 흘림이 배운 한 사람의 필체가 담깁니다.",
        )
        column = QVBoxLayout(self)
        column.setSpacing(10)
        column.addWidget(note(purpose))
        column.addLayout(body)
        bottom = button_row(self.status, button(tr("Close", "닫기"), self.accept))
        bottom.setStretch(0, 1)
        column.addLayout(bottom)
        self.list.currentRowChanged.connect(self._enable)
        self.list.itemDoubleClicked.connect(self._use)
        self._fill(teacher.folder)
        teacher.changed.connect(self._fill)
        teacher.failed.connect(self.status.setText)  # the dialog may hide the window's notice

    @property
    def chosen(self) -> Path:
        return self._folders[self.list.currentRow()]

    def open(self) -> None:
        self.status.clear()
        self._fill(self._teacher.folder)
        super().open()

    def add(self, name: str) -> None:
        folder = folders.unused_folder(name)
        self._do(partial(folders.make_folder, folder), partial(self._switch, folder))

    def rename(self, name: str) -> None:
        old, new = self.chosen, folders.unused_folder(name)
        if name.strip() != old.name:
            self._teacher.count_uses()  # later, saving them would bring the old folder back
            follow = self._switch if old == self._teacher.folder else self._fill
            self._do(partial(folders.rename_folder, old, new), partial(follow, new))

    def remove(self) -> None:
        remove = partial(folders.remove_folder, self.chosen)
        self._do(remove, partial(self._fill, self._teacher.folder))

    def export_to(self, target: Path) -> None:
        folder, profile_worker = self.chosen, self._teacher.profile_worker

        def export() -> None:
            archive.export_profile(folder, profile_worker.contents_of(folder), target)

        told = tr("Exported to {}", "내보냈습니다: {}").format(target.name)
        self._do(export, partial(self.status.setText, told))

    def import_from(self, source: Path) -> None:
        folder = folders.unused_folder(source.stem)
        self._do(partial(archive.import_profile, source, folder), partial(self._switch, folder))

    def _do(self, work: Callable[[], object], done: Callable[[], object]) -> None:
        self.status.clear()
        self._teacher.profile_worker.run(work, done)

    def _use(self) -> None:
        if self.chosen != self._teacher.folder:
            self._switch(self.chosen)

    def _switch(self, folder: Path) -> None:
        self._teacher.switch(folder)
        self._fill(folder)

    def _fill(self, chosen: Path | None = None) -> None:
        teacher, chosen = self._teacher, chosen or self.chosen
        elsewhere = [self._first] if self._first.parent != folders.home() else []
        self._folders = list(dict.fromkeys([*elsewhere, *folders.named_folders(), teacher.folder]))
        self.list.clear()
        for folder in self._folders:
            name = folder.absolute().name
            if folder == teacher.folder:
                in_use = tr("in use · lessons: {:,}", "사용 중 · 가르친 글자 {:,}개")
                name += f"   ({in_use.format(len(teacher.lessons))})"
            item = QListWidgetItem(name, self.list)
            item.setSizeHint(QSize(0, ROW_HEIGHT))
        self.list.setCurrentRow(self._folders.index(chosen) if chosen in self._folders else 0)

    def _enable(self, row: int) -> None:
        if row >= 0:
            in_use = self.chosen == self._teacher.folder
            named = self.chosen.parent == folders.home()
            self.use_button.setEnabled(not in_use)
            self._rename.setEnabled(named)
            self._delete.setEnabled(named and not in_use and self.chosen.exists())

    # Questions

    def _ask_to_create(self) -> None:
        self._ask_name(tr("New profile", "새 프로필"), "", self.add)

    def _ask_to_rename(self) -> None:
        self._ask_name(tr("Rename profile", "프로필 이름 바꾸기"), self.chosen.name, self.rename)

    def _ask_name(self, title: str, name: str, then: Callable[[str], None]) -> None:
        dialog = QInputDialog(self)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.setWindowTitle(title)
        dialog.setLabelText(tr("Name", "이름"))
        dialog.setTextValue(name or folders.unused_folder(tr("Profile", "프로필")).name)
        dialog.textValueSelected.connect(lambda text: then(text) if text.strip() else None)
        dialog.open()

    def _ask_to_delete(self) -> None:
        text = tr(
            "Delete “{}” and all its lessons? This cannot be undone.",
            "‘{}’ 프로필과 가르친 글자를 모두 삭제할까요? 되돌릴 수 없습니다.",
        )
        box = message_box(self, text.format(self.chosen.name), QMessageBox.Icon.Warning)
        role = QMessageBox.ButtonRole
        box.addButton(tr("Delete", "삭제"), role.DestructiveRole).clicked.connect(self.remove)
        box.setDefaultButton(box.addButton(tr("Cancel", "취소"), role.RejectRole))
        box.open()

    def _ask_to_export(self) -> None:
        dialog = self._file_dialog(tr("Export profile", "프로필 내보내기"), self.export_to)
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.selectFile(self.chosen.absolute().name + archive.SUFFIX)
        dialog.open()

    def _ask_to_import(self) -> None:
        dialog = self._file_dialog(tr("Import profile", "프로필 가져오기"), self.import_from)
        dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
        dialog.open()

    def _file_dialog(self, title: str, then: Callable[[Path], None]) -> QFileDialog:
        kind = tr("Heullim profiles", "흘림 프로필")
        dialog = file_dialog(self, title, None, file_filter(kind, [archive.SUFFIX]))
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.setDefaultSuffix(archive.SUFFIX)
        dialog.fileSelected.connect(lambda name: then(Path(name)))
        return dialog
