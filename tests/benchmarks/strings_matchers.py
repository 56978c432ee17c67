"""The paper's comparison: single-path matching beside Wagner-Fischer, on lone graphemes.

Each learns its own prototypes from the same synthetic graphemes, by the paper's rule. Both are
compiled alike, and look the same costs up in tables.
"""

from collections import defaultdict

import numpy as np

from prototypes.train.strings.classic import RULE
from prototypes.train.strings.samples import GRAPHEMES, write
from recognizer.hangul import graphemes
from recognizer.online.strings.coding import END, in_context
from recognizer.online.strings.knowledge.condensing import condense
from recognizer.online.strings.matching import (
    GAPS,
    STEPS,
    SUBSTITUTIONS,
    Strings,
    advance,
    begin,
    edit_path,
    gaps_of,
)
from recognizer.runtime import kernel
from tests.benchmarks.report import print_table, timed

LIMIT = 13  # prototypes for a grapheme, as in the paper
SAMPLES = 1500  # syllables to learn from, and as many to test on
MOST_CURSIVE = 0.3
ROUNDS = 2  # the quickest counts
# With whole numbers the compiler makes branches of the minima, and takes over twice as long.
PRICES = SUBSTITUTIONS.astype(np.float32), GAPS.astype(np.float32)


@kernel
def wagner_fischer(substitutions, gaps, a, b, row):
    row[0] = 0
    for j in range(len(b)):
        row[j + 1] = row[j] + gaps[b[j]]
    for code in a:
        prices, gap, diagonal = substitutions[code], gaps[code], row[0]
        left = row[0] = diagonal + gap
        rest = row[1:]
        for j in range(len(b)):
            above = rest[j]
            left = rest[j] = min(left + gaps[b[j]], min(above + gap, diagonal + prices[b[j]]))
            diagonal = above
    return row[len(b)]


@kernel
def _each(strings):
    stops = np.flatnonzero(strings.codes == END)
    return [strings.codes[strings.starts[k] : stops[k]] for k in range(len(stops))]


@kernel
def _by_single_path(steps, gaps, inputs, prototypes):
    costs = np.empty((len(inputs.starts), len(prototypes.starts)), np.int32)
    for i, a in enumerate(_each(inputs)):
        paths, saved = begin(prototypes.starts)
        advance(steps, a, prototypes.codes, paths, len(saved), saved)
        inserted = gaps_of(gaps, a)
        for j in range(len(saved)):
            costs[i, j] = inserted + prototypes.gaps[j] - saved[j]
    return costs


@kernel
def _by_wagner_fischer(substitutions, gaps, inputs, prototypes):
    costs = np.empty((len(inputs.starts), len(prototypes.starts)), np.int32)
    row, strings = np.empty(len(prototypes.codes), np.float32), _each(prototypes)
    for i, a in enumerate(_each(inputs)):
        for j, b in enumerate(strings):
            costs[i, j] = wagner_fischer(substitutions, gaps, a, b, row)
    return costs


def _steps(a, b):
    """The path stops with the first string that ends, since the rest is a sum known beforehand."""
    return 1 + sum(i < len(a) and j < len(b) for _, i, j, _ in edit_path(a, b))


MATCHERS = {
    "single path": (lambda *strings: _by_single_path(STEPS, GAPS, *strings), _steps),
    "Wagner-Fischer": (
        lambda *strings: _by_wagner_fischer(*PRICES, *strings),
        lambda a, b: len(a) * len(b),
    ),
}


def compare(engine, cells):
    samples = _synthetic(seed=1)
    tests = {"synthetic": _synthetic(seed=2)}
    tests |= {name: _real(engine, own[:: 1 + len(own) // SAMPLES]) for name, own in cells.items()}
    rows, times = [], []
    for name, (costs_of, steps_of) in MATCHERS.items():
        learnt = {role: _learn(pairs, costs_of) for role, pairs in samples.items()}
        shares, seconds, steps, matches = [], 0, 0, 0
        for by_role in tests.values():
            right = []
            for role, pairs in by_role.items():
                (inputs, truths), (strings, labels) = _apart(pairs), _apart(learnt[role])
                job = Strings.of(inputs), Strings.of(strings)
                rounds = [timed(lambda f=costs_of, job=job: f(*job)) for _ in range(ROUNDS)]
                costs = rounds[0][0]
                right += list(labels[costs.argmin(axis=1)] == truths)
                seconds += min(spent for _, spent in rounds)
                steps += costs.size * _mean_steps(inputs, strings, steps_of)
                matches += costs.size
            shares.append(f"{np.mean(right):.1%}")
        times.append(1e9 * seconds / matches)
        size = sum(map(len, learnt.values()))
        pace = f"{steps / matches:.0f}", f"{1e9 * seconds / steps:.2f}", f"{times[-1]:.0f}"
        rows.append([name, size, *shares, *pace, f"{times[-1] / times[0]:.1f}"])
    pace = "steps a match", "ns a step", "ns a match", "against single path"
    print_table(
        "Lone graphemes, by edit cost alone", ["matcher", "prototypes", *tests, *pace], rows
    )


def _apart(pairs):
    strings, labels = zip(*pairs, strict=True)
    return strings, np.array(labels)


def _mean_steps(inputs, prototypes, steps_of):
    some = np.random.default_rng(0).integers((len(inputs), len(prototypes)), size=(300, 2))
    return np.mean([steps_of(in_context(inputs[i]), in_context(prototypes[j])) for i, j in some])


def _learn(pairs, costs_of):
    strings, labels = _apart(pairs)
    samples = Strings.of(strings)

    def costs_under(sample):
        return costs_of(Strings.of([strings[sample]]), samples)[0]

    nothing = np.full((labels.max() + 1, len(pairs)), np.inf)
    chosen = condense(labels.tolist(), costs_under, RULE._replace(limit=LIMIT), nothing)
    return [pairs[sample] for sample in chosen]


def _synthetic(seed):
    by_role = defaultdict(list)
    for each in write(seed, SAMPLES, most_cursive=MOST_CURSIVE):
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
