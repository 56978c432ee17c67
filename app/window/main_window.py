"""The main window: it makes the parts, and passes the news between them."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, Qt, QTimer, Signal
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QPaintEvent
from PySide6.QtWidgets import QMainWindow, QVBoxLayout, QWidget

from app.documents.recovery import claim_orphan
from app.pad.candidates import CandidateBar
from app.pad.pad import Pad
from app.pad.worker import RecognizerWorker
from app.panels import scan
from app.settings import SettingsStore
from app.startup import desktop_entry
from app.startup.warm_up import warm_up
from app.teaching.rescue import may_drop_lessons
from app.teaching.teacher import Teacher
from app.ui.causes import described
from app.ui.language import tr
from app.ui.messages import show_error
from app.ui.notice import Notice
from app.window import opening
from app.window.actions import Actions
from app.window.divider import Divider
from app.window.document_controller import DocumentController
from app.window.exchange import Exchange
from app.window.menus import Menus
from app.window.preferences import Preferences
from app.window.side import Side
from app.window.status import Status
from app.window.toolbars import Keys, Tools
from app.window.welcome import Welcome
from recognizer.errors import FileError

if TYPE_CHECKING:
    from app.send.panel import InputPanel

TITLE_BAR = 32  # pixels that the window manager adds


class MainWindow(QMainWindow):
    painted = Signal()
    """The paper is on the screen for the first time, so slow work may start behind it."""
    closed = Signal()

    def __init__(self, settings: SettingsStore, profile: Path | None) -> None:
        super().__init__()
        self.settings = settings
        self.worker = RecognizerWorker(self)
        self.teacher = Teacher(self.worker, profile, self)
        self.pad = Pad(self.worker)
        self.controller = DocumentController(self.pad, settings)
        self.candidates = CandidateBar(self.pad)
        self.side = Side(self.pad, self.teacher.folder)
        self.exchange = Exchange(self.pad, self.side)
        self.welcome, self.notice = Welcome(self.pad), Notice()
        self.input_panel: InputPanel | None = None
        self.do = Actions(self)
        self.menus, self.tools = Menus(self), Tools(self)
        self.keys = Keys(self.do, self.pad.editor)
        self.status = Status(self.pad, self.teacher, self.do.next_unsure)
        self._painted = self._down = False
        self._lay_out()
        self._connect()
        self._follow_settings()
        self._show_title()

    def _lay_out(self) -> None:
        writing = QWidget()
        column = QVBoxLayout(writing)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.pad, 1)
        for strip in (self.notice, self.candidates, self.keys):
            column.addWidget(strip)
        self.addToolBar(self.tools)
        self.setCentralWidget(Divider(writing, self.side))
        self.setStatusBar(self.status)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.setAcceptDrops(True)
        self.resize(self._wanted_size())
        if self.settings.value.maximized:
            self.setWindowState(Qt.WindowState.WindowMaximized)
        self.pad.setFocus()

    def _wanted_size(self) -> QSize:
        wanted = QSize(self.settings.value.width, self.settings.value.height)
        return wanted.boundedTo(self.screen().availableSize() - QSize(0, TITLE_BAR))

    def _connect(self) -> None:
        self.teacher.attach(self.pad)
        for part in (self.teacher, self.controller, self.side, self.exchange):
            part.said.connect(self.status.say)
        self.teacher.failed.connect(self.notice.tell)
        self.teacher.switched.connect(self.side.set_profile)
        self.exchange.files_given.connect(self.open_all, Qt.ConnectionType.QueuedConnection)
        self.settings.changed.connect(self._follow_settings)
        self.side.currentChanged.connect(self.welcome.hide)  # the paper gets too narrow for it
        self.controller.changed.connect(self._show_title)
        self.pad.editor.changed.connect(self._show_title)
        self.pad.canvas.written.connect(lambda: self.settings.change(welcomed=True))
        self.worker.failed.connect(self._tell_unread)
        self.controller.autosave.failed.connect(self._tell_not_autosaved)
        self.settings.failed.connect(self._tell_settings_unsaved)

    def _tell_unread(self, cause: str) -> None:
        self.notice.tell(tr("A cell was not read. ", "읽지 못한 칸이 있습니다. ") + cause)

    def _tell_not_autosaved(self, error: FileError) -> None:
        lead = tr(
            "Autosave is not working; save by hand. ", "자동 저장이 안 되니 직접 저장하세요. "
        )
        self.notice.tell(lead + described(error))

    def _tell_settings_unsaved(self, error: FileError) -> None:
        lead = tr("The settings were not saved. ", "설정을 저장하지 못했습니다. ")
        self.notice.tell(lead + described(error))

    # Beginning and ending

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self._painted:
            self._painted = True
            QTimer.singleShot(0, self, self.painted.emit)

    def begin(self, file: Path | None = None) -> None:
        """Bring up `file`, or what a crash left, or the first steps."""
        if file:
            self.open(file)
            self._offer_recovery()
        elif not self._recover():
            self.welcome.setVisible(not self.settings.value.welcomed)

    def load_recognizer(self) -> None:
        self.teacher.start()
        self.worker.submit(warm_up, lambda _: self.status.set_ready(), self.status.set_ready)

    def _recover(self) -> bool:
        orphan = claim_orphan()
        if not (orphan and self.controller.recover(orphan)):
            return False
        self.notice.tell(tr("Your unsaved work is back.", "저장하지 않았던 글을 복구했습니다."))
        self._offer_recovery()
        return True

    def _offer_recovery(self) -> None:
        if orphan := claim_orphan():
            orphan.release()
            self.notice.offer(
                tr(
                    "Another unsaved document was kept.", "저장하지 않은 다른 문서가 남아 있습니다."
                ),
                tr("Recover it", "복구하기"),
                lambda: (
                    self._recover() if self.controller.may_discard() else self._offer_recovery()
                ),
            )

    def may_be_replaced(self) -> bool:
        """Ask about all unsaved work but the document, which another window can take over."""
        return self.side.may_close() and may_drop_lessons(self.teacher)

    def closeEvent(self, event: QCloseEvent) -> None:
        if not (self._down or (self.may_be_replaced() and self.controller.may_discard())):
            event.ignore()
            return
        self.shut_down()
        self.closed.emit()

    def shut_down(self, keep_unsaved: bool = False) -> None:
        """Stop all work, and ask nothing. With `keep_unsaved`, the next launch has the page."""
        if self._down:
            return
        self._down = True
        self.settings.changed.disconnect(self._follow_settings)
        self.settings.change(maximized=self.isMaximized())
        if not (self.isMaximized() or self.isFullScreen() or self.size() == self._wanted_size()):
            self.settings.change(width=self.width(), height=self.height())
        self.settings.save()
        self.controller.close(keep_unsaved)
        self.side.shut_down()
        self.teacher.close()
        self.worker.close()
        if self.input_panel:
            self.input_panel.hide()

    # What the actions ask for

    def ask_to_open(self) -> None:
        if path := opening.ask_what_to_open(self, opening.last_folder(self.settings.value)):
            self.open(path)

    def open(self, path: Path) -> None:
        self.open_all([path])

    def open_all(self, paths: list[Path]) -> None:
        """Send images and PDFs to a scan panel, and the first of any others to the paper."""
        scans = [path for path in paths if path.suffix.lower() in scan.SUFFIXES]
        others = [path for path in paths if path not in scans]
        if scans:
            self.side.show_scan().open(*scans)
            if scans[0].is_file():
                self.settings.remember_file(scans[0])
        if others:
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
        Preferences(self.settings, self).open()

    def show_input_panel(self) -> None:
        """The window steps aside while the panel types into other programs."""
        from app.send.panel import InputPanel

        if not self.input_panel:
            self.input_panel = InputPanel(self.worker, self.teacher)
            self.input_panel.closed.connect(self._come_back)
            self._follow_settings()
        self.input_panel.show()
        self.showMinimized()

    def install_desktop_entry(self) -> None:
        try:
            self.status.say(tr("Added {}", "추가했습니다: {}").format(desktop_entry.install()))
        except FileError as error:
            show_error(self, described(error))

    def _come_back(self) -> None:
        self.setWindowState(self.windowState() & ~Qt.WindowState.WindowMinimized)
        self.activateWindow()

    def _follow_settings(self) -> None:
        wanted = self.settings.value
        self.pad.set_cell_size(wanted.cell_size)
        self.pad.set_ruled(wanted.ruled)
        self.menus.list_recent(wanted.recent)
        for pad in (self.pad, *([self.input_panel.pad] if self.input_panel else [])):
            pad.set_options(wanted.options)
            pad.set_pause(wanted.pause)

    def _show_title(self) -> None:
        name = self.controller.name.replace("[*]", "[*][*]")
        self.setWindowTitle(f"{name}[*] – {tr('Heullim', '흘림')}")
        self.setWindowModified(self.controller.modified)
