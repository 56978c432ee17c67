"""The input panel: it floats over other programs, and types into the one with the focus."""

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QFileSystemWatcher, QPoint, QRect, QSize, QTimer, Signal
from PySide6.QtGui import QCloseEvent

from app.documents.model import Document
from app.pad.history import State
from app.send.backends.base import BACKSPACE, ENTER, LEFT, RIGHT, Backend
from app.send.desktop import platform_backends
from app.send.floating import takes_focus
from app.send.instance import Instance
from app.send.live import LiveTyping
from app.send.outbox import Outbox
from app.send.sender import Sender
from app.send.typist import Edit
from app.send.view import PanelView, is_live, is_spot
from app.settings import SettingsStore
from app.teaching.teacher import Teacher
from app.ui.language import tr
from recognizer.online.options import Charset

FOCUS_RETURN = 0.2  # seconds for a compositor to hand the focus back
READ_AHEAD = 200  # milliseconds before the pen has rested, so that the word is then ready
READING_TIME = 4.0  # seconds for which a notice outlasts the pen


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
        self.live = LiveTyping(self.pad, self.spot, self.courier, self._outbox)
        self._instance: Instance | None = None
        self._watcher = QFileSystemWatcher(self)
        self._told = -math.inf
        self._form: tuple[bool, bool] | None = None
        """Whether it types live, and whether it has the spot."""
        self._stepped_aside = self._closing = self._refused = False
        teacher.attach(self.pad)
        self._follow_settings()
        self._connect()
        self._refresh()

    def _connect(self) -> None:
        self.pressed.connect(self._press)
        self.placed.connect(self._store_place)
        self.common_signs.chosen.connect(self._type)
        self.charsets.chosen.connect(partial(self._choose, "panel_charset"))
        self.consent.answered.connect(self._set_learning)
        self.untyped.answered.connect(self._close_with_row)
        self.keypad.chosen.connect(partial(self._correct_or, self._type))
        self.keypad.spelled.connect(partial(self._correct_or, self._add))
        self.keypad.pressed.connect(self.send)
        self.keypad.converted.connect(self._corrected)
        self.keypad.failed.connect(self.tell)
        self.candidates.choices.chosen.connect(self._corrected)
        self.candidates.words.chosen.connect(self._corrected)
        self.pad.editor.changed.connect(self._refresh)
        self.pad.editor.moved.connect(self._refresh)
        self.pad.editor.moved.connect(self._offer_candidates)
        self.pad.canvas.pen_down.connect(self._pen_down)
        self.spot.pen_down.connect(self._pen_down)
        self.live.settling.connect(self._teacher.count_uses)
        self.courier.typed.connect(self._typed)
        self.courier.not_typed.connect(self._not_typed)
        self.courier.not_replaced.connect(self._tell_not_replaced)
        self.courier.asking.connect(self._explain_question)
        self.courier.idle.connect(self._rest)
        self._outbox.emptied.connect(self._rest)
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
        self.pad.complete_input()
        if self.live.enabled and self.pad.settled:
            self.send()
        if self.pad.editor.document.empty:
            return True
        self._bring_up()
        self.strip.setCurrentWidget(self.untyped)
        return False

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.live.enabled:
            self.send()
        if not self.may_close():
            event.ignore()
            return
        self._closing = True
        self._rest()

    def shut_down(self) -> None:
        self._closing = self._stepped_aside = False
        self.hide()
        self.live.forget()
        self.courier.finish()
        self.pad.editor.reset()  # or Undo would show what was typed to whoever opens it next
        if self._instance:
            self._instance.release()
            self._instance = None

    def _close_with_row(self, typed: bool) -> None:
        if typed:
            self.send()
        else:
            self.live.forget()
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

    def send(self, keys: str = "") -> None:
        """Type what is left on the paper and then `keys`. The paper is free again at once."""
        self.pad.complete_input()
        editor, live = self.pad.editor, self.live.enabled
        row, deliver = editor.document, self.live.hand_over() if live else self._deliver
        if live and not self._refused:  # Undo would have it all typed again
            editor.reset()
        elif not row.empty:
            editor.commit(State(Document()))  # an edit, so that Undo brings the ink back
            self.pad.horizontalScrollBar().setValue(0)
        if not self.notice.isVisible():
            self.show_candidates()
        self._outbox.add(row, lambda read: deliver(read, keys))

    def _deliver(self, row: Document, keys: str) -> None:
        """Empty cells at the start of a row are one space."""
        text = " " * row.text.startswith(" ") + row.text.lstrip(" ") + keys
        if text and takes_focus():  # the keys would come right back
            self.hide()
            self._stepped_aside = True
        self.courier.send(Edit("", text))

    def _type(self, text: str) -> None:
        (self.live.type if self.live.enabled else self.send)(text)

    def _add(self, text: str) -> None:
        """Put it on the paper, where it can still be turned into Hanja."""
        (self.live.type if self.live.enabled else self.pad.editor.type)(text)

    def _correct_or(self, otherwise: Callable[[str], None], text: str) -> None:
        if self.pad.editor.picked and not self.pad.editor.cell.spacing:
            self.pad.correct(text)
            self._corrected()
        else:
            otherwise(text)

    def _corrected(self) -> None:
        self.close_keypad()
        if self.live.enabled:
            self.live.go_to_last_word()

    def _backspace(self) -> None:
        if self.pad.editor.document.empty:
            self.send(BACKSPACE)
        else:
            (self.live if self.live.enabled else self.pad.editor).backspace()

    def _typed(self) -> None:
        if self._refused:
            self._refused = False
            self._drop_notice()

    def _explain_question(self, text: str) -> None:
        self._refused = True  # until it is answered
        self.tell(text)

    def _not_typed(self, cause: str) -> None:
        self._refused = True
        self.tell(cause)
        if self._closing:  # on X11 the clipboard would end with the process
            self._bring_up()

    def _tell_not_replaced(self) -> None:
        self.tell(
            tr(
                "Not replaced, since the caret may have moved. Delete it and write it again.",
                "커서가 옮겨졌을 수 있어 바꾸지 않았습니다. 지우고 다시 쓰세요.",
            )
        )
        QTimer.singleShot(round(1000 * READING_TIME), self, self._drop_notice)

    def _drop_notice(self) -> None:
        if self.notice.isVisibleTo(self) and not self._refused:
            self.show_candidates()

    def _pen_down(self) -> None:
        if self.pad.editor.document.empty:
            self._teacher.catch_up()  # the panel is never activated, which is when a window does
        if not self.notice.isVisible() or time.monotonic() - self._told > READING_TIME:
            self.show_candidates()

    def _offer_candidates(self) -> None:
        if self.pad.editor.picked:
            self.show_candidates()

    # Keys and settings

    def tell(self, text: str) -> None:
        self._told = time.monotonic()
        super().tell(text)

    def _tell_unread(self, cause: str) -> None:
        self.tell(tr("A cell was not read. ", "읽지 못한 칸이 있습니다. ") + cause)

    def _press(self, name: str) -> None:
        learns = self._settings.value.panel_learns  # to stop takes a tap, and to start consent
        actions: dict[str, Callable[[], object]] = {
            "charset": self.toggle_charsets,
            **{each: partial(self._switch, f"panel_{each}") for each in ("ruled", "spot", "live")},
            "learn": partial(self._set_learning, False) if learns else self.toggle_consent,
            "keypad": self.close_keypad if self.keypad.isVisible() else self.open_keypad,
            "left": partial(self.send, LEFT),
            "right": partial(self.send, RIGHT),
            "undo": self.pad.editor.undo,
            "rewrite": self.pad.editor.clear_cell,
            "backspace": self._backspace,
            "space": partial(self._type, " "),
            "enter": partial(self.send, ENTER),
            "gap": self.live.toggle_space,
            "send": self.send,
            "close": self.close,
        }
        actions[name]()
        self.show_settings(self._settings.value)  # a click alone has checked or unchecked the key

    def _switch(self, setting: str) -> None:
        self._choose(setting, not getattr(self._settings.value, setting))

    def _choose(self, setting: str, value: object) -> None:
        self._settings.change(**{setting: value})
        self.close_keypad()

    def _set_learning(self, learning: bool) -> None:
        self._choose("panel_learns", learning)
        self._settings.save()  # so that no crash brings back a panel that learns

    def _follow_settings(self) -> None:
        wanted = self._settings.value
        live, spot = is_live(wanted), is_spot(wanted)
        for pad in (self.pad, self._outbox.pad):
            pad.set_options(replace(wanted.options, charset=Charset(wanted.panel_charset)))
            pad.set_learning(wanted.panel_learns)
        self.live.rest = self.spot.rest = wanted.pause
        self.pad.set_pause(max(wanted.pause - READ_AHEAD * live, 0))
        self.show_settings(wanted)
        ruled = wanted.panel_ruled and not spot
        is_new_form = (live, spot) != self._form
        if is_new_form or (live and ruled != self.pad.editor.ruled):
            self._change_paper()
        self.pad.set_ruled(ruled)
        if is_new_form:
            self._form, self.live.enabled = None, live
            self.pad.set_ring(live and not spot)
            self.show_paper(spot)
            self._take_stored_place()
            self._form = live, spot

    def _change_paper(self) -> None:
        """What is written is typed, since it would not fit the new paper."""
        if not self.pad.editor.document.empty:
            self.send(" " * (self.live.enabled and not self.pad.editor.text.endswith(" ")))
        self.pad.editor.reset()

    def _refresh(self) -> None:
        editor = self.pad.editor
        self.keys["undo"].setEnabled(editor.can_undo)
        self.keys["rewrite"].setEnabled(not editor.cell.blank)
        self.keys["gap"].setEnabled(editor.picked)
        self.keys["send"].setEnabled(not editor.document.empty)

    def _take_stored_place(self) -> None:
        stored = self._settings.value
        size = QSize(stored.panel_width, stored.panel_height)
        size = (self.sizeHint() if size.isEmpty() else size).boundedTo(self.maximumSize())
        if stored.panel_width:
            self.place(QRect(QPoint(stored.panel_x, stored.panel_y), size))
        else:
            self.place_at_foot(size.width(), size.height())

    def _store_place(self) -> None:
        """The size is that of the panel with the row. While it changes form, it is not its own."""
        if self._form:
            stored = self._settings.value
            wide = QSize(stored.panel_width, stored.panel_height)
            size = (
                (wide if stored.panel_width else self.sizeHint()) if self._form[1] else self.size()
            )
            self._settings.change(
                panel_x=self.x(),
                panel_y=self.y(),
                panel_width=size.width(),
                panel_height=size.height(),
            )
