"""Stage 2: telling a winner from its look-alikes, in the space that parts just those."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from recognizer.scan.classic.bayes import Classes, Gaussians
from recognizer.scan.classic.discriminant import discriminant
from recognizer.scan.classic.features import Features

SET_SIZE = 26  # the best in Kim, Kim and Yang's trials; under 15 leaves too few dimensions
VOTERS = 10  # a class's look-alikes are those most often this high among its candidates


@dataclass(frozen=True, eq=False)
class Space:
    """Some similar classes, and their optimum linear transform."""

    classes: Classes
    transform: Features

    @classmethod
    def of(cls, gaussians: Gaussians, classes: Classes) -> "Space":
        return cls(classes, discriminant(gaussians.scatter(classes), gaussians.means[classes]))

    def distances(self, point: Features, means: Features) -> Features:
        return (((means - point) @ self.transform) ** 2).sum(axis=1)


def similar_sets(candidates: list[Classes], size: int = SET_SIZE) -> NDArray[np.int64]:
    """Return each class and its look-alikes, given stage 1's candidates for its samples."""
    sets = []
    for label, rows in enumerate(candidates):
        votes = np.bincount(rows[:, :VOTERS].ravel(), minlength=len(candidates)).astype(float)
        # A class with few rivals fills its set from further down the lists.
        votes += np.bincount(rows.ravel(), minlength=len(candidates)) / (rows.size + 1)
        votes[label] = np.inf
        sets.append(np.argsort(-votes, kind="stable")[:size])
    return np.array(sets)
