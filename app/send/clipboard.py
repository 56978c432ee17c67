"""The clipboard, from a window that never has the focus: copying, and borrowing it to paste."""

import subprocess
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from threading import Event

from PySide6.QtCore import QMetaType, QMimeData, QObject, Qt, Signal
from PySide6.QtGui import QClipboard, QGuiApplication

from app.send.backends import data_control
from app.send.backends.base import Unsupported
from app.send.backends.borrowing import is_worth_keeping
from app.send.floating import on_gnome, under_xwayland

TIMEOUT = 2.0  # seconds
_MODES = QClipboard.Mode.Clipboard, QClipboard.Mode.Selection  # terminals paste the second


def copy(text: str) -> bool:
    """Put text on the clipboard, and return whether other programs can paste it."""
    QGuiApplication.clipboard().setText(text)
    # Of the Wayland compositors, only GNOME's takes the clipboard from an unfocused X11 window.
    if not under_xwayland() or on_gnome():
        return True
    with suppress(OSError, subprocess.SubprocessError):  # it is the first choice, as it outlives us
        subprocess.run(
            ["wl-copy", "--type", "text/plain;charset=utf-8"],
            input=text.encode(),
            stderr=subprocess.DEVNULL,
            check=True,
            timeout=TIMEOUT,
        )
        return True
    with suppress(OSError, Unsupported):
        data_control.copy(text)
        return True
    return False


class BorrowedClipboard(QObject):
    """For the thread that types. Qt's clipboard works only on the GUI thread, which must run."""

    _wanted = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._saved: dict[QClipboard.Mode, QMimeData] | None = None
        self.fetched = Event()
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
        self.fetched.wait(TIMEOUT)

    def _call(self, action: Callable[[], None]) -> None:
        action()

    def _offer(self, text: str) -> None:
        clipboard = QGuiApplication.clipboard()
        modes = _MODES[: 1 + clipboard.supportsSelection()]
        if self._saved is None:
            self._saved = {mode: _copy_of(clipboard.mimeData(mode)) for mode in modes}
        for mode in modes:
            clipboard.setMimeData(_Offer(text, self.fetched), mode)
        self.fetched.clear()  # so far, only Qt has looked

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
    copied = QMimeData()
    for kind in content.formats() if content else ():
        if content and is_worth_keeping(kind):
            copied.setData(kind, content.data(kind))
    return copied
