"""What every run with a window has: its look, its compiler, and a way to stop or go wrong."""

import signal
import sys
import traceback
from contextlib import suppress
from importlib import import_module
from socket import socketpair
from types import TracebackType

from PySide6.QtCore import QObject, QSocketNotifier, Qt, QTimer, Signal
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from app import assets
from app.documents.recovery import recovery_folder
from app.settings import SettingsStore
from app.startup.compiler import Compiler
from app.ui.icons import recolour_icons
from app.ui.language import tr
from app.ui.theme import apply_theme

# Loading each holds the GIL for a whole frame, so that is done before there is paper to write on.
_LARGE_LIBRARIES = "recognizer.onnx_runtime", "llvmlite.binding"


class BaseSession(QObject):
    _faulted = Signal(str)

    def __init__(self, application: QApplication) -> None:
        super().__init__()
        self.settings = SettingsStore()
        self._application = application
        self._compiler = Compiler(self)
        application.setApplicationName("heullim")
        application.setDesktopFileName("heullim")
        application.setWindowIcon(QIcon(str(assets.ICON)))
        application.styleHints().colorSchemeChanged.connect(self._dress)
        self._dress()
        for name in _LARGE_LIBRARIES:
            with suppress(ImportError, OSError):  # loading the recognizer will fail too, aloud
                import_module(name)
        self._faulted.connect(self._tell_fault, Qt.ConnectionType.QueuedConnection)

    def end(self) -> None:
        self._compiler.stop()
        sys.excepthook = sys.__excepthook__
        signal.set_wakeup_fd(-1)

    def _stop(self) -> None:
        """End the run, and ask nothing."""
        raise NotImplementedError

    def _tell_fault(self, text: str) -> None:
        raise NotImplementedError

    def _describe_fault(self, error: BaseException) -> str:
        return "".join(traceback.format_exception(error))

    def _dress(self) -> None:
        apply_theme(self.settings.value.theme)
        recolour_icons()

    def _stand_guard(self) -> None:
        """From now on a fault is told, and Ctrl+C, `kill` or a closed terminal calls `_stop`."""
        sys.excepthook = self._on_exception
        # Python runs a handler only once it has control, which this notifier hands it.
        self._sockets = listener, waker = socketpair()
        waker.setblocking(False)
        signal.set_wakeup_fd(waker.fileno())
        notifier = QSocketNotifier(listener.fileno(), QSocketNotifier.Type.Read, self)
        notifier.activated.connect(lambda: listener.recv(64))
        for name in ("SIGINT", "SIGTERM", "SIGHUP"):
            if number := getattr(signal, name, None):
                signal.signal(number, lambda *_: QTimer.singleShot(0, self._stop))

    def _on_exception(
        self, kind: type[BaseException], error: BaseException, trace: TracebackType | None
    ) -> None:
        """A fault of ours: the details go to a file, and the user is told in one line."""
        report = recovery_folder().with_name("last-error.txt")
        with suppress(OSError):
            report.parent.mkdir(parents=True, exist_ok=True)
            report.write_text(self._describe_fault(error), "utf-8", "replace")
        wording = tr(
            "Something went wrong ({}). Your page is safe. The details are in {}.",
            "문제가 생겼습니다({}). 쓰던 글은 그대로 있습니다. 자세한 내용: {}",
        )
        self._faulted.emit(wording.format(f"{kind.__name__}: {error}", report))
