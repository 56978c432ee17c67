"""Compiles the kernels in a process of its own, if those built with the package do not fit.

On a thread, numba would contend with the pen for the GIL and keep 170 MB afterwards.
"""

from contextlib import suppress
from hashlib import sha256
from importlib.util import find_spec
from pathlib import Path

import platformdirs
from PySide6.QtCore import QObject, Signal

from app import assets
from app.startup.kernels import are_prebuilt, compile_kernels
from app.tasks.child_process import ChildProcess


class Compiler(QObject):
    ready = Signal()
    """Loading the recognizer is now as quick as it can be made. Comes once, also on failure."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.is_ready = False
        self._stamp = platformdirs.user_cache_path("heullim", False) / "compiled"
        self._sources = ""
        self._child = ChildProcess(self, niceness=0)  # the pen's readings wait for it
        self._child.progressed.connect(self._announce)

    def start(self) -> None:
        if are_prebuilt():
            self._announce()
            return
        self._sources = _fingerprint()
        with suppress(OSError):
            if self._stamp.read_bytes() == self._sources.encode():
                self._announce()
                return
        # A failure is not told: loading will fail in the same way, aloud.
        self._child.run(compile_kernels, assets.ROOT, self._compiled, self._finish)

    def stop(self) -> None:
        """What is compiled so far stays in the cache."""
        self._child.shut_down()

    def _announce(self) -> None:
        if not self.is_ready:
            self.is_ready = True
            self.ready.emit()

    def _compiled(self, _: None) -> None:
        with suppress(OSError):
            self._stamp.parent.mkdir(parents=True, exist_ok=True)
            self._stamp.write_bytes(self._sources.encode())
        self._finish()

    def _finish(self, _: object = None) -> None:
        self._child.cancel()
        self._announce()


def _fingerprint() -> str:
    """Changes whenever numba would find its cache out of date."""
    numba = find_spec("numba")
    sources = sorted((assets.ROOT / "recognizer" / "online").rglob("*.py"))
    sources += [Path(numba.origin)] if numba and numba.origin else []
    return sha256(ascii([(path, path.stat().st_mtime) for path in sources]).encode()).hexdigest()
