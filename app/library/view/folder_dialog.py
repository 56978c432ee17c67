"""The folders of the library, and the files in them that could not be read."""

from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QListWidget,
    QMessageBox,
    QPlainTextEdit,
    QVBoxLayout,
    QWidget,
)

from app.library import folders
from app.library.corrections import StoredCorrections
from app.library.view.updater import Updater
from app.ui import questions
from app.ui.causes import described
from app.ui.language import tr
from app.ui.messages import show_error
from app.ui.widgets import button, button_row, note
from recognizer.errors import FileError

Button = QMessageBox.StandardButton


def add_folder(parent: QWidget, updater: Updater) -> None:
    if path := questions.ask_for_folder(parent, tr("Add a folder", "폴더 추가")):
        try:
            folders.add(updater.folder, path)
        except FileError as error:
            show_error(parent.window(), described(error))
        updater.update()
        updater.changed.emit()


class FolderDialog(QDialog):
    def __init__(self, parent: QWidget, updater: Updater) -> None:
        super().__init__(parent)
        self._updater = updater
        self._paths: list[Path] = []
        self.list = QListWidget()
        self.list.setObjectName("folders")
        self.list.setAccessibleName(tr("Folders", "폴더"))
        self.faults = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.faults.setAccessibleName(tr("Not read", "읽지 못한 파일"))
        self._fault_title = note(self.faults.accessibleName())
        self.add_button = button(
            tr("Add a folder…", "폴더 추가…"), lambda: add_folder(self, updater)
        )
        self.remove_button = button(tr("Remove", "빼기"), self._remove)
        self.setWindowTitle(tr("Folders of the library", "서재의 폴더"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        column = QVBoxLayout(self)
        for widget in (self.list, self._fault_title, self.faults):
            column.addWidget(widget)
        close = button(tr("Close", "닫기"), self.accept, primary=True)
        column.addLayout(button_row(self.add_button, self.remove_button, None, close))
        self.resize(560, 360)
        updater.changed.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        with suppress(FileError):  # the updater tells of it
            if (paths := folders.list_added(self._updater.folder)) != self._paths:
                self._paths = paths
                self.list.clear()
                self.list.addItems([*map(str, paths)])
                self.list.setCurrentRow(0)
        self.remove_button.setEnabled(bool(self._paths))
        if (faults := "\n".join(map(described, self._updater.faults))) != self.faults.toPlainText():
            self.faults.setPlainText(faults)
        for widget in (self._fault_title, self.faults):
            widget.setVisible(bool(faults))

    def _remove(self) -> None:
        path = self._paths[self.list.currentRow()]
        question = tr(
            "Remove “{}” and its text from the library? Your files stay as they are.",
            "‘{}’ 폴더와 그 텍스트를 서재에서 뺄까요? 파일은 그대로 남습니다.",
        ).format(path.name)
        buttons = {Button.Yes: tr("Remove", "빼기")}
        corrected = StoredCorrections(self._updater.folder).load_all(lambda _: None).values()
        if any(Path(page.file).is_relative_to(path) for page in corrected):
            buttons = {
                Button.Yes: tr("Keep my corrections", "고친 내용은 남기기"),
                Button.Discard: tr("Delete them too", "고친 내용도 지우기"),
            }
        if (answer := questions.ask(self, question, buttons, Button.Cancel)) != Button.Cancel:
            self._updater.remove(path, with_corrections=answer == Button.Discard)
