import numpy as np
import pytest

from recognizer.ink.model import Character
from recognizer.online.results import Lesson
from tests.ink import textbook, written
from tests.own_shapes import with_shape


@pytest.mark.parametrize("shape", ["star", "spiral", "cross", "bow"])
@pytest.mark.parametrize(
    "others", ["리러루랑를레", "말글술길을할물일설불"], ids=["initial", "final"]
)
def test_an_invented_initial_is_read_in_other_syllables_and_as_a_final(recognizer, shape, others):
    taught = recognizer.taught([with_shape(text, "ㄹ", shape) for text in "라로"])
    cells = [with_shape(text, "ㄹ", shape, n).character for n, text in enumerate(others, 1)]
    assert sum(recognizer.read(c).text == t for c, t in zip(cells, others, strict=True)) <= 2
    assert "".join(taught.read(cell).text for cell in cells) == others


def test_an_invented_final_is_read_as_an_initial(recognizer):
    taught, others = recognizer.taught([with_shape("말", "ㄹ", "spiral")]), "라리로루런"
    cells = [with_shape(text, "ㄹ", "spiral", n).character for n, text in enumerate(others, 1)]
    assert "".join(taught.read(cell).text for cell in cells) == others


@pytest.mark.parametrize("text", ["@", "※", "한"])
def test_any_character_can_be_given_a_new_shape(recognizer, text):
    turn = np.linspace(0, 6 * np.pi, 60)
    zigzag = np.column_stack([turn / 20 + 0.15 * np.cos(turn), 0.5 + 0.3 * np.sin(turn)])
    again = zigzag * (1.05, 0.95) + np.random.default_rng(0).normal(0, 0.004, zigzag.shape)
    taught = recognizer.taught([Lesson(Character.of([zigzag]), text)])
    assert recognizer.read(Character.of([again])).text != text
    assert taught.read(Character.of([again])).text == text


def test_one_wrong_lesson_spoils_no_other_character(recognizer):
    others = "나다거고각간기카무모물"
    taught = recognizer.taught([Lesson(textbook("가"), "무")])
    assert "".join(taught.read(textbook(text)).text for text in others) == others


def test_a_lesson_can_be_taken_back(recognizer):
    (cell,) = written("흘", seed=3, cursiveness=0.9)
    lesson = Lesson(cell, "홀")
    taught = recognizer.taught([lesson])
    assert taught.read(cell).text == "홀"
    assert taught.taught([]).read(cell) == recognizer.read(cell)


def test_a_digest_gives_the_same_recognizer(recognizer):
    texts = "흘림글씨"
    lessons = [Lesson(*pair) for pair in zip(written(texts, 5, 0.9), texts, strict=True)]
    taught = recognizer.taught(lessons)
    restored = recognizer.primed(taught.digest()).taught(lessons)
    (cell,) = written("를", 5, 0.9)
    confidences = ([c.confidence for c in r.read(cell).candidates] for r in (taught, restored))
    assert next(confidences) == pytest.approx(next(confidences), abs=1e-3)


def test_only_a_misread_or_narrow_win_is_needed(recognizer):
    assert not recognizer.needs(Lesson(textbook("한"), "한"))
    assert recognizer.needs(Lesson(textbook("한"), "할"))
