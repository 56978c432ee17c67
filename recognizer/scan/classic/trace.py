"""How a line was read, as plain data for a panel to draw. Positions are in the line's pixels."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from recognizer.scan.classic.cuts import CutPaths, CutRule
from recognizer.scan.classic.strip import ScaledStrip
from recognizer.scan.classic.topography import Relief, strokes_of
from recognizer.scan.results import Word

Points = NDArray[np.floating]
"""Rows of `x, y`."""


@dataclass(frozen=True, eq=False)
class SimilarSet:
    """A character among its look-alikes, on the two axes of their transform that matter to it.

    The first axis runs from the nearest class to the next nearest.
    """

    labels: tuple[str, ...]
    centres: Points  # one for each label
    distances: NDArray[np.floating]  # of the sample from each, along all the axes
    sample: tuple[float, float]


@dataclass(frozen=True, eq=False)
class LineTrace:
    words: tuple[Word, ...]
    ridges: Points  # peaks too
    saddles: Points
    candidate_columns: tuple[tuple[float, CutRule], ...]
    candidate_cuts: tuple[Points, ...]  # each from top to bottom
    chosen_cuts: tuple[Points, ...]
    similar_sets: tuple[SimilarSet, ...] = ()  # for print: one for each glyph of `words`

    @classmethod
    def of(
        cls, strip: ScaledStrip, cuts: CutPaths, chosen: Iterable[int], words: tuple[Word, ...]
    ) -> "LineTrace":
        """`chosen` numbers the paths of `cuts` that the reading took."""

        def marked(mask: NDArray[np.bool_]) -> Points:
            return strip.to_line(np.argwhere(mask)[:, ::-1] + 0.5)

        rows, across = np.arange(len(strip.darkness)) + 0.5, strip.to_line(np.ones(2))[0]
        lines = [strip.to_line(np.column_stack([path, rows])) for path in cuts.paths]
        return cls(
            words,
            marked(strokes_of(cuts.relief)),
            marked(cuts.relief == Relief.SADDLE),
            tuple((float(column * across), rule) for column, rule in cuts.candidates.items()),
            tuple(lines[1:-1]),
            tuple(lines[cut] for cut in sorted(set(chosen)) if 0 < cut < len(lines) - 1),
        )


def flatten(labels: tuple[str, ...], centres: NDArray, sample: NDArray) -> SimilarSet:
    """Show a space of many dimensions in the plane through the three classes nearest the sample."""
    distances = np.linalg.norm(centres - sample, axis=1)
    nearest = centres[np.argsort(distances)[:3]]
    plane, signs = np.linalg.qr((nearest[1:] - nearest[0]).T)
    plane = plane * np.sign(np.diag(signs))
    x, y = (sample - nearest[0]) @ plane
    return SimilarSet(labels, (centres - nearest[0]) @ plane, distances, (float(x), float(y)))
