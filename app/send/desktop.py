"""Which back ends this desktop may have."""

import os
import sys

from PySide6.QtGui import QGuiApplication

from app.send.backends.base import Backend
from app.send.backends.data_control import DataControl
from app.send.backends.ibus import IBus
from app.send.backends.macos import MacOS
from app.send.backends.portal import Portal
from app.send.backends.wayland import Wayland
from app.send.backends.windows import Windows
from app.send.backends.x11 import X11
from app.send.clipboard import BorrowedClipboard
from app.send.floating import on_gnome, under_xwayland


def platform_backends() -> list[Backend]:
    if QGuiApplication.platformName() in ("offscreen", "minimal", "vnc"):
        return []  # whatever has the focus on the real desktop, the user is not looking at it
    if sys.platform == "win32":
        return [Windows()]
    if sys.platform == "darwin":
        return [MacOS()]
    if not os.environ.get("WAYLAND_DISPLAY"):
        return [X11()]
    # Under Wayland, X11's keys reach only some programs, and nothing tells when they do not.
    # These are in the order of how little they disturb.
    backends: list[Backend] = [Wayland(), IBus(serves_all=on_gnome())]
    if under_xwayland():  # or the panel would have the focus itself, when the desktop asks
        backends.append(Portal(BorrowedClipboard() if on_gnome() else DataControl()))
    return backends
