"""Beam search over a lattice with a language model: N-best paths and forward-backward posteriors.

Paths that reach a node with the same last characters are recombined, as in Viterbi decoding, but
every move is kept. So one search answers both questions: which readings are best, and how likely
each arc is. All costs are negative log probabilities, in nats.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from sortedcontainers import SortedList

from recognizer.language.english import begun_word

Scorer = Callable[[Sequence[str], Sequence[str]], NDArray[np.floating]]
"""The weighted language cost of each character (columns) after each history (rows)."""


class Arc(NamedTuple):
    """One way to read the stretch between two nodes. Nodes are numbered in reading order."""

    start: int
    end: int
    text: str
    """One character, or "" for nothing, which the language model does not see."""
    cost: float


class ArcPath(NamedTuple):
    cost: float
    """Unless the search was absolute, it is comparable only with that of its other paths."""
    text: str
    arcs: tuple[int, ...]
    """Places in the lattice that was searched."""


@dataclass(frozen=True)
class Beam:
    width: int = 16
    """The most histories that are kept at a node."""
    margin: float = 12.0
    """A history that costs this much more than the node's best is dropped."""
    memory: int = 3
    """The characters of history that the scorer needs."""
    spelling: bool = True
    """A Latin word is remembered from its first letter, however short the memory."""


class _Move(NamedTuple):
    history: str
    arc: int
    after: str
    cost: float


_Costs = dict[str, float]  # by history


@dataclass(frozen=True, eq=False)
class Trellis:
    """What a search kept."""

    _arcs: Sequence[Arc]
    _states: dict[int, _Costs]  # the cheapest way to each history, by node, in order
    _moves: dict[int, list[_Move]]  # by the node that they leave
    _first: int
    _last: int

    def best(self) -> ArcPath | None:
        """Return the cheapest path, or None if none gets through."""
        return next(self.paths(0), None)

    def paths(self, margin: float = math.inf) -> Iterator[ArcPath]:
        """Yield the cheapest path of each text, best first, up to `margin` behind the best.

        This is A* from the last node backwards. The forward costs are an exact heuristic.
        """
        arriving: dict[tuple[int, str], list[_Move]] = defaultdict(list)
        for moves in self._moves.values():
            for move in moves:
                arriving[self._arcs[move.arc].end, move.after].append(move)
        ends = self._states.get(self._last, {})
        bound = min(ends.values(), default=0) + margin
        frontier = SortedList((cost, self._last, end, "", ()) for end, cost in ends.items())
        seen = set()
        while frontier and frontier[0][0] <= bound:
            cost, node, history, text, arcs = frontier.pop(0)
            if (node, history, text) in seen:
                continue
            seen.add((node, history, text))
            if node == self._first:
                yield ArcPath(cost, text, arcs)
                continue
            for move in arriving[node, history]:
                arc = self._arcs[move.arc]
                way = self._states[arc.start][move.history] + move.cost
                if (total := cost + (way - self._states[node][history])) <= bound:
                    rest = arc.text + text, (move.arc, *arcs)
                    frontier.add((total, arc.start, move.history, *rest))

    def posterior_costs(self) -> NDArray[np.float64]:
        """Return -ln P for each arc, over the paths kept. It is infinite for one on none."""
        forward = {node: dict.fromkeys(kept, math.inf) for node, kept in self._states.items()}
        forward[self._first] = self._states[self._first]
        for node, moves in self._moves.items():
            for history, arc, after, cost in moves:
                if after in (there := forward[self._arcs[arc].end]):
                    there[after] = _either(there[after], forward[node][history] + cost)

        through = [math.inf] * len(self._arcs)
        if self._last not in forward:
            return np.array(through)
        backward = {node: dict.fromkeys(kept, math.inf) for node, kept in self._states.items()}
        backward[self._last] = dict.fromkeys(forward[self._last], 0.0)
        for node, moves in reversed(self._moves.items()):
            before, ahead = forward[node], backward[node]
            for history, arc, after, cost in moves:
                onward = cost + backward[self._arcs[arc].end].get(after, math.inf)
                ahead[history] = _either(ahead[history], onward)
                through[arc] = _either(through[arc], before[history] + onward)
        return np.array(through) - min(backward[self._first].values())


