"""The clipboard, and what is dropped on the window."""

from pathlib import Path

from PySide6.QtCore import QMimeData, QObject, Signal
from PySide6.QtGui import QGuiApplication

from app.pad.pad import Pad
from app.ui.language import tr
from app.window.side import Side
from app.window.views import Views

MOST_PASTED = 100_000  # characters: 250 pages of manuscript paper


class Exchange(QObject):
    said = Signal(str)
    files_given = Signal(list)

    def __init__(self, pad: Pad, side: Side, views: Views) -> None:
        super().__init__(pad)
        self._pad, self._views = pad, views
        side.text.copy_button.clicked.connect(self.copy_all)

    def copy(self) -> None:
        """Copy from the scan in view; or else what is selected of the text, or all of it."""
        if self._views.scanning:
            self._views.scan.copy()
        elif self._pad.editor.selection:
            self._put(self._pad.editor.selected_text)
        else:
            self.copy_all()

    def cut(self) -> None:
        if self._pad.editor.selection:
            self.copy()
            self._pad.editor.backspace()

    def copy_all(self) -> None:
        self.said.emit(tr("Copying once the ink is read…", "글씨를 다 읽으면 복사합니다…"))
        self._pad.when_settled(lambda: self._put(self._pad.editor.text))

    def paste(self) -> None:
        offer = QGuiApplication.clipboard().mimeData()
        # Word processors offer a picture of the text as well; browsers, an image's address.
        picture = offer and offer.hasImage() and (offer.hasUrls() or not offer.text())
        if picture or (self._views.scanning and not (offer and _files(offer))):
            self._views.show_scan().paste()
        elif offer:
            self.receive(offer)

    def can_receive(self, offer: QMimeData) -> bool:
        return bool(_files(offer)) or (offer.hasText() and not offer.hasUrls())

    def receive(self, offer: QMimeData) -> None:
        if files := _files(offer):
            self.files_given.emit(files)
        elif len(offer.text()) > MOST_PASTED:
            wording = tr(
                "At most {:,} characters can be pasted", "{:,}자까지만 붙여 넣을 수 있습니다"
            )
            self.said.emit(wording.format(MOST_PASTED))
        else:
            if self._views.scanning:
                self._views.show_paper()
            self._pad.editor.type(offer.text())

    def _put(self, text: str) -> None:
        if text:
            QGuiApplication.clipboard().setText(text)
            self.said.emit(tr("Text copied", "텍스트를 복사했습니다"))
        else:
            self.said.emit(tr("There is no text to copy", "복사할 텍스트가 없습니다"))


def _files(offer: QMimeData) -> list[Path]:
    return [Path(url.toLocalFile()) for url in offer.urls() if url.isLocalFile()]
