"""Build Heullim for people who have no Python. The result lands in `dist`."""

import shutil
import subprocess
import sys
from argparse import ArgumentParser
from pathlib import Path
from tempfile import TemporaryDirectory

import linux
import macos
import windows
from runtime import ROOT

SYSTEMS = {"linux": linux, "windows": windows, "macos": macos}


def main() -> None:
    parser = ArgumentParser("python .tools/bundle", description=__doc__)
    parser.add_argument("system", choices=SYSTEMS)
    system = SYSTEMS[parser.parse_args().system]
    if missing := [name for name in ("micromamba", *system.NEEDS) if not shutil.which(name)]:
        sys.exit(f"This needs {' and '.join(missing)} on the PATH.")
    (dist := ROOT / "dist").mkdir(exist_ok=True)
    try:
        with TemporaryDirectory(ignore_cleanup_errors=True) as work:
            built = system.build(Path(work), dist)
    except subprocess.CalledProcessError as error:
        sys.exit(str(error))
    print(f"{built}: {built.stat().st_size / 1e6:.0f} MB")


main()
