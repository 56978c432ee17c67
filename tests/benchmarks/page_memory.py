"""Peak memory of `heullim scan`: `python -m tests.benchmarks.page_memory`. Linux only."""

import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image

from tests.benchmarks.report import print_table
from tests.data import DATA
from tests.paper import PROSE, Paper

A4_AT_600_DPI = 4961, 7016

# A child's peak starts from its parent's, so a small process in between does the measuring.
_MEASURE = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, capture_output=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


def peak_megabytes(path):
    scan = [sys.executable, Path(__file__).parents[2] / "main.py", "scan", "--jobs", "1", path]
    return int(subprocess.check_output([sys.executable, "-c", _MEASURE, *scan])) // 1024


def main():
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for name in ("scan_book", "scan_exam_p1"):
            path = Path(folder, f"{name}.jpg")
            with Image.open(DATA / "print" / path.name) as page:
                page.convert("RGB").resize(A4_AT_600_DPI).save(path, dpi=(600, 600))
            rows.append([f"{name}, as colour A4 at 600 dpi", peak_megabytes(path)])
        page = Image.fromarray(Paper(874, 1240).write(100, 100, PROSE).image)
        for count in (20, 200):
            path = Path(folder, f"{count}.pdf")
            page.save(path, resolution=150, save_all=True, append_images=[page] * (count - 1))
            rows.append([f"a PDF of {count} synthetic A5 pages", peak_megabytes(path)])
    print_table("Memory of one scanning process", ["input", "peak MB"], rows)


if __name__ == "__main__":
    main()
