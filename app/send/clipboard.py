"""Copying from a window that never has the focus."""

import subprocess

from PySide6.QtGui import QGuiApplication

from app.send.floating import on_gnome, under_xwayland

TIMEOUT = 2.0  # seconds


def copy(text: str) -> bool:
    """Put text on the clipboard, and return whether other programs can paste it."""
    QGuiApplication.clipboard().setText(text)
    # Of the Wayland compositors, only GNOME's takes the clipboard from an unfocused X11 window.
    if not under_xwayland() or on_gnome():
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
