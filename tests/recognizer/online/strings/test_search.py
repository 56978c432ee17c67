from typing import NamedTuple

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from recognizer.hangul import MEDIALS, SYLLABLES
from recognizer.online.strings.knowledge.layouts import SHAPES, can_join
from recognizer.online.strings.search import Search, route_each
from tests.benchmarks.strings import exhaustive
from tests.ink import written

seeds = st.integers(0, 2**32 - 1)


class RandomTree(NamedTuple):
    initials: np.ndarray
    medials: np.ndarray
    finals: np.ndarray

    @classmethod
    def of(cls, seed, cuts, blocked):
        """Whole numbers make ties, and the `blocked` share of the branches is missing."""
        generator = np.random.default_rng(seed)

        def costs(*shape):
            return np.where(
                generator.random(shape) < blocked, np.inf, generator.integers(9, size=shape)
            )

        medials = costs(cuts, cuts, 4)
        medials[np.tril_indices(cuts)] = np.inf
        return cls(costs(cuts, 3), medials, costs(cuts, 5))


def assert_finds_the_best(tree, count):
    costs, best = exhaustive(tree), Search(tree, count).best
    cheapest = np.sort(costs[costs < np.inf])[:count]
    assert [route.cost for route in best] == pytest.approx(cheapest)
    assert [costs[route.graphemes] for route in best] == pytest.approx(cheapest)
    assert len({route.graphemes for route in best}) == len(best)


@given(seeds, st.integers(2, 7), st.sampled_from([0, 0.3, 0.8]), st.integers(1, 70))
def test_a_star_equals_exhaustive_search_on_any_tree(seed, cuts, blocked, count):
    assert_finds_the_best(RandomTree.of(seed, cuts, blocked), count)


@given(st.sampled_from(SYLLABLES), seeds, st.floats(0, 1), st.integers(1, 12))
def test_a_star_equals_exhaustive_search_on_ink(engine, text, seed, cursiveness, count):
    (character,) = written(text, seed, cursiveness)
    assert_finds_the_best(engine.match(character).lattice, count)


@given(seeds, st.integers(2, 7), st.sampled_from([0, 0.5, 1]))
def test_aligning_a_given_syllable_finds_its_cheapest_route(seed, cuts, blocked):
    tree = RandomTree.of(seed, cuts, blocked)
    costs, _ = route_each(tree, np.array(list(np.ndindex(3, 4, 5))))
    assert (costs.reshape(3, 4, 5) == exhaustive(tree)).all()


def test_nothing_above_alpha_is_expanded(engine):
    search = Search(engine.match(*written("흘", cursiveness=0.9)).lattice, 3)
    assert search.alpha == search.best[2].cost
    assert max(leaf[0] for leaf in search.expanded) <= search.alpha + 1e-9
    assert min(leaf[0] for leaf in search.frontier) >= search.alpha


def test_cheaper_rivals_prune_the_whole_tree():
    search = Search(RandomTree.of(0, 5, 0), 2, rivals=[-2, -1])
    assert (search.best, search.expanded) == ([], [])


@pytest.mark.parametrize(
    ("vowel", "box", "ligature", "possible"),
    [
        ("ㅏ", (70, 0, 100, 120), (20, -60), True),
        ("ㅏ", (0, 0, 30, 120), (0, 0), False),  # to the left of its consonant
        ("ㅏ", (70, 0, 100, 120), (-40, 0), False),  # the pen runs away from it
        ("ㅗ", (0, 70, 100, 120), (-30, 20), True),
        ("ㅗ", (0, 0, 100, 15), (0, 0), False),  # above its consonant
        ("ㅗ", (0, 70, 100, 120), (0, -40), False),
    ],
)
def test_joins_that_no_hand_makes_are_refused(vowel, box, ligature, possible):
    consonant, shape = np.array([10.0, 20, 50, 60]), SHAPES[MEDIALS.index(vowel)]
    assert can_join(shape, consonant, np.array(box, float), *map(float, ligature)) == possible
