"""Choosing files to open."""

from pathlib import Path

import platformdirs
from PySide6.QtWidgets import QWidget

from app.documents.formats import ALL_FORMATS, DOCUMENT
from app.settings import Settings
from app.ui.language import tr
from app.ui.questions import ask_for_files, file_filter


def last_folder(settings: Settings) -> Path:
    recent = (Path(path).parent for path in settings.recent)
    known = (*recent, platformdirs.user_documents_path())
    return next((folder for folder in known if folder.is_dir()), Path.home())


def ask_what_to_open(parent: QWidget, title: str, folder: Path) -> list[Path]:
    everything = [suffix for format in ALL_FORMATS for suffix in format.suffixes]
    filters = (
        file_filter(tr("Documents, ink and scans", "문서, 펜 글씨, 스캔"), everything),
        file_filter(tr("Heullim documents", "흘림 문서"), DOCUMENT.suffixes),
        file_filter(tr("All files", "모든 파일"), [""]),
    )
    return ask_for_files(parent, title, folder, *filters)
