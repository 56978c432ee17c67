import pytest

from recognizer.scan.recognition.brackets import paired
from recognizer.scan.recognition.decode import Slot
from recognizer.scan.results import Guess


def read(*places):
    slots = [Slot(0, 0, tuple(Guess(*pair) for pair in place.items())) for place in places]
    revised = paired(slots)
    for slot, place in zip(revised, places, strict=True):
        assert sum(guess.confidence for guess in slot.guesses) == pytest.approx(sum(place.values()))
    return "".join(slot.text for slot in revised)


def test_the_clearer_bracket_settles_its_partner():
    assert read({"『": 0.6, "「": 0.4}, {"법": 1}, {"」": 0.9, "』": 0.1}) == "「법」"


def test_nested_pairs_are_kept_apart():
    assert read({"[": 0.9, "(": 0.1}, {"(": 1}, {")": 1}, {")": 0.6, "]": 0.4}) == "[()]"


def test_an_interval_that_is_clearly_half_open_stands():
    assert read({"[": 0.999, "(": 0.001}, {"0": 1}, {")": 0.999, "]": 0.001}) == "[0)"
