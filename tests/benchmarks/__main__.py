"""Every figure beside its peer, from one run: `python -m tests.benchmarks [NAME...]`."""

import argparse
import os
import subprocess
import sys
from pathlib import Path

from tests.data import DATA

NAMES = sorted(
    path.stem
    for path in Path(__file__).parent.glob("[a-z]*.py")
    if "\ndef main(" in path.read_text(encoding="utf-8")
)
ONE_CORE = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "OMP_THREAD_LIMIT"), "1")

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("names", nargs="*", metavar="NAME", help=f"by default all: {', '.join(NAMES)}")
names = parser.parse_args().names or NAMES
if unknown := set(names) - set(NAMES):
    parser.error(f"there is no benchmark called {', '.join(sorted(unknown))}")
if not DATA.is_dir():
    parser.error("set HEULLIM_DATA to the folder of real ink and scans")

failed = []
# Each in its own process, so that none warms a cache or holds memory for another.
for name in names:
    print(f"\n## {name}", flush=True)
    if subprocess.call([sys.executable, "-m", f"{__package__}.{name}"], env=os.environ | ONE_CORE):
        failed.append(name)
sys.exit(f"Failed: {', '.join(failed)}" if failed else 0)
