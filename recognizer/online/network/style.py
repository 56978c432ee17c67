"""A writer's style, by maximum a posteriori (MAP) adaptation of the class means.

A sample moves every syllable that shares a factor with it. The model is generative, so it does not
favour the syllables that it has seen, as a classifier that is trained on them would.
"""

import math
from typing import NamedTuple

import numpy as np

from recognizer.online.network.class_means import (
    FACTORS,
    SHIPPED_FACTORS,
    VARIANCES,
    ClassMeans,
    Floats,
    Indices,
    indicators,
    whitener_of,
)

# Chosen on the development sets.
_LINEAR = 0.5  # the variance of a linear map of all the means, which ties ㅋ to ㄱ
_PRIOR_SAMPLES = 1000  # how many of the writer's own the shipped covariance is worth
_WEIGHT = 40.0  # nats for each e-fold of squared distance: Student's t, and not a Gaussian
_DISCOUNT = 0.27  # in the end, the shipped means count this much less than the writer's
_CREDIT = 3.0  # the same in choosing where to cut,
_FAR = 1.8  # for ink that is nearer than this many times the usual squared distance
_HALF_AT = 50  # samples, at which the discount and the credit count half


class Style(NamedTuple):
    shipped: ClassMeans
    whitener: Floats
    vectors: Floats
    """The writer's own, for all the `FACTORS`."""
    trust: float
    """From 0 to 1, as the samples grow."""

    @classmethod
    def fit(cls, shipped: ClassMeans, embeddings: Floats, syllables: Indices) -> "Style":
        """Gaussian process regression of the residuals, with a kernel over the syllables."""
        distinct, rows, counts = np.unique(syllables, return_inverse=True, return_counts=True)
        means = shipped.of(distinct)
        residuals = embeddings @ shipped.whitener - means[rows]
        averages = np.zeros_like(means)
        np.add.at(averages, rows, residuals / counts[rows, None].astype(np.float32))

        design = indicators(FACTORS[distinct], len(VARIANCES))
        varying = np.vstack([0 * shipped.vectors[:1], shipped.vectors[1:]])  # less the grand mean
        centred = means - shipped.vectors[0]
        linear = _LINEAR / np.square(centred).sum(axis=1).mean()
        covariances = VARIANCES[:, None] * design.T  # of each factor with each seen syllable
        covariances[: len(varying)] += linear * varying @ centred.T
        kernel = design @ covariances
        weights = np.linalg.solve(kernel + np.diag(1 / counts).astype(np.float32), averages)
        vectors = covariances @ weights
        vectors[: len(varying)] += shipped.vectors

        errors = residuals - (kernel @ weights)[rows]
        scatter = errors.T @ errors / max(np.square(errors).mean(), 1e-6)
        prior = _PRIOR_SAMPLES * np.eye(len(scatter), dtype=np.float32)
        own = whitener_of((scatter + prior) / (len(errors) + _PRIOR_SAMPLES))
        trust = len(errors) / (len(errors) + _HALF_AT)
        return cls(shipped, shipped.whitener @ own, vectors @ own, trust)

    def costs(self, embedding: Floats, syllables: Indices) -> Floats:
        """Return how much less like each syllable the ink is in this hand than in any, in nats.

        Only the differences between them count.
        """
        own = _log_distances(embedding @ self.whitener, self.vectors[FACTORS[syllables]])
        shipped = self.shipped.vectors[SHIPPED_FACTORS[syllables]]
        usual = _log_distances(embedding @ self.shipped.whitener, shipped)
        return np.float32(_WEIGHT) * (own - np.float32(1 - _DISCOUNT * self.trust) * usual)

    def credit(self, embedding: Floats, syllable: int) -> float:
        """Return the nats for the ink's being that one syllable, and not more or less than one."""
        (own,) = _log_distances(embedding @ self.whitener, self.vectors[FACTORS[[syllable]]])
        return _CREDIT * self.trust * max(math.log(_FAR * len(embedding)) - float(own), 0)


def _log_distances(point: Floats, factors: Floats) -> Floats:
    away = factors.sum(axis=1) - point
    return np.log(np.einsum("ij,ij->i", away, away))
