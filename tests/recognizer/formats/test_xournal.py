import io
import zipfile
from base64 import b64encode

import pytest
from PIL import Image

from recognizer.ink.layout import lines
from tests.notes_pdf import handwriting
from tests.recognizer.formats.examples import FILES, XOURNAL, plain, points, read, refusal, zipped


@pytest.mark.parametrize("packing", ["xournal", "gzip", "zip"])
def test_the_pen_strokes_of_every_page_are_read(packing):
    assert plain(read(FILES[packing])) == [
        (None, [[[10, 10], [10, 19], [14, 19]], [[16, 10], [16, 22]]]),
        (None, [[[1, 1], [5, 9]]]),
    ]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (XOURNAL.replace("1 1 5 9", "1 1 5"), "page 2: a stroke must be pairs of numbers"),
        (XOURNAL.replace("1 1 5 9", "1 1 x 9"), "page 2: a stroke must be pairs of numbers"),
        (XOURNAL.replace("1 1 5 9", "1 nan"), "NaN"),
        (zipped(XOURNAL, "word/document.xml"), "no known format"),
        (zipped(XOURNAL, method=zipfile.ZIP_BZIP2), "does not use"),
    ],
    ids=["odd", "letter", "NaN", "another archive", "bzip2"],
)
def test_a_bad_notebook_is_refused(content, cause):
    assert cause in refusal(content)


KEPT, SECRET = handwriting("오늘"), handwriting("비밀", left=70)
BAND = [(78, 40), (90, 41), (115, 40)]
FRAME = [(66, 25), (118, 25), (118, 58), (66, 58), (66, 25)]


def pen(*strokes, colour="#000000ff", width=1.2, more=""):
    numbers = (" ".join(f"{x} {y}" for x, y in stroke) for stroke in strokes)
    return "".join(f'<stroke color="{colour}" width="{width}" {more}>{n}</stroke>' for n in numbers)


def picture(opacity):
    Image.new("RGBA", (2, 2), (9, 9, 9, opacity)).save(file := io.BytesIO(), "PNG")
    encoded = b64encode(file.getvalue()).decode()
    return f'<image left="66" top="25" right="118" bottom="58">{encoded}</image>'


def notebook(*elements, paper="#ffffffff"):
    background = f'<background type="solid" color="{paper}"/>'
    return f"<xournal><page>{background}<layer>{''.join(elements)}</layer></page></xournal>"


@pytest.mark.parametrize(
    "cover",
    [
        pen(BAND, colour="#ffffffff", width=30),
        pen(BAND, colour="white", width=30),
        pen(BAND, width=30),
        pen(*([(68, y), (116, y + 1)] for y in range(26, 58, 2)), colour="#ff0000ff", width=4),
        pen(*([(68, y), (116, y)] for y in range(26, 58)), colour="#ffffffff"),
        pen(FRAME, more='fill="255"'),
        picture(255),
    ],
    ids=["white", "named", "black", "passes", "fine white", "filled", "picture"],
)
def test_ink_under_anything_opaque_is_left_out(cover):
    assert points(notebook(pen(*KEPT, *SECRET), cover)) == points(notebook(pen(*KEPT)))


@pytest.mark.parametrize(
    "over", [pen(BAND, colour="#ffff0080", width=30), picture(0), picture(99)], ids=range(3)
)
def test_ink_under_anything_translucent_is_read(over):
    assert points(notebook(pen(*KEPT, *SECRET), over)) == points(notebook(pen(*KEPT, *SECRET)))


def test_a_thicker_white_pen_writes_on_dark_paper():
    drawn = pen(*KEPT, *KEPT, colour="#ffff00ff"), pen(*SECRET, colour="#ffffffff", width=3)
    assert points(notebook(*drawn, paper="#101010ff")) == points(
        notebook(pen(*KEPT, *KEPT, *SECRET))
    )


def test_control_characters_in_a_text_box_do_not_refuse_the_notebook():
    box = "<text>one\vtwo\x01&#x1b;&#12;</text>"
    assert points(notebook(box, pen(*KEPT))) == points(notebook(pen(*KEPT)))


def test_a_page_of_too_many_strokes_is_refused(monkeypatch):
    monkeypatch.setattr(lines, "MAX_PAGE_STROKES", 3)
    assert "limit of 3 strokes on one page" in refusal(notebook(pen(*KEPT)))
