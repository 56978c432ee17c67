from itertools import combinations, groupby

import numpy as np
import pytest

from prototypes.writer.copybook import model_strokes
from recognizer.hangul import SYLLABLES
from recognizer.ink.model import Character
from recognizer.online.network.classifier import SYMBOLS


@pytest.mark.parametrize("text", "아안어원요우와예흘")
def test_the_strokes_of_a_vowel_are_level_or_upright(text):
    vowel = [points for grapheme, points in model_strokes(text) if "ㅏ" <= grapheme <= "ㅣ"]
    assert vowel
    assert all(np.ptp(points, axis=0).min() < 1e-6 for points in vowel)


def test_graphemes_keep_clear_of_each_other():
    for text in [*"안언운온원", *SYLLABLES[::37]]:
        runs = groupby(model_strokes(text), lambda stroke: stroke.grapheme)
        parts = [np.vstack([stroke.points for stroke in run]) @ (1, 1j) for _, run in runs]
        assert min(np.abs(a[:, None] - b).min() for a, b in combinations(parts, 2)) > 0.045, text


def test_a_ring_is_round_and_runs_anticlockwise_from_its_top():
    ((_, points),) = model_strokes("ㅇ")
    ring = (points - 0.5) @ (1, 1j)
    assert np.abs(ring) == pytest.approx(0.25, rel=0.08)
    assert ring[0].imag == ring.imag.min()
    assert (np.diff(np.unwrap(np.angle(ring))) < 0).all()


def test_the_strokes_are_as_many_as_schools_teach():
    assert [len(model_strokes(text)) for text in "ㄱㄷㄹㅁㅂㅎ왜닭★"] == [1, 2, 3, 3, 4, 3, 6, 8, 0]


def test_all_that_a_cell_can_hold_has_a_model():
    assert all(map(model_strokes, SYMBOLS))


def test_the_models_are_read_as_what_they_are(recognizer):
    text = "가언읽계쏘흘뿐과웠의쉐닭"
    cells = (Character.of([0.14 + 0.72 * s.points for s in model_strokes(t)], 1) for t in text)
    assert "".join(recognizer.read(cell).text for cell in cells) == text
