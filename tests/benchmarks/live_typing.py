"""Messages of real ink, written on the input panel with the emulated pen, into real editors.

`python -m tests.benchmarks.live_typing [MESSAGES]`. Its times are by the clock.
"""

import sys
import time
from collections import Counter
from random import Random

import numpy as np

from app.settings import Settings
from recognizer.hangul import decompose, is_syllable
from recognizer.scan.transcript import shared_length
from tests.app.stylus import tablet
from tests.app.stylus.words import Word, centred, records_of
from tests.benchmarks.addresses import SETS, real_shapes, spelled
from tests.benchmarks.report import print_table
from tests.data import DATA
from tests.desktops.desktop import Openbox, lacking, wait_for
from tests.desktops.user import Heullim

WORDS = 20
EDITORS = {"GTK": (), "Qt": (sys.executable, "qt_editor.py")}
STROKE = 0.08  # seconds from one stroke to the next, which is faster than any hand
GLANCE = 0.2  # seconds; the keys are laid out again when the candidates come
RESTS_EVERY = 3  # words
MOVES = {
    "a click": ("mousemove", 150, 75, "click", 1),
    "the Home key": ("key", "Home"),
    "a typed letter": ("key", "x"),
    "another window": (),
}


class PenDesktop(tablet.Tablet, Openbox):
    pass


class Writer(Heullim):
    """Someone who writes without waiting, and looks at the editor only when the pen rests."""

    def __init__(self, desktop):
        self.desktop = desktop
        self.process = desktop.start(sys.executable, "-m", "tests.app.stylus.program", "--panel")
        self.delays = {"the next word is begun": [], "the pen has rested": []}
        self.counts, self.column = Counter(), 0
        self.screen = self.look()

    def look(self):
        time.sleep(GLANCE)
        screen = wait_for(
            lambda: (s := self.ask("look_at_panel(session.panel)"))["idle"] and s, 300
        )
        assert screen, "the ink was never read"
        return screen

    def press(self, name):
        self.desktop.draw([self.look()["buttons"][name]])
        self.counts["taps"] += 1

    def pick(self, from_end):
        self.desktop.draw([self.look()["recent"][-from_end]])
        self.counts["taps"] += 1

    def write(self, cells, after_first_stroke=lambda began: None):
        """A word begins after an empty cell, and goes on at the start of the row if it must."""
        for index, strokes in enumerate(cells):
            corner = np.add(self.screen["row"], (self.column * self.screen["size"], 0))
            for number, stroke in enumerate(strokes):
                time.sleep(STROKE)
                began = time.time()
                self.desktop.draw(stroke[:, :2] * self.screen["size"] + corner)
                if not index and not number:
                    after_first_stroke(began)
            self.column = (self.column + 1) % self.screen["columns"]
        self.column = (self.column + 1) % self.screen["columns"]
        return time.time()

    def time_arrival(self, text, length, kind, since):
        deadline = time.monotonic() + 5
        while len(text()) < length and time.monotonic() < deadline:
            time.sleep(0.01)
        if len(text()) >= length:
            self.delays[kind].append((self.desktop.home / "text").stat().st_mtime - since)

    def write_message(self, words, text):
        """`words` are pairs of a text and its cells. Return whether all arrived as it was meant."""
        meant, pending = [], False
        for number, (word, cells) in enumerate(words, 1):
            length = len(" ".join(meant))

            def note(began, length=length, pending=pending):
                if pending:
                    self.time_arrival(text, length, "the next word is begun", began)

            ended = self.write(cells, note)
            meant.append(word)
            pending = bool(number % RESTS_EVERY) and number < WORDS
            if not pending:
                complete = ended + Settings.pause / 1000
                self.time_arrival(text, len(" ".join(meant)), "the pen has rested", complete)
                self.proofread(" ".join(meant), text)
        return text() == " ".join(meant)

    def proofread(self, meant, text):
        def seen():
            self.look()
            time.sleep(GLANCE)
            return text()

        while (typed := seen()) != meant:
            same = shared_length(typed, meant)
            taps = self.counts["taps"]
            if len(typed) != len(meant) and " " in (typed[same : same + 1], meant[same : same + 1]):
                self.pick(len(typed) - same)
                self.press("Add or remove a space here")
                kind = "spaces"
            else:
                kind = self.mend_word(typed, meant, same)
            print(f"{typed[max(0, same - 8) :]!r}: {kind}", file=sys.stderr)
            self.counts.update({kind: 1, f"taps for {kind}": self.counts["taps"] - taps})
            if seen() == typed:
                return

    def mend_word(self, typed, meant, place):
        start = meant.rfind(" ", 0, place) + 1
        word, wanted = meant[start:].partition(" ")[0], meant[place]
        is_last = " " not in meant[place:]
        if not is_last:
            self.pick(len(typed) - place)
        if word in self.look()["buttons"]:
            self.press(word)
            return "last words, offered" if is_last else "earlier words, offered"
        if is_last:
            self.pick(len(typed) - place)
        if wanted not in self.look()["buttons"]:
            self.press("Another character")
            if is_syllable(wanted):
                self.press("Spell a syllable")
                initial, vowel, final = decompose(wanted)
                for name in (f"Initial {initial}", f"Vowel {vowel}"):
                    self.press(name)
                wanted = f"Final {final or 'none'}"
            elif wanted not in self.look()["buttons"]:
                self.press("Number pad" if wanted in "0123456789-" else "Latin letters")
        self.press(wanted)
        return "characters, in words not offered"

    def survives(self, move, word, text):
        """Write a word, move the caret, and tap where its other candidate was."""
        self.press("Enter")
        self.column, before = 0, wait_for(lambda: text().endswith("\n") and text())
        self.write(word)
        assert wait_for(lambda: len(text()) == len(before) + len(word))
        key = self.ask("session.panel.candidates.choices.buttons[1].text()")
        point, before = wait_for(lambda: self.look()["buttons"].get(key)), text()
        if move:
            self.desktop.xdotool(*move)
        else:
            other = self.desktop.start("xterm", "-e", "cat")
            assert wait_for(lambda: "Notes" not in self.active() and "qt_" not in self.active())
        self.desktop.draw([point])
        self.look()
        time.sleep(0.5)
        if not move:
            other.terminate()
            time.sleep(0.5)
        is_whole = text() == before + "x" * ("x" in move)
        self.desktop.xdotool("key", "ctrl+End")
        return is_whole

    def active(self):
        return self.desktop.xdotool("getactivewindow", "getwindowname")


