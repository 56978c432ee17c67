"""A disk image for Apple silicon, signed only ad hoc. Untried: it has never been run on a Mac."""

import plistlib
from pathlib import Path

import runtime
from runtime import PYTHON, VERSION, Target

NEEDS = "codesign", "hdiutil"

_LIBRARY, _PYTHON = f"lib/python{PYTHON}", f"bin/python{PYTHON}"
_TARGET = Target("osx-arm64", "aarch64-apple-darwin", _PYTHON, _LIBRARY, f"{_LIBRARY}/lib-dynload")
_INFO = {
    "CFBundleExecutable": "heullim",
    "CFBundleIconFile": "heullim.icns",
    "CFBundleIdentifier": "org.heullim.Heullim",
    "CFBundleName": "Heullim",
    "CFBundlePackageType": "APPL",
    "CFBundleShortVersionString": VERSION,
    "LSArchitecturePriority": ["arm64"],  # or a script would be started under Rosetta
    "LSMinimumSystemVersion": runtime.MACOS,
    "NSHighResolutionCapable": True,
}


def build(work: Path, dist: Path) -> Path:
    contents = (volume := work / "volume") / "Heullim.app" / "Contents"
    runtime.assemble(_TARGET, home := contents / "Resources" / "runtime", work)
    runtime.compile_kernels(home / _PYTHON)
    runtime.write_command(contents / "MacOS" / "heullim", f"../Resources/runtime/{_PYTHON}")
    runtime.save_icon(contents / "Resources" / "heullim.icns")
    (contents / "Info.plist").write_bytes(plistlib.dumps(_INFO))
    runtime.run("codesign", "--force", "--sign", "-", contents.parent)
    (volume / "Applications").symlink_to("/Applications")
    image = dist / f"heullim-{VERSION}.dmg"
    source = "-volname", "Heullim", "-srcfolder", volume
    runtime.run("hdiutil", "create", "-ov", "-format", "ULMO", *source, image)
    return image
