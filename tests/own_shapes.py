"""Syllables in which one consonant has a shape that nobody else writes."""

import numpy as np

from prototypes.writer.writer import standard_strokes
from recognizer.ink.model import Character
from recognizer.online.results import Lesson, Part


def through(*corners):
    steps = np.linspace(0, len(corners) - 1, 8 * len(corners))
    return np.column_stack(
        [np.interp(steps, range(len(corners)), a) for a in np.transpose(corners)]
    )


_TURN = np.linspace(0, 1, 50)
SHAPES = {
    "star": [through((0.1, 1), (0.5, 0), (0.9, 1), (0, 0.4), (1, 0.4), (0.1, 1))],
    "spiral": [0.5 + 0.5 * _TURN[:, None] * np.c_[np.cos(13 * _TURN), np.sin(13 * _TURN)]],
    "zigzag": [through((0, 1), (0.2, 0), (0.4, 1), (0.6, 0), (0.8, 1), (1, 0))],
    "cross": [through((0, 0), (1, 1)), through((1, 0), (0, 1))],
    "bow": [through((0, 0), (1, 1), (1, 0), (0, 1), (0, 0))],
}


def with_shape(text, grapheme, shape, seed=0):
    """The textbook's syllable as a lesson, with the shape drawn a little unevenly."""
    if text == " ":
        return Lesson(Character(()), text)
    lesson, strokes, parts = standard_strokes(text), [], []
    starts = np.cumsum([0, *map(len, lesson.character.strokes[:-1])])
    shear = np.eye(2) + np.random.default_rng(seed).normal(0, 0.04, (2, 2))
    for part in lesson.parts:
        ((start, stop),), before = part.spans, sum(map(len, strokes))
        pairs = zip(lesson.character.strokes, starts, strict=True)
        own = [stroke for stroke, at in pairs if start <= at < stop]
        if part.grapheme == grapheme:
            usual = np.vstack(own)
            own = [usual.min(axis=0) + s @ shear * np.ptp(usual, axis=0) for s in SHAPES[shape]]
        strokes += own
        parts.append(Part(part.role, part.grapheme, ((before, sum(map(len, strokes))),)))
    return Lesson(Character.of(strokes, 1), text, tuple(parts))
