"""Synthetic ink for tests."""

import numpy as np

from prototypes.writer.writer import Writer, standard_strokes
from recognizer.ink.model import Character, FreeLine


def textbook(text):
    return standard_strokes(text).character if text != " " else Character(())


def written(text, seed=0, cursiveness=0.2):
    """Return a cell of size 1 for each character, all in one hand."""
    writer = Writer(seed, cursiveness)
    return tuple(writer.write(t).character if t != " " else Character(()) for t in text)


def free_line(cells, gap=0.1, space=0.5):
    strokes, pen = [], 0
    for cell in cells:
        if cell.strokes:
            shift = np.array([pen - cell.points[:, 0].min(), 0])
            strokes += [stroke + shift for stroke in cell.strokes]
        pen += np.ptp(cell.points[:, 0]) + gap if cell.strokes else space
    return FreeLine(tuple(strokes))


def on_one_spot(cells, seed=0, jitter=0.08):
    """Centre every cell on one point, give or take a share of its size."""
    random, strokes = np.random.default_rng(seed), []
    for cell in cells:
        low, high = cell.points.min(axis=0), cell.points.max(axis=0)
        shift = random.normal(0, jitter * (high - low).max(), 2) - (low + high) / 2
        strokes += [stroke[:, :2] + shift for stroke in cell.strokes]
    return FreeLine(tuple(strokes), overlaid=True)


def text_of(readings):
    return "".join(reading.text for reading in readings)
