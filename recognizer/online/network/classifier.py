"""The pen network: one probability for every character, from the ink alone."""

import string
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from recognizer.hangul import JAMO, SYLLABLES
from recognizer.ink.model import Stroke
from recognizer.online.network.features import extract_features
from recognizer.online.options import PUNCTUATION
from recognizer.runtime import kernel, open_network

SYMBOLS = JAMO + string.digits + string.ascii_letters + PUNCTUATION
CHARACTERS = SYLLABLES + SYMBOLS
"""What the network's outputs stand for. What is left of probability 1 means "no one character"."""
INDEX = {text: index for index, text in enumerate(CHARACTERS)}

_BATCH = 16  # characters that share one pass over the weights, for a third of the time each


class Embeddings(NamedTuple):
    """Two hidden layers, in which like handwriting lies close together."""

    last: NDArray[np.float32]
    path: NDArray[np.float32]
    """Of the path tower. It is farther from the answer, and so keeps more of the writer's style."""


@dataclass(frozen=True)
class Prediction:
    costs: NDArray[np.float32]
    """-ln P for each of `CHARACTERS`."""
    embeddings: Embeddings


class Network:
    def __init__(self, model: bytes) -> None:
        self._session = open_network(model)
        if self._session.get_modelmeta().custom_metadata_map.get("symbols") != SYMBOLS:
            raise ValueError("the weights were trained for another list of characters")

    def predict(self, characters: Sequence[Sequence[Stroke]]) -> Iterator[Prediction]:
        for start in range(0, len(characters), _BATCH):
            paths, pictures = extract_features(characters[start : start + _BATCH])
            costs, *layers = self._session.run(None, {"paths": paths, "pictures": pictures})
            yield from map(Prediction, costs, map(Embeddings, *layers))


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
