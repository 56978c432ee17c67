import gzip

import pytest
from hypothesis import given
from hypothesis import strategies as st

from recognizer.errors import ErrorKind
from recognizer.ink.model import Tool
from recognizer.sheet import Paper, Ruling
from tests.recognizer.formats.apps.common import (
    BLUE,
    FLAG,
    LINE,
    RED,
    WHITE,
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
from tests.recognizer.formats.apps.rnote import (
    UNIT,
    bitmap,
    brush,
    notebook,
    rectangle,
    shape,
    typed,
    vector,
)


@given(strokes, st.data())
def test_strokes_come_in_the_order_of_writing(written, data):
    times = data.draw(st.permutations(range(len(written))))
    orders = [(time, {"user_layer": 0}) for time in times]
    content = notebook(*(brush(written[time]) for time in times), orders=orders)
    assert has_ink(sheets(gzip.compress(content))[0], UNIT, written)


def test_pictures_and_highlighter_lie_under_the_ink():
    across = [(250, 400), (350, 410)]
    orders = [(1, {"user_layer": 0}), (2, "highlighter"), (3, "document")]
    (sheet,) = sheets(
        notebook(brush(across, 0.25, pressure_curve="sqrt"), brush(), bitmap(), orders=orders)
    )
    marker, pen = (each.brush for each in traces(sheet))
    assert marker.tool is Tool.HIGHLIGHTER and len(sheet.layers.strokes) == 1
    assert pen[:3] == (Tool.PEN, (1, 0, 0), pytest.approx(200 / 96))


@pytest.mark.parametrize("version", ["0.9.4", "0.13.1"])
def test_the_canvas_is_cut_into_its_pages(version):
    white = brush([(x, y + 800) for x, y in LINE], stroke_color=dict.fromkeys("rgb", 1))
    first, second = sheets(notebook(brush(), white, version=version, grey=0))
    assert first.size == (1250, 1667) and has_ink(second, UNIT, [LINE])
    assert second.background == Paper((0, 0, 0), Ruling.SQUARED, pytest.approx(32 * 200 / 96))
    assert len(second.layers.strokes) == 1


def test_curves_and_shapes_follow_their_outlines():
    cubic = {"cp1": [100, 200], "cp2": [200, 200]}
    segment = {"cubbezto": {**cubic, "end": {"pos": [200, 100], "pressure": 1}}}
    content = notebook(
        brush(LINE[:1], segments=[segment]),
        shape("cubbez", {"start": LINE[0], **cubic, "end": LINE[1]}),
        shape("rect", rectangle(is_new=True)),
        shape("polygon", {"start": [1, 1], "path": [[9, 1], [9, 9]]}),
    )
    written, drawn, box, polygon = ink(sheets(content)[0], UNIT)
    assert written[1:] == [[125.9, 166.7], [174.1, 166.7], [200, 100]] and drawn[4] == [150, 175]
    assert box[::2] == [[200, 350], [400, 450], [200, 350]] and polygon[2:] == [[9, 9], [1, 1]]


def test_typed_text_is_wrapped_at_its_width():
    content = notebook(typed("하나 둘 셋 넷\n끝", width=70, turn=(2, 0, 0, 2)))
    assert texts(content) == [["하나 둘", "셋 넷", "끝"]]
    assert sheets(content)[0].elements[0].size == pytest.approx(40 * 200 / 96)


@pytest.mark.parametrize("make", [bitmap, vector])
def test_pictures_are_drawn_as_they_were_turned(make):
    upright, turned = (sheets(notebook(each))[0] for each in (make(), make(turn=(0, 1, -1, 0))))
    assert colours(upright, UNIT, (250, 400), (350, 400)) == [RED, BLUE]
    assert colours(turned, UNIT, (300, 350), (300, 450)) == [RED, BLUE]


@pytest.mark.parametrize("link", ["href", "xlink:href"])
def test_a_vector_picture_shows_no_other_file(tmp_path, link):
    (path := tmp_path / "a.png").write_bytes(FLAG)
    (sheet,) = sheets(notebook(vector(f'<image {link}="{path}" width="2" height="1"/>')))
    assert colours(sheet, UNIT, (240, 400)) == [WHITE]


@pytest.mark.parametrize(
    "content",
    [
        notebook(version="0.5.18"),
        notebook(version="0.16.0"),
        notebook(version="1.9.0"),
        "RNOTE-ΦΛ\1\0".encode(),
    ],
    ids=["old", "new", "major", "binary"],
)
def test_an_unknown_version_is_refused(content):
    assert refusal(content).kind is ErrorKind.UNSUPPORTED


def test_what_cannot_be_shown_is_named():
    bad, unknown, picture = reports(
        notebook(brush(), brush([(None, 1)]), {"video": {}}, vector("<"))
    )
    assert bad.startswith("stroke 2: ") and unknown == "a stroke of the kind 'video' is left out"
    assert picture.startswith("a picture is left out: the XML is broken")
