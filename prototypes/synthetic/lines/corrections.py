"""Words that their writer has scribbled out. They are labelled as nothing."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from random import Random

import cv2
import numpy as np

from prototypes.synthetic.lines.typesetting import EM, PlacedCharacter
from prototypes.writer.doodles import zigzag
from prototypes.writer.motor import Floats

_SCRIBBLED = 0.07  # of the words
_LEAST_WIDTH = 0.7 * EM  # anything narrower would pass for a bullet
_RIM = 3  # pixels


def corrected(line: Iterator[PlacedCharacter], random: Random) -> Iterator[PlacedCharacter]:
    """Now and then, scribble out a word or a part of one."""
    for is_space, run in groupby(line, lambda placed: placed.ink is None):
        word = list(run)
        if not is_space and random.random() < _SCRIBBLED:
            ends = sorted(random.sample(range(len(word) + 1), 2))
            part = slice(*ends) if random.random() < 0.3 else slice(None)
            word[part] = _scribbled_out(word[part], random)
        yield from word


def _scribbled_out(word: Sequence[PlacedCharacter], random: Random) -> list[PlacedCharacter]:
    """The scribble comes first, so that a line that is cut short never shows the word bare."""
    starts = np.array([(placed.left, placed.top) for placed in word])
    ends = starts + [placed.ink.shape[::-1] for placed in word if placed.ink is not None]
    corner, size = starts.min(axis=0), ends.max(axis=0) - starts.min(axis=0)
    if size[0] < _LEAST_WIDTH:
        return list(word)
    stroke = random.choice((_zigzags, _zigzags, _to_and_fro, _coil))(size[0] / EM, random)
    stroke = (stroke - 0.5) * size * (random.uniform(0.9, 1.05), random.uniform(0.6, 1.05))
    stroke[:, 0] -= random.uniform(-0.1, 0.5) * stroke[:, 1]
    left, top = (corner + size / 2 + stroke.min(axis=0)).astype(int).tolist()
    points = (stroke - stroke.min(axis=0) + _RIM).astype(np.int32)
    ink = np.zeros(points.max(axis=0)[::-1] + _RIM, np.uint8)
    cv2.polylines(ink, [points], False, random.randint(190, 255), random.randint(1, 3), cv2.LINE_AA)
    return [
        PlacedCharacter("", ink, left - _RIM, top - _RIM),
        *(placed._replace(text="") for placed in word),
    ]


def _zigzags(length: float, random: Random) -> Floats:
    """Like the other scribbles it fills the unit square, over a word of `length` syllables."""
    turns = np.linspace(0, 1, max(round(length * random.uniform(4, 10)), 6))
    return np.array(
        [
            (x + random.gauss(0, 0.04 / length), n % 2 + random.gauss(0, 0.1))
            for n, x in enumerate(turns)
        ]
    )


def _to_and_fro(_: float, random: Random) -> Floats:
    return np.vstack([zigzag(random) for _ in range(random.randint(1, 2))]).clip(0, 1)


def _coil(length: float, random: Random) -> Floats:
    along = np.linspace(0, 1, round(60 * length))
    angles = 2 * np.pi * length * random.uniform(2.5, 5) * along
    return np.column_stack([along - 0.2 / length * np.cos(angles), 0.5 + np.sin(angles) / 2])
