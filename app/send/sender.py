"""Delivering text: typed by the first back end that the desktop supports, or else copied."""

import time
from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QCoreApplication, QEventLoop, QObject, Signal

from app.send import clipboard
from app.send.backends.base import BACKSPACE, Backend, CannotType, Unsupported
from app.send.backends.portal import Portal
from app.tasks.thread import WorkerThread
from app.ui.language import tr


class Sender(QObject):
    typed = Signal(str)
    not_typed = Signal(str)
    """What was done instead and why, for the user to read."""
    asking = Signal(str)
    """What the desktop's question is about, for the user to read."""
    idle = Signal()

    def __init__(self, backends: Sequence[Backend], lead_time: float, parent: QObject) -> None:
        """`lead_time` is in seconds, and passes before each text."""
        super().__init__(parent)
        self._backends, self._lead_time = backends, lead_time
        self._waiting = ""
        self._typist = WorkerThread(self, "typist", catching=Exception)
        self._portals = [backend for backend in backends if isinstance(backend, Portal)]
        for portal in self._portals:
            portal.explain = self.asking.emit

    @property
    def busy(self) -> bool:
        return self._typist.busy

    def send(self, text: str) -> None:
        """Texts that come during the typing go on as one, so that no backlog builds up."""
        self._waiting += text
        if not self.busy:
            self._advance()

    def finish(self) -> None:
        """Return once all is typed, and the key map and the input method are the user's again."""
        for portal in self._portals:
            while self.busy:  # the clipboard answers only while events are handled
                portal.stop_asking()
                QCoreApplication.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
                time.sleep(0.01)
        self._typist.wait()
        for backend in self._backends:
            backend.close()

    def _advance(self) -> None:
        text, self._waiting = self._waiting, ""
        if text:
            self._typist.run(partial(self._type, text), self._done, partial(self._fall_back, text))
        else:
            self.idle.emit()

    def _type(self, text: str) -> str:
        time.sleep(self._lead_time)
        cause = tr("This display takes no typing.", "이 화면에서는 바로 입력할 수 없습니다.")
        for backend in self._backends:
            try:
                backend.type(text)
            except Unsupported as refusal:  # after any other error, a part may have been typed
                cause = str(refusal)
            else:
                return text
        raise CannotType(cause)

    def _done(self, text: str) -> None:
        self._advance()
        self.typed.emit(text)

    def _fall_back(self, text: str, error: Exception) -> None:
        cause = str(error) if isinstance(error, CannotType) else f"{type(error).__name__}: {error}"
        text, self._waiting = _without_backspaces(text + self._waiting), ""
        if text.strip():  # a lone key is not worth what the clipboard holds
            copied = tr("Copied instead: paste it yourself.", "대신 복사했으니 붙여 넣으세요.")
            lost = tr(
                "Not copied: install wl-clipboard. Undo brings the ink back.",
                "복사하려면 wl-clipboard를 설치하세요. 쓴 글씨는 실행 취소로 되살립니다.",
            )
            cause = f"{copied if clipboard.copy(text) else lost} {cause}"
        self.not_typed.emit(cause)
        self._advance()


def _without_backspaces(text: str) -> str:
    kept = ""
    for character in text:
        kept = kept[:-1] if character == BACKSPACE else kept + character
    return kept
