"""Pages that rules about components get wrong, read with no flag."""

from random import Random

import cv2
import numpy as np
import pytest
from PIL import Image, ImageDraw

from prototypes.scanning import load_page_reader
from prototypes.synthetic.fonts import FAMILIES, Font
from prototypes.synthetic.pens import Pen
from prototypes.writer.writer import Writer
from recognizer.confidence import UNREADABLE
from recognizer.scan.detection.line_ink import line_ink, within_outlines
from recognizer.scan.detection.pyramid import Pyramid
from recognizer.scan.detection.reader import DetectingPageReader, _wideness
from recognizer.scan.detection.seals import find_seals
from recognizer.scan.load import sheets
from recognizer.scan.recognition.kinds import KindReader
from recognizer.scan.results import Box
from recognizer.sheet import Sheet
from tests import digit_pages
from tests.benchmarks.any_page import FAULTS, fault_rates
from tests.paper import FONT, MORE_PROSE, PROSE, Paper, page_of
from tests.recognizer.scan.recognition.test_kinds import reading


@pytest.fixture(scope="module")
def reader():
    return load_page_reader()


def lines_of(page):
    return [line.text for line in page.lines]


def in_colour(grey, ink=(0, 0, 0), ground=(255, 255, 255)):
    share = grey[..., None] / 255
    return (share * ground + (1 - share) * ink).astype(np.uint8)


def grid(rows, width=170, height=56):
    paper = Paper(width * len(rows[0]) + 60, height * len(rows) + 60)
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            left, top = 30 + width * column, 30 + height * row
            paper.draw.rectangle(
                (left, top, left + width + 1, top + height + 1), outline=0, width=2
            )
            paper.write(left + 20, top + 12, cell.split("\n"), leading=1.4)
    return paper


def test_a_table_of_lone_digits_stays_upright_and_keeps_every_cell(reader):
    rows = [["층", "방", "문"], ["1", "2", "8"], ["2", "0", "1"], ["3", "7", "4"], ["4", "", "6"]]
    page = reader.read(Sheet(grid(rows).image))
    assert page.turned == 0
    assert [table.rows_of(page.lines) for table in page.tables] == [rows]


def test_a_wrapped_cell_stays_whole(reader):
    rows = [
        ["구분", "내용"],
        ["청년", "월세의 절반을\n계좌로 지급"],
        ["노인", "난방 요금을\n바로 차감"],
    ]
    page = reader.read(Sheet(grid(rows, width=260, height=96).image))
    assert " ".join(page.text.split()) == " ".join(" ".join(map(" ".join, rows)).split())
    assert page.tables[0].rows_of(page.lines)[1] == ["청년", "월세의 절반을 계좌로 지급"]


def test_columns_that_line_up_are_a_table_without_rules(reader):
    rows = [["사과", "3", "4,500"], ["포도", "12", "36,000"], ["수박", "2", "900"]]
    paper = Paper(600, 220)
    for left, cells in zip((30, 240, 420), zip(*rows, strict=True), strict=True):
        paper.write(left, 30, cells)
    page = reader.read(Sheet(paper.image))
    assert [table.rows_of(page.lines) for table in page.tables] == [rows]


def test_prose_is_no_table(reader):
    assert not reader.read(Sheet(page_of(PROSE))).tables


def test_a_form_is_read_in_one_go(reader):
    paper, writer, pen = grid([["물건", ""], ["장소", ""]], 260, 80), Writer(3, 0.2), Pen(Random(1))
    for row, entry in enumerate(["우산", "도서관"]):
        for place, syllable in enumerate(entry):
            strokes = [56 * stroke for stroke in writer.strokes(syllable)]
            corner = np.concatenate(strokes).min(axis=0)
            ink = pen.draw([stroke - corner for stroke in strokes])
            paper.paste(255 - ink, 320 + 46 * place, 48 + 80 * row)
    page = reader.read(Sheet(paper.image))
    words = [word for line in page.lines for word in line.words]
    assert "".join(word.text for word in words) == "물건우산장소도서관"
    assert "".join(word.text for word in words if word.handwritten) == "우산도서관"


