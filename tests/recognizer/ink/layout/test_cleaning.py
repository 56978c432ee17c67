"""What the writer meant, of a page and of a single line."""

import random
from collections import Counter

import numpy as np
import pytest

from prototypes.synthetic.augmentation import extent
from recognizer.ink.layout.cleaning import clean_line, clean_points
from recognizer.ink.layout.geometry import length
from recognizer.ink.layout.hover import without_trails
from recognizer.ink.layout.kinds import StrokeKind
from recognizer.ink.layout.lines import cut_into_lines, find_layout
from recognizer.ink.layout.mending import mend, mend_character
from recognizer.ink.model import Brush, FreeLine, Trace
from tests.marks import CARETS, MARKS, STRIKES, cross, lines_through
from tests.mishaps import MISHAPS, turned
from tests.recognizer.ink.layout.test_lines import assert_cut_as, written
from tests.recognizer.ink.layout.test_marks import assert_only, polyline


def box_of(strokes):
    return np.array(extent(strokes))


def as_read(line):
    return [id(line.strokes[number]) for stroke in clean_line(line) for number in stroke.parts]


def assert_read_as(lines, strokes):
    assert list(map(as_read, cut_into_lines(strokes))) == [list(map(id, line)) for line in lines]


def widest_gap(line):
    spans = sorted((stroke[:, 0].min(), stroke[:, 0].max()) for stroke in clean_points(line))
    lefts, rights = np.transpose(spans)
    return (lefts[1:] - np.maximum.accumulate(rights)[:-1]).max()


@pytest.fixture
def words():
    return written("오늘", 0, 0), written("김밥을", 2.4, 0), written("먹자", 5.7, 0)


@pytest.mark.parametrize("name", STRIKES)
@pytest.mark.parametrize("scale", [1, 3000])
def test_a_word_that_is_struck_out_is_left_out_and_its_neighbours_are_not(words, name, scale):
    before, word, after = ([scale * stroke for stroke in each] for each in words)
    above, below = ([scale * s for s in written("가을하늘은높고", 0, y)] for y in (-1.2, 1.2))
    strike = STRIKES[name](*box_of(word), random.Random(1))
    assert_only([], word + strike)
    assert as_read(FreeLine((*before, *word, *strike, *after))) == list(map(id, before + after))
    page = above + before + word + after + below + strike
    assert_cut_as([above, before + after, below], page)
    kinds = Counter(find_layout(page).kinds)
    assert (kinds[StrokeKind.STRUCK_OUT], kinds[StrokeKind.STRIKE]) == (len(word), len(strike))


@pytest.mark.parametrize("name", ["one line", "cross", "zigzag"])
def test_a_struck_syllable_leaves_no_space_in_its_word(name):
    first, wrong, last = (written(text, 0.9 * at, 0) for at, text in enumerate("학말교"))
    low, high = box_of(wrong) + np.array([(-0.08, 0), (0.08, 0)])
    line = FreeLine((*first, *wrong, *STRIKES[name](low, high, random.Random(3)), *last))
    assert as_read(line) == list(map(id, first + last))
    assert widest_gap(line) < 0.45


def test_a_cross_over_a_paragraph_takes_all_of_it():
    kept, *lines = (written("가을하늘은높고푸르다", 0, 1.4 * row) for row in range(4))
    paragraph = [stroke for line in lines for stroke in line]
    assert_cut_as([kept], kept + paragraph + cross(*box_of(paragraph), random.Random(2)))


SIGNS = {
    "tt": [[(0.2, 0), (0.2, 1)], [(0.6, 0), (0.6, 1)], [(0, 0.4), (0.8, 0.4)]],
    "won": [[(0, 0), (0.25, 1), (0.5, 0), (0.75, 1), (1, 0)], [(-0.1, 0.5), (1.1, 0.5)]],
    "asterisk": [[(0, 0.5), (1, 0.5)], [(0.5, 0), (0.5, 1)], [(0, 0), (1, 1)], [(1, 0), (0, 1)]],
    "ticked box": [
        [(0, 0), (0, 1), (1, 1)],
        [(0, 0), (1, 0), (1, 1)],
        [(0.2, 0.5), (0.5, 0.8), (1.1, -0.1)],
    ],
    "crossed box": [
        [(0, 0), (0, 1)],
        [(0, 0), (1, 0), (1, 1)],
        [(0, 1), (1, 1)],
        [(-0.1, 0), (1.1, 1)],
        [(1.1, 0), (-0.1, 1)],
    ],
    "filled bullet": [[(0.5 + t / 150 * np.cos(t), 0.5 + t / 150 * np.sin(t)) for t in range(30)]],
    "dotted i": [[(0.5, 0.2), (0.5, 0.25)], [(0.5, 0.4), (0.5, 1)]],
    "quotation mark": [[(0.4, 0), (0.4, 0.25)], [(0.55, 0), (0.55, 0.25)]],
}


