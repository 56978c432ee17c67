"""Searching folders of notebooks. Only `view` imports Qt.

A library is a folder. What the user gave it, the list of folders and the corrections, is kept in
files of their own. The index can always be made again from those.
"""

import os
from pathlib import Path

from recognizer.errors import ErrorKind, FileError

FOLDERS_FILE = "folders.json"


def locate(given: Path | None = None) -> Path:
    """Return `given`, or `HEULLIM_LIBRARY`, or else the library in the user's data folder."""
    if named := given or os.environ.get("HEULLIM_LIBRARY"):
        return Path(named).expanduser().absolute()
    from platformdirs import user_data_path

    return user_data_path("heullim", appauthor=False) / "library"


def require(library: Path) -> None:
    if not exists(library):
        cause = "there is no library yet; `heullim index FOLDER` makes one"
        raise FileError(library, cause, ErrorKind.MISSING)


def exists(library: Path) -> bool:
    return os.path.exists(library / FOLDERS_FILE)  # noqa: PTH110 (which never raises)
