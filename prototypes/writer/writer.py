"""The synthetic writer: forms, placed by a layout, moved through by a hand, then distorted."""

import math

import numpy as np

from prototypes.writer.forms import Frame, Inset, Knot
from prototypes.writer.motor import Floats, Motion, perform
from prototypes.writer.style import OnPaper, Style, Textbook
from prototypes.writer.syllable_layout import Slot, lay_out
from recognizer.hangul import graphemes, is_hangul
from recognizer.ink.model import Character
from recognizer.online.ranking.placement import usual_place
from recognizer.online.results import Lesson, Part

_LIGATURE = -1  # the part of ink that only links two graphemes
_FLOWING = 0.4  # how often either end of a ligature is a curve and not a corner

Row = tuple[float, float, bool, bool, int, float]


class Writer:
    """One imaginary person. `cursiveness` runs from 0, print style, to 1."""

    def __init__(self, seed: int, cursiveness: float | None = None, on_paper: bool = False) -> None:
        self._style = (OnPaper if on_paper else Style)(seed, cursiveness)

    def write(self, text: str) -> Lesson:
        """Write one character into a cell of size 1."""
        return _lesson(text, _samples(text, self._style))

    def strokes(self, text: str) -> list[Floats]:
        """As `write`, for callers in a hurry that want the ink alone."""
        return _strokes(_samples(text, self._style))


def standard_strokes(text: str) -> Lesson:
    """Return the textbook form and stroke order."""
    return _lesson(text, _samples(text, Textbook()))


def _samples(text: str, style: Style) -> Floats:
    plan = _Plan(style, joins=style.cursiveness * (1 if is_hangul(text) else 0.15))
    for slot in lay_out(text, style):
        plan.add(slot)
    samples = perform(plan.finish(), _motion(style), style.rng.getrandbits(32))
    samples[:, :2] = _into_cell(_distort(samples[:, :2], style), text, style)
    return samples


class _Plan:
    """The points that the hand aims for, and whether the pen is down between them."""

    def __init__(self, style: Style, joins: float) -> None:
        self._style = style
        self._joins = joins**1.5 * style.between("joining", 0.3, 1.4)
        self._care = style.between("carelessness", 0.5, 1.5) * (0.75 + 0.5 * style.cursiveness)
        self._rows: list[Row] = []
        self._runs_on = False

    def add(self, slot: Slot, inset: bool = False) -> None:
        style = self._style
        form = style.form(slot.grapheme, slot.place)
        frame = style.frame(slot.frame, inset)
        lean, climb = style.shear()
        shear = lean + style.noise(0.07 * self._care), climb + style.noise(0.07 * self._care)
        for index, stroke in enumerate(form.strokes):
            if isinstance(stroke, Inset):
                inner = frame.inner(stroke.frame)
                self.add(slot._replace(grapheme=stroke.grapheme, frame=inner), inset=True)
            else:
                knots = self._placed(stroke, frame, slot.waist, shear)
                self._add_stroke(knots, slot.part, joined=form.joined and index == 0)
        self._runs_on |= form.runs_on

    def finish(self) -> Floats:
        # The hand comes from the left and leaves to the right, for the neighbouring cells.
        noise = self._style.noise
        (x0, y0, *_), (x1, y1, *_) = self._rows[0], self._rows[-1]
        before = (x0 - 0.1 + noise(0.1), y0 + noise(0.12), False, False, _LIGATURE, 0)
        after = (x1 + 0.1 + noise(0.1), y1 - 0.1 + noise(0.1), False, False, _LIGATURE, 0)
        return np.array([before, *self._rows, after], dtype=np.float64)

    def _placed(
        self, stroke: tuple[Knot, ...], frame: Frame, waist: float, shear: tuple[float, float]
    ) -> list[Knot]:
        noise = self._style.noise
        slip = self._care * (0.008 + 0.04 * min(frame.width, frame.height, 0.6))
        shift_x, shift_y = noise(1.1 * slip), noise(1.1 * slip)
        if len(stroke) == 2 and stroke[0] == stroke[1]:
            slip /= 3
        knots = []
        for x, y, curved in stroke:
            y = y * 2 * waist if y < 0.5 else waist + (y - 0.5) * 2 * (1 - waist)
            across, down = (x - 0.5) * frame.width, (y - 0.5) * frame.height
            stray = 0.7 * slip if curved else slip
            x = frame.left + x * frame.width + shear[0] * down + shift_x + noise(stray)
            y = frame.top + y * frame.height + shear[1] * across + shift_y + noise(stray)
            knots.append(Knot(x, y, curved))
        return knots

    def _add_stroke(self, knots: list[Knot], part: int, joined: bool) -> None:
        first = knots[0]
        down, link = joined, part
        if self._rows and not joined:
            x, y, _, _, last_part, _ = self._rows[-1]
            ease = (0.7 if last_part == part else 0.55) * math.exp(-math.dist((x, y), first[:2]))
            down = self._runs_on or self._style.does(self._joins * ease)
            if down:  # a hand that stays down also cuts the way short
                pull = abs(self._style.noise(0.2))
                first = Knot(first.x + pull * (x - first.x), first.y + pull * (y - first.y), False)
                link = part if last_part == part else _LIGATURE
        self._runs_on = False
        if down and self._style.does(_FLOWING):
            first = first._replace(curved=True)
        if down and self._style.does(_FLOWING):
            last = self._rows[-1]
            self._rows[-1] = (*last[:2], True, *last[3:])
        bow = (0.02 + 0.035 * self._style.cursiveness) * self._care
        self._rows.append((*first, down, link, self._style.noise(2 * bow)))
        self._rows += [(*knot, True, part, self._style.noise(bow)) for knot in knots[1:]]


def _motion(style: Style) -> Motion:
    pace = style.cursiveness
    shaky = style.does(0.5 * (1 - pace) ** 2)  # a mouse
    return Motion(
        overlap=abs(style.between("overlap", 0, 1.1 + 2.4 * pace) + 0.5 * pace),
        overshoot=style.between("overshoot", 0, 1.2),
        lag=style.between("lag", -1, 1) * 1.6 * pace,
        landing=style.between("landing", -1.5, 1.5 + 1.2 * pace),
        lifting=style.between("lifting", -1.2, 1.2 + 2.2 * pace),
        tremor=style.between("tremor", 0, 0.022) * shaky,
    )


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
