"""Run a command in the project's own environment, setting that up first if need be.

python3 .tools/run.py heullim
python3 .tools/run.py pytest
"""

from __future__ import annotations  # it may be started with a Python that is too old

import math
import os
import platform
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import suppress
from ctypes.util import find_library
from hashlib import sha256
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
ENVIRONMENT = ROOT / ".venv"
PROGRAMS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
LOCK = ROOT / "requirements.lock"
PROJECT = ROOT / "pyproject.toml"

SYSTEM = platform.system(), platform.machine()
# The oldest macOS or glibc that has wheels of all the packages, and of their locked versions.
OLDEST = {
    ("Darwin", "arm64"): ((14,), (15,)),
    ("Darwin", "x86_64"): ((15,), (math.inf,)),
    ("Linux", "aarch64"): ((2, 31), (2, 39)),
    ("Linux", "x86_64"): ((2, 28), (2, 34)),
}
# As `requires-python` has them, the newest first. For Intel Macs, ONNX Runtime ends before 3.14.
PYTHONS = ("3.14", "3.13", "3.12", "3.11")[SYSTEM == ("Darwin", "x86_64") :]
PROBE = "import sys, sysconfig; print('%d.%d' % sys.version_info[:2], sysconfig.get_platform())"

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
    if len(sys.argv) < 2:
        sys.exit(__doc__)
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
    wanted = sha256(bytes(ROOT) + LOCK.read_bytes() + PROJECT.read_bytes())
    if stamp.exists() and stamp.read_text() == wanted.hexdigest():
        return
    requirements = choose_requirements()
    print(f"Setting up {ENVIRONMENT}; this happens once.", file=sys.stderr)
    if is_suitable(python := [str(PROGRAMS / "python")]):
        subprocess.run([*python, "-m", "ensurepip"], check=True, stdout=subprocess.DEVNULL)
    else:
        subprocess.run([*find_python(), "-m", "venv", "--clear", ENVIRONMENT], check=True)
    pip = [*python, "-m", "pip", "--disable-pip-version-check", "--quiet"]
    # The build's own hook would compile the kernels with the newest numba, not the locked one.
    unhooked = os.environ | {"HATCH_BUILD_NO_HOOKS": "true"}
    install = [*pip, "install", *requirements, "-e", str(ROOT)]
    subprocess.run(install, check=True, stdout=sys.stderr, env=unhooked)
    print("Compiling the recognizer, which takes about a minute.", file=sys.stderr)
    prebuild = [*python, "-m", "app.startup.prebuild"]
    subprocess.call(prebuild, cwd=ROOT, stdout=sys.stderr)  # if it fails, the first use compiles
    stamp.write_text(wanted.hexdigest())


def choose_requirements() -> list[str]:
    """Return pip's arguments. A system that is too old for the lock gets its own last wheels."""
    if SYSTEM[0] == "Windows":
        return ["-r", str(LOCK)]
    name, version = (
        ("macOS", platform.mac_ver()[0]) if SYSTEM[0] == "Darwin" else platform.libc_ver()
    )
    if SYSTEM not in OLDEST or name not in ("macOS", "glibc"):
        sys.exit("Heullim runs on Windows, macOS and Linux with glibc, on x86-64 or 64-bit Arm.")
    release, (oldest, oldest_locked) = tuple(map(int, version.split(".")[:2])), OLDEST[SYSTEM]
    if release < oldest:
        sys.exit(f"On this processor Heullim needs {name} {'.'.join(map(str, oldest))} or later.")
    if release >= oldest_locked:
        return ["-r", str(LOCK)]
    tools = re.search(r"^dev = \[$(.*?)^\]", PROJECT.read_text("utf-8"), re.MULTILINE | re.DOTALL)
    assert tools  # tomllib, and pip's --group, may both be too new to have here
    return ["--prefer-binary", *re.findall('"(.+?)"', tools[1])]


def find_python() -> list[str]:
    if found := next(filter(is_suitable, list_pythons()), None):
        return found
    version = PYTHONS[0]
    advice = {
        "Windows": f"winget install Python.Python.{version} --architecture x64",
        "Darwin": f"brew install python@{version}",
    }.get(SYSTEM[0], f"uv python install {version}")
    sys.exit(
        f"Heullim needs Python {PYTHONS[-1]} to {version}, and there is none here. Install one,"
        f" for example with\n  {advice}\nand run this again."
    )


def list_pythons() -> Iterator[list[str]]:
    yield [sys.executable]
    for version in PYTHONS:
        yield ["py", f"-{version}"] if os.name == "nt" else [f"python{version}"]
    for version in PYTHONS:  # those of uv and pyenv, which need not be on the PATH
        for folder in (
            f".local/share/uv/python/cpython-{version}.*",
            f".pyenv/versions/{version}.*",
        ):
            yield from ([str(path)] for path in Path.home().glob(f"{folder}/bin/python3"))


def is_suitable(python: list[str]) -> bool:
    with suppress(OSError, ValueError):
        version, kind = subprocess.run([*python, "-c", PROBE], capture_output=True).stdout.split()
        return version.decode() in PYTHONS and (os.name != "nt" or kind == b"win-amd64")
    return False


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
