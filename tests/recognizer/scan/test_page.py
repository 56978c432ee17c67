"""Whole pages, through the shipped reader for print."""

import cv2
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from prototypes.scanning import load_page_reader
from recognizer.scan.layout.analysis import turned
from recognizer.scan.results import Box
from recognizer.sheet import Sheet
from tests.benchmarks.report import character_errors
from tests.paper import MORE_PROSE, PROSE, Paper, page_of, photographed


@pytest.fixture(scope="module")
def reader():
    return load_page_reader("print")


@pytest.fixture(scope="module")
def lines_of(reader):
    return lambda image: [line.text for line in reader.read(Sheet(image)).lines]


@pytest.mark.parametrize("size", [13, 28, 110])
def test_print_of_any_size_is_read(lines_of, size):
    assert lines_of(page_of(PROSE, size)) == PROSE


@pytest.mark.parametrize("quarters", [1, 2, 3])
def test_a_turned_page_comes_back_upright(reader, quarters):
    upright = page_of(PROSE)
    page = reader.read(Sheet(np.ascontiguousarray(np.rot90(upright, quarters))))
    assert page.text.splitlines() == PROSE
    assert np.array_equal(page.image, upright)


@pytest.mark.parametrize("angle", [-30, -4, 1, 12, 172])
def test_a_skewed_page_is_read(lines_of, angle):
    assert lines_of(turned(page_of(PROSE), angle, fill=255)[0]) == PROSE


def test_a_photograph_in_uneven_light_is_read(lines_of):
    assert lines_of(photographed(page_of(PROSE + MORE_PROSE))) == PROSE + MORE_PROSE


def test_the_edge_of_a_shadow_is_not_ink(lines_of):
    image = page_of(PROSE)
    image[:, 200:] //= 2
    assert lines_of(image) == PROSE


def test_lines_may_bend(lines_of):
    image = page_of(PROSE)
    rows, columns = np.indices(image.shape, np.float32)
    sag = 22 * (columns / image.shape[1]) ** 3
    assert lines_of(cv2.remap(image, columns, rows - sag, cv2.INTER_LINEAR, None, 1)) == PROSE


def test_light_text_on_a_dark_page_is_read(lines_of):
    assert lines_of(255 - page_of(PROSE)) == PROSE


def test_a_dark_banner_on_a_light_page_is_read(lines_of):
    paper = Paper(520, 330).write(40, 120, PROSE)
    paper.draw.rectangle((20, 20, 500, 90), 40)
    paper.write(40, 35, "가을 운동회 안내", 36, ink=255)
    assert lines_of(paper.image) == ["가을 운동회 안내", *PROSE]


def test_a_spread_is_read_page_by_page(lines_of):
    image = Paper(1060, 260).write(40, 40, PROSE).write(600, 40, MORE_PROSE).image
    gutter = 1 - 0.85 * np.exp(-np.abs(np.arange(1060) - 520) / 18)
    assert lines_of((image * gutter).astype(np.uint8)) == PROSE + MORE_PROSE


def test_columns_are_read_in_turn_between_heading_and_foot(lines_of):
    heading, foot = (
        "우리 마을의 새로운 소식",
        "자세한 내용은 마을 회관에 있는 게시판에서 볼 수 있습니다",
    )
    paper = Paper(920, 540).write(170, 20, heading, 56).write(60, 490, foot)
    paper.write(30, 120, PROSE + MORE_PROSE, leading=1.5)
    paper.write(470, 120, MORE_PROSE + PROSE, leading=1.5)
    assert lines_of(paper.image) == [heading, *PROSE, *MORE_PROSE, *MORE_PROSE, *PROSE, foot]


@pytest.mark.parametrize("ruled", [True, False])
def test_a_table_is_read_row_by_row(lines_of, ruled):
    rows = [
        ("품목", "수량", "금액"),
        ("사과", "3", "4,500"),
        ("배", "12", "36,000"),
        ("감", "1", "900"),
    ]
    paper = Paper(600, 260)
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            left, top = 30 + 180 * column, 30 + 50 * row
            paper.write(left + 20, top + 10, cell)
            if ruled:
                paper.draw.rectangle((left, top, left + 181, top + 51), outline=0, width=2)
    assert lines_of(paper.image) == [" ".join(cells) for cells in rows]


def test_boxes_and_underlines_are_not_read(lines_of):
    paper = Paper(480, 240).write(40, 30, PROSE)
    paper.draw.rectangle((28, 20, 450, 205), outline=0, width=2)
    paper.draw.line((40, 103, 300, 103), 0, 2)
    assert lines_of(paper.image) == PROSE