@pytest.mark.parametrize("ground", [(255, 183, 77), (79, 195, 247), (255, 150, 180)])
def test_white_letters_on_a_bright_button(reader, ground):
    image = in_colour(Paper(520, 300).write(30, 30, PROSE[:2]).image)
    button = Paper(300, 80).write(70, 24, "지금 신청하기").image
    image[170:250, 100:400] = in_colour(button, (255, 255, 255), ground)
    assert lines_of(reader.read(Sheet(image))) == [*PROSE[:2], "지금 신청하기"]


def test_red_rings_and_strokes_do_not_change_the_text_under_them(reader):
    marks = Image.new("RGB", page_of(PROSE).shape[::-1], "white")
    ImageDraw.Draw(marks).ellipse((110, 55, 260, 125), outline=(220, 30, 40), width=3)
    ImageDraw.Draw(marks).line((30, 150, 330, 135), (220, 30, 40), 3)
    image = (np.asarray(marks) * (page_of(PROSE)[..., None] / 255)).astype(np.uint8)
    assert lines_of(reader.read(Sheet(image))) == PROSE


def sealed(shape, words, size):
    seal = Paper(*page_of(PROSE).shape[::-1]).write(335, 88, words, size, leading=1.15)
    getattr(seal.draw, shape)((312, 70, 432, 190), outline=0, width=4)
    red = in_colour(seal.image, ink=(215, 35, 45))
    return (red * (page_of(PROSE)[..., None] / 255)).astype(np.uint8)


@pytest.mark.parametrize("shape", ["rectangle", "ellipse"])
@pytest.mark.parametrize("quarters", [0, 1])
def test_a_seal_hides_no_text_and_its_words_stand_apart(reader, shape, quarters):
    page = reader.read(Sheet(np.rot90(sealed(shape, ["학교", "장인"], 40), quarters).copy()))
    assert [line.text for line in page.blocks[0].lines] == PROSE
    assert all(305 < line.box.left < line.box.right < 440 for line in page.lines[len(PROSE) :])
    assert page.lines[len(PROSE) :]


def test_a_red_ring_round_a_word_or_a_digit_is_no_seal():
    assert find_seals(Pyramid(sealed("ellipse", ["학교", "장인"], 40)))
    assert not find_seals(Pyramid(sealed("ellipse", [], 40)))
    assert not find_seals(Pyramid(sealed("ellipse", [" 3"], 80)))


@pytest.mark.parametrize("text", ["12,000원", "5.3%", "-250", "12:30"])
def test_the_crop_of_a_printed_number_keeps_its_signs(reader, text):
    assert reader.read(Sheet(page_of(text, 40))).text == text


def test_outlined_letters_are_read_by_their_filling():
    solid = page_of(PROSE[0], 40)
    hollow = 255 - (cv2.dilate(255 - solid, np.ones((5, 5), np.uint8)) - (255 - solid))
    assert within_outlines(solid) is None
    assert np.mean((within_outlines(hollow) < 128) != (solid < 128)) < 0.01


@pytest.mark.parametrize(("pitch", "is_kept"), [(8, False), (60, True)])
def test_specks_in_a_row_are_a_rule_only_if_they_stand_close(pitch, is_kept):
    strip = np.full((60, 1200), 255, np.uint8)
    strip[15:45, 50:1150:4] = 0
    strip[:, 300:900] = 255
    for left in range(310, 890, pitch):
        strip[30:32, left : left + 3] = 0
    assert (line_ink(strip, Box(45, 15, 1155, 45), False)[:, 400:800].min() < 128) == is_kept


@pytest.mark.parametrize("stretch", [1, 2])
def test_gutters_are_judged_by_the_width_of_the_type(reader, stretch):
    page = reader.read(Sheet(cv2.resize(page_of(PROSE), None, fx=stretch, fy=1)))
    assert _wideness(page.lines) == pytest.approx(stretch, rel=0.1)


