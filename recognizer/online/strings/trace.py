"""Every stage of one reading, as plain data for the inspector."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from recognizer.hangul import FINALS, INITIALS, MEDIALS, compose
from recognizer.online.preprocess import scale_to_box
from recognizer.online.results import Candidate
from recognizer.online.strings.attempt import Attempt, Hypothesis
from recognizer.online.strings.coding import Coding, in_context
from recognizer.online.strings.knowledge.bank import Prototype
from recognizer.online.strings.matching import EditOperation, edit_path
from recognizer.online.strings.search import UNEXPANDED, Search

CANDIDATES = 5  # with more, α is so high that the tree is too full to draw


@dataclass(frozen=True)
class Alignment:
    """One grapheme of the input, from segment `start` on, against its prototype."""

    prototype: Prototype
    start: int
    symbols: NDArray[np.uint8]
    steps: list[tuple[EditOperation, int, int, float]]


@dataclass(frozen=True)
class Node:
    """A node of the search tree: ㄱ at depth 1, 가 at depth 2, and a whole syllable at depth 3."""

    text: str
    depth: int
    cost: float
    """The least that a syllable through it can cost, as far as the search knew."""
    parent: int | None
    pruned: bool


@dataclass(frozen=True)
class CellTrace:
    raw: list[NDArray[np.float64]]
    """The strokes, scaled into the box like all else here, without stray taps."""
    smoothed: list[NDArray[np.float64]]
    coding: Coding
    cuts: NDArray[np.float64]
    """The points at which a grapheme might have ended."""
    candidates: list[Candidate]
    alignments: dict[str, list[Alignment]]
    """For each candidate, and for each other text that was asked for."""
    tree: list[Node]
    alpha: float


def trace(attempt: Attempt, also: Sequence[str]) -> CellTrace:
    guesses, search = attempt.search(CANDIDATES)
    points, bounds = scale_to_box(attempt.character)
    return CellTrace(
        raw=[points[first:stop] for first, stop in bounds],
        smoothed=np.split(attempt.path.points, attempt.path.offsets[1:-1]),
        coding=attempt.coding,
        cuts=attempt.coding.vertices[attempt.cuts.stops[1:-1]],
        candidates=attempt.candidates(guesses),
        alignments={g.text: _alignments(attempt, g) for g in attempt.guesses_for(also) + guesses},
        tree=_tree(search) if search else [],
        alpha=search.alpha if search else 0.0,
    )


def _alignments(attempt: Attempt, guess: Hypothesis) -> list[Alignment]:
    alignments = []
    for prototype, first, last in guess.matches:
        span = slice(int(attempt.cuts.starts[first]), attempt.cuts.stops[last])
        steps = edit_path(attempt.coding.codes[span], in_context(prototype.symbols))
        alignments.append(Alignment(prototype, span.start, attempt.coding.symbols[span], steps))
    return alignments


def _tree(search: Search) -> list[Node]:
    nodes: list[Node] = []
    index: dict[tuple[int, ...], int] = {}
    for pruned, leaves in ((False, search.expanded), (True, search.frontier)):
        for cost, initial, cut, rank in leaves:
            if rank == UNEXPANDED:
                index[initial, cut] = len(nodes)
                nodes.append(Node(INITIALS[initial], 1, cost, None, pruned))
            else:
                medial, end = search.children[cut].medials[rank], search.children[cut].ends[rank]
                index[initial, cut, medial, end] = len(nodes)
                text = compose(INITIALS[initial], MEDIALS[medial])
                nodes.append(Node(text, 2, cost, index[initial, cut], pruned))
    for cost, (initial, medial, final), cut, end in search.routes.values():
        text = compose(INITIALS[initial], MEDIALS[medial], FINALS[final : final + 1])
        nodes.append(Node(text, 3, cost, index[initial, cut, medial, end], cost > search.alpha))
    return nodes
