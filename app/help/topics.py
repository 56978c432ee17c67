"""What the help says."""

from collections.abc import Callable
from typing import NamedTuple

from app.help import pictures
from app.help.easel import Easel
from app.ui.language import tr


class Tip(NamedTuple):
    draw: Callable[[Easel], None]
    title: str
    text: str


class Topic(NamedTuple):
    title: str
    introduction: str
    tips: list[Tip]


def describe_grid() -> Topic:
    tips = [
        Tip(
            pictures.draw_writing,
            tr("Write", "쓰기"),
            tr(
                "One character in each cell. An empty cell is a space.",
                "한 칸에 한 글자씩 쓰세요. 빈칸은 띄어쓰기가 됩니다.",
            ),
        ),
        Tip(
            pictures.draw_choosing,
            tr("Correct", "고치기"),
            tr(
                "Tap a reading and pick another, or spell it with the last key.",
                "읽은 글자를 누르고 다른 후보를 고르세요. 없으면 맨 끝 단추로 조합합니다.",
            ),
        ),
        Tip(
            pictures.draw_full_stop,
            tr("Full stop", "마침표"),
            tr("Tap in the cell after a character.", "글자 바로 다음 칸에 점을 찍으세요."),
        ),
        Tip(
            pictures.draw_late_stroke,
            tr("A forgotten stroke", "빠뜨린 획"),
            tr("Add it in its cell, at any time.", "언제든 그 칸에 덧그으면 됩니다."),
        ),
        Tip(
            pictures.draw_eraser,
            tr("Erase a stroke", "획 지우기"),
            tr(
                "Use the eraser, or the pen's other end. Everything can be undone.",
                "지우개나 펜 뒤쪽으로 지우세요. 무엇이든 실행 취소할 수 있습니다.",
            ),
        ),
        Tip(
            pictures.draw_scan,
            tr("Photos and PDFs", "사진과 PDF"),
            tr("Drop one on the window to get its text.", "창에 끌어다 놓으면 글자를 읽어 줍니다."),
        ),
    ]
    introduction = tr(
        "Write with a pen, the mouse or a finger.",
        "펜, 마우스, 손가락 어느 것으로든 쓸 수 있습니다.",
    )
    return Topic(tr("Grid", "원고지"), introduction, tips)


def describe_marks() -> Topic:
    tips = [
        Tip(
            pictures.STRIKE,
            tr("Strike out", "줄 그어 지우기"),
            tr(
                "Draw a line through the words, or through their readings.",
                "낱말이나 그 위의 읽은 글자에 가로줄을 그으세요.",
            ),
        ),
        Tip(
            pictures.TWO_LINES,
            tr("Two lines", "두 줄 긋기"),
            tr("They strike out just as one does.", "두 줄을 그어도 똑같이 지워집니다."),
        ),
        Tip(
            pictures.CROSS,
            tr("Cross out", "가위표"),
            tr("Draw an X over the word.", "낱말 위에 X를 그려도 지워집니다."),
        ),
        Tip(
            pictures.SPLIT,
            tr("Add a space", "띄우기"),
            tr(
                "Draw a line down, from above the row to below it.",
                "두 글자 사이에 칸보다 길게 세로줄을 그으세요.",
            ),
        ),
        Tip(
            pictures.VEE,
            tr("The space mark", "띄움표"),
            tr("A ∨ between two characters does the same.", "두 글자 사이에 ∨를 그려도 됩니다."),
        ),
        Tip(
            pictures.JOIN,
            tr("Take a space out", "붙이기"),
            tr("Draw an arc over or under the gap.", "빈칸의 위나 아래를 둥글게 이으세요."),
        ),
        Tip(
            pictures.draw_caret,
            tr("Insert", "끼워 넣기"),
            tr("Draw ∧, and write in the room that opens.", "∧를 그리고, 벌어진 자리에 쓰세요."),
        ),
        Tip(
            pictures.draw_loop,
            tr("Select", "선택"),
            tr(
                "Draw a loop, then copy, cut or delete.",
                "동그라미로 둘러싼 뒤 복사하거나 지우세요.",
            ),
        ),
        Tip(
            pictures.SCRIBBLE,
            tr("Empty a cell", "칸 비우기"),
            tr(
                "Scribble to and fro, three times or more.", "글자 위를 세 번 이상 오가며 그으세요."
            ),
        ),
    ]
    introduction = tr(
        "These work on the grid, on ruled lines and in the input panel. "
        "Beside the character that you are writing, pause first.",
        "원고지, 줄 공책, 입력판에서 쓸 수 있습니다. "
        "쓰던 글자 바로 옆에서는 잠깐 쉬었다가 그리세요.",
    )
    return Topic(tr("Pen marks", "교정 부호"), introduction, tips)


def describe_ruled_lines() -> Topic:
    tips = [
        Tip(
            pictures.draw_ruled,
            tr("Write without cells", "칸 없이 쓰기"),
            tr(
                "The line is cut into characters when you pause.",
                "펜을 멈추면 글자와 낱말로 나누어 읽습니다.",
            ),
        ),
        Tip(
            pictures.draw_cut,
            tr("Two were read as one", "두 글자를 하나로 읽었으면"),
            tr("Draw a line down between them.", "그 사이에 세로줄을 그으세요."),
        ),
        Tip(
            pictures.draw_halves,
            tr("One was read as two", "한 글자를 둘로 읽었으면"),
            tr("Draw an arc over or under both halves.", "두 조각의 위나 아래를 둥글게 이으세요."),
        ),
    ]
    introduction = tr(
        "Corrections and pen marks work as on the grid.",
        "고치는 방법과 교정 부호는 원고지와 같습니다.",
    )
    return Topic(tr("Ruled lines", "줄 공책"), introduction, tips)


