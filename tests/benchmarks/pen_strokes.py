"""Strokes sent with the emulated pen, against those that arrive and those that stay as ink.

`python -m tests.benchmarks.pen_strokes [LINES]`. Heullim and the X server are frozen at random
moments, as a heavy load would starve them.
"""

import signal
import sys
import time
from collections import Counter
from contextlib import contextmanager
from itertools import cycle
from random import Random
from threading import Event, Thread

from tests.app.stylus import tablet
from tests.app.stylus.words import WORD_GAP, Word, centred, moved, records_of
from tests.app.stylus.writer import Writer
from tests.benchmarks.report import print_table
from tests.data import DATA

LINES = 400
CURSIVE_HANDS = "DHKO"
SETTINGS = '{"version": 1, "language": "en", "cell_size": 64, "pause": 200, "welcomed": true}'
STALL = 0.4  # seconds at most, and as long between two
HESITATIONS = 0.03  # the share of strokes before which the writer stops until all is read
COUNTS = "lines", "sent", "received", "kept as ink", "lines with a fault"


def main():
    if not tablet.AVAILABLE:
        print("This needs Xorg with its dummy video driver.")
        return
    records = records_of(DATA / "ink" / "stylus.jsonl")
    words = cycle(Word(record) for record in records if record["writer"] in CURSIVE_HANDS)
    totals, rng = {"grid": Counter(), "ruled": Counter()}, Random(0)
    with tablet.Tablet() as desktop:
        desktop.write(".config/heullim/settings.json", SETTINGS)
        writer = Writer(desktop)
        writer.ask("session.window.teacher.adaptation.switch_action.trigger()")
        columns = writer.look()["columns"]
        for number in range(int(sys.argv[1]) if sys.argv[1:] else LINES):
            paper = "ruled" if number % 2 else "grid"
            strokes = (freely if paper == "ruled" else in_cells)(words, columns)
            with stalling([writer.process, desktop.server], Random(number)):
                totals[paper] += write(writer, number, paper, strokes, rng)
    rows = [[paper, *(counts[name] for name in COUNTS)] for paper, counts in totals.items()]
    print_table("Cursive lines through the X server", ["paper", *COUNTS], rows)


@contextmanager
def stalling(processes, rng):
    def stall():
        while not done.wait(rng.uniform(0, STALL)):
            (process := rng.choice(processes)).send_signal(signal.SIGSTOP)
            time.sleep(rng.uniform(0, STALL))
            process.send_signal(signal.SIGCONT)

    done, thread = Event(), Thread(target=stall)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()


def in_cells(words, columns):
    cells = []
    while len(cells) + len((word := next(words)).cells) <= columns:
        cells += [*word.cells, None]
    return [s for column, cell in enumerate(cells) if cell for s in centred(cell, column + 0.5)]


def freely(words, columns):
    strokes, x = [], 0.2
    while x + (word := next(words)).width <= columns:
        strokes += [moved(stroke, x) for cell in word.cells for stroke in cell]
        x += word.width + WORD_GAP
    return strokes


def write(writer, number, paper, strokes, rng):
    writer.ask(f"start_afresh(session.window, ruled={paper == 'ruled'})")
    stops = [n for n in range(1, len(strokes)) if rng.random() < HESITATIONS]
    for start, stop in zip([0, *stops], [*stops, len(strokes)], strict=True):
        writer.draw(0, strokes[start:stop])
        writer.look()
    fates, kept = writer.ask("strokes(session.window)")
    sent, received = len(strokes), fates.pop("received", 0)
    if faulty := not sent == received == kept:
        print(
            f"line {number}, {paper}: sent {sent}, received {received}, kept {kept}; {fates}",
            flush=True,
        )
    return Counter(dict(zip(COUNTS, (1, sent, received, kept, faulty), strict=True)))


if __name__ == "__main__":
    main()
