import numpy as np
import pytest

from prototypes.synthetic.notes.samples import label
from prototypes.writer.line import CHARACTER, DELAYED, LineWriter, Run
from recognizer.online.lines.alphabet import Boundary
from recognizer.online.lines.normalization import normalize


def write(text, seed):
    return LineWriter(seed).write([Run(text)])


def middle(strokes, index):
    points = np.concatenate(strokes)
    return points[points[:, CHARACTER] == index, :2].mean(axis=0)


def test_a_seed_is_a_writer():
    first, again, other = (np.concatenate(write("흘림 ink", seed)) for seed in (1, 1, 2))
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


def test_some_hands_print_and_some_join_and_dot_later():
    words = [write("minimum", seed) for seed in range(60)]
    assert min(map(len, words)) <= 4
    assert max(map(len, words)) >= 9
    late = {stroke[0, CHARACTER] for word in words for stroke in word if stroke[0, DELAYED]}
    assert late == {1, 3}


@pytest.mark.parametrize("seed", range(5))
def test_signs_stand_at_their_own_height(seed):
    strokes = write("가'나-다,", seed)
    assert middle(strokes, 1)[1] < middle(strokes, 3)[1] < middle(strokes, 5)[1]


@pytest.mark.parametrize("seed", range(5))
def test_the_frames_of_a_line_know_their_characters_and_words(seed):
    strokes = write("값이 limit, 3", seed)
    sample = label(normalize(strokes), [Run("값이 limit, 3")], strokes)
    assert sample.text == "값이limit,3"
    assert sample.characters[sample.boundaries == Boundary.NEW_WORD].tolist() == [2, 8]
    starts = np.isin(sample.boundaries, (Boundary.NEW_CHARACTER, Boundary.NEW_WORD))
    assert sample.characters[starts].tolist() == list(range(9))
