import json
from random import Random

import numpy as np
import pytest

from prototypes.synthetic.notes import distortions
from prototypes.synthetic.notes.glyphs import held_out_signs, real_glyphs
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


def test_a_joined_hand_seldom_lifts_the_pen():
    def lifts(joined):
        words = (LineWriter(seed, joined=joined).write([Run("manner")]) for seed in range(30))
        return np.median(list(map(len, words)))

    assert lifts(True) <= 2 < 5 <= lifts(False)


def test_hands_range_from_narrow_to_wide():
    lines = (normalize(write("카이제곱분포", seed)).points for seed in range(80))
    pitches = sorted(line[:, 0].max() / 6 for line in lines)
    assert pitches[1] < 0.65 < 1.15 < pitches[-2]


@pytest.mark.parametrize("mishap", [distortions.retrace, distortions.skip, distortions.speckle])
def test_a_mishap_adds_strokes_but_no_character(mishap):
    added = 0
    for seed in range(8):
        line = write("심은 tree", seed)
        strokes = mishap(line, Random(seed))
        sample = label(normalize(strokes), [Run("심은 tree")], strokes)
        starts = np.isin(sample.boundaries, (Boundary.NEW_CHARACTER, Boundary.NEW_WORD))
        assert sample.characters[starts].tolist() == list(range(6))
        added += len(strokes) - len(line)
    assert added >= 8


def test_no_drawing_that_measures_is_learnt_from(tmp_path):
    (tmp_path / "ink").mkdir()
    for name, text in (("digits-train", "1"), ("latin-omniglot", "a"), ("symbols-detexify", "♡")):
        records = ({"label": text, "cells": [[[[0, 0], [1, 1]]] * n]} for n in range(1, 11))
        (tmp_path / "ink" / f"{name}.jsonl").write_text("\n".join(map(json.dumps, records)))
    assert list(map(len, held_out_signs(tmp_path)["♡"])) == [5, 10]
    assert list(map(len, real_glyphs(tmp_path)["♡"])) == [1, 2, 3, 4, 6, 7, 8, 9]
