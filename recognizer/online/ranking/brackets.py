"""Brackets come in pairs, however far apart. That tells `(` from `C`, and `)` from `7`."""

from collections.abc import Sequence

import numpy as np

from recognizer.online.ranking.fusion import ranked
from recognizer.online.results import Reading

_PAIRS = ("()", "[]", "{}")
_DEEPEST = 3
_ITEM_MARK = 2  # characters before a bracket that closes nothing, as in 12)
_UNOPENED, _UNCLOSED = np.exp(-4.0), np.exp(-2.0)  # a pair may also run over two lines
_THINKABLE = 1e-4

# From one depth (rows) to the next (columns).
_STAY = np.eye(_DEEPEST + 1)
_OPEN, _CLOSE = np.eye(_DEEPEST + 1, k=1), np.eye(_DEEPEST + 1, k=-1)
_OPEN[-1, -1] = 1


def pair_brackets(line: Sequence[Reading]) -> list[Reading]:
    """Weigh each bracket among the candidates by forward-backward over the depth of nesting."""
    readings = list(line)
    for opening, closing in map(tuple, _PAIRS):
        shares = {
            place: own
            for place, reading in enumerate(readings)
            if max(own := (_share(reading, opening), _share(reading, closing))) > _THINKABLE
        }
        moves = {place: _moves(place) for place in shares}
        steps = [
            np.tensordot((*own, max(1 - sum(own), 1e-9)), moves[place], 1)
            for place, own in shares.items()
        ]
        backward = [_UNCLOSED ** np.arange(_DEEPEST + 1)]
        for step in steps[:0:-1]:
            backward.append(_normalized(step @ backward[-1]))
        forward = _STAY[0]
        for place, step, ahead in zip(shares, steps, backward[::-1], strict=False):
            *brackets, other = -np.log(forward @ moves[place] @ ahead)
            costs = dict(
                zip((opening, closing), np.subtract(brackets, other).tolist(), strict=True)
            )
            readings[place] = _charged(readings[place], costs)
            forward = _normalized(forward @ step)
    return readings


def _share(reading: Reading, text: str) -> float:
    return sum(each.confidence for each in reading.candidates if each.text == text)


def _moves(place: int) -> np.ndarray:
    """Return what an opening bracket, a closing one and any other character do to the depth."""
    closing = _CLOSE.copy()
    closing[0, 0] = 1 if 0 < place <= _ITEM_MARK else _UNOPENED
    return np.array([_OPEN, closing, _STAY])


def _normalized(weights: np.ndarray) -> np.ndarray:
    return weights / weights.sum()


def _charged(reading: Reading, costs: dict[str, float]) -> Reading:
    if len(reading.candidates) == 1:
        return reading
    scores = [
        each.scores._replace(language=each.scores.language + costs.get(each.text, 0))
        for each in reading.candidates
    ]
    return ranked(reading.candidates, scores)