def message(records, number):
    writers, draw = sorted({record["writer"] for record in records}), Random(number)
    own = [record for record in records if record["writer"] == writers[number % len(writers)]]
    words = [
        (word.text, [centred(cell, 0.5) for cell in word.cells])
        for word in map(Word, draw.sample(own, WORDS))
    ]
    hand, rng = sorted(real_shapes())[number % len(real_shapes())], np.random.default_rng(number)
    for kind in ("telephone numbers", "e-mail addresses"):
        text = draw.choice(SETS[kind].split())
        words.append((text, [cell.strokes for cell in spelled(text, hand, rng)]))
    return words


def main():
    if not tablet.AVAILABLE or lacking(Openbox):
        print("This needs Xorg with its dummy video driver, Openbox, xterm and GTK.")
        return
    records, count = records_of(DATA / "ink" / "stylus.jsonl"), int([*sys.argv, 10][1])
    rows = []
    with PenDesktop() as desktop:
        writer = Writer(desktop)
        for first, (name, editor) in enumerate(EDITORS.items()):
            text, exact = desktop.open_editor(*editor), []
            for number in range(first, count, len(EDITORS)):
                desktop.xdotool("key", "ctrl+a", "Delete", "sleep", 0.5)
                writer.column = 0
                exact.append(writer.write_message(message(records, number), text))
            word = message(records, 0)[0][1]
            whole = [writer.survives(move, word, text) for move in MOVES.values()]
            rows.append([name, *(f"{sum(each)} of {len(each)}" for each in (exact, whole))])
            desktop.editor.terminate()
    print_table("Live typing", ["editor", "messages exact", "moves that damaged nothing"], rows)
    kinds = [kind for kind in writer.counts if not kind.startswith("taps")]
    mends = [[kind, writer.counts[kind], writer.counts[f"taps for {kind}"]] for kind in kinds]
    print_table("Corrections", ["of", "count", "taps"], mends)
    delays = [
        [kind, len(each), *(f"{1000 * value:.0f} ms" for value in np.percentile(each, (50, 95)))]
        for kind, each in writer.delays.items()
    ]
    print_table("Until a word is in the editor", ["after", "words", "median", "95th"], delays)


if __name__ == "__main__":
    main()
