"""The parts of the main window, and what its actions can ask of them."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow

from app.imports.ink_reader import InkReader
from app.imports.reader import ImportReader
from app.imports.toolbox import Toolbox
from app.imports.view import ImportView
from app.pad.pad import Pad
from app.pad.reading.worker import RecognizerWorker
from app.review.candidates import CandidateBar
from app.review.find_bar import FindBar
from app.review.page_list import PageList
from app.settings import SettingsStore
from app.teaching import dialogs
from app.teaching.teacher import Teacher
from app.ui import questions
from app.ui.causes import described
from app.ui.language import tr
from app.ui.messages import show_error
from app.ui.notice import Notice
from app.window import desktop_entry
from app.window.desk import Desk
from app.window.dialogs import opening
from app.window.dialogs.preferences import Preferences
from app.window.document_controller import DocumentController
from app.window.exchange import Exchange
from app.window.exporter import Exporter
from app.window.library import LibraryLink
from app.window.side import LIBRARY, SidePanels
from app.window.welcome import Welcome
from recognizer.errors import FileError
from recognizer.sheet import Source

if TYPE_CHECKING:
    from app.send.panel import InputPanel


class Workspace(QMainWindow):
    """Actions and menus are built on this, and `MainWindow` puts them all together."""

    said = Signal(str)

    def __init__(self, settings: SettingsStore, profile: Path | None) -> None:
        super().__init__()
        self.settings = settings
        self.worker = RecognizerWorker(self)
        self.teacher = Teacher(self.worker, profile, self)
        self.pad = Pad(self.worker)
        self.editor = self.pad.editor
        self.controller = DocumentController(self.pad, settings)
        self.import_reader = ImportReader(self.editor, self.teacher.folder)
        self.toolbox = Toolbox(self.editor, settings)
        self.import_view = ImportView(self.editor, self.import_reader, self.toolbox)
        self.ink_reader = InkReader(
            self.editor, self.worker, self.import_view.picture.pen, settings
        )
        self.page_list = PageList(self.editor, self.import_reader)
        self.exporter = Exporter(self.pad, self.controller, self.import_reader)
        self.candidates, self.find_bar = CandidateBar(self.pad), FindBar(self.editor)
        self.welcome, self.notice = Welcome(self.pad), Notice()
        self.library = LibraryLink(self.pad, self.controller, self.teacher)
        self.side = SidePanels(self.pad, self.import_reader, self.import_view, self.library)
        self.desk = Desk(self.pad, self.import_view, self.page_list, self.side.text.view)
        self.exchange = Exchange(self.pad, self.controller, self.import_view.picture)
        self.input_panel: InputPanel | None = None
        dialogs.attach(self.teacher)

    def open(self, *paths: Path) -> None:
        self.controller.open([*map(Source, paths)])

    def ask_to_open(self) -> None:
        self.open(*self._ask_for_files(tr("Open", "열기")))

    def ask_to_add(self) -> None:
        self.controller.add([*map(Source, self._ask_for_files(tr("Add pages", "쪽 가져오기")))])

    def ask_to_export(self, format: str) -> None:
        from recognizer.export import EXPORT_FORMATS  # slow to import

        self.pad.complete_input()
        proposal = self.controller.proposal(EXPORT_FORMATS[format].suffix)
        if any(each.source.path.name == proposal.name for each in self.editor.document.imports()):
            proposal = proposal.with_stem(f"{proposal.stem}-text")
        if path := questions.ask_where_to_save(self, proposal):
            self.exporter.export(format, path)

    def focus_tab(self) -> None:
        """Only the library's tab is typed in."""
        is_library = self.side.currentIndex() == LIBRARY
        self.side.panel(LIBRARY).setFocus() if is_library else self.desk.focus_page()

    def go_to_unsure(self) -> None:
        state = self.editor.state
        if found := state.document.next_unsure(state.page_number, state.cursor):
            self.editor.turn_to(found[0])
            (self.import_view.pick if self.editor.page.imported else self.pad.choose)(found[1])

    def _ask_for_files(self, title: str) -> list[Path]:
        return opening.ask_what_to_open(self, title, opening.last_folder(self.settings.value))

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if self.exchange.can_receive(event.mimeData()):
            event.setDropAction(Qt.DropAction.CopyAction)  # a move would delete it where it was
            event.accept()

    def dropEvent(self, event: QDropEvent) -> None:
        self.exchange.receive(event.mimeData())
        event.setDropAction(Qt.DropAction.CopyAction)
        event.accept()

    def show_preferences(self) -> None:
        Preferences(self.settings, self.teacher.adaptation, self).open()

    def show_input_panel(self) -> None:
        """The window steps aside while the panel types into other programs."""
        from app.send.floating import takes_focus
        from app.send.instance import Instance, launch_apart
        from app.send.panel import InputPanel

        if takes_focus():  # only a process of its own can go through Xwayland
            launch_apart(self.teacher.folder)
        elif (instance := Instance()).claim(patience=0):
            if not self.input_panel:
                self.input_panel = InputPanel(self.teacher, self.settings)
                self.input_panel.closed.connect(self._come_back)
            self.input_panel.open(instance)
        self.showMinimized()

    def install_desktop_entry(self) -> None:
        try:
            self.said.emit(tr("Added {}", "추가했습니다: {}").format(desktop_entry.install()))
        except FileError as error:
            show_error(self, described(error))

    def _come_back(self) -> None:
        self.setWindowState(self.windowState() & ~Qt.WindowState.WindowMinimized)
        self.activateWindow()
