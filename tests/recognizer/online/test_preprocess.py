import numpy as np
import pytest

from recognizer.ink.model import Character
from recognizer.online.preprocess import BOX, MOST_POINTS, SPACING, preprocess

GA = [[(0, 0), (40, 0), (10, 80)], [(70, -10), (70, 100)], [(70, 40), (95, 40)]]


def path_of(strokes, cell_size=None):
    return preprocess(Character.of(strokes, cell_size))


def test_a_character_fills_the_box_whatever_its_unit_and_place():
    path = path_of(GA)
    assert path.points.min(axis=0) == pytest.approx([0, 0], abs=1)
    assert path.points.max(axis=0) == pytest.approx(BOX, abs=1)
    moved = path_of([np.array(stroke) * 0.003 + 500 for stroke in GA])
    assert moved.points == pytest.approx(path.points, abs=1e-3)


@pytest.mark.parametrize("thin", [0, 1])
def test_a_lone_bar_is_not_stretched(thin):
    bar = np.array([(0, 0), (3, 50), (0, 100)])[:, :: -1 if thin else 1]
    sides = np.ptp(path_of([bar]).points, axis=0)
    assert sides[thin] < 5
    assert sides[1 - thin] == pytest.approx(BOX[1 - thin])


def test_a_dot_stays_small_in_its_cell():
    dot = [[(50, 80), (52, 81), (51, 83)]]
    assert np.ptp(path_of(dot, cell_size=100).points, axis=0).max() < 30


def test_points_are_evenly_spaced_however_the_pen_moved():
    hurried = np.linspace(0, 1, 40)[:, None] ** 3 * (100, 120)
    steps = np.linalg.norm(np.diff(path_of([hurried]).points, axis=0), axis=1)
    assert steps == pytest.approx(SPACING, rel=0.02)


def test_tremor_is_smoothed():
    shaky = [(x, x // 2 % 2) for x in range(0, 101, 2)]
    assert np.ptp(path_of([shaky]).points[2:-2, 1]) < 0.6


def test_a_hook_is_dropped_but_an_arm_is_kept():
    frame = [(100, 0), (100, 120)]

    def tip(flick):
        path = path_of([[(0, 0), (0, 120), (flick, 120 - flick)], frame])
        return path.points[path.offsets[1] - 1]

    assert tip(4) == pytest.approx([0, 120], abs=2)
    assert tip(20) == pytest.approx([20, 100], abs=1)


def test_a_stray_tap_changes_nothing():
    assert path_of([*GA, [(160, 150)]]).points == pytest.approx(path_of(GA).points)


def test_the_dot_of_an_i_is_no_stray():
    assert len(path_of([[(0, 40), (0, 100)], [(0, 0)]]).offsets) == 3


def test_each_point_knows_where_it_came_from():
    path = path_of(GA)
    assert path.sources[path.offsets[:-1]].tolist() == [0, 3, 5]
    assert path.sources[path.offsets[1:] - 1].tolist() == [2, 4, 6]
    assert (np.diff(path.sources) >= 0).all()


def test_a_scribble_gives_a_bounded_path():
    scribble = np.random.default_rng(0).random((20_000, 2))
    assert len(path_of([scribble]).points) <= MOST_POINTS + 2