@pytest.mark.parametrize("name", SIGNS)
def test_signs_that_resemble_mishaps_stay_as_they_are(name):
    line = [0.7 * polyline(*each) + 0.15 for each in SIGNS[name]] + written("우유사기", 1.3, 0)
    assert_only(line, line)


@pytest.mark.parametrize("name", CARETS)
@pytest.mark.parametrize("order", ["caret first", "word first", "in its turn"])
def test_a_word_stands_where_its_caret_points(name, order):
    before, after = written("우산을", 0, 0), written("챙겨라", 3.3, 0)
    above, below = (written("가을하늘은높고", 0, y) for y in (-2.2, 2.2))
    caret, word = CARETS[name](before, written("잊지말고", 0, 0), after, random.Random(4))
    line = {
        "caret first": before + after + caret + word,
        "word first": before + after + word + caret,
        "in its turn": before + caret + word + after,
    }[order]
    assert_read_as([above, before + word + after, below], above + line + below)
    assert as_read(FreeLine(tuple(line))) == list(map(id, before + word + after))
    assert Counter(find_layout(line).kinds)[StrokeKind.CARET] == 1


@pytest.mark.parametrize("name", CARETS)
@pytest.mark.parametrize("at_start", [True, False])
def test_a_caret_may_stand_at_either_end_of_a_line(name, at_start):
    before, after = written("우산을", 0, 0), written("챙겨라", 3.3, 0)
    caret, word = CARETS[name](before, written("잊지말고", 0, 0), after, random.Random(4))
    line, later = after if at_start else before, written("가을하늘은높고", 0, 4)
    meant = word + line if at_start else line + word
    assert_read_as([meant, later], line + later + caret + word)


def test_one_stroke_that_goes_over_another_is_left_to_a_character():
    top, stem = np.linspace((0, 0), (1, 0), 21), np.linspace((1.2, -0.5), (1.2, 1), 21)
    assert len(mend([top, top.copy(), stem])) == 2
    assert len(mend_character([top, top.copy(), stem])) == 3
    assert len(mend_character([top, top.copy()])) == 1


def test_one_line_strikes_out_a_word_whose_last_strokes_all_begin_above_it():
    word = written("하다가", 0, 0)
    (left, top), (right, bottom) = box_of(word)
    level = top + 0.68 * (bottom - top)
    assert cut_into_lines([*word, np.linspace((left, level), (right, level), 30)]) == []


def test_a_word_over_one_that_is_struck_out_takes_its_place(words):
    before, word, after = words
    better = [0.7 * stroke + (2.6, -0.7) for stroke in written("국수를", 0, 0)]
    strike = lines_through(*box_of(word), random.Random(1))
    assert_read_as([before + better + after], before + word + after + strike + better)


@pytest.mark.parametrize("text", ["것", "있", "수", "소스", "산"])
def test_no_consonant_in_a_close_list_is_a_caret(text):
    lines = [
        written(each, 0, 1.15 * row) for row, each in enumerate(["나는" + text, text + "이다"] * 2)
    ]
    assert_read_as(lines, [stroke for line in lines for stroke in line])


@pytest.mark.parametrize("name", [name for name in MISHAPS if "turned" not in name])
def test_retraced_and_broken_strokes_are_mended(words, name):
    line = [stroke for word in words for stroke in word]
    given = MISHAPS[name](line, random.Random(0))
    (found,) = cut_into_lines(given)
    assert list(map(id, found.strokes)) == list(map(id, given))
    assert len(clean_line(found)) == pytest.approx(len(line), abs=1)
    assert sum(map(length, clean_points(found))) == pytest.approx(sum(map(length, line)), rel=0.02)


