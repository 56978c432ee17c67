import numpy as np
import pytest

from prototypes.writer.writer import standard_strokes
from recognizer.ink.layout.lines import cut_into_lines


def written(text, left, top, slope=0.0):
    return [
        stroke[:, :2] + (left + 0.9 * index, top + slope * index)
        for index, character in enumerate(text)
        for stroke in standard_strokes(character).character.strokes
    ]


def assert_cut_as(lines, strokes):
    found = [list(map(id, line.strokes)) for line in cut_into_lines(strokes)]
    assert found == [list(map(id, line)) for line in lines]


@pytest.mark.parametrize("slope", [0, -0.07])
def test_lines_come_in_reading_order_whenever_they_were_written(slope):
    texts = "흘림은손글씨를읽는다", "오늘도좋은하루.", "물음표"
    lines = [written(text, 0, 1.4 * row, slope) for row, text in enumerate(texts)]
    assert_cut_as(lines, [*lines[2], *lines[0], *lines[1]])


@pytest.mark.parametrize("text", ["를", "응", "흙을", "으음"])
def test_stacked_graphemes_are_one_line(text):
    assert_cut_as([line := written(text, 0, 0)], line)


def test_columns_are_read_one_after_the_other():
    lines = [written("가을하늘은높고푸르다", x, 1.5 * row) for x in (0, 14) for row in range(3)]
    assert_cut_as(lines, [stroke for row in (0, 3, 1, 4, 2, 5) for stroke in lines[row]])


def test_an_underline_is_no_writing():
    line = written("밑줄을그었습니다", 0, 0)
    assert_cut_as([line], [*line, np.array([(0, 1.0), (7, 1.05)])])


def test_a_stray_tap_makes_no_line():
    line = written("점하나", 0, 0)
    assert_cut_as([line], [*line, np.array([(1.0, 4.0)])])


def test_a_steep_line_beside_a_level_one():
    level, steep = written("가을하늘은", 0, 0), written("높고푸르다하늘", 8, 3, -0.35)
    assert_cut_as([level, steep], [*level, *steep])


def test_a_margin_note_is_read_after_the_lines_beside_it():
    lines = [written("가을하늘은높고푸르다", 0, 1.5 * row) for row in range(3)]
    note = [[0.6 * s + (10.5, 0.9 * row) for s in written("중요함", 0, 0)] for row in range(3)]
    assert_cut_as(lines + note, [stroke for line in note + lines for stroke in line])


def test_a_word_and_a_stroke_added_later_go_back_to_their_line():
    start, word, end = written("오늘", 0, 0), written("오후", 2.2, 0.1), written("회의", 4.4, 0)
    below, late = written("장소는미정입니다", 0, 1.5), start.pop(2)
    assert_cut_as([[*start, *end, *word, late], below], [*start, *end, *below, *word, late])


def test_a_ruled_table_is_read_row_by_row_however_it_was_filled_in():
    cells = {(x, y): written("사과", 5 * x + 1, 2 * y + 0.5) for x in range(2) for y in range(3)}
    rules = [np.array([(0.0, y), (10, y)]) for y in (0, 2, 4, 6)]
    rules += [np.array([(x, 0.0), (x, 6)]) for x in (0, 5, 10)]
    by_rows = [cells[x, y] for y in range(3) for x in range(2)]
    assert_cut_as(by_rows, [*rules, *(stroke for cell in cells.values() for stroke in cell)])


def test_a_column_of_numbers_is_not_one_syllable():
    texts = "105", "210", "11", "2020"
    lines = [[s * (0.6, 1) for s in written(text, 0, 0.85 * row)] for row, text in enumerate(texts)]
    assert_cut_as(lines, [stroke for line in lines for stroke in line])


def joined_word(left, top, heights):
    """One stroke with a loop for each letter. Most are low; others rise or hang."""
    turns = np.linspace(0, 2 * np.pi, 12, endpoint=False)
    loops = [
        np.column_stack([at + turns / 6.28 + 0.3 * np.sin(turns), height * (np.cos(turns) - 1) / 2])
        for at, height in enumerate(heights)
    ]
    return np.concatenate(loops) * (0.35, 1) + (left, top)


def test_joined_lines_whose_loops_touch_stay_apart():
    shapes = [1, 0.4, 0.4, 0.4], [0.4, 0.4, 0.4, 0.4], [0.4, 1, 0.4, -0.7], [0.4, -0.7, 1, 0.4]
    lines = [
        [joined_word(2 * at, 1.2 * row, shapes[(at + row) % 4]) for at in range(6)]
        for row in range(4)
    ]
    assert_cut_as(lines, [stroke for line in lines for stroke in line])


def test_a_sketch_beside_prose_neither_joins_nor_cuts_its_lines():
    lines = [written("가을하늘은높고푸르다", 0, 1.3 * row) for row in range(3)]
    sketch = [np.array([(-1.2, -0.2), (-0.6, 0.8), (-1.2, 1.9)]), np.array([(10, 0.9), (10.2, 3)])]
    found = cut_into_lines([sketch[0], *lines[0], *lines[1], sketch[1], *lines[2]])
    prose = [list(map(id, line.strokes)) for line in found if len(line.strokes) > 2]
    assert prose == [list(map(id, line)) for line in lines]
