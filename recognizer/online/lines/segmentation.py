"""Reading a free line with the string engine alone: cut it first, then search among the pieces."""

from collections.abc import Iterator, Sequence

import numpy as np

from recognizer.ink.model import Character, Stroke
from recognizer.language.search import Arc, Beam, beam_search
from recognizer.online.lines.oversegmentation import Piece, pieces_of
from recognizer.online.lines.written import SPACE, WrittenCharacter
from recognizer.online.options import Engine, Options
from recognizer.online.placement import misplacement, shape_trust
from recognizer.online.ranking.language_context import LanguageContext
from recognizer.online.results import Reading
from recognizer.online.strings.engine import StringEngine

_BEAM = Beam(width=8)
_CANDIDATES = 6  # for each piece
_STRINGS, _LANGUAGE = 0.45, 0.5
_OVERLAP = 3.0  # nats for each line height by which a cut runs through ink
_PER_CHARACTER = -2.5  # offsets the language cost, which would favour fewer characters
_SPACE = 0.42  # line heights of white that are as likely a space as not
_SPACE_SHARPNESS = 14.0


def read_by_cutting(
    strokes: Sequence[Stroke], engine: StringEngine, language: LanguageContext, options: Options
) -> list[WrittenCharacter]:
    """The gap before stroke n runs from node 2n to node 2n + 1, where the characters start."""
    has_language = options.engine is not Engine.CLASSIC
    pieces = list(pieces_of(strokes))
    gaps = {piece.start: piece.gap for piece in pieces if piece.start}
    arcs = [arc for start, gap in gaps.items() for arc in _across_gap(2 * start, gap)]
    sources: list[Piece | None] = [None] * len(arcs)
    for piece in pieces:
        for candidate in engine.read(Character(piece.strokes), options, _CANDIDATES):
            cost = shape_trust(piece.place) * _STRINGS * candidate.scores.strings
            cost += misplacement(candidate.text, piece.place) + _PER_CHARACTER * has_language
            arcs.append(Arc(2 * piece.start + 1, 2 * piece.end, candidate.text, cost))
            sources.append(piece)
    scorer = (lambda *pairs: _LANGUAGE * language.costs(*pairs)) if has_language else None
    trellis = beam_search(arcs, scorer, _BEAM, " ")
    chosen = [sources[index] for index in next(trellis.paths(0)).arcs if arcs[index].text]
    return [_written(piece, engine, options) if piece else SPACE for piece in chosen]


def _written(piece: Piece, engine: StringEngine, options: Options) -> WrittenCharacter:
    character = Character(piece.strokes)
    return WrittenCharacter(
        character, piece.numbers, Reading(tuple(engine.read(character, options)))
    )


def _across_gap(node: int, gap: float) -> Iterator[Arc]:
    """Read a gap as nothing and, if it is wide enough, as a space."""
    lead = _SPACE_SHARPNESS * (gap - _SPACE)
    yield Arc(node, node + 1, "", _OVERLAP * max(0, -gap) + np.logaddexp(0, lead))
    if gap > _SPACE / 3:
        yield Arc(node, node + 1, " ", np.logaddexp(0, -lead))