def test_lines_that_touch_are_told_apart(lines_of):
    lines = lines_of(Paper(480, 180).write(30, 30, PROSE, leading=0.98).image)
    assert all(character_errors(*pair) <= 1 for pair in zip(lines, PROSE, strict=True))


def test_a_drawing_neither_is_read_nor_swallows_the_text_beside_it(lines_of):
    paper = Paper(900, 460).scribble(20, 20, 400, 440).write(450, 50, PROSE + MORE_PROSE)
    pairs = zip(lines_of(paper.image), PROSE + MORE_PROSE, strict=True)
    assert sum(character_errors(*pair) for pair in pairs) <= 1


def test_a_caption_is_found_under_a_large_drawing(lines_of):
    paper = Paper(700, 900).scribble(30, 30, 670, 720, strokes=300).write(150, 790, PROSE[0], 24)
    assert lines_of(paper.image) == PROSE[:1]


def test_a_spaced_title_keeps_the_tiers_of_its_syllables(lines_of):
    paper = Paper(520, 300).write(90, 20, "영     수     증", 52).write(30, 120, PROSE, 20)
    assert lines_of(paper.image) == ["영 수 증", *PROSE]


def test_rows_that_perspective_tilts_keep_their_far_cells(lines_of):
    paper = Paper(900, 460).write(50, 50, PROSE + MORE_PROSE).write(760, 50, ["1,200"] * 8)
    assert lines_of(photographed(paper.image)) == [f"{row} 1,200" for row in PROSE + MORE_PROSE]


def test_small_print_and_a_page_number_survive_a_large_heading(lines_of):
    paper = Paper(700, 420).write(30, 20, "봄맞이 할인", 110).write(30, 190, PROSE[:2], 18)
    assert lines_of(paper.write(340, 370, "27", 18).image) == ["봄맞이 할인", *PROSE[:2], "27"]


@pytest.mark.parametrize("quarters", [1, 3])
def test_a_line_up_the_margin_comes_last(lines_of, quarters):
    margin = np.rot90(page_of("개봉 후에는 냉장 보관", 24), quarters)
    paper = Paper(600, 420).write(30, 30, PROSE + MORE_PROSE).paste(margin, 480, 50)
    assert lines_of(paper.image) == [*PROSE, *MORE_PROSE, "개봉 후에는 냉장 보관"]


@pytest.mark.parametrize("text", ["한", "응", "서울", "7"])
def test_a_picture_of_one_word_is_read_as_it_stands(lines_of, text):
    assert lines_of(page_of(text, 48)) == [text]


@pytest.mark.parametrize("grain", [0, 4, 25])
def test_a_blank_page_has_no_text(lines_of, grain):
    paper = np.random.default_rng(1).normal(200, grain, (500, 400))
    assert lines_of(paper.clip(0, 255).astype(np.uint8)) == []


def test_boxes_lie_on_their_characters(reader):
    image = Paper(600, 300).write(100, 80, "서울", 40).write(400, 200, "부산", 40).image
    first, second = (line.box for line in reader.read(Sheet(image)).lines)
    assert np.allclose([first, second], [(100, 80, 172, 120), (400, 200, 472, 240)], atol=6)


def test_a_region_is_read_alone_and_keeps_the_pages_coordinates(reader):
    page = reader.read(Sheet(page_of(PROSE)))
    left, top, right, bottom = page.lines[2].box
    (line,) = reader.read_region(
        Sheet(page.image), Box(left - 6, top - 6, right + 6, bottom + 6)
    ).lines
    assert line.text == PROSE[2]
    assert np.allclose(line.box, page.lines[2].box, atol=3)
    assert not reader.read_region(Sheet(page.image), Box(5000, 5000, 5100, 5100)).blocks


def test_progress_counts_the_lines_and_can_stop_the_reading(reader):
    told = []
    reader.read(Sheet(page_of(PROSE)), lambda done, total: told.append((done, total)))
    assert told == [(done, 4) for done in range(5)]
    with pytest.raises(ZeroDivisionError):
        reader.read(Sheet(page_of(PROSE)), lambda done, total: 1 / (2 - done))


@settings(max_examples=20)
@given(st.integers(1, 160), st.integers(1, 160), st.integers(1, 30), st.floats(0.02, 0.98))
def test_any_picture_gives_boxes_within_it(reader, height, width, grain, dark):
    cells = np.random.default_rng(grain).random((height // grain + 1, width // grain + 1)) > dark
    page = reader.read(Sheet(cv2.resize(cells.astype(np.uint8) * 255, (width, height))))
    for glyph in (glyph for line in page.lines for glyph in line.glyphs):
        assert 0 <= glyph.box.left < glyph.box.right <= page.image.shape[1]
        assert 0 <= glyph.box.top < glyph.box.bottom <= page.image.shape[0]
