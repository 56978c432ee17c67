"""The space in which outlines are compared with prototypes."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

PLAIN = 24  # dimensions that are linear in the outline
LEARNT = 24  # dimensions that come through the layers
DIMENSIONS = PLAIN + LEARNT

Matrix = NDArray[np.float32]


@dataclass(frozen=True, eq=False)
class Embedding:
    """The learnt half of a vector says which grapheme the ink is, and the plain half which form.

    The plain half also stays meaningful for a form that training never saw.
    """

    plain: Matrix
    layers: tuple[Matrix, ...]
    """The last row of each is its bias."""

    def __call__(self, outlines: Matrix) -> Matrix:
        """Return a vector for each row."""
        hidden = outlines
        for layer in self.layers:
            hidden = hidden @ layer[:-1]
            hidden += layer[-1]
            if layer is not self.layers[-1]:
                np.maximum(hidden, 0, out=hidden)
        return np.concatenate((outlines @ self.plain, hidden), axis=1)


def stretched(slopes: tuple[float, float]) -> Matrix:
    """Return the factors after which plain squared distances weigh the two halves so."""
    return np.sqrt(slopes, dtype=np.float32).repeat((PLAIN, LEARNT))
