"""The segmentation lattice: runs of frames that could be one character, and how each looks."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby
from statistics import median
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from recognizer.ink.model import FreeLine, Stroke
from recognizer.online.lines.alphabet import SYMBOLS, Boundary
from recognizer.online.lines.features import Frames, frames_of, gaps_of
from recognizer.online.lines.network import LineNetwork, Outputs, log_softmax
from recognizer.online.lines.normalization import Floats, Indices, NormalizedLine, normalize
from recognizer.online.lines.proportions import estimate_stretch

_RAREST_CUT = 0.002  # the least probability of a boundary between strokes that is tried
_RAREST_SPLIT = 0.03  # and of one inside a stroke
_SUREST = 1e-4  # real ink surprises the network about this often
_MOST_NODES = 24  # that a segment may span: the strokes of 뷂, with some to spare
_NEARBY = 150  # frames before and after a delayed stroke, among which its character is
_USUAL_GAP = 0.08  # line heights between the characters of a word
_EVEN = 0.02  # a frame's weight in pooling where CTC emits nothing
_NEAR_USUAL = 0.1  # proportions that differ by less are left as they are
_BOUNDARY = 0.7  # how much the boundaries of a segment count, against 1 for its shape


class Segment(NamedTuple):
    """The frames from one node of the lattice to a later one."""

    start: int
    end: int
    cost: float
    """Of their holding exactly one character."""


class GraphemeCosts(NamedTuple):
    """The cost of each opening, medial and final in a segment."""

    opening: Floats
    medial: Floats
    final: Floats

    @property
    def least(self) -> float:
        syllable = self.opening[len(SYMBOLS) :].min() + self.medial.min() + self.final.min()
        return float(min(syllable, self.opening[: len(SYMBOLS)].min()))


class StrokeSpan(NamedTuple):
    """Some or all of the points of a stroke. Strokes are numbered in reading order."""

    stroke: int
    start: int
    end: int


class SegmentLattice:
    """What the line network makes of some strokes. Delayed strokes have no frames in it."""

    @classmethod
    def of_each(
        cls, inks: Sequence[FreeLine], network: LineNetwork, every_stroke: bool = False
    ) -> list["SegmentLattice"]:
        """With `every_stroke`, a character may begin wherever the pen comes down."""
        return [cls(ink.strokes, *_predict(ink, network), every_stroke) for ink in inks]

    def __init__(
        self,
        strokes: Sequence[Stroke],
        line: NormalizedLine,
        frames: Frames,
        outputs: Outputs,
        every_stroke: bool,
    ) -> None:
        self._strokes, self._line, self._frames = strokes, line, frames
        boundary = np.exp(outputs.boundary.astype(np.float64))
        lateness = np.bincount(frames.strokes, boundary[:, Boundary.DELAYED])
        delayed = (lateness > 0.5 * np.bincount(frames.strokes)) & (not line.overlaid)
        delayed[0] = False
        self._kept = kept = np.flatnonzero(~delayed[frames.strokes])
        self._delayed = np.flatnonzero(delayed)
        self._anchors = np.array(
            [_anchor(frames, kept, n) for n in self._delayed.tolist()], np.intp
        )

        words = boundary[kept, Boundary.NEW_WORD]
        starts = words + boundary[kept, Boundary.NEW_CHARACTER]
        lifted = np.diff(frames.strokes[kept], prepend=-1) > 0
        if line.overlaid:  # the pen has to lift, to go back to the spot
            starts, words = starts * lifted, 0 * words
        self._nodes, self._cuts = _nodes(starts, lifted, 0 if every_stroke else _RAREST_CUT)
        firsts = self._nodes[:-1]
        self.spaces: Floats = (words / (starts + 1e-12) * lifted)[firsts]
        """The probability of a space at each node but the last, if a character begins there."""
        gaps = np.zeros(len(kept))
        gaps[np.flatnonzero(lifted)[1:]] = gaps_of(self._line.boxes[~delayed])
        within_words = gaps[lifted & (starts - words > 0.5)][1:]
        self.extra_white: Floats = gaps[firsts] - median([*within_words.tolist(), _USUAL_GAP])
        """By how many line heights the gap at each is wider than those within this line's words."""
        emitting = np.exp(outputs.blank[kept, 1].astype(np.float64))
        self._sums, self._sections = _summed(outputs, kept, emitting + _EVEN, firsts)

    @property
    def last(self) -> int:
        return len(self._nodes) - 1

    def segments(self, most_skipped: float) -> Iterator[Segment]:
        """Yield, by their starts, those that run across at most so many nats of boundaries."""
        cuts = self._cuts.tolist()
        for start in range(self.last):
            skipped = 0.0
            for end in range(start + 1, min(start + _MOST_NODES, self.last) + 1):
                yield Segment(start, end, _BOUNDARY * (skipped - math.log(cuts[start])))
                skipped -= math.log1p(-cuts[end])
                if skipped > most_skipped:
                    break

    def shape(self, segment: Segment) -> GraphemeCosts:
        """The frames' log probabilities are pooled, most of all where CTC emits."""
        opening, medial, final, _ = self._pooled(segment)
        return GraphemeCosts(-opening, -log_softmax(medial), -log_softmax(final))

    def formula(self, segment: Segment) -> float:
        return float(self._pooled(segment)[3][0])

    def spans(self, segment: Segment) -> list[StrokeSpan]:
        """Return the segment's ink, then the delayed strokes that belong to it."""
        bounds, frames = self._line.bounds, self._frames
        low, high = self._nodes[segment.start], self._nodes[segment.end]
        spans = []
        for stroke, own in groupby(self._kept[low:high].tolist(), frames.strokes.item):
            numbers = list(own)
            after = numbers[-1] + 1
            goes_on = after < len(frames.strokes) and frames.strokes[after] == stroke
            start = frames.starts[numbers[0]]
            end = frames.starts[after] + 1 if goes_on else bounds[stroke + 1]
            spans.append(StrokeSpan(stroke, start - bounds[stroke], end - bounds[stroke]))
        for stroke in self._delayed[(low <= self._anchors) & (self._anchors < high)].tolist():
            spans.append(StrokeSpan(stroke, 0, bounds[stroke + 1] - bounds[stroke]))
        return spans

    def level_ink(self, spans: Sequence[StrokeSpan]) -> tuple[Stroke, ...]:
        points, bounds = self._line.points, self._line.bounds
        return tuple(points[bounds[n] + start : bounds[n] + end] for n, start, end in spans)

    def given_ink(self, spans: Sequence[StrokeSpan]) -> tuple[Stroke, ...]:
        """A stroke that is not shared with a neighbour is the very array that was given."""
        strokes = (self._strokes[number] for number in self.numbers(spans))
        return tuple(
            stroke if end - start == len(stroke) else stroke[start:end]
            for stroke, (_, start, end) in zip(strokes, spans, strict=True)
        )

    def numbers(self, spans: Sequence[StrokeSpan]) -> tuple[int, ...]:
        """Return each span's place among the strokes as they were given."""
        return tuple(int(self._line.order[span.stroke]) for span in spans)

    def _pooled(self, segment: Segment) -> list[Floats]:
        sums = self._sums[segment.start : segment.end].sum(axis=0)
        means = sums / sums[-1]
        return [means[section] for section in self._sections]


