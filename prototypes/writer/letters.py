"""Writing Latin words, printed or joined, with delayed dots and bars; and single signs."""

import numpy as np

from prototypes.writer.forms import Knot
from prototypes.writer.metrics import Metrics
from prototypes.writer.motor import Floats, Motion, perform
from prototypes.writer.plan import Plan, motion_of
from prototypes.writer.style import Joined, Style

_DELAYED = 1000  # added to the part of a delayed stroke, to know it again after the pen has moved


class Letters:
    """One writer's Latin hand. Ink comes as samples of `x, y, stroke, character, delayed`."""

    def __init__(self, style: Style) -> None:
        rng, joined = style.rng, isinstance(style, Joined)
        self._style = style
        self.metrics = Metrics(style, joined)
        self.gap = rng.uniform(-0.02, 0.21)
        self._joining = rng.choices((0, rng.uniform(0.05, 0.5), rng.uniform(0.5, 1)), (4, 4, 2))[0]
        self._dots_last = rng.random() < 0.08
        self._late_bars, self._least_ease = 0.3, 0.3
        if joined:
            self.gap, self._joining = rng.uniform(0, 0.22), rng.uniform(0.65, 1.1)
            self._dots_last = rng.random() < 0.3
            self._late_bars, self._least_ease = rng.uniform(0.3, 1), rng.uniform(0.4, 0.9)

    def write(self, word: str) -> Floats:
        style = self._style
        plan = Plan(style, joins=0)
        delayed: list[tuple[list[Knot], int]] = []
        left, joined = 0.0, False
        for index, letter in enumerate(word):
            slot = self.metrics.slot(letter, index, left)
            strokes = [knots for knots, _ in plan.strokes_of(slot)]
            dotted = letter in "ij" and len(strokes) == 2
            if dotted and strokes[0][-1].y < strokes[1][-1].y and joined:
                strokes.reverse()
            ends_in_dot = dotted and strokes[1][-1].y < strokes[0][-1].y
            body = strokes[0 if ends_in_dot else -1]
            at_exit = body[-1].x > slot.frame.left + 0.45 * slot.frame.width
            ease = (1 if at_exit else self._least_ease) * (1 if letter.islower() else 0.3)
            runs_on = word[index + 1 : index + 2].islower() and style.does(self._joining * ease)
            crossed = letter in "tx" and len(strokes) == 2 and strokes[0][-1].y > strokes[0][0].y
            waits = ends_in_dot or (crossed and style.does(self._late_bars))
            if (runs_on or self._dots_last) and waits:
                delayed.append((strokes.pop(), index + _DELAYED))
            for number, knots in enumerate(strokes):
                dragged = letter.isalpha() and not dotted and style.does(0.12 * style.cursiveness)
                plan.add_stroke(knots, index, dragged if number else joined)
            if index + 1 == len(word) or not (runs_on or self._dots_last):
                while delayed:
                    plan.add_stroke(*delayed.pop(0), joined=False)
            joined = runs_on
            spacing = self.gap + style.noise(0.045) + 0.03 * runs_on - 0.05 * (letter in "ftrT")
            left = slot.frame.right + spacing
        samples = perform(plan.finish(), self._motion(), style.rng.getrandbits(32))
        late, character = np.divmod(samples[:, 3], _DELAYED)
        return np.column_stack([samples[:, :3], character, late])

    def _motion(self) -> Motion:
        """Letters are smaller than syllables, and survive less blending."""
        motion = motion_of(self._style)
        return motion._replace(overlap=0.75 * motion.overlap, tremor=0.3 * motion.tremor)
