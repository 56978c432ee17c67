"""Keeping a key behind the syllable that it ends.

Where Fcitx 5 speaks IBus, it hands a space back first and commits the pre-edit afterwards.
"""

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtGui import QGuiApplication, QInputMethodEvent, QKeyEvent

LONGEST_HOLD = 250  # milliseconds, for a key that ends no syllable after all

_MODIFIERS = Qt.Key.Key_Shift, Qt.Key.Key_Control, Qt.Key.Key_Alt, Qt.Key.Key_Meta


class KeyOrder(QObject):
    def __init__(self, application: QGuiApplication) -> None:
        super().__init__(application)
        self._composing = self._releasing = False
        self._held: list[QKeyEvent] = []
        self._timer = QTimer(self, singleShot=True, interval=LONGEST_HOLD)
        self._timer.timeout.connect(self._release)
        application.focusObjectChanged.connect(self._watch)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QInputMethodEvent):
            self._composing = bool(event.preeditString())
            if self._held and event.commitString():
                QTimer.singleShot(0, self, self._release)
        elif isinstance(event, QKeyEvent) and self._must_wait(event):
            if event.type() == QEvent.Type.KeyPress:
                self._held.append(
                    QKeyEvent(event.type(), event.key(), event.modifiers(), event.text())
                )
                self._timer.start()
            event.accept()  # a shortcut waits too
            return True
        return False

    def _must_wait(self, event: QKeyEvent) -> bool:
        is_press = event.type() != QEvent.Type.KeyRelease and event.key() not in _MODIFIERS
        return is_press and not self._releasing and (self._composing or bool(self._held))

    def _watch(self, focused: QObject | None) -> None:
        self._composing = False
        if focused:
            focused.installEventFilter(self)

    def _release(self) -> None:
        self._timer.stop()
        held, self._held, self._releasing = self._held, [], True
        for event in held:
            if focused := QGuiApplication.focusObject():
                QGuiApplication.sendEvent(focused, event)
        self._releasing = False
