"""Saying what to install when Qt cannot start. This imports no Qt, since that may be what fails."""

import os
import re
import shutil
import subprocess
from collections.abc import Sequence
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

NO_DISPLAY = (
    "there is no display to open the window on. Start Heullim from a desktop or with `ssh -X`, "
    "or see `heullim --help` for the commands that need no window."
)

# Debian names a package after its library, with these exceptions.
_DEBIAN = {"libglib-2.0": "libglib2.0-0", "libgthread-2.0": "libglib2.0-0", "libz": "zlib1g"}
_ARCH = "libglvnd fontconfig libxkbcommon-x11 xcb-util-cursor xcb-util-keysyms xcb-util-wm"
_LIBRARY = r"lib[\w.+-]+\.so\.\d+"


def has_display() -> bool:
    """Whether an X11 or Wayland system has anywhere to show a window."""
    return any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")))


def diagnose(complaint: str) -> str:
    """Turn what Qt or the loader said into advice."""
    named = re.findall(rf"({_LIBRARY}): cannot open shared object", complaint)
    if missing := sorted({*named, *_missing_libraries()}):
        return (
            f"the window needs system libraries that are not installed: {', '.join(missing)}.\n"
            f"Install them with:\n    {install_command(missing)}"
        )
    if "could not connect to display" in complaint:
        return f"the display {os.environ.get('DISPLAY', '')} does not answer, so {NO_DISPLAY}"
    return f"Qt could not start: {complaint.strip()}"


def install_command(libraries: Sequence[str]) -> str:
    for manager in ("dnf", "zypper"):
        if shutil.which(manager):  # these find a package by the library that it provides
            wanted = " ".join(f"'{library}()(64bit)'" for library in libraries)
            return f"sudo {manager} install {wanted}"
    if shutil.which("pacman"):
        return f"sudo pacman -S --needed {_ARCH}"
    return "sudo apt install " + " ".join(dict.fromkeys(map(_debian_package, libraries)))


def _debian_package(library: str) -> str:
    name, version = library.split(".so.")
    joint = "-" if name[-1].isdigit() else ""
    return _DEBIAN.get(name, f"{name.lower()}{joint}{version}")


def _missing_libraries() -> list[str]:
    """Ask for all that the display's plug-in lacks, so that one install is enough."""
    spec = find_spec("PySide6")
    if spec and spec.origin:
        plugins = Path(spec.origin).parent / "Qt" / "plugins" / "platforms"
        pattern = "libqwayland*.so" if os.environ.get("WAYLAND_DISPLAY") else "libqxcb.so"
        with suppress(OSError):  # there is no ldd
            listing = subprocess.run(
                ["ldd", *plugins.glob(pattern)],
                capture_output=True,
                text=True,
                errors="replace",
                env=os.environ | {"LC_ALL": "C"},
            )
            return re.findall(rf"({_LIBRARY}) => not found", listing.stdout)
    return []
