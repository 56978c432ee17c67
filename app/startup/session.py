"""One run of the program with its main window."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtWidgets import QApplication

from app.pad.reading.warm_up import collect_all
from app.startup.base_session import BaseSession
from app.ui.language import speak
from app.window.main_window import MainWindow


class Session(BaseSession):
    def __init__(
        self, application: QApplication, profile: Path | None, files: Sequence[Path] = ()
    ) -> None:
        super().__init__(application)
        self._profile = profile
        self._shown = self.settings.value
        self.window = self._open_window()
        self.window.painted.connect(partial(self.window.begin, files))
        self.window.painted.connect(self._start_compiler)
        self._compiler.ready.connect(lambda: self.window.load_recognizer())
        self.settings.changed.connect(self._follow_settings, Qt.ConnectionType.QueuedConnection)
        self._stand_guard()
        application.commitDataRequest.connect(self._commit_data)

    def end(self) -> None:
        self._application.commitDataRequest.disconnect(self._commit_data)
        self._application.removeEventFilter(self)
        super().end()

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

    def _tell_fault(self, text: str) -> None:
        self.window.controller.autosave.schedule()
        self.window.notice.tell(text)
