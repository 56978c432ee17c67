"""The input panel: it floats over other programs, and types into the one with the focus."""

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QFileSystemWatcher, QRect, Signal
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QApplication

from app.documents.model import Document
from app.pad.history import State
from app.pad.rest_timer import RestTimer
from app.send.backends.base import BACKSPACE, ENTER, Backend
from app.send.desktop import platform_backends
from app.send.floating import takes_focus
from app.send.instance import Instance
from app.send.outbox import Message, Outbox
from app.send.sender import Sender
from app.send.view import PanelView
from app.settings import SettingsStore
from app.teaching.teacher import Teacher
from app.ui.language import tr
from recognizer.online.options import Charset

FOCUS_RETURN = 0.2  # seconds for a compositor to hand the focus back
READING_TIME = 4.0  # seconds for which a notice outlasts the pen
REACTION_TIME = 0.6  # seconds until a writer has seen that the row was typed


class InputPanel(PanelView):
    closed = Signal()
    """It was closed, and all that was sent has been delivered."""

    def __init__(
        self, teacher: Teacher, settings: SettingsStore, backends: Sequence[Backend] | None = None
    ) -> None:
        super().__init__(teacher.worker)
        self._teacher, self._settings = teacher, settings
        backends = platform_backends() if backends is None else backends
        self.courier = Sender(backends, FOCUS_RETURN if takes_focus() else 0, self)
        self._outbox = Outbox(teacher, self)
        self._pause = RestTimer(self)
        self._instance: Instance | None = None
        self._watcher = QFileSystemWatcher(self)
        self._told = self._typed_by_itself = -math.inf
        self._typed_cells = self._indent = 0
        self._stepped_aside = self._closing = self._refused = False
        teacher.attach(self.pad)
        self._take_stored_place()
        self._connect()
        self._follow_settings()
        self._refresh()

    def _connect(self) -> None:
        self.pressed.connect(self._press)
        self.placed.connect(self._store_place)
        self.signs.chosen.connect(self.send)
        self.common_signs.chosen.connect(self.send)
        self.charsets.chosen.connect(partial(self._choose, "panel_charset"))
        self.delays.chosen.connect(partial(self._choose, "panel_delay"))
        self.consent.answered.connect(self._set_learning)
        self.untyped.answered.connect(self._close_with_row)
        self.pad.editor.changed.connect(self._refresh)
        self.pad.editor.moved.connect(self._refresh)
        self.pad.editor.moved.connect(self._restart_pause)
        self.pad.canvas.pen_down.connect(self._pen_down)
        self.pad.canvas.pen_up.connect(self._restart_pause)
        self.pad.canvas.tapped.connect(self.show_candidates)
        self._pause.rested.connect(self._send_after_pause)
        self._outbox.read.connect(self._deliver)
        self.courier.typed.connect(self._typed)
        self.courier.not_typed.connect(self._not_typed)
        self.courier.asking.connect(self._explain_question)
        self.courier.idle.connect(self._rest)
        self._watcher.directoryChanged.connect(self._answer_call)
        self._settings.changed.connect(self._follow_settings)
        self._teacher.failed.connect(self.tell)
        self._teacher.worker.failed.connect(self._tell_unread)

    # Coming and going

    def open(self, instance: Instance) -> None:
        """Come up as the panel that holds `instance`, and again whenever it is called."""
        self._instance = instance
        self._watcher.addPath(str(instance.folder))
        instance.take_call()
        self._bring_up()

    def may_close(self) -> bool:
        """Ask about a row that has not been typed. It is stored nowhere, so it would be lost."""
        self._pause.stop()
        self.pad.complete_input()
        if self.pad.editor.document.empty:
            return True
        self._bring_up()
        self.strip.setCurrentWidget(self.untyped)
        return False

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.may_close():
            event.ignore()
            return
        self._closing = True
        self._rest()

    def shut_down(self) -> None:
        self._pause.stop()
        self._closing = self._stepped_aside = False
        self.hide()
        self.courier.finish()
        self.pad.editor.reset()  # or Undo would show what was typed to whoever opens it next
        if self._instance:
            self._instance.release()
            self._instance = None

    def _close_with_row(self, typed: bool) -> None:
        if typed:
            self.send()
        else:
            self.pad.editor.commit(State(Document()))
            self.pad.take_standing()  # what is thrown away teaches nothing
            self.show_candidates()
        self.close()

    def _answer_call(self) -> None:
        if self._instance and self._instance.take_call():
            self._bring_up()

    def _bring_up(self) -> None:
        self._closing = False
        self._settings.reread("panel_learns")
        self.place(self.geometry())  # its screen may have gone
        self.show()
        self.raise_()

    def _rest(self) -> None:
        if self._outbox.busy or self.courier.busy:
            return
        if self._closing:
            self.shut_down()
            self.closed.emit()
        elif self._stepped_aside:
            self._stepped_aside = False
            self.show()

    # Typing

    def send(self, ending: str = "") -> None:
        """Type the row and then `ending`. The paper is free for the next row at once."""
        self.pad.complete_input()
        editor = self.pad.editor
        message = Message(editor.document, ending, self._indent)
        if not editor.document.empty:
            editor.commit(State(Document()))  # an edit, so that Undo brings the ink back
            self.pad.horizontalScrollBar().setValue(0)
        self._indent = 0
        if not self.notice.isVisible():
            self.show_candidates()
        self._outbox.add(message)

    def _backspace(self) -> None:
        if self.pad.editor.document.empty:
            self.send(BACKSPACE)
        else:
            self.pad.editor.backspace()

    def _deliver(self, text: str) -> None:
        if text and takes_focus():  # the keys would come right back
            self.hide()
            self._stepped_aside = True
        self.courier.send(text)

    def _typed(self) -> None:
        if self._refused and self.notice.isVisibleTo(self):
            self.show_candidates()
        self._refused = False

    def _explain_question(self, text: str) -> None:
        self._refused = True  # until it is answered
        self.tell(text)

    def _not_typed(self, cause: str) -> None:
        self._refused = True
        self.tell(cause)
        if self._closing:  # on X11 the clipboard would end with the process
            self._bring_up()

    # Typing after a pause

    def _restart_pause(self) -> None:
        if delay := self._settings.value.panel_delay:
            self._pause.wait(delay)

    def _send_after_pause(self) -> None:
        """Not during a correction, nor after a refusal: a second copy would replace the first."""
        editor = self.pad.editor
        correcting = editor.picked or editor.selection or editor.can_redo
        busy = self.pad.canvas.drawing or QApplication.activeModalWidget()
        if not (correcting or busy or self._refused or editor.document.empty):
            self._typed_by_itself, self._typed_cells = time.monotonic(), len(editor.line(0).written)
            self.send()

    def _pen_down(self) -> None:
        self._pause.stop()
        if self.pad.editor.document.empty:
            self._teacher.catch_up()  # the panel is never activated, which is when a window does
        now = time.monotonic()
        if now - self._typed_by_itself < REACTION_TIME:  # the writer is carrying on in the same row
            self._indent = self._typed_cells
        if not self.notice.isVisible() or now - self._told > READING_TIME:
            self.show_candidates()

    # Keys and settings

    def tell(self, text: str) -> None:
        self._told = time.monotonic()
        super().tell(text)

    def _tell_unread(self, cause: str) -> None:
        self.tell(tr("A cell was not read. ", "읽지 못한 칸이 있습니다. ") + cause)

    def _press(self, name: str) -> None:
        actions: dict[str, Callable[[], object]] = {
            "ruled": lambda: self._choose("panel_ruled", not self._settings.value.panel_ruled),
            "undo": self.pad.editor.undo,
            "rewrite": self.pad.editor.clear_cell,
            "backspace": self._backspace,
            "space": partial(self.send, " "),
            "enter": partial(self.send, ENTER),
            "send": self.send,
            "close": self.close,
        }
        if self._settings.value.panel_learns:  # to stop takes one tap, and to start takes consent
            actions["learn"] = partial(self._set_learning, False)
        actions.get(name, partial(self.toggle_strip, name))()
        self.show_settings(self._settings.value)  # a click alone has checked or unchecked the key

    def _choose(self, setting: str, value: object) -> None:
        self._pause.stop()
        self._settings.change(**{setting: value})
        self.show_candidates()

    def _set_learning(self, learning: bool) -> None:
        self._choose("panel_learns", learning)
        self._settings.save()  # so that no crash brings back a panel that learns

    def _follow_settings(self) -> None:
        wanted = self._settings.value
        for pad in (self.pad, self._outbox.pad):
            pad.set_options(replace(wanted.options, charset=Charset(wanted.panel_charset)))
            pad.set_learning(wanted.panel_learns)
        self.pad.set_pause(wanted.pause)
        self.pad.set_ruled(wanted.panel_ruled)
        self.show_settings(wanted)

    def _refresh(self) -> None:
        editor = self.pad.editor
        self.keys["undo"].setEnabled(editor.can_undo)
        self.keys["rewrite"].setEnabled(not editor.cell.blank)
        self.keys["send"].setEnabled(not editor.document.empty)

    def _take_stored_place(self) -> None:
        stored = self._settings.value
        if stored.panel_width and stored.panel_height:
            self.place(
                QRect(stored.panel_x, stored.panel_y, stored.panel_width, stored.panel_height)
            )
        else:
            self.place_at_foot(self.sizeHint().width(), self.sizeHint().height())

    def _store_place(self) -> None:
        x, y, width, height = self.x(), self.y(), self.width(), self.height()
        self._settings.change(panel_x=x, panel_y=y, panel_width=width, panel_height=height)
