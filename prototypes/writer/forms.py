"""Reading `prototypes/forms`, whose README explains the notation."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import NamedTuple

FOLDER = Path(__file__).parents[1] / "forms"
_GRID = 9


class Frame(NamedTuple):
    left: float
    top: float
    width: float
    height: float

    @property
    def right(self) -> float:
        return self.left + self.width

    @property
    def bottom(self) -> float:
        return self.top + self.height

    def inner(self, part: "Frame") -> "Frame":
        """Return `part`, given in fractions of this frame."""
        return Frame(
            self.left + part.left * self.width,
            self.top + part.top * self.height,
            part.width * self.width,
            part.height * self.height,
        )


class Knot(NamedTuple):
    x: float
    y: float
    curved: bool


class Inset(NamedTuple):
    grapheme: str
    frame: Frame


@dataclass(frozen=True)
class Form:
    weight: float
    hand: str
    places: frozenset[str]
    strokes: tuple[tuple[Knot, ...] | Inset, ...]
    joined: bool
    runs_on: bool


@cache
def forms_of(grapheme: str, place: str) -> tuple[Form, ...]:
    """Return the ways to write a grapheme in one place, the textbook's first."""
    forms = _all_forms().get(grapheme, ())
    return tuple(form for form in forms if form.places & {place, "any"})


@cache
def _all_forms() -> dict[str, list[Form]]:
    forms = defaultdict(list)
    for path in sorted(FOLDER.glob("*.txt")):
        for line in path.read_text(encoding="utf-8").splitlines():
            if line.strip() and not line.startswith(";;"):
                grapheme, weight, hand, places, route = line.split(maxsplit=4)
                strokes = tuple(_stroke(text) for text in route.strip("+").split("/"))
                joins = route.startswith("+"), route.endswith("+")
                form = Form(float(weight), hand, frozenset(places.split(",")), strokes, *joins)
                forms[grapheme].append(form)
    return dict(forms)


def _stroke(text: str) -> tuple[Knot, ...] | Inset:
    if "@" not in text:
        return tuple(_knot(word) for word in text.split())
    grapheme, corners = text.strip().split("@")
    first, last = map(_knot, corners.split("-"))
    return Inset(grapheme, Frame(first.x, first.y, last.x - first.x, last.y - first.y))


def _knot(word: str) -> Knot:
    return Knot(int(word[0]) / _GRID, int(word[1]) / _GRID, word.endswith("~"))
