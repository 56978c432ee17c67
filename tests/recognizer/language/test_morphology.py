import math

import pytest

from prototypes.loaders.language import load_morphology


@pytest.fixture(scope="module")
def cost():
    return load_morphology()


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        ("하늘을", "하늘읕"),
        ("하늘을", "하늘를"),
        ("연필로", "연필으로"),
        ("뷁쀍은", "뷁쀍는"),
        ("막았다", "막었다"),
        ("우산보관함", "우산보관합"),
    ],
)
def test_it_knows_which_morphemes_go_together(cost, right, wrong):
    assert 0 < cost(right) < cost(wrong) - 2


def test_no_word_is_impossible(cost):
    assert math.isfinite(cost("뷁" * 200))
