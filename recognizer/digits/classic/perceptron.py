"""The 176-120-10 perceptron."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from recognizer.digits.classic.features import Features

HIDDEN = 120

_ALLOWANCE = 0.9  # the paper's: a cut piece is never as clean as a lone digit


@dataclass(frozen=True, eq=False)
class Perceptron:
    """Each digit has an output of its own, so all ten can be low for what is no digit."""

    hidden: NDArray[np.float32]  # weights by input, then a row of biases
    output: NDArray[np.float32]
    lone_confidence: float  # its mean on lone digits that it did not learn from

    @property
    def threshold(self) -> float:
        """The mean confidence that a reading must reach to be accepted."""
        return _ALLOWANCE * self.lone_confidence

    def confidences(self, features: Features) -> NDArray[np.float32]:
        hidden = np.maximum(features @ self.hidden[:-1] + self.hidden[-1], 0)
        return 1 / (1 + np.exp(-(hidden @ self.output[:-1] + self.output[-1]).clip(-30, 30)))
