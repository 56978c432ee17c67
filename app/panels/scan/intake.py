"""The ways in which scans arrive: chosen in a dialog, dropped or pasted."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QBuffer, QMimeData, Qt
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QFileDialog, QFrame, QVBoxLayout, QWidget

from app.ui.language import tr
from app.ui.widgets import button, button_row, note
from recognizer.formats.backgrounds import IMAGE, PDF

SUFFIXES = IMAGE.suffixes + PDF.suffixes

_QUICK_PNG = 85  # Qt's "quality" of a PNG: high is little compression


class Invitation(QFrame):
    """What the view shows until something has been opened."""

    def __init__(self, open: Callable[[], object], paste: Callable[[], object]) -> None:
        super().__init__()
        self.setObjectName("card")
        heading = tr("Read a scan or a photograph", "스캔이나 사진 읽기")
        purpose = tr(
            "Print, handwriting and numbers, even on one page.",
            "인쇄물, 손글씨, 숫자가 섞여 있어도 읽습니다.",
        )
        how = tr(
            "Drop images or PDFs here, or paste a screenshot.",
            "이미지나 PDF를 여기에 끌어다 놓거나, 캡처한 화면을 붙여 넣으세요.",
        )
        column = QVBoxLayout(self)
        column.setSpacing(10)
        column.addStretch(2)
        for label in (note(heading, "heading"), note(f"{purpose}\n{how}")):
            label.setAlignment(Qt.AlignmentFlag.AlignCenter)
            column.addWidget(label)
        buttons = button(tr("Open…", "열기…"), open, True), button(tr("Paste", "붙여넣기"), paste)
        column.addLayout(button_row(None, *buttons, None))
        column.addStretch(3)


def ask_for_scans(parent: QWidget, folder: Path) -> list[Path]:
    patterns = " ".join(f"*{suffix}" for suffix in SUFFIXES)
    kinds = tr("Images and PDFs ({});;All files (*)", "이미지와 PDF ({});;모든 파일 (*)")
    title = tr("Open scans", "스캔 열기")
    names, _ = QFileDialog.getOpenFileNames(parent, title, str(folder), kinds.format(patterns))
    return [Path(name) for name in names]


def scans_in(offer: QMimeData) -> list[Path]:
    """All the files on offer if any is a scan, so that the others get their message."""
    paths = [Path(url.toLocalFile()) for url in offer.urls() if url.isLocalFile()]
    return paths if any(path.suffix.lower() in SUFFIXES for path in paths) else []


def as_png(image: QImage) -> bytes:
    buffer = QBuffer()
    image.save(buffer, "PNG", _QUICK_PNG)  # type: ignore[call-overload]
    return bytes(buffer.data().data())
