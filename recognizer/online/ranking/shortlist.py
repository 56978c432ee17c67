"""Which of the network's guesses are worth putting before the other judges."""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from recognizer.ink.model import Character
from recognizer.online.network.classifier import CHARACTERS, cheapest
from recognizer.online.options import Charset
from recognizer.online.placement import CellBox, shape_trust

_FEWEST, _MOST = 6, 40
_HOPELESS = 11.5  # nats behind the best: context hardly ever makes up for that
_UNDERLINE = 0.68  # of a cell, from its top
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
        if "-" in texts and place.top > _UNDERLINE and charset.allows("_"):
            texts.append("_")  # which the network has no class for
        return [*marks, *texts] if shape_trust(place) < 1 else texts
    return [*texts, *marks] if len(character.strokes) == 1 else texts


@cache
def _allowed(charset: Charset) -> NDArray[np.intp]:
    return np.flatnonzero([charset.allows(text) for text in CHARACTERS])
