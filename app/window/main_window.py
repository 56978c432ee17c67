"""The main window: it lays out the parts, and passes the news between them."""

from __future__ import annotations

from pathlib import Path

from PySide6.QtCore import QSize, Qt, QTimer, Signal
from PySide6.QtGui import QCloseEvent, QPaintEvent

from app.documents import storage
from app.documents.recovery import claim_orphan
from app.pad.reading.warm_up import warm_up
from app.settings import SettingsStore
from app.teaching.rescue import may_drop_lessons
from app.ui.causes import described
from app.ui.language import tr
from app.window.commands.actions import Actions
from app.window.commands.menus import Menus
from app.window.commands.toolbars import Keys, ScanTools, Tools
from app.window.status import Status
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
        self.scan_tools = ScanTools(self.do)
        self.keys = Keys(self.do, self.pad.editor)
        self.status = Status(self.pad, self.teacher, self.views, self.do.next_unsure)
        self._painted = self._down = False
        self._lay_out()
        self._connect()
        self._follow_settings()
        self._follow_view()

    def _lay_out(self) -> None:
        for strip in (self.candidates, self.keys):
            self.views.add_below_paper(strip)
        for bar in (self.tools, self.scan_tools):
            self.addToolBar(bar)
        self.setCentralWidget(self.views)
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
        for part in (self, self.teacher, self.controller, self.views.scan, self.exchange):
            part.said.connect(self.status.say)
        self.teacher.failed.connect(self.notice.tell)
        self.teacher.switched.connect(self.views.scan.set_profile)
        self.teacher.taught.connect(self.views.scan.follow_profile)
        self.views.scan.lessons.corrected.connect(self.teacher.learn_correction)
        self.views.scan.lessons.uncorrected.connect(self.teacher.withdraw)
        self.exchange.files_given.connect(self.open_all, Qt.ConnectionType.QueuedConnection)
        self.settings.changed.connect(self._follow_settings)
        self.side.currentChanged.connect(self.welcome.hide)  # the paper gets too narrow for it
        self.views.currentChanged.connect(self._follow_view)
        self.views.scan.changed.connect(self._show_title)
        self.controller.changed.connect(self._show_title)
        self.controller.changed.connect(self.notice.expire)
        self.pad.editor.edited.connect(self.notice.expire)
        self.pad.editor.changed.connect(self._show_title)
        self.pad.canvas.written.connect(lambda: self.settings.change(welcomed=True))
        self.worker.failed.connect(self._tell_unread)
        self.controller.autosave.failed.connect(self._tell_not_autosaved)
        self.views.scan.recovery.autosave.failed.connect(self._tell_not_autosaved)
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
        if self.views.scan.recovery.recover():
            self._point_to_scans(paper_in_use=bool(file) or self.controller.modified)

    def load_recognizer(self) -> None:
        self.teacher.start()
        self.worker.submit(warm_up, lambda _: self.status.set_ready(), self.status.set_ready)

    def _recover(self) -> bool:
        orphan = claim_orphan(storage.SUFFIX)
        if not (orphan and self.controller.recover(orphan)):
            self._offer_recovery()  # of the copies behind one that could not be read
            return False
        self.views.show_paper()
        self.notice.mention(tr("Your unsaved work is back.", "저장하지 않았던 글을 복구했습니다."))
        self._offer_recovery()
        return True

    def _point_to_scans(self, paper_in_use: bool) -> None:
        if not paper_in_use:
            self.views.show_scan()
        elif self.notice.isHidden() or self.notice.button.isHidden():  # no offer is covered up
            self.notice.offer(
                tr("Unsaved work was kept, on a scan too.", "스캔에서 고친 내용도 남아 있습니다."),
                tr("Show the scan", "스캔 보기"),
                self.views.show_scan,
            )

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

    def keep_work(self) -> None:
        """Return once the next launch would have all unsaved work, however this one ends."""
        self.pad.complete_input()
        self.controller.autosave.flush()
        self.views.scan.keep_work()
        self.settings.save()

    def may_be_replaced(self) -> bool:
        """Ask about the unsaved work that another window cannot take over."""
        return self.views.scan.may_be_replaced() and self._may_drop_the_rest()

    def _may_drop_the_rest(self) -> bool:
        panel = self.input_panel
        return (not panel or panel.may_close()) and may_drop_lessons(self.teacher)

    def take_over(self, other: MainWindow) -> None:
        self.controller.take_over(other.controller)
        self.views.scan.take_over(other.views.scan)
        if other.views.scanning:
            self.views.show_scan()

    def _may_close(self) -> bool:
        if not (self.views.scan.may_close() and self._may_drop_the_rest()):
            return False
        if self.controller.modified:
            self.views.show_paper()  # the question is about that
        return self.controller.may_discard()

    def closeEvent(self, event: QCloseEvent) -> None:
        if not (self._down or self._may_close()):
            event.ignore()
            return
        self.shut_down()
        self.closed.emit()

    def shut_down(self, keep_unsaved: bool = False) -> None:
        """Stop all work, and ask nothing. With `keep_unsaved`, the next launch has the work."""
        if self._down:
            return
        self._down = True
        self.settings.changed.disconnect(self._follow_settings)
        self.settings.change(maximized=self.isMaximized())
        if not (self.isMaximized() or self.isFullScreen() or self.size() == self._wanted_size()):
            self.settings.change(width=self.width(), height=self.height())
        self.settings.save()
        self.controller.close(keep_unsaved)
        self.views.scan.shut_down(keep_unsaved)
        self.teacher.close()
        self.worker.close()
        if self.input_panel:
            self.input_panel.shut_down()
            self.input_panel.deleteLater()

    def _follow_settings(self) -> None:
        wanted = self.settings.value
        self.pad.set_cell_size(wanted.cell_size)
        self.pad.set_ruled(wanted.ruled)
        self.menus.list_recent(wanted.recent)
        self.pad.set_options(wanted.options)
        self.pad.set_pause(wanted.pause)

    def _follow_view(self) -> None:
        self.tools.setVisible(not self.views.scanning)
        self.scan_tools.setVisible(self.views.scanning)
        self._show_title()

    def _show_title(self) -> None:
        name, modified = self.controller.name, self.controller.modified
        if self.views.scanning:
            open_pages = self.views.scan.open_pages
            page, modified = open_pages.current, open_pages.unsaved
            name = page.place.source.path.name if page else tr("Scan", "스캔")
        name = name.replace("[*]", "[*][*]")
        self.setWindowTitle(f"{name}[*] – {tr('Heullim', '흘림')}")
        self.setWindowModified(modified)
