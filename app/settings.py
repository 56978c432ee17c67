"""The user's choices, kept between launches in a small JSON file."""

import json
from contextlib import suppress
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Annotated, Any, Literal

import msgspec
import platformdirs
from msgspec import Meta
from PySide6.QtCore import QObject, QTimer, Signal

from recognizer.errors import FileError
from recognizer.files import MEGABYTE, read_limited, write_atomically
from recognizer.online.options import Charset, Cursiveness, Engine, Options

VERSION = 1
CELL_SIZES = range(48, 201, 4)  # pixels
PAUSES = range(200, 2001, 50)  # milliseconds
RECENT_KEPT = 8
SAVE_DELAY = 1000  # milliseconds, so that dragging a slider writes the file once

_CellSize = Annotated[int, Meta(ge=CELL_SIZES[0], le=CELL_SIZES[-1], multiple_of=CELL_SIZES.step)]
_Pause = Annotated[int, Meta(ge=PAUSES[0], le=PAUSES[-1], multiple_of=PAUSES.step)]
_Length = Annotated[int, Meta(ge=1, lt=20_000)]
_PanelLength = Annotated[int, Meta(ge=0, lt=20_000)]
_Position = Annotated[int, Meta(ge=-100_000, lt=100_000)]


@dataclass(frozen=True)
class Settings:
    language: Literal["system", "ko", "en"] = "system"
    theme: Literal["system", "light", "dark"] = "system"
    cell_size: _CellSize = 88  # about 23 mm, which a mouse can still fill with care
    pause: _Pause = 600  # longer than the gap between two strokes of a syllable
    engine: Engine = Engine.FULL
    cursiveness: Cursiveness = Cursiveness.MEDIUM
    charset: Charset = Charset.ALL
    context: bool = True
    ruled: bool = False
    free: bool = False  # new documents start on a free page
    ruling: Literal["plain", "ruled", "squared"] = "ruled"
    pen_colour: Literal["black", "blue", "red", "green"] = "black"
    pen_width: Literal["fine", "medium", "bold"] = "medium"
    last_document: str = ""
    welcomed: bool = False
    width: _Length = 1240
    height: _Length = 760
    maximized: bool = False
    recent: tuple[str, ...] = ()
    panel_charset: Charset = Charset.ALL
    panel_ruled: bool = False
    panel_live: bool = True
    panel_spot: bool = False
    panel_learns: bool = False
    panel_x: _Position = 0
    panel_y: _Position = 0
    panel_width: _PanelLength = 0  # until it is first moved or resized
    panel_height: _PanelLength = 0

    @property
    def options(self) -> Options:
        return Options(
            engine=Engine(self.engine),
            cursiveness=Cursiveness(self.cursiveness),
            charset=Charset(self.charset),
            context=self.context,
        )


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
    if isinstance(recent := stored.get("recent"), list):
        stored["recent"] = [path for path in recent if isinstance(path, str)][:RECENT_KEPT]
    values: dict[str, Any] = {}
    for field in fields(Settings):
        with suppress(msgspec.ValidationError, UnicodeError):
            values[field.name] = msgspec.convert(stored.get(field.name), field.type)
    return Settings(**values)
