import math
from collections import defaultdict
from zlib import crc32

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from recognizer.language.search import Arc, Beam, beam_search, confusion_network

WHOLE = Beam(width=1000, margin=math.inf, memory=2, spelling=False)


def scorer(histories, texts):
    return np.array([[crc32(f"{h}|{t}".encode()) % 300 / 100 for t in texts] for h in histories])


@st.composite
def lattices(draw):
    last = draw(st.integers(1, 5))
    nodes = st.integers(0, last - 1).flatmap(lambda n: st.tuples(st.just(n), st.integers(1, 2)))
    spans = [(n, 1) for n in range(last)] + draw(st.lists(nodes, max_size=8))
    texts, costs = st.sampled_from(["a", "b", "c", ""]), st.floats(-2, 6)
    return [Arc(n, min(n + step, last), draw(texts), draw(costs)) for n, step in spans]


def every_path(arcs, node=0, text=""):
    if node == max(arc.end for arc in arcs):
        yield 0.0, text, ()
    for index, arc in enumerate(arcs):
        if arc.start == node:
            step = arc.cost + (scorer([text[-2:]], [arc.text]).item() if arc.text else 0)
            for cost, whole, rest in every_path(arcs, arc.end, text + arc.text):
                yield step + cost, whole, (index, *rest)


@given(lattices())
def test_paths_are_the_cheapest_of_each_text_in_order(arcs):
    cheapest = defaultdict(lambda: math.inf)
    for cost, text, _ in every_path(arcs):
        cheapest[text] = min(cheapest[text], cost)
    paths = list(beam_search(arcs, scorer, WHOLE).paths())
    behind = [cheapest[path.text] - min(cheapest.values()) for path in paths]
    assert sorted(path.text for path in paths) == sorted(cheapest)
    assert [path.cost - paths[0].cost for path in paths] == pytest.approx(behind, abs=1e-9)
    assert behind == pytest.approx(sorted(behind), abs=1e-9)
    assert all("".join(arcs[n].text for n in path.arcs) == path.text for path in paths)


@given(lattices())
def test_posteriors_are_sums_over_all_paths(arcs):
    shares, whole = np.zeros(len(arcs)), 0
    for cost, _, taken in every_path(arcs):
        shares[list(taken)] += math.exp(-cost)
        whole += math.exp(-cost)
    costs = beam_search(arcs, scorer, WHOLE).posterior_costs()
    assert np.exp(-costs) == pytest.approx(shares / whole)


def test_an_arc_that_fell_out_of_the_beam_has_no_share():
    arcs = confusion_network([[("a", 0), ("b", 9)], [("c", 0)]])
    costs = beam_search(arcs, scorer, Beam(width=1)).posterior_costs()
    assert costs.tolist() == pytest.approx([0, math.inf, 0])


def test_paths_stop_at_the_margin():
    arcs = confusion_network([[("a", 0), ("b", 1), ("c", 3)]])
    assert [path.text for path in beam_search(arcs, None, WHOLE).paths(2)] == ["a", "b"]


def test_a_broken_lattice_has_no_path():
    trellis = beam_search([Arc(0, 1, "a", 0), Arc(2, 3, "b", 0)], scorer, WHOLE)
    assert trellis.best() is None
    assert np.isinf(trellis.posterior_costs()).all()


def test_a_latin_word_is_remembered_whole():
    seen = []

    def spy(histories, texts):
        seen.extend(histories)
        return scorer(histories, texts)

    arcs = confusion_network([(text, 0)] for text in "가나 words 다")
    beam_search(arcs, spy, Beam(memory=2), absolute=True)
    assert seen[-3:] == ["word", "words", "s "]
