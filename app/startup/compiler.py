"""Compiles the kernels once for each installation, in a process of its own.

On a thread, numba would contend with the pen for the GIL and keep 170 MB afterwards.
"""

import sys
from contextlib import suppress
from hashlib import sha256
from importlib.util import find_spec
from pathlib import Path

import platformdirs
from PySide6.QtCore import QObject, QProcess, Signal

from app import assets
from app.startup import warm_up


class Compiler(QObject):
    ready = Signal()
    """Loading the recognizer is now as quick as it can be made. Comes once, also on failure."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.is_ready = False
        self._stamp = platformdirs.user_cache_path("heullim", False) / "compiled"
        self._sources = ""
        self._process = QProcess(self)
        self._process.setWorkingDirectory(str(assets.ROOT))
        self._process.setStandardErrorFile(QProcess.nullDevice())  # loading will fail again, aloud
        self._process.readyReadStandardOutput.connect(self._announce)
        self._process.errorOccurred.connect(self._announce)
        self._process.finished.connect(self._finish)

    def start(self) -> None:
        self._sources = _fingerprint()
        with suppress(OSError):
            if self._stamp.read_bytes() == self._sources.encode():
                self._announce()
                return
        self._process.start(sys.executable, ["-m", warm_up.__name__])

    def stop(self) -> None:
        """What is compiled so far stays in the cache."""
        self._process.blockSignals(True)
        self._process.kill()
        self._process.waitForFinished()

    def _announce(self) -> None:
        if not self.is_ready:
            self.is_ready = True
            self.ready.emit()

    def _finish(self, code: int, status: QProcess.ExitStatus) -> None:
        if code == 0 and status == QProcess.ExitStatus.NormalExit:
            with suppress(OSError):
                self._stamp.parent.mkdir(parents=True, exist_ok=True)
                self._stamp.write_bytes(self._sources.encode())
        self._announce()


def _fingerprint() -> str:
    """Changes whenever numba would find its cache out of date."""
    numba = find_spec("numba")
    sources = sorted((assets.ROOT / "recognizer" / "online").rglob("*.py"))
    sources += [Path(numba.origin)] if numba and numba.origin else []
    return sha256(ascii([(path, path.stat().st_mtime) for path in sources]).encode()).hexdigest()
