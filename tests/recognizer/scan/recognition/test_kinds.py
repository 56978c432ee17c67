"""Choosing among the readers of print, handwriting and digits."""

from itertools import pairwise

import numpy as np
import pytest

from recognizer.scan.recognition.kinds import CropReader, KindReader, is_rather_number
from recognizer.scan.results import Box, Glyph, Guess, Line, Word


def reading(text, confidence, left=0, right=100):
    edges = np.linspace(left, right, len(text) + 1).astype(int).tolist()
    boxes = (Box(start, 0, stop, 40) for start, stop in pairwise(edges))
    glyphs = (Glyph(box, (Guess(c, confidence),)) for c, box in zip(text, boxes, strict=True))
    return (Word(tuple(glyphs)),) if text else ()


class Says:
    def __init__(self, text, confidence):
        self.words = reading(text, confidence)

    def read(self, line):
        return self.words


@pytest.mark.parametrize("hand_prior", [0.1, 0.9])
@pytest.mark.parametrize(
    ("printed", "written", "text"),
    [
        (Says("세", 0.99), Says("쎄", 0.6), "쎄"),
        (Says("※", 0.97), Says("%", 0.6), "※"),
        (Says("21", 0.4), Says("귐", 0.7), "귐"),
        (Says("學", 0.1), None, "學"),
        (Says("", 0), Says("돛", 0.1), "돛"),
    ],
)
def test_a_crop_is_read_by_both_readers(printed, written, text, hand_prior):
    words = CropReader(KindReader(printed, written, hand_prior=hand_prior)).read(
        np.zeros((40, 100), np.uint8)
    )
    assert Line(words).text == text


@pytest.mark.parametrize(
    ("number", "words", "is_number"),
    [
        (reading("77", 1.0), reading("닦", 0.6), False),
        (reading("01", 0.99), reading("이", 0.6), True),
        (reading("4720", 0.99, right=80), reading("니720-", 0.87), True),
        (reading("720", 0.99, left=25), reading("-720", 0.9), False),
        (reading("720", 0.99, right=75), reading("720원", 0.9), False),
        (reading("5881", 0.99), reading("881", 0.98, left=25), True),
        (reading("5887", 0.99), reading("5881", 0.98), False),
    ],
)
def test_the_digit_engine_wins_only_where_nothing_is_lost(number, words, is_number):
    assert is_rather_number(number, words) == is_number


@pytest.mark.parametrize(
    ("written", "digits", "text"),
    [
        (Says("von", 0.5), Says("0044", 0.75), "von"),
        (Says("", 0), Says("9199", 0.7), ""),
        (Says("von", 0.5), Says("0044", 0.98), "0044"),
        (Says("0o44", 0.5), Says("0044", 0.75), "0044"),
    ],
)
def test_a_scrawl_on_a_page_is_not_made_a_number(written, digits, text):
    words = KindReader(handwritten=written, digits=digits).read(np.zeros((40, 100), np.uint8))
    assert Line(words).text == text
