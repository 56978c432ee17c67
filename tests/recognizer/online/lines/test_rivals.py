import numpy as np
import pytest

from recognizer.online.lines.guesses import TEXTS, SegmentCandidates
from recognizer.online.lines.lattice import Segment
from recognizer.online.lines.rivals import doubtful_stretches, with_best_cuts
from recognizer.online.options import Engine, Options
from tests.ink import free_line, textbook


def step(text, start, end):
    texts, costs = np.array([TEXTS.index(text)]), np.zeros(1, np.float32)
    return text, SegmentCandidates(Segment(start, end, 0), [], texts, costs, costs, None)


def judged(recognizer, path, rival, cost=1.0):
    segments = [(guess, 0.5) for _, guess in path if guess] + [(g, cost) for _, g in rival]
    segments.sort(key=lambda each: each[0].segment)
    return list(doubtful_stretches(path, segments, recognizer.context_model, 4))


def spelled(steps):
    return "".join(text for text, _ in steps)


PATH = [step("좋", 0, 1), step("은", 1, 2), (" ", None)]
PATH += [step("0", 2, 3), step("l", 3, 4), step("야", 4, 5), step("기", 5, 6)]


def test_the_word_model_overturns_a_cut_into_another_script(recognizer):
    (stretch,) = judged(recognizer, PATH, [step("이", 2, 4)])
    assert spelled(with_best_cuts(PATH, [stretch])) == "좋은 이야기"
    assert [spelled(cut.steps) for cut in stretch.cuts] == ["이", "0l"]
    assert sum(cut.probability for cut in stretch.cuts) == pytest.approx(1)


def test_a_far_rival_or_one_across_a_space_is_not_judged(recognizer):
    assert not judged(recognizer, PATH, [step("이", 2, 4)], cost=6)
    assert not judged(recognizer, PATH, [step("응", 1, 3)])


def test_each_rival_cut_uses_all_the_ink(recognizer):
    word = free_line(map(textbook, "21"), gap=0.05)
    cuts = recognizer.rival_cuts(word)
    assert "21" in [cut.text for cut in cuts]
    assert {len(cut.characters) for cut in cuts} >= {1, 2}
    assert 0 < cuts[1].confidence < cuts[0].confidence <= 1 - cuts[1].confidence + 1e-9
    for cut in cuts:
        assert {n for each in cut.characters for n in each.strokes} == set(range(len(word.strokes)))
    assert recognizer.rival_cuts(word, Options(engine=Engine.STRINGS)) == []
