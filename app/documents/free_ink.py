"""What the user has written anywhere on a page, in its pixels. It stays where it was put."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from app.documents.packed import STEPS, PackedStrokes, unpack_strokes
from recognizer.ink.layout.kinds import StrokeKind
from recognizer.ink.model import Brush, Stroke, Tool
from recognizer.sheet import Layers

Role = Literal["", "writing", "drawing"]
"""What the user has said that a stroke is."""

_KINDS = {"": None, "writing": StrokeKind.WRITING, "drawing": StrokeKind.DRAWING}


@dataclass(frozen=True, eq=False)
class FreeStroke:
    points: NDArray[np.float64]  # rows of x, y, pressure
    brush: Brush
    role: Role = ""
    identity: object = field(default_factory=object)  # which it keeps when it is moved

    @classmethod
    def of(cls, points: ArrayLike, brush: Brush) -> "FreeStroke":
        """Round it as saving will, so that it reads the same afterwards."""
        return cls(np.rint(np.multiply(points, STEPS)) / STEPS, brush)

    @cached_property
    def path(self) -> Stroke:
        """Always the same array, by which the readings of its line are remembered."""
        return self.points[:, :2]

    @cached_property
    def bounds(self) -> tuple[float, ...]:
        """Left, top, right and bottom, with the width of the pen."""
        low, high = (
            self.path.min(axis=0) - self.brush.width,
            self.path.max(axis=0) + self.brush.width,
        )
        return *low.tolist(), *high.tolist()

    def moved(self, right: float, down: float) -> "FreeStroke":
        return replace(self, points=self.points + (round(right), round(down), 0))  # noqa: RUF005


Style = tuple[Brush, Role]


class FreeInk:
    """The strokes of a page, in the order of writing. Immutable."""

    def __init__(self, strokes: Iterable[FreeStroke] = ()) -> None:
        self.strokes = tuple(strokes)

    @classmethod
    def from_packed(cls, styles: Sequence[Style], packed: PackedStrokes) -> "FreeInk":
        ink = cls.__new__(cls)
        ink.packed = styles, packed
        return ink

    @cached_property
    def strokes(self) -> tuple[FreeStroke, ...]:
        styles, packed = self.packed
        return tuple(FreeStroke(points, *styles[tag]) for tag, points in unpack_strokes(packed, 3))

    @cached_property
    def packed(self) -> tuple[Sequence[Style], PackedStrokes]:
        """The tag of a stroke is the index of its style."""
        styles: dict[Style, int] = {}
        tags = [styles.setdefault((each.brush, each.role), len(styles)) for each in self.strokes]
        return list(styles), PackedStrokes.of(tags, [each.points for each in self.strokes])

    def __reduce__(self) -> "str | tuple[Any, ...]":
        return "NO_INK" if self is NO_INK else (FreeInk.from_packed, self.packed)

    def __len__(self) -> int:
        return len(self.strokes) if "strokes" in vars(self) else self.packed[1].stroke_count

    def within(self, left: float, top: float, right: float, bottom: float) -> list[FreeStroke]:
        """Return the strokes whose bounds reach into an area."""
        return [
            each
            for each in self.strokes
            if (at := each.bounds)[0] <= right
            and at[2] >= left
            and at[1] <= bottom
            and at[3] >= top
        ]

    def mapped(self, matrix: np.ndarray) -> "FreeInk":
        """Carry it through a turn, given as 3 x 3."""
        paths = ((each, each.path @ matrix[:2, :2].T + matrix[:2, 2]) for each in self.strokes)
        moved = (replace(s, points=np.column_stack([at, s.points[:, 2]])) for s, at in paths)
        return FreeInk(moved) if self else self

    def replacing(self, changes: Mapping[FreeStroke, FreeStroke | None]) -> "FreeInk":
        return FreeInk(filter(None, (changes.get(each, each) for each in self.strokes)))


NO_INK = FreeInk()


def layers_of(ink: FreeInk) -> Layers:
    pen = [each for each in ink.strokes if each.brush.tool is Tool.PEN]
    return Layers(tuple(each.path for each in pen), kinds=tuple(_KINDS[each.role] for each in pen))
