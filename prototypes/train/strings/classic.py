"""Grow the classic pen engine's prototypes by Kwon and Kwon's rule: condensed nearest neighbour.

Each level of cursiveness goes on from the one before, with more writers, and faster ones.
"""

import argparse
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from prototypes.loaders import shipped
from prototypes.loaders.classic_pen import FILE, String, pack
from prototypes.train.strings.samples import GRAPHEMES, write
from recognizer.files import write_atomically
from recognizer.hangul import Role, graphemes
from recognizer.online.options import Cursiveness
from recognizer.online.strings.coding import in_context
from recognizer.online.strings.knowledge.condensing import CondensingRule, condense
from recognizer.online.strings.matching import Strings, match


class TrainingStage(NamedTuple):
    """The samples that one level adds."""

    syllables: int
    wholes: int
    most_cursive: float


SEED = 1994
STAGES = {
    Cursiveness.WEAK: TrainingStage(2500, 1200, 0.2),
    Cursiveness.MEDIUM: TrainingStage(6000, 1500, 0.55),
    Cursiveness.STRONG: TrainingStage(12_000, 2000, 1.0),
}
# A margin that is tiny, as in the paper, keeps oddities and few of the ordinary forms beside them.
RULE = CondensingRule(margin=2, ratio=1.5, miswritten=1.15)


def build(scale: float = 1) -> list[String]:
    samples: list[String] = []
    prototypes: list[String] = []
    for seed, (level, stage) in enumerate(STAGES.items(), SEED):
        samples += _samples(seed, stage, scale, level)
        for role in Role:
            own, known = ([s for s in some if s.role is role] for some in (samples, prototypes))
            prototypes += [sample._replace(level=level) for sample in grow(own, known)]
    return prototypes


def grow(samples: Sequence[String], prototypes: Sequence[String]) -> list[String]:
    """Return the samples of one role that the rule adds to the prototypes that it has."""
    names = GRAPHEMES[samples[0].role]
    strings = Strings.of([sample.symbols for sample in samples])

    def costs_under(prototype: String) -> NDArray[np.int32]:
        return match(in_context(prototype.symbols), strings)  # the same either way round

    known = np.full((len(names), len(samples)), np.inf, np.float32)
    for prototype in prototypes:
        row = known[names.index(prototype.grapheme)]
        np.minimum(row, costs_under(prototype), out=row)
    labels = [names.index(sample.grapheme) for sample in samples]
    chosen = condense(labels, lambda sample: costs_under(samples[sample]), RULE, known)
    return [samples[sample] for sample in chosen]


def _samples(seed: int, stage: TrainingStage, scale: float, level: Cursiveness) -> Iterator[String]:
    counts = round(scale * stage.syllables), round(scale * stage.wholes)
    for each in write(seed, *counts, stage.most_cursive):
        for (role, grapheme), (first, last) in zip(graphemes(each.text), each.spans, strict=True):
            yield String(role, grapheme, level, each.symbols[each.starts[first] : each.stops[last]])


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--output", type=Path, default=shipped.FOLDER / FILE)
    parser.add_argument("--scale", type=float, default=1, help="a factor on the number of samples")
    given = parser.parse_args(arguments)
    prototypes = build(given.scale)
    content = pack(prototypes)
    write_atomically(given.output, content)
    counts = Counter(prototype.level.value for prototype in prototypes)
    print(f"{given.output}: {len(content):,} bytes; prototypes added by level: {dict(counts)}")


if __name__ == "__main__":
    main()
