import pytest

from recognizer.scan.recognition.recurrence import with_page_context
from recognizer.scan.results import Box, Glyph, Guess, Line, Word

CLEAR = [{"기": 0.99}, {"록": 0.99}]
DOUBTFUL = [{"기": 0.99}, {"독": 0.6, "록": 0.3}]


def revised(*words, handwritten=True):
    def line(places):
        guesses = (tuple(Guess(*pair) for pair in place.items()) for place in places)
        return Line((Word(tuple(Glyph(Box(0, 0, 1, 1), own) for own in guesses), handwritten),))

    return with_page_context([*map(line, words)])


def test_a_word_that_is_clear_elsewhere_mends_a_doubtful_one():
    mended, _ = revised(DOUBTFUL, CLEAR)
    assert mended.text == "기록"
    assert sum(guess.confidence for guess in mended.glyphs[1].guesses) < 1


def test_a_word_that_is_marked_unsure_may_still_be_clear_enough():
    mended, witness = revised(DOUBTFUL, [{"기": 0.85}, {"록": 0.85}])
    assert mended.text == "기록" and witness.glyphs[0].unsure


def test_doubtful_words_prove_nothing_to_one_another():
    assert [line.glyphs[1].confidence for line in revised(DOUBTFUL, DOUBTFUL)] == [0.6, 0.6]


def test_a_word_is_no_witness_for_itself():
    (line,) = revised([{"기": 0.9}, {"독": 0.85, "록": 0.1}])
    assert line.glyphs[1].confidence == pytest.approx(0.85)


def test_clear_writing_and_print_stand():
    assert revised([{"기": 0.99}, {"독": 0.97, "록": 0.02}], CLEAR)[0].text == "기독"
    assert revised(DOUBTFUL, CLEAR, handwritten=False)[0].text == "기독"
