"""Training the learnt half of the embedding, and where the prototypes lie in it.

`exp(MISCUT_COST - cost)` is made to be the odds that a span is a prototype's grapheme rather
than a miscut. Odds multiply along a syllable, so costs add, however the ink is cut.
"""

from collections.abc import Iterator, Sequence
from itertools import chain, pairwise

import numpy as np
import torch
from torch import Tensor, nn

from prototypes.train import loop
from prototypes.train.strings.clusters import Seeds
from prototypes.train.strings.spans import MISCUT, SpanTable
from recognizer.online.options import Cursiveness
from recognizer.online.strings.knowledge.condensing import SAMPLE_HANDICAP, SAMPLE_SLOPES
from recognizer.online.strings.knowledge.embedding import LEARNT, Embedding, Matrix, stretched
from recognizer.online.strings.knowledge.outline import FEATURES

WIDTHS = (FEATURES, 192, 128, LEARNT)
MISCUT_COST = 12.0  # the cost at which a span is as likely a miscut as a grapheme
PULL = 0.03  # towards a sample's own prototype, so that distances also mean likeness
JITTER = 0.3  # of the features' spread, added as noise; 0.7 and 1.2 read real ink no better
AMONG_SAMPLES = 0.3  # the weight of that loss; the shipped prototypes matter most
BATCH = 512
RATE = 0.006
WARM_UP = 20  # steps
PACE = 4  # prototypes move this much faster than weights, since each sees few samples
NEVER = 70.0  # a cost whose odds are nothing beside any that matter, and still a normal float


class Prototypes(nn.Module):
    """Those of one role. Their plain halves stay at the centres of their clusters."""

    def __init__(self, seeds: Seeds) -> None:
        super().__init__()
        self.plain, self.labels, levels = map(torch.from_numpy, seeds)
        self.barred = NEVER * (levels > torch.arange(len(Cursiveness))[:, None])
        codes = 0.2 * torch.randn(int(self.labels.max()) + 1, LEARNT)
        self.learnt = nn.Parameter(codes[self.labels] / PACE)
        self.penalties = nn.Parameter(torch.full((len(levels),), 0.01))

    def vectors(self) -> Tensor:
        return torch.cat([self.plain, PACE * self.learnt], dim=1)

    def handicaps(self) -> Tensor:
        return PACE * self.penalties.abs()

    def loss(self, points: Tensor, labels: Tensor, levels: Tensor) -> Tensor:
        vectors = self.vectors()
        constants = MISCUT_COST - vectors.square().sum(dim=1) - self.handicaps() - self.barred
        logits = torch.addmm(constants[levels], points, 2 * vectors.T)
        odds = (logits - points.square().sum(dim=1, keepdim=True)).clamp(min=-NEVER).exp()
        return _surprise(odds, labels, self.labels, PULL).sum()


def _loss_among_samples(points: Tensor, labels: Tensor) -> Tensor:
    """Let the graphemes of a batch stand as prototypes for each other, as a user's lessons will."""
    points, real = points * torch.from_numpy(stretched(SAMPLE_SLOPES)), labels != MISCUT
    squares = points.square().sum(dim=1)
    distances = squares[:, None] + torch.addmm(squares[real], points, -2 * points[real].T)
    others = ~torch.eye(len(labels), dtype=torch.bool)[:, real]
    odds = (MISCUT_COST - SAMPLE_HANDICAP - distances).clamp(min=-NEVER).exp() * others
    has_kin = ~real | (others & (labels[:, None] == labels[real])).any(dim=1)
    return _surprise(odds[has_kin], labels[has_kin], labels[real], pull=0).sum()


def _surprise(odds: Tensor, labels: Tensor, column_labels: Tensor, pull: float) -> Tensor:
    own = (odds * (labels[:, None] == column_labels)).sum(dim=1) + (labels == MISCUT)
    return odds.sum(dim=1).log1p() - (1 + pull) * own.log()


class Metric(nn.Module):
    def __init__(self, projection: Matrix, seeds: Sequence[Seeds], outlines: Matrix) -> None:
        super().__init__()
        self.projection = projection
        self.mean, self.spread = outlines.mean(axis=0), outlines.std(axis=0).mean()
        self.layers = nn.ModuleList(nn.Linear(*sizes) for sizes in pairwise(WIDTHS))
        self.roles = nn.ModuleList(map(Prototypes, seeds))

    def loss(self, batch: SpanTable, noise: Tensor, generator: np.random.Generator) -> Tensor:
        """The rows are in order of role. Each is read at a level that has to read its writer."""
        hidden = (torch.from_numpy((batch.outlines - self.mean) / self.spread) + noise) / 2
        for layer in self.layers[:-1]:
            hidden = layer(hidden).relu()
        plain = torch.from_numpy(batch.outlines @ self.projection)
        points = torch.cat([plain, self.layers[-1](hidden)], dim=1)
        labels = torch.from_numpy(batch.labels)
        levels = torch.from_numpy(generator.integers(batch.levels, len(Cursiveness)))
        edges = pairwise(batch.roles.searchsorted(range(len(self.roles) + 1)))
        losses = [
            role.loss(points[a:b], labels[a:b], levels[a:b])
            + AMONG_SAMPLES * _loss_among_samples(points[a:b], labels[a:b])
            for role, (a, b) in zip(self.roles, edges, strict=True)
        ]
        return torch.stack(losses).sum() / len(points)

    def fit(self, epochs: Iterator[SpanTable], count: int, generator: np.random.Generator) -> None:
        first = next(epochs)
        noise = JITTER * torch.randn(40 * BATCH, FEATURES)  # drawn once: drawing is slow

        def losses() -> Iterator[Tensor]:
            for table in chain([first], epochs):
                order = generator.permutation(len(table.roles))
                for rows in order[: len(order) // BATCH * BATCH].reshape(-1, BATCH):
                    batch = table.rows(rows[table.roles[rows].argsort(kind="stable")])
                    start = generator.integers(39 * BATCH)
                    yield self.loss(batch, noise[start : start + BATCH], generator)

        schedule = loop.Schedule(count * (len(first.roles) // BATCH), RATE, WARM_UP, decay=2 / 3)
        loop.train(self, losses(), schedule, [layer.weight for layer in self.layers[:-1]])

    def embedding(self) -> Embedding:
        """Return the embedding of raw outlines, with the scaling folded into the first layer."""
        layers = [
            torch.vstack([layer.weight.T, layer.bias]).detach().numpy() for layer in self.layers
        ]
        layers[0][:-1] /= 2 * self.spread
        layers[0][-1] -= self.mean @ layers[0][:-1]
        return Embedding(self.projection, tuple(layers))
