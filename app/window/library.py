"""Joins the library to the window. While there is none, nothing of it is imported or started."""

from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from app import library
from app.documents.model import Document
from app.documents.opening import Opened
from app.documents.text import TextIndex
from app.pad.history import State
from app.pad.pad import Pad
from app.tasks.thread import WorkerThread
from app.teaching.teacher import Teacher
from app.ui.language import tr
from app.window.document_controller import DocumentController
from recognizer.errors import FileError
from recognizer.sheet import Source

if TYPE_CHECKING:
    from app.library.editing import Keeper
    from app.library.search import Hit
    from app.library.view.panel import LibraryPanel
    from app.library.view.updater import Updater

START_DELAY = 3000  # ms; the pen's recognizer loads first


class _Sought(NamedTuple):
    hit: "Hit"
    query: str
    page: int
    edition: object


class LibraryLink(QObject):
    said = Signal(str)
    failed = Signal(FileError)

    def __init__(self, pad: Pad, controller: DocumentController, teacher: Teacher) -> None:
        super().__init__(pad)
        self._pad, self._editor, self._controller = pad, pad.editor, controller
        self._teacher, self._folder = teacher, library.locate()
        self._keeper: Keeper | None = None
        self._updater: Updater | None = None
        self._panel: LibraryPanel | None = None
        self._sought: _Sought | None = None
        self._shown: tuple[Path, object] | None = None  # the file of the last hit, as it was then
        self._is_keeping = False
        self._indexing = WorkerThread(self, "library")
        self._start = QTimer(self, singleShot=True, interval=START_DELAY)
        self._start.timeout.connect(self._update)
        controller.prepare = self._restore
        controller.saved.connect(self._update)
        controller.closed.connect(self._forget)
        self._editor.edited.connect(self._keep)
        self._editor.changed.connect(self._select_sought)

    def start(self) -> None:
        self._start.start()

    def make_panel(self) -> QWidget:
        from app.library.view.panel import LibraryPanel

        self._panel = LibraryPanel(self._get_updater(), self._pad.worker)
        self._panel.chosen.connect(self._open)
        self._update()
        return self._panel

    def take_over(self, other: "LibraryLink") -> None:
        self._keeper = other._keeper

    def shut_down(self) -> None:
        """It comes after the controller's, which waits for the last corrections."""
        self._indexing.wait()
        self._start.stop()
        for part in (self._updater, self._panel):
            if part:
                part.shut_down()

    def _get_updater(self) -> "Updater":
        from app.library.view.updater import Updater

        if not self._updater:
            self._updater = Updater(self, self._folder, lambda: self._teacher.folder)
            self._updater.failed.connect(self.failed)
        return self._updater

    def _update(self) -> None:
        if library.exists(self._folder):
            self._start.stop()
            self._get_updater().update()

    # Corrections

    def _restore(self, opened: Opened) -> Opened:
        """It runs on the controller's thread, as all the keeper's work does."""
        if opened.origin or not library.exists(self._folder):
            return opened
        from app.library.editing import Keeper

        self._keeper = self._keeper or Keeper(self._folder)
        try:
            return opened._replace(document=self._keeper.restore(opened.document))
        except FileError as error:
            return opened._replace(errors=[*opened.errors, error])

    def _keep(self) -> None:
        keeper, state = self._keeper, self._editor.state
        if keeper and not self._is_keeping and any(state.document.imports()):
            self._is_keeping = True

            def keep() -> tuple[bool, bool]:
                return keeper.keep(state.document), keeper.holds_all_of(state.document)

            self._controller.file_queue.run(keep, partial(self._kept, state), self._not_kept)

    def _kept(self, state: State, outcome: tuple[bool, bool]) -> None:
        (is_changed, is_whole), self._is_keeping = outcome, False
        if is_changed and self._keeper:
            self.said.emit(tr("Corrections kept in the library", "고친 내용을 서재에 저장함"))
            self._indexing.run(self._keeper.update_index, self._refresh, lambda _: self._update())
        if self._editor.state.edition is not state.edition:
            self._keep()
        elif is_whole:
            self._controller.count_as_saved()

    def _forget(self, closed: Document) -> None:
        if self._keeper:
            self._controller.file_queue.run(partial(self._keeper.forget, closed))

    def _not_kept(self, error: FileError) -> None:
        self._is_keeping = False
        self.failed.emit(error)

    def _refresh(self, _: None) -> None:
        if self._panel:
            self._panel.refresh()

    # Hits

    def _open(self, hit: "Hit", query: str) -> None:
        path = Path(hit.path)
        shown = path, _stamp(path)
        if self._shown == shown and self._controller.source == path:
            self._turn_to(hit, query)
            return

        def opened() -> None:
            self._shown = shown
            self._turn_to(hit, query)

        self._controller.open([Source(path)], opened)

    def _turn_to(self, hit: "Hit", query: str) -> None:
        from app.library.view.locating import find_page

        is_saved = self._controller.path is not None
        self._editor.turn_to(page := find_page(self._editor.document, hit, query, is_saved))
        self._sought = _Sought(hit, query, page, self._editor.state.edition)
        self._select_sought()

    def _select_sought(self) -> None:
        """It waits for the page to be read, unless the user goes on to something else."""
        state, sought = self._editor.state, self._sought
        if not sought or (state.page_number, state.edition) != sought[2:]:
            self._sought = None
        elif not (page := self._editor.page).unread:
            from app.library.view.locating import find_word

            self._sought = None
            if word := find_word(page, sought.hit, sought.query):
                ends = TextIndex(Document((page,))).span_of(*word)
                self._editor.select(*(end._replace(page=state.page_number) for end in ends))


def _stamp(path: Path) -> object:
    with suppress(OSError):
        return path.stat().st_mtime_ns
    return None
