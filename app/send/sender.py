"""Delivering text: typed by the first back end that the desktop supports, or else copied."""

import time
from collections import deque
from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QCoreApplication, QEventLoop, QObject, QTimer, Signal

from app.send import clipboard
from app.send.backends.base import BACKSPACE, ENTER, KEYS, TAB, Backend, CannotType
from app.send.backends.portal import Portal
from app.send.typist import Edit, Report, Typist, without_backspaces
from app.tasks.thread import WorkerThread
from app.ui.language import tr

WATCH_EVERY = 200  # milliseconds
_ARROWS = dict.fromkeys(map(ord, set(KEYS) - {BACKSPACE, ENTER, TAB}))


class Sender(QObject):
    typed = Signal()
    not_typed = Signal(str)
    """What was done instead and why, for the user to read."""
    not_replaced = Signal()
    moved = Signal(int)
    """The caret has moved. Only so many of the last characters that were sent go before it."""
    asking = Signal(str)
    """What the desktop's question is about, for the user to read."""
    idle = Signal()

    def __init__(self, backends: Sequence[Backend], lead_time: float, parent: QObject) -> None:
        """`lead_time` is in seconds, and passes before each text."""
        super().__init__(parent)
        self.can_replace = True
        """False where the desktop does not tell whether the caret has moved."""
        self._backends, self._lead_time = backends, lead_time
        self._typist, self._thread = Typist(backends), WorkerThread(self, "typist", Exception)
        self._waiting: deque[Edit] = deque()
        self._in_hand: Edit | None = None
        self._copied = ""
        self._watch = QTimer(self, singleShot=True, interval=WATCH_EVERY)
        self._watch.timeout.connect(self._look)
        self._portals = [backend for backend in backends if isinstance(backend, Portal)]
        for portal in self._portals:
            portal.explain = self.asking.emit

    @property
    def busy(self) -> bool:
        return self._in_hand is not None

    def send(self, edit: Edit) -> None:
        """Texts that come during the typing go on as one, so that no backlog builds up."""
        if self._waiting and not (edit.old or self._waiting[-1].old):
            self._waiting[-1] = self._waiting[-1]._replace(new=self._waiting[-1].new + edit.new)
        elif edit.old or edit.new:
            self._waiting.append(edit)
        if not self.busy:
            self._advance()

    def finish(self) -> None:
        """Return once all is typed, and the key map and the input method are the user's again."""
        for portal in self._portals:
            while self.busy:  # the clipboard answers only while events are handled
                portal.stop_asking()
                QCoreApplication.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
                time.sleep(0.01)
        self._thread.wait()
        self._watch.stop()
        self._typist, self._copied = Typist(self._backends), ""
        for backend in self._backends:
            backend.close()

    def _advance(self) -> None:
        self._in_hand = edit = self._waiting.popleft() if self._waiting else None
        if edit:
            self._watch.stop()
            done, failed = partial(self._done, edit), partial(self._fall_back, edit)
            self._thread.run(partial(self._apply, edit), done, failed)
        else:
            self.idle.emit()

    def _apply(self, edit: Edit) -> Report:
        time.sleep(self._lead_time)
        return self._typist.apply(edit)

    def _done(self, edit: Edit, report: Report) -> None:
        self._take_in(report, self._waiting)
        if not report.refused:
            self._copied = ""
            self.typed.emit()
        elif self._copied.endswith(edit.old):
            self._copy([edit])
        else:
            self.not_replaced.emit()
        self._watch.start()
        self._advance()

    def _look(self) -> None:
        if not self.busy:
            self._thread.run(self._typist.check, self._seen, lambda _: None)

    def _seen(self, report: Report) -> None:
        self._take_in(report, [*filter(None, [self._in_hand]), *self._waiting])
        if report.own:
            self._watch.start()

    def _take_in(self, report: Report, coming: Sequence[Edit]) -> None:
        self.can_replace = report.undisturbed is not None
        if report.undisturbed is False:
            self.moved.emit(len(report.own) + sum(len(e.new) for e in coming if not e.old))

    def _fall_back(self, edit: Edit, error: Exception) -> None:
        cause = str(error) if isinstance(error, CannotType) else f"{type(error).__name__}: {error}"
        edits, self._waiting = [edit, *self._waiting], deque()
        if (is_copied := self._copy(edits)) is not None:
            copied = tr("Copied instead: paste it yourself.", "대신 복사했으니 붙여 넣으세요.")
            lost = tr(
                "Not copied: install wl-clipboard. Undo brings the ink back.",
                "복사하려면 wl-clipboard를 설치하세요. 쓴 글씨는 실행 취소로 되살립니다.",
            )
            cause = f"{copied if is_copied else lost} {cause}"
        self.not_typed.emit(cause)
        self._advance()

    def _copy(self, edits: Sequence[Edit]) -> bool | None:
        """A run of words grows on the clipboard. A lone key is not worth what that holds."""
        text = self._copied if edits[0].continues else ""
        for edit in edits:
            text = without_backspaces(text.removesuffix(edit.old) + edit.new.translate(_ARROWS))
        if not text.strip():
            return None
        self._copied = text
        return clipboard.copy(text)
