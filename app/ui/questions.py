"""The dialogs that ask for files, about saving, or about giving work up."""

from collections.abc import Callable, Iterable, Mapping
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from app.ui.language import tr
from app.ui.messages import message_box
from recognizer.files import is_read_only

Button = QMessageBox.StandardButton


def file_dialog(parent: QWidget, title: str, folder: Path | None, *filters: str) -> QFileDialog:
    dialog = QFileDialog(parent, title, str(folder or ""), ";;".join(filters))
    # Qt's Korean catalogue lacks these two.
    dialog.setLabelText(QFileDialog.DialogLabel.LookIn, tr("&Look in:", "위치(&L):"))
    dialog.setLabelText(QFileDialog.DialogLabel.FileType, tr("Files of &type:", "파일 형식(&T):"))
    return dialog


def ask_for_files(parent: QWidget, title: str, folder: Path, *filters: str) -> list[Path]:
    dialog = file_dialog(parent, title, folder, *filters)
    dialog.setFileMode(QFileDialog.FileMode.ExistingFiles)
    chosen = dialog.selectedFiles() if dialog.exec() else []
    dialog.deleteLater()
    return [*map(Path, chosen)]


def ask_for_folder(parent: QWidget, title: str) -> Path | None:
    dialog = file_dialog(parent, title, Path.home())
    dialog.setFileMode(QFileDialog.FileMode.Directory)
    chosen = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    dialog.deleteLater()
    return chosen


def ask_where_to_save(parent: QWidget, proposal: Path) -> Path | None:
    kind = proposal.suffix[1:]
    kinds = file_filter(kind.upper(), [proposal.suffix])
    dialog = file_dialog(parent, tr("Save", "저장"), proposal.parent, kinds)
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(kind)  # added by the dialog, so that it also asks before overwriting
    dialog.selectFile(proposal.name)
    chosen = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    dialog.deleteLater()
    return chosen if chosen and confirm_if_read_only(parent, chosen) else None


def confirm_if_read_only(parent: QWidget, path: Path) -> bool:
    """Return whether the file may be replaced. Only a read-only one is asked about."""
    if not is_read_only(path):
        return True
    wording = tr("“{}” is read-only. Replace it?", "‘{}’ 파일은 읽기 전용입니다. 덮어쓸까요?")
    buttons = {Button.Yes: tr("Replace", "덮어쓰기")}
    return ask(parent, wording.format(path.name), buttons, Button.Cancel) == Button.Yes


def ask_about_newer_file(parent: QWidget, path: Path) -> Button:
    """Return Save for another name, Yes to replace the file, or Cancel."""
    wording = tr(
        "“{}” may hold newer work, from another window or program. Replacing it would lose that.",
        "‘{}’ 파일이 다른 창이나 프로그램에서 바뀐 것 같습니다. 덮어쓰면 그 내용이 사라집니다.",
    )
    buttons = {
        Button.Save: tr("Save as…", "다른 이름으로 저장…"),
        Button.Yes: tr("Replace", "덮어쓰기"),
    }
    return ask(parent, wording.format(path.name), buttons, Button.Save)


def ask_to_save(parent: QWidget, question: str, save: Callable[[], bool]) -> bool:
    """Return whether the changes were saved or given up."""
    buttons = {Button.Save: "", Button.Discard: tr("Don't save", "저장 안 함")}
    answer = ask(parent, question, buttons, Button.Save)
    return answer == Button.Discard or (answer == Button.Save and save())


def confirm_loss(parent: QWidget, fact: str) -> bool:
    """Return whether the user gives up what `fact` says would be lost."""
    buttons = {Button.Discard: tr("Discard", "버리기"), Button.Cancel: tr("Go back", "돌아가기")}
    return ask(parent, fact, buttons, Button.Cancel) == Button.Discard


def file_filter(name: str, suffixes: Iterable[str]) -> str:
    return f"{name} ({' '.join(f'*{suffix}' for suffix in suffixes)})"


def ask(parent: QWidget, text: str, buttons: Mapping[Button, str], default: Button) -> Button:
    """There is always a Cancel. A button with an empty label keeps Qt's."""
    box = message_box(parent.window(), text, QMessageBox.Icon.Question)
    for button, label in {Button.Cancel: "", **buttons}.items():
        added = box.addButton(button)
        added.setText(label or added.text())
    box.setDefaultButton(default)
    answer = Button(box.exec())
    box.deleteLater()
    return answer
