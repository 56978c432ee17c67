"""The user's choices, kept between launches in a small JSON file."""

import json
from collections.abc import Container
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import platformdirs
from PySide6.QtCore import QObject, QTimer, Signal

from recognizer.errors import FileError
from recognizer.files import MEGABYTE, read_limited, write_atomically
from recognizer.online.options import Charset, Cursiveness, Engine, Options

VERSION = 1
CELL_SIZES = range(48, 201, 4)  # pixels
PAUSES = range(200, 2001, 50)  # milliseconds
PANEL_DELAYS = (0, 1000, 1500, 2000, 3000)  # milliseconds until the panel types; 0 is never
RECENT_KEPT = 8
SAVE_DELAY = 1000  # milliseconds, so that dragging a slider writes the file once


@dataclass(frozen=True)
class Settings:
    language: str = "system"
    theme: str = "system"
    cell_size: int = 88  # about 23 mm, which a mouse can still fill with care
    pause: int = 600  # longer than the gap between two strokes of a syllable
    engine: str = Engine.FULL.value
    cursiveness: str = Cursiveness.MEDIUM.value
    charset: str = Charset.ALL.value
    context: bool = True
    ruled: bool = False
    welcomed: bool = False
    width: int = 1240
    height: int = 760
    maximized: bool = False
    recent: tuple[str, ...] = ()
    panel_charset: str = Charset.ALL.value
    panel_ruled: bool = False
    panel_delay: int = 0
    panel_learns: bool = False
    panel_x: int = 0
    panel_y: int = 0
    panel_width: int = 0  # until it is first moved or resized
    panel_height: int = 0

    @property
    def options(self) -> Options:
        return Options(
            engine=Engine(self.engine),
            cursiveness=Cursiveness(self.cursiveness),
            charset=Charset(self.charset),
            context=self.context,
        )


_ALLOWED: dict[str, Container[Any]] = {
    "language": ("system", "ko", "en"),
    "theme": ("system", "light", "dark"),
    "cell_size": CELL_SIZES,
    "pause": PAUSES,
    "engine": tuple(Engine),
    "cursiveness": tuple(Cursiveness),
    "charset": tuple(Charset),
    "width": range(1, 20_000),
    "height": range(1, 20_000),
    "panel_charset": tuple(Charset),
    "panel_delay": PANEL_DELAYS,
    "panel_x": range(-100_000, 100_000),
    "panel_y": range(-100_000, 100_000),
    "panel_width": range(20_000),
    "panel_height": range(20_000),
}


class SettingsStore(QObject):
    changed = Signal()
    failed = Signal(object)

    def __init__(self, path: Path | None = None) -> None:
        super().__init__()
        self.path = path or platformdirs.user_config_path("heullim", False) / "settings.json"
        self.value = _understood(self._stored())
        self._unsaved: dict[str, Any] = {}
        self._timer = QTimer(self, singleShot=True, interval=SAVE_DELAY)
        self._timer.timeout.connect(self.save)

    def change(self, **changes: Any) -> None:
        if (value := replace(self.value, **changes)) != self.value:
            self.value = value
            self._unsaved |= changes
            self._timer.start()
            self.changed.emit()

    def reread(self, name: str) -> None:
        """Take one setting as another process may have left it."""
        stored = getattr(_understood(self._stored()), name)
        if name not in self._unsaved and stored != getattr(self.value, name):
            self.value = replace(self.value, **{name: stored})
            self.changed.emit()

    def remember_file(self, path: Path) -> None:
        recent = dict.fromkeys([str(path.absolute()), *self.value.recent])
        self.change(recent=tuple(recent)[:RECENT_KEPT])

    def save(self) -> None:
        """Write only what changed here, over what another window or version may have stored."""
        if not self._unsaved:
            return
        stored = {"version": VERSION} | self._stored() | self._unsaved
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            write_atomically(self.path, json.dumps(stored, indent=2) + "\n")
            self._unsaved = {}
        except OSError as error:
            self.failed.emit(FileError.from_os_error(self.path, error))
        except FileError as error:
            self.failed.emit(error)

    def _stored(self) -> dict[str, Any]:
        try:
            stored = json.loads(read_limited(self.path, MEGABYTE))
        except (FileError, ValueError, RecursionError):
            return {}
        return stored if isinstance(stored, dict) else {}


def _understood(stored: dict[str, Any]) -> Settings:
    """Take each value that makes sense, and the default for the rest."""
    values: dict[str, Any] = {}
    for name, default in vars(Settings()).items():
        value = stored.get(name)
        if name == "recent" and isinstance(value, list):
            values[name] = tuple(path for path in value if isinstance(path, str))[:RECENT_KEPT]
        elif type(value) is type(default) and value in _ALLOWED.get(name, (value,)):
            values[name] = value
    return Settings(**values)
