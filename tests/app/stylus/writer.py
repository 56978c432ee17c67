"""Someone with a pen and nothing else, who writes, proofreads and mends."""

import sys
from itertools import accumulate

import numpy as np

from recognizer.hangul import decompose, is_syllable
from tests.app.stylus.words import WORD_GAP, centred, moved
from tests.desktops.desktop import wait_for
from tests.desktops.user import Heullim


class Writer(Heullim):
    def __init__(self, tablet):
        self.desktop = self.pen = tablet
        self.process = tablet.start(sys.executable, "-m", "tests.app.stylus.program")
        self.mends = []
        assert wait_for(lambda: self.ask("session.window.status.ready"), 600)

    def look(self):
        """Return the screen once all that was written has been read."""

        def seen():
            screen = self.ask("look(session.window)")
            return screen["idle"] and screen

        screen = wait_for(seen, 300)
        assert screen, "the ink was never read"
        return screen

    def press(self, name):
        self.pen.draw([wait_for(lambda: self.look()["buttons"].get(name))])

    def draw(self, row, strokes):
        """Draw strokes, given in cells from the start of a row."""
        screen = self.ask("look(session.window)")
        for stroke in strokes:
            self.pen.draw(np.array(stroke) * screen["size"] + screen["rows"][row])

    def go_to(self, row):
        """Carry the pen towards the start of a row, and wait until that is in view."""

        def arrived():
            screen = self.ask("look(session.window)")
            x, y = screen["rows"][row - 1]
            self.pen.hover((x + 20, y + screen["size"] * 1.02))
            return row < len(screen["rows"]) and screen["in view"][row]

        assert wait_for(arrived)

    def write_in_cells(self, characters, slot=0):
        """Each character is a list of strokes. None leaves a cell empty."""
        columns = self.look()["columns"]
        for number, strokes in enumerate(characters, slot):
            row, column = divmod(number, columns)
            if row and not column:
                self.go_to(row)
            if strokes:
                self.draw(row, centred(strokes, column + 0.5))

    def write_freely(self, words):
        columns, row, x = self.look()["columns"], 0, 0.2
        for word in words:
            if x + word.width > columns:
                row, x = row + 1, 0.2
                self.go_to(row)
            self.draw(row, [moved(stroke, x) for cell in word.cells for stroke in cell])
            x += word.width + WORD_GAP

    # Marks, by the characters on either side or under them

    def strike_out(self, first, last):
        self._mark(first, [(left_of(first) - 4, 0.5), (right_of(last) + 4, 0.52)])

    def split(self, character, x):
        self._mark(character, [(x, -0.12), (x, 1.05)])

    def join(self, before, after):
        along = np.linspace(0, 1, 15)
        x = np.interp(along, (0, 1), (right_of(before) - 12, left_of(after) + 12))
        self._mark(before, np.c_[x, 0.85 + 0.7 * along * (1 - along)])

    def make_room(self, character, x):
        self._mark(character, [(x - 18, 1.0), (x, 0.6), (x + 18, 1.0)])

    def _mark(self, character, points):
        screen = self.look()
        top = screen["rows"][character["row"]][1]
        self.pen.draw([(x, top + y * screen["size"]) for x, y in points])

    # Proofreading

    def mend(self, words):
        """Put right the first fault there is, until there is none."""
        for _ in range(3 * len(words)):
            screen = self.look()
            if not (
                self._mend_cut(screen, words)
                or self._mend_space(screen, words)
                or self._mend_reading(screen, words)
            ):
                break
        return self.look()["text"]

    def _mend_cut(self, screen, words):
        shown, counts = screen["characters"], [len(cell) for word in words for cell in word.cells]
        for index, (character, count) in enumerate(zip(shown, counts, strict=False)):
            middles = sorted(map(np.mean, character["strokes"]))
            if len(middles) < count:
                self.join(character, shown[index + 1])
            elif len(middles) > count:
                self.split(character, np.mean(middles[count - 1 : count + 1]))
            else:
                continue
            self.mends.append("cut")
            return True
        return False

    def _mend_space(self, screen, words):
        shown, pieces = screen["characters"], screen["text"].replace("\n", "\n ").split(" ")
        found = set(accumulate(len(piece.strip()) for piece in pieces))
        breaks = set(accumulate(len("".join(p.split())) for p in screen["text"].split("\n")[:-1]))
        meant = set(accumulate(len(word.text) for word in words))
        if (index := min((found ^ meant) | breaks, default=None)) is None:
            return False
        before, after = shown[index - 1], shown[index]
        if before["row"] != after["row"]:
            self.pen.draw([screen["row ends"][before["row"]]])
            self.press("Space between the rows" if index in meant else "No space between the rows")
        elif index in meant:
            self.split(before, (right_of(before) + left_of(after)) / 2)
        else:
            self.join(before, after)
        self.mends.append("space")
        return True

    def _mend_reading(self, screen, words):
        meant = [(text, word.text) for word in words for text in word.text]
        for character, (text, word) in zip(screen["characters"], meant, strict=True):
            if character["text"] != text:
                self.pen.draw([character["reading"]])
                offered = self.look()["buttons"]
                way = "word" if word in offered else "candidate" if text in offered else "speller"
                self._spell(text) if way == "speller" else self.press(
                    word if way == "word" else text
                )
                self.mends.append(way)
                return True
        return False

    def _spell(self, text):
        self.press("Another character")
        if not is_syllable(text):
            self.press("Signs")
            self.press(text)
            return
        for role, jamo in zip(("Initial", "Vowel", "Final"), decompose(text), strict=True):
            self.press(f"{role} {jamo or 'none'}")
        self.press("OK")


def left_of(character):
    return min(left for left, _ in character["strokes"])


def right_of(character):
    return max(right for _, right in character["strokes"])
