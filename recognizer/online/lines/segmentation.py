"""Cutting a free line into characters and words, by the reading that makes most sense of it."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from recognizer.ink.model import Character, Stroke
from recognizer.language.search import Arc, Beam, beam_search
from recognizer.online.lines.oversegmentation import Piece, pieces_of
from recognizer.online.ranking.language_context import LanguageContext

Guesses = tuple[list[str], NDArray[np.float64]]
"""The likeliest texts for a piece, and their costs."""

_BEAM = Beam(width=8)
_LANGUAGE = 0.5
_OVERLAP = 3.0  # nats for each line height by which a cut runs through ink
_PER_CHARACTER = -2.5  # offsets the language cost, which would favour fewer characters
_SPACE = 0.42  # line heights of white that are as likely a space as not
_SPACE_SHARPNESS = 14.0


def cut_line(
    strokes: Sequence[Stroke],
    guess: Callable[[Sequence[Piece]], list[Guesses]],
    context_model: LanguageContext,
) -> list[Character]:
    """Return the characters from left to right; one without ink is a space.

    The gap before stroke n runs from node 2n to node 2n + 1, where the characters start.
    """
    if not strokes:
        return []
    pieces = list(pieces_of(strokes))
    gaps = {piece.start: piece.gap for piece in pieces if piece.start}
    arcs = [arc for start, gap in gaps.items() for arc in _across_gap(2 * start, gap)]
    inks: list[tuple[Stroke, ...]] = [()] * len(arcs)
    for piece, (texts, costs) in zip(pieces, guess(pieces), strict=True):
        for text, cost in zip(texts, costs.tolist(), strict=True):
            arcs.append(Arc(2 * piece.start + 1, 2 * piece.end, text, cost + _PER_CHARACTER))
            inks.append(piece.strokes)
    trellis = beam_search(arcs, lambda *pairs: _LANGUAGE * context_model.costs(*pairs), _BEAM, " ")
    return [Character(inks[index]) for index in next(trellis.paths(0)).arcs if arcs[index].text]


def _across_gap(node: int, gap: float) -> Iterator[Arc]:
    """Read a gap as nothing and, if it is wide enough, as a space."""
    lead = _SPACE_SHARPNESS * (gap - _SPACE)
    yield Arc(node, node + 1, "", _OVERLAP * max(0, -gap) + np.logaddexp(0, lead))
    if gap > _SPACE / 3:
        yield Arc(node, node + 1, " ", np.logaddexp(0, -lead))
