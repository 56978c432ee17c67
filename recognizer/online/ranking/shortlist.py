"""Which of the network's guesses are worth putting before the other judges."""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from recognizer.ink.model import Character
from recognizer.online.network.classifier import CHARACTERS
from recognizer.online.options import Charset
from recognizer.online.placement import CellBox, shape_trust
from recognizer.runtime import kernel

_FEWEST, _MOST = 6, 40
_HOPELESS = 11.5  # nats behind the best: context hardly ever makes up for that
SMALL_MARKS = (".", ",", "'")


def shortlist(
    costs: NDArray[np.float32], charset: Charset, place: CellBox | None, character: Character
) -> list[str]:
    """Return the texts to consider, likeliest first. `costs` follow `CHARACTERS`."""
    allowed = _allowed(charset)
    costs = costs if charset is Charset.ALL else costs[allowed]
    best = cheapest(costs, _HOPELESS, _FEWEST, _MOST)
    texts = [CHARACTERS[index] for index in allowed[best].tolist()]
    # The network sees no size, and a dot seen from close by can look like anything.
    marks = [mark for mark in SMALL_MARKS if charset.allows(mark) and mark not in texts]
    if place:
        return [*marks, *texts] if shape_trust(place) < 1 else texts
    return [*texts, *marks] if len(character.strokes) == 1 else texts


@kernel
def cheapest(
    costs: NDArray[np.float32], margin: float, fewest: int, most: int
) -> NDArray[np.int64]:
    """Return the places of the finite costs within `margin` of the least, in order of cost.

    There are `fewest` to `most` of them. One pass with insertion beats numpy's partial sort.
    """
    best, count, bound = np.empty(most + 1, np.int64), 0, np.inf
    for index in range(len(costs)):
        if costs[index] < bound:
            place = count
            while place and costs[best[place - 1]] > costs[index]:
                best[place] = best[place - 1]
                place -= 1
            best[place], count = index, min(count + 1, most)
            while count > fewest and costs[best[count - 1]] > costs[best[0]] + margin:
                count -= 1
            if count >= fewest:
                last = costs[best[count - 1]]
                bound = last if count == most else max(last, costs[best[0]] + margin)
    return best[:count]


@cache
def _allowed(charset: Charset) -> NDArray[np.intp]:
    return np.flatnonzero([charset.allows(text) for text in CHARACTERS])
