"""The line network: log probabilities for each frame of the pen's path."""

from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from recognizer.online.lines.alphabet import HEADS, SYMBOLS
from recognizer.online.lines.features import Frames
from recognizer.online.lines.normalization import Floats
from recognizer.runtime import open_network

_EDGES = [0, *accumulate(HEADS)]


class Outputs(NamedTuple):
    """A row for each frame; `alphabet.HEADS` says what the columns are."""

    boundary: Floats
    blank: Floats
    formula: Floats
    opening: Floats
    medial: Floats
    final: Floats


class LineNetwork:
    def __init__(self, model: bytes) -> None:
        self._session = open_network(model)
        if self._session.get_modelmeta().custom_metadata_map.get("symbols") != SYMBOLS:
            raise ValueError("the weights were trained for another list of characters")

    def predict(self, frames: Frames) -> Outputs:
        inputs = {"path": frames.path, "picture": frames.picture}
        (logits,) = self._session.run(None, inputs | {"columns": frames.columns.astype(np.int64)})
        logits -= np.maximum.reduceat(logits, _EDGES[:-1], axis=1).repeat(HEADS, axis=1)
        logits -= np.log(np.add.reduceat(np.exp(logits), _EDGES[:-1], axis=1)).repeat(HEADS, axis=1)
        return Outputs(*(logits[:, first:stop] for first, stop in pairwise(_EDGES)))


def log_softmax(logits: Floats) -> Floats:
    logits = logits - logits.max(axis=-1, keepdims=True)
    return logits - np.log(np.exp(logits).sum(axis=-1, keepdims=True))
