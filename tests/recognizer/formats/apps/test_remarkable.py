from struct import pack

import pytest
from hypothesis import given
from hypothesis import strategies as st

from recognizer.errors import ErrorKind
from recognizer.ink.model import Tool
from recognizer.sheet import Ruling
from tests.recognizer.formats.apps.common import (
    BLUE,
    LINE,
    RED,
    archive,
    colours,
    has_ink,
    ink,
    refusal,
    reports,
    sheets,
    strokes,
    texts,
    traces,
)
from tests.recognizer.formats.apps.remarkable import (
    LAYER,
    MIDDLE,
    NONE,
    UNIT,
    block,
    group,
    highlight,
    item,
    line,
    listed,
    members,
    page,
    picture,
    sized,
    text,
)

OTHER = [(5, 5), (9, 9)]


def notebook(*pages, orientation="portrait", **files):
    content = {"formatVersion": 2, "orientation": orientation, "cPages": {"pages": pages}}
    return archive(members(content, **files))


@given(strokes, st.sampled_from([1, 2]), st.randoms(use_true_random=False))
def test_strokes_come_in_the_order_of_their_links(written, version, chance):
    blocks = [
        line((1, 99 - at), each, version=version, left=(1, 100 - at))
        for at, each in enumerate(written)
    ]
    chance.shuffle(blocks)
    assert has_ink(sheets(page(*blocks))[0], UNIT, written)


def test_pens_give_the_tool_colour_and_width():
    pens = line((1, 1), colour=7, width=3), line((1, 2), pen=18, width=30, argb=0xFF00FF00)
    (sheet,) = sheets(page(*pens, highlight((1, 3)), line((1, 4), pen=8)))
    pen, marker, snapped = (each.brush for each in traces(sheet))
    assert pen[:3] == (Tool.PEN, (179 / 255, 62 / 255, 57 / 255), pytest.approx(3 * 200 / 226))
    assert marker[:2] == (Tool.HIGHLIGHTER, (0, 1, 0)) and snapped.tool is Tool.HIGHLIGHTER
    assert ink(sheet, UNIT)[2] == [[MIDDLE + 20, 320], [MIDDLE + 180, 320]]


def test_erased_ink_and_hidden_layers_are_left_out():
    hidden = group((0, 12), visible=False) + line((1, 1), OTHER, parent=(0, 12))
    deleted = item(4, (9, 13), b"") + line((1, 2), OTHER, parent=(0, 13))
    looped = group(LAYER, LAYER)
    (sheet,) = sheets(
        page(hidden, deleted, looped, item(5, (1, 3), b""), line((1, 4), left=(1, 3)))
    )
    assert has_ink(sheet, UNIT, [LINE])


def test_pages_are_sorted_and_deleted_ones_left_out():
    pages = (
        listed("a", "bc", template="P Grid small"),
        listed("b", "ba", redir=1),
        listed("c", "bb", deleted=1),
    )
    content = notebook(*pages, listed("d", "bd"), a=page(line((1, 1))), c=page(line((1, 1), OTHER)))
    first, second, third = sheets(content)
    assert texts(content) == [["two"], [], []] and not (first.elements or third.elements)
    assert has_ink(second, UNIT, [LINE]) and second.background.ruling is Ruling.SQUARED


def test_ink_over_a_pdf_counts_from_its_middle():
    (sheet,) = sheets(notebook(listed("a", "b", redir=0), a=page(line((1, 1), [(MIDDLE, 226)]))))
    assert traces(sheet)[0].points[0] == pytest.approx([sheet.size[0] / 2, sheet.dpi], abs=1)


def test_an_older_list_of_pages_or_none_still_gives_the_pdf():
    older = {"pages": ["a", "b", "c"], "redirectionPageMap": [2, -1, 0]}
    assert texts(archive(members(older))) == [["three"], [], ["one"]]
    assert texts(archive(members({"pages": None}))) == [["one"], ["two"], ["three"]]


def test_a_page_has_the_size_of_its_screen_and_grows_downwards():
    paper = block(13, sized(5, pack("<2I", 2260, 4520)))
    (wide,) = sheets(notebook(listed("a", "b"), orientation="landscape", a=page(paper)))
    (long,) = sheets(page(paper, line((1, 1), [(0, 6780)])))
    assert (wide.size, long.size) == ((4000, 2000), (2000, 6050))


def test_typed_text_is_merged_and_carries_the_ink_on_it():
    runs = ((1, 1), NONE, "제목\n끝"), ((1, 9), (1, 4), 5), ((1, 20), (1, 13), "까지\n셋째")
    anchored = group((0, 20), LAYER, anchor=(1, 10)), line((1, 40), parent=(0, 20))
    content = page(text(*runs[::-1]), *anchored)
    assert texts(content) == [["제목", "끝까지", "셋째"]]
    assert has_ink(sheets(content)[0], UNIT, [[(x + 50, y + 234 + 33.6 + 150) for x, y in LINE]])


def test_a_picture_comes_from_the_archive():
    (sheet,) = sheets(notebook(listed("a", "b"), a=page(picture((1, 1)))))
    assert colours(sheet, UNIT, (MIDDLE + 50, 550), (MIDDLE + 150, 550)) == [RED, BLUE]
    assert reports(page(picture((1, 1)))) == ["a.png is left out: the file is empty"]


@pytest.mark.parametrize(
    "content",
    [
        page(version=5),
        notebook(listed("a", "b"), listed("b", "c"), a=page(line((1, 1))), b=page(version=3)),
        page(line((1, 1), version=3)),
        archive(members({"formatVersion": 3})),
    ],
    ids=["page", "one of two", "block", "list"],
)
def test_an_unknown_version_is_refused(content):
    assert refusal(content).kind is ErrorKind.UNSUPPORTED


def test_damage_and_unknown_blocks_are_named():
    assert reports(page(line((1, 1)), block(99, b"new"))) == ["a block of type 99 is left out"]
    assert "cut short" in refusal(page(line((1, 1)))[:-3]).cause
    assert "order" in refusal(page(line((1, 1), left=(1, 2)), line((1, 2), left=(1, 1)))).cause
    assert refusal(page(text(((1, 1), NONE, 2**31)))).kind is ErrorKind.TOO_LARGE
