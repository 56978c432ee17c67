"""Both engines, through the page reader that the command and the panel use."""

import re

import cv2
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from prototypes.scanning import load_page_reader
from prototypes.synthetic.digits.paper import pattern
from recognizer.scan.layout.analysis import turned
from recognizer.scan.load import sheets
from recognizer.scan.results import Box
from recognizer.sheet import Sheet
from tests.data import DATA, needs_data
from tests.digit_pages import paper, photographed, put, ruled, written
from tests.paper import Paper

LEDGER = (("2580", "3746"), ("9035", "8204"), ("5723", "4350"))
LEDGER_TEXT = "\n".join(map(" ".join, LEDGER))


@pytest.fixture(scope="module", params=["full", "classic"])
def reader(request):
    return load_page_reader("digits", request.param)


@pytest.fixture(scope="module")
def default():
    return load_page_reader("digits")


def ledger():
    page = paper(330, 620)
    for row, numbers in enumerate(LEDGER):
        for column, number in enumerate(numbers):
            put(page, written(number), 40 + 280 * column, 50 + 80 * row)
    return page


def table():
    return ruled(ledger(), range(42, 290, 80), (30, 310, 590))


@pytest.mark.parametrize("text", ["7", "0123456789", "3.25", "8,250,000", "020-2345-6789"])
def test_a_number_keeps_its_separators(reader, text):
    assert reader.read(Sheet(written(text))).text == text


def test_a_number_may_be_of_any_length(reader):
    text = "8429730562" * 6
    assert reader.read(Sheet(written(text))).text == text


@pytest.mark.parametrize("text", ["25", "380", "25803"])
def test_touching_digits_are_parted(reader, text):
    image = written(text, gap=-6)
    assert cv2.connectedComponents((image < 128).view(np.uint8))[0] - 1 < len(text)
    assert reader.read(Sheet(image)).text == text


def test_the_stroke_that_closes_an_amount_is_dropped(reader):
    assert reader.read(Sheet(written("2.500.-"))).text == "2.500"


@pytest.mark.parametrize("height", [16, 300])
def test_size_does_not_matter(reader, height):
    assert reader.read(Sheet(written("2035", height=height))).text == "2035"


PAGES = {
    "plain": ledger,
    "ruled": lambda: ruled(ledger(), range(104, 290, 80), shade=130),
    "squared": lambda: ruled(ledger(), range(0, 330, 25), range(0, 620, 25), shade=190),
    "table": table,
    "askew": lambda: photographed(turned(table(), 5, fill=255)[0]),
    "on a desk": lambda: np.pad(photographed(table()), 70, constant_values=40),
    "white on black": lambda: 255 - ledger(),
}


@pytest.mark.parametrize("name", PAGES)
def test_a_page_is_read_row_by_row(reader, name):
    assert reader.read(Sheet(PAGES[name]())).text == LEDGER_TEXT


@pytest.mark.parametrize("quarters", [1, 2, 3])
def test_a_turned_page_is_set_upright(default, quarters):
    page = default.read(Sheet(np.rot90(table(), quarters)))
    assert page.text == LEDGER_TEXT
    assert np.array_equal(page.image, table())


def test_a_number_that_reads_either_way_up_is_not_turned(reader):
    assert reader.read(Sheet(put(paper(300, 400), written("6080"), 90, 100))).text == "6080"


def test_boxes_lie_on_their_numbers_and_a_region_is_read_alone(reader):
    page = reader.read(Sheet(cv2.resize(ledger(), None, fx=3, fy=3)))
    left, top, width, height = cv2.boundingRect(255 - written("8204"))
    expected = 3 * np.array(Box(left, top, left + width, top + height).moved(320, 130))
    assert np.abs(page.lines[1].words[1].box - expected).max() < 20
    assert reader.read_region(Sheet(page.image), Box(900, 380, 1800, 600)).text == "8204"


@pytest.mark.parametrize("between", [0, 10])
def test_digits_in_boxes_are_one_number(reader, between):
    page = paper(200, 480)
    for index in range(6):
        left = 40 + index * (56 + between)
        cv2.rectangle(page, (left, 60), (left + 56, 126), 0, 2)
        if index < 4:
            put(page, written("4039"[index]), left - 6, 62)
    assert reader.read(Sheet(page)).text == "4039"


def test_a_table_wall_parts_two_close_numbers(reader):
    first = written("2580")
    page = put(put(paper(200, 480), first, 40, 70), written("3746"), 15 + first.shape[1], 70)
    ruled(page, (60, 140), (30, 22 + first.shape[1], 440))
    assert reader.read(Sheet(page)).text == "2580 3746"


