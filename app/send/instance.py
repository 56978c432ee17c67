"""A single instance of the panel on each display: a lock file, and a file that calls its holder.

Files do what a socket would, and this imports no Qt, so a second call is over at once.
"""

import os
import platform
import subprocess
import sys
import time
from contextlib import suppress
from hashlib import sha256
from pathlib import Path

import platformdirs
from filelock import FileLock, Timeout

from app import assets

PATIENCE = 3.0  # seconds; a panel that is busy for longer still finds the call afterwards


class Instance:
    def __init__(self) -> None:
        display = platform.node(), os.environ.get("WAYLAND_DISPLAY") or os.environ.get("DISPLAY")
        name = sha256(ascii(display).encode()).hexdigest()[:16]
        self.folder = platformdirs.user_state_path("heullim", False) / "panel" / name
        self._lock, self._call = FileLock(self.folder / "lock"), self.folder / "call"

    def claim(self, patience: float = PATIENCE) -> bool:
        """Become the running panel and return True, or call up the one that runs."""
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
            if self._try_lock():
                return True
            self._call.touch()
            deadline = time.monotonic() + patience
            while self._call.exists() and time.monotonic() < deadline:
                if self._try_lock():  # it was just closing
                    return True
                time.sleep(0.02)
        except OSError:  # two panels are better than none
            return True
        return False

    def release(self) -> None:
        self._lock.release(force=True)

    def take_call(self) -> bool:
        """Return whether anyone has called since this was last asked."""
        with suppress(OSError):
            self._call.unlink()
            return True
        return False

    def _try_lock(self) -> bool:
        with suppress(Timeout):
            self._lock.acquire(blocking=False)
        return self._lock.is_locked


def launch_apart(profile: Path) -> None:
    """Run `heullim --panel`, which outlives this process."""
    command = sys.executable, assets.ROOT / "main.py", "--panel", "--profile", profile.absolute()
    subprocess.Popen(command, stdin=subprocess.DEVNULL, start_new_session=True)
