"""An X server with a pen tablet: Xorg's dummy screen, and its input driver for tests."""

import shutil
import socket
import struct
from pathlib import Path

from tests.desktops.desktop import HEIGHT, PATIENCE, WIDTH, Desktop, wait_for

DRIVERS = Path("/usr/lib/xorg/modules")
SERVER = "/usr/lib/xorg/Xorg"  # not the wrapper, which serves only users at the console
AVAILABLE = shutil.which(SERVER) and all(
    any(DRIVERS.rglob(f"{name}_drv.so")) for name in ("dummy", "inputtest")
)

# Qt takes a device for a pen if it reports pressure and is called a stylus.
CONFIGURATION = """
Section "ServerFlags"
  Option "AutoAddDevices" "false"
  Option "AutoAddGPU" "false"
EndSection
Section "Device"
  Identifier "card"
  Driver "dummy"
  VideoRam 16384
EndSection
Section "Monitor"
  Identifier "monitor"
  HorizSync 1-200
  VertRefresh 1-200
  Modeline "whole" 75 {width} 1344 1472 1664 {height} 723 728 748
EndSection
Section "Screen"
  Identifier "screen"
  Device "card"
  Monitor "monitor"
  DefaultDepth 24
  SubSection "Display"
    Modes "whole"
    Virtual {width} {height}
  EndSubSection
EndSection
Section "InputDevice"
  Identifier "Wacom Pen stylus"
  Driver "inputtest"
  Option "SocketPath" "{socket}"
  Option "DeviceType" "PointerAbsoluteProximity"
  Option "PointerHasPressure" "true"
EndSection
Section "ServerLayout"
  Identifier "layout"
  Screen "screen"
  InputDevice "Wacom Pen stylus" "CorePointer"
EndSection
"""

# The driver's protocol, as xf86-input-inputtest-protocol.h lays it out.
VERSION, SYNC, MOTION, PROXIMITY, BUTTON = range(5)
AXIS, PRESSURE = 0xFFFF, 1000
X_Y_AND_PRESSURE = 0b10011
PRESSED = 0.625  # unlike what a mouse is given


class Tablet(Desktop):
    def server_command(self):
        text = CONFIGURATION.format(width=WIDTH, height=HEIGHT, socket=self.home / "pen")
        files = "-config", self.write("xorg.conf", text), "-logfile", self.home / "xorg.log"
        return SERVER, *files, "-configdir", self.home, "-novtswitch", "-sharevts", "-dpi", "96"

    def start(self, *command, **more):
        """The driver holds the server's start up until its other end has connected."""
        process = super().start(*command, **more)
        if command[0] == SERVER:
            self.server = process
            self._socket = self.enter_context(socket.socket(socket.AF_UNIX))
            self._socket.settimeout(PATIENCE)
            assert wait_for(lambda: not self._socket.connect_ex(str(self.home / "pen")))
            self._send(_message(VERSION, struct.pack("HH", 1, 1)))
            self._socket.recv(12, socket.MSG_WAITALL)
        return process

    def hover(self, point):
        self._send(_motion(point, 0))
        self._sync()

    def draw(self, points):
        """Draw a stroke through points of the screen. One point is a tap.

        It goes in one piece. If the pen hovered first, the paper might rightly scroll under it.
        """
        down = _motion(points[0], 0), _button(points[0], PRESSED)
        self._send(*down, *(_motion(p, PRESSED) for p in points[1:]), _button(points[-1], 0))
        self._sync()

    def _sync(self):
        self._send(_message(SYNC, b""))
        self._socket.recv(8, socket.MSG_WAITALL)

    def _send(self, *messages):
        self._socket.sendall(b"".join(messages))


def _message(kind, body):
    return struct.pack("II", 8 + len(body), kind) + body


def _motion(point, pressure):
    return _message(MOTION, struct.pack("I4x", 1) + _valuators(point, pressure))


def _button(point, pressure):
    return _message(
        BUTTON, struct.pack("iiI4x", 1, 1, bool(pressure)) + _valuators(point, pressure)
    )


def _valuators(point, pressure):
    values = [point[0] / WIDTH * AXIS, point[1] / HEIGHT * AXIS, 0, 0, pressure * PRESSURE]
    return struct.pack("IB7x128d", 0, X_Y_AND_PRESSURE, *values, *[0] * 123)
