from statistics import fmean

import numpy as np
import pytest

from prototypes.writer.style import OnPaper, OnTablet, Style, WithMouse
from prototypes.writer.writer import Writer, standard_strokes
from recognizer.hangul import SYLLABLES, graphemes
from recognizer.online.network.classifier import SYMBOLS


@pytest.mark.parametrize("cursiveness", [0, 1])
def test_every_grapheme_is_written_in_order_and_near_its_cell(cursiveness):
    for seed, text in enumerate(SYLLABLES[::11] + SYMBOLS):
        lesson = Writer(seed, cursiveness).write(text)
        assert [(part.role, part.grapheme) for part in lesson.parts] == graphemes(text)
        edges = [edge for part in lesson.parts for edge in part.spans[0]]
        assert edges == sorted(edges)
        assert edges[-1] <= len(lesson.character.points)
        assert np.abs(lesson.character.points - 0.5).max() < 0.75


def test_a_seed_is_a_writer():
    first, again, other = (Writer(seed).write("흘").character.points for seed in (1, 1, 2))
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


def test_cursive_writers_lift_the_pen_less():
    def lifts(cursiveness):
        return fmean(len(Writer(seed, cursiveness).strokes("를")) for seed in range(100))

    assert lifts(1) < 0.7 * lifts(0)


@pytest.mark.parametrize(("text", "strokes"), [("가", 3), ("를", 7), ("흘", 7), ("밥", 10)])
def test_the_standard_form_has_the_textbook_strokes(text, strokes):
    assert len(standard_strokes(text).character.strokes) == strokes


def test_on_paper_level_strokes_climb_more():
    def climb(on_paper):
        bars = [Writer(seed, 0.5, on_paper).strokes("ㅡ")[0] for seed in range(200)]
        return np.mean([bar[0, 1] - bar[-1, 1] for bar in bars])

    assert climb(on_paper=True) > 1.3 * climb(on_paper=False) > 0


@pytest.mark.parametrize("style", [Style, OnPaper, OnTablet, WithMouse])
def test_only_a_mouse_draws_the_mouse_forms(style):
    hands = {style(seed, 0.1).form("ㅇ", "top").hand for seed in range(100)}
    assert ("mouse" in hands) == (style is WithMouse)
