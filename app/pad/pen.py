"""Turns the events of pens, mice and fingers, with all their faults, into clean strokes."""

import math
import time
from enum import Enum, auto

from PySide6.QtCore import QCoreApplication, QEvent, QObject, QPointF, Qt, Signal
from PySide6.QtGui import QInputDevice, QMouseEvent, QPointingDevice, QTabletEvent
from PySide6.QtWidgets import QWidget

from app.documents.ink import MOUSE_PRESSURE
from app.ui.application import Application

ECHO = 0.3  # seconds after the pen's last contact in which a mouse event is only its echo
PALM = 1.0  # seconds after any sign of the pen in which a touch is a palm
HOVER = 10.0  # how long a pen counts as near if it is never heard of again

LEFT, RIGHT = Qt.MouseButton.LeftButton, Qt.MouseButton.RightButton
BARREL = RIGHT | Qt.MouseButton.MiddleButton


class Holder(Enum):
    """What is drawing the current stroke."""

    PEN = auto()
    MOUSE = auto()
    FINGER = auto()


class PenInput(QObject):
    began = Signal(bool)
    """Its argument says whether with the eraser end. The first point follows at once."""
    moved = Signal(QPointF, float, float)
    """A point, its pressure and its milliseconds, which count from any origin."""
    ended = Signal()
    cancelled = Signal()
    hovered = Signal(QPointF)
    menu_requested = Signal(QPointF)

    def __init__(self, surface: QWidget) -> None:
        super().__init__(surface)
        self._surface = surface
        self._holder: Holder | None = None
        self._began = self._pen_touched = self._pen_seen = -math.inf
        self._barrel_held = False
        surface.setAttribute(Qt.WidgetAttribute.WA_TabletTracking)
        surface.setMouseTracking(True)
        surface.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        self.moved.connect(_note_ink)

    def tablet_event(self, event: QTabletEvent) -> None:
        now = self._pen_seen = time.monotonic()
        kind = event.type()
        if self._holder is Holder.FINGER:
            self._cancel()
        if self._is_for_child(event):
            event.ignore()  # so that Qt makes a click of it
            return
        event.accept()
        if event.buttons() & BARREL or event.button() & BARREL:
            self._pen_touched = now
            self._barrel(event)
        elif kind == QEvent.Type.TabletPress:
            if self._holder is Holder.MOUSE and now - self._began < ECHO:
                self._cancel()
            self._begin(Holder.PEN, event.pointerType() == QPointingDevice.PointerType.Eraser)
        if self._holder is not Holder.PEN:
            self._hover(event.position())
            return
        self._pen_touched = now
        if kind != QEvent.Type.TabletRelease and (event.buttons() & LEFT or event.pressure()):
            self.moved.emit(event.position(), event.pressure(), event.timestamp())
        else:  # released, or hovering after a release that never came
            self.finish()

    def mouse_event(self, event: QMouseEvent) -> None:
        event.accept()
        finger = _made_from_touch(event)
        if time.monotonic() - self._pen_touched < ECHO or (finger and self._pen_is_near()):
            return
        holder = Holder.FINGER if finger else Holder.MOUSE
        if event.type() in (QEvent.Type.MouseButtonPress, QEvent.Type.MouseButtonDblClick):
            if event.button() == LEFT:
                self._begin(holder, erasing=False)
            elif event.button() == RIGHT:
                self._cancel()
                self.menu_requested.emit(event.position())
        if self._holder is not holder:
            self._hover(event.position())
            return
        if event.buttons() & LEFT or event.button() == LEFT:
            self.moved.emit(event.position(), MOUSE_PRESSURE, event.timestamp())
        if not event.buttons() & LEFT:
            self.finish()

    def finish(self) -> None:
        """End the stroke in hand, if there is one."""
        if self._holder:
            self._holder = None
            self.ended.emit()

    def _begin(self, holder: Holder, erasing: bool) -> None:
        self.finish()  # a stroke whose release never came
        self._holder, self._began, self._barrel_held = holder, time.monotonic(), False
        self.began.emit(erasing)

    def _hover(self, point: QPointF) -> None:
        if not self._holder:
            self.hovered.emit(point)

    def _cancel(self) -> None:
        if self._holder:
            self._holder = None
            self.cancelled.emit()

    def _barrel(self, event: QTabletEvent) -> None:
        """The barrel button draws nothing, and opens the menu when it is let go."""
        self._cancel()
        if event.buttons() & BARREL:
            self._barrel_held = True
        elif self._barrel_held:
            self._barrel_held = False
            self.menu_requested.emit(event.position())

    def _is_for_child(self, event: QTabletEvent) -> bool:
        child = self._surface.childAt(event.position().toPoint())
        pressed = event.type() == QEvent.Type.TabletPress
        return child is not None and (pressed or self._holder is not Holder.PEN)

    def _pen_is_near(self) -> bool:
        now, application = time.monotonic(), QCoreApplication.instance()
        came = application.pen_came_near if isinstance(application, Application) else -math.inf
        in_range = came > -math.inf and now - max(came, self._pen_seen) < HOVER
        return in_range or now - self._pen_seen < PALM


def _note_ink() -> None:
    if isinstance(application := QCoreApplication.instance(), Application):
        application.last_inked = time.monotonic()


def _made_from_touch(event: QMouseEvent) -> bool:
    return (
        event.deviceType() == QInputDevice.DeviceType.TouchScreen
        or event.source() != Qt.MouseEventSource.MouseEventNotSynthesized
    )
