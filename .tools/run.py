"""Run a command in the project's own environment, setting that up first if need be.

python3 .tools/run.py heullim
python3 .tools/run.py pytest
"""

import os
import shutil
import subprocess
import sys
import venv
from ctypes.util import find_library
from hashlib import sha256
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
ENVIRONMENT = ROOT / ".venv"
PROGRAMS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
LOCK = ROOT / "requirements.lock"

# What Qt's wheels expect of a Linux system, and the Debian package that holds each.
QT_LIBRARIES = {
    "dbus-1": "libdbus-1-3",
    "EGL": "libegl1",
    "fontconfig": "libfontconfig1",
    "GL": "libgl1",
    "glib-2.0": "libglib2.0-0",
    "xcb-cursor": "libxcb-cursor0",
    "xcb-icccm": "libxcb-icccm4",
    "xcb-image": "libxcb-image0",
    "xcb-keysyms": "libxcb-keysyms1",
    "xcb-render-util": "libxcb-render-util0",
    "xcb-shape": "libxcb-shape0",
    "xkbcommon-x11": "libxkbcommon-x11-0",
    "Xtst": "libxtst6",  # the input panel types through it
}


def main() -> int:
    if len(sys.argv) < 2 or sys.version_info < (3, 11):
        sys.exit(f"{__doc__}\nThis needs Python 3.11 or later.")
    program, *arguments = sys.argv[1:]
    try:
        install_python_packages()
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"{ENVIRONMENT} could not be set up: {error}")
    install_qt_libraries()
    if not (path := shutil.which(program, path=PROGRAMS)):
        sys.exit(f"There is no {program} in {PROGRAMS}.")
    if os.name != "nt":  # there, exec would hand the prompt back at once
        os.execv(path, [path, *arguments])
    return subprocess.call([path, *arguments])


def install_python_packages() -> None:
    stamp = ENVIRONMENT / "installed"
    wanted = sha256(bytes(ROOT) + LOCK.read_bytes() + (ROOT / "pyproject.toml").read_bytes())
    if stamp.exists() and stamp.read_text() == wanted.hexdigest():
        return
    print(f"Setting up {ENVIRONMENT}; this happens once.", file=sys.stderr)
    venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
    pip = [str(PROGRAMS / "python"), "-m", "pip", "--disable-pip-version-check", "--quiet"]
    # The build's own hook would compile the kernels with the newest numba, not the locked one.
    unhooked = os.environ | {"HATCH_BUILD_NO_HOOKS": "true"}
    install = [*pip, "install", "-r", str(LOCK), "-e", str(ROOT)]
    subprocess.run(install, check=True, stdout=sys.stderr, env=unhooked)
    print("Compiling the recognizer, which takes about a minute.", file=sys.stderr)
    prebuild = [str(PROGRAMS / "python"), "-m", "app.startup.prebuild"]
    subprocess.call(prebuild, cwd=ROOT, stdout=sys.stderr)  # if it fails, the first use compiles
    stamp.write_text(wanted.hexdigest())


def install_qt_libraries() -> None:
    """Go on even if this fails: the commands that open no window do not need them."""
    if sys.platform != "linux":
        return
    missing = [package for name, package in QT_LIBRARIES.items() if not find_library(name)]
    if not missing:
        return
    print(f"Qt needs these packages (Debian's names): {' '.join(missing)}", file=sys.stderr)
    can_ask = bool(sys.stdin and sys.stdin.isatty())
    sudo = [] if os.geteuid() == 0 else ["sudo"] if can_ask else ["sudo", "--non-interactive"]
    if not all(map(shutil.which, [*sudo[:1], "apt-get"])):
        return
    steps = (["update"], ["install", "--yes", "--no-install-recommends", *missing])
    commands = [[*sudo, "apt-get", "-qq", *step] for step in steps]
    print("To install them, this will run:", *map(" ".join, commands), sep="\n  ", file=sys.stderr)
    if can_ask and not confirm("Go ahead?"):
        print("Nothing was installed. The window may not open without them.", file=sys.stderr)
        return
    for command in commands:
        if subprocess.call(command, stdin=subprocess.DEVNULL, stdout=sys.stderr):
            break


def confirm(question: str) -> bool:
    print(f"{question} [y/N] ", end="", file=sys.stderr, flush=True)
    return sys.stdin.readline().strip().lower() in ("y", "yes")


if __name__ == "__main__":
    sys.exit(main())
