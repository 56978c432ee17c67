"""Estimating a Kneser-Ney character n-gram from several texts of unequal worth.

Each text is counted and discounted alone, as Kneser-Ney needs whole counts. The discounted counts
are then weighted and pooled. An n-gram that is pruned gives its count to the lower orders, so
every distribution still sums to one.
"""

import string
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from recognizer.hangul import JAMO, SYLLABLES, decompose
from recognizer.language.ngram import BITS, ORDER, STEP, Keys, encode

Floats = NDArray[np.float64]
Bytes = NDArray[np.uint8]

SIGNS = string.ascii_letters + string.punctuation + JAMO + "·…《》〈〉「」『』①②③④⑤※○→℃"
SIGN_SHARE = 0.02  # notes and exams hold far more symbols and lone jamo than running prose
RARE_SHARE = 0.004  # keeps a clearly written rare syllable or name within reach
UNSEEN_COST = 14.0  # about that of the rarest syllables


@dataclass(frozen=True)
class Counts:
    """The n-grams of one order: what each keeps of its count, and what it gives away."""

    grams: Keys
    kept: Floats
    given: Floats


@dataclass(frozen=True)
class OrderEstimates:
    """The estimates of one order."""

    grams: Keys
    probabilities: Floats
    gains: Floats
    """What the training text's log likelihood would lose without each n-gram."""
    contexts: Keys
    backoffs: Floats


def count(text: str) -> list[Counts]:
    """Count the longest n-grams, and for each shorter one how many characters precede it."""
    symbols = encode(text)
    windows = np.zeros(len(symbols) - ORDER + 1, np.uint64)
    for offset in range(ORDER):
        windows = windows << BITS | symbols[offset : offset + len(windows)]
    orders = []
    for length in range(ORDER, 0, -1):
        windows, counts = np.unique(_last(windows, length), return_counts=True)
        given = _discounts(counts)
        orders.append(Counts(windows, counts - given, given))
    return orders[::-1]


def estimate(sources: Sequence[tuple[float, list[Counts]]], size: int) -> tuple[Keys, Bytes, Bytes]:
    """Return about `size` n-grams of weighted sources, with their costs and back-off costs."""
    pooled = [_pool([(weight, orders[n]) for weight, orders in sources]) for n in range(ORDER)]
    levels = _interpolate(pooled, _worth_keeping(_interpolate(pooled), size))

    grams = np.concatenate([np.zeros(1, np.uint64), *(level.grams for level in levels)])
    probabilities = np.concatenate(
        [[np.exp(-UNSEEN_COST)], *(level.probabilities for level in levels)]
    )
    backoffs = np.ones(len(grams))
    for level in levels[1:]:
        stored = np.isin(level.contexts, grams)
        backoffs[grams.searchsorted(level.contexts[stored])] = level.backoffs[stored]
    return grams, _quantize(probabilities), _quantize(backoffs)


def _last(grams: Keys, length: int) -> Keys:
    return grams & np.uint64((1 << int(BITS) * length) - 1)


def _sums(groups: NDArray[np.intp], values: Floats) -> Floats:
    return np.bincount(groups, values).astype(np.float64, copy=False)


def _discounts(counts: NDArray[np.intp]) -> Floats:
    """Chen and Goodman's three discounts, for counts of one, two, and more."""
    n = np.bincount(np.minimum(counts, 5), minlength=6) + 1.0
    seen = np.arange(1, 4)
    discounts = seen - (seen + 1) * n[1] / (n[1] + 2 * n[2]) * n[2:5] / n[1:4]
    return np.clip(discounts, 0.3, 0.95 * seen)[np.minimum(counts, 3) - 1]


def _pool(sources: Sequence[tuple[float, Counts]]) -> Counts:
    grams, places = np.unique(np.concatenate([c.grams for _, c in sources]), return_inverse=True)
    kept = np.concatenate([weight * counts.kept for weight, counts in sources])
    given = np.concatenate([weight * counts.given for weight, counts in sources])
    return Counts(grams, _sums(places, kept), _sums(places, given))


def _characters(counts: Counts) -> OrderEstimates:
    """The lowest order, which reaches every syllable by how common its graphemes are."""
    syllables, signs = encode(SYLLABLES), encode(SIGNS)
    grams = np.union1d(counts.grams, np.union1d(syllables, signs))
    probabilities = np.zeros(len(grams))
    probabilities[grams.searchsorted(counts.grams)] = counts.kept / counts.kept.sum()

    seen, plausible = probabilities[grams.searchsorted(syllables)], np.ones(len(syllables))
    for graphemes in zip(*map(decompose, SYLLABLES), strict=True):
        kinds = np.unique(graphemes, return_inverse=True)[1]
        plausible *= np.sqrt(_sums(kinds, seen + 1e-9)[kinds])

    probabilities *= 1 - SIGN_SHARE - RARE_SHARE
    probabilities[grams.searchsorted(syllables)] += RARE_SHARE * plausible / plausible.sum()
    probabilities[grams.searchsorted(signs)] += SIGN_SHARE / len(signs)
    return OrderEstimates(
        grams, probabilities, np.full(len(grams), np.inf), grams[:0], probabilities[:0]
    )


def _interpolate(
    pooled: list[Counts], keep: list[NDArray[np.bool_]] | None = None
) -> list[OrderEstimates]:
    lower = _characters(pooled[0])
    levels, lower_grams, lower_probabilities = [lower], lower.grams, lower.probabilities
    for length, counts in enumerate(pooled[1:], start=1):
        stays = np.ones(len(counts.grams), bool) if keep is None else keep[length]
        contexts, context = np.unique(counts.grams >> BITS, return_inverse=True)
        totals = _sums(context, counts.kept + counts.given)
        own = counts.kept * stays / totals[context]
        backoffs = 1 - _sums(context, own)
        shorter = lower_probabilities[lower_grams.searchsorted(_last(counts.grams, length))]
        inherited = backoffs[context] * shorter
        probabilities = own + inherited
        gains = counts.kept * np.log(probabilities / inherited)
        levels.append(
            OrderEstimates(
                counts.grams[stays], probabilities[stays], gains[stays], contexts, backoffs
            )
        )
        lower_grams, lower_probabilities = counts.grams, probabilities
    return levels


def _worth_keeping(levels: list[OrderEstimates], size: int) -> list[NDArray[np.bool_]]:
    """Keep the n-grams that gain most, and the histories that those need."""
    gains = np.sort(np.concatenate([level.gains for level in levels]))
    keep = [level.gains >= gains[-min(size, len(gains))] for level in levels]
    for length in range(ORDER - 1, 0, -1):
        needed = levels[length].grams[keep[length]] >> BITS
        keep[length - 1] |= np.isin(levels[length - 1].grams, needed)
    return keep


def _quantize(probabilities: Floats) -> Bytes:
    return np.clip(np.rint(-np.log(probabilities) / STEP), 0, 255).astype(np.uint8)
