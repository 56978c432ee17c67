"""The plain half of the embedding, and the clusters in it that become prototypes."""

from typing import NamedTuple

import numpy as np

from prototypes.train.strings.spans import Integers, SpanTable
from recognizer.online.options import Cursiveness
from recognizer.online.strings.knowledge.condensing import squared_distances
from recognizer.online.strings.knowledge.embedding import PLAIN, Matrix
from recognizer.online.strings.knowledge.outline import FEATURES, SHAPE

FORMS = 5  # clusters for each grapheme, for the analysis alone
SHRINKAGE = 0.3  # towards plain distances: real hands vary where the synthetic one does not
SCALE = 0.25  # a sample then costs about a nat against its own cluster, so the learnt half leads
DENSITY = 0.25  # prototypes for a grapheme at each level, times the square root of its samples
ROUNDS = 5  # of k-means; training moves the prototypes further anyway


class Seeds(NamedTuple):
    """The prototypes of one role before training."""

    centres: Matrix
    labels: Integers
    levels: Integers


def discriminants(table: SpanTable, generator: np.random.Generator) -> Matrix:
    """Return the projection that best parts the forms, wherever in the box they stand."""
    shapes = table.outlines[:, :SHAPE]
    fitted = np.empty_like(shapes)
    for role, label in sorted(set(zip(table.roles.tolist(), table.labels.tolist(), strict=True))):
        own = (table.roles == role) & (table.labels == label)
        centres = cluster(shapes[own], FORMS, generator)
        fitted[own] = centres[squared_distances(shapes[own], centres).argmin(axis=1)]
    within = np.cov((shapes - fitted).T)
    within += SHRINKAGE * within.diagonal().mean() * np.eye(SHAPE)
    whitener = np.linalg.inv(np.linalg.cholesky(within)).T
    directions = np.linalg.eigh(np.cov((fitted @ whitener).T)).eigenvectors[:, -PLAIN:]
    return np.pad(SCALE * whitener @ directions, ((0, FEATURES - SHAPE), (0, 0))).astype(np.float32)


def seeds_of(table: SpanTable, projection: Matrix, generator: np.random.Generator) -> Seeds:
    """Cluster each grapheme of one role, level by level."""
    points, seeds = table.outlines @ projection, []
    for label in np.unique(table.labels):
        own = table.labels == label
        count = max(1, round(DENSITY * own.sum() ** 0.5))
        for level in range(len(Cursiveness)):
            centres = cluster(points[own & (table.levels == level)], count, generator)
            seeds += [(centre, label, level) for centre in centres]
    return Seeds(*map(np.array, zip(*seeds, strict=True)))


def cluster(points: Matrix, count: int, generator: np.random.Generator) -> Matrix:
    """k-means: return up to `count` centres."""
    centres = points[generator.choice(len(points), min(count, len(points)), replace=False)]
    for _ in range(ROUNDS if len(points) else 0):
        owners = squared_distances(points, centres).argmin(axis=1)
        members = np.equal.outer(np.unique(owners), owners).astype(np.float32)
        centres = members @ points / members.sum(axis=1, keepdims=True)
    return centres
