import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from recognizer.online.network.classifier import cheapest


@given(st.lists(st.sampled_from([*range(20), np.inf]), max_size=40), st.integers(1, 8))
def test_the_cheapest_are_those_that_sorting_finds(costs, fewest):
    costs = np.array(costs, np.float32)
    order = np.argsort(costs, kind="stable")[: np.isfinite(costs).sum()]
    near = np.count_nonzero(costs[order] < costs.min(initial=np.inf) + 4.5)
    assert cheapest(costs, 4.5, fewest, 8).tolist() == order[: np.clip(near, fewest, 8)].tolist()
