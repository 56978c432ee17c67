"""The scan view: a list of pages, and the page in view beside its text."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

import platformdirs
from PySide6.QtCore import QMimeData, QPoint, Qt, Signal
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QGuiApplication, QImage, QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QMenu, QSplitter, QVBoxLayout, QWidget

from app.panels.scan.exporter import Exporter
from app.panels.scan.intake import Invitation, as_png, ask_for_scans, scans_in
from app.panels.scan.jobs import Engine, Source
from app.panels.scan.open_pages import OpenPage, OpenPages
from app.panels.scan.phrases import explain, format_titles, kind_titles
from app.panels.scan.progress import Progress
from app.panels.scan.recovery import Recovery
from app.panels.scan.review.lessons import Lessons
from app.panels.scan.review.page_list import PageList
from app.panels.scan.review.page_review import PageReview
from app.panels.scan.workings.pane import WorkingsPane
from app.tasks.thread import WorkerThread
from app.ui.language import tr
from app.ui.notice import Notice
from app.ui.questions import ask_where_to_save, confirm_loss
from recognizer.errors import FileError

_SIDE_BY_SIDE = 620  # pixels; in a narrower view the page stands above its text
_LISTED = 860  # pixels; in a narrower view the page needs the room of the list
_MOST_ERRORS = 4  # lines of the notice; a page that failed also says so in place of its text


class ScanView(QWidget):
    """Nothing is started or loaded until a scan is opened."""

    changed = Signal()  # the pages, their texts, or how they are read
    said = Signal(str)  # news for the status bar
    asking = Signal()  # a question is coming, which makes sense only with the view in sight

    def __init__(self, profile: Path) -> None:
        super().__init__()
        self.open_pages = OpenPages(self, Engine(next(iter(kind_titles())), "full", profile))
        self.exporter = Exporter(self.open_pages)
        self.page_list = PageList(self.open_pages)
        self.review = PageReview(self.open_pages, self._ask_to_discard)
        self.lessons = Lessons(self.open_pages)
        self.workings = WorkingsPane(self.open_pages, self.review)
        self.invitation = Invitation(self.ask_to_open, self.paste)
        self.notice, self.progress = Notice(), Progress(self.cancel, self.open_pages.resume)
        self.recovery = Recovery(self.open_pages, self.notice, self._may_discard)
        self.formats = QMenu(self)
        for format, title in format_titles().items():
            self.formats.addAction(title, partial(self.export_as, format))
        self._encoder = WorkerThread(self, "pasting")
        self._errors: list[str] = []
        self._folder = platformdirs.user_documents_path()
        self._lay_out()
        for part in (self.open_pages, self.exporter):
            part.changed.connect(self._refresh)
            part.child.progressed.connect(self._show_progress)
        for failed in (self.open_pages.failed, self.exporter.failed, self.review.failed):
            failed.connect(self._tell)
        text = self.review.text
        for signal in (self.open_pages.edited, text.undoAvailable, text.redoAvailable):
            signal.connect(self.changed)
        self.review.table_wanted.connect(self.copy_table)
        self.exporter.said.connect(self.said)
        self.exporter.protected.connect(self._offer_to_insist)
        self.workings.templates_changed.connect(self._load_templates_again)
        self.setAcceptDrops(True)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self._refresh()

    @property
    def busy(self) -> bool:
        return self.open_pages.reading or self.exporter.busy or self._encoder.busy

    @property
    def can_export(self) -> bool:
        return not self.exporter.busy and any(page.transcript for page in self.open_pages.pages)

    def text(self) -> str:
        """Of the page in view, as corrected."""
        return self.review.text.toPlainText()

    def open(self, *paths: Path) -> None:
        if paths:
            self._folder = paths[0].parent
            self._open([Source(path) for path in paths])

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
        self.review.finish_typing()
        if len(self.review.text.textCursor().selectedText()) > 1:  # a click selects one character
            self.review.text.copy()
        elif (page := self.open_pages.current) and self._copy([page]):
            self.said.emit(tr("Copied the text of this page.", "이 쪽의 텍스트를 복사했습니다."))

    def copy_all(self) -> None:
        self.review.finish_typing()
        if self._copy(pages := [page for page in self.open_pages.pages if page.transcript]):
            wording = tr("Copied {0} of {1} pages.", "{1}쪽 가운데 {0}쪽을 복사했습니다.")
            self.said.emit(wording.format(len(pages), len(self.open_pages.pages)))

    def copy_table(self) -> None:
        """The table at the cursor, or else those of the page, as cells for a spreadsheet."""
        from recognizer.export.tables import as_tsv

        self.review.finish_typing()
        text = self.review.text
        if text.transcript and (rows := text.transcript.table_rows(text.position)):
            QGuiApplication.clipboard().setText(as_tsv(rows))
            self.said.emit(
                tr(
                    "Copied: paste it into a spreadsheet.",
                    "복사했습니다. 스프레드시트에 붙여 넣으세요.",
                )
            )

    def export(self) -> None:
        """Offer the formats, in the corner below the toolbar's button."""
        if self.can_export:
            corner = QPoint(self.width() - self.formats.sizeHint().width(), 0)
            self.formats.popup(self.mapToGlobal(corner))

    def export_as(self, format: str) -> None:
        from recognizer.export import FORMATS

        self.review.finish_typing()
        source, suffix = self.open_pages.pages[0].place.source.path, FORMATS[format].suffix
        name = f"{source.stem}{'-text' if source.suffix.lower() == suffix else ''}{suffix}"
        if path := ask_where_to_save(self, self._folder / name):
            self.exporter.export(format, path)

    def set_kind(self, kind: str) -> None:
        self._read_with(self.open_pages.engine._replace(kind=kind))

    def set_engine(self, name: str) -> None:
        self._read_with(self.open_pages.engine._replace(name=name))

    def show_workings(self, shown: bool) -> None:
        self.workings.set_wanted(shown)
        self.changed.emit()

    def undo(self) -> None:
        self.review.text.undo()

    def redo(self) -> None:
        self.review.text.redo()

    def cancel(self) -> None:
        (self.exporter if self.exporter.busy else self.open_pages).cancel()

    def set_profile(self, profile: Path) -> None:
        self.open_pages.engine = self.open_pages.engine._replace(profile=profile)

    def follow_profile(self) -> None:
        """The profile has changed, which counts for the pages that are read from now on."""
        engine = self.open_pages.engine
        self.open_pages.engine = engine._replace(revision=engine.revision + 1)

    def may_be_replaced(self) -> bool:
        """Another window can take over all but an export."""
        return not self.exporter.busy or self._confirm(_export_under_way())

    def may_close(self) -> bool:
        self.review.finish_typing()
        losses = (
            (self.exporter.busy, _export_under_way()),
            (
                self.open_pages.reading,
                tr("A scan is still being read.", "아직 스캔을 읽는 중입니다."),
            ),
            (self.open_pages.unsaved, _corrections_unsaved()),
        )
        facts = [fact for holds, fact in losses if holds]
        return not facts or self._confirm("\n".join(facts))

    def keep_work(self) -> None:
        """Return once every correction is on the disk."""
        self.review.finish_typing()
        self.recovery.autosave.flush()

    def take_over(self, other: "ScanView") -> None:
        """Carry on with another window's pages."""
        other.review.finish_typing()
        self.workings.set_wanted(other.workings.wanted)
        self._folder = other._folder
        self.open_pages.take_over(other.open_pages)
        self.keep_work()

    def shut_down(self, keep_unsaved: bool = False) -> None:
        self.review.finish_typing()
        self.recovery.close(keep_unsaved)
        self.lessons.stop()
        self._encoder.close()
        for part in (self.open_pages.child, self.exporter.child, self.review):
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
        self._show_list()

    def _show_list(self) -> None:
        self.page_list.setVisible(self.width() >= _LISTED and bool(self.open_pages.pages))

    def _lay_out(self) -> None:
        self.body = QSplitter(Qt.Orientation.Vertical)
        self.body.addWidget(self.review)
        self.body.addWidget(self.workings)
        self.body.setCollapsible(0, False)
        self.body.setStretchFactor(0, 1)
        row, column = QHBoxLayout(), QVBoxLayout(self)
        for widget in (self.invitation, self.page_list, self.body):
            row.addWidget(widget)
        column.setContentsMargins(0, 0, 0, 0)
        column.addLayout(row, 1)
        column.addWidget(self.notice)
        column.addWidget(self.progress)

    def _copy(self, pages: Sequence[OpenPage]) -> bool:
        """Return whether they have any text."""
        shown = [page.transcript for page in pages if page.transcript]
        if text := "\n\n".join(filter(None, (each.running() for each in shown))):
            QGuiApplication.clipboard().setText(text)
        return bool(text)

    def _take(self, offer: QMimeData) -> bool:
        if paths := scans_in(offer):
            self.open(*paths)
            return True
        image = offer.imageData() if offer.hasImage() else None
        if not isinstance(image, QImage) or image.isNull():
            return False
        name = Path(tr("Pasted image", "붙여 넣은 이미지"))
        encode = partial(as_png, image)
        self._encoder.run(encode, lambda png: self._open([Source(name, png)]), self._tell)
        return True

    def _open(self, sources: Sequence[Source]) -> None:
        if self._may_discard():
            self.notice.hide()
            self.open_pages.open(sources)

    def _read_with(self, engine: Engine) -> None:
        if engine != self.open_pages.engine and self._may_discard():
            self.open_pages.read_again(engine)
        self.changed.emit()  # also on a refusal, so that the controls go back

    def _load_templates_again(self) -> None:
        self.follow_profile()
        engine = self.open_pages.engine
        if engine.name == "classic" and self._may_discard():  # no other engine has templates
            self.open_pages.read_again(engine)
        else:
            self.show_workings(True)

    def _may_discard(self) -> bool:
        self.review.finish_typing()
        return not self.open_pages.unsaved or self._ask_to_discard()

    def _ask_to_discard(self) -> bool:
        return self._confirm(_corrections_unsaved())

    def _confirm(self, loss: str) -> bool:
        self.asking.emit()
        return confirm_loss(self, loss)

    def _tell(self, error: FileError) -> None:
        earlier = [] if self.notice.isHidden() else self._errors
        self._errors = list(dict.fromkeys([*earlier, explain(error)]))
        more = len(self._errors) - _MOST_ERRORS
        rest = [tr("and {} more", "그 밖에 {}건").format(more)] if more > 0 else []
        self.notice.tell("\n".join(self._errors[:_MOST_ERRORS] + rest))

    def _offer_to_insist(self, error: FileError, insist: Callable[[], None]) -> None:
        self.notice.offer(explain(error), tr("Export all the same", "그래도 내보내기"), insist)

    def _refresh(self) -> None:
        page = self.open_pages.current
        self.invitation.setVisible(page is None)
        self.body.setVisible(page is not None)
        if self.open_pages.replacing and self.review.text.hasFocus():
            self.setFocus()  # or Qt would hand it on to the toolbar
        self.review.setEnabled(not self.open_pages.replacing)  # a correction made now would be lost
        self._show_list()
        self._show_progress(0)
        self.changed.emit()

    def _show_progress(self, share: float) -> None:
        """`share` is of the page that is being read, or of a whole export."""
        left, reading = self.open_pages.left, self.open_pages.reading
        total = max(len(self.open_pages.pages), left)
        if self.exporter.busy:
            if self.sender() is not self.open_pages.child:
                self.progress.show_work(tr("Exporting…", "내보내는 중…"), share)
        elif left:
            text = tr("{0} of {1} pages read", "{1}쪽 가운데 {0}쪽 읽음").format(
                total - left, total
            )
            if total == 1:
                text = tr("Reading…", "읽는 중…") if reading else tr("Stopped", "멈춤")
            self.progress.show_work(text, (total - left + share) / total, reading)
        else:
            self.progress.hide()


def _export_under_way() -> str:
    return tr("An export is under way.", "아직 내보내는 중입니다.")


def _corrections_unsaved() -> str:
    return tr(
        "Your corrections to the scanned text have not all been saved to a file.",
        "스캔에서 고친 내용을 아직 파일에 다 저장하지 않았습니다.",
    )
