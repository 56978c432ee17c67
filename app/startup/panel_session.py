"""One run of `heullim --panel`: the input panel, with no window behind it."""

import traceback
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QWidget

from app.pad.reading.warm_up import warm_up
from app.pad.reading.worker import RecognizerWorker
from app.send.instance import Instance
from app.send.panel import InputPanel
from app.startup.base_session import BaseSession
from app.teaching.teacher import Teacher
from app.ui.causes import described
from app.ui.language import speak
from app.window.status import first_launch


class PanelSession(BaseSession):
    def __init__(self, application: QApplication, profile: Path | None, instance: Instance) -> None:
        super().__init__(application)
        speak(self.settings.value.language)
        application.setQuitOnLastWindowClosed(False)  # text may still be on its way
        self._owner = QWidget()
        self._teacher = Teacher(RecognizerWorker(self), profile, self._owner)
        self.panel = InputPanel(self._teacher, self.settings)
        self.panel.closed.connect(self._stop)
        self.panel.open(instance)
        self.settings.failed.connect(lambda error: self.panel.tell(described(error)))
        self._compiler.ready.connect(self._load_recognizer)
        self._stand_guard()
        QTimer.singleShot(0, self, self._start_compiler)

    def end(self) -> None:
        self.panel.shut_down()
        self.settings.save()
        self._teacher.close()
        self._teacher.worker.close()
        super().end()

    def _start_compiler(self) -> None:
        self._compiler.start()
        if not self._compiler.is_ready:
            self._compiler.ready.connect(self.panel.show_candidates)
            self.panel.tell(first_launch())

    def _load_recognizer(self) -> None:
        self._teacher.start()
        self._teacher.worker.submit(warm_up, lambda _: None)

    def _stop(self) -> None:
        self._application.exit()

    def _describe_fault(self, error: BaseException) -> str:
        """This goes to a file, so it leaves out the message, which may quote what was written."""
        return "".join([*traceback.format_tb(error.__traceback__), type(error).__name__])

    def _tell_fault(self, text: str) -> None:
        self.panel.tell(text)
