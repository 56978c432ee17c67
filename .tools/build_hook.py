"""A hook of the package's build, which compiles the kernels so that no first reading has to."""

import os
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import mkdtemp
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

PACKAGES = ("app", "prototypes", "recognizer")
ONLY_FOR_THE_WINDOW = ("jeepney", "pyobjc", "pyqtgraph", "pyside6")
PREBUILT = "__kernels__"


class PrebuildHook(BuildHookInterface):
    _copy: Path | None = None

    def dependencies(self) -> list[str]:
        needed = self.metadata.core.dependencies
        return [each for each in needed if not each.lower().startswith(ONLY_FOR_THE_WINDOW)]

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        """A wheel is compiled in a copy, which leaves the checkout as it is."""
        if version == "editable":
            self._prebuild(Path(self.root))
            return
        self._copy = Path(mkdtemp())
        for package in PACKAGES:
            unwanted = shutil.ignore_patterns("__pycache__", PREBUILT)
            shutil.copytree(Path(self.root, package), self._copy / package, ignore=unwanted)
        self._prebuild(self._copy)
        for path in self._copy.rglob(f"{PREBUILT}/*"):
            build_data["force_include"][str(path)] = path.relative_to(self._copy).as_posix()

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        if self._copy:
            shutil.rmtree(self._copy, ignore_errors=True)

    def _prebuild(self, root: Path) -> None:
        """A failure must not stop the installation, since kernels also compile on first use."""
        command = [sys.executable, "-m", "app.startup.prebuild"]
        if subprocess.call(command, cwd=root, env=os.environ | {"PYTHONSAFEPATH": ""}):
            self.app.display_warning("The kernels were not compiled; the first launch will do it.")
