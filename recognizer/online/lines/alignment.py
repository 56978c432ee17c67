"""Forced alignment: cutting a line where it reads best as a known text (Viterbi)."""

from collections.abc import Sequence

import numpy as np

from recognizer.hangul import is_syllable
from recognizer.ink.model import Character, FreeLine, Stroke
from recognizer.online.lines.alphabet import SYMBOLS, encode
from recognizer.online.lines.lattice import SegmentLattice
from recognizer.online.lines.network import LineNetwork

_UNKNOWN = 14.0  # nats: the most that a shape costs, since a lesson may show a new form
_MOST_SKIPPED = 20.0  # nats: a label may overrule two boundaries that the network is sure of


def align(
    strokes: Sequence[Stroke], text: str, network: LineNetwork
) -> tuple[float, list[Character]]:
    """Return the cost, and the ink of each character; or no ink, if `text` cannot fit."""
    if not strokes:
        return np.inf, []
    (lattice,) = SegmentLattice.of_each([FreeLine(tuple(strokes))], network, every_stroke=True)
    segments = list(lattice.segments(_MOST_SKIPPED))
    known = np.array([is_syllable(character) or character in SYMBOLS for character in text])
    codes = np.array([encode(c if ok else SYMBOLS[0]) for c, ok in zip(text, known, strict=True)])
    openings, medials, finals = codes.T
    # By the nodes and the characters used up: the least cost, and the last segment on that way.
    least = np.full((lattice.last + 1, len(text) + 1), np.inf)
    last = np.zeros(least.shape, int)
    least[0, 0] = 0
    for number, segment in enumerate(segments):
        shape = lattice.shape(segment)
        costs = shape.opening[openings]
        costs += (shape.medial[medials] + shape.final[finals]) * (medials >= 0)
        costs = np.where(known, np.minimum(costs, _UNKNOWN), _UNKNOWN)
        totals = least[segment.start, :-1] + costs + segment.cost
        better = np.flatnonzero(totals < least[segment.end, 1:])
        least[segment.end, better + 1], last[segment.end, better + 1] = totals[better], number
    if least[-1, -1] == np.inf:
        return np.inf, []
    characters, end = [], lattice.last
    for count in range(len(text), 0, -1):
        segment = segments[last[end, count]]
        characters.append(Character(lattice.given_ink(lattice.spans(segment))))
        end = segment.start
    return float(least[-1, -1]), characters[::-1]
