"""A* through the tree of initial, medial and final."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray
from sortedcontainers import SortedList

from recognizer.runtime import kernel

UNEXPANDED = -1

Graphemes = tuple[int, int, int]
Leaf = tuple[float, int, int, int]
"""The least that a syllable below it can cost, its initial, the cut at which that ends, and the
rank of its medial among `Search.children` of that cut, or `UNEXPANDED` for an initial alone."""


class Tree(Protocol):
    """The costs of the branches; see `GraphemeLattice`."""

    initials: NDArray[np.float64]
    medials: NDArray[np.float64]
    finals: NDArray[np.float64]


class Route(NamedTuple):
    """A way through the tree, with the cuts at which its initial and its medial end."""

    cost: float
    graphemes: Graphemes
    first: int
    second: int


@dataclass(frozen=True)
class Children:
    """The medials that can follow one cut, cheapest first, each with its cheapest ending added."""

    estimates: list[float]
    ends: list[int]
    medials: list[int]


class Search:
    """Finds the `count` cheapest syllables that cost less than the `count`-th of `rivals`.

    A leaf's estimate is its cost so far and the cheapest way on from its cut, whatever the
    graphemes, so it is never too high. Siblings enter the frontier one at a time, each when the
    one before it leaves.
    """

    def __init__(self, tree: Tree, count: int, rivals: Iterable[float] = ()) -> None:
        self._tree, self._count = tree, count
        self._onward = tree.medials + tree.finals.min(axis=1)[:, None]
        self._estimates = tree.initials + self._onward.min(axis=(1, 2))[:, None]
        self._initials: list[list[int]] = self._estimates.argsort(axis=1).tolist()
        self._complete = SortedList([*rivals, *[math.inf] * count])
        self.alpha: float = self._complete[count - 1]
        self.routes: dict[Graphemes, Route] = {}
        self.children: dict[int, Children] = {}
        self.expanded: list[Leaf] = []
        self.frontier = SortedList()
        for cut in range(len(self._initials)):
            self._offer_initial(cut)
        while self.frontier and self.frontier[0][0] < self.alpha:
            self._expand(self.frontier.pop(0))

    @property
    def best(self) -> list[Route]:
        routes = sorted(self.routes.values())[: self._count]
        return [route for route in routes if route.cost <= self.alpha]

    def _offer_initial(self, cut: int) -> None:
        """Put the cheapest initial that ends at `cut`, and has not been there, on the frontier."""
        if self._initials[cut]:
            initial = self._initials[cut].pop(0)
            if (estimate := self._estimates.item(cut, initial)) < math.inf:
                self.frontier.add((estimate, initial, cut, UNEXPANDED))

    def _expand(self, leaf: Leaf) -> None:
        self.expanded.append(leaf)
        _, initial, cut, rank = leaf
        children = self.children.get(cut) or self._children_of(cut)
        so_far = self._tree.initials.item(cut, initial)
        if rank == UNEXPANDED:
            self._offer_initial(cut)
        else:
            self._finish(so_far, initial, cut, children.medials[rank], children.ends[rank])
        if rank + 1 < len(children.estimates):
            self.frontier.add((so_far + children.estimates[rank + 1], initial, cut, rank + 1))

    def _children_of(self, cut: int) -> Children:
        ends, medials = np.nonzero(self._onward[cut] < math.inf)
        estimates = self._onward[cut, ends, medials]
        order = estimates.argsort()
        self.children[cut] = Children(
            *(each[order].tolist() for each in (estimates, ends, medials))
        )
        return self.children[cut]

    def _finish(self, so_far: float, initial: int, cut: int, medial: int, end: int) -> None:
        costs = so_far + self._tree.medials.item(cut, end, medial) + self._tree.finals[end]
        for final in costs.argsort().tolist():
            cost, graphemes = costs.item(final), (initial, medial, final)
            if cost >= self.alpha:
                return
            known = self.routes.get(graphemes)
            if known is None or cost < known.cost:
                if known is not None:
                    self._complete.remove(known.cost)
                self.routes[graphemes] = Route(cost, graphemes, cut, end)
                self._complete.add(cost)
                self.alpha = self._complete[self._count - 1]


def route_each(
    tree: Tree, syllables: NDArray[np.int64]
) -> tuple[NDArray[np.float64], NDArray[np.int64]]:
    """Return the cost and the two cuts of the cheapest route for each row of `Graphemes`.

    It costs infinity if there is none.
    """
    costs, cuts = np.empty(len(syllables)), np.zeros((len(syllables), 2), np.int64)
    _route(tree.initials, tree.medials, tree.finals, syllables, costs, cuts)
    return costs, cuts


@kernel
def _route(
    initials: NDArray[np.float64],
    medials: NDArray[np.float64],
    finals: NDArray[np.float64],
    syllables: NDArray[np.int64],
    costs: NDArray[np.float64],
    cuts: NDArray[np.int64],
) -> None:
    for n in range(len(syllables)):
        initial, medial, final = syllables[n, 0], syllables[n, 1], syllables[n, 2]
        costs[n] = math.inf
        for first in range(len(initials)):
            for second in range(first + 1, len(finals)):
                cost = initials[first, initial] + medials[first, second, medial]
                cost += finals[second, final]
                if cost < costs[n]:
                    costs[n], cuts[n, 0], cuts[n, 1] = cost, first, second
