"""A window that stays above all others and never takes the keyboard focus."""

import os
import time

from PySide6.QtCore import QEvent, QPoint, QRect, Qt, Signal
from PySide6.QtGui import (
    QGuiApplication,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QShowEvent,
)
from PySide6.QtWidgets import QSizeGrip, QWidget

from app.ui import cocoa
from app.ui.theme import colours

FOOT_ROOM = 48  # pixels left free below it at first, for a dock
GRIP = 18  # pixels
# Seconds. Until GNOME has moved the window too, Xwayland misplaces the pointer.
MOVE_TIME = 0.06


def takes_focus() -> bool:
    """Wayland gives a window the focus even if it declines, and lets it choose no place."""
    return QGuiApplication.platformName().startswith("wayland")


def under_xwayland() -> bool:
    return QGuiApplication.platformName() == "xcb" and bool(os.environ.get("WAYLAND_DISPLAY"))


def on_gnome() -> bool:
    return "GNOME" in os.environ.get("XDG_CURRENT_DESKTOP", "")


class FloatingWindow(QWidget):
    """It has no frame, since GNOME gives the focus to a frame. Any empty part of it drags it."""

    placed = Signal()
    """The user has moved or resized it."""

    def __init__(self) -> None:
        kind = Qt.WindowType
        flags = kind.FramelessWindowHint | kind.WindowStaysOnTopHint
        if unmanaged := QGuiApplication.platformName() == "xcb":
            # Override-redirect. A window manager may ignore the hint, as sway does. It would also
            # hold the pen still at each press, and swallow the stroke if it is busy.
            flags |= kind.X11BypassWindowManagerHint
        if cocoa.is_in_use():
            flags |= kind.Tool
        super().__init__(None, flags | kind.WindowDoesNotAcceptFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_MacAlwaysShowToolWindow)
        self.setAttribute(Qt.WidgetAttribute.WA_ShowWithoutActivating)
        self.setAttribute(Qt.WidgetAttribute.WA_AlwaysShowToolTips)
        self.setAttribute(Qt.WidgetAttribute.WA_X11NetWmWindowTypeUtility)  # or sway focuses it
        self.size_grip = _Grip(self)
        self.size_grip.resize(GRIP, GRIP)
        self._unmanaged, self._made_way = unmanaged, False
        self._held_at: QPoint | None = None
        self._next_move = 0.0

    def place(self, wanted: QRect) -> None:
        """Take that place, or the nearest that lies wholly on a screen."""
        screen = QGuiApplication.screenAt(wanted.center()) or self.screen()
        room = screen.availableGeometry()
        self.resize(wanted.size().boundedTo(room.size()))
        self.move(_inside(QRect(wanted.topLeft(), self.size()), room))

    def place_at_foot(self, width: int, height: int) -> None:
        """There it hides the least."""
        room = self.screen().availableGeometry()
        left, top = room.center().x() - width // 2, room.bottom() - height - FOOT_ROOM
        self.place(QRect(left, top, width, height))

    def raise_(self) -> None:
        if cocoa.is_in_use():
            cocoa.raise_inactive(self)
        else:
            super().raise_()

    def showEvent(self, event: QShowEvent) -> None:
        if cocoa.is_in_use():
            cocoa.keep_inactive(self)

    def event(self, event: QEvent) -> bool:
        """A dialog would lie underneath an override-redirect window, so that makes way."""
        if event.type() == QEvent.Type.WindowBlocked and self._unmanaged and self.isVisible():
            self._made_way = True
            self.hide()
        elif event.type() == QEvent.Type.WindowUnblocked and self._made_way:
            self._made_way = False
            self.show()
        return super().event(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if takes_focus():
            self.windowHandle().startSystemMove()
        else:
            self._held_at = event.globalPosition().toPoint() - self.pos()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._held_at is not None and time.monotonic() >= self._next_move:
            self.move(event.globalPosition().toPoint() - self._held_at)
            if under_xwayland() and on_gnome():
                self._next_move = time.monotonic() + MOVE_TIME

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._held_at is not None:
            self.move(event.globalPosition().toPoint() - self._held_at)
            self._held_at = None
            self.place(self.geometry())
            self.placed.emit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.size_grip.move(self.width() - GRIP, self.height() - GRIP)
        self.size_grip.raise_()
        if event.oldSize().isValid():
            self.placed.emit()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setPen(colours().muted)
            painter.drawRect(self.rect().adjusted(0, 0, -1, -1))


class _Grip(QSizeGrip):
    def paintEvent(self, event: QPaintEvent) -> None:
        """The style's own dots cannot be seen in the light theme."""
        with QPainter(self) as painter:
            painter.setPen(colours().muted)
            for start in (6, 11):
                painter.drawLine(start, GRIP - 4, GRIP - 4, start)


def _inside(box: QRect, room: QRect) -> QPoint:
    x = min(box.x(), room.right() + 1 - box.width())
    y = min(box.y(), room.bottom() + 1 - box.height())
    return QPoint(max(room.x(), x), max(room.y(), y))
