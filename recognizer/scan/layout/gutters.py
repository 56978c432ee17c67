"""Finding the gap between two columns of text, and telling it from a gap within a table."""

from collections.abc import Sequence
from itertools import pairwise
from statistics import median
from typing import NamedTuple

import numpy as np

from recognizer.scan.layout.columns import AMOUNT
from recognizer.scan.layout.components import Numbers
from recognizer.scan.results import Box, Word

_COLUMN_WIDTH = 7  # character heights; cells of a table are mostly narrower
_LEANS = np.array(sorted(np.linspace(-0.12, 0.12, 25), key=abs))  # as perspective tilts a margin


class WordRun(NamedTuple):
    """Words with no gap between them that could be a gutter."""

    words: tuple[Word, ...]
    box: Box
    size: float


class Gutter(NamedTuple):
    x: float  # where it would meet the top of the page
    lean: float
    top: float
    bottom: float

    def quarter(self, box: Box) -> int:
        """0 for what lies above the gutter, 1 to its left, 2 to its right, 3 below."""
        y = middle(box)
        if self.top <= y <= self.bottom:
            return 1 if box.left - self.lean * y < self.x else 2
        return 0 if y < self.top else 3


def middle(box: Box) -> float:
    return (box.top + box.bottom) / 2


def tallest_gutter(runs: Sequence[WordRun], width: float, page_height: int) -> Gutter | None:
    """Return the gap that parts the most lines, if any is `width` characters wide."""
    size = median(run.size for run in runs)
    boxes = np.array([run.box for run in runs], float)
    y = boxes[:, 1::2].mean(axis=1)
    wide = boxes[:, 2] - boxes[:, 0] > _COLUMN_WIDTH * size
    later = wide & (boxes[:, 0] > boxes[:, 0].min() + 3 * size)
    lean = _lean(boxes[later, 0], y[later], size)
    boxes[:, ::2] -= lean * y[:, None]
    left, right = boxes[:, ::2].T
    heads, tails = (np.array([(middle(r.words[i].box), r.size) for r in runs]) for i in (0, -1))
    is_amount = np.array([len(r.words) == 1 and bool(AMOUNT.search(r.words[0].text)) for r in runs])
    best, most = None, 0.0
    # A gutter ends where the lines of the next column begin.
    for x in np.unique(left[later] // (size / 4)) * size / 4 - 0.3 * width * size:
        blocked = (left < x + 0.25 * width * size) & (right > x - 0.25 * width * size)
        for upper, lower in pairwise([-np.inf, *np.sort(y[blocked]), np.inf]):
            if lower - upper < 3 * size:
                continue
            beside = (y > upper + size / 2) & (y < lower - size / 2)
            before, after = beside & (left < x), beside & (left >= x)
            if 2 * is_amount[after].sum() > after.sum():
                continue  # prices belong to their items, however badly they line up
            worth = _column_worth(boxes[before], boxes[after], size, page_height)
            if not worth and _out_of_step(tails[before], heads[after], size):
                worth = int(beside.sum())
            if worth > most:
                best, most = Gutter(x, lean, *_trimmed(y[beside], y[before], size)), worth
    return best


def _lean(starts: Numbers, y: Numbers, size: float) -> float:
    """The slope along which the starts of lines agree best."""
    if len(starts) < 6:
        return 0.0

    def agreement(lean: float) -> int:
        places = np.sort(starts - lean * y)
        return int(np.sum(np.searchsorted(places, places + size / 4) - np.arange(len(places))))

    return float(max(_LEANS, key=agreement))


def _column_worth(lefts: Numbers, rights: Numbers, size: float, page_height: int) -> float:
    """How many full lines flank a gap, or 0 if it only parts the cells of a table or a list."""
    full = [side[side[:, 2] - side[:, 0] > _COLUMN_WIDTH * size] for side in (lefts, rights)]
    fewer, more = sorted(map(len, full))
    sparse = any(len(f) < 0.3 * len(s) for f, s in zip(full, (lefts, rights), strict=True))
    if fewer < 2 or (sparse and _in_step(lefts, rights, size)):  # else the labels of a figure
        return 0
    if min(side[:, 3].max() for side in full) < max(side[:, 1].min() for side in full):
        return 0  # one lies above the other
    if _take_turns(full[0], full[1], size):
        return 0
    tall = np.ptp(np.vstack(full)[:, 1::2]) > 0.4 * page_height
    return fewer + more if more >= 8 or (tall and more >= 3) else 0


def _in_step(lefts: Numbers, rights: Numbers, size: float) -> bool:
    """Whether most boxes of either side stand level with one of the other, as in a table."""
    level = abs(lefts[:, 1::2].mean(axis=1)[:, None] - rights[:, 1::2].mean(axis=1)) < 0.3 * size
    return bool(max(level.any(axis=0).mean(), level.any(axis=1).mean()) > 0.8)


def _take_turns(lefts: Numbers, rights: Numbers, size: float) -> bool:
    """Whether the two sides are the two people in a chat, who never speak at once."""
    apart = abs(lefts[:, 1::2].mean(axis=1)[:, None] - rights[:, 1::2].mean(axis=1))
    return bool(np.median(apart.min(axis=int(len(lefts) < len(rights)))) > 1.6 * size)


def _out_of_step(lefts: Numbers, rights: Numbers, size: float) -> bool:
    """Whether rows (a middle and a size each) face one another without lining up as in a table."""
    lefts, rights = (side[side[:, 1] > 0.6 * size] for side in (lefts, rights))
    if not (1 < len(lefts) < 40 and 1 < len(rights) < 40):
        return False
    (y, height), (other_y, other_height) = lefts.T[:, :, None], rights.T
    steps = y - other_y
    nearest = np.take_along_axis(steps, np.abs(steps).argmin(axis=1)[:, None], axis=1)
    if np.count_nonzero(np.abs(nearest - np.median(nearest)) < 0.12 * size) > 2:
        return False  # the same step in every row is the slope of the page
    together = (height + other_height) / 2
    apart = np.maximum(np.abs(steps), np.abs(height - other_height) / 2)
    overlap = (together - apart) / (together + apart)
    facing = (side[side > 0] for side in (overlap.max(axis=1), overlap.max(axis=0)))
    return all(len(side) > 1 and side.max() < 0.66 for side in facing)


def _trimmed(rows: Numbers, left_rows: Numbers, size: float) -> tuple[float, float]:
    """Return the rows that two columns span, less a running head or foot set apart from them."""
    top, bottom = rows.min(), rows.max()
    body = np.sort(rows[(rows > top + size) & (rows < bottom - size)])
    if len(body) > 10:
        apart = max(3 * size, 1.6 * np.median(np.diff(np.sort(left_rows))))
        top = body[0] if body[0] - top > apart else top
        bottom = body[-1] if bottom - body[-1] > apart else bottom
    return top - 1, bottom + 1
