"""The library's tab: a query, typed or written, and its hits."""

import time
from functools import partial
from threading import Event

from PySide6.QtCore import QTimer, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QLineEdit, QVBoxLayout, QWidget

from app import library
from app.library.search import Hit, search
from app.library.view.folder_dialog import FolderDialog, add_folder
from app.library.view.hit_list import HitList
from app.library.view.updater import Updater
from app.pad.pad import Pad
from app.pad.reading.worker import RecognizerWorker
from app.tasks.thread import WorkerThread
from app.ui.causes import explain
from app.ui.language import tr
from app.ui.widgets import button, button_row, note, tool
from recognizer.errors import ErrorKind, FileError
from recognizer.language.matching import LONGEST_QUERY

MOST_HITS = 200
_PAUSE = 150  # ms after the last key
_REST = 10  # times as long as a search took, before new pages have it done again
_CELL = 64  # pixels


class LibraryPanel(QWidget):
    chosen = Signal(object, str)
    """A `Hit`, and the query that found it."""

    def __init__(self, updater: Updater, recognizer: RecognizerWorker) -> None:
        super().__init__()
        self._updater, self._thread = updater, WorkerThread(self, "search")
        self._searched, self._trouble, self._has_more = "", "", False
        self._written = ""
        self._outdated, self._clock_time = Event(), 0  # of the latest search; in ms
        self.query = QLineEdit(placeholderText=tr("Search the library", "서재에서 찾기"))
        self.query.setAccessibleName(self.query.placeholderText())
        self.query.setMaxLength(LONGEST_QUERY)
        self.query.setClearButtonEnabled(True)
        self.pad = Pad(recognizer, one_row=True)
        self.pen_button = tool("pen", tr("Write the query", "손으로 써서 찾기"), self._show_pad)
        self.folder_button = tool("open", tr("Folders…", "폴더…"), self._show_folders)
        self.hits, self.status = HitList(updater.folder), note("")
        adding = partial(add_folder, self, updater)
        self.add_button = button(tr("Add a folder…", "폴더 추가…"), adding, primary=True)
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE)
        self._lay_out()
        self._pause.timeout.connect(self._search)
        self.query.textChanged.connect(self._follow_query)
        self.query.textEdited.connect(self._clear_pad)
        self.query.returnPressed.connect(self._choose_first)
        self.pad.editor.changed.connect(self._follow_pad)
        self.hits.chosen.connect(lambda hit: self.chosen.emit(hit, self._searched))
        updater.changed.connect(self.refresh)
        self._describe()

    def refresh(self) -> None:
        self._describe()
        if self.isVisible() and not self._pause.isActive():
            self._pause.start(max(_PAUSE, _REST * self._clock_time))

    def shut_down(self) -> None:
        self._pause.stop()
        self._outdated.set()
        self._thread.close()
        self.hits.shut_down()

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def _lay_out(self) -> None:
        self.pad.set_learning(False)  # a query is not kept anywhere
        self.pad.set_cell_size(_CELL)
        self.pad.setAccessibleName(self.pen_button.text())
        self.pad.hide()
        self.pen_button.setCheckable(True)
        self.setFocusProxy(self.query)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addLayout(button_row(self.query, self.pen_button, self.folder_button))
        for widget in (self.pad, self.status, self.add_button):
            column.addWidget(widget)
        column.addWidget(self.hits, 1)

    def _show_pad(self) -> None:
        self.pad.setVisible(self.pen_button.isChecked())

    def _show_folders(self) -> None:
        FolderDialog(self, self._updater).open()

    def _follow_pad(self) -> None:
        if (text := " ".join(self.pad.editor.text.split())) != self._written:
            self._written = text
            self.query.setText(text)

    def _clear_pad(self) -> None:
        """Typing, or clearing the field, takes the place of what was written."""
        self._written = ""
        self.pad.editor.reset()

    def _follow_query(self) -> None:
        self._outdated.set()
        self._pause.start(_PAUSE)

    def _search(self) -> None:
        if self._thread.busy and not self._outdated.is_set():  # let it finish first
            self._pause.start()
            return
        self._outdated = outdated = Event()
        text, began = self.query.text(), time.monotonic()

        def show(hits: list[Hit]) -> None:
            if not outdated.is_set():
                self._clock_time = round(1000 * (time.monotonic() - began))
                self._show(text, hits)

        work = partial(search, self._updater.folder, text, MOST_HITS + 1, True, outdated.is_set)
        self._thread.run(work, show, partial(self._fail, text))

    def _show(self, text: str, hits: list[Hit], trouble: str = "") -> None:
        self._searched, self._trouble, self._has_more = text, trouble, len(hits) > MOST_HITS
        self.hits.show_hits(hits[:MOST_HITS])
        self._describe()

    def _fail(self, text: str, error: FileError) -> None:
        if error.kind is ErrorKind.DAMAGED and not (self._updater.busy or self._trouble):
            self._updater.update()  # which mends it
        self._show(text, [], explain(error))

    def _choose_first(self) -> None:
        if self._searched != self.query.text():
            self._pause.stop()
            self._search()
            self._thread.wait()
        if self.hits.hits:
            self.hits.setCurrentRow(0)
            self.chosen.emit(self.hits.hits[0], self._searched)

    def _describe(self) -> None:
        updater, count, parts = self._updater, len(self.hits.hits), [self._trouble]
        is_empty = not library.exists(updater.folder) or (updater.pages == 0 and not updater.busy)
        if is_empty:
            parts.append(
                tr(
                    "Add a folder of notebooks, PDFs or photographs, and find any word in them.",
                    "공책, PDF, 사진이 든 폴더를 추가하면 그 안의 낱말을 찾을 수 있습니다.",
                )
            )
        elif self._searched.strip() and not self._trouble:
            found = (
                tr("The best {:,}", "상위 {:,}곳")
                if self._has_more
                else tr("{:,} found", "{:,}곳 찾음")
            )
            parts.append(found.format(count))
        elif updater.pages is not None and updater.share is None:
            parts.append(tr("Pages: {:,}", "{:,}쪽").format(updater.pages))
        if updater.share is not None:
            parts.append(tr("Reading… {:.0%}", "읽는 중… {:.0%}").format(updater.share))
        elif updater.busy and not updater.pages:
            parts.append(tr("Looking through the folders…", "폴더를 살펴보는 중…"))
        if updater.faults:
            parts.append(tr("Not read: {:,}", "읽지 못한 파일 {:,}개").format(len(updater.faults)))
        self.status.setText(" · ".join(filter(None, parts)))
        self.add_button.setVisible(is_empty)