@pytest.mark.parametrize("degrees", [90, 180, -90, -30, 45])
def test_a_turned_page_is_read_upright_and_keeps_its_own_strokes(degrees):
    upright = [
        written(text, 0, 1.4 * row)
        for row, text in enumerate(["실험결과를정리한다", "끝", "보고서는다음주"])
    ]
    lines = [turned(line, degrees=degrees) for line in upright]
    page = [stroke for line in lines for stroke in line]
    assert_cut_as(lines, page)
    for line in (cut_into_lines(page)[0], FreeLine(tuple(lines[0]))):
        assert np.concatenate(clean_points(line)) == pytest.approx(np.concatenate(upright[0]))


def test_a_sideways_note_follows_the_body_and_a_steep_line_keeps_its_place():
    first, last = (written("가을하늘은높고푸르다", 0, y) for y in (0, 7))
    steep = [s + np.array([0, 5]) for s in turned(written("바람이시원하다", 0, 0), degrees=-35)]
    note = [s + np.array([14, 0]) for s in turned(written("시험에나오는부분", 0, 0))]
    assert_cut_as([first, steep, last, note], note + first + last + steep)


def test_syllables_under_one_another_are_not_a_turned_line():
    column = [
        stroke for row, text in enumerate("세로로쓴글씨") for stroke in written(text, 0, 1.6 * row)
    ]
    assert {line.degrees for block in find_layout(column).blocks for line in block} == {0}


def test_palm_specks_add_nothing_but_a_full_stop_stays():
    generator, line = np.random.default_rng(0), written("다음모임은수요일", 0, 0)
    line.append(polyline((7.4, 0.85), (7.42, 0.87)))
    places = generator.uniform((2, 1.8), (9, 4), (25, 1, 2))
    specks = list(places + generator.normal(0, 0.03, (25, 2, 2)))
    given = specks[:5] + line[:10] + specks[5:9] + line[10:] + specks[9:]
    assert_cut_as([line], given)
    assert_only(line, given)


def test_hover_trails_are_cut_out_but_a_fine_pen_is_kept():
    points = np.column_stack([np.arange(8.0), np.zeros(8)])
    trailing = Trace(points, Brush(width=1.4), np.array([1, 1, 0.05, 0.05, 0.3, 1, 0.05]))
    trail = Trace(points, Brush(width=1.4), np.full(7, 0.05))
    fine = Trace(points, Brush(width=0.06), np.full(7, 0.05))
    parts = without_trails([trailing, trail, fine, Trace(points)])
    assert [[part[[0, -1], 0].tolist() for part in each] for each in parts] == [
        [[0, 2], [4, 6]], [], [[0, 7]], [[0, 7]]
    ]  # fmt: skip


def test_the_layout_says_what_became_of_every_stroke(words):
    before, word, after = words
    generator = random.Random(1)
    parts = {
        StrokeKind.WRITING: before + word + after,
        StrokeKind.RETRACE: [stroke.copy() for stroke in after],
        StrokeKind.UNDERLINE: MARKS["underline"](*box_of(word), generator),
        StrokeKind.FRAME: MARKS["box"](*box_of(before), generator),
        StrokeKind.RULE: [polyline((0, 3), (9, 3))],
        StrokeKind.DRAWING: [polyline((0, 5), (3, 11), (6, 5), (9, 11))],
        StrokeKind.SPECK: [polyline((15, 15))],
    }
    layout = find_layout([stroke for part in parts.values() for stroke in part])
    assert layout.kinds == [kind for kind, part in parts.items() for _ in part]
    ((line,),) = layout.blocks
    assert line.numbers == tuple(range(len(before + word + after + after)))


def test_the_user_has_the_last_word_on_what_is_writing(words):
    before, word, after = words
    strike = lines_through(*box_of(word), random.Random(1))
    told = [StrokeKind.DRAWING] * len(before) + [StrokeKind.WRITING] * len(word + strike)
    layout = find_layout(before + word + strike + after, told + [None] * len(after))
    assert layout.kinds == told + [StrokeKind.WRITING] * len(after)
    assert as_read(layout.blocks[0][0].ink) == list(map(id, word + strike + after))
