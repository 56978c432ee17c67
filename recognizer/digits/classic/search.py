"""The best ways to read a cluster: paths from its left end to its right, one digit at a step."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from recognizer.digits.classic.cuts import Cut, Kind
from recognizer.digits.classic.features import Pieces

_RIVALS = 5
_EXTRA_COST = 0.25  # nats: an extra cut must read about a quarter better than the principal one
_CUT_REWARD = 0.35  # nats that a good piece costs; else one fair reading would beat two good ones
_HOPELESS = 0.02  # a piece's second reading is followed only above this confidence


class Way(NamedTuple):
    """One reading of a cluster."""

    cost: float
    text: str
    pieces: tuple[int, ...]


def best_ways(
    cuts: list[Cut], pieces: Pieces, confidences: NDArray[np.float32], low_ligatures: bool
) -> list[Way]:
    """Return a few ways with different texts, best first. One step over the whole always exists."""
    tolls = [0.0, *(_toll(cut, low_ligatures) for cut in cuts), 0.0]
    ways: list[dict[str, Way]] = [{} for _ in tolls]
    ways[0][""] = Way(0.0, "", ())
    rivals = np.argsort(-confidences, axis=1)[:, :2]
    chances = np.take_along_axis(confidences, rivals, axis=1).tolist()
    here, arrived = 0, list(ways[0].values())
    for piece, (start, stop) in enumerate(pieces.ends.tolist()):
        if start != here:
            here, arrived = start, sorted(ways[start].values())[:_RIVALS]
        # Between two inner cuts, only a likely digit is worth a step.
        floor = _HOPELESS if start > 0 and stop <= len(cuts) else 0
        for digit, chance in zip(rivals[piece].tolist(), chances[piece], strict=True):
            if chance > floor and tolls[stop] < math.inf:
                step = tolls[stop] - math.log(chance)
                for cost, text, taken in arrived:
                    way = Way(cost + step, text + str(digit), (*taken, piece))
                    ways[stop][way.text] = min(way, ways[stop].get(way.text, way))
            floor = _HOPELESS
    return sorted(ways[-1].values())[:_RIVALS]


def _toll(cut: Cut, low_ligatures: bool) -> float:
    if cut.kind is Kind.LOW_LIGATURE and not low_ligatures:
        return math.inf
    return (0.0 if cut.principal else _EXTRA_COST) - _CUT_REWARD
