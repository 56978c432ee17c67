import pytest

from recognizer.confidence import UNSURE_BELOW
from recognizer.digits.numbers import as_numbers
from recognizer.scan.results import Box, Glyph, Guess


def numbers(text, confidence=1.0):
    return as_numbers(
        [
            Glyph(Box(30 * index, 0, 30 * index + 25, 40), (Guess(character, confidence),))
            for index, character in enumerate(text)
            if character != " "
        ]
    )


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        ("1,250.75", ["1,250.75"]),
        ("-.5", ["-.5"]),
        ("100.-", ["100"]),
        ("(02)345", ["(02)345"]),
        ("??120?", ["120"]),
        ("123   456", ["123", "456"]),
        ("1  2  3  4", ["1234"]),
        ("-.?", []),
    ],
)
def test_numbers_are_parted_and_trimmed(written, expected):
    assert [number.text for number in numbers(written)] == expected


def test_small_doubts_add_up_over_a_number():
    assert numbers("12", 0.95)[0].confidence > UNSURE_BELOW
    assert numbers("12345678", 0.95)[0].confidence < UNSURE_BELOW


def test_a_strange_character_among_digits_flags_both_sides():
    assert [number.confidence < UNSURE_BELOW for number in numbers("48?19")] == [True, True]
