"""Choosing a file to open."""

from pathlib import Path

import platformdirs
from PySide6.QtWidgets import QFileDialog, QWidget

from app.documents import storage
from app.panels import scan
from app.settings import Settings
from app.ui.language import tr
from app.ui.questions import file_filter
from recognizer.formats.table import FORMATS


def last_folder(settings: Settings) -> Path:
    recent = (Path(path).parent for path in settings.recent)
    known = (*recent, platformdirs.user_documents_path())
    return next((folder for folder in known if folder.is_dir()), Path.home())


def ask_what_to_open(parent: QWidget, folder: Path) -> Path | None:
    ink = [s for each in FORMATS for s in each.suffixes if s not in scan.SUFFIXES]
    everything = (storage.SUFFIX, *ink, *scan.SUFFIXES)
    filters = (
        file_filter(tr("Documents, ink and scans", "문서, 펜 글씨, 스캔"), everything),
        file_filter(tr("Heullim documents", "흘림 문서"), [storage.SUFFIX]),
        file_filter(tr("Ink from other programs", "다른 프로그램의 펜 글씨"), ink),
        file_filter(tr("Images and PDFs", "이미지와 PDF"), scan.SUFFIXES),
        file_filter(tr("All files", "모든 파일"), [""]),
    )
    name, _ = QFileDialog.getOpenFileName(
        parent, tr("Open", "열기"), str(folder), ";;".join(filters)
    )
    return Path(name) if name else None
