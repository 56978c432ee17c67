"""Decoding a line: a beam search over its lattice picks the characters and the spaces."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from recognizer.language.search import Arc, Beam, Scorer, beam_search
from recognizer.online.lines.guesses import REACH, TEXTS, SegmentCandidates
from recognizer.online.lines.lattice import SegmentLattice
from recognizer.online.lines.normalization import Floats
from recognizer.online.ranking.class_bigram import script_change_costs

_BEAM = Beam(width=10, margin=10.0)
_CANDIDATES, _HOPELESS = 8, 8.0  # for each segment: how many, and how far behind its best
# The weights of the costs, against 1 for shape. Chosen on the development sets.
_LANGUAGE = 1.0
_SPACE = 0.8
_WHITE_WEIGHT = 2.5
_PER_CHARACTER = -2.5  # offsets the language cost, which would favour fewer characters
_RAREST_SIGN = 5.0  # nats
_WHITE = 0.25  # line heights of extra white that are as likely a space as not
_PLAIN_SPACE = 3.0  # log odds above which a gap shows how wide the writer's spaces are
_NARROW, _NARROW_WEIGHT = 0.55, 7.0  # a gap under this share of those counts against a space
_NO_SPACE = -4.0  # log odds under which a space is not tried

Step = tuple[str, SegmentCandidates | None]
"""A character with the segment that it came from; a space has none."""


def decode(
    lattice: SegmentLattice, guesses: Sequence[SegmentCandidates], language: Scorer
) -> tuple[list[Step], list[float]]:
    """Return the best path, and -ln P that each guess holds one character.

    Node n of the lattice is nodes 2n and 2n + 1 of the search, with a space or nothing between.
    """
    arcs = list(_across_gaps(lattice))
    sources: list[SegmentCandidates | None] = [None] * len(arcs)
    firsts = []
    for guess in guesses:
        firsts.append(len(arcs))
        start, end, cost = guess.segment
        cost += _PER_CHARACTER
        shapes = (guess.costs + guess.personal)[:_CANDIDATES].tolist()
        for text, shape in zip(guess.texts.tolist(), shapes, strict=False):
            if shape < shapes[0] + _HOPELESS:
                arcs.append(Arc(2 * start + 1, 2 * end, TEXTS[text], cost + min(shape, REACH)))
                sources.append(guess)
    trellis = beam_search(arcs, partial(_weighted, language), _BEAM, " ")
    path = [(arcs[n].text, sources[n]) for n in next(trellis.paths(0)).arcs if arcs[n].text]
    if len(guesses) == sum(guess is not None for _, guess in path):
        return path, [0.0] * len(guesses)
    return path, (-np.logaddexp.reduceat(-trellis.posterior_costs(), firsts)).tolist()


def _weighted(language: Scorer, histories: Sequence[str], texts: Sequence[str]) -> Floats:
    """Notes hold far more signs than the printed text that the language model learnt from."""
    caps = [np.inf if text.isalnum() or text == " " else _RAREST_SIGN for text in texts]
    capped = np.minimum(language(histories, texts), caps)
    return _LANGUAGE * (capped + script_change_costs(histories, texts))


def _across_gaps(lattice: SegmentLattice) -> Iterator[Arc]:
    spaces = lattice.spaces.clip(1e-6, 1 - 1e-6)
    white = (lattice.extra_white / _WHITE - 1).clip(-1, 1)
    log_odds = _SPACE * np.log(spaces / (1 - spaces)) + _WHITE_WEIGHT * white
    # Whoever leaves plain spaces elsewhere on the line meant to run these words together.
    if (plain := lattice.extra_white[1:][log_odds[1:] > _PLAIN_SPACE]).size:
        narrow = _NARROW * max(float(np.median(plain)), 0.1)
        log_odds -= _NARROW_WEIGHT * (1 - lattice.extra_white / narrow).clip(0, 1)
    for node, odds in enumerate(log_odds.tolist()[1:], 1):
        yield Arc(2 * node, 2 * node + 1, "", np.logaddexp(0, odds))
        if odds > _NO_SPACE:
            yield Arc(2 * node, 2 * node + 1, " ", np.logaddexp(0, -odds))
