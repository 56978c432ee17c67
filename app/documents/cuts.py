"""Sorting the ink of a ruled line into characters again, around what the user has settled."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby, pairwise

import numpy as np

from app.documents.ink import Ink, PadStroke
from app.documents.model import BLANK, Cell, CellLine

Group = Sequence[tuple[int, int]]
"""A character, as the number of each of its strokes and how many points it has of that.

Letters that share a stroke come in its order, and share the point at which they meet.
No strokes make a space.
"""


@dataclass
class _Stroke:
    trace: PadStroke
    owner: Cell
    followers: list[Cell] = field(default_factory=list)
    """The cells without ink between it and the next."""


class LooseInk:
    """A line's strokes as the pen made them: what an earlier cut divided is whole again."""

    def __init__(self, line: CellLine) -> None:
        self.line = line
        self._leading: list[Cell] = []
        self._strokes: list[_Stroke] = []
        for cell in line.cells:
            if cell.ink is None:
                (self._strokes[-1].followers if self._strokes else self._leading).append(cell)
            for trace in cell.ink.strokes if cell.ink else ():
                self._add(trace, cell)
        self._by_shape = {cell.ink.shape: cell for cell in line.cells if cell.ink}
        self._spaced = {cell.ink for before, cell in pairwise(line.cells) if before.blank}

    @property
    def strokes(self) -> list[PadStroke]:
        return [stroke.trace for stroke in self._strokes]

    def inks(self, groups: Sequence[Group]) -> list[Ink | None]:
        """Return the ink of each group, whatever the user has settled."""
        return [_ink_of(pieces) if pieces else None for pieces in self._pieces(groups)]

    def cut(self, groups: Sequence[Group]) -> CellLine:
        cells, placed = _kept(self._leading), set()
        for pieces in self._pieces(groups):
            if not pieces and cells and cells[-1].ink:
                cells.append(BLANK)
            for held, run in groupby(pieces, lambda piece: _is_held(piece.owner)):
                alike = list(run)
                if not held:
                    cells.append(self._cell_of(alike))
                for piece in alike:
                    if held and piece.owner.ink not in placed:
                        placed.add(piece.owner.ink)
                        self._append_held(cells, piece.owner)
                    cells += _kept(piece.followers)
        return replace(self.line, cells=tuple(cells), uncut=False)

    def _add(self, trace: PadStroke, owner: Cell) -> None:
        last = self._strokes[-1] if self._strokes else None
        is_free = last and not (_is_held(last.owner) or _is_held(owner) or last.followers)
        if last and is_free and last.owner is not owner and (last.trace[-1] == trace[0]).all():
            last.trace, last.owner = np.concatenate([last.trace, trace[1:]]), owner
        else:
            self._strokes.append(_Stroke(trace, owner))

    def _pieces(self, groups: Sequence[Group]) -> Iterator[list[_Stroke]]:
        """The last letter of a stroke takes all that is left of it, so that no point is lost."""
        last_group = {number: index for index, group in enumerate(groups) for number, _ in group}
        starts = dict.fromkeys(last_group, 0)
        for index, group in enumerate(groups):
            pieces = []
            for number, length in group:
                stroke, start = self._strokes[number], starts[number]
                if index == last_group[number]:
                    pieces.append(replace(stroke, trace=stroke.trace[start:]))
                else:
                    pieces.append(_Stroke(stroke.trace[start : start + length], stroke.owner))
                    starts[number] = min(start + length, len(stroke.trace)) - 1
            yield pieces

    def _cell_of(self, pieces: list[_Stroke]) -> Cell:
        """Strokes that stay together keep their cell, and with it their reading."""
        ink = _ink_of(pieces)
        fresh = Cell(ink, charset=pieces[-1].owner.charset)
        same = self._by_shape.get(ink.shape, fresh)
        return replace(fresh if _is_held(same) else same, stale=True)

    def _append_held(self, cells: list[Cell], cell: Cell) -> None:
        if cell.pinned and cells:
            if cell.ink in self._spaced and cells[-1].ink:
                cells.append(BLANK)
            elif cell.ink not in self._spaced and cells[-1] is BLANK:
                cells.pop()
        cells.append(cell)


def _ink_of(pieces: list[_Stroke]) -> Ink:
    learnable = all(piece.owner.ink and piece.owner.ink.learnable for piece in pieces)
    return Ink([piece.trace for piece in pieces], boxed=False, learnable=learnable)


def _is_held(cell: Cell) -> bool:
    return bool(cell.fixed) or cell.pinned


def _kept(inkless: list[Cell]) -> list[Cell]:
    """Typed text and room stay. A mere space is the recognizer's to find again."""
    return list(inkless) if any(cell.fixed or cell.gap for cell in inkless) else []
