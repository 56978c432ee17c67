"""The text of the guided lesson, and how its result is measured."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from recognizer.ink.model import Character, Grid
from recognizer.online.adaptation.forced_alignment import text_before
from recognizer.online.results import Lesson

if TYPE_CHECKING:
    from recognizer.online.reader import Recognizer

# Every initial, vowel and final, and all six layouts, in 67 syllables: four minutes of writing.
PRACTICE = (
    "다람쥐 헌 쳇바퀴에 타고파",
    "부엌 밖 꽃밭 옆에 앉아 쉬었죠",
    "왜 늦게 왔냐 얘기 듣고 싶네",
    "예쁜 딸 좋은 책 많이 읽기",
    "스웨터 유리 의자 월급 쌀값",
    "짧은 삶 몫 외곬 핥다 읊다 싫증",
)
# Other syllables, so that the result shows what carries over.
CHECK = ("오늘 날씨가 무척 맑으니", "친구와 공원을 걸어요")

CopiedLine = tuple[str, Sequence[Character]]
"""A line to copy, and the ink in its cells."""


def lessons_of(copies: Sequence[CopiedLine]) -> list[Lesson]:
    return [
        Lesson(cell, text, before=text_before(line, index))
        for line, cells in copies
        for index, (text, cell) in enumerate(zip(line, cells, strict=False))
        if text != " " and cell.strokes
    ]


def slips_in(copied: CopiedLine, recognizer: "Recognizer") -> list[int]:
    """Return the cells whose ink cannot be what stands above them, if anything does."""
    line, cells = copied
    return [
        index
        for index, (text, cell) in enumerate(zip(line.ljust(len(cells)), cells, strict=False))
        if cell.strokes and (text == " " or not recognizer.could_be(cell, text))
    ]


@dataclass(frozen=True)
class Score:
    lines: list[list[tuple[str, str]]]
    """What each cell should say, and what it is read as. One that was left out is a space."""

    @property
    def written(self) -> int:
        return sum(meant != " " for line in self.lines for meant, _ in line)

    @property
    def right(self) -> int:
        return sum(meant == read != " " for line in self.lines for meant, read in line)


def score(copies: Sequence[CopiedLine], recognizer: "Recognizer") -> Score:
    def compare(line: str, cells: Sequence[Character]) -> list[tuple[str, str]]:
        readings = recognizer.read_record(Grid(tuple(cells)))
        return [
            (text, reading.text) if text != " " and cell.strokes else (" ", " ")
            for text, cell, reading in zip(line, cells, readings, strict=False)
        ]

    return Score([compare(*copied) for copied in copies])
