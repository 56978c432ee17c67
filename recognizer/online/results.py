"""What reading a cell gives, and what teaching takes."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple
from uuid import uuid4

from recognizer.confidence import UNREADABLE, UNSURE_BELOW
from recognizer.hangul import Role
from recognizer.ink.model import Character


@dataclass(frozen=True, slots=True)
class Part:
    """One grapheme of a written character."""

    role: Role
    grapheme: str
    spans: tuple[tuple[int, int], ...]
    """Half-open ranges of `Character.points`. A ligature belongs to no part."""
    prototype: str | None = None
    """The id of the prototype that matched, if one did."""


class LazyParts(Sequence[Part]):
    """Stands for `make(number)`, a tuple of parts. Those of most candidates are never asked for."""

    __slots__ = ("_make", "_number")

    def __init__(self, make: Callable[[int], tuple[Part, ...]], number: int) -> None:
        self._make, self._number = make, number

    def __iter__(self) -> Iterator[Part]:
        return iter(self._make(self._number))

    def __getitem__(self, index: Any) -> Any:
        return self._make(self._number)[index]

    def __len__(self) -> int:
        return len(self._make(self._number))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, tuple | LazyParts) and tuple(self) == tuple(other)

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __reduce__(self) -> tuple[type, tuple[list[Part]]]:
        return tuple, (list(self),)

    def __repr__(self) -> str:
        return repr(tuple(self))


class CellBox(NamedTuple):
    """A box, in cells."""

    top: float
    bottom: float
    width: float

    @property
    def size(self) -> float:
        return max(self.bottom - self.top, self.width)

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) / 2

    def in_cell(self, top: float, size: float) -> "CellBox":
        """Convert from the ink's own units."""
        return CellBox((self.top - top) / size, (self.bottom - top) / size, self.width / size)


class Scores(NamedTuple):
    """What each judge charged for a candidate, in nats; lower is better."""

    strings: float = 0.0
    network: float = 0.0
    language: float = 0.0
    personal: float = 0.0
    placement: float = 0.0

    @property
    def total(self) -> float:
        return sum(self)


@dataclass(frozen=True, slots=True)
class Candidate:
    text: str
    confidence: float
    parts: Sequence[Part] = ()
    scores: Scores = field(default_factory=Scores)


@dataclass(frozen=True)
class Reading:
    """The candidates for one cell, best first. There is always at least one."""

    candidates: tuple[Candidate, ...]
    extent: CellBox | None = None
    """Where ink without a cell stands, in its own units, for comparing with its neighbours."""

    @classmethod
    def certain(cls, text: str) -> "Reading":
        """A space, or a character that the user has fixed: context never changes it."""
        return cls((Candidate(text, 1.0),))

    @property
    def text(self) -> str:
        return self.candidates[0].text

    @property
    def unsure(self) -> bool:
        return self.candidates[0].confidence < UNSURE_BELOW


UNREAD = Reading((Candidate(UNREADABLE, 0.0),))


@dataclass(frozen=True, eq=False)
class Lesson:
    """A written character and what it means.

    `text` is empty if the user named only a part. Without `parts`, the engine finds the split.
    """

    character: Character
    text: str
    parts: tuple[Part, ...] = ()
    id: str = field(default_factory=lambda: uuid4().hex)
    before: str = ""
    """The last few characters written ahead of it, from which the user's words are learnt."""
