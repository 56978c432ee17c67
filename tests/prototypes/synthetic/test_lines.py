"""The training lines say what their labels say, where their spans say it."""

from random import Random

import numpy as np
import pytest

from prototypes.synthetic.degradation import Degradation, Sample
from prototypes.synthetic.lines.printed_lines import WIDTH, compose, odd_sample
from prototypes.synthetic.lines.written_lines import write, write_apart
from prototypes.synthetic.lines.written_notes import _by_character
from recognizer.scan.recognition.alphabet import HEIGHT

TEXT = "바람이 불면 나뭇잎이 흔들리고 강물은 조용히 바다로 흘러간다"


def sample_of(writing, seed):
    random = Random(seed)
    ink, text, spans = compose(writing(TEXT, random), random, rows=28, stretch=1, slant=0)
    return Sample(ink, text, spans)


@pytest.mark.parametrize("writing", [write, write_apart])
def test_a_line_is_cut_to_the_characters_that_fit(writing):
    ink, text, spans = sample_of(writing, seed=1)
    characters = text.replace(" ", "")
    assert 4 < len(characters) == len(spans) < 20
    assert TEXT.replace(" ", "").startswith(characters)
    covered = np.zeros(ink.shape[1], bool)
    for left, right in (spans * ink.shape[1] / WIDTH).round().astype(int):
        assert ink[:, left:right].max() > 0.3
        covered[left:right] = True
    assert ink[:, ~covered].sum() < 0.05 * ink.sum()


def test_joined_letters_share_the_point_where_they_meet():
    joined = np.array([[0, 0, 0, 0], [1, 0, 0, 0], [2, 0, 1, 0], [3, 0, 1, 0]])
    late_dot = np.array([[0, -1, 0, 1]])
    first, second, space = _by_character([joined, late_dot], 3)
    assert [stroke[:, 0].tolist() for stroke in first] == [[0, 1, 2], [0]]
    assert ([stroke[:, 0].tolist() for stroke in second], space) == ([[2, 3]], [])


def test_damage_is_seeded_and_keeps_labels_and_spans_in_step():
    ink, text, spans = sample_of(write, seed=2)

    def spoilt(degradation):
        lines = (
            Sample(degradation.capture(degradation.press(ink), WIDTH), text, spans)
            for _ in range(150)
        )
        return [odd_sample(line, degradation) for line in lines]

    samples = spoilt(Degradation(0))
    assert len({sample.text for sample in samples}) > 2
    for sample, again in zip(samples, spoilt(Degradation(0)), strict=True):
        assert np.array_equal(sample.image, again.image)
        assert sample.image.shape == (HEIGHT, WIDTH)
        assert 0 <= sample.image.min() <= sample.image.max() <= 1
        assert len(sample.spans) == len(sample.text.replace(" ", ""))
