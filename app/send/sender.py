"""Delivering text: typed by the first back end that can, or else put on the clipboard."""

import os
import sys
from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QGuiApplication

from app.send.backend import BACKSPACE, Backend, CannotType
from app.send.macos import MacOS
from app.send.wayland import Wayland
from app.send.windows import Windows
from app.send.x11 import X11
from app.tasks.thread import WorkerThread
from app.ui.language import tr


def platform_backends() -> list[Backend]:
    if QGuiApplication.platformName() in ("offscreen", "minimal", "vnc"):
        return []  # whatever has the focus on the real desktop, the user is not looking at it
    if sys.platform == "win32":
        return [Windows()]
    if sys.platform == "darwin":
        return [MacOS()]
    # Under Wayland, X11's keys reach only some programs, and nothing tells when they do not.
    return [Wayland() if os.environ.get("WAYLAND_DISPLAY") else X11()]


class Sender(QObject):
    typed = Signal(str)
    not_typed = Signal(str)
    """What was done instead and why, for the user to read."""

    def __init__(self, backends: Sequence[Backend], parent: QObject) -> None:
        super().__init__(parent)
        self._backends = backends
        self._typist = WorkerThread(self, "typist", catching=CannotType)
        if application := QGuiApplication.instance():  # no key may be left held down
            application.aboutToQuit.connect(self._typist.wait)

    def send(self, text: str) -> None:
        self._typist.run(partial(self._type, text), self.typed.emit, partial(self._fall_back, text))

    def _type(self, text: str) -> str:
        cause = tr("This display takes no typing.", "이 화면에서는 바로 입력할 수 없습니다.")
        for backend in self._backends:
            try:
                backend.type(text)
            except CannotType as error:
                cause = str(error)
            except Exception as error:  # the text must still reach the clipboard
                cause = f"{type(error).__name__}: {error}"
            else:
                return text
        raise CannotType(cause)

    def _fall_back(self, text: str, refusal: CannotType) -> None:
        cause = str(refusal)
        if text.strip(BACKSPACE).strip():  # a lone key is not worth what the clipboard holds
            QGuiApplication.clipboard().setText(text)
            copied = tr("Copied instead: paste it yourself.", "대신 복사했으니 붙여 넣으세요.")
            cause = f"{copied} {cause}"
        self.not_typed.emit(cause)
