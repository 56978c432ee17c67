"""Many pages on two cores against one, by the clock: `python -m tests.benchmarks.two_cores`.

It needs a quiet machine. Tesseract, run twice at once, shows what a second core is worth there.
"""

import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from tests.benchmarks.any_page import PEER
from tests.benchmarks.pages import labelled_pages, run_tesseract
from tests.benchmarks.report import print_table
from tests.data import DATA

MAIN = Path(__file__).parents[2] / "main.py"
ROUNDS = 4


def heullim(paths, jobs):
    command = [sys.executable, MAIN, "scan", "--jobs", str(jobs), *paths]
    subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True)


def tesseract(paths, jobs):
    with ThreadPoolExecutor(jobs) as pool:
        list(pool.map(run_tesseract, paths, [PEER] * len(paths)))


def row(engine, paths):
    seconds = []
    for jobs in (1, 2):
        start = time.perf_counter()
        engine(paths, jobs)
        seconds.append(time.perf_counter() - start)
    one, two = seconds
    return [engine.__name__.title(), len(paths), f"{one:.1f}", f"{two:.1f}", f"{one / two:.2f}"]


def main():
    if os.cpu_count() < 2:
        raise SystemExit("This machine has only one core.")
    paths = [path for name in ("paper", "print") for _, path, _ in labelled_pages(DATA / name)]
    header = ["engine", "pages", "seconds on one core", "on two", "times as fast"]
    print_table("Two cores", header, [row(heullim, paths * ROUNDS), row(tesseract, paths)])


if __name__ == "__main__":
    main()
