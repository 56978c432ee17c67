"""The synthetic writer: forms, placed by a layout, moved through by a hand, then distorted."""

import math

import numpy as np

from prototypes.writer.motor import Floats, perform
from prototypes.writer.plan import Plan, motion_of
from prototypes.writer.style import OnPaper, Style, Textbook
from prototypes.writer.syllable_layout import lay_out
from recognizer.hangul import graphemes, is_hangul
from recognizer.ink.model import Character
from recognizer.online.placement import usual_place
from recognizer.online.results import Lesson, Part


class Writer:
    """One imaginary person. `cursiveness` runs from 0, print style, to 1."""

    def __init__(self, seed: int, cursiveness: float | None = None, on_paper: bool = False) -> None:
        self._style = (OnPaper if on_paper else Style)(seed, cursiveness)

    def write(self, text: str) -> Lesson:
        """Write one character into a cell of size 1."""
        return _lesson(text, write_samples(text, self._style))

    def strokes(self, text: str) -> list[Floats]:
        """As `write`, for callers in a hurry that want the ink alone."""
        return write_strokes(text, self._style)


def standard_strokes(text: str) -> Lesson:
    """Return the textbook form and stroke order."""
    return _lesson(text, write_samples(text, Textbook()))


def write_strokes(text: str, style: Style) -> list[Floats]:
    return _strokes(write_samples(text, style))


def write_samples(text: str, style: Style) -> Floats:
    """Write one character into a cell of size 1, as samples of `x, y, stroke, part`."""
    plan = Plan(style, joins=style.cursiveness * (1 if is_hangul(text) else 0.15))
    for slot in lay_out(text, style):
        plan.add(slot)
    samples = perform(plan.finish(), motion_of(style), style.rng.getrandbits(32))
    samples[:, :2] = _into_cell(_distort(samples[:, :2], style), text, style)
    return samples


def _distort(points: Floats, style: Style) -> Floats:
    noise = style.noise
    bend = np.array([[noise(2.5), noise(2.5)], [noise(2.5), noise(2.5)]])
    points = points + np.sin(points @ bend + (noise(3), noise(3))) * (noise(0.03), noise(0.03))
    width = math.exp(style.between("aspect", -0.36, 0.3))
    slant = style.between("slant", -0.17, 0.17) + 0.1 * style.cursiveness
    rise = style.between("rise", -0.12, 0.12) + 0.14 * style.cursiveness
    return points @ np.array([[width, -rise], [-slant, 1]])


def _into_cell(points: Floats, text: str, style: Style) -> Floats:
    usual = usual_place(text)
    low, high = points.min(axis=0), points.max(axis=0)
    size = usual.size * style.between("size", 0.8, 1.2)
    centre = 0.5 + style.noise(0.025), usual.middle + style.noise(0.025)
    return (points - (low + high) / 2) * (size / max((high - low).max(), 0.3)) + centre


def _strokes(samples: Floats) -> list[Floats]:
    return np.split(samples[:, :2], np.flatnonzero(np.diff(samples[:, 2])) + 1)


def _lesson(text: str, samples: Floats) -> Lesson:
    parts = []
    for index, (role, grapheme) in enumerate(graphemes(text)):
        own = np.flatnonzero(samples[:, 3] == index)
        parts.append(Part(role, grapheme, ((int(own[0]), int(own[-1]) + 1),)))
    return Lesson(Character.of(_strokes(samples), cell_size=1), text, tuple(parts))
