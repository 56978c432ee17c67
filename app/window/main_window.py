"""The main window: it lays out the parts, and passes the news between them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSize, Qt, QTimer, Signal
from PySide6.QtGui import QCloseEvent, QPaintEvent

from app.documents.backgrounds import remove_copies
from app.documents.model import Document
from app.documents.recovery import claim_orphan, remove_leftovers
from app.pad.reading.warm_up import warm_up
from app.settings import SettingsStore
from app.teaching.rescue import may_drop_lessons
from app.ui.causes import described, explain
from app.ui.language import tr
from app.ui.questions import confirm_loss
from app.window.commands.actions import Actions
from app.window.commands.menus import Menus
from app.window.commands.toolbars import Keys, Tools
from app.window.divider import Divider
from app.window.progress import Progress
from app.window.status import Status
from app.window.workspace import Workspace
from recognizer.errors import FileError
from recognizer.sheet import Ruling

TITLE_BAR = 32  # pixels that the window manager adds


class MainWindow(Workspace):
    painted = Signal()
    """The paper is on the screen for the first time, so slow work may start behind it."""
    closed = Signal()

    def __init__(self, settings: SettingsStore, profile: Path | None) -> None:
        super().__init__(settings, profile)
        self.do = Actions(self)
        self.menus = Menus(self, self.do)
        self.tools = Tools(self.do, self.editor, self.menus.export, self.teacher.teach_action)
        self.progress = Progress(self.editor, self.import_reader, self.exporter)
        self.keys = Keys(self.do, self.pad.editor)
        self.status = Status(self.pad, self.teacher, self.do.next_unsure)
        self._painted = self._down = False
        self._lay_out()
        self._connect()
        self._follow_settings()
        self._show_title()

    def _lay_out(self) -> None:
        self.desk.add_below(self.notice, self.progress, self.find_bar, self.candidates, self.keys)
        self.addToolBar(self.tools)
        self.setCentralWidget(Divider(self.desk, self.side))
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
        for part in (self, self.teacher, self.controller, self.exporter, self.exchange):
            part.said.connect(self.status.say)
        self.teacher.failed.connect(self.notice.tell)
        self.teacher.switched.connect(self.import_reader.set_profile)
        self.teacher.taught.connect(self.import_reader.follow_profile)
        for child in (self.import_reader, self.import_view, self.exporter):
            child.failed.connect(self.notice.report)
        self.controller.left_out.connect(self.notice.report)
        self.controller.closed.connect(self._remove_copies)
        self.exporter.protected.connect(self._offer_to_insist)
        self.import_view.lasso_options.copy_wanted.connect(self.exchange.copy)
        self.import_view.lasso_options.text_wanted.connect(self.exchange.copy_lasso_as_text)
        self.import_view.picture.pen.began.connect(lambda: self.pad.keyboard.commit())
        self.pad.completing.connect(self.import_view.picture.pen.finish)
        self.import_view.table_wanted.connect(self.exchange.copy_table)
        self.side.text.copy_button.clicked.connect(self.exchange.copy_all)
        for signal in (self.import_view.picked, self.find_bar.dismissed):
            signal.connect(self.desk.focus_page)
        self.side.currentChanged.connect(self.focus_tab)
        self.library.said.connect(self.status.say)
        self.library.failed.connect(self.notice.report)
        self.painted.connect(self.library.start)
        self.settings.changed.connect(self._follow_settings)
        self.side.currentChanged.connect(self.welcome.hide)  # the paper gets too narrow for it
        self.controller.changed.connect(self._show_title)
        self.controller.changed.connect(self.notice.expire)
        self.pad.editor.edited.connect(self.notice.expire)
        self.pad.editor.changed.connect(self._show_title)
        self.pad.canvas.written.connect(lambda: self.settings.change(welcomed=True))
        self.worker.failed.connect(self._tell_unread)
        self.controller.autosave.failed.connect(self._tell_not_autosaved)
        self.settings.failed.connect(self._tell_settings_unsaved)

    def _remove_copies(self, closed: Document) -> None:
        self.exporter.when_idle(partial(remove_copies, closed))

    def _offer_to_insist(self, error: FileError, insist: Callable[[], None]) -> None:
        self.notice.offer(explain(error), tr("Export all the same", "그래도 내보내기"), insist)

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

    def begin(self, files: Sequence[Path] = ()) -> None:
        """Bring up `files`, or what a crash left, or the last document, or the first steps."""
        remove_leftovers()
        if files:
            self.open(*files)
            self._offer_recovery()
        elif self._recover():
            return
        elif (last := Path(self.settings.value.last_document)).is_file():
            self.open(last)
        elif self.editor.ruling and self.editor.document.empty:
            self.controller.new()
        else:
            self.welcome.setVisible(not self.settings.value.welcomed)

    def load_recognizer(self) -> None:
        self.teacher.start()
        self.worker.submit(warm_up, lambda _: self.status.set_ready(), self.status.set_ready)

    def _recover(self) -> bool:
        orphan = claim_orphan()
        if not (orphan and self.controller.recover(orphan)):
            self._offer_recovery()  # of the copies behind one that could not be read
            return False
        self.notice.mention(tr("Your unsaved work is back.", "저장하지 않았던 글을 복구했습니다."))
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

    def keep_work(self) -> None:
        """Return once the next launch would have all unsaved work, however this one ends."""
        self.pad.complete_input()
        self.controller.autosave.flush()
        self.settings.save()

    def may_be_replaced(self) -> bool:
        """Ask about the unsaved work that another window cannot take over."""
        exporting = tr("An export is under way.", "아직 내보내는 중입니다.")
        if self.exporter.busy and not confirm_loss(self, exporting):
            return False
        panel = self.input_panel
        return (not panel or panel.may_close()) and may_drop_lessons(self.teacher)

    def take_over(self, other: MainWindow) -> None:
        self.controller.take_over(other.controller)
        self.library.take_over(other.library)

    def closeEvent(self, event: QCloseEvent) -> None:
        if not (self._down or (self.may_be_replaced() and self.controller.may_discard())):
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
        for part in (self.import_reader, self.import_view, self.exporter.child):
            part.shut_down()
        self.controller.close(keep_unsaved)
        self.library.shut_down()
        self.teacher.close()
        self.worker.close()
        if self.input_panel:
            self.input_panel.shut_down()
            self.input_panel.deleteLater()

    def _follow_settings(self) -> None:
        wanted = self.settings.value
        self.pad.set_cell_size(wanted.cell_size)
        self.pad.set_ruled(wanted.ruled)
        self.editor.ruling = Ruling(wanted.ruling) if wanted.free else None
        self.menus.list_recent(wanted.recent)
        self.pad.set_options(wanted.options)
        self.pad.set_pause(wanted.pause)

    def _show_title(self) -> None:
        name = self.controller.name.replace("[*]", "[*][*]")
        self.setWindowTitle(f"{name}[*] – {tr('Heullim', '흘림')}")
        self.setWindowModified(self.controller.modified)
