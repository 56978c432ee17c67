import pytest

from recognizer.ink.model import FreeLine
from recognizer.online.options import Charset, Options
from tests.ink import free_line, text_of, textbook


def read(recognizer, line, **options):
    return text_of(recognizer.read_record(line, Options(**options)))


def line_of(text, **spacing):
    return free_line(map(textbook, text), **spacing)


@pytest.mark.parametrize("text", ["나는 학교에 간다", "이 아이가 이야기를 해", "사과 3개", "가"])
def test_a_line_is_cut_into_characters_and_words(recognizer, text):
    assert read(recognizer, line_of(text)) == text


def test_characters_may_overlap(recognizer):
    assert read(recognizer, line_of("바람이 분다", gap=-0.06, space=0.66)) == "바람이 분다"


def test_a_stroke_added_later_goes_to_its_character(recognizer):
    strokes = line_of("가을바람이").strokes
    tick = len(textbook("가").strokes) - 1
    late = FreeLine((*strokes[:tick], *strokes[tick + 1 :], strokes[tick]))
    assert read(recognizer, late) == "가을바람이"


def test_a_charset_guides_the_cuts(recognizer):
    assert read(recognizer, line_of("010"), charset=Charset.DIGITS) == "010"


def test_cutting_keeps_every_stroke_once(recognizer):
    strokes = line_of("흘림 글씨").strokes
    kept = [stroke for cell in recognizer.cut(strokes) for stroke in cell.strokes]
    assert sorted(map(id, kept)) == sorted(map(id, strokes))


def test_no_ink_is_no_text(recognizer):
    assert read(recognizer, FreeLine(())) == ""
