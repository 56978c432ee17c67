"""What context may not take from a printed line."""

import pytest

from prototypes.scanning import load_line_reader
from recognizer.scan.recognition.decode import Slot
from recognizer.scan.results import Guess


@pytest.fixture(scope="module")
def in_context():
    reader = load_line_reader("print").printed

    def revised(*places):
        slots = [Slot(0, 0, tuple(Guess(*pair) for pair in place.items())) for place in places]
        return [slot for slot in reader._in_context(slots, 0.35) if slot.text]

    return revised


def test_a_doubtful_point_between_digits_is_kept_and_unsure(in_context):
    slots = in_context({"5": 1}, {"": 0.7, ".": 0.3}, {"3": 1}, {"%": 1})
    assert [(slot.text, slot.guesses[0].confidence < 0.8) for slot in slots[:3]] == [
        ("5", False),
        (".", True),
        ("3", False),
    ]


def test_a_speck_between_syllables_is_dropped(in_context):
    slots = in_context({"학": 1}, {"": 0.7, ".": 0.3}, {"교": 1})
    assert [slot.text for slot in slots] == ["학", "교"]
