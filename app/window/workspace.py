"""The parts of the main window, and what its actions can ask of them."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow

from app.pad.candidates import CandidateBar
from app.pad.pad import Pad
from app.pad.reading.worker import RecognizerWorker
from app.panels import scan
from app.settings import SettingsStore
from app.teaching import dialogs
from app.teaching.teacher import Teacher
from app.ui.causes import described
from app.ui.language import tr
from app.ui.messages import show_error
from app.ui.notice import Notice
from app.window import desktop_entry
from app.window.dialogs import opening
from app.window.dialogs.preferences import Preferences
from app.window.document_controller import DocumentController
from app.window.exchange import Exchange
from app.window.side import Side
from app.window.views import Views
from app.window.welcome import Welcome
from recognizer.errors import FileError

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
        self.controller = DocumentController(self.pad, settings)
        self.candidates = CandidateBar(self.pad)
        self.welcome, self.notice = Welcome(self.pad), Notice()
        self.side = Side(self.pad)
        self.views = Views(self.pad, self.side, self.notice, self.teacher.folder)
        self.exchange = Exchange(self.pad, self.side, self.views)
        self.input_panel: InputPanel | None = None
        dialogs.attach(self.teacher)

    def ask_to_open(self) -> None:
        if path := opening.ask_what_to_open(self, opening.last_folder(self.settings.value)):
            self.open(path)

    def open(self, path: Path) -> None:
        self.open_all([path])

    def open_all(self, paths: list[Path]) -> None:
        """Send images and PDFs to the scan view, and the first of any others to the paper."""
        scans = [path for path in paths if path.suffix.lower() in scan.SUFFIXES]
        others = [path for path in paths if path not in scans]
        if scans:
            self.views.show_scan().open(*scans)
            if scans[0].is_file():
                self.settings.remember_file(scans[0])
        if others:
            if not scans:
                self.views.show_paper()
            self.controller.open(others[0])
        if len(others) > 1:
            wording = tr("One document at a time: only {} opens.", "문서는 하나씩 엽니다: {}")
            self.notice.tell(wording.format(others[0].name))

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
