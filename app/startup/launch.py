"""Opening the window. Qt is imported late, so that its failures can be explained."""

import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from app.cli.console import FAILURE, warn
from app.startup import libraries

if TYPE_CHECKING:
    from app.startup.application import Application

# Python's 5 ms would let a thread that loads or compiles hold up every event of the pen that long.
SWITCH_INTERVAL = 0.0003


def launch(file: Path | None = None, profile: Path | None = None) -> int:
    """Run the window until it is closed, and return the exit status."""
    if sys.platform not in ("win32", "darwin") and not libraries.has_display():
        warn(libraries.NO_DISPLAY)
        return FAILURE
    try:
        application = start_application()
    except ImportError as error:
        warn(libraries.diagnose(str(error)))
        return FAILURE
    from app.startup.session import Session

    session = Session(application, profile, file)
    status = application.exec()
    session.end()
    return status


def start_application() -> "Application":
    from PySide6.QtCore import QtMsgType, qInstallMessageHandler

    from app.startup.application import Application

    complaints: list[str] = []

    def listen(kind: QtMsgType, _context: object, message: str) -> None:
        complaints.append(message)
        if kind == QtMsgType.QtFatalMsg:
            warn(libraries.diagnose("\n".join(complaints)))
            os._exit(FAILURE)  # Qt would abort, with a core dump, as soon as this returned

    qInstallMessageHandler(listen)
    application = Application(["heullim"])
    qInstallMessageHandler(None)
    sys.setswitchinterval(SWITCH_INTERVAL)
    return application
