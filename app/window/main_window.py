"""The main window: it lays out the parts, and passes the news between them."""

from __future__ import annotations

from pathlib import Path

from PySide6.QtCore import QSize, Qt, QTimer, Signal
from PySide6.QtGui import QCloseEvent, QPaintEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from app.documents import storage
from app.documents.recovery import claim_orphan
from app.pad.warm_up import warm_up
from app.settings import SettingsStore
from app.teaching.rescue import may_drop_lessons
from app.ui.causes import described
from app.ui.language import tr
from app.window.actions import Actions
from app.window.divider import Divider
from app.window.menus import Menus
from app.window.status import Status
from app.window.toolbars import Keys, Tools
from app.window.workspace import Workspace
from recognizer.errors import FileError

TITLE_BAR = 32  # pixels that the window manager adds


class MainWindow(Workspace):
    painted = Signal()
    """The paper is on the screen for the first time, so slow work may start behind it."""
    closed = Signal()

    def __init__(self, settings: SettingsStore, profile: Path | None) -> None:
        super().__init__(settings, profile)
        self.do = Actions(self)
        self.menus, self.tools = Menus(self, self.do), Tools(self.do, self.teacher.teach_action)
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
        for part in (self, self.teacher, self.controller, self.side, self.exchange):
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
        orphan = claim_orphan(storage.SUFFIX)
        if not (orphan and self.controller.recover(orphan)):
            return False
        self.notice.tell(tr("Your unsaved work is back.", "저장하지 않았던 글을 복구했습니다."))
        self._offer_recovery()
        return True

    def _offer_recovery(self) -> None:
        if orphan := claim_orphan(storage.SUFFIX):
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

    def _follow_settings(self) -> None:
        wanted = self.settings.value
        self.pad.set_cell_size(wanted.cell_size)
        self.pad.set_ruled(wanted.ruled)
        self.menus.list_recent(wanted.recent)
        self._configure_pads()

    def _show_title(self) -> None:
        name = self.controller.name.replace("[*]", "[*][*]")
        self.setWindowTitle(f"{name}[*] – {tr('Heullim', '흘림')}")
        self.setWindowModified(self.controller.modified)
