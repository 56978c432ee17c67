"""The slope of the rows down a page: perspective fans them out, and a curl bows and twists them.

Each run of words shows its own direction, roughly. Runs that line up show it exactly, but would
do so a whole row off as well. Viterbi finds the smooth course of slopes that suits both best.
"""

from collections.abc import Sequence
from typing import NamedTuple

import cv2
import numpy as np

from recognizer.scan.layout.components import Numbers
from recognizer.scan.layout.gutters import WordRun, middle

_SLOPES = np.linspace(-0.3, 0.3, 101)
_WAVER = 0.09  # heights by which the middles of characters stray from their row
_BINS = 8  # to a height
_BAND = 2  # heights of the page that share one slope
_TURN = 0.015  # the usual change of slope from one band to the next
_LEAN = 0.15  # the usual slope
_BOW = 0.003  # and its usual change along a row, for each height
_ASTRAY = 4.0  # nats: a run that points elsewhere, as a caption may, costs no more
_LINED_UP = 3.0  # nats for each run that has another in its row


class RowSlopes(NamedTuple):
    """A row is named by the y at which it crosses the column `x`, and has its slope there."""

    x: float
    rows: Numbers
    slopes: Numbers
    bow: float

    def row_at(self, x: float, y: float) -> float:
        away = x - self.x
        return float(
            np.interp(y - self.bow * away**2 / 2, self.rows + self.slopes * away, self.rows)
        )


def row_slopes(runs: Sequence[WordRun]) -> RowSlopes:
    size = max(float(np.median([run.size for run in runs])), 1)
    x, y = np.array([(run.box.left + run.box.right, 2 * middle(run.box)) for run in runs]).T / 2
    centre = (x.min() + x.max()) / 2
    x, y = (x - centre) / size, y / size
    own, precision = np.array([*map(_direction, runs)]).T
    bow = _bow(x, y, own, precision)
    misfit = precision[:, None] * ((own - bow * x)[:, None] - _SLOPES) ** 2 / 2
    crossings = (y - bow * x**2 / 2)[:, None] - _SLOPES * x[:, None]
    votes = _LINED_UP * _company(crossings) - np.minimum(misfit, _ASTRAY)
    rows = np.arange(crossings.min() - _BAND, crossings.max() + 2 * _BAND, _BAND)
    chosen = np.full(len(runs), len(_SLOPES) // 2)
    for _ in range(2):  # which band a run is in depends on its slope
        bands = np.rint((crossings[np.arange(len(runs)), chosen] - rows[0]) / _BAND).astype(int)
        tally = np.zeros((len(rows), len(_SLOPES)))
        np.add.at(tally, bands, votes)
        path = _smoothest(tally)
        chosen = path[bands]
    return RowSlopes(centre, rows * size, _SLOPES[path], bow / size)


def _direction(run: WordRun) -> tuple[float, float]:
    """Return the slope of a run's characters, and the inverse of its variance."""
    boxes = [g.box for word in run.words for g in word.glyphs if g.box.height > 0.6 * run.size]
    if len(boxes) < 2:
        return 0, 0
    points = np.array([((box.left + box.right) / 2, middle(box)) for box in boxes])
    x, y = ((points - points.mean(axis=0)) / max(run.size, 1)).T
    # However long it is, it says little of the far side of a page that is not quite flat.
    return x @ y / (x @ x + 1e-9), 1 / (_WAVER**2 / (x @ x + 1e-9) + _TURN**2)


def _bow(x: Numbers, y: Numbers, slopes: Numbers, precision: Numbers) -> float:
    """Regress the slopes on the place, and return how they change from left to right."""
    places = np.column_stack([x, y - y.mean(), np.ones(len(x))])
    prior, weights = np.diag(np.power([_BOW, _TURN, _LEAN], -2)), precision
    for _ in range(4):  # those that go astray weigh less each time
        fit = np.linalg.solve(places.T * weights @ places + prior, places.T * weights @ slopes)
        weights = precision / (1 + precision * (slopes - places @ fit) ** 2 / _ASTRAY)
    return float(fit[0])


def _company(crossings: Numbers) -> Numbers:
    """For each run and each slope, from 0 to 1: whether another run lies in the same row."""
    places = np.rint((crossings - crossings.min()) * _BINS).astype(int), np.arange(len(_SLOPES))
    counts = np.zeros((places[0].max() + 1, len(_SLOPES)))
    np.add.at(counts, places, 1)
    nearness = np.exp(-0.5 * (np.arange(-4, 5)[:, None] / (2 * _WAVER * _BINS)) ** 2)
    return np.clip(
        cv2.filter2D(counts, -1, nearness, borderType=cv2.BORDER_CONSTANT)[places] - 1, 0, 1
    )


def _smoothest(votes: Numbers) -> np.ndarray:
    """Choose a slope for each band, given the `votes` of each for each slope."""
    turning = 0.5 * ((_SLOPES - _SLOPES[:, None]) / _TURN) ** 2
    best, back = -0.5 * (_SLOPES / _LEAN) ** 2, []
    for band in votes:
        ways = best - turning
        back.append(ways.argmax(axis=1))
        best = ways[np.arange(len(ways)), back[-1]] + band
    path = [best.argmax()]
    for choices in back[:0:-1]:
        path.append(choices[path[-1]])
    return np.array(path[::-1])
