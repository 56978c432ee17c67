"""The best ways to read a cluster: paths from its left end to its right, one digit at a step."""

import math
from operator import itemgetter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from recognizer.digits.classic.cuts import Cut, PointKind
from recognizer.digits.classic.features import DigitPieces

_RIVALS = 5
_EXTRA_COST = 0.25  # nats: an extra cut must read about a quarter better than the principal one
_CUT_REWARD = 0.35  # nats, what a good piece costs; else one fair reading would beat two good ones
_HOPELESS = 0.02  # a reading of a piece is followed only above this confidence


class Segmentation(NamedTuple):
    """One reading of a cluster."""

    cost: float
    text: str
    pieces: tuple[int, ...]


class _Step(NamedTuple):
    start: int  # the cut to the left of the piece
    cost: float
    digit: str
    piece: int


def best_segmentations(
    cuts: list[Cut], pieces: DigitPieces, confidences: NDArray[np.float32], low_ligatures: bool
) -> list[Segmentation]:
    """Return a few ways with different texts, best first. One step over the whole always exists."""
    tolls = np.array([0.0, *(_toll(cut, low_ligatures) for cut in cuts), 0.0])
    digits = np.argsort(-confidences, axis=1)[:, :2]
    probabilities = np.take_along_axis(confidences, digits, axis=1).astype(float)
    starts, stops = pieces.ends.T
    likely = probabilities > _HOPELESS
    likely[:, 0] |= (starts == 0) | (stops > len(cuts))  # so that some way reaches either end
    taken, choices = np.nonzero(likely & (tolls[stops] < math.inf)[:, None])
    costs = tolls[stops[taken]] - np.log(probabilities[taken, choices])
    columns = stops[taken], starts[taken], costs, digits[taken, choices].astype(str), taken
    arriving: list[list[_Step]] = [[] for _ in tolls]
    for stop, *step in zip(*(column.tolist() for column in columns), strict=True):
        arriving[stop].append(_Step(*step))
    segmentations = [[Segmentation(0.0, "", ())]]
    for steps in arriving[1:]:
        segmentations.append(_continued(segmentations, steps))
    return segmentations[-1]


def _continued(segmentations: list[list[Segmentation]], steps: list[_Step]) -> list[Segmentation]:
    """Return the best ways to one cut, from the `steps` to it and the `ways` to earlier ones."""
    offers = [
        (before.cost + cost, before, digit, piece)
        for start, cost, digit, piece in steps
        for before in segmentations[start]
    ]
    best: dict[str, Segmentation] = {}
    for cost, before, digit, piece in sorted(offers, key=itemgetter(0)):
        if (text := before.text + digit) not in best:
            best[text] = Segmentation(cost, text, (*before.pieces, piece))
            if len(best) == _RIVALS:
                break
    return list(best.values())


def _toll(cut: Cut, low_ligatures: bool) -> float:
    if cut.kind is PointKind.LOW_LIGATURE and not low_ligatures:
        return math.inf
    return (0.0 if cut.principal else _EXTRA_COST) - _CUT_REWARD
