import math
import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from recognizer.errors import ErrorKind
from recognizer.formats import checks
from recognizer.formats.apps.excalidraw.lz_string import decompress
from recognizer.ink.model import Tool
from tests.recognizer.formats.apps.common import (
    BLUE,
    FLAG,
    LINE,
    RED,
    colours,
    has_ink,
    ink,
    opened,
    refusal,
    reports,
    sheets,
    slides,
    strokes,
    texts,
    traces,
)
from tests.recognizer.formats.apps.excalidraw import (
    UNIT,
    drawing,
    element,
    frame,
    freedraw,
    image,
    note,
)

# What LZ-String 1.5.0 makes of a scene with one text.
COMPRESSED = "N4IgpgNmC2YHYBcDOIBcBtUCCeAHMaICYAHgiADQgloAMV2dVxZhgGqsccAE\n\ngvBuAAeyAC+AXUFA"


@given(
    strokes,
    st.booleans(),
    st.sampled_from(["utf-8", "utf-8-sig"]),
    st.sampled_from(["\n", "\r\n"]),
)
def test_strokes_keep_their_points_and_order(written, is_note, encoding, line_end):
    content = drawing(frame(), *map(freedraw, written))
    text = (note(content.decode()) if is_note else content).decode().replace("\n", line_end)
    assert has_ink(sheets(text.encode(encoding))[0], UNIT, written)


def test_a_stroke_is_turned_about_its_middle_and_has_its_pen():
    stroke = freedraw(
        angle=math.pi / 2, strokeColor="#f00", strokeWidth=2, opacity=80, pressures=[]
    )
    (sheet,) = sheets(drawing(frame(), stroke))
    assert ink(sheet, UNIT) == [[[150, 50], [150, 150]]]
    assert traces(sheet)[0].brush[:4] == (Tool.PEN, (1, 0, 0), pytest.approx(25, abs=0.1), 0.8)


def test_what_does_not_show_is_left_out():
    hidden = {"isDeleted": True}, {"opacity": 0}, {"strokeColor": "transparent"}
    secrets = [
        each
        for fields in hidden
        for each in (freedraw(**fields), element("text", text="비밀", **fields))
    ]
    (sheet,) = sheets(drawing(frame(), *secrets, freedraw([(700, 5), (800, 5)])))
    assert not sheet.elements


def test_a_filled_shape_hides_what_is_under_it():
    def covered(style):
        cover = element("rectangle", 0, 0, 300, 200, backgroundColor="#000", fillStyle=style)
        return texts(
            drawing(element("text", 50, 50, text="비밀"), cover, element("text", 50, 90, text="위"))
        )

    assert (covered("solid"), covered("hachure")) == ([["위"]], [["비밀", "위"]])


def test_frames_are_pages_and_the_rest_of_the_canvas_follows():
    words = (("a", 700, "둘"), ("b", 50, "하나"), (None, -9000, "셋"), (None, 9000, "넷"))
    typed = (element("text", 20, y, text=text, frameId=key) for key, y, text in words)
    assert texts(drawing(frame("a", 650), frame("b"), *typed)) == [["하나"], ["둘"], ["셋"], ["넷"]]


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({}, [RED, BLUE]),
        ({"scale": [-1, 1]}, [BLUE, RED]),
        ({"key": "square"}, [BLUE, BLUE]),
        (
            {
                "crop": {
                    "x": 0,
                    "y": 0,
                    "width": 4,
                    "height": 9,
                    "naturalWidth": 9,
                    "naturalHeight": 9,
                }
            },
            [RED, RED],
        ),
    ],
)
def test_a_picture_is_flipped_and_cropped(fields, expected):
    (sheet,) = sheets(drawing(frame(), image(**fields)))
    assert colours(sheet, UNIT, (150, 400), (250, 400)) == expected


def test_a_note_finds_its_pictures_and_pdfs_in_its_vault(tmp_path):
    for folder in (".obsidian", "drawings", "files"):
        (tmp_path / folder).mkdir()
    (tmp_path / "files" / unicodedata.normalize("NFD", "깃발.png")).write_bytes(FLAG)
    (tmp_path / "files" / "a.pdf").write_bytes(slides("one", "two"))
    scene = drawing(frame(), image("one"), element("image", 0, 0, 300, 200, fileId="two"))
    content = note(scene.decode(), embedded="one: [[깃발.png]]\n\ntwo: [[files/a.pdf#page=2]]")
    with opened(content, tmp_path / "drawings" / "a.md") as file:
        packed = file.packed()
    assert texts(packed) == [["two"]] and colours(sheets(packed)[0], UNIT, (150, 400)) == [RED]
    assert len(reports(content, tmp_path.parent / "outside" / "a.md")) == 2


def test_a_compressed_note_is_read_within_a_limit(monkeypatch):
    assert texts(note(COMPRESSED, "compressed-json")) == [["하하하하하 😀"]]
    assert "cut short" in refusal(note(COMPRESSED[:40], "compressed-json")).cause
    monkeypatch.setattr(checks, "MAX_BYTES", 20)
    with pytest.raises(checks.Malformed, match="larger than the limit"):
        decompress(COMPRESSED)


def test_an_unknown_version_is_refused_and_a_bad_element_named():
    assert refusal(drawing(version=3)).kind is ErrorKind.UNSUPPORTED
    content = drawing(frame(), freedraw(), element("freedraw", None), element("embeddable"))
    bad, unknown = reports(content)
    assert bad.startswith("element 3: ") and "'embeddable' is left out" in unknown
    assert has_ink(sheets(content, "a", print)[0], UNIT, [LINE])


def test_compressed_text_may_end_at_any_bit():
    packed = "Q===", "IZA=", "IYo=", "gA1gyGo=", "IY3I"
    assert list(map(decompress, packed)) == ["", "a", "aaa", "가나", "aaaaaaa"]


def test_accents_are_not_taken_for_hangul():
    content = drawing(element("text", text="Maë Lînü-Feçrîbô"))
    with opened(content) as file:
        assert texts(content) == texts(file.packed()) == [["Maë Lînü-Feçrîbô"]]
