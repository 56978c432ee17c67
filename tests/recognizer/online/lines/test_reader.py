from dataclasses import replace
from itertools import count, islice
from random import Random
from statistics import fmean

import numpy as np
import pytest
from rapidfuzz.fuzz import ratio

from prototypes.writer.doodles import zigzag
from prototypes.writer.line import Level, LineWriter, Run
from recognizer.hangul import is_hangul
from recognizer.ink.model import Character, FreeLine, Grid, as_strokes
from recognizer.online.adaptation.forced_alignment import lessons_in
from recognizer.online.lines.alphabet import NOT_TEXT
from recognizer.online.options import Charset, Engine, Options
from recognizer.online.results import Lesson
from tests.benchmarks.report import squeeze
from tests.ink import free_line, on_one_spot, text_of, textbook, written


def handwritten(text, seed):
    return tuple(stroke[:, :2] for stroke in LineWriter(seed, 0.2).write([Run(text)]))


def joined(word):
    """Yield the word in each hand that lifts the pen at most once."""
    return (ink for seed in count() if len(ink := handwritten(word, seed)) <= 2)


def read(recognizer, line, **options):
    return text_of(recognizer.read_record(line, Options(**options)))


def line_of(text, **spacing):
    return free_line(map(textbook, text), **spacing)


@pytest.mark.parametrize("text", ["나는 학교에 간다", "이 아이가 이야기를 해", "사과 3개", "가"])
def test_a_line_is_cut_into_characters_and_words(recognizer, text):
    assert read(recognizer, line_of(text)) == text


def test_characters_may_overlap(recognizer):
    assert read(recognizer, line_of("바람이 분다", gap=-0.06, space=0.66)) == "바람이 분다"


@pytest.mark.parametrize("text", ["가", "학교에서", "이이를", "감사합니다", "2025"])
def test_characters_may_be_written_one_over_another(recognizer, text):
    assert read(recognizer, on_one_spot(written(text))) == text


@pytest.mark.parametrize("engine", list(Engine))
def test_overlaid_ink_keeps_every_stroke_whole_and_in_order(recognizer, engine):
    line = on_one_spot(map(textbook, "이이를"))
    read = recognizer.read_line(line, Options(engine=engine))
    assert [n for each in read for n in each.strokes] == list(range(len(line.strokes)))
    assert " " not in text_of(each.reading for each in read)


def test_a_stroke_added_later_goes_to_its_character(recognizer):
    strokes = line_of("가능하다면").strokes
    tick = len(textbook("가").strokes) - 1
    late = FreeLine((*strokes[:tick], *strokes[tick + 1 :], strokes[tick]))
    assert read(recognizer, late) == "가능하다면"


def test_a_charset_guides_the_cuts(recognizer):
    assert read(recognizer, line_of("010"), charset=Charset.DIGITS) == "010"


def test_cutting_keeps_every_stroke_once(recognizer):
    strokes = line_of("흘림 글씨").strokes
    kept = [stroke for each in recognizer.read_line(strokes) for stroke in each.character.strokes]
    assert sorted(map(id, kept)) == sorted(map(id, strokes))


def test_no_ink_is_no_text(recognizer):
    assert read(recognizer, FreeLine(())) == ""


def texts(line):
    return text_of(written.reading for written in line)


@pytest.mark.parametrize(
    "text",
    ["for문을 쓰지 않고", "평균, 분산 (variance)", "→ 정확도 95% 이상!", "3. Mean shift 방법"],
)
def test_korean_is_read_among_english_and_signs(recognizer, text):
    readings = [texts(recognizer.read_line(handwritten(text, seed))) for seed in range(5)]
    assert fmean(ratio(squeeze(read), squeeze(text)) for read in readings) > 88


@pytest.mark.parametrize(
    "text",
    [
        "사랑해 ♡",
        "□ 우유 사기",
        "☑ 책 반납",
        "• 세탁소",
        "정답은 ○ 또는 △",
        "기온 25℃",
        "잘 지내 ^^",
        "고마워 ㅎㅎ",
        "hello@example.com",
        "https://example.org",
    ],
)
def test_signs_emoticons_and_addresses_are_read(recognizer, text):
    readings = [squeeze(texts(recognizer.read_line(handwritten(text, seed)))) for seed in range(7)]
    assert readings.count(squeeze(text)) >= 4


@pytest.mark.parametrize("stretch", [0.7, 1.5])
def test_a_narrow_or_wide_hand_stays_hangul(recognizer, stretch):
    text = "여기에서 이야기하다"
    inks = ([stroke * (stretch, 1) for stroke in handwritten(text, seed)] for seed in range(8))
    readings = [squeeze(texts(recognizer.read_line(ink))) for ink in inks]
    assert all(map(is_hangul, "".join(readings)))
    assert fmean(ratio(read, squeeze(text)) for read in readings) > 95


def test_looped_english_is_read(recognizer):
    text = "before his first letters"
    inks = (LineWriter(seed, 0.4, joined=True).write([Run(text)]) for seed in range(6))
    readings = [texts(recognizer.read_line([stroke[:, :2] for stroke in ink])) for ink in inks]
    assert fmean(ratio(squeeze(read), squeeze(text)) for read in readings) > 92


