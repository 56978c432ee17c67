"""Learning a projection of outlines, and where prototypes lie under it.

Discriminant analysis of clusters gives a start. Gradient descent then makes `exp(-cost)`
behave as a likelihood: of each grapheme against the others, and against a miscut span.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from prototypes.build.strings.samples import MISCUT
from recognizer.online.bank import DIMENSIONS
from recognizer.online.learning import squared_distances

MISCUT_COST = 12.0  # the cost at which a span is as likely a miscut as a grapheme
PULL = 0.03  # towards a sample's own prototype, so that distances also mean likeness
SHRINKAGE = 0.3  # towards plain distances: real hands vary where the synthetic one does not
JITTER = 0.35  # of each feature's spread, added as noise for the same reason
BATCH = 256
RATE = 0.02

Matrix = NDArray[np.float32]
Integers = NDArray[np.int64]


@dataclass
class Model:
    """Prototypes are sorted by label."""

    projection: Matrix
    vectors: Matrix
    handicaps: Matrix
    labels: Integers
    levels: Integers


def cluster(points: Matrix, count: int, generator: np.random.Generator) -> tuple[Matrix, Integers]:
    """k-means: return the centres, and the centre of each point."""
    centres = points[generator.choice(len(points), min(count, len(points)), replace=False)]
    for _ in range(6):
        owners = squared_distances(points, centres).argmin(axis=1)
        members = np.equal.outer(np.unique(owners), owners).astype(np.float32)
        centres = members @ points / members.sum(axis=1, keepdims=True)
    return centres, squared_distances(points, centres).argmin(axis=1)


def discriminants(outlines: Matrix, labels: Integers, generator: np.random.Generator) -> Matrix:
    """Return the projection that best parts the forms, taken as clusters within each grapheme."""
    fitted = np.empty_like(outlines)
    for label in np.unique(labels):
        centres, owners = cluster(outlines[labels == label], 5, generator)
        fitted[labels == label] = centres[owners]
    within = np.cov((outlines - fitted).T)
    within += SHRINKAGE * within.diagonal().mean() * np.eye(len(within))
    whitener = np.linalg.inv(np.linalg.cholesky(within)).T
    directions = np.linalg.eigh(np.cov((fitted @ whitener).T)).eigenvectors[:, -DIMENSIONS:]
    return (0.5 * whitener @ directions).astype(np.float32)


def tune(
    model: Model,
    outlines: Matrix,
    labels: Integers,
    levels: Integers,
    steps: int,
    generator: np.random.Generator,
) -> None:
    """Adam. A batch is read at one level, with the samples and prototypes up to that level."""
    mean, spread = outlines.mean(axis=0), outlines.std(axis=0).mean()
    model.vectors -= mean @ model.projection  # centred, the two kinds of step do not fight
    parameters = model.projection, model.vectors, model.handicaps
    moments = [(np.zeros_like(p), np.zeros_like(p)) for p in parameters]
    pools = [np.flatnonzero(levels <= level) for level in range(model.levels.max() + 1)]
    for step in range(steps):
        level = step % len(pools)
        batch = generator.choice(pools[level], BATCH)
        noise = generator.standard_normal((BATCH, len(mean)), np.float32) * (JITTER * spread)
        gradients = _gradients(model, outlines[batch] - mean + noise, labels[batch], level)
        rate = RATE * min(1, (step + 1) / 30) * (1 - step / steps)
        for parameter, gradient, (first, second), pace in zip(
            parameters, gradients, moments, (0.2, 1, 1), strict=True
        ):
            first += 0.1 * (gradient - first)
            second += max(0.01, 1 / (step + 1)) * (gradient**2 - second)
            parameter -= rate * pace * first / (np.sqrt(second) + 1e-4)
        np.maximum(model.handicaps, 0, out=model.handicaps)
    model.vectors += mean @ model.projection


def _gradients(
    model: Model, outlines: Matrix, labels: Integers, level: int
) -> tuple[Matrix, Matrix, Matrix]:
    active = model.levels <= level
    points, vectors = outlines @ model.projection, model.vectors[active]
    costs = squared_distances(points, vectors) + model.handicaps[active]
    odds = np.exp(MISCUT_COST - np.minimum(costs, 60))
    own = odds * np.equal.outer(labels, model.labels[active])
    own *= (1 + PULL) / (own.sum(axis=1, keepdims=True) + np.equal(labels, MISCUT)[:, None])
    slopes = (own - odds / (1 + odds.sum(axis=1, keepdims=True))) / len(labels)
    slopes[np.abs(slopes) < 1e-9] = 0  # denormal numbers would slow the products tenfold
    by_point = 2 * (slopes.sum(axis=1)[:, None] * points - slopes @ vectors)
    by_vector, by_handicap = np.zeros_like(model.vectors), np.zeros_like(model.handicaps)
    by_handicap[active] = slopes.sum(axis=0)
    by_vector[active] = 2 * (by_handicap[active, None] * vectors - slopes.T @ points)
    return outlines.T @ by_point, by_vector, by_handicap
