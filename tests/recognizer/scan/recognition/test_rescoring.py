import pytest

from prototypes.loaders.language import load_language_model, load_morphology
from recognizer.scan.recognition.rescoring import WordRescorer
from tests.recognizer.scan.recognition.test_decode import slots_of, text_of


@pytest.fixture(scope="module")
def rescorer():
    return WordRescorer(load_language_model(), load_morphology())


def test_a_word_in_doubt_is_mended_and_keeps_its_probabilities(rescorer):
    slots = slots_of(*"나는 학", {"고": 0.6, "교": 0.3, "": 0.1}, *"에 간다")
    rescored = rescorer.rescored(slots, slots)
    assert text_of(rescored) == "나는 학교에 간다"
    assert dict(rescored[4].guesses)[""] == 0.1
    assert sum(guess.confidence for guess in rescored[4].guesses) == pytest.approx(1)


def test_a_sure_word_stands_however_odd(rescorer):
    slots = slots_of("학", {"꾜": 0.99, "교": 0.01}, "에")
    assert rescorer.rescored(slots, slots) == slots
