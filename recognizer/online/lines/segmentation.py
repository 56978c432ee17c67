"""Cutting a free line into characters and words, by the reading that makes most sense of it."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

from recognizer.ink.model import Character, Stroke
from recognizer.online.lines.oversegmentation import Piece, pieces_of
from recognizer.online.ranking.language_context import LanguageContext

Guesses = tuple[list[str], NDArray[np.float64]]
"""The likeliest texts for a piece, and their costs."""

_BEAM = 6
_LANGUAGE = 0.5
_OVERLAP = 3.0  # nats for each line height by which a cut runs through ink
_PER_CHARACTER = -2.5  # offsets the language cost, which would favour fewer characters
_SPACE = 0.42  # line heights of white that are as likely a space as not
_SPACE_SHARPNESS = 14.0


@dataclass(frozen=True, eq=False)
class _Path:
    cost: float
    history: str
    piece: Piece | None = None
    spaced: bool = False
    earlier: "_Path | None" = None


def cut_line(
    strokes: Sequence[Stroke],
    guess: Callable[[Sequence[Piece]], list[Guesses]],
    context_model: LanguageContext,
) -> list[Character]:
    """Return the characters from left to right; one without ink is a space."""
    if not strokes:
        return []
    paths = defaultdict(list, {0: [_Path(0, " ")]})
    for end, group in groupby(pieces_of(strokes), key=lambda piece: piece.end):
        pieces = list(group)
        found = [
            path
            for piece, guesses in zip(pieces, guess(pieces), strict=True)
            for path in _extend(paths[piece.start], piece, guesses, context_model)
        ]
        paths[end] = _cheapest(found)
    return _characters(paths[len(strokes)][0])


def _extend(
    paths: list[_Path], piece: Piece, guesses: Guesses, context_model: LanguageContext
) -> list[_Path]:
    texts, costs = guesses
    starts = _across_gap(paths, piece, context_model)
    totals = np.array([start.cost for start in starts])[:, None] + costs + _PER_CHARACTER
    totals += _LANGUAGE * context_model.costs([start.history for start in starts], texts)
    cheapest = np.unravel_index(np.argsort(totals, axis=None)[:_BEAM], totals.shape)
    return [
        _Path(
            totals[row, column],
            context_model.advance(starts[row].history, texts[column]),
            piece,
            starts[row].spaced,
            starts[row].earlier,
        )
        for row, column in zip(*cheapest, strict=True)
    ]


def _across_gap(paths: list[_Path], piece: Piece, context_model: LanguageContext) -> list[_Path]:
    """Carry each path over the gap before `piece`, with a space and without."""
    if not piece.start:
        return paths
    lead = _SPACE_SHARPNESS * (piece.gap - _SPACE)
    overlap = _OVERLAP * max(0, -piece.gap)
    unspaced = overlap + np.logaddexp(0, lead)
    starts = [_Path(path.cost + unspaced, path.history, earlier=path) for path in paths]
    if piece.gap > _SPACE / 3:
        costs = _LANGUAGE * context_model.costs([path.history for path in paths], " ")[:, 0]
        starts += [
            _Path(path.cost + cost, context_model.advance(path.history, " "), None, True, path)
            for path, cost in zip(paths, costs + np.logaddexp(0, -lead), strict=True)
        ]
    return starts


def _cheapest(paths: list[_Path]) -> list[_Path]:
    distinct: dict[str, _Path] = {}
    for path in sorted(paths, key=lambda path: path.cost):
        distinct.setdefault(path.history, path)
    return list(distinct.values())[:_BEAM]


def _characters(last: _Path) -> list[Character]:
    characters = []
    path: _Path | None = last
    while path and path.piece:
        characters.append(Character(path.piece.strokes))
        if path.spaced:
            characters.append(Character(()))
        path = path.earlier
    return characters[::-1]
