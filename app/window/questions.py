"""The dialogs that ask about files."""

from collections.abc import Callable, Iterable
from pathlib import Path

import platformdirs
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from app.documents import storage
from app.language import tr
from app.messages import message_box
from app.panels import scan
from app.settings import Settings
from recognizer.ink import read

Button = QMessageBox.StandardButton


def last_folder(settings: Settings) -> Path:
    recent = (Path(path).parent for path in settings.recent)
    known = (*recent, platformdirs.user_documents_path())
    return next((folder for folder in known if folder.is_dir()), Path.home())


def ask_what_to_open(parent: QWidget, folder: Path) -> Path | None:
    everything = (storage.SUFFIX, *read.SUFFIXES, *scan.SUFFIXES)
    filters = (
        _filter(tr("Documents, ink and scans", "문서, 잉크, 스캔"), everything),
        _filter(tr("Heullim documents", "흘림 문서"), [storage.SUFFIX]),
        _filter(tr("Ink from other programs", "다른 프로그램의 잉크"), read.SUFFIXES),
        _filter(tr("Images and PDFs", "이미지와 PDF"), scan.SUFFIXES),
        _filter(tr("All files", "모든 파일"), [""]),
    )
    name, _ = QFileDialog.getOpenFileName(
        parent, tr("Open", "열기"), str(folder), ";;".join(filters)
    )
    return Path(name) if name else None


def ask_where_to_save(parent: QWidget, proposal: Path) -> Path | None:
    kind = proposal.suffix[1:]
    dialog = QFileDialog(parent, tr("Save", "저장"), str(proposal.parent))
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setNameFilter(_filter(kind.upper(), [proposal.suffix]))
    dialog.setDefaultSuffix(kind)  # added by the dialog, so that it also asks before overwriting
    dialog.selectFile(proposal.name)
    chosen = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    dialog.deleteLater()
    return chosen


def ask_to_save(parent: QWidget, name: str, save: Callable[[], bool]) -> bool:
    """Return whether the changes were saved or given up."""
    question = tr("Save the changes to “{}”?", "‘{}’의 바뀐 내용을 저장할까요?").format(name)
    box = message_box(parent.window(), question, QMessageBox.Icon.Question)
    box.setStandardButtons(Button.Save | Button.Discard | Button.Cancel)
    box.button(Button.Discard).setText(tr("Don't save", "저장 안 함"))
    box.setDefaultButton(Button.Save)
    answer = box.exec()
    box.deleteLater()
    return answer == Button.Discard or (answer == Button.Save and save())


def _filter(name: str, suffixes: Iterable[str]) -> str:
    return f"{name} ({' '.join(f'*{suffix}' for suffix in suffixes)})"
