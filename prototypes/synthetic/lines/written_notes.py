"""The pen's synthetic notes on paper: joined Latin, real digits and signs, among the Hangul."""

from collections.abc import Iterator
from pathlib import Path
from random import Random

import numpy as np

from prototypes.synthetic.lines.line_texts import ALPHABET
from prototypes.synthetic.lines.typesetting import EM, PlacedCharacter
from prototypes.synthetic.notes.glyphs import real_glyphs
from prototypes.synthetic.notes.texts import NoteTexts
from prototypes.synthetic.pens import Pen
from prototypes.writer.line import CHARACTER, LineWriter, Run
from prototypes.writer.motor import Floats
from recognizer.online.lines.alphabet import NOT_TEXT

_LENGTH = 17  # syllables, which fill a training line
_JOINED = 0.25  # the share of the hands that join their Latin letters


class Notes:
    def __init__(self, data: Path, seed: int) -> None:
        self._texts, self._glyphs = NoteTexts(data / "text", seed), real_glyphs(data)

    def write(self, random: Random) -> Iterator[PlacedCharacter]:
        """Have a new person write one line. Formulas are left out, and doodles unlabelled."""
        text = self._text()
        seed, cursiveness = random.getrandbits(48), random.random()
        writer = LineWriter(seed, cursiveness, self._glyphs, joined=random.random() < _JOINED)
        pen, own = Pen(random), _by_character(writer.write([Run(text)]), len(text))
        for character, strokes in zip(text, own, strict=True):
            if character == " ":
                yield PlacedCharacter(" ", None, 0, 0)
            elif strokes:
                corner = np.concatenate(strokes).min(axis=0)
                ink = pen.draw([(stroke - corner) * EM for stroke in strokes])
                yield PlacedCharacter(
                    character.replace(NOT_TEXT, ""),
                    ink,
                    max(round(corner[0] * EM), 0),
                    round(corner[1] * EM),
                )

    def _text(self) -> str:
        while True:
            prose = "".join(run.text for run in self._texts.draw(_LENGTH) if not run.formula)
            if words := "".join(c for c in prose if c == " " or c in ALPHABET).split():
                return " ".join(words)


def _by_character(strokes: list[Floats], count: int) -> list[list[Floats]]:
    """Cut strokes where they run on into the next character. Both sides keep the point there."""
    pieces: list[list[Floats]] = [[] for _ in range(count)]
    for stroke in strokes:
        starts = [0, *(np.flatnonzero(np.diff(stroke[:, CHARACTER])) + 1).tolist()]
        for start, stop in zip(starts, [*starts[1:], len(stroke)], strict=True):
            pieces[int(stroke[start, CHARACTER])].append(stroke[start : stop + 1, :2])
    return pieces
