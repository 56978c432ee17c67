"""How the cost of ink files grows: `python -m tests.benchmarks.ink_files`. Synthetic ink."""

import io
import json
import tempfile
import tracemalloc
from contextlib import redirect_stderr
from pathlib import Path
from unittest import mock

import numpy as np

from app.cli import run
from recognizer.ink.read import read_ink
from tests.benchmarks.report import print_table, timed

USUAL_FILES, USUAL_RECORDS = 100, 100


def records(count):
    """Each is one cell of four strokes and 120 points."""
    cells = np.random.default_rng(0).random((count, 1, 4, 30, 2)).round(3)
    return [{"label": "가", "cells": each.tolist()} for each in cells]


def seconds_to_learn(count):
    """Reading and storing only: the recognizer is worked out once, however many files there are."""
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"{number}.jsonl") for number in range(count)]
        for path, record in zip(paths, records(count), strict=True):
            path.write_text(json.dumps(record))
        command = ["learn", "--profile", f"{folder}/profile", *map(str, paths)]
        with (
            redirect_stderr(io.StringIO()),
            mock.patch("prototypes.profile.digest.personal_recognizer"),
        ):
            status, seconds = timed(lambda: run(command))
    assert status == 0
    return seconds


def peak_megabytes(text):
    stream = io.BytesIO(text.encode())
    tracemalloc.start()
    read_ink("ink", stream)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def main():
    seconds_to_learn(1)  # for the imports
    usual, tenfold = map(seconds_to_learn, (USUAL_FILES, 10 * USUAL_FILES))
    row = [f"{usual:.2f} s", f"{tenfold:.2f} s", f"{tenfold / usual:.1f}"]
    print_table("learn", [f"{USUAL_FILES} files", "ten times as many", "ratio"], [row])
    rows = []
    for some in map(records, (USUAL_RECORDS, 10 * USUAL_RECORDS)):
        lines, array = map(peak_megabytes, ("\n".join(map(json.dumps, some)), json.dumps(some)))
        rows.append([len(some), f"{lines:.1f} MB", f"{array:.1f} MB", f"{array / lines:.2f}"])
    print_table("Peak memory of reading", ["records", "as lines", "as one array", "ratio"], rows)


if __name__ == "__main__":
    main()
