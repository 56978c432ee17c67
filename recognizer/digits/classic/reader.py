"""The classic digit engine, and its account of how it read a field."""

import math
from dataclasses import dataclass

import numpy as np

from recognizer.digits.classic.clusters import Cluster, find_clusters, normalized
from recognizer.digits.classic.contours import Contours, find_contours
from recognizer.digits.classic.cuts import Cut, PointKind, Touch, find_cuts
from recognizer.digits.classic.features import find_pieces
from recognizer.digits.classic.perceptron import Perceptron
from recognizer.digits.classic.search import Segmentation, best_segmentations
from recognizer.digits.ink import find_ink
from recognizer.digits.light import dark_on_light
from recognizer.digits.numbers import DOUBTFUL, as_numbers, doubted
from recognizer.scan.results import Box, Glyph, Gray, Guess, Word

_OFFERED = 4
_LONGEST = 40  # times as wide as high: no run of touching digits, but a border or a scribble
_NO_DIGIT = 0.02  # a field in which no piece reaches this confidence holds no number
_SHARPNESS = 2.0  # the best way is right far more often than its lead in cost suggests
_SEPARATORS = {".": ".,-", ",": ",.-", "-": "-.,"}
_SEPARATOR_ODDS = (0.96, 0.03, 0.01)  # told apart by rule, so none is ever certain


@dataclass(frozen=True, eq=False)
class Rival:
    """One way to read a cluster."""

    text: str
    confidence: float  # the mean over its digits
    cuts: tuple[Cut, ...]


@dataclass(frozen=True, eq=False)
class ClusterTrace:
    """Contours and cuts are in the pixels of `cluster.ink`."""

    cluster: Cluster
    contours: Contours
    cuts: tuple[Cut, ...]
    rivals: tuple[Rival, ...]  # best first
    accepted: bool
    glyphs: tuple[Glyph, ...]

    @property
    def touches(self) -> tuple[Touch, ...]:
        """The touching type of each place where digits seem to meet."""
        return tuple(cut.sign for cut in self.cuts if cut.principal and cut.sign)


@dataclass(frozen=True, eq=False)
class FieldTrace:
    clusters: tuple[ClusterTrace, ...]
    scale: float  # from the field's pixels to those of the clusters
    threshold: float
    numbers: tuple[Word, ...]

    def nearest(self, column: float) -> ClusterTrace | None:
        """Return the cluster at a column of the field, or the one closest to it."""

        def distance(trace: ClusterTrace) -> float:
            box = trace.cluster.box
            return max(box.left - column * self.scale, column * self.scale - box.right)

        return min(self.clusters, key=distance, default=None)


class ClassicDigitReader:
    """A `LineReader`. Unless `extended`, it makes only the paper's own kinds of cut."""

    def __init__(self, perceptron: Perceptron, extended: bool = True) -> None:
        self._perceptron = perceptron
        self._extended = extended

    def read(self, line: Gray) -> tuple[Word, ...]:
        return self.trace(line).numbers

    def trace(self, line: Gray) -> FieldTrace:
        marks = find_ink(dark_on_light(line)).marks
        if not marks.may_be_a_number:
            return FieldTrace((), 1.0, self._perceptron.threshold, ())
        ink, scale = normalized(marks)
        clusters, separators = find_clusters(ink)
        traces = [self._trace(c) for c in clusters if c.box.width < _LONGEST * c.box.height]
        glyphs = [glyph for trace in traces for glyph in trace.glyphs]
        if all(glyph.confidence < _NO_DIGIT for glyph in glyphs):
            glyphs = []
        for sign, box in separators:
            glyphs.append(Glyph(box, tuple(map(Guess, _SEPARATORS[sign], _SEPARATOR_ODDS))))
        glyphs.sort(key=lambda glyph: glyph.box.left + glyph.box.right)
        placed = [Glyph(_unscaled(g.box, scale, line.shape), g.guesses) for g in glyphs]
        return FieldTrace(tuple(traces), scale, self._perceptron.threshold, as_numbers(placed))

    def _trace(self, cluster: Cluster) -> ClusterTrace:
        contours = find_contours(cluster.ink)
        cuts = find_cuts(cluster, contours, self._extended)
        pieces = find_pieces(cluster.ink, cuts)
        confidences = self._perceptron.confidences(pieces.features)

        def rival(segmentation: Segmentation) -> Rival:
            confidence = confidences[segmentation.pieces, list(map(int, segmentation.text))].mean()
            made = (cuts[pieces.ends[piece, 0] - 1] for piece in segmentation.pieces[1:])
            return Rival(segmentation.text, float(confidence), tuple(made))

        segmentations = best_segmentations(cuts, pieces, confidences, low_ligatures=False)
        rejected = rival(segmentations[0]).confidence < self._perceptron.threshold
        if rejected and any(cut.kind is PointKind.LOW_LIGATURE for cut in cuts):
            segmentations = best_segmentations(cuts, pieces, confidences, low_ligatures=True)
        rivals = tuple(map(rival, segmentations))
        rivals = rivals[0], *sorted(rivals[1:], key=lambda other: -other.confidence)
        accepted = rivals[0].confidence >= self._perceptron.threshold

        glyphs = [
            Glyph(
                Box(*pieces.boxes[piece].tolist()).moved(cluster.box.left, cluster.box.top),
                _guesses(confidences[piece]),
            )
            for piece in segmentations[0].pieces
        ]
        costs = [each.cost for each in segmentations]
        lead = 1 / sum(math.exp(_SHARPNESS * (costs[0] - cost)) for cost in costs)
        weakest = min(range(len(glyphs)), key=lambda index: glyphs[index].confidence)
        glyphs[weakest] = doubted(glyphs[weakest], min(lead, 1 if accepted else DOUBTFUL))
        return ClusterTrace(cluster, contours, tuple(cuts), rivals, accepted, tuple(glyphs))


def _guesses(confidences: np.ndarray) -> tuple[Guess, ...]:
    shares = confidences / (confidences.sum() + _NO_DIGIT)
    return tuple(
        Guess(str(digit), float(shares[digit])) for digit in np.argsort(-shares)[:_OFFERED]
    )


def _unscaled(box: Box, scale: float, shape: tuple[int, ...]) -> Box:
    left, top = int(box.left / scale), int(box.top / scale)
    right, bottom = math.ceil(box.right / scale), math.ceil(box.bottom / scale)
    return Box(left, top, min(right, shape[1]), min(bottom, shape[0]))
