import numpy as np
import pytest

from prototypes.writer.writer import standard_strokes
from recognizer.hangul import Role
from recognizer.ink.model import Character
from recognizer.online.results import Lesson, Part
from tests.ink import textbook, written


def with_own_rieul(rest, seed):
    """A syllable whose initial is a five-pointed star, then the vowel and final of `rest`."""
    lesson = standard_strokes(rest)
    (first, stop), *_ = lesson.parts[0].spans
    usual = lesson.character.points[first:stop]
    turn = np.arange(6) * 4 * np.pi / 5
    corners = np.column_stack([np.sin(turn), -np.cos(turn)]) / 2 + 0.5
    corners += np.random.default_rng(seed).normal(0, 0.03, corners.shape)
    star = np.column_stack([np.interp(np.arange(41) / 8, range(6), axis) for axis in corners.T])
    star = usual.min(axis=0) + star * np.ptp(usual, axis=0)
    ends = np.cumsum([len(stroke) for stroke in lesson.character.strokes])
    others = lesson.character.strokes[np.searchsorted(ends, stop) + 1 :]
    return Character.of([star, *others], cell_size=1)


def test_an_invented_grapheme_is_read_in_other_syllables(recognizer):
    part = Part(Role.INITIAL, "ㄹ", ((0, 41),))
    lessons = [Lesson(with_own_rieul(text, 0), text, (part,)) for text in "라로"]
    taught, others = recognizer.taught(lessons), "리러루랑를레"
    cells = [with_own_rieul(text, seed) for seed, text in enumerate(others, 1)]
    assert sum(recognizer.read(c).text == t for c, t in zip(cells, others, strict=True)) <= 2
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