def test_a_stroke_from_one_line_into_the_next_does_not_join_them(default):
    page = put(put(paper(300, 400), written("23597"), 60, 60), written("58620"), 60, 112)
    cv2.line(page, (208, 100), (206, 128), 0, 3)
    first, second = default.read(Sheet(page)).text.splitlines()
    assert first.startswith("235") and second.startswith("586")


BLANKS = {
    "white": paper,
    "black": lambda: 0 * paper(),
    "one pixel": lambda: paper(1, 1),
    "a thread": lambda: paper(2, 3000),
    "ruled": lambda: photographed(ruled(paper(), range(20, 600, 50), [80])),
    "squared": lambda: ruled(paper(), range(20, 600, 50), range(20, 900, 50)),
    "on a desk": lambda: np.pad(turned(photographed(paper()), 9, 30)[0], 60, constant_values=30),
    "an empty box": lambda: cv2.rectangle(paper(100, 100), (20, 20), (70, 80), 0, 2),
    "a punched hole": lambda: cv2.circle(paper(), (50, 300), 18, 0, -1),
    "grain": lambda: np.random.default_rng(0).normal(170, 20, (300, 400)).astype(np.uint8),
}


@pytest.mark.parametrize("name", BLANKS)
def test_a_blank_image_has_no_text(reader, name):
    assert reader.read(Sheet(BLANKS[name]())).text == ""


def security_print(seed):
    rng = np.random.default_rng(seed)
    sheet = (235 - 80 * pattern(rng)[:, :110]).astype(np.uint8)
    return cv2.resize(sheet, None, fx=2, fy=2, interpolation=cv2.INTER_CUBIC)


def test_a_security_pattern_is_seldom_a_number_and_never_a_sure_one(reader):
    pages = [reader.read(Sheet(security_print(seed))) for seed in range(60)]
    assert sum(bool(page.lines) for page in pages) <= 3
    assert all(any(g.unsure for g in line.glyphs) for page in pages for line in page.lines)


def test_a_number_on_a_security_pattern_is_not_lost(reader):
    fields = (put(security_print(seed), written("2530"), 10, 0) for seed in range(20))
    assert all(reader.read(Sheet(field)).text for field in fields)


def test_the_printed_labels_of_a_form_are_left_out(default):
    form = Paper(760, 330)
    for row, label in enumerate(["우편번호", "Total", "계좌 비밀번호"]):
        form.write(30, 60 + 80 * row, label, size=34)
        form.paste(written(LEDGER[row][0]), 300, 50 + 80 * row).write(470, 60 + 80 * row, "원", 34)
    assert default.read(Sheet(form.image)).text.split() == [first for first, _ in LEDGER]


def test_a_texture_is_no_number(reader):
    rng, image = np.random.default_rng(0), paper(400, 400)
    for start in rng.integers(0, 400, (700, 2)):
        cv2.line(image, start.tolist(), (start + rng.integers(-12, 13, 2)).tolist(), 0)
    assert reader.lines.read(image) == ()


def test_a_digit_written_over_another_is_flagged(default):
    def flagged(image):
        return any(glyph.unsure for glyph in default.read(Sheet(image)).lines[0].glyphs)

    assert not flagged(written("2530"))
    assert flagged(put(put(paper(64, 220), written("2530"), 0, 0), written("254"), 0, 0))


@settings(max_examples=25)
@given(st.integers(1, 160), st.integers(1, 400), st.integers(0, 2**32))
def test_any_scribble_gives_boxes_within_the_page(reader, height, width, seed):
    rng = np.random.default_rng(seed)
    image = paper(height, width)
    for _ in range(rng.integers(1, 6)):
        points = rng.integers(0, (width, height)) + rng.integers(-25, 26, (4, 2)).cumsum(axis=0)
        cv2.polylines(image, [points.astype(np.int32)], False, 0, int(rng.integers(1, 6)))
    page = reader.read(Sheet(image))
    for glyph in (glyph for line in page.lines for glyph in line.glyphs):
        assert page.image[glyph.box.slices].shape == (glyph.box.height, glyph.box.width)
        assert glyph.box.width > 0 and 0 <= glyph.confidence <= 1.001


@needs_data
def test_most_real_cheques_are_read(default):
    rows = (DATA / "digits" / "cheques.tsv").read_text().splitlines()[::9]
    right = [
        re.sub(r"\D", "", default.read(next(sheets(DATA / "digits" / name))).text) == amount
        for name, amount in map(str.split, rows)
    ]
    assert np.mean(right) > 0.75


@needs_data
def test_most_real_touching_pairs_are_read(reader):
    with np.load(DATA / "digits" / "touching-pairs.npz") as pairs:
        images, labels = pairs["images"][::50], pairs["labels"][::50]
    assert np.mean([reader.read(Sheet(image)).text for image in images] == labels) > 0.85