def describe_free_page() -> Topic:
    tips = [
        Tip(
            pictures.draw_free_tap,
            tr("Correct", "고치기"),
            tr("Tap a word and pick another reading.", "낱말을 누르고 다른 후보를 고르세요."),
        ),
        Tip(
            pictures.FREE_STRIKE,
            tr("Strike out", "줄 그어 지우기"),
            tr(
                "A line, a cross or a scribble takes a word out of the text.",
                "줄이나 X를 긋거나 마구 덧칠한 낱말은 텍스트에서 빠집니다.",
            ),
        ),
        Tip(
            pictures.draw_free_caret,
            tr("Insert", "끼워 넣기"),
            tr("Draw ∧, and write the word above the line.", "∧를 그리고 줄 위에 낱말을 쓰세요."),
        ),
        Tip(
            pictures.draw_lasso,
            tr("Lasso", "올가미"),
            tr(
                "Move, copy or delete ink, or say that it is a drawing or writing.",
                "옮기거나 복사하거나 지웁니다. 그림인지 글씨인지 정할 수도 있습니다.",
            ),
        ),
        Tip(
            pictures.draw_outline,
            tr("Headings and lists", "제목과 목록"),
            tr(
                "Write a heading large, and indent items. Markdown keeps them.",
                "제목은 크게, 하위 항목은 들여 쓰고 마크다운으로 내보내세요.",
            ),
        ),
        Tip(
            pictures.draw_table,
            tr("Tables and drawings", "표와 그림"),
            tr(
                "In Markdown, a ruled table is a table and a sketch is a picture.",
                "마크다운에서 줄을 그은 표는 표로, 그림은 그림으로 남습니다.",
            ),
        ),
        Tip(
            pictures.draw_tools,
            tr("Pen and highlighter", "펜과 형광펜"),
            tr(
                "Choose a colour and a width. The highlighter is never read.",
                "색과 굵기를 고를 수 있습니다. 형광펜은 글자로 읽지 않습니다.",
            ),
        ),
        Tip(
            pictures.draw_background,
            tr("Over a PDF or a photo", "PDF나 사진 위에"),
            tr(
                "Open it and choose the pen. Your words join its text.",
                "파일을 열고 펜을 고르세요. 쓴 글은 그 쪽의 텍스트에 더해집니다.",
            ),
        ),
    ]
    introduction = tr(
        "Write anywhere, at any size. The ink stays in its place, and the text grows beside it.",
        "어디에나 어떤 크기로든 쓰세요. 필기는 그 자리에 남고, 텍스트는 옆에 나타납니다.",
    )
    return Topic(tr("Free page", "자유 노트"), introduction, tips)


def describe_lesson() -> Topic:
    tips = [
        Tip(
            pictures.draw_lesson,
            tr("Copy a few lines", "따라 쓰기"),
            tr(
                "Use your own hand and your usual speed. You can stop at any time.",
                "평소 글씨로, 평소 속도로 쓰세요. 언제든 그만둘 수 있습니다.",
            ),
        ),
        Tip(
            pictures.draw_lesson_result,
            tr("See what it gained", "효과 확인"),
            tr(
                "Two more lines are read before and after. You can undo it all.",
                "따로 쓴 두 줄을 학습 전후로 읽어 보여 줍니다. 학습은 되돌릴 수 있습니다.",
            ),
        ),
        Tip(
            pictures.draw_teaching,
            tr("It goes on learning", "쓰면서 배우기"),
            tr(
                "The readings that you correct are lessons too.",
                "잘못 읽은 글자를 고치면 그것도 배웁니다.",
            ),
        ),
    ]
    introduction = tr(
        "Five minutes teach Heullim your hand. What it learns stays on this computer.",
        "5분이면 내 글씨를 가르칠 수 있습니다. 배운 내용은 이 컴퓨터에만 남습니다.",
    )
    return Topic(tr("Guided lesson", "5분 필체 학습"), introduction, tips)


def describe_panel() -> Topic:
    tips = [
        Tip(
            pictures.draw_panel,
            tr("Write", "쓰기"),
            tr(
                "Click where the text should go, and write. Each word is typed by itself. "
                "At the end of the row, go on at its start.",
                "입력할 곳을 누른 뒤 쓰세요. 낱말마다 바로 입력됩니다. "
                "줄 끝에 닿으면 맨 앞에서 이어 쓰세요.",
            ),
        ),
        Tip(
            pictures.draw_panel_corrected,
            tr("Correct", "고치기"),
            tr(
                "A tap on a candidate replaces the word in the program. "
                "For an earlier word, tap that first.",
                "후보를 누르면 입력된 낱말이 바뀝니다. 앞의 낱말은 그 낱말을 먼저 누르세요.",
            ),
        ),
        Tip(
            pictures.draw_panel_switches,
            tr("Three switches", "세 가지 단추"),
            tr(
                "Write on one spot, type as you write, and learn. "
                "It keeps nothing unless the cap is on.",
                "한 자리에 겹쳐 쓰기, 쓰는 대로 입력하기, 학습하기입니다. "
                "학사모를 켜지 않으면 아무것도 저장하지 않습니다.",
            ),
        ),
    ]
    introduction = tr(
        "The panel floats over your other programs, and types what you write into them.",
        "입력판은 다른 프로그램 위에 떠서, 손으로 쓴 글을 그 프로그램에 입력합니다.",
    )
    return Topic(tr("Input panel", "입력판"), introduction, tips)
