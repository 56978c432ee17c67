"""The dialogs that ask about saving, or about giving work up."""

from collections.abc import Callable, Iterable
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from app.ui.language import tr
from app.ui.messages import message_box

Button = QMessageBox.StandardButton


def ask_where_to_save(parent: QWidget, proposal: Path) -> Path | None:
    kind = proposal.suffix[1:]
    dialog = QFileDialog(parent, tr("Save", "저장"), str(proposal.parent))
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setNameFilter(file_filter(kind.upper(), [proposal.suffix]))
    dialog.setDefaultSuffix(kind)  # added by the dialog, so that it also asks before overwriting
    dialog.selectFile(proposal.name)
    chosen = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    dialog.deleteLater()
    return chosen


def ask_to_save(parent: QWidget, question: str, save: Callable[[], bool]) -> bool:
    """Return whether the changes were saved or given up."""
    box = message_box(parent.window(), question, QMessageBox.Icon.Question)
    box.setStandardButtons(Button.Save | Button.Discard | Button.Cancel)
    box.button(Button.Discard).setText(tr("Don't save", "저장 안 함"))
    box.setDefaultButton(Button.Save)
    answer = box.exec()
    box.deleteLater()
    return answer == Button.Discard or (answer == Button.Save and save())


def confirm_loss(parent: QWidget, fact: str) -> bool:
    """Return whether the user gives up what `fact` says would be lost."""
    box = message_box(parent.window(), fact, QMessageBox.Icon.Question)
    box.setStandardButtons(Button.Discard | Button.Cancel)
    box.button(Button.Discard).setText(tr("Discard", "버리기"))
    box.button(Button.Cancel).setText(tr("Go back", "돌아가기"))
    box.setDefaultButton(Button.Cancel)
    answer = box.exec()
    box.deleteLater()
    return answer == Button.Discard


def file_filter(name: str, suffixes: Iterable[str]) -> str:
    return f"{name} ({' '.join(f'*{suffix}' for suffix in suffixes)})"
