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
    WHITE,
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
from tests.recognizer.formats.apps.samsung import (
    UNIT,
    base,
    frame,
    layer,
    members,
    note,
    page,
    picture_frames,
    shape,
    stroke,
    table_frames,
    text_frames,
    thing,
)


def sheet_of(*things, **options):
    return sheets(note(page(layer(*things), **options)))[0]


@given(strokes, st.booleans(), st.sampled_from([0, 4]))
def test_strokes_keep_their_points_and_order(written, packed, tilt):
    sheet = sheet_of(*(stroke(each, packed=packed, flags=tilt) for each in written))
    assert has_ink(sheet, UNIT, written)


def test_pens_give_the_tool_colour_and_width():
    bent = [*LINE, (300, 120)]
    things = stroke(argb=0xFFFF0000, size=10), stroke(bent, 1, size=10), stroke(bent, 3, size=30)
    sheet = sheet_of(*things)
    plain, pressed, straight = traces(sheet)
    pixels = UNIT * sheet.dpi / 72
    assert plain.brush[:3] == (Tool.PEN, (1, 0, 0), pytest.approx(4.5 * pixels))
    assert pressed.widths / pixels == pytest.approx([5.31, 5.94], abs=0.02)
    assert straight.brush.tool is Tool.HIGHLIGHTER and ink(sheet, UNIT)[2] == [
        [100, 100],
        [300, 120],
    ]
    assert len(sheet.layers.strokes) == 2


def test_pages_come_as_listed_without_the_spare_one():
    colour = {5: pack("<I", 0xFF0000FF), 9: pack("<I", 7)}
    content = note(page(layer(stroke())), page(), page(layer(stroke()), fields=colour), page())
    found = sheets(content)
    assert [len(sheet.elements) for sheet in found] == [1, 0, 1]
    assert found[2].background[:2] == ((0, 0, 1), Ruling.DOTTED) and found[0].size == (1667, 2356)


def test_what_is_hidden_is_left_out():
    other = [(5, 5), (9, 9)]
    groups = thing(4, base(visible=False), stroke(other)), thing(4, base(), stroke())
    shown = layer(stroke(other, visible=False), *groups, stroke())
    (sheet,) = sheets(note(page(layer(stroke(other), hidden=True), shown)))
    assert has_ink(sheet, UNIT, [LINE, LINE])


@pytest.mark.parametrize("eraser", [{"flags": 8}, {"tool": 4}])
def test_an_eraser_is_no_ink_and_hides_what_it_crossed(eraser):
    assert not sheet_of(stroke(), stroke(size=40, **eraser)).layers.strokes


def test_an_endless_page_is_cut_at_the_pages_of_its_pdf():
    lower = [[(x, y + down) for x, y in LINE] for down in (720, 5000)]
    content = note(page(layer(*map(stroke, lower)), height=9000, pdf=[(2, 0), (0, 720)]))
    assert texts(content) == [["three"], ["one"], []]
    first, second, third = sheets(content)
    assert has_ink(second, UNIT, [LINE]) and not first.elements and len(third.elements) == 1


def test_the_body_is_shared_among_the_pages():
    body = text_frames("첫째 😀\n둘째 쪽\n" + "낱말 " * 20, page_starts=(0, 6, -1))
    first, second = texts(note(page(), page(), page(), body=body))
    assert first == ["첫째 😀"] and second[0] == "둘째 쪽"
    assert [row.count("낱말") for row in second[1:]] == [13, 7]


def test_text_boxes_and_tables_are_typed_text():
    table = [(3, 22, table_frames(["가", "나"], ["다", "라"]))]
    content = note(
        page(layer(thing(2, text_frames("상자")))),
        body=text_frames("위쪽\n\ufffc\n아래", objects=table),
    )
    assert texts(content) == [["위쪽", "가", "나", "다", "라", "아래", "상자"]]
    assert sheets(content)[0].size == (1667, 2356)


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, [RED, BLUE, BLUE]),
        ({"degrees": 90}, [RED, RED, BLUE]),
        ({"uncropped": (-100, 100, 300, 300)}, [BLUE, BLUE, BLUE]),
    ],
)
def test_a_picture_is_turned_and_cropped(options, expected):
    sheet = sheet_of(thing(3, picture_frames((100, 100, 300, 300), **options)))
    assert colours(sheet, UNIT, (150, 150), (250, 150), (250, 250)) == expected


def test_shapes_and_lines_are_drawn():
    line = thing(8, base() + frame(6) + frame(8, pack("<3x4d", 100, 100, 200, 100)))
    sheet = sheet_of(shape(), line)
    assert colours(sheet, UNIT, (200, 600), (200, 650), (110, 790)) == [RED, BLUE, WHITE]
    assert ink(sheet, UNIT)[-1] == [[100, 100], [200, 100]]


def test_what_cannot_be_shown_is_named():
    things = stroke(), stroke([(float("nan"), 1)]), thing(21, base()), thing(10, base())
    bad, unknown = reports(note(page(layer(*things))))
    assert bad.startswith("page 1: a point") and unknown == "an object of type 21 is left out"


@pytest.mark.parametrize(
    "content",
    [
        note(page(), version=3000),
        note(page(), page(version=6000)),
        note(page(layer(stroke(fields={0: bytes(3)})))),
    ],
    ids=["note", "page", "field"],
)
def test_an_unknown_version_is_refused(content):
    assert refusal(content).kind is ErrorKind.UNSUPPORTED


def test_a_page_that_is_cut_short_or_missing_refuses_the_note():
    whole = members(page(layer(stroke(), stroke())))
    assert "cut short" in refusal(archive(whole | {"1.page": whole["1.page"][:-80]})).cause
    del whole["1.page"]
    assert "lacks '1.page'" in refusal(archive(whole)).cause


def test_a_bad_object_in_the_text_costs_only_itself():
    content = note(page(), body=text_frames("위\n아래", objects=[(0, 22, b"")]))
    assert reports(content) == ["page 1: a part of an object is missing; it is left out"]
    assert texts(content, "notebook", print) == [["위", "아래"]]
