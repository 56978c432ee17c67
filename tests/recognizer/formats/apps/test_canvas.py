import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from recognizer.errors import InputError
from recognizer.formats.apps.canvas import fit_page, paginate
from recognizer.ink.model import Brush, Trace
from recognizer.sheet import Paper

PAGE = (0, 0, 600, 800)


def bar(x, y, height=20, width=1):
    return Trace(np.array([(x, y), (x, y + height)], float), Brush(width=width))


@given(st.lists(st.tuples(*[st.integers(-9000, 9000)] * 2, st.integers(0, 2000)), max_size=12))
def test_every_stroke_is_whole_on_one_page_and_in_its_order(bars):
    pages = paginate([bar(*each, width=index) for index, each in enumerate(bars)], PAGE, Paper())
    orders = [[int(each.brush.width) for each in page.elements] for page in pages]
    assert sorted(index for order in orders for index in order) == list(range(len(bars)))
    assert all(order and order == sorted(order) for order in orders)
    for page in pages:
        points = np.concatenate([each.points for each in page.elements])
        assert (points >= -1).all() and (points <= np.add(page.size, 1)).all()


def test_a_cut_passes_between_lines():
    across = [bar(100, 770), bar(100, 793, 5), bar(120, 801, 9), bar(140, 785, 28)]
    pages = paginate([bar(100, 50), *across, bar(100, 1200)], PAGE, Paper())
    assert [len(page.elements) for page in pages] in ([1, 5], [5, 1])


def test_clear_borders_are_kept_and_blank_pages_are_not():
    pages = paginate([bar(50, 100), bar(50, 900), bar(50, 8100), bar(9000, 100)], PAGE, Paper())
    assert [page.size for page in pages] == [(600, 800)] * 4
    assert [page.elements[0].points[0].tolist() for page in pages] == [[50, 100]] * 3 + [[18, 100]]


def test_a_page_grows_only_where_ink_sticks_out():
    page = fit_page([bar(-2, 10), bar(50, 880)], PAGE, Paper())
    assert page.size == (620, 918) and page.elements[0].points[0].tolist() == [18, 10]
    with pytest.raises(InputError, match="limit of 1,000,000 points to a side"):
        fit_page([bar(0, 2e6)], PAGE, Paper())
