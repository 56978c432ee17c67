"""The pictures of the help. A mark's strokes are data, so that tests draw them on the real pad."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from app.help.easel import COLUMNS, FREE_PITCH, Easel, strokes_of
from app.ui.language import tr
from app.ui.theme import faded


def _arc(x: float, y: float, across: float, down: float, turns: float = 0.5) -> np.ndarray:
    angles = np.linspace(np.pi, np.pi * (1 - 2 * turns), 40)
    return np.column_stack([x + across * np.cos(angles), y + down * np.sin(angles)])


def _wedge(x: float, feet: float, point: float) -> ArrayLike:
    return [(x - 0.22, feet), (x, point), (x + 0.22, feet)]


@dataclass(frozen=True)
class Marked:
    """Writing, the strokes that are drawn over it, and the text that they leave."""

    text: str
    strokes: Sequence[ArrayLike]
    result: str = ""
    has_cells: bool = True

    def __call__(self, easel: Easel) -> None:
        easel.grid(self.text) if self.has_cells else easel.write(self.text, 0.45)
        easel.mark(*self.strokes)
        if self.result:
            easel.result(self.result)


STRIKE = Marked("오늘 정말", [[(2.95, 0.52), (5.05, 0.47)]], "오늘")
TWO_LINES = Marked("오늘 정말", [[(2.95, 0.42), (5.05, 0.38)], [(2.95, 0.64), (5.05, 0.6)]], "오늘")
CROSS = Marked("오늘 정말", [[(3.0, 0.05), (5.0, 0.95)], [(5.0, 0.05), (3.0, 0.95)]], "오늘")
SCRIBBLE = Marked("바람이", [[(2.1 + 0.8 * (n % 2), 0.12 + 0.095 * n) for n in range(9)]], "바람")
SPLIT = Marked("맑고좋다", [[(2.01, -0.25), (1.99, 1.25)]], "맑고 좋다")
VEE = Marked("맑고좋다", [_wedge(2, -0.25, 0.3)], "맑고 좋다")
JOIN = Marked("산 책을", [_arc(1.5, 0.9, 0.85, 0.35)], "산책을")
CARET = Marked("오늘씨", [_wedge(2, 1.3, 0.75)])
LOOP = Marked("오늘 날씨", [_arc(4, 0.5, 1.2, 0.62, 1.04)])
FREE_STRIKE = Marked("오늘 정말", [[(2.95, 0.52), (4.9, 0.47)]], "오늘", has_cells=False)


def draw_writing(easel: Easel) -> None:
    easel.grid("오늘 날씨")
    easel.result("오늘 날씨")


def draw_choosing(easel: Easel) -> None:
    easel.grid("날씨", "날찌")
    easel.tap(1.5, -0.3)
    easel.keys(["찌", "씨", "써", "싸", "…"], 0, 1.2, chosen=1)


def draw_full_stop(easel: Easel) -> None:
    easel.grid("좋다", "좋다.")
    easel.mark([(2.3, 0.78), (2.32, 0.8)])
    easel.tap(2.31, 0.79)
    easel.result("좋다.")


def draw_late_stroke(easel: Easel) -> None:
    easel.grid(" 람", "비람")
    *early, late = (stroke[:, :2] for stroke in strokes_of("바"))
    easel.lines(early)
    easel.mark(late)
    easel.result("바람")


def draw_eraser(easel: Easel) -> None:
    easel.grid("바람")
    easel.icon("eraser", 2.05, 0.6, 0.9)
    easel.icon("undo", 3, 1.5, 0.6)


def draw_scan(easel: Easel) -> None:
    easel.frame(0.5, -0.3, 1.6, 2, easel.colours.window)
    for row, text in enumerate(("회의", "내일")):
        easel.write(text, 0.7, 0.05 + 0.7 * row, 0.65)
    easel.text("→", 3, 0.7, 0.5, easel.colours.accent)
    easel.text("회의\n내일", 4.4, 0.7, 0.45, easel.colours.accent)


def draw_caret(easel: Easel) -> None:
    CARET(easel)
    easel.result("오늘날씨")


def draw_loop(easel: Easel) -> None:
    easel.frame(3, 0, 2, 1, easel.colours.selection)
    LOOP(easel)


def draw_ruled(easel: Easel, text: str = "오늘 날씨", readings: str = "오늘 날씨") -> None:
    easel.rules((0, 1))
    easel.write(text, 0.45)
    for index, character in enumerate(readings):
        easel.text(character, 0.95 + FREE_PITCH * index, -0.3)


def draw_cut(easel: Easel) -> None:
    draw_ruled(easel, "아이", "")
    easel.text("왜", 1.37, -0.3)
    easel.mark([(1.38, -0.08), (1.36, 1.3)])
    easel.result("아이")


def draw_halves(easel: Easel) -> None:
    draw_ruled(easel, "가", "")
    easel.text("7ㅏ", 1, -0.3)
    easel.mark(_arc(0.98, 0.95, 0.35, 0.25))
    easel.result("가")


def draw_free_caret(easel: Easel) -> None:
    easel.write("오늘", 0.9, 0.15)
    easel.write("날씨", 3.3, 0.15)
    easel.mark(_wedge(3.02, 1.3, 0.8))
    for index, character in enumerate("좋은"):
        easel.mark(*(0.7 * s[:, :2] + (2.38 + 0.6 * index, -0.52) for s in strokes_of(character)))
    easel.result("오늘 좋은 날씨")


def draw_free_tap(easel: Easel) -> None:
    easel.write("오늘 날씨", 0.45, -0.15)
    easel.tap(3.9, 0.35)
    easel.keys(["날찌", "날씨", "낱씨"], 2.1, 1.1, 1.05, chosen=1)


def draw_lasso(easel: Easel) -> None:
    easel.write("오늘 날씨", 0.45)
    easel.mark(*np.split(_arc(3.92, 0.5, 1.2, 0.7, 1), 10))
    for index, name in enumerate(("move", "copy", "delete")):
        easel.icon(name, 3.12 + 0.8 * index, 1.6)


def draw_outline(easel: Easel) -> None:
    easel.write("장보기", 0.1, -0.5, 0.95)
    for row, text in enumerate(("-과일", "-사과")):
        easel.write(text, 0.1 + 0.65 * row, 0.5 + 0.65 * row, 0.62)
    for row, text in enumerate(("# 장보기", "- 과일", "- 사과")):
        easel.text(text, (4.6, 4.4, 4.85)[row], 0.05 + 0.7 * row, colour=easel.colours.accent)


def draw_table(easel: Easel) -> None:
    easel.mark(*([(0.1, y), (2.9, y + 0.03)] for y in (-0.25, 0.65, 1.55)))
    easel.mark(*([(x, -0.25), (x + 0.02, 1.57)] for x in (0.1, 1.6, 2.9)))
    for text, x, y in (
        ("이름", 0.22, -0.12),
        ("수", 1.9, -0.12),
        ("사과", 0.22, 0.78),
        ("3", 1.9, 0.78),
    ):
        easel.write(text, x, y, 0.66)
    easel.lines([[(3.8, 0.5), (3.8, 1.55), (5.4, 1.55), (5.4, 0.5)], _arc(4.6, 1.55, 0.25, -0.6)])
    easel.lines([[(3.55, 0.6), (4.6, -0.25), (5.65, 0.6)]])


def draw_tools(easel: Easel) -> None:
    easel.lines([[(3.2, 0.5), (4.65, 0.5)]], faded(easel.colours.unsure, 0.3), 0.6)
    easel.write("오늘 날씨", 0.45)
    for index, name in enumerate(("pen", "highlighter", "eraser", "lasso")):
        easel.icon(name, 1.8 + 0.8 * index, 1.5)


def draw_background(easel: Easel) -> None:
    easel.frame(0.8, -0.35, 4.4, 2.05, easel.colours.window)
    easel.lines(
        [[(1.15, y), (x, y)] for x, y in ((4.85, 0), (4.85, 0.3), (2.6, 0.6))],
        easel.colours.border,
        0.12,
    )
    easel.write("중요", 3.1, 0.6)


def draw_lesson(easel: Easel) -> None:
    easel.grid("다람쥐", "")
    for column, character in enumerate("다람쥐 헌"):
        easel.text(character, column + 0.5, -0.3, colour=easel.colours.accent)
    easel.keys([tr("Back", "이전"), tr("Next", "다음")], 3.5, 1.2, 1.2, chosen=1)


def draw_lesson_result(easel: Easel) -> None:
    easel.write("다람쥐", 1.65, -0.4)
    for x, when, text, colour in (
        (1.5, tr("Before", "학습 전"), "다람취", easel.colours.unsure),
        (4.5, tr("After", "학습 후"), "다람쥐", easel.colours.accent),
    ):
        easel.text(when, x, 0.95, 0.28, easel.colours.muted)
        easel.text(text, x, 1.45, 0.45, colour)
    easel.text("→", 3, 1.45)


def draw_teaching(easel: Easel) -> None:
    draw_choosing(easel)
    easel.icon("teach", 4.2, 1.5, 0.6)


def draw_panel(easel: Easel, typed: str = "안녕") -> None:
    easel.text(f"{typed}|", 0.25 + 0.18 * len(typed), -0.25)
    easel.frame(0, 0.2, COLUMNS, 1.6, easel.colours.tint)
    easel.frame(0.7, 0.4, 2.5, 1.2, easel.colours.paper)
    easel.icon("move", 0.35, 0.6, 0.4)
    easel.write("안녕", 0.95, 0.5)


def draw_panel_corrected(easel: Easel) -> None:
    draw_panel(easel)
    easel.keys(["안넝", "안녕"], 3.4, 1.02, 1.1, chosen=1)
    easel.tap(5.5, 1.5)


def draw_panel_switches(easel: Easel) -> None:
    for index, name in enumerate(("spot", "live", "teach")):
        easel.frame(0.9 + 1.5 * index, 0.1, 1.2, 1.15, easel.colours.window)
        easel.icon(name, 1.5 + 1.5 * index, 0.68, 0.6)
