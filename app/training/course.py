"""The text of the guided lesson, and how its result is measured."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from recognizer.ink.model import Character, Grid
from recognizer.online.labelled import text_before
from recognizer.online.results import Lesson

if TYPE_CHECKING:
    from recognizer.online.reader import Recognizer

# Every initial, vowel and final, and all six layouts, in 70 syllables: four minutes of writing.
PRACTICE = (
    "다람쥐 헌 쳇바퀴에 타고파",
    "부엌 밖 꽃밭 옆에 앉아 쉬었죠",
    "왜 늦게 왔냐 얘기 듣고 싶네",
    "예쁜 딸 좋은 책 많이 읽기",
    "스웨터 유리 의자 월급 쌀값",
    "짧은 삶 몫 외곬 핥다 읊다 싫증",
)
# Other syllables, so that the result shows what carries over.
CHECK = ("오늘 날씨가 참 맑습니까", "친구와 공원을 걸어요")

Sheet = tuple[str, Sequence[Character]]
"""A line to copy, and the ink in its cells."""


def lessons_of(sheets: Sequence[Sheet]) -> list[Lesson]:
    return [
        Lesson(cell, text, before=text_before(line, index))
        for line, cells in sheets
        for index, (text, cell) in enumerate(zip(line, cells, strict=False))
        if text != " " and cell.strokes
    ]


def readings_of(sheets: Sequence[Sheet], recognizer: "Recognizer") -> list[tuple[str, str]]:
    """Return what each written cell should say, and what it is read as."""
    return [
        (text, reading.text)
        for line, cells in sheets
        for text, cell, reading in zip(
            line, cells, recognizer.read_record(Grid(tuple(cells))), strict=False
        )
        if text != " " and cell.strokes
    ]
