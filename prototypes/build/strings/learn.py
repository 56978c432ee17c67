"""From the samples of one role to its prototypes."""

import hashlib

import numpy as np

from prototypes.build.strings.metric import Integers, Matrix, Model, cluster, discriminants, tune
from prototypes.build.strings.samples import GRAPHEMES, MISCUT, Samples
from recognizer.hangul import Role
from recognizer.online.bank import Prototype
from recognizer.online.learning import Sample, condense, squared_distances
from recognizer.online.options import Cursiveness

REACH = (0.35, 0.8)  # the most cursive writers whom the weak and the medium level have to read
SEEDS = 0.55  # prototypes for a grapheme at each level, times the square root of its samples
STEPS = 1500
NARROW = 0.5  # nats; the paper's "tiny margin"
MISWRITTEN = 2.0  # a sample that another grapheme wins by more is dropped, as the paper's were
PROBED = 6000  # samples of each role that the paper's rule goes through
EXCEPTION = 4.0  # the handicap of a prototype that stands for one sample, not for a cluster


def learn(
    role: Role, samples: Samples, generator: np.random.Generator, steps: int = STEPS
) -> tuple[Matrix, list[Prototype]]:
    """Return the role's projection and its prototypes."""
    outlines, labels = np.array(samples.outlines), np.array(samples.labels)
    levels = np.searchsorted(REACH, samples.cursiveness)
    real = np.flatnonzero(labels != MISCUT)
    projection = discriminants(outlines[real], labels[real], generator)
    model = _seeded(projection, outlines @ projection, labels, levels, generator)
    tune(model, outlines, labels, levels, steps, generator)

    points = outlines @ model.projection
    prototypes = []
    for vector, handicap, label, level in zip(
        model.vectors, model.handicaps, model.labels, model.levels, strict=True
    ):
        kin = np.flatnonzero((labels == label) & (levels <= level))
        ink = samples.inks[kin[((points[kin] - vector) ** 2).sum(axis=1).argmin()]]
        prototypes.append(_prototype(role, label, ink, vector, level, handicap))
    for level in range(len(Cursiveness)):
        probed = real[:PROBED][levels[real[:PROBED]] <= level]
        active = [p for p in prototypes if list(Cursiveness).index(p.level) <= level]
        for s in probed[_exceptions(role, points[probed], labels[probed], active)]:
            prototypes.append(
                _prototype(role, labels[s], samples.inks[s], points[s], level, EXCEPTION)
            )
    return model.projection, list({p.id: p for p in reversed(prototypes)}.values())[::-1]


def _seeded(
    projection: Matrix,
    points: Matrix,
    labels: Integers,
    levels: Integers,
    generator: np.random.Generator,
) -> Model:
    seeds = []
    for label in range(labels.max() + 1):
        count = round(SEEDS * np.count_nonzero(labels == label) ** 0.5 / 2)
        for level in range(len(Cursiveness)):
            centres, _ = cluster(points[(labels == label) & (levels == level)], count, generator)
            seeds += [(centre, label, level) for centre in centres]
    vectors, seed_labels, seed_levels = map(np.array, zip(*seeds, strict=True))
    return Model(projection, vectors, np.zeros(len(seeds), np.float32), seed_labels, seed_levels)


def _exceptions(role: Role, points: Matrix, labels: Integers, known: list[Prototype]) -> Integers:
    """Apply the paper's rule, and return the samples that it makes prototypes."""
    costs = squared_distances(np.array([p.vector for p in known]), points)
    best = np.full((len(GRAPHEMES[role]), len(points)), np.inf, np.float32)
    for prototype, row in zip(known, costs, strict=True):
        label = GRAPHEMES[role].index(prototype.grapheme)
        best[label] = np.minimum(best[label], row + prototype.handicap)
    own = best[labels, np.arange(len(points))]
    # Some characters, such as O and 0, have one shape; no prototype could tell them apart.
    fair = np.flatnonzero(
        (own < best.min(axis=0) + MISWRITTEN) & (best.min(axis=0) > EXCEPTION + NARROW)
    )
    points = points[fair]

    def costs_under(sample: int) -> Matrix:
        return ((points - points[sample]) ** 2).sum(axis=1) + EXCEPTION

    return fair[condense(labels[fair].tolist(), costs_under, NARROW, best[:, fair])]


def _prototype(
    role: Role, label: int, ink: Sample, vector: Matrix, level: int, handicap: float
) -> Prototype:
    # Named after its ink, so that a profile never disables a different one after a rebuild.
    name = hashlib.sha1(ink.vertices.round().tobytes(), usedforsecurity=False).hexdigest()[:10]
    grapheme, setting = GRAPHEMES[role][label], list(Cursiveness)[level]
    return Prototype(
        role[0] + name, role, grapheme, *ink, vector, setting, handicap=float(handicap)
    )
