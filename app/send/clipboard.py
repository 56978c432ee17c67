"""Copying from a window that never has the focus."""

import os
import subprocess

from PySide6.QtGui import QGuiApplication

TIMEOUT = 2.0  # seconds


def copy(text: str) -> bool:
    """Put text on the clipboard, and return whether other programs can paste it."""
    QGuiApplication.clipboard().setText(text)
    # Of the Wayland compositors, only GNOME's takes the clipboard from an unfocused X11 window.
    desktop = os.environ.get("XDG_CURRENT_DESKTOP", "")
    under_xwayland = QGuiApplication.platformName() == "xcb" and os.environ.get("WAYLAND_DISPLAY")
    if not under_xwayland or "GNOME" in desktop:
        return True
    try:
        subprocess.run(
            ["wl-copy", "--type", "text/plain;charset=utf-8"],
            input=text.encode(),
            stderr=subprocess.DEVNULL,
            check=True,
            timeout=TIMEOUT,
        )
    except (OSError, subprocess.SubprocessError):
        return False
    return True
