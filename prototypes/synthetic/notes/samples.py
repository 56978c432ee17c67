"""An endless, seeded stream of written lines, as frames that each know their character."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from random import Random
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from prototypes.synthetic.notes import distortions
from prototypes.synthetic.notes.glyphs import real_glyphs
from prototypes.synthetic.notes.texts import NoteTexts
from prototypes.writer.line import CHARACTER, DELAYED, LineWriter, Run
from prototypes.writer.motor import Floats
from recognizer.hangul import is_hangul
from recognizer.online.lines.alphabet import Boundary
from recognizer.online.lines.features import Frames, frames_of
from recognizer.online.lines.normalization import Indices, NormalizedLine, normalize

_LENGTHS = (1, 2, 3, 4, 6, 8, 10, 12, 14, 16, 20, 24)
_ECHOES = 4  # a line is used this often, distorted afresh: writing it costs more than distorting
_SHUFFLED = 400  # lines among which the echoes are spread
_OUTLINED, _PARTED, _OVERLAID = 0.14, 0.1, 0.15  # shares of the lines
_MISHAPS = ((distortions.retrace, 0.05), (distortions.skip, 0.05), (distortions.speckle, 0.03))
_JOINED_IN_KOREAN, _JOINED_ALONE = 0.08, 0.55  # shares of the hands that join their Latin letters


class NoteSample(NamedTuple):
    frames: Frames
    text: str
    """Without its spaces."""
    characters: Indices
    """Each frame's place in `text`; -1 for a delayed stroke."""
    boundaries: Indices
    formula: NDArray[np.bool_]


class NoteSamples:
    def __init__(self, data: Path, seed: int) -> None:
        self._rng = Random(seed)
        self._texts = NoteTexts(data / "text", seed)
        self._glyphs = real_glyphs(data)

    def __iter__(self) -> Iterator[NoteSample]:
        waiting: list[tuple[list[Run], list[Floats]]] = []
        while True:
            waiting += [self.write()] * _ECHOES
            while len(waiting) > self._rng.randrange(_SHUFFLED):
                runs, strokes = waiting.pop(self._rng.randrange(len(waiting)))
                if sample := self._sample(runs, strokes):
                    yield sample

    def write(self) -> tuple[list[Run], list[Floats]]:
        rng = self._rng
        runs = self._texts.draw(rng.choice(_LENGTHS))
        trouble = partial(distortions.misorder, rng=rng)
        is_korean = any(is_hangul(character) for run in runs for character in run.text)
        joined = rng.random() < (_JOINED_IN_KOREAN if is_korean else _JOINED_ALONE)
        seed, cursiveness = rng.getrandbits(48), rng.random() ** 0.75
        writer = LineWriter(seed, cursiveness, self._glyphs, trouble, joined)
        strokes = writer.write(runs)
        if rng.random() < _OUTLINED:
            strokes = distortions.through_outlines(strokes, rng)
        return runs, strokes

    def _sample(self, runs: Sequence[Run], strokes: list[Floats]) -> NoteSample | None:
        rng = self._rng
        overlaid = rng.random() < _OVERLAID and _can_be_overlaid(runs, strokes)
        strokes = distortions.jostle(strokes, rng)
        if overlaid:
            strokes = distortions.overlay(distortions.lift_between_letters(strokes), rng)
        else:
            strokes = distortions.out_of_order(strokes, rng)
            for mishap, rate in _MISHAPS:
                if rng.random() < rate:
                    strokes = mishap(strokes, rng)
            if rng.random() < _PARTED:
                strokes = distortions.lift_between_letters(strokes)
        line = normalize(distortions.warp(strokes, rng), overlaid)
        size = math.exp(rng.gauss(0, 0.08))
        line = line._replace(points=(line.points + np.array([0, rng.gauss(0, 0.03)])) * size)
        return label(line, runs, strokes)


def _can_be_overlaid(runs: Sequence[Run], strokes: Sequence[Floats]) -> bool:
    """Nobody writes a formula on one spot, or goes back there to dot an i."""
    return not any(run.formula for run in runs) and not any(s[0, DELAYED] for s in strokes)


def label(
    line: NormalizedLine, runs: Sequence[Run], strokes: Sequence[Floats]
) -> NoteSample | None:
    """Tell each frame of `line` its character, or return None if they are out of order."""
    frames = frames_of(line)
    marks = np.concatenate([strokes[index] for index in line.order])
    ends = np.minimum(np.append(frames.starts[1:], len(marks)), line.bounds[frames.strokes + 1] - 1)
    marks = marks[(frames.starts + ends + 1) // 2]
    places, delayed = marks[:, CHARACTER].astype(np.intp), marks[:, DELAYED] > 0
    if delayed[0]:
        return None
    # A late stroke that has come to follow its own character is simply a part of it.
    current = np.maximum.accumulate(np.where(delayed, 0, places))
    delayed &= places != current
    written = "".join(run.text for run in runs)
    used, firsts, characters = np.unique(current, return_index=True, return_inverse=True)
    text = written.replace(" ", "")
    if len(used) != len(text) or (places != current)[~delayed].any():
        return None
    boundaries = np.where(delayed, Boundary.DELAYED, Boundary.SAME_CHARACTER)
    spaced = np.array([written[place - 1 : place] == " " for place in used.tolist()])
    boundaries[firsts] = np.where(
        spaced & (not line.overlaid), Boundary.NEW_WORD, Boundary.NEW_CHARACTER
    )
    formula = np.array([run.formula for run in runs for _ in run.text])[places]
    return NoteSample(frames, text, np.where(delayed, -1, characters), boundaries, formula)
