import pytest

from recognizer.ink.model import Grid
from recognizer.online.options import Options
from recognizer.online.ranking.fusion import ranked
from recognizer.online.results import Candidate, Reading, Scores
from tests.ink import text_of, textbook


def wavering(*texts):
    """A cell whose ink slightly favours the first text."""
    scores = [Scores(network=0.3 * rank) for rank in range(len(texts))]
    return ranked([Candidate(text, 0) for text in texts], scores)


def fixed(text):
    return [Reading.certain(character) for character in text]


def test_an_earlier_cell_corrects_a_later_one(recognizer):
    assert text_of(recognizer.in_context([*fixed("대한민"), wavering("극", "국")])) == "대한민국"


def test_a_later_cell_corrects_an_earlier_one(recognizer):
    cell = wavering("강", "감")
    assert text_of(recognizer.in_context([cell, *fixed("사합니다")])) == "감사합니다"
    assert text_of(recognizer.in_context([cell, *fixed("아지")])) == "강아지"


def test_a_fixed_cell_never_changes(recognizer):
    readings = recognizer.in_context(
        [*fixed("강"), *map(recognizer.read, map(textbook, "사합니다"))]
    )
    assert text_of(readings) == "강사합니다"


def test_context_can_be_switched_off(recognizer):
    readings = [*fixed("대한민"), wavering("극", "국")]
    assert text_of(recognizer.in_context(readings, Options(context=False))) == "대한민극"


@pytest.mark.parametrize("text", ["똠방각하", "김슭은 펲시를", "대한민귝"])
def test_a_clearly_written_rare_syllable_survives(recognizer, text):
    assert text_of(recognizer.read_record(Grid(tuple(map(textbook, text))))) == text


@pytest.mark.parametrize("text", ["2010년", "hello", "BOOK"])
def test_neighbours_settle_rings_and_bars(recognizer, text):
    assert text_of(recognizer.read_record(Grid(tuple(map(textbook, text))))) == text


def test_a_long_text_keeps_its_probabilities(recognizer):
    readings = recognizer.in_context([wavering("뷁", "쀍")] * 600)
    assert all(0.3 < reading.candidates[0].confidence < 1 for reading in readings)
