"""One row of cells that floats over other programs and types into the one with the focus."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import QPoint, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QCloseEvent, QGuiApplication, QShowEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from app.documents.model import Document
from app.pad.candidates import CandidateBar
from app.pad.history import State
from app.pad.pad import Pad
from app.pad.speller import PEN_SIZED
from app.pad.worker import RecognizerWorker
from app.send.backend import BACKSPACE, ENTER, Backend
from app.send.sender import Sender, platform_backends
from app.send.x11 import decline_focus
from app.teaching.teacher import Teacher
from app.ui.icons import icon
from app.ui.language import tr
from app.ui.widgets import button, note

WIDTH, CELL_SIZE = 864, 80  # ten cells
FOCUS_RETURN = 200  # milliseconds for a compositor to hand the focus back


class InputPanel(QWidget):
    closed = Signal()

    def __init__(
        self, worker: RecognizerWorker, teacher: Teacher, backends: Sequence[Backend] | None = None
    ) -> None:
        flags = Qt.WindowType
        super().__init__(None, flags.WindowStaysOnTopHint | flags.WindowDoesNotAcceptFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_ShowWithoutActivating)
        self.setWindowTitle(tr("Heullim input panel", "흘림 입력판"))
        self._teacher = teacher
        self._placed = self._stepped_aside = False
        self.pad = Pad(worker, one_row=True)
        self.pad.set_cell_size(CELL_SIZE)
        self.courier = Sender(platform_backends() if backends is None else backends, self)
        self.courier.typed.connect(partial(self._report, ""))
        self.courier.not_typed.connect(self._report)
        self.notice, self.notice_text = QFrame(), note("", "plain")
        self.notice.setObjectName("notice")
        QHBoxLayout(self.notice).addWidget(self.notice_text)
        self.keys = {
            "undo": _key("undo", tr("Undo", "실행 취소"), self.pad.editor.undo),
            "rewrite": _key(
                "rewrite", tr("Clear the cell", "칸 지우기"), self.pad.editor.clear_cell
            ),
            "backspace": _key("backspace", tr("Backspace", "지우기"), self._backspace),
            "space": _key("space", tr("Space", "띄어쓰기"), partial(self.send, " ")),
            "enter": _key("new-line", tr("Enter", "줄 바꿈"), partial(self.send, ENTER)),
            "send": button(tr("Type", "입력"), self.send, primary=True),
        }
        self._lay_out()
        self.pad.editor.changed.connect(self._refresh)
        self.pad.editor.moved.connect(self._refresh)
        self._refresh()
        teacher.attach(self.pad)
        if QGuiApplication.platformName() == "xcb":
            application: Any = QGuiApplication.instance()
            decline_focus(application.nativeInterface().display(), self.winId())

    def send(self, ending: str = "") -> None:
        """Type what is written, once it is read, and then `ending`."""
        self.pad.when_settled(partial(self._send_now, ending))

    def showEvent(self, event: QShowEvent) -> None:
        if not self._placed:  # at the foot of the screen, where it hides the least
            self._placed, room = True, self.screen().availableGeometry()
            self.resize(min(WIDTH, room.width()), self.sizeHint().height())
            foot = QPoint(room.center().x(), room.bottom())
            self.move(foot - QPoint(self.width() // 2, self.height() + 2 * PEN_SIZED))

    def closeEvent(self, event: QCloseEvent) -> None:
        self.closed.emit()

    def _lay_out(self) -> None:
        self.keys["send"].setMinimumSize(2 * PEN_SIZED, PEN_SIZED)
        row = QHBoxLayout()
        row.setSpacing(4)
        row.addWidget(CandidateBar(self.pad), 1)
        for key in self.keys.values():
            row.addWidget(key)
        column = QVBoxLayout(self)
        column.setContentsMargins(8, 8, 8, 8)
        column.addWidget(self.pad)
        column.addLayout(row)
        column.addWidget(self.notice)
        self.notice.hide()

    def _refresh(self) -> None:
        editor = self.pad.editor
        self.keys["undo"].setEnabled(editor.can_undo)
        self.keys["rewrite"].setEnabled(not editor.cell.blank)
        self.keys["send"].setEnabled(not editor.document.empty)

    def _backspace(self) -> None:
        if self.pad.editor.document.empty:
            self._deliver(BACKSPACE)
        else:
            self.pad.editor.backspace()

    def _send_now(self, ending: str) -> None:
        editor = self.pad.editor
        text = editor.text + ending
        if not editor.document.empty:
            self._teacher.count_uses()
            editor.commit(State(Document()))  # an edit, so that Undo brings the ink back
            self.pad.horizontalScrollBar().setValue(0)
        if text:
            self._deliver(text)

    def _deliver(self, text: str) -> None:
        # Wayland gives a window the focus even if it declines. The keys would come right back.
        if self.isActiveWindow() or self._stepped_aside:
            self._stepped_aside = True
            self.hide()
            QTimer.singleShot(FOCUS_RETURN, self, partial(self.courier.send, text))
        else:
            self.courier.send(text)

    def _report(self, trouble: str, _typed: str = "") -> None:
        self.notice_text.setText(trouble)
        self.notice.setVisible(bool(trouble))
        if layout := self.layout():
            layout.activate()
        self.resize(self.width(), self.minimumSizeHint().height())
        if self._stepped_aside:
            self._stepped_aside = False
            self.show()


def _key(picture: str, name: str, action: Callable[[], object]) -> QPushButton:
    key = button("", action)
    key.setIcon(icon(picture))
    key.setIconSize(QSize(22, 22))
    key.setFixedSize(PEN_SIZED + 4, PEN_SIZED)
    key.setAccessibleName(name)
    key.setToolTip(name)
    return key
