"""Train the string engine's embedding and its prototypes, from the synthetic writer."""

import argparse
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import torch

from prototypes.loaders import shipped
from prototypes.loaders.strings import FILE, pack
from prototypes.train.strings.clusters import discriminants, seeds_of
from prototypes.train.strings.learn import Samples, fit_layouts
from prototypes.train.strings.metric import Metric
from prototypes.train.strings.samples import CodedCharacter, write
from prototypes.train.strings.spans import MISCUT, ROLES, draw_spans
from recognizer.files import write_atomically
from recognizer.online.strings.engine import Shipped

SEED = 1994
SYLLABLES = 112_000
WHOLES = 22_000
EPOCHS = 3
SURVEYED = 3  # one character in so many is enough to find the clusters and the layouts
SMALL = 30_000  # a corpus under this is surveyed whole, or a rare grapheme might get no prototype


def build(corpus: Sequence[CodedCharacter], epochs: int = EPOCHS) -> Shipped:
    generator = np.random.default_rng(SEED)
    torch.manual_seed(SEED)
    torch.set_flush_denormal(True)  # the odds of far prototypes would slow the products tenfold
    every = 1 if len(corpus) < SMALL else SURVEYED
    survey = [corpus[number] for number in generator.permutation(len(corpus))[::every]]
    table = draw_spans(survey, SEED)
    table = table.rows(table.labels != MISCUT)
    projection = discriminants(table, generator)
    tables = [table.rows(table.roles == role) for role in range(len(ROLES))]
    seeds = [seeds_of(own, projection, generator) for own in tables]

    metric = Metric(projection, seeds, table.outlines)
    metric.fit((draw_spans(corpus, SEED + 1 + epoch) for epoch in range(epochs)), epochs, generator)

    embedding, prototypes = metric.embedding(), []
    for role, own, own_seeds, trained in zip(ROLES, tables, seeds, metric.roles, strict=True):
        samples = Samples(role, own, embedding(own.outlines), survey)
        vectors, handicaps = (t.detach().numpy() for t in (trained.vectors(), trained.handicaps()))
        prototypes += samples.prototypes(own_seeds, vectors, handicaps)
    return Shipped(prototypes, embedding, fit_layouts(survey))


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--output", type=Path, default=shipped.FOLDER / FILE)
    parser.add_argument("--scale", type=float, default=1, help="a factor on the number of samples")
    parser.add_argument("--epochs", type=int, default=EPOCHS)
    given = parser.parse_args(arguments)
    corpus = write(SEED, round(given.scale * SYLLABLES), round(given.scale * WHOLES))
    knowledge = build(list(corpus), given.epochs)
    content = pack(knowledge)
    write_atomically(given.output, content)
    counts = Counter(prototype.level.value for prototype in knowledge.prototypes)
    print(f"{given.output}: {len(content):,} bytes; prototypes added by level: {dict(counts)}")


if __name__ == "__main__":
    main()
