"""An installer for one user, which needs no administrator. It is built on Linux, with Wine."""

import shutil
import zipfile
from io import BytesIO
from pathlib import Path

import runtime
from runtime import VERSION, Target

NEEDS = "wine", "makensis"

_HERE = Path(__file__).parent
_TARGET = Target("win-64", "x86_64-pc-windows-msvc", "python.exe", "Lib", "DLLs")
_WINE = {
    # Wine's own C runtime lacks functions that numpy calls. Nothing is to open a dialog.
    "WINEDLLOVERRIDES": "ucrtbase=n,b;mscoree,mshtml,winedbg.exe=",
    "WINEDEBUG": "-all",
}
_SCRIPT = "from main import main\nif __name__ == '__main__':\n    main()\n"


def build(work: Path, dist: Path) -> Path:
    runtime.assemble(_TARGET, home := work / "Heullim", work)
    for library in home.glob("Library/bin/*.dll"):  # to where Python finds them without conda
        shutil.move(library, home / "DLLs" / library.name)
    shutil.rmtree(home / "Library")
    # Python does without WMI, which Wine 8 cannot answer.
    for unused in [*home.rglob("*.pdb"), home / "DLLs" / "_wmi.pyd"]:
        unused.unlink()
    wine = _WINE | {"WINEPREFIX": str(work / "wine")}
    runtime.compile_kernels("wine", home / _TARGET.python, **wine)
    _write_command(home / "bin" / "heullim.exe", work)
    shutil.copy(_HERE / "user_path.py", home)
    runtime.save_icon(home / "heullim.ico")
    installer = dist / f"heullim-{VERSION}-setup.exe"
    defines = f"-DSOURCE={home}", f"-DVERSION={VERSION}", f"-DOUTPUT={installer}"
    options = "-V2", "-INPUTCHARSET", "UTF8"
    runtime.run("makensis", *options, *defines, _HERE / "heullim.nsi")
    return installer


def _write_command(path: Path, work: Path) -> None:
    """It is made as pip makes one: distlib's launcher, the path of Python, and a zipped script."""
    runtime.create_environment(work / "distlib", "distlib")
    launcher = next((work / "distlib").rglob("distlib/t64.exe"))
    with zipfile.ZipFile(script := BytesIO(), "w") as archive:
        archive.writestr("__main__.py", _SCRIPT)
    path.parent.mkdir(exist_ok=True)
    python = b'#!<launcher_dir>\\"..\\python.exe"\r\n'
    path.write_bytes(launcher.read_bytes() + python + script.getvalue())
