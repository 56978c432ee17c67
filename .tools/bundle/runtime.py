"""What every bundle holds: conda-forge's Python, with Heullim and its locked wheels installed.

Nothing is frozen, so the kernels, the child processes and the licences are as in any installation.
"""

import json
import os
import shutil
import subprocess
import sys
import tomllib
from collections.abc import Iterable
from io import BytesIO
from pathlib import Path
from typing import NamedTuple

import resvg_py
from PIL import Image

ROOT = Path(__file__).resolve().parents[2]
ASSETS = ROOT / "app" / "assets"
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
VERSION, PYTHON = PROJECT["version"], "3.13"
MACOS = "15.0"  # the oldest that the locked wheels take

_UNUSED_PACKAGES = "ca-certificates", "ld_impl", "ncurses", "pip", "readline", "tk", "tzdata"
_UNUSED_AT_TOP = (
    "*-conda-*",
    "conda-meta",
    "ssl",
    "etc",
    "include",
    "libs",
    "man",
    "Scripts",
    "share",
    "Tools",
)
_UNUSED_STANDARD = "config-*", "ensurepip", "idlelib", "pydoc_data", "test", "tkinter", "turtledemo"
_UNUSED_IN_WHEELS = (
    *("bin", "**/tests", "**/*.pyi", "cv2/data/*.xml", "cv2/*ffmpeg*.dll", "pyqtgraph/examples"),
    *(
        f"onnxruntime/{name}"
        for name in ("quantization", "tools", "transformers", "capi/libonnxruntime.*")
    ),
    *(
        f"PySide6/**/{name}"
        for name in ("qml", "qmltooling", "designer", "metatypes", "libexec", "scripts")
    ),
    *(f"PySide6/**/*Qt*{name}*" for name in ("Qml", "Quick", "Designer", "Labs", "Lottie")),
    *(f"PySide6/{name}" for name in ("*.exe", "qml*", "include", "typesystems", "opengl32sw.dll")),
)


class Target(NamedTuple):
    conda_platform: str
    wheel_platform: str  # as uv names it
    python: str  # this and the folders below are within the runtime
    standard_library: str
    extensions: str


def run(*command: object, **variables: str) -> None:
    subprocess.run([*map(str, command)], check=True, env=os.environ | variables)


def _run_tool(work: Path, package: str, *command: object, **variables: str) -> None:
    if not (tool := work / package.partition("=")[0]).exists():
        create_environment(tool, package)
    run("micromamba", "run", "--prefix", tool, *command, **variables)


def create_environment(folder: Path, *words: str) -> None:
    channel = "--override-channels", "--channel", "conda-forge"
    run("micromamba", "create", "--quiet", "--yes", *channel, "--prefix", folder, *words)


def assemble(target: Target, folder: Path, work: Path) -> None:
    print("Installing Python and the packages.", flush=True)
    platform = "--platform", target.conda_platform
    create_environment(folder, "--always-copy", "--no-pyc", *platform, f"python={PYTHON}")
    _sort_out_packages(folder)
    _remove(folder, _UNUSED_AT_TOP)
    _remove(library := folder / target.standard_library, (*_UNUSED_STANDARD, "site-packages/*"))
    site, ours = library / "site-packages", ("--python", sys.executable, "--quiet")
    build = "build", *ours, "--wheel", "--out-dir", work, ROOT
    _run_tool(work, "uv", "uv", *build, HATCH_BUILD_NO_HOOKS="true")
    wanted = "--python-version", PYTHON, "--python-platform", target.wheel_platform
    locked = "--constraints", ROOT / "requirements.lock", "--only-binary", ":all:"
    install = "pip", "install", *ours, *wanted, *locked, "--link-mode", "copy", "--target", site
    _run_tool(work, "uv", "uv", *install, *work.glob("*.whl"), MACOSX_DEPLOYMENT_TARGET=MACOS)
    _remove(site, (*_UNUSED_IN_WHEELS, "*/direct_url.json"))
    _gather_licences(site, folder / "licences")
    # With this file, Python heeds neither the user's own packages nor PYTHONPATH.
    python = folder / target.python
    paths = (os.path.relpath(x, python.parent) for x in (library, folder / target.extensions, site))
    name = f"python{PYTHON.replace('.', '')}" if python.suffix == ".exe" else python.name
    (python.parent / f"{name}._pth").write_text("\n".join(paths) + "\n")
    # Byte code is the same on every system, and this is much faster than under Wine.
    compileall = "-m", "compileall", "-q", "-f", "-j0", "--invalidation-mode", "unchecked-hash"
    where = "-s", folder, library
    _run_tool(work, f"python={PYTHON}", "python", *compileall, *where, PYTHONPYCACHEPREFIX="")


def compile_kernels(*python: object, **variables: str) -> None:
    """They are for the bundle's own Python and system, so that has to run."""
    print("Compiling the recognizer.", flush=True)
    run(*python, "-B", "-X", "faulthandler", "-m", "app.startup.prebuild", **variables)


def write_command(path: Path, python: str) -> None:
    """Write the `heullim` command for a Unix. `python` is relative to it, wherever it is linked."""
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f'#!/bin/sh\nexec "$(dirname "$(readlink -f "$0")")/{python}" -m main "$@"\n')
    path.chmod(0o755)


def save_icon(path: Path) -> None:
    png = resvg_py.svg_to_bytes(svg_path=str(ASSETS / "heullim.svg"), width=1024, height=1024)
    Image.open(BytesIO(bytes(png))).save(path)


def _sort_out_packages(folder: Path) -> None:
    """Take out the packages that Heullim has no use for, and gather the licences of the others."""
    for path in folder.glob("conda-meta/*.json"):
        package = json.loads(path.read_text("utf-8"))
        licences = Path(package["extracted_package_dir"], "info", "licenses")
        if package["name"].startswith(_UNUSED_PACKAGES):
            for name in package["files"]:
                _delete(folder / name)
        elif licences.exists():
            shutil.copytree(licences, folder / "licences" / package["name"])


def _gather_licences(site: Path, licences: Path) -> None:
    for pattern in ("*.dist-info/licenses/**/*", "*/LICENSE*", "*/ThirdPartyNotices*"):
        for path in filter(Path.is_file, site.glob(pattern)):
            (copy := licences / path.relative_to(site)).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(path, copy)
    ours = Path(__file__).with_name("licences")  # what the wheels leave out
    shutil.copytree(ours, licences, dirs_exist_ok=True)


def _remove(folder: Path, patterns: Iterable[str]) -> None:
    for pattern in patterns:
        for path in list(folder.glob(pattern)):
            _delete(path)


def _delete(path: Path) -> None:
    if path.is_dir() and not path.is_symlink():
        shutil.rmtree(path)
    else:
        path.unlink(missing_ok=True)
