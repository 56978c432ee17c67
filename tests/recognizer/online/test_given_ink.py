"""Ink is cleaned to be read, and what is read keeps the ink as it was given."""

import random

import numpy as np
import pytest

from prototypes.pen import load_recognizer
from recognizer.ink.layout.lines import cut_into_lines
from recognizer.ink.model import Character
from tests.marks import insertion
from tests.mishaps import MISHAPS
from tests.recognizer.ink.layout.test_lines import written


@pytest.fixture(scope="module")
def recognizer():
    return load_recognizer()


@pytest.mark.parametrize("name", MISHAPS)
def test_a_line_is_read_once_and_every_stroke_is_in_a_character(recognizer, name):
    given = MISHAPS[name](written("도서관에", 0, 0), random.Random(0))
    for line in (given, *cut_into_lines(given)):
        read = recognizer.read_line(line)
        assert "".join(each.reading.text for each in read) == "도서관에"
        pairs = [pair for c in read for pair in zip(c.strokes, c.character.strokes, strict=True)]
        assert sorted(number for number, _ in pairs) == list(range(len(given)))
        assert all(stroke is given[number] for number, stroke in pairs)


def test_an_inserted_word_keeps_its_true_place(recognizer):
    before, after = written("우산을", 0, 0), written("챙긴다", 3.3, 0)
    caret, word = insertion(before, written("오늘", 0, 0), after, random.Random(4))
    read = recognizer.read_line(before + after + caret + word)
    assert "".join(each.reading.text for each in read) == "우산을 오늘 챙긴다"
    assert [id(stroke) for each in read[4:6] for stroke in each.character.strokes] == [
        *map(id, word)
    ]


@pytest.mark.parametrize("name", ["retraced stroke by stroke", "many skips"])
def test_a_cell_is_mended_and_its_graphemes_count_along_its_own_points(recognizer, name):
    plain = Character.of(written("한", 0, 0))
    cell = Character.of(MISHAPS[name](plain.strokes, random.Random(0)))

    def corners(character):
        best = recognizer.read(character).candidates[0]
        inks = [np.vstack([character.points[a:b] for a, b in part.spans]) for part in best.parts]
        return best.text, np.array([[ink.min(axis=0), ink.max(axis=0)] for ink in inks])

    text, boxes = corners(cell)
    assert text == "한"
    assert boxes == pytest.approx(corners(plain)[1], abs=0.05)
