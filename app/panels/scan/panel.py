"""The side panel for one kind of scan: print, handwriting or digits."""

from collections.abc import Sequence
from functools import partial
from itertools import count
from pathlib import Path

import platformdirs
from PySide6.QtCore import QMimeData, Qt, Signal
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QGuiApplication, QImage, QResizeEvent
from PySide6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QMenu,
    QSplitter,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from app.panels.scan.controls import confirm_loss, tool
from app.panels.scan.exporter import Exporter
from app.panels.scan.intake import Invitation, as_png, ask_for_scans, scans_in
from app.panels.scan.jobs import Engine, Source
from app.panels.scan.open_pages import OpenPages
from app.panels.scan.page_review import PageReview
from app.panels.scan.phrases import explain, format_titles
from app.panels.scan.status import Status
from app.panels.scan.workings_pane import WorkingsPane
from app.tasks.thread import WorkerThread
from app.ui.language import tr
from app.ui.notice import Notice
from app.ui.questions import ask_where_to_save
from app.ui.widgets import button_row
from recognizer.errors import FileError

_SIDE_BY_SIDE = 540  # pixels; in a narrower panel the page stands above its text
_MOST_ERRORS = 4  # lines of the notice; a page that failed also says so in place of its text


class ScanPanel(QWidget):
    """Nothing is started or loaded until a scan is opened."""

    said = Signal(str)  # news for the status bar

    def __init__(self, kind: str, profile: Path) -> None:
        super().__init__()
        self.open_pages = OpenPages(self, Engine(kind, "full", profile))
        self.exporter = Exporter(self.open_pages)
        self.review = PageReview(self.open_pages, self._ask_to_discard)
        self.workings = WorkingsPane(self.open_pages, self.review)
        self.invitation = Invitation(kind, self.ask_to_open, self.paste)
        self.notice, self.status = Notice(), Status(self.cancel, self.open_pages.resume)
        self._file_queue, self._openings = WorkerThread(self, "files"), count()
        self._errors: list[str] = []
        self._folder = platformdirs.user_documents_path()
        self._lay_out()
        for part in (self.open_pages, self.exporter):
            part.changed.connect(self._refresh)
            part.helper.progressed.connect(self._show_progress)
        for failed in (self.open_pages.failed, self.exporter.failed, self.review.failed):
            failed.connect(self._tell)
        self.exporter.said.connect(self.said)
        self.workings.templates_changed.connect(self._read_again)
        self.setAcceptDrops(True)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self._refresh()

    @property
    def busy(self) -> bool:
        return self.open_pages.reading or self.exporter.busy or self._file_queue.busy

    def text(self) -> str:
        """Of the page in view, as corrected."""
        return self.review.text.toPlainText()

    def open(self, *paths: Path) -> None:
        if paths:
            self._folder = paths[0].parent
            self._open([Source(path, opening=next(self._openings)) for path in paths])

    def ask_to_open(self) -> None:
        self.open(*ask_for_scans(self, self._folder))

    def paste(self) -> bool:
        """Read the image or the files on the clipboard. Return whether there were any."""
        offer = QGuiApplication.clipboard().mimeData()
        if offer is not None and self._take(offer):
            return True
        self.said.emit(tr("There is no image on the clipboard.", "클립보드에 이미지가 없습니다."))
        return False

    def copy(self) -> None:
        """The selection, or else the text of the page in view."""
        if len(self.review.text.textCursor().selectedText()) > 1:  # a click selects one character
            self.review.text.copy()
        elif self.open_pages.leaf and (text := self.text()):
            QGuiApplication.clipboard().setText(text)
            self.open_pages.leaf.delivered.add(text)
            self.said.emit(tr("Copied the text of this page.", "이 쪽의 글을 복사했습니다."))

    def export(self) -> None:
        if self.export_button.isEnabled():
            self.export_button.showMenu()

    def undo(self) -> None:
        self.review.text.undo()

    def redo(self) -> None:
        self.review.text.redo()

    def cancel(self) -> None:
        (self.exporter if self.exporter.busy else self.open_pages).cancel()

    def set_profile(self, profile: Path) -> None:
        self.open_pages.engine = self.open_pages.engine._replace(profile=profile)

    def may_close(self) -> bool:
        losses = (
            (self.exporter.busy, tr("An export is under way.", "아직 내보내는 중입니다.")),
            (
                self.open_pages.reading,
                tr("A scan is still being read.", "아직 스캔을 읽는 중입니다."),
            ),
            (self.open_pages.unsaved, _corrections_unsaved()),
        )
        facts = [fact for holds, fact in losses if holds]
        return not facts or confirm_loss(self, "\n".join(facts))

    def shut_down(self) -> None:
        self._file_queue.wait()
        for part in (self.open_pages.helper, self.exporter.helper, self.review):
            part.shut_down()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if scans_in(event.mimeData()) or event.mimeData().hasImage():
            event.setDropAction(Qt.DropAction.CopyAction)  # a move would delete the original
            event.accept()

    def dropEvent(self, event: QDropEvent) -> None:
        event.setDropAction(Qt.DropAction.CopyAction)
        event.setAccepted(self._take(event.mimeData()))

    def resizeEvent(self, event: QResizeEvent) -> None:
        wide = self.width() >= _SIDE_BY_SIDE
        self.review.setOrientation(Qt.Orientation.Horizontal if wide else Qt.Orientation.Vertical)

    def _lay_out(self) -> None:
        self.body = QSplitter(Qt.Orientation.Vertical)
        self.body.addWidget(self.review)
        self.body.addWidget(self.workings)
        self.body.setCollapsible(0, False)
        self.body.setStretchFactor(0, 1)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addLayout(self._tools())
        for widget in (self.invitation, self.body, self.notice, self.status):
            column.addWidget(widget, stretch=widget in (self.invitation, self.body))

    def _tools(self) -> QHBoxLayout:
        self.engines = QComboBox()
        self.engines.setAccessibleName(tr("Engine", "인식 엔진"))
        self.engines.addItem(tr("Default engine", "기본 엔진"), "full")
        self.engines.addItem(tr("Classic engine", "고전 엔진"), "classic")
        self.engines.setToolTip(
            tr("The classic engine shows how it reads.", "고전 엔진은 읽는 과정을 보여 줍니다.")
        )
        self.engines.currentIndexChanged.connect(self._choose_engine)
        self.copy_button = tool("copy", tr("Copy", "복사"), self.copy, worded=True)
        self.export_button = tool("save", tr("Export", "내보내기"), self.export, worded=True)
        self.export_button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        formats = QMenu(self)
        for format, title in format_titles().items():
            formats.addAction(title, partial(self._export_as, format))
        self.export_button.setMenu(formats)
        return button_row(
            tool("open", tr("Open", "열기"), self.ask_to_open, worded=True),
            tool("paste", tr("Paste", "붙여넣기"), self.paste, worded=True),
            self.engines,
            None,
            self.copy_button,
            self.export_button,
        )

    def _take(self, offer: QMimeData) -> bool:
        if paths := scans_in(offer):
            self.open(*paths)
            return True
        image = offer.imageData() if offer.hasImage() else None
        if not isinstance(image, QImage) or image.isNull():
            return False
        name = Path(tr("Pasted image", "붙여 넣은 이미지"))
        encode = partial(as_png, image)
        self._file_queue.run(encode, lambda png: self._open([Source(name, png)]), self._tell)
        return True

    def _open(self, sources: Sequence[Source]) -> None:
        if self._may_discard():
            self.notice.hide()
            self.open_pages.open(sources)

    def _choose_engine(self) -> None:
        engine = self.open_pages.engine._replace(name=self.engines.currentData())
        if engine == self.open_pages.engine:
            return
        if self._may_discard():
            self.open_pages.read_again(engine)
        else:
            self.engines.setCurrentIndex(self.engines.findData(self.open_pages.engine.name))

    def _read_again(self) -> None:
        self.open_pages.engine = self.open_pages.engine._replace(
            revision=self.open_pages.engine.revision + 1
        )
        if self._may_discard():
            self.open_pages.read_again(self.open_pages.engine)

    def _export_as(self, format: str) -> None:
        from recognizer.scan.export import FORMATS

        source, suffix = self.open_pages.leaves[0].place.source.path, FORMATS[format].suffix
        name = f"{source.stem}{'-text' if source.suffix.lower() == suffix else ''}{suffix}"
        if path := ask_where_to_save(self, self._folder / name):
            self.exporter.export(format, path)

    def _may_discard(self) -> bool:
        return not self.open_pages.unsaved or self._ask_to_discard()

    def _ask_to_discard(self) -> bool:
        return confirm_loss(self, _corrections_unsaved())

    def _tell(self, error: FileError) -> None:
        earlier = [] if self.notice.isHidden() else self._errors
        self._errors = list(dict.fromkeys([*earlier, explain(error)]))
        more = len(self._errors) - _MOST_ERRORS
        rest = [tr("and {} more", "그 밖에 {}건").format(more)] if more > 0 else []
        self.notice.tell("\n".join(self._errors[:_MOST_ERRORS] + rest))

    def _refresh(self) -> None:
        leaf = self.open_pages.leaf
        self.invitation.setVisible(leaf is None)
        self.body.setVisible(leaf is not None)
        if self.open_pages.replacing and self.review.text.hasFocus():
            self.setFocus()  # or Qt would hand it on, perhaps to the paper
        self.review.setEnabled(not self.open_pages.replacing)  # a correction made now would be lost
        self.copy_button.setEnabled(bool(leaf and leaf.transcript))
        read = any(leaf.transcript for leaf in self.open_pages.leaves)
        self.export_button.setEnabled(read and not self.exporter.busy)
        self._show_progress(0)

    def _show_progress(self, share: float) -> None:
        """`share` is of the page that is being read, or of a whole export."""
        left, reading = self.open_pages.left, self.open_pages.reading
        total = max(len(self.open_pages.leaves), left)
        if self.exporter.busy:
            if self.sender() is not self.open_pages.helper:
                self.status.show_work(tr("Exporting…", "내보내는 중…"), share)
        elif left:
            text = tr("{0} of {1} pages read", "{1}쪽 가운데 {0}쪽 읽음").format(
                total - left, total
            )
            if total == 1:
                text = tr("Reading…", "읽는 중…") if reading else tr("Stopped", "멈춤")
            self.status.show_work(text, (total - left + share) / total, reading)
        else:
            self.status.hide()


def _corrections_unsaved() -> str:
    return tr(
        "Your corrections to the scanned text have not been copied or exported.",
        "스캔한 글에서 고친 내용을 아직 복사하거나 내보내지 않았습니다.",
    )
