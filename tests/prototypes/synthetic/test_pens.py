from random import Random

import numpy as np

from prototypes.synthetic.pens import Pen, overshot

DOWN = np.linspace((10, 0), (10, 40), 26)
BAR = np.linspace((0, 20), (30, 20), 20)


def test_every_pen_marks_all_of_its_way_and_nothing_beside_it():
    for seed in range(30):
        ink = Pen(Random(seed)).draw([DOWN])
        rows, columns = np.nonzero(ink)
        assert np.ptp(rows) >= 39 and np.ptp(columns) <= 5
        assert ink[rows.min() : rows.max()].any(axis=1).all()


def test_pens_differ_in_how_much_ink_they_leave():
    amounts = [Pen(Random(seed)).draw([BAR]).sum() for seed in range(30)]
    assert max(amounts) > 2.5 * min(amounts)


def test_upstrokes_are_lighter():
    def amount(stroke):
        return sum(Pen(Random(seed)).draw([stroke]).sum() for seed in range(30))

    assert amount(DOWN[::-1].copy()) < 0.9 * amount(DOWN)


def test_strokes_overshoot_along_their_way_and_the_last_most_of_all():
    sizes = []
    for seed in range(200):
        down, bar = overshot([DOWN, BAR], Random(seed))
        assert np.ptp(down[:, 0]) == np.ptp(bar[:, 1]) == 0
        assert np.vstack([down, bar]).min(axis=0).tolist() == [0, 0]
        assert down[0, 1] < down[-1, 1] and bar[0, 0] < bar[-1, 0]
        sizes.append((np.ptp(down[:, 1]) - 40, np.ptp(bar[:, 0]) - 30))
    downs, bars = np.transpose(sizes)
    assert downs.min() < 0 < downs.max() < bars.max()
