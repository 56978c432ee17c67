"""The outline of a page, shown as its Markdown."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from recognizer.export.markdown import format_outline, has_crops
from recognizer.scan.results import Block, Box, Graphic, GraphicKind, Line, Table, TableCell
from recognizer.scan.structure.ink_tables import find_ink_tables
from recognizer.scan.structure.outline import find_outline
from tests.pages import SIDE, read_as

BODY = "본문입니다.\n또 씁니다."


def markdown(page, **changes):
    page = replace(read_as(page) if isinstance(page, str) else page, **changes)
    return format_outline(find_outline(page), lambda box: f"![]({box.left},{box.top},{box.right})")


def with_first(page, change, count=None):
    """Change the glyphs of the first line, or of its first words."""
    (first, *lines), words = page.blocks[0].lines, page.lines[0].words[:count]
    changed = tuple(replace(word, glyphs=tuple(map(change, word.glyphs))) for word in words)
    line = Line(changed + first.words[len(words) :])
    return replace(page, blocks=(Block((line, *lines)), *page.blocks[1:]))


def graphic(kind, *cells):
    return (Graphic(GraphicKind(kind), Box(*(round(SIDE * each) for each in cells))),)


def test_lists_nest_by_their_indents_and_items_keep_their_further_lines():
    page = "1. 과일\n   • 사과\n     붉은 것\n      -홍옥\n   • 배\n2) 채소\n끝입니다."
    assert markdown(page) == (
        "1. 과일\n   - 사과  \n     붉은 것\n     - 홍옥\n   - 배\n2. 채소\n\n끝입니다.\n"
    )


def test_check_boxes_and_other_markers():
    page = "□ 우유\n☑ 빵\n[x] 잼\nㅁ 물\n\n① 하나\n② 둘\n\n(a) first"
    assert markdown(page) == (
        "- [ ] 우유\n- [x] 빵\n- [x] 잼\n- [ ] 물\n\n1. 하나\n2. 둘\n\n- (a) first\n"
    )


@pytest.mark.parametrize(
    "text",
    ["-5도", "- 2 - 1", "- x = 3", "3.14는 원주율", "27. 1. 2. 맑음", "ㅁㅁ", "o 형", "... 음"],
)
def test_what_only_looks_like_a_marker_is_text(text):
    assert markdown(text).replace("\\", "") == f"{text}\n"


def test_a_star_and_a_hash_stay_as_they_were_written():
    assert markdown("# 하나\n\n* 둘") == "\\# 하나\n\n\\* 둘\n"


def test_a_paragraph_that_wraps_before_a_number_is_no_list():
    assert (
        markdown("어제 우리가 함께 고른 번호는\n7. 그뿐")
        == "어제 우리가 함께 고른 번호는  \n7\\. 그뿐\n"
    )


def test_a_dot_is_a_bullet_whatever_it_was_read_as_and_if_it_was_not_read():
    page = with_first(read_as("의 사과", "의"), lambda g: replace(g, box=Box(8, 8, 13, 13)), 1)
    assert markdown(page) == "- 사과\n"
    assert markdown("  사과", graphics=graphic("bullet", 0.4, 0.4, 0.6, 0.6)) == "- 사과\n"


def test_a_misread_number_in_a_ring_is_shown_and_not_guessed():
    turns = np.linspace(0, 6.2, 30)
    strokes = 10 + 10 * np.c_[np.cos(turns), np.sin(turns)], np.array([[10.0, 4], [10, 16]])
    page = with_first(read_as("저 사과", "저"), lambda g: replace(g, strokes=strokes), 1)
    assert markdown(page) == "- ![](0,0,20) 사과\n"
    assert has_crops(page) and not has_crops(read_as("저 사과\0"))


def test_headings_take_their_levels_from_how_they_stand_out():
    page = read_as(f"큰 제목\n\n1.1 작은 제목\n{BODY}\n\n[덧붙임]")
    page = with_first(page, lambda g: replace(g, box=g.box._replace(top=-SIDE)))
    body = BODY.replace("\n", "  \n")
    assert markdown(page) == f"# 큰 제목\n\n## 1.1 작은 제목\n\n{body}\n\n## \\[덧붙임]\n"


def test_a_first_line_is_a_title_only_if_it_leads_something_or_is_underlined():
    assert markdown("장보기\n- 우유") == "# 장보기\n\n- 우유\n"
    assert markdown("살 것:\n- 우유") == "살 것:\n\n- 우유\n"
    assert markdown("장보기\n우유") == "장보기  \n우유\n"
    underline = graphic("emphasis", 0, 1.1, 3, 1.2)
    assert markdown("장보기\n우유", graphics=underline) == "# 장보기\n\n우유\n"


def test_print_runs_on_but_the_longest_of_some_notes_does_not():
    text = "오늘은 학교에서 오래 회의를\n하고 집으로"
    assert markdown(text) == "오늘은 학교에서 오래 회의를 하고 집으로\n"
    assert markdown(read_as(text, inked=True)) == text.replace("\n", "  \n") + "\n"


def test_a_drawing_stands_in_its_place_with_its_labels_under_it():
    page = "위입니다.\n\n  입력\n  출력\n\n\n\n아래입니다."
    assert markdown(page, graphics=graphic("drawing", 1, 3, 9, 9)) == (
        "위입니다.\n\n![](20,60,180)\n\n입력 · 출력\n\n아래입니다.\n"
    )
    assert markdown(page, graphics=graphic("drawing", 1, 9, 9, 12)).endswith(
        "출력\n\n![](20,180,180)\n\n아래입니다.\n"
    )


def test_a_formula_is_a_picture_in_its_sentence_or_on_its_own_line():
    page = read_as("값은 \ufffd 이다.\n\nx \ufffd\ufffd", "\ufffd", inked=True)
    assert markdown(page) == "값은 ![](60,0,80) 이다.\n\n![](0,80,80)\n"
    page = read_as("1. 값은\n   x \ufffd\ufffd\n2. 끝", "\ufffd", inked=True)
    assert markdown(page) == "1. 값은  \n   ![](60,40,140)\n2. 끝\n"
    fraction = graphic("formula", 3, -0.5, 5, 1.5)
    assert markdown("값은    이다.", graphics=fraction) == "값은 ![](60,-10,100) 이다.\n"


def grid(*walls, rows=2):
    spans = list(enumerate(pairwise(walls)))
    return Table(
        tuple(
            TableCell(Box(a * SIDE, 2 * row * SIDE - 5, b * SIDE, (2 * row + 2) * SIDE - 5), row, n)
            for row in range(rows)
            for n, (a, b) in spans
        )
    )


def test_a_table_holds_its_words_and_a_list_is_not_taken_for_one():
    assert markdown("이름  값\na|b   3\n끝.", tables=(grid(0, 4, 9),)) == (
        "| 이름 | 값 |\n| --- | --- |\n| a\\|b | 3 |\n\n끝.\n"
    )
    assert markdown("1.   배\n2.   감", tables=(grid(0, 4, 9),)) == "1. 배\n2. 감\n"


def test_a_printed_equation_with_an_unread_sign_is_a_picture_but_a_row_of_prices_is_not():
    assert markdown(read_as("y = a\ufffd + 1", "\ufffd")) == "![](0,0,200)\n"
    assert markdown(read_as("500 \ufffd 700", "\ufffd")) == "500 \ufffd 700\n"


def test_an_equation_that_was_only_guessed_is_a_picture_until_it_is_corrected():
    assert markdown(read_as("y = ab", "ab", inked=True)) == "![](0,0,120)\n"
    assert markdown(read_as("y = ab", inked=True)) == "y = ab\n"


def test_axes_round_what_reads_badly_are_no_table():
    axes = [np.array(ends, float) for ends in ([(0, 30), (120, 30)], [(50, -5), (50, 70)])]
    assert find_ink_tables(axes, read_as("가  나\n다  라").lines, SIDE)
    assert not find_ink_tables(axes, read_as("가  나\n다  라", "가나다").lines, SIDE)
