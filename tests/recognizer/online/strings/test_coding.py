import numpy as np
import pytest

from recognizer.ink.model import Character
from recognizer.online.preprocess import preprocess
from recognizer.online.strings.coding import SEGMENT, direction, encode, spell, strokes_of
from recognizer.online.strings.cuts import MOST_CUTS, find_cuts, points_between

CORNER = [(0, 0), (100, 0), (100, 120)]
RING = [(np.cos(angle), np.sin(angle)) for angle in np.linspace(0, 2 * np.pi, 60)]


def coded(*strokes):
    return encode(preprocess(Character.of(strokes)))


def runs(coding):
    words = spell(coding.symbols)
    return [word for word, before in zip(words, [None, *words], strict=False) if word != before]


def test_directions_run_against_the_clock_from_the_right():
    angles = np.arange(16) * np.pi / 8
    assert [direction(np.cos(a), -np.sin(a)) for a in angles] == list(range(16))


def test_a_sharp_turn_makes_one_corner():
    assert runs(coded(CORNER)) == ["0", "0'", "C"]


def test_a_ring_has_every_direction_and_no_corner():
    assert set(coded(RING).symbols.tolist()) == set(range(16))


def test_a_move_in_the_air_is_coded_too():
    assert runs(coded([(0, 0), (0, 120)], [(100, 0), (100, 120)])) == ["C", "2*", "C"]


def test_segments_are_about_equally_long():
    lengths = np.linalg.norm(np.diff(coded(CORNER, RING).vertices, axis=0), axis=1)
    assert np.median(lengths) == pytest.approx(SEGMENT, rel=0.05)
    assert lengths.max() < 1.5 * SEGMENT


def test_the_strokes_come_back_out_of_a_string():
    coding = coded(CORNER, [(0, 60), (90, 60)])
    ends = [stroke[[0, -1]] for stroke in strokes_of(coding.vertices, coding.symbols)]
    assert np.array(ends) == pytest.approx(np.array([[(0, 0), (100, 120)], [(0, 60), (90, 60)]]))


def test_ink_can_be_cut_at_bends_and_at_lifts():
    coding = coded(CORNER, [(0, 60), (90, 60)])
    cuts = find_cuts(coding)
    stops, starts = coding.vertices[cuts.stops[1:-1]], coding.vertices[cuts.starts[1:-1]]
    assert stops == pytest.approx(np.array([(100, 0), (100, 120)]), abs=2)
    assert starts == pytest.approx(np.array([(100, 0), (0, 60)]), abs=2)
    assert cuts.boxes[2, 3] == pytest.approx([0, 60, 90, 60])
    first_points, stop_points = points_between(coding, cuts)
    assert (first_points[2], stop_points[2], stop_points[3]) == (3, 3, 5)


def test_only_a_sweep_with_the_pen_down_can_be_a_ligature():
    zigzag = [(0, 0), (0, 60), (0, 120), (50, 60), (100, 0), (100, 60), (100, 120)]
    cuts = find_cuts(coded(zigzag, [(0, 60), (90, 60)]))
    length, detour = cuts.ligatures[1, 2]
    assert (length, detour) == pytest.approx((np.hypot(100, 120), 0), abs=5)
    assert cuts.ligatures[2, 4, 0] == np.inf  # across the lift


def test_a_scribble_has_a_bounded_number_of_cuts():
    assert len(find_cuts(coded(np.random.default_rng(0).random((200, 2)))).stops) == MOST_CUTS
