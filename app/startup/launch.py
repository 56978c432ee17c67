"""Opening the window or the panel. Qt is imported late, so that its failures can be explained."""

import builtins
import os
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from app.startup import libraries, plugins

if TYPE_CHECKING:
    from app.startup.base_session import BaseSession
    from app.ui.application import Application

# Python's 5 ms would let a thread that loads or compiles hold up every event of the pen that long.
SWITCH_INTERVAL = 0.00005


def launch(files: Sequence[Path] = (), profile: Path | None = None) -> int:
    """Run the window until it is closed, and return the exit status."""

    def begin(application: "Application") -> "BaseSession":
        from app.startup.session import Session

        return Session(application, profile, files)

    return _run(begin)


def launch_panel(profile: Path | None = None) -> int:
    """Run the input panel alone. If one runs already, bring that up and return at once."""
    from app.send.instance import Instance

    def begin(application: "Application") -> "BaseSession":
        from app.startup.panel_session import PanelSession

        return PanelSession(application, profile, instance)

    instance = Instance()
    if not instance.claim():
        return 0
    os.environ.update(plugins.for_panel(os.environ))
    return _run(begin)


def _run(begin: Callable[["Application"], "BaseSession"]) -> int:
    if sys.platform not in ("win32", "darwin") and not libraries.has_display():
        return _give_up(libraries.NO_DISPLAY)
    try:
        application = start_application()
    except ImportError as error:
        return _give_up(libraries.diagnose(str(error)))
    session = begin(application)
    status = application.exec()
    session.end()
    return status


def start_application() -> "Application":
    from PySide6.QtCore import QLibraryInfo, QtMsgType, qInstallMessageHandler

    # PySide hooks every import, to look in the module's source for a `__feature__` that we do not
    # use. That takes 15 MB, and slows the start.
    builtins.__import__ = getattr(builtins, "__orig_import__", builtins.__import__)
    from app.startup.key_order import KeyOrder
    from app.ui.application import Application

    complaints: list[str] = []

    def listen(kind: QtMsgType, _context: object, message: str) -> None:
        complaints.append(message)
        if kind == QtMsgType.QtFatalMsg:
            # Qt would abort, with a core dump, as soon as this returned.
            os._exit(_give_up(libraries.diagnose("\n".join(complaints))))

    folder = Path(QLibraryInfo.path(QLibraryInfo.LibraryPath.PluginsPath))
    os.environ.update(plugins.for_input_method(os.environ, folder))
    qInstallMessageHandler(listen)
    application = Application(["heullim"])
    qInstallMessageHandler(None)
    if "IBUS_USE_PORTAL" in os.environ:
        KeyOrder(application)
    sys.setswitchinterval(SWITCH_INTERVAL)
    return application


def _give_up(advice: str) -> int:
    """Say why there is no window, and return the exit status."""
    print(f"heullim: {advice}", file=sys.stderr, flush=True)
    return 1
