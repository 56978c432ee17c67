"""Where each syllable lies in the network's embedding: a Gaussian about the sum of its factors.

The factors are its graphemes, its layout and their pairs, so like syllables share most of theirs.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from recognizer.hangul import FINALS, INITIALS, MEDIALS, Shape, shape_of

Floats = NDArray[np.float32]
Indices = NDArray[np.intp]


def _tabulate_factors() -> tuple[Indices, Floats, int]:
    initial, medial, final = np.indices((len(INITIALS), len(MEDIALS), len(FINALS) + 1))
    shape = np.array([list(Shape).index(shape_of(vowel)) for vowel in MEDIALS])[medial]
    is_closed = final > 0
    # Each with the variance of its vector between hands, against 1 for a single sample.
    shipped = [
        ([0 * initial], 0.1),
        ([shape, is_closed], 0.03),
        ([initial], 0.08),
        ([medial], 0.06),
        ([final], 0.08),
        ([initial, shape, is_closed], 0.06),
        ([medial, is_closed], 0.04),
        ([final, shape], 0.04),
    ]
    personal = [([initial, medial], 0.04), ([medial, final], 0.04)]  # how a hand joins them
    columns, variances = [], np.empty(0, np.float32)
    for features, variance in (*shipped, *personal):
        codes = np.ravel_multi_index(features, [int(each.max()) + 1 for each in features]).ravel()
        columns.append(len(variances) + codes)
        variances = np.append(variances, np.full(codes.max() + 1, variance, np.float32))
    return np.column_stack(columns), variances, len(shipped)


FACTORS, VARIANCES, _SHIPPED = _tabulate_factors()
"""The numbers of each syllable's factors; and how much each factor varies between hands."""
SHIPPED_FACTORS = np.ascontiguousarray(FACTORS[:, :_SHIPPED])


class ClassMeans(NamedTuple):
    whitener: Floats
    """After it, the ink of one syllable scatters alike in every direction."""
    vectors: Floats
    """A row for each of the shipped factors."""

    def of(self, syllables: Indices) -> Floats:
        return self.vectors[SHIPPED_FACTORS[syllables]].sum(axis=1)


def indicators(factors: Indices, count: int) -> Floats:
    """Return the design matrix: a row for each row of `factors`, with ones at those numbers."""
    matrix = np.zeros((len(factors), count), np.float32)
    np.put_along_axis(matrix, factors, 1, axis=1)
    return matrix


def whitener_of(covariance: Floats) -> Floats:
    return np.linalg.cholesky(np.linalg.inv(covariance)).astype(np.float32)
