"""The clipboard, from a window that never has the focus: copying, and borrowing it to paste."""

import subprocess
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import Event

from PySide6.QtCore import QMetaType, QMimeData, QObject, Qt, Signal
from PySide6.QtGui import QClipboard, QGuiApplication

from app.send.floating import on_gnome, under_xwayland

TIMEOUT = 2.0  # seconds
LONGEST_LAG = 3.0  # seconds that a program may take to paste
_MODES = QClipboard.Mode.Clipboard, QClipboard.Mode.Selection  # terminals paste the second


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


class BorrowedClipboard(QObject):
    """For the thread that types. Qt's clipboard works only on the GUI thread, which must run."""

    _wanted = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._saved: dict[QClipboard.Mode, QMimeData] | None = None
        self._fetched = Event()
        self._wanted.connect(self._call, Qt.ConnectionType.BlockingQueuedConnection)

    @contextmanager
    def borrowed(self) -> Iterator[None]:
        try:
            yield
        finally:
            self._wanted.emit(self._give_back)

    def offer(self, text: str) -> None:
        """Return once the desktop knows of it, which it shows by taking a copy."""
        self._wanted.emit(lambda: self._offer(text))
        self._fetched.wait(TIMEOUT)

    def is_fetched_after(self, action: Callable[[], None]) -> bool:
        self._fetched.clear()
        action()
        return self._fetched.wait(LONGEST_LAG)

    def _call(self, action: Callable[[], None]) -> None:
        action()

    def _offer(self, text: str) -> None:
        clipboard = QGuiApplication.clipboard()
        modes = _MODES[: 1 + clipboard.supportsSelection()]
        if self._saved is None:
            self._saved = {mode: _copy_of(clipboard.mimeData(mode)) for mode in modes}
        for mode in modes:
            clipboard.setMimeData(_Offer(text, self._fetched), mode)
        self._fetched.clear()  # so far, only Qt has looked

    def _give_back(self) -> None:
        clipboard, saved, self._saved = QGuiApplication.clipboard(), self._saved or {}, None
        for mode, content in saved.items():
            if isinstance(clipboard.mimeData(mode), _Offer):  # or the user has copied meanwhile
                clipboard.setMimeData(content, mode)


class _Offer(QMimeData):
    def __init__(self, text: str, fetched: Event) -> None:
        super().__init__()
        self._fetched = fetched
        self.setText(text)

    def retrieveData(self, kind: str, wanted: QMetaType | QMetaType.Type) -> object:
        self._fetched.set()
        return super().retrieveData(kind, wanted)


def _copy_of(content: QMimeData | None) -> QMimeData:
    """A picture is offered in a dozen formats, each made on request, and PNG serves for all."""
    copied = QMimeData()
    for kind in content.formats() if content else ():
        is_picture = kind.startswith(("image/", "application/x-qt-image"))
        is_wanted = not is_picture or kind in ("image/png", "image/svg+xml")
        if content and is_wanted and not kind.isupper():  # X11's own targets, such as DELETE
            copied.setData(kind, content.data(kind))
    return copied
