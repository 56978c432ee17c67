"""A Debian package. Its folder under /opt also runs from any other place, on other systems too."""

import platform
import runpy
from pathlib import Path

import runtime
from runtime import ASSETS, PROJECT, PYTHON, ROOT, VERSION, Target

NEEDS = ("dpkg-deb",)

# conda's name, Debian's name, and the oldest glibc that the locked wheels take.
_MACHINES = {"x86_64": ("64", "amd64", "2.34"), "aarch64": ("aarch64", "arm64", "2.39")}
_MIME_TYPE = "application/x-heullim"
_MIME_INFO = f"""<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="{_MIME_TYPE}">
    <comment>Heullim document</comment>
    <comment xml:lang="ko">흘림 문서</comment>
    <icon name="heullim"/>
    <glob pattern="*.heullim"/>
  </mime-type>
</mime-info>
"""
_PANEL_ENTRY = """[Desktop Entry]
Type=Application
Name=Heullim input panel
Name[ko]=흘림 입력판
Exec=heullim --panel
Icon=heullim
Categories=Utility;Accessibility;
"""
# Whatever root's use has cached there, dpkg would leave behind.
_AFTER_REMOVAL = '#!/bin/sh\nif [ "$1" = remove ]; then rm -rf /opt/heullim; fi\n'


def build(work: Path, dist: Path) -> Path:
    conda, debian, glibc = _MACHINES[machine := platform.machine()]
    library, wheels = f"lib/python{PYTHON}", f"{machine}-manylinux_{glibc.replace('.', '_')}"
    python = f"bin/python{PYTHON}"
    target = Target(f"linux-{conda}", wheels, python, library, f"{library}/lib-dynload")
    home = (tree := work / "tree") / "opt" / "heullim"
    runtime.assemble(target, home, work)
    runtime.compile_kernels(home / python)
    runtime.write_command(home / "heullim", python)
    entry = (ASSETS / "heullim.desktop").read_text("utf-8")
    size = sum(path.lstat().st_size for path in home.rglob("*")) // 1024
    libraries = runpy.run_path(str(ROOT / ".tools" / "run.py"))["QT_LIBRARIES"].values()
    control = {
        "Package": "heullim",
        "Version": VERSION,
        "Architecture": debian,
        "Maintainer": "Heullim",
        "Installed-Size": size,
        "Depends": ", ".join(
            [f"libc6 (>= {glibc})", *libraries, "libwayland-cursor0", "shared-mime-info"]
        ),
        "Recommends": "wl-clipboard",
        "Section": "text",
        "Description": PROJECT["description"],
    }
    files = {
        "DEBIAN/control": "".join(f"{field}: {value}\n" for field, value in control.items()),
        "DEBIAN/postrm": _AFTER_REMOVAL,
        "usr/share/applications/heullim.desktop": entry.replace(
            "Actions=", f"MimeType={_MIME_TYPE};\nActions="
        ),
        "usr/share/applications/heullim-panel.desktop": _PANEL_ENTRY,
        "usr/share/icons/hicolor/scalable/apps/heullim.svg": (ASSETS / "heullim.svg").read_text(),
        "usr/share/mime/packages/heullim.xml": _MIME_INFO,
    }
    for name, text in files.items():
        (tree / name).parent.mkdir(parents=True, exist_ok=True)
        (tree / name).write_text(text, "utf-8")
    for name, within in (("usr/bin/heullim", "heullim"), ("usr/share/doc/heullim", "licences")):
        (tree / name).parent.mkdir(parents=True, exist_ok=True)
        (tree / name).symlink_to(f"/opt/heullim/{within}")
    (tree / "DEBIAN/postrm").chmod(0o755)
    runtime.run("chmod", "-R", "a+rX,go-w", tree)
    package = dist / f"heullim_{VERSION}_{debian}.deb"
    runtime.run("dpkg-deb", "--root-owner-group", "-Zxz", "--build", tree, package)
    return package
