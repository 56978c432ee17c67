"""Pens, mice and fingers that send real Qt events.

They go to the window, as the platform's do: sent to a widget, a tablet event arrives already
accepted, which would hide a missing `accept()`.
"""

import time
from functools import cache
from itertools import count

from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QInputDevice, QMouseEvent, QPointingDevice, QTabletEvent
from PySide6.QtWidgets import QApplication

from app.documents.model import Place
from app.documents.rows import Wrapping
from tests.app.pad.fake import strokes_for

LEFT, RIGHT, NONE = Qt.MouseButton.LeftButton, Qt.MouseButton.RightButton, Qt.MouseButton.NoButton
NO_KEYS = Qt.KeyboardModifier.NoModifier

_clock = count(123_456, 4)


@cache
def device(kind, pointer):
    abilities = QInputDevice.Capability.Position | QInputDevice.Capability.Pressure
    return QPointingDevice(pointer.name, 40 + pointer.value, kind, pointer, abilities, 1, 3)


class Pointer:
    """Points are in the pixels of `widget`."""

    def __init__(self, widget):
        self.widget = widget

    def press(self, point, button=LEFT, held=LEFT, **more):
        return self.send(self.PRESS, point, button, held, **more)

    def move(self, point, held=LEFT, **more):
        return self.send(self.MOVE, point, NONE, held, **more)

    def release(self, point, button=LEFT, held=NONE):
        return self.send(self.RELEASE, point, button, held)

    def tap(self, point):
        self.press(point)
        self.release(point)

    def draw(self, points):
        self.press(points[0])
        for point in points[1:]:
            self.move(point)
        self.release(points[-1])

    def send(self, kind, point, button, held, **more):
        window = self.widget.window()
        local, screen = self.widget.mapTo(window, point), self.widget.mapToGlobal(point)
        event = self.event(kind, local, screen, button, held, **more)
        event.setTimestamp(next(_clock))
        QApplication.sendEvent(window.windowHandle(), event)
        return event


class Mouse(Pointer):
    PRESS, MOVE = QEvent.Type.MouseButtonPress, QEvent.Type.MouseMove
    RELEASE = QEvent.Type.MouseButtonRelease

    def event(self, kind, local, screen, button, held):
        return QMouseEvent(kind, local, local, screen, button, held, NO_KEYS)


class Finger(Mouse):
    """The mouse events that a system makes from touch."""

    def event(self, kind, local, screen, button, held):
        source = Qt.MouseEventSource.MouseEventSynthesizedBySystem
        glass = device(QInputDevice.DeviceType.TouchScreen, QPointingDevice.PointerType.Finger)
        return QMouseEvent(kind, local, local, screen, button, held, NO_KEYS, source, glass)


class Pen(Pointer):
    PRESS, MOVE = QEvent.Type.TabletPress, QEvent.Type.TabletMove
    RELEASE = QEvent.Type.TabletRelease
    END = QPointingDevice.PointerType.Pen

    def event(self, kind, local, screen, button, held, pressure=0.5):
        stylus = device(QInputDevice.DeviceType.Stylus, self.END)
        pressure = pressure if held & LEFT else 0.0
        event = QTabletEvent(
            kind, stylus, local, screen, pressure, 0, 0, 0, 0, 0, NO_KEYS, button, held
        )
        event.ignore()
        return event

    def come_near(self):
        self._tell_application(QEvent.Type.TabletEnterProximity)

    def leave(self):
        self._tell_application(QEvent.Type.TabletLeaveProximity)

    def _tell_application(self, kind):
        event = self.event(kind, QPointF(), QPointF(), NONE, NONE)
        QApplication.sendEvent(QApplication.instance(), event)


class Eraser(Pen):
    END = QPointingDevice.PointerType.Eraser


def on_paper(pad, points, index=0, line=0):
    """Turn points in a cell of side 1 into the canvas's pixels. A ruled line has such cells too."""
    sheet = pad.canvas.paper_layout
    origin = sheet.origin(Place(line, Wrapping(sheet.line(line), sheet.columns).index_at(index)))
    shift = index if sheet.line(line).ruled else 0
    return [origin + QPointF(float(x) + shift, float(y)) * sheet.size for x, y, *_ in points]


def write(pad, strokes, index=0, line=0, tool=Pen):
    """Write one character, given in a cell of side 1."""
    for stroke in strokes:
        tool(pad.canvas).draw(on_paper(pad, stroke, index, line))


def write_text(pad, text, index=0, line=0):
    """Write what the fake recognizer reads as `text`, leaving a cell empty for a space."""
    for offset, character in enumerate(text):
        if character != " ":
            write(pad, strokes_for(character), index + offset, line)


def write_on_row(pad, row, text, index=0):
    """Write on a row of the paper, whatever line it belongs to."""
    for offset, character in enumerate(text):
        for stroke in strokes_for(character) if character != " " else ():
            draw_on_row(pad, row, [(x + index + offset, y) for x, y in stroke])


def draw_on_row(pad, row, points):
    """Draw one stroke, given in cells from the top left corner of a row."""
    sheet = pad.canvas.paper_layout
    corner = sheet.row_rect(row).topLeft()
    Pen(pad.canvas).draw([corner + QPointF(float(x), float(y)) * sheet.size for x, y, *_ in points])


def tap_reading(pad, index, line=0):
    Pen(pad.canvas).tap(pad.canvas.paper_layout.label_rect(Place(line, index)).center())


def read(pad, seconds=20):
    """Return the text, once all ink has been read."""
    pad.finish()
    deadline = time.monotonic() + seconds
    while not pad.settled:
        assert time.monotonic() < deadline, "the ink was never read"
        time.sleep(0.0005)
        QApplication.processEvents()
    return pad.editor.text
