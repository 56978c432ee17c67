"""A recognizer that tests can predict: it counts strokes."""

import threading
from itertools import islice, pairwise, product

import numpy as np

from recognizer.ink.model import Character
from recognizer.online.lines.written import SPACE, CutCandidate, WrittenCharacter
from recognizer.online.options import DEFAULTS, Charset
from recognizer.online.results import Candidate, Reading

SYLLABLES = "가나다라마바사아"


def strokes_for(text):
    """Return ink, in a cell of side 1, that `FakeRecognizer` reads as `text`."""
    rows = 0.2 + 0.08 * np.arange(SYLLABLES.index(text) + 1)
    return [[(x, y) for x in np.linspace(0.2, 0.8, 7)] for y in rows]


class FakeRecognizer:
    """One stroke is 가, two are 나, and so on. 라 is unsure, and before 마 it turns into 러."""

    def __init__(self):
        self.seen = []
        self.merging = 0.0
        self.threads = set()
        self.gate = threading.Event()
        self.gate.set()

    def read(self, character, options=DEFAULTS):
        self.gate.wait()
        self.seen.append(character)
        self.threads.add(threading.current_thread())
        count = len(character.strokes)
        if options.charset == Charset.DIGITS:
            return Reading.certain(str(count % 10))
        text = SYLLABLES[(count - 1) % len(SYLLABLES)]
        best = Candidate(text, 0.5 if text == "라" else 0.97)
        return Reading((best, Candidate("러", 0.02), Candidate("&", 0.01)))

    def in_context(self, readings, options=DEFAULTS):
        ranked = list(readings)
        for index, reading in enumerate(readings[:-1]):
            if reading.text == "라" and readings[index + 1].text == "마":
                ranked[index] = Reading((*reading.candidates[1:2], reading.candidates[0]))
        return ranked

    def cut(self, strokes, options=DEFAULTS):
        """Strokes that overlap are one character, and a wide gap is a space."""
        groups, right = [], -np.inf
        for stroke in sorted(strokes, key=lambda stroke: stroke[:, 0].min()):
            gap = stroke[:, 0].min() - right
            if gap > 0:
                groups += [[], []] if groups and gap > 0.42 else [[]]
            groups[-1].append(stroke)
            right = max(right, stroke[:, 0].max())
        return [Character(tuple(group)) for group in groups]

    def cut_overlaid(self, strokes):
        """Each character begins with its top stroke."""
        starts = [n for n in range(1, len(strokes)) if strokes[n][0, 1] <= strokes[n - 1][0, 1]]
        return [Character(strokes[a:b]) for a, b in pairwise([0, *starts, len(strokes)])]

    def read_line(self, line, options=DEFAULTS):
        strokes = line.strokes
        numbers = {id(stroke): number for number, stroke in enumerate(strokes)}
        return [
            WrittenCharacter(
                each, tuple(numbers[id(s)] for s in each.strokes), self.read(each, options)
            )
            if each.strokes
            else SPACE
            for each in (self.cut_overlaid if line.overlaid else self.cut)(strokes)
        ]

    def rival_cuts(self, word, options=DEFAULTS):
        """Beside the usual cut, all the ink may be one character, if `merging` is likely."""
        whole = Character(word.strokes)
        merged = WrittenCharacter(whole, tuple(range(len(word.strokes))), Reading.certain("뭉"))
        return [CutCandidate([merged], self.merging)]

    def is_space(self, before, after):
        """A word ends in 다."""
        return before.endswith("다")

    def word_candidates(self, readings, before="", options=DEFAULTS):
        """Each cell's best or second reading, in every combination."""
        choices = ([each.text for each in reading.candidates[:2]] for reading in readings)
        return [Candidate("".join(word), 0.1) for word in islice(product(*choices), 5)]

    def suggest(self, text):
        return ["방", " 나라"] if text.endswith("가") else []
