from types import SimpleNamespace

import numpy as np

from recognizer.online.lines.decoding import _across_gaps


def price_of_a_space(*gaps):
    """At the first of these gaps, where the network is in doubt. It is sure of the others."""
    spaces = np.array([0, 0.9, *[0.999] * (len(gaps) - 1)])
    lattice = SimpleNamespace(spaces=spaces, extra_white=np.array([0, *gaps]))
    costs = {arc.text: arc.cost for arc in _across_gaps(lattice) if arc.start == 2}
    return costs.get(" ", np.inf) - costs[""]


def test_a_gap_is_judged_against_the_spaces_of_its_own_line():
    assert price_of_a_space(0.2) == price_of_a_space(0.2, 0.25, 0.25) < 0
    assert price_of_a_space(0.2, 0.8, 0.8) > 2
