"""Pages of strokes, read by the real engine, as Markdown."""

import io

import numpy as np
import pytest
from PIL import Image

from recognizer.drawing import render
from recognizer.export import NamedPage
from recognizer.export.markdown import format_outline, write_markdown
from recognizer.ink.layout.kinds import StrokeKind
from recognizer.ink.model import Brush, Tool, Trace
from recognizer.scan.layers import LayerReader
from recognizer.scan.page import PageReader
from recognizer.scan.recognition.kinds import KindReader
from recognizer.scan.structure.outline import find_outline
from recognizer.sheet import Layers, Sheet
from tests import sketches
from tests.notes_pdf import handwriting
from tests.sketches import line, moved

ABOVE = handwriting("오늘 회의", 20, 20, 34) + handwriting("- 과일 사기", 20, 70)
ABOVE += handwriting("- 사과", 50, 100)
BELOW = handwriting("내일 만나요", 20, 320)
OUTLINE = "# 오늘 회의\n\n- 과일 사기\n  - 사과\n"
SCALE = 200 / 72


def sheet_of(strokes, given=(), highlights=()):
    strokes = tuple(SCALE * stroke for stroke in strokes)
    elements = [Trace(stroke, Brush(width=4)) for stroke in strokes]
    elements += [Trace(SCALE * stroke, Brush(Tool.HIGHLIGHTER)) for stroke in highlights]
    layers = Layers(strokes, kinds=tuple(given))
    return Sheet(render, 200, 1, (1200, 1200), elements=tuple(elements), layers=layers)


@pytest.fixture
def read(recognizer):
    reader = PageReader(KindReader(), layers=LayerReader(lambda: recognizer))
    return lambda *ink, **more: reader.read(sheet_of(*ink, **more))


def markdown(page):
    return format_outline(find_outline(page), lambda _: "![]()")


@pytest.mark.parametrize("scale", [0.55, 1])
@pytest.mark.parametrize("name", ["HOUSE", "FACE", "GRAPH"])
def test_a_sketch_is_one_picture_and_gives_no_text(read, name, scale):
    sketch = moved(getattr(sketches, name), 60, 180, scale)
    page = read(ABOVE + sketch + BELOW)
    assert markdown(page) == f"{OUTLINE}\n![]()\n\n내일 만나요\n"
    assert len(page.lines) == 4
    points = SCALE * np.concatenate(sketch)
    assert find_outline(page)[3].box == pytest.approx((*points.min(0), *points.max(0)), abs=3)


def test_a_sketch_beside_a_line_is_no_part_of_it(read):
    ink = ABOVE + handwriting("- 우유", 20, 130) + moved(sketches.HOUSE, 220, 60)
    assert markdown(read(ink)) == f"{OUTLINE}- 우유\n\n![]()\n"


def test_a_diagram_keeps_its_labels_but_one_frame_is_no_drawing(read):
    def framed(text, x, y):
        corners = (x - 8, y - 14), (x - 8, y + 36), (x + 52, y + 36), (x + 52, y - 14)
        return [*handwriting(text, x, y), line(*corners, corners[0])]

    arrow = [line((100, 225), (180, 275)), line((166, 274), (180, 275), (174, 263))]
    page = read(ABOVE + framed("입력", 40, 190) + arrow + framed("출력", 195, 280))
    assert markdown(page) == f"{OUTLINE}\n![]()\n\n입력 · 출력\n"
    assert "![]" not in markdown(read(ABOVE + framed("입력", 40, 190)))


def test_the_user_s_word_on_what_is_a_drawing_stands(read):
    given = [None] * len(ABOVE) + [StrokeKind.DRAWING] * len(BELOW)
    assert markdown(read(ABOVE + BELOW, given)) == f"{OUTLINE}\n![]()\n"
    sun = moved(sketches.SUN, 60, 180)
    assert "![]" in markdown(read(ABOVE + sun))
    assert "![]" not in markdown(read(ABOVE + sun, [StrokeKind.WRITING] * len(ABOVE + sun)))


@pytest.mark.parametrize("kind", ["closed", "open", "framed", "merged"])
def test_a_table_that_was_ruled_with_the_pen(read, kind):
    rules = sketches.table([20, 120, 220], [180, 220, 260, 300], kind in ("closed", "merged"))
    rows = [["이름", "나이"], ["민수", "20"], ["영희", "31"]]
    if kind == "framed":
        rules.insert(0, line((20, 180), (220, 180), (220, 300), (20, 300), (20, 181)))
    if kind == "merged":
        rules[-2] = line((120, 220), (120, 300))
    cells = (
        (text, 30 + 100 * x, 188 + 40 * y) for y, r in enumerate(rows) for x, text in enumerate(r)
    )
    page = read(rules + [stroke for cell in cells for stroke in handwriting(*cell)])
    head = "이름 나이 | " if kind == "merged" else "이름 | 나이"
    assert markdown(page) == f"| {head} |\n| --- | --- |\n| 민수 | 20 |\n| 영희 | 31 |\n"


def test_drawn_check_boxes(read):
    def square(y):
        return line((20, y + 3), (20, y + 19), (36, y + 19), (36, y + 3), (20, y + 3))

    ink = [square(60), *handwriting("우유 사기", 46, 60)]
    ink += [square(95), line((22, 103), (28, 112), (40, 92)), *handwriting("숙제 하기", 46, 95)]
    assert markdown(read(ink)) == "- [ ] 우유 사기\n- [x] 숙제 하기\n"


def test_a_highlight_or_an_underline_makes_a_heading(read):
    title, body = handwriting("장보기"), handwriting("우유를 산다", 20, 65)
    expected = "# 장보기\n\n우유를 산다\n"
    assert markdown(read(title + body)) == "장보기  \n우유를 산다\n"
    assert markdown(read(title + body, highlights=[line((18, 42), (85, 42))])) == expected
    assert markdown(read([*title, line((18, 55), (85, 56)), *body])) == expected


def test_the_picture_of_a_drawing_holds_all_its_ink_and_no_other(read):
    ink, pictures = ABOVE + moved(sketches.HOUSE, 60, 180), []
    write_markdown([NamedPage("a", read(ink), sheet_of(ink))], io.BytesIO(), pictures.append)
    (dark,) = (np.asarray(Image.open(io.BytesIO(png)).convert("L")) < 128 for png in pictures)
    rows, columns = np.nonzero(dark)
    shown = dark.shape[1] / (110 + 2 * 0.03 * 72)  # pixels to a point
    assert (np.ptp(columns) / shown, np.ptp(rows) / shown) == pytest.approx((111, 101), abs=3)
    assert not (dark[[0, -1]].any() or dark[:, [0, -1]].any())
