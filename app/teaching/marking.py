"""Which points of a written character belong to which of its graphemes."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from recognizer.hangul import Role
from recognizer.ink.model import Character
from recognizer.online.results import Part

ROLES = (Role.INITIAL, Role.MEDIAL, Role.FINAL)
LINK = -1  # the owner of ink that only leads from one grapheme to the next
GRAZE = 0.15  # a lasso drawn by hand catches or misses about this share of a stroke

Mask = NDArray[np.bool_]


def as_meant(circled: Mask, stroke_of: NDArray[np.intp]) -> Mask:
    """Take whole the strokes that a lasso all but holds, and drop those that it only grazed."""
    inside, sizes = np.bincount(stroke_of, circled), np.bincount(stroke_of)
    held = inside >= (1 - GRAZE) * sizes
    grazed = (inside < GRAZE * inside.sum()) & (inside < sizes / 2)
    return held[stroke_of] | (circled & ~grazed[stroke_of])


@dataclass(frozen=True, eq=False)
class Marking:
    owners: NDArray[np.int_]
    """For each of `Character.points`, an index into `ROLES`, or `LINK`."""

    @classmethod
    def proposed(cls, character: Character, parts: Sequence[Part], count: int) -> "Marking":
        """Follow the engine's split into `count` graphemes; where it has none, share out evenly."""
        owners = np.full(len(character.points), LINK)
        for part in parts:
            for start, stop in part.spans if part.role in ROLES else ():
                owners[start:stop] = ROLES.index(part.role)
        lifts = np.cumsum([len(stroke) for stroke in character.strokes])[:-1]
        strokes = np.split(owners, lifts)
        if not set(range(count)) <= set(owners.tolist()):
            if len(strokes) < count:
                return cls(np.arange(len(owners)) * count // len(owners))
            for number, stroke in enumerate(strokes):
                stroke[:] = number * count // len(strokes)
        for stroke in strokes:  # the hooks at a stroke's ends link nothing
            if len(owned := np.flatnonzero(stroke != LINK)):
                stroke[: owned[0]], stroke[owned[-1] :] = stroke[owned[0]], stroke[owned[-1]]
        return cls(owners)

    @property
    def splits(self) -> list[int]:
        """The points at which another owner takes over."""
        return (np.flatnonzero(np.diff(self.owners)) + 1).tolist()

    def reach(self, split: int) -> range:
        """Where the split of this number may go, leaving a point to either neighbour."""
        bounds = [0, *self.splits, len(self.owners)]
        return range(bounds[split] + 1, bounds[split + 2])

    def moved(self, split: int, point: int) -> "Marking":
        reach, at, owners = self.reach(split), self.splits[split], self.owners.copy()
        point = min(max(point, reach[0]), reach[-1])
        owners[point:at], owners[at:point] = self.owners[at], self.owners[at - 1]
        return replace(self, owners=owners)

    def named(self, chosen: Mask, owner: int, count: int) -> "Marking":
        """Make exactly these points one grapheme. What it had besides goes to its neighbours."""
        owners = self.owners.copy()
        left_over = np.flatnonzero((owners == owner) & ~chosen)
        heirs = np.where(left_over < chosen.argmax(), owner - 1, owner + 1)
        owners[left_over] = np.where(heirs < count, heirs, LINK)
        owners[chosen] = owner
        return replace(self, owners=owners)

    def part(self, owner: int, grapheme: str) -> Part:
        runs = pairwise([0, *self.splits, len(self.owners)])
        spans = tuple((start, stop) for start, stop in runs if self.owners[start] == owner)
        return Part(ROLES[owner], grapheme, spans)
