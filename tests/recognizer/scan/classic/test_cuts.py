"""The landscape of ink, the five rules, the bent paths and the graph, on drawn shapes."""

from itertools import combinations, pairwise

import cv2
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from recognizer.scan.classic.cuts import CutRule, darkness_along, find_cuts
from recognizer.scan.classic.graph import pieces_between, shortest_path
from recognizer.scan.classic.topography import Relief, label_relief


def drawn(*strokes):
    """Each stroke is two ends and a darkness."""
    ink = np.zeros((40, 60), np.float32)
    for start, end, darkness in strokes:
        ink = np.maximum(ink, cv2.line(np.zeros_like(ink), start, end, darkness, 2))
    return ink


STEMS = ((20, 3), (20, 36), 1), ((38, 3), (38, 36), 1)
BLURRED_CONTACT = ((20, 20), (26, 20), 1), ((26, 20), (32, 20), 0.55), ((32, 20), (38, 20), 1)


def test_a_stroke_is_a_ridge_and_a_dot_a_peak():
    relief = label_relief(drawn(STEMS[0], ((45, 20), (45, 20), 1)))
    assert (relief[8:32, 20] == Relief.RIDGE).all() and not relief[8:32, [18, 22]].any()
    assert relief[20, 45] == Relief.PEAK


def test_a_faint_place_is_a_saddle_between_neighbours_and_a_ridge_within_a_stem():
    contact = drawn(*STEMS, *BLURRED_CONTACT)
    assert (label_relief(contact)[20, 27:32] == Relief.SADDLE).any()
    assert (label_relief(contact.T.copy())[27:32, 20] == Relief.RIDGE).all()


@pytest.mark.parametrize(
    ("rule", "strokes"),
    [
        (CutRule.GAP, ()),
        (CutRule.SADDLES, BLURRED_CONTACT),
        (CutRule.SADDLES_AND_RIDGES, (*BLURRED_CONTACT, ((20, 8), (38, 8), 1))),
        (CutRule.RIDGES, (((20, 20), (38, 20), 1),)),
        (
            CutRule.OVERLAP,
            [((20 + y % 4 * 4, y), (30 + y % 4 * 4, y), 1) for y in (4, 12, 20, 30, 38)],
        ),
    ],
)
def test_each_rule_proposes_its_cut(rule, strokes):
    candidates = find_cuts(drawn(*STEMS, *strokes)).candidates
    assert rule in [found for column, found in candidates.items() if 25 < column < 33]


def test_a_cut_bends_between_characters_that_no_straight_line_parts():
    left, right = drawn(STEMS[0], ((20, 8), (30, 8), 1)), drawn(STEMS[1], ((28, 30), (38, 30), 1))
    darkness = left + right
    assert darkness[:, 20:39].any(axis=0).all()
    paths = find_cuts(darkness).paths
    pieces = pieces_between(darkness, paths, 30)
    sums = [pieces.image(row).sum() for row in range(len(pieces))]
    whole = [row for row, ink in enumerate(sums) if ink == left.sum() and pieces.first[row] == 0]
    assert whole and darkness_along(darkness, paths)[pieces.last[whole[0]]] == 0


def combs(count):
    darkness = np.tile(np.float32([0, 1, 1, 0]), (4, count))
    return pieces_between(darkness, np.repeat(4 * np.arange(count + 1)[:, None], 4, axis=1), 10)


@given(st.integers(1, 6), st.integers(0, 999))
def test_no_path_is_shorter_than_the_shortest(count, seed):
    pieces = combs(count)
    costs = np.random.default_rng(seed).uniform(-2, 20, (len(pieces), 2))
    edges = dict(zip(zip(pieces.first, pieces.last, strict=True), costs.min(axis=1), strict=True))
    routes = (cuts for size in range(count) for cuts in combinations(range(1, count), size))
    least = min(sum(edges.get(e, np.inf) for e in pairwise((0, *cuts, count))) for cuts in routes)
    path = shortest_path(pieces, [["a", "b"]] * len(pieces), costs)
    assert sum(costs[step] for step in path) == pytest.approx(least)


def test_context_overrules_a_narrow_lead():
    pieces = combs(2)
    texts, costs = [["1", ""], ["m", ""], ["l", "0"]], np.array([[0, np.inf], [9, np.inf], [0, 1]])

    def context(histories, characters):
        return np.float32([[3 * (a + b == "1l") for b in characters] for a in histories])

    assert [texts[p][c] for p, c in shortest_path(pieces, texts, costs)] == ["1", "l"]
    assert [texts[p][c] for p, c in shortest_path(pieces, texts, costs, context)] == ["1", "0"]
