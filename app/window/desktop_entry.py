"""Putting Heullim in the applications menu of a freedesktop.org desktop, which pip cannot do."""

import re
import sys
from pathlib import Path

import platformdirs

from app import assets
from recognizer.errors import naming
from recognizer.files import write_atomically

SUPPORTED = sys.platform not in ("win32", "darwin")


def install() -> Path:
    """Write the entry and the icon for this user, and return the entry's path."""
    data = platformdirs.user_data_path()
    entry = data / "applications" / assets.DESKTOP_ENTRY.name
    picture = data / "icons" / "hicolor" / "scalable" / "apps" / assets.ICON.name
    # The `heullim` script is on no desktop's PATH if it lies in a virtual environment.
    command = " ".join(map(_quoted, (sys.executable, str(assets.ROOT / "main.py"))))
    text = assets.DESKTOP_ENTRY.read_text("utf-8").replace("Exec=heullim", f"Exec={command}")
    for path, content in ((picture, assets.ICON.read_bytes()), (entry, text.encode())):
        with naming(path.parent):
            path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(path, content)
    return entry


def _quoted(argument: str) -> str:
    """Escape once as an argument of Exec, and once more as a string value."""
    escaped = re.sub(r'(["`$\\])', r"\\\1", argument).replace("%", "%%")
    return '"' + escaped.replace("\\", "\\\\").replace("\n", "\\n") + '"'