def _predict(ink: FreeLine, network: LineNetwork) -> tuple[NormalizedLine, Frames, Outputs]:
    """A hand that is wide or narrow is looked at again, in the usual proportions."""
    line = normalize(ink.strokes, ink.overlaid)
    outputs = network.predict(frames := frames_of(line))
    if abs(math.log(stretch := estimate_stretch(frames, outputs))) > _NEAR_USUAL:
        line = line._replace(points=line.points * (stretch, 1))
        outputs = network.predict(frames := frames_of(line))
    return line, frames, outputs


def _summed(
    outputs: Outputs, kept: Indices, weights: Floats, firsts: Indices
) -> tuple[Floats, list[slice]]:
    """Return the weighted outputs from each node to the next, then the weights; and their parts."""
    heads = [outputs.opening, outputs.medial, outputs.final, np.exp(outputs.formula[:, 1:])]
    ends = np.cumsum([head.shape[1] for head in heads]).tolist()
    table = np.column_stack([np.hstack(heads)[kept] * weights[:, None], weights])
    return np.add.reduceat(table, firsts), list(map(slice, [0, *ends], ends))


def _anchor(frames: Frames, kept: Indices, stroke: int) -> int:
    """Return which of the kept frames a delayed stroke stands over."""
    first, last = frames.strokes.searchsorted([stroke, stroke + 1])
    place = int(kept.searchsorted(first))
    low = max(0, place - _NEARBY)
    away = frames.middles[kept[low : place + _NEARBY]] - frames.middles[first:last].mean(axis=0)
    return low + int(np.hypot(away[:, 0], 0.3 * away[:, 1]).argmin())


def _nodes(starts: Floats, lifted: NDArray[np.bool_], rarest: float) -> tuple[Indices, Floats]:
    """Return the frames at which a character may begin, then the end; and how likely each is.

    Along a ligature the boundary is spread over a few frames, which are gathered at their peak.
    """
    inner = np.concatenate([[0], np.where(lifted, 0, starts), [0]])
    before, here, after = inner[:-2], inner[1:-1], inner[2:]
    peaks = (here > before) & (here >= after)
    probabilities = np.where(lifted, starts, (before + here + after) * peaks)
    probabilities[0] = 1
    nodes = np.flatnonzero(probabilities >= np.where(lifted, rarest, _RAREST_SPLIT))
    probabilities = np.append(probabilities[nodes], 1).clip(_SUREST, 1 - _SUREST)
    return np.append(nodes, len(starts)), probabilities