@pytest.mark.skipif(not FAULTS.is_dir(), reason="the pages that stand for faults are absent")
def test_each_kind_of_fault_has_at_most_5_percent_errors(reader):
    rates = fault_rates(reader)
    assert len(rates) > 20
    assert {name: rate for name, rate in rates.items() if rate > 0.05} == {}


@pytest.mark.parametrize("text", ["지난해 4.1%→5.3%, 목표 1.4배", "가운데 1.1억 원(51.9%)을"])
def test_numbers_in_tight_type_keep_their_points_and_signs(reader, text):
    line = Font(FAMILIES[0], FONT).line(text, 30, spacing=-0.08)
    assert "".join(reader.read(Sheet(line)).text.split()) == "".join(text.split())


def test_a_chat_is_read_from_top_to_bottom(reader):
    paper, messages = Paper(1000, 900), [*PROSE, *MORE_PROSE]
    for turn, message in enumerate(messages):
        paper.write(30 + 520 * (turn % 2), 30 + 105 * turn, message)
    page = reader.read(Sheet(in_colour(paper.image, ground=(180, 200, 220))))
    assert (page.turned, lines_of(page)) == (0, messages)


def test_a_column_beside_a_chart_is_read_whole(reader):
    paper = Paper(1000, 560).write(30, 30, [*PROSE, *MORE_PROSE, *PROSE[:3]])
    paper.write(530, 40, ["500", "400", "300", "200", "100", "50", "10"], 20, leading=2.6)
    paper.draw.line((590, 40, 590, 380, 950, 380), 0, 2)
    lines = lines_of(reader.read(Sheet(paper.write(530, 432, MORE_PROSE[:2]).image)))
    assert lines[:11] == [*PROSE, *MORE_PROSE, *PROSE[:3]]


def test_vertical_writing_goes_down_each_column_from_the_right(reader):
    paper = Paper(340, 760)
    for column, text in enumerate(PROSE[:3]):
        top = 30
        for character in text:
            paper.write(240 - 90 * column, top, character, 40)
            top += 22 if character == " " else 46
    page = reader.read(Sheet(paper.image))
    assert (page.turned, lines_of(page)) == (0, PROSE[:3])


def test_a_line_that_is_seen_but_not_read_is_marked(reader):
    class Illiterate:
        def read(self, line):
            return ()

    blind = DetectingPageReader(KindReader(Illiterate()), detector=reader.detector)
    page = blind.read(Sheet(page_of(PROSE)))
    assert lines_of(page) == [UNREADABLE] * len(PROSE)
    read = reader.read(Sheet(page_of(PROSE)))
    assert np.allclose([ln.box for ln in page.lines], [ln.box for ln in read.lines], atol=8)


def test_a_handwritten_amount_whose_digits_touch_is_read_as_a_number(reader):
    page = reader.read(Sheet(digit_pages.written("470250", -6, seed=1)))
    assert page.text == "470250"


def test_the_reading_of_a_texture_is_given_up(reader):
    class Counting:
        columns = 0

        def read(self, line):
            self.columns += line.shape[1] / len(line)
            return ()

    counting = Counting()
    blind = DetectingPageReader(KindReader(counting), detector=reader.detector)
    page = blind.read(Sheet(page_of(10 * [*PROSE, *MORE_PROSE], 14)))
    assert lines_of(page) == [UNREADABLE] * 80
    assert counting.columns < 80 * len(PROSE[0]) / 4


def test_a_line_that_is_mostly_unsure_is_one_mark(reader):
    class Guessing:
        def read(self, line):
            return reading("끽지히쟉", 0.2)

    guessing = DetectingPageReader(KindReader(Guessing()), detector=reader.detector)
    assert lines_of(guessing.read(Sheet(page_of(PROSE)))) == [UNREADABLE] * len(PROSE)


@pytest.mark.skipif(not FAULTS.is_dir(), reason="the pages that stand for faults are absent")
def test_a_word_that_was_scribbled_out_is_left_out(reader):
    path = FAULTS.parent / "notes" / "scribbled-out-scan.png"
    (sheet,) = sheets(path)
    assert reader.read(sheet).text == path.with_suffix(".gt.txt").read_text("utf-8").strip()
