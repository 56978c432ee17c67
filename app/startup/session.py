"""One run of the program: its window, and what happens when it is stopped or goes wrong."""

import signal
import sys
import traceback
from contextlib import suppress
from functools import partial
from pathlib import Path
from socket import socketpair
from types import TracebackType

from PySide6.QtCore import QEvent, QObject, QSocketNotifier, Qt, QTimer, Signal
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from app import assets
from app.documents.recovery import recovery_folder
from app.pad.warm_up import collect_all
from app.settings import SettingsStore
from app.startup.compiler import Compiler
from app.ui.icons import recolour_icons
from app.ui.language import speak, tr
from app.ui.theme import apply_theme
from app.window.main_window import MainWindow


class Session(QObject):
    _faulted = Signal(str)

    def __init__(
        self, application: QApplication, profile: Path | None, file: Path | None = None
    ) -> None:
        super().__init__()
        self.settings = SettingsStore()
        self._application, self._profile = application, profile
        self._shown = self.settings.value
        self._compiler = Compiler(self)
        application.setApplicationName("heullim")
        application.setDesktopFileName("heullim")
        application.setWindowIcon(QIcon(str(assets.ICON)))
        application.styleHints().colorSchemeChanged.connect(self._dress)
        self._dress()
        self.window = self._open_window()
        self.window.painted.connect(partial(self.window.begin, file))
        self.window.painted.connect(self._start_compiler)
        self._compiler.ready.connect(lambda: self.window.load_recognizer())
        self.settings.changed.connect(self._follow_settings, Qt.ConnectionType.QueuedConnection)
        self._faulted.connect(self._tell_fault, Qt.ConnectionType.QueuedConnection)
        sys.excepthook = self._on_exception
        self._listen_for_signals()
        application.commitDataRequest.connect(self._commit_data)

    def end(self) -> None:
        self._compiler.stop()
        self._application.commitDataRequest.disconnect(self._commit_data)
        self._application.removeEventFilter(self)
        sys.excepthook = sys.__excepthook__
        signal.set_wakeup_fd(-1)

    def _start_compiler(self) -> None:
        self._compiler.start()
        if not self._compiler.is_ready:
            self.window.status.explain_wait()

    def _open_window(self) -> MainWindow:
        speak(self.settings.value.language)
        window = MainWindow(self.settings, self._profile)
        window.closed.connect(self._application.quit)
        window.show()
        return window

    def _dress(self) -> None:
        apply_theme(self.settings.value.theme)
        recolour_icons()

    def _follow_settings(self) -> None:
        before, self._shown = self._shown, self.settings.value
        if before.theme != self._shown.theme:
            self._dress()
        if before.language != self._shown.language and self.window.may_be_replaced():
            self._replace_window()

    def _replace_window(self) -> None:
        """Every widget takes its wording when it is made, so a new language needs new ones."""
        old = self.window
        old.closed.disconnect(self._application.quit)
        old.teacher.close()  # its last lessons must be on the disk before the next one reads them
        self.window = self._open_window()
        self.window.setGeometry(old.geometry())
        self.window.take_over(old)
        if self._compiler.is_ready:
            self.window.load_recognizer()
        old.shut_down()
        old.hide()
        old.deleteLater()
        old.destroyed.connect(lambda: QTimer.singleShot(0, collect_all))

    def _listen_for_signals(self) -> None:
        """Ctrl+C, `kill` and a closed terminal keep unsaved work for the next launch."""
        # Python runs a handler only once it has control, which this notifier hands it.
        self._sockets = listener, waker = socketpair()
        waker.setblocking(False)
        signal.set_wakeup_fd(waker.fileno())
        notifier = QSocketNotifier(listener.fileno(), QSocketNotifier.Type.Read, self)
        notifier.activated.connect(lambda: listener.recv(64))
        for name in ("SIGINT", "SIGTERM", "SIGHUP"):
            if number := getattr(signal, name, None):
                signal.signal(number, lambda *_: QTimer.singleShot(0, self._stop))

    def _commit_data(self) -> None:
        """The desktop is about to log out. It may yet be cancelled, so the window carries on."""
        self.window.keep_work()
        self._application.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """When the desktop then tells us to quit, no question may hold it up."""
        if event.type() == QEvent.Type.Quit:
            self._stop()
        return False

    def _stop(self) -> None:
        self.window.shut_down(keep_unsaved=True)
        self._application.exit()

    def _on_exception(
        self, kind: type[BaseException], error: BaseException, trace: TracebackType | None
    ) -> None:
        """A fault of ours: the details go to a file, and the user is told in one line."""
        report = recovery_folder().with_name("last-error.txt")
        with suppress(OSError):
            report.parent.mkdir(parents=True, exist_ok=True)
            report.write_text("".join(traceback.format_exception(error)), "utf-8", "replace")
        wording = tr(
            "Something went wrong ({}). Your page is safe. The details are in {}.",
            "문제가 생겼습니다({}). 쓰던 글은 그대로 있습니다. 자세한 내용: {}",
        )
        self._faulted.emit(wording.format(f"{kind.__name__}: {error}", report))

    def _tell_fault(self, text: str) -> None:
        self.window.controller.autosave.schedule()
        self.window.notice.tell(text)
