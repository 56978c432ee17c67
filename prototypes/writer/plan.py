"""The motor plan: the points that a hand aims for, and the manner in which it moves."""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from prototypes.writer.forms import Frame, Inset, Knot
from prototypes.writer.motor import Floats, Motion
from prototypes.writer.style import Style
from prototypes.writer.syllable_layout import GraphemeSlot

LIGATURE = -1  # the part of ink that only links two graphemes
_FLOWING = 0.4  # how often either end of a ligature is a curve and not a corner

Row = tuple[float, float, bool, bool, int, float]


class Plan:
    """The points that the hand aims for, and whether the pen is down between them."""

    def __init__(self, style: Style, joins: float) -> None:
        self._style = style
        self._joins = joins**1.5 * style.between("joining", 0.3, 1.4)
        self._care = style.between("carelessness", 0.5, 1.5) * (0.75 + 0.5 * style.cursiveness)
        self._rows: list[Row] = []
        self._runs_on = False

    def add(self, slot: GraphemeSlot) -> None:
        for knots, joined in self.strokes_of(slot):
            self.add_stroke(knots, slot.part, joined)

    def strokes_of(
        self, slot: GraphemeSlot, inset: bool = False
    ) -> Iterator[tuple[list[Knot], bool]]:
        """Choose a form. Yield each stroke in its place, and whether the pen arrives down."""
        style = self._style
        form = style.form(slot.grapheme, slot.place)
        frame = style.frame(slot.frame, inset)
        lean, climb = style.shear()
        shear = lean + style.noise(0.07 * self._care), climb + style.noise(0.07 * self._care)
        for index, stroke in enumerate(form.strokes):
            if isinstance(stroke, Inset):
                inner = slot._replace(grapheme=stroke.grapheme, frame=frame.inner(stroke.frame))
                yield from self.strokes_of(inner, inset=True)
            else:
                yield self._placed(stroke, frame, slot.waist, shear), form.joined and index == 0
        self._runs_on |= form.runs_on

    def finish(self) -> Floats:
        # The hand comes from the left and leaves to the right, for the neighbouring cells.
        noise = self._style.noise
        (x0, y0, *_), (x1, y1, *_) = self._rows[0], self._rows[-1]
        before = (x0 - 0.1 + noise(0.1), y0 + noise(0.12), False, False, LIGATURE, 0)
        after = (x1 + 0.1 + noise(0.1), y1 - 0.1 + noise(0.1), False, False, LIGATURE, 0)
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

    def add_stroke(self, knots: list[Knot], part: int, joined: bool) -> None:
        first = knots[0]
        down, link = joined, part
        if self._rows and not joined:
            x, y, _, _, last_part, _ = self._rows[-1]
            ease = (0.7 if last_part == part else 0.55) * math.exp(-math.dist((x, y), first[:2]))
            down = self._runs_on or self._style.does(self._joins * ease)
            if down:  # a hand that stays down also cuts the way short
                pull = abs(self._style.noise(0.2))
                first = Knot(first.x + pull * (x - first.x), first.y + pull * (y - first.y), False)
                link = part if last_part == part else LIGATURE
        self._runs_on = False
        if down and self._style.does(_FLOWING):
            first = first._replace(curved=True)
        if down and self._style.does(_FLOWING):
            last = self._rows[-1]
            self._rows[-1] = (*last[:2], True, *last[3:])
        bow = (0.02 + 0.035 * self._style.cursiveness) * self._care
        self._rows.append((*first, down, link, self._style.noise(2 * bow)))
        for before, knot in pairwise(knots):
            falls = knot.y - before.y > 2 * abs(knot.x - before.x)
            habit = self._style.bow() if falls else 0
            self._rows.append((*knot, True, part, habit + self._style.noise(bow)))


def motion_of(style: Style) -> Motion:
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
