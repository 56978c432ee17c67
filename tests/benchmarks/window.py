"""How quick and how light the window is. Each trial is a real launch, in a process of its own.

The peer is a bare Qt window that only draws the pen's lines. Set QT_QPA_PLATFORM=xcb to measure
on a display; the default is offscreen. Memory is read from /proc, so this needs Linux.
"""

import argparse
import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from itertools import groupby
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from app import assets
from prototypes.writer.writer import Writer
from tests.benchmarks.report import print_table

ROOT = Path(__file__).parents[2]
SENTENCE = "오늘 아침에는 바람이 맑아서 창문을 열고 오래된 편지를 읽었다 "
PDF_PAGES = 100
LAUNCHES = 5
FRAME = 1 / 60  # seconds
PEN_COLUMNS = "events", "lost", "within a frame", "due to painted, ms", "CPU a frame, ms"


def run_trial(folder, name, root=ROOT):
    home = tempfile.mkdtemp(dir=folder)
    private = {f"XDG_{kind}_HOME": home for kind in ("CONFIG", "DATA", "STATE")}
    environment = {"QT_QPA_PLATFORM": "offscreen"} | os.environ | private
    environment |= {"HEULLIM_PROFILE": home, "XDG_CACHE_HOME": str(folder / root.name)}
    environment["STARTED"] = str(time.time())
    command = [sys.executable, "-m", "tests.benchmarks.window_trials", name, folder]
    run = subprocess.run(command, cwd=root, env=environment, stdout=subprocess.PIPE, check=True)
    return json.loads(run.stdout)


def moving(stroke):
    """The pad keeps one point of a pen at rest, and the others are not to count as lost."""
    return [point for point, _ in groupby(stroke.round(3).tolist())]


def prepare(folder):
    """Write the synthetic ink and the PDF here, so that making them costs the trials nothing."""
    writer = Writer(seed=3, cursiveness=0.4)
    ink = [[] if text == " " else list(map(moving, writer.strokes(text))) for text in SENTENCE]
    (folder / "ink.json").write_text(json.dumps(ink))
    page = Image.new("L", (1654, 2339), 255)  # A4 at 200 dpi
    text, font = "\n".join([SENTENCE] * 34), ImageFont.truetype(assets.FONT, 42)
    ImageDraw.Draw(page).multiline_text((150, 150), text, fill=0, font=font, spacing=20)
    others = [page] * (PDF_PAGES - 1)
    page.save(folder / "pages.pdf", save_all=True, append_images=others, resolution=200)
    (folder / "notes").mkdir()
    for number in range(PDF_PAGES):  # each is another, or the library would read only one
        page.putpixel((number, 0), 0)
        page.save(folder / "notes" / f"{number}.png", compress_level=1)


def fresh_copy(folder):
    """The program as it is installed: no byte code, and only the prebuilt kernels."""
    for package in ("app", "prototypes", "recognizer", "tests"):
        caches = shutil.ignore_patterns("__pycache__")
        shutil.copytree(ROOT / package, folder / "fresh" / package, ignore=caches)
    return folder / "fresh"


def launch_row(name, runs):
    def middle(key, form):
        return format(statistics.median(run[key] for run in runs), form) if key in runs[0] else ""

    seconds = (middle(key, ".2f") for key in ("inked", "inked_cpu", "read"))
    return [name, *seconds, middle("megabytes", ".0f"), middle("private", ".0f")]


def pen_row(name, *runs):
    work, waits = (np.concatenate([run[key] for run in runs]) for key in ("work", "wait"))
    sent, kept = (sum(run[key] for run in runs) for key in ("sent", "kept"))
    spreads = (np.percentile(seconds * 1000, [99, 100]) for seconds in (waits, work))
    times = ("{:.1f} / {:.1f}".format(*spread) for spread in spreads)
    return [name, f"{sent:,}", sent - kept, f"{np.mean(waits <= FRAME):.1%}", *times]


def launches(folder):
    first = run_trial(folder, "launch", root=fresh_copy(folder))
    run_trial(folder, "launch")
    later = [run_trial(folder, "launch") for _ in range(LAUNCHES)]
    bare = [run_trial(folder, "bare_launch") for _ in range(LAUNCHES)]
    print_table(
        f"Launch (later launches and the peer: median of {LAUNCHES})",
        [
            "",
            "first ink on screen, s",
            "CPU until then, s",
            "first text, s",
            "idle, MB",
            "of it private",
        ],
        [
            launch_row("very first", [first]),
            launch_row("later", later),
            launch_row("bare Qt", bare),
        ],
    )
    return first, later


def pen(folder, first_launch, later_launches):
    scanning, indexing = (run_trial(folder, name) for name in ("scanning", "indexing"))
    print_table(
        "A 240 Hz pen (99th percentile / worst)",
        ["while", *PEN_COLUMNS],
        [
            pen_row("the very first launch loads", first_launch),
            pen_row(f"{LAUNCHES} later launches load", *later_launches),
            pen_row(f"a {PDF_PAGES}-page PDF is read ({scanning['pages']} pages done)", scanning),
            pen_row(f"the library is indexed ({indexing['pages']} pages done)", indexing),
            pen_row("bare Qt", run_trial(folder, "bare_pen")),
        ],
    )


def growth(folder):
    print_table(
        "One growing document, 400 cells to a page",
        ["characters", "MB", "of it the document", "CPU a character, ms", "save, ms", "open, ms"],
        run_trial(folder, "growth"),
    )
    print_table(
        "Ten times the size: CPU on the window's thread, ms",
        ["", "usual", "ten times", "ratio"],
        [
            [name, f"{usual:.1f}", f"{large:.1f}", f"{large / usual:.1f}"]
            for name, usual, large in run_trial(folder, "tenfold")
        ],
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="*", default=["pen", "growth", "hour"])
    tables = parser.parse_args().tables
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        prepare(folder)
        if "pen" in tables:
            pen(folder, *launches(folder))
        if "growth" in tables:
            growth(folder)
        if "hour" in tables:
            rows = [[of, f"{run_trial(folder, f'{of}_hour'):.0f}"] for of in ("window", "panel")]
            print_table("After an hour's writing, children included", ["", "MB"], rows)


if __name__ == "__main__":
    main()
