"""Stage 1: the Bayes distance (x-μ)ᵀ Σ⁻¹ (x-μ) + ln|Σ| to each class."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from recognizer.runtime import kernel
from recognizer.scan.classic.features import Features

Classes = NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class Gaussians:
    """A normal distribution per class. Σ keeps its main axes, and one variance for all others.

    With as many axes as features, that is the whole covariance.
    """

    means: Features  # class, feature
    axes: Features  # class, feature, axis
    variances: Features  # class, axis
    rest: Features  # class

    @classmethod
    def fit(cls, samples: Sequence[Features], axis_count: int, shrinkage: float) -> "Gaussians":
        """Learn from each class's samples, pulling variances towards the mean of all."""
        spreads, axes = [], []
        for rows in samples:
            spread, directions = np.linalg.eigh(np.cov(rows, rowvar=False))
            spreads.append(spread[::-1])
            axes.append(directions[:, ::-1][:, :axis_count].astype(np.float32))
        variances = (1 - shrinkage) * np.array(spreads) + shrinkage * np.mean(spreads)
        others = variances[:, min(axis_count, variances.shape[1] - 1) :]
        return cls(
            np.array([rows.mean(axis=0) for rows in samples], np.float32),
            np.array(axes),
            variances[:, :axis_count].astype(np.float32),
            others.mean(axis=1).astype(np.float32),
        )

    @cached_property
    def log_determinants(self) -> Features:
        others = self.means.shape[1] - self.variances.shape[1]
        total = np.log(self.variances).sum(axis=1) + others * np.log(self.rest)
        return np.asarray(total, np.float32)

    @cached_property
    def _discounts(self) -> Features:
        """How much less a step along each axis counts than one in any other direction."""
        return np.reciprocal(self.rest[:, None]) - np.reciprocal(self.variances)

    def distances(self, points: Features, classes: Classes) -> Features:
        """Return the distance of each point to each class in its row of `classes`."""
        squares = _mahalanobis(points, classes, self.means, self.axes, self._discounts, self.rest)
        return squares + self.log_determinants[classes]

    def nearest(self, points: Features, count: int, shortlist: int) -> tuple[Classes, Features]:
        """Return each point's `count` best classes, best first, and their distances.

        Only the `shortlist` classes with the nearest means are measured in full.
        """
        rough = (self.means**2).sum(axis=1) - 2 * points @ self.means.T
        shortlist = min(shortlist, len(self.means))
        classes = np.argpartition(rough, shortlist - 1, axis=1)[:, :shortlist].copy()
        distances = self.distances(points, classes)
        order = distances.argsort(axis=1)[:, :count]
        return np.take_along_axis(classes, order, 1), np.take_along_axis(distances, order, 1)

    def scatter(self, classes: Classes) -> NDArray[np.float32]:
        """The mean covariance of some classes."""
        excess = np.sqrt((self.variances[classes] - self.rest[classes, None]).clip(0))
        stretched = np.hstack(list(self.axes[classes] * excess[:, None]))
        identity = np.eye(self.means.shape[1], dtype=np.float32)
        return stretched @ stretched.T / len(classes) + self.rest[classes].mean() * identity


@kernel
def _mahalanobis(
    points: Features,
    classes: Classes,
    means: Features,
    axes: Features,
    discounts: Features,
    rest: Features,
) -> Features:
    squares = np.empty(classes.shape, np.float32)
    along = np.empty(axes.shape[2], np.float32)
    for row in range(len(points)):
        for column, label in enumerate(classes[row]):
            point, mean, directions = points[row], means[label], axes[label]
            plain = 0.0
            along[:] = 0
            for feature in range(len(point)):
                offset = point[feature] - mean[feature]
                plain += offset * offset
                for axis in range(len(along)):  # innermost, where it becomes one vector operation
                    along[axis] += directions[feature, axis] * offset
            total = plain / rest[label]
            for axis in range(len(along)):
                total -= discounts[label, axis] * along[axis] ** 2
            squares[row, column] = total
    return squares
