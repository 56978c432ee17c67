"""The paper's comparison: single-path matching beside Wagner-Fischer, on lone graphemes.

Each learns its own prototypes from the same synthetic graphemes, by the paper's rule. Both are
compiled alike, allocate nothing for a pair, and charge the same for each edit.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from prototypes.train.strings.samples import GRAPHEMES, write
from recognizer.hangul import graphemes
from recognizer.online.strings.coding import DIRECTIONS, Kind
from recognizer.online.strings.knowledge.condensing import condense
from recognizer.online.strings.matching import GAP, OTHER_KIND, match
from recognizer.runtime import kernel
from tests.benchmarks.report import print_table, timed

LIMIT = 13  # prototypes for a grapheme, as in the paper
SAMPLES = 1500  # syllables to learn from, and as many to test on
NARROW = 0.25

_KINDS, _WAYS = np.divmod(np.arange(len(Kind) * DIRECTIONS), DIRECTIONS)
_APART = np.abs(_WAYS[:, None] - _WAYS)
SUBSTITUTION = np.float32(
    np.minimum(_APART, DIRECTIONS - _APART) / 8 + OTHER_KIND * (_KINDS[:, None] != _KINDS)
)


class Strings(NamedTuple):
    symbols: np.ndarray
    edges: np.ndarray
    labels: np.ndarray

    @classmethod
    def of(cls, pairs):
        strings, labels = zip(*pairs, strict=True)
        return cls(np.concatenate(strings), np.cumsum([0, *map(len, strings)]), np.array(labels))


@kernel
def wagner_fischer(a, b, row):
    gap = np.float32(GAP)
    for j in range(len(b) + 1):
        row[j] = j * gap
    for i in range(len(a)):
        prices, diagonal = SUBSTITUTION[a[i]], row[0]
        left = row[0] = diagonal + gap
        for j in range(len(b)):
            above = row[j + 1]
            left = row[j + 1] = min(left + gap, min(above + gap, diagonal + prices[b[j]]))
            diagonal = above
    return row[len(b)]


@kernel
def _costs(inputs, prototypes, single_path):
    costs = np.empty((len(inputs.labels), len(prototypes.labels)), np.float32)
    room = np.empty(len(inputs.symbols) + len(prototypes.symbols), np.float32)
    for i in range(len(inputs.labels)):
        a = inputs.symbols[inputs.edges[i] : inputs.edges[i + 1]]
        for j in range(len(prototypes.labels)):
            b = prototypes.symbols[prototypes.edges[j] : prototypes.edges[j + 1]]
            costs[i, j] = match(a, b, room) if single_path else wagner_fischer(a, b, room)
    return costs


def compare(engine, cells):
    samples = _synthetic(seed=1)
    tests = {"synthetic": _synthetic(seed=2)}
    tests |= {name: _real(engine, own[:: 1 + len(own) // SAMPLES]) for name, own in cells.items()}
    rows = []
    for name, single_path in (("single path", True), ("Wagner-Fischer", False)):
        learnt = {role: _learn(pairs, single_path) for role, pairs in samples.items()}
        shares, seconds, count = [], 0, 0
        for by_role in tests.values():
            right = []
            for role, pairs in by_role.items():
                job = Strings.of(pairs), learnt[role], single_path
                costs, spent = timed(lambda job=job: _costs(*job))
                right += list(learnt[role].labels[costs.argmin(axis=1)] == job[0].labels)
                seconds += spent
            shares.append(f"{np.mean(right):.1%}")
            count += len(right)
        size = sum(len(prototypes.labels) for prototypes in learnt.values())
        rows.append([name, size, *shares, 1e6 * seconds / count])
    rows = [[*row[:-1], f"{row[-1]:.0f}", f"{row[-1] / rows[0][-1]:.1f}"] for row in rows]
    header = ["matcher", "prototypes", *tests, "µs a grapheme", "against single path"]
    print_table("Lone graphemes, by edit cost alone", header, rows)


def _learn(pairs, single_path):
    samples = Strings.of(pairs)

    def costs_under(sample):
        return _costs(samples, Strings.of([pairs[sample]]), single_path)[:, 0]

    nothing = np.full((samples.labels.max() + 1, len(pairs)), np.inf)
    chosen = condense(samples.labels.tolist(), costs_under, NARROW, nothing, LIMIT)
    return Strings.of(pairs[sample] for sample in chosen)


def _synthetic(seed):
    by_role = defaultdict(list)
    for each in write(seed, SAMPLES):
        for (role, grapheme), (first, last) in zip(graphemes(each.text), each.spans, strict=True):
            string = each.symbols[each.starts[first] : each.stops[last]]
            by_role[role].append((string, GRAPHEMES[role].index(grapheme)))
    return by_role


def _real(engine, cells):
    """Real ink has no marked splits, so the engine cuts it, knowing the label."""
    by_role = defaultdict(list)
    for text, cell in cells:
        attempt = engine.match(cell)
        for prototype, first, last in attempt.guesses_for([text])[0].matches:
            string = attempt.coding.symbols[attempt.cuts.starts[first] : attempt.cuts.stops[last]]
            label = GRAPHEMES[prototype.role].index(prototype.grapheme)
            by_role[prototype.role].append((string, label))
    return by_role
