"""What reading a free line gives: characters that keep their ink."""

from collections.abc import Sequence
from typing import NamedTuple

from recognizer.ink.model import Character, Stroke
from recognizer.online.results import Reading


class WrittenCharacter(NamedTuple):
    """One character of a free line, or a space, which has no ink."""

    character: Character
    """Where letters share a stroke, each has its own part of it."""
    strokes: tuple[int, ...]
    """The strokes of the line that it has a part in."""
    reading: Reading
    formula: float = 0.0
    """The probability that it is part of a formula."""


class CutCandidate(NamedTuple):
    """One way to cut some ink into characters."""

    characters: list[WrittenCharacter]
    confidence: float
    """That the cuts are right, whatever the characters are."""

    @property
    def text(self) -> str:
        return "".join(each.reading.text for each in self.characters)


SPACE = WrittenCharacter(Character(()), (), Reading.certain(" "))


def with_marks(
    line: Sequence[WrittenCharacter], strokes: Sequence[Stroke]
) -> list[WrittenCharacter]:
    """Add the strokes that are in no character, each after the ink that it spans, with no text."""
    marked = list(line)
    for number in sorted(set(range(len(strokes))).difference(*(each.strokes for each in line))):
        right = strokes[number][:, 0].max()
        before = (
            at
            for at, each in enumerate(marked, 1)
            if each.strokes and each.character.points[:, 0].mean() <= right
        )
        mark = WrittenCharacter(Character((strokes[number],)), (number,), Reading.certain(""))
        marked.insert(max(before, default=0), mark)
    return marked