def test_letters_that_share_a_stroke_are_parted(recognizer):
    lines = [(ink, recognizer.read_line(ink)) for ink in islice(joined("learn"), 5)]
    right = [(strokes, line) for strokes, line in lines if texts(line) == "learn"]
    assert len(right) >= 3
    strokes, line = right[0]
    assert {number for written in line for number in written.strokes} == set(range(len(strokes)))
    middles = [written.character.points[:, 0].mean() for written in line]
    assert middles == sorted(middles)


def test_a_label_is_shared_out_over_joined_letters(recognizer):
    lessons = lessons_in(FreeLine(next(joined("channel")), "channel"), lambda: recognizer)
    assert "".join(lesson.text for lesson in lessons) == "channel"
    middles = [lesson.character.points[:, 0].mean() for lesson in lessons]
    assert middles == sorted(middles)


def test_a_lesson_leaves_out_the_underline(recognizer):
    strokes = line_of("바람이").strokes
    underline = np.linspace((-0.1, 1.05), (2.3, 1.03), 30)
    lessons = lessons_in(FreeLine((*strokes, underline), "바람이"), lambda: recognizer)
    kept = [stroke for lesson in lessons for stroke in lesson.character.strokes]
    assert list(map(id, kept)) == list(map(id, strokes))


@pytest.mark.parametrize(("height", "sign"), [(0.8, ","), (0.08, "'")])
def test_a_tick_is_known_by_its_place_on_the_line(recognizer, height, sign):
    strokes = line_of("사과 바나나", space=0.65).strokes
    first = len(line_of("사과").strokes)
    left = max(stroke[:, 0].max() for stroke in strokes[:first]) + 0.1
    tick = np.array([[0.06, 0], [0.05, 0.09], [0, 0.17]]) + np.array([left, height])
    line = FreeLine((*strokes[:first], tick, *strokes[first:]))
    assert read(recognizer, line) == f"사과{sign} 바나나"


@pytest.mark.parametrize("degrees", [-20, 20])
def test_a_line_may_slope(recognizer, degrees):
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    strokes = [stroke @ [[cos, sin], [-sin, cos]] for stroke in line_of("나는 학교에 간다").strokes]
    assert texts(recognizer.read_line(strokes)) == "나는 학교에 간다"


def test_a_scribble_is_not_hangul(recognizer):
    scribbles = [zigzag(Random(seed)) * (2, 1) for seed in range(5)]
    read = [texts(recognizer.read_line([stroke])) for stroke in scribbles]
    assert read.count(NOT_TEXT) >= 3
    assert not any(map(is_hangul, "".join(read)))


def test_a_formula_is_told_from_prose(recognizer):
    runs = [Run("따라서 "), Run("f(x)=x"), Run("2", level=Level.SUPERSCRIPT), Run("+y")]
    line = recognizer.read_line([stroke[:, :2] for stroke in LineWriter(1, 0.1).write(runs)])
    formula = [written.formula for written in line if written.strokes]
    assert max(formula[:3]) < 0.2 < 0.6 < fmean(formula[3:])


def test_a_lesson_counts_in_a_line_as_in_a_grid(recognizer):
    taught = recognizer.taught([Lesson(textbook("간"), "긴") for _ in range(3)])
    cells = tuple(map(textbook, "학교에 간다"))
    in_grid, in_line = (
        {c.text: c.scores.personal for c in taught.read_record(record)[-2].candidates}["긴"]
        for record in (Grid(cells), free_line(cells))
    )
    assert in_line < 0.6 * in_grid < 0


def test_a_sign_that_only_the_user_has_taught_is_read_in_a_line(recognizer):
    turns = np.linspace(0, 5 * np.pi, 80)
    spiral = 0.5 + np.column_stack([np.cos(turns), np.sin(turns)]) * turns[:, None] / 45
    sign = Character.of([spiral], cell_size=1)
    line = free_line([*map(textbook, "바람 "), sign], space=0.6)
    assert read(recognizer.taught([Lesson(sign, "§")]), line) == "바람 §"


def test_the_string_engine_reads_a_line_without_a_network(recognizer):
    alone = replace(recognizer, network=None, line_network=None)
    assert read(alone, line_of("나는 간다"), engine=Engine.STRINGS) == "나는 간다"


@pytest.mark.parametrize(
    "strokes",
    [
        [[[3, 3]]],
        [[[0, 0]], [[0, 0]], [[0, 0], [0, 0]]],
        [[[0, 0], [1e9, 0]]],
        [[[0, 0], [0, 1e-9]], [[1e6, 0]]],
        [[[n % 2, 0] for n in range(20_000)]],
    ],
)
def test_degenerate_ink_still_gives_every_stroke_a_character(recognizer, strokes):
    line = recognizer.read_line(as_strokes(strokes))
    assert {number for written in line for number in written.strokes} == set(range(len(strokes)))
