"""The clipboard, and what is dropped on the window."""

from contextlib import suppress
from functools import partial
from pathlib import Path

import msgspec
from PySide6.QtCore import QBuffer, QMimeData, QObject, Qt, Signal
from PySide6.QtGui import QGuiApplication, QImage

from app.documents import imports
from app.documents.free_ink import FreeInk
from app.documents.opening import is_document
from app.documents.stored_imports import StoredInk, ink_from, store_ink
from app.documents.text import TextIndex
from app.imports.canvas import FreeCanvas
from app.pad.pad import Pad
from app.ui.language import tr
from app.window.document_controller import DocumentController
from recognizer.formats.checks import Malformed
from recognizer.sheet import Source

MOST_PASTED = 100_000  # characters: 250 pages of manuscript paper
_INK = "application/x-heullim-ink"
_QUICK_PNG = 85  # Qt's "quality" of a PNG: high is little compression


class Exchange(QObject):
    said = Signal(str)
    _files_given = Signal(list)

    def __init__(self, pad: Pad, controller: DocumentController, canvas: FreeCanvas) -> None:
        super().__init__(pad)
        self._pad, self._editor, self._controller = pad, pad.editor, controller
        self._canvas, self._lasso = canvas, canvas.lasso
        # The program that a file is dragged from waits until the drop has returned.
        self._files_given.connect(self._take_files, Qt.ConnectionType.QueuedConnection)

    def copy(self) -> None:
        """Copy the ink in the lasso, or what is selected of the text, or else all of that."""
        if self._lasso.strokes:
            offer = QMimeData()
            offer.setData(_INK, msgspec.json.encode(store_ink(FreeInk(self._lasso.strokes))))
            offer.setText(self._lasso.text)  # for other programs
            QGuiApplication.clipboard().setMimeData(offer)
            self.said.emit(tr("Ink copied", "글씨를 복사했습니다"))
        elif self._editor.selection:
            self._put(self._editor.selected_text)
        else:
            self.copy_all()

    def cut(self) -> None:
        if self._lasso.strokes or self._editor.selection:
            self.copy()
            (self._lasso.delete if self._lasso.strokes else self._editor.backspace)()

    def copy_lasso_as_text(self) -> None:
        self._pad.when_settled(lambda: self._put(self._lasso.text if self._lasso.strokes else ""))

    def copy_all(self) -> None:
        def put() -> None:
            document = self._editor.document
            index = TextIndex(document)
            self._put(index.text_of(index.span_of(0, len(document.text))))
            if unread := sum(page.unread for page in document.pages):
                wording = tr("Copied {0} of {1} pages", "{1}쪽 가운데 {0}쪽을 복사했습니다")
                self.said.emit(wording.format(len(document.pages) - unread, len(document.pages)))

        self.said.emit(tr("Copying once the ink is read…", "글씨를 다 읽으면 복사합니다…"))
        self._pad.when_settled(put)

    def copy_page(self) -> None:
        def put() -> None:
            self._put(imports.running_text(self._editor.page, 0, len(self._editor.page.text)))

        self._pad.when_settled(put)

    def copy_table(self) -> None:
        """The table at the cursor, or else those of the page, as cells for a spreadsheet."""
        from recognizer.export.tables import as_tsv  # slow to import

        self._pad.complete_input()
        self._put(as_tsv(imports.table_rows(self._editor.page, self._editor.offset)))

    def paste(self) -> None:
        if offer := QGuiApplication.clipboard().mimeData():
            self.receive(offer)

    def can_receive(self, offer: QMimeData) -> bool:
        return bool(_files(offer)) or offer.hasImage() or (offer.hasText() and not offer.hasUrls())

    def receive(self, offer: QMimeData) -> None:
        # Word processors offer a picture of the text as well; browsers, an image's address.
        image = offer.imageData() if offer.hasUrls() or not offer.text() else None
        if files := _files(offer):
            self._files_given.emit(files)
        elif self._editor.page.imported and not self._editor.page.unread and (ink := _ink(offer)):
            self._canvas.paste(ink)
        elif isinstance(image, QImage) and not image.isNull():
            self._controller.file_queue.run(partial(_as_source, image), self._take_files)
        elif len(offer.text()) > MOST_PASTED:
            wording = tr(
                "At most {:,} characters can be pasted", "{:,}자까지만 붙여 넣을 수 있습니다"
            )
            self.said.emit(wording.format(MOST_PASTED))
        else:
            self._editor.type(offer.text())

    def _take_files(self, sources: list[Source]) -> None:
        """A document takes the place of the open one. Anything else adds its pages to that."""
        is_one_document = len(sources) == 1 and is_document(sources[0])
        (self._controller.open if is_one_document else self._controller.add)(sources)

    def _put(self, text: str) -> None:
        if text:
            QGuiApplication.clipboard().setText(text)
            self.said.emit(tr("Text copied", "텍스트를 복사했습니다"))
        else:
            self.said.emit(tr("There is no text to copy", "복사할 텍스트가 없습니다"))


def _files(offer: QMimeData) -> list[Source]:
    return [Source(Path(url.toLocalFile())) for url in offer.urls() if url.isLocalFile()]


def _ink(offer: QMimeData) -> FreeInk | None:
    with suppress(msgspec.DecodeError, Malformed):
        return ink_from(msgspec.json.decode(offer.data(_INK).data(), type=StoredInk))
    return None


def _as_source(image: QImage) -> list[Source]:
    buffer = QBuffer()
    image.save(buffer, "PNG", _QUICK_PNG)  # type: ignore[call-overload]  # the stub asks for bytes
    return [Source(Path(tr("Pasted image", "붙여 넣은 이미지")), bytes(buffer.data().data()))]