def beam_search(
    arcs: Sequence[Arc],
    scorer: Scorer | None,
    beam: Beam,
    history: str = "",
    absolute: bool = False,
) -> Trellis:
    """Search from the lattice's lowest node to its highest. `history` is the text before it.

    A step that every path takes decides nothing, so it is scored only for `absolute` costs.
    """
    leaving: dict[int, list[int]] = defaultdict(list)
    for index, arc in enumerate(arcs):
        leaving[arc.start].append(index)
    nodes = sorted({*leaving, *(arc.end for arc in arcs)}) or [0]
    beam = beam if scorer else replace(beam, memory=0, spelling=False)
    reached: dict[int, _Costs] = {nodes[0]: {_advance(history, "", beam): 0.0}}
    bounds = dict.fromkeys(nodes, math.inf)
    states: dict[int, _Costs] = {}
    moves: dict[int, list[_Move]] = {}
    for node in nodes:
        if node not in reached:
            continue
        kept = states[node] = _pruned(reached.pop(node), beam)
        if not (indices := leaving.get(node)):
            continue
        matters = absolute or len(kept) > 1 or len(indices) > 1 or bool(reached)
        table = _step_costs(list(kept), [arcs[i] for i in indices], scorer if matters else None)
        made = moves[node] = []
        ends = [arcs[index].end for index in indices]
        for (before, so_far), row in zip(kept.items(), table, strict=True):
            for index, end, cost in zip(indices, ends, row, strict=True):
                if (total := so_far + cost) > bounds[end]:
                    continue
                if total + beam.margin < bounds[end]:
                    bounds[end] = total + beam.margin
                after = _advance(before, arcs[index].text, beam)
                made.append(_Move(before, index, after, cost))
                there = reached.setdefault(end, {})
                if total <= there.get(after, math.inf):
                    there[after] = total
    return Trellis(arcs, states, moves, nodes[0], nodes[-1])


def confusion_network(slots: Iterable[Iterable[tuple[str, float]]]) -> list[Arc]:
    """Return the lattice of a row of places, each with its own texts and costs, in that order."""
    return [Arc(n, n + 1, text, cost) for n, slot in enumerate(slots) for text, cost in slot]


def _step_costs(histories: list[str], arcs: list[Arc], scorer: Scorer | None) -> list[list[float]]:
    costs = [arc.cost for arc in arcs]
    written = [column for column, arc in enumerate(arcs) if arc.text]
    if not scorer or not written:
        return [costs] * len(histories)
    language = scorer(histories, [arcs[column].text for column in written])
    if len(written) < len(arcs):
        language, of_written = np.zeros((len(histories), len(arcs))), language
        language[:, written] = of_written
    return (language + np.array(costs, np.float64)).tolist()


def _advance(history: str, text: str, beam: Beam) -> str:
    """Return as much of the text so far as bears on what follows. A run of spaces counts as one."""
    if text != " " or history[-1:] != " ":
        history += text
    is_spelling = beam.spelling and history[-1:] <= "z"  # the quick test spares Hangul the search
    memory = max(beam.memory, len(begun_word(history))) if is_spelling else beam.memory
    return history[-memory:] if memory else ""


def _pruned(reached: _Costs, beam: Beam) -> _Costs:
    if len(reached) == 1:
        return reached
    best = sorted(reached.items(), key=lambda item: item[1])[: beam.width]
    return {history: cost for history, cost in best if cost <= best[0][1] + beam.margin}


def _either(one: float, other: float) -> float:
    """Return the cost of one thing or the other: their probabilities add up."""
    low, high = (one, other) if one < other else (other, one)
    return low if high == math.inf else low - math.log1p(math.exp(low - high))
