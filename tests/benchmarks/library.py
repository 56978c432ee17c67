"""What the library finds on real pages, how fast it is at 10,000, and what kills do to it.

`python -m tests.benchmarks.library DIR` keeps its libraries in DIR, so that the real pages are
read only once.
"""

import gzip
import lzma
import os
import re
import shutil
import statistics
import subprocess
import sys
import time
import zlib
from collections import defaultdict
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

import numpy as np

from app.library import folders, indexer
from app.library.index import NAME, File, IndexedReading, open_index
from app.library.search import search
from recognizer.language.matching import build_lattice, candidates_in
from tests.app.library.shelf import Shelf, Window
from tests.benchmarks.report import print_table, squeeze
from tests.data import DATA

HEULLIM = sys.executable, str(Path(__file__).parents[2] / "main.py")
SETS = "notes", "paper"
PAGES, LINES, WIDTH = 10_000, 20, 22  # which gives a page as much text as a real one has


def main():
    with TemporaryDirectory() as temporary:
        home = Path(sys.argv[1] if sys.argv[1:] else temporary)
        readings = measure_finding(home / "real")
        measure_speed(home / "large", readings)
        measure_kills(Path(temporary) / "killed")


def measure_finding(library):
    for name in SETS:
        folders.add(library, DATA / name)
    indexer.Indexer(library).update()
    with open_index(library / NAME) as index:
        files = (file for file in index.list_files().values() if file.pages)
        readings = {
            Path(file.path).stem: index.get_reading(index.list_fingerprints(file.digest)[1])
            for file in files
        }
    labels = {path: path.read_text("utf-8") for path in DATA.rglob("*.gt.txt")}
    ours = {path: text for path, text in labels.items() if path.parent.name in SETS}
    truth = {path.name.removesuffix(".gt.txt"): squeeze(text) for path, text in ours.items()}

    def list_words(texts, pattern):
        return sorted({word for text in texts for word in re.findall(pattern, text)})

    def share(outcomes):
        return f"{statistics.mean(map(bool, outcomes)):.1%}"

    def find_exactly(word):
        return [name for name, reading in readings.items() if word in squeeze(reading.text)]

    def find(word, doubtful=True):
        return [Path(hit.path).stem for hit in search(library, word) if doubtful >= hit.doubtful]

    ways = find, lambda word: find(word, doubtful=False), find_exactly
    rows = []
    for name in ("both", *SETS):
        texts = (text for path, text in ours.items() if name in ("both", path.parent.name))
        words = list_words(texts, "[가-힣]{3,}")
        firsts = ([w in truth[each[0]] if (each := way(w)) else 0 for w in words] for way in ways)
        rows.append([f"first hit on a right page: {name}", len(words), *map(share, firsts)])
    for name, pattern in (("three or more", "{3,}"), ("two", "{2}")):
        others = list_words(labels.values(), rf"(?<![가-힣])[가-힣]{pattern}(?![가-힣])")
        absent = [word for word in others if not any(word in text for text in truth.values())]
        hits = (share(map(way, absent)) for way in ways)
        rows.append([f"any hit for a word on no page: {name} syllables", len(absent), *hits])
    print_table("Finding", ["", "words", "search", "without doubtful hits", "exact search"], rows)
    return readings.values()


def measure_speed(home, readings):
    library, notes = home / "library", home / "notes"
    if not home.exists():
        fill(library, notes, readings)
    chance = Random(0)
    texts = [path.read_text("utf-8") for path in chance.sample(sorted(notes.rglob("*.txt")), 30)]
    drawn = [chance.choice(re.findall("[가-힣]{2,}", text)) for text in texts]
    pairs = [" ".join(chance.sample(re.findall("[가-힣]{2,}", text), 2)) for text in texts[:10]]
    rows = []
    for name, queries in (("a word", drawn), ("two words", pairs), ("있다", ["있다"] * 3)):
        ours = [run(*HEULLIM, "search", "--library", library, query) for query in queries]
        peer = [
            run("rg", "-F", *query.split()[:1], notes) for query in queries if shutil.which("rg")
        ]
        rows.append([f"`search`, {name}", *summarize(ours), *summarize(peer)])
    idle = [run(*HEULLIM, "index", "--library", library) for _ in range(3)]
    rows.append(["`index`, nothing changed", *summarize(idle), "", ""])
    header = "", "median, longest s", "median, most lines", "ripgrep's s", "its lines"
    print_table(f"{PAGES:,} synthetic pages", header, rows)
    text_size = sum(path.stat().st_size for path in notes.rglob("*.txt"))
    print(f"\nindex {(library / NAME).stat().st_size / 1e6:.0f} MB; text {text_size / 1e6:.0f} MB")


