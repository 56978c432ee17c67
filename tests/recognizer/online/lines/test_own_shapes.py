"""What was learnt of a hand decides where its free lines are cut."""

import pytest

from recognizer.ink.model import Character
from recognizer.online.network.classifier import INDEX
from recognizer.online.results import Lesson
from tests.ink import free_line, text_of, textbook, written
from tests.own_shapes import through, with_shape

IN_PIECES = [
    through((0.1, 0.2), (0.4, 0.8)),
    through((0.4, 0.2), (0.1, 0.8)),
    through((0.6, 0.2), (0.9, 0.2), (0.6, 0.8), (0.9, 0.8)),
]


@pytest.mark.parametrize("text", "♬&한")
def test_a_taught_character_is_one_though_its_pieces_look_like_letters(recognizer, text):
    taught = recognizer.taught([Lesson(Character.of(IN_PIECES, 1), text)])
    again = Character.of([stroke @ [[1.04, 0.03], [0, 0.97]] for stroke in IN_PIECES], 1)
    line = free_line([*map(textbook, "우리 "), again, *map(textbook, "나라 ABC 12")])
    assert text_of(taught.read_record(line)) == f"우리 {text}나라 ABC 12"
    assert [len(each.strokes) for each in taught.read_line(line.strokes)][3] == len(IN_PIECES)


@pytest.mark.parametrize("shape", ["cross", "bow", "zigzag"])
def test_an_invented_grapheme_is_cut_out_of_other_syllables(recognizer, shape):
    taught, text = recognizer.taught([with_shape(t, "ㄹ", shape) for t in "라로"]), "서울 노래를"
    line = free_line([with_shape(t, "ㄹ", shape, n).character for n, t in enumerate(text, 1)])
    assert text_of(taught.read_record(line)) == text


def test_habits_favour_a_whole_syllable_over_one_and_a_half(recognizer):
    text = "가을하늘공활한데높고구름없이" * 3
    cells = written(text, seed=2, cursiveness=0.6)
    adapted = recognizer.adapted([Lesson(*pair) for pair in zip(cells, text, strict=True)])
    whole, after = written("하늘", seed=2, cursiveness=0.6)
    too_much = [*whole.strokes, after.strokes[0][:, :2] + (0.7, 0)]
    added = [
        (adapted.corrections.corrected_segment(each) - adapted.corrections.corrected(each))
        for each in adapted.network.predict([whole.strokes, too_much])
    ]
    assert added[0][INDEX["하"]] < added[1][INDEX["하"]] == 0