def fill(library, notes, readings):
    """Each page is a text file, and each character has candidates that it had on a real page."""
    offered, chance = defaultdict(list), Random(0)
    for reading in readings:
        for candidates in candidates_in(reading.lattice):
            offered[candidates[0][0]].append(candidates)
    sources = (gzip, "notes-ai.txt.gz"), (gzip, "notes-cs.txt.gz"), (lzma, "wikipedia-study.txt.xz")
    corpus = b" ".join(
        x.decompress((DATA / "text/more" / name).read_bytes()) for x, name in sources
    )
    corpus, length = " ".join(corpus.decode().split()), LINES * WIDTH
    notes.mkdir(parents=True)
    folders.add(library, notes)
    with open_index(library / NAME) as index, index.transaction():
        for number in range(PAGES):
            part = corpus[number * length : (number + 1) * length]
            text = "\n".join(part[at : at + WIDTH].strip() for at in range(0, length, WIDTH))
            (path := notes / f"{number // 100}" / f"{number}.txt").parent.mkdir(exist_ok=True)
            path.write_text(text, "utf-8")
            os.utime(path, (0, 0))
            lattice = build_lattice(text, (chance.choice(offered.get(each, [()])) for each in text))
            boxes = np.random.default_rng(number).integers(0, 2000, (len(squeeze(text)), 4), "<i4")
            key, status, edition = f"{number:032x}", path.stat(), indexer.find_edition()
            packed = zlib.compress(boxes.tobytes()), zlib.compress(b"")
            index.put_file(File(str(path), indexer.stamp(status), str(status.st_dev), 2 * key, 1))
            index.put_page(2 * key, 1, key, edition, "")
            index.put_reading(IndexedReading(key, edition, "", lattice, text, *packed))
        index.sweep()


def run(*command):
    """Return the processor seconds of a whole command, and the lines that it printed."""
    before = sum(os.times()[2:4])
    done = subprocess.run(command, capture_output=True, check=False)
    assert done.returncode == 0 or not done.stderr, done.stderr
    return sum(os.times()[2:4]) - before, done.stdout.count(b"\n")


def summarize(runs):
    seconds, lines = zip(*runs or [(np.nan, np.nan)], strict=True)
    return (
        f"{np.median(seconds):.2f}, {max(seconds):.2f}",
        f"{np.median(lines):,.0f}, {max(lines):,}",
    )


def measure_kills(home, rounds=20):
    """Each round rewrites a notebook, and kills two indexers soon after one begins to store."""
    shelf, chance, path = Shelf(home), Random(0), home / "library" / NAME
    corrected = shelf.write("corrected.xopp", "경사 하깅법")
    shelf.update()
    Window(shelf, corrected).replace("깅", "강")
    (kept,) = shelf.library.glob("corrections/*.json")
    before, wrong, cut_short = kept.read_bytes(), 0, 0
    for turn in range(rounds):
        texts = [f"낱말 {turn}회 {number}쪽" for number in range(200)]
        shelf.write("changing.xopp", *texts)
        running = [subprocess.Popen([*HEULLIM, "index", "--library", shelf.library]) for _ in "ab"]
        while not shelf.find(f"낱말{turn}회") and running[0].poll() is None:
            time.sleep(0.05)
        time.sleep(chance.random() / 5)
        for process in running:
            process.kill()
            process.wait()
        hits = shelf.find("낱말")
        wrong += sum(text != texts[page - 1] for _, page, text in hits) + len(shelf.find("하깅법"))
        wrong += len(shelf.find("하강법")) != 1
        cut_short += len(hits) < len(texts)
        with open_index(path) as index:
            index.check()
    left = len(texts) - len(hits)
    assert shelf.update() == left and len(shelf.find("낱말")) == len(texts)
    header = "kills", "in mid-run", "wrong hits", "corrections lost"
    print_table("Kills", header, [[rounds, cut_short, wrong, int(kept.read_bytes() != before)]])


if __name__ == "__main__":
    main()
