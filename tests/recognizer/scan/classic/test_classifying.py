"""Features, the two stages and the templates, each against its definition."""

import numpy as np
import pytest

from recognizer.scan.classic.bayes import Gaussians
from recognizer.scan.classic.discriminant import discriminant
from recognizer.scan.classic.features import normalize, tree_level
from recognizer.scan.classic.similar import similar_sets
from recognizer.scan.classic.templates import HEIGHT, WIDTH, Templates, Trim, digit_bitmap


@pytest.fixture
def samples():
    random = np.random.default_rng(0)
    clouds = (random.normal(size=(200, 5)) @ random.normal(size=(5, 5)) for _ in range(4))
    return [(cloud + random.normal(0, 3, 5)).astype(np.float32) for cloud in clouds]


def test_a_hairline_survives_scaling():
    image = np.zeros((300, 300), np.float32)
    image[:30] = image[-30:] = image[151] = 1
    assert normalize(image)[12:20, 16].max() > 0.4


def test_a_region_of_the_tree_is_the_sum_of_its_nine_children():
    image = np.random.default_rng(0).random((30, 26), np.float32)
    parents, children = tree_level(image, 1), tree_level(image, 2)
    assert parents.shape[:2] == (3, 3)
    assert parents[1, 2] == pytest.approx(children[2:5, 4:7].sum(axis=(0, 1)), rel=1e-4)


def test_bars_and_stems_have_contours_of_different_directions():
    bar = np.ones((3, 30), np.float32)
    strongest = [tree_level(image, 1).sum(axis=(0, 1)).argmax() % 4 for image in (bar, bar.T)]
    assert strongest == [2, 0]


def test_the_distance_is_that_of_bayes(samples):
    point, gaussians = samples[0][:1], Gaussians.fit(samples, axis_count=5, shrinkage=0)
    expected = []
    for rows in samples:
        offset, covariance = point[0] - rows.mean(axis=0), np.cov(rows, rowvar=False)
        square = offset @ np.linalg.solve(covariance, offset)
        expected.append(square + np.linalg.slogdet(covariance)[1])
    assert gaussians.distances(point, np.arange(4)[None])[0] == pytest.approx(expected, rel=2e-2)


def test_the_transform_diagonalises_both_scatters(samples):
    within = np.mean([np.cov(rows, rowvar=False) for rows in samples], axis=0)
    means = np.array([rows.mean(axis=0) for rows in samples])
    transform = discriminant(within, means)
    between = np.cov(means @ transform, rowvar=False)
    assert transform.T @ within @ transform == pytest.approx(np.eye(3), abs=1e-4)
    assert between == pytest.approx(np.diag(np.sort(np.diag(between))[::-1]), abs=1e-4)


def test_a_similar_set_holds_its_class_and_its_commonest_rivals():
    candidates = [np.array([[3, 1], [3, 2], [3, 2]])] * 4
    assert similar_sets(candidates, size=3)[0].tolist() == [0, 3, 2]


def test_trimming_loses_a_ragged_edge():
    clean = np.ones((26, 18), np.float32)
    clean[6:20, 6:12] = 0
    ragged = clean.copy()
    ragged[0, ::2] = ragged[::3, -1] = 0
    same = [(digit_bitmap(ragged, trim) == digit_bitmap(clean, trim)).all() for trim in Trim]
    assert same[:2] == [False, True]


def test_trimming_by_ink_loses_a_stray_pixel_at_any_distance():
    clean = np.ones((26, 18), np.float32)
    clean[6:20, 6:12] = 0
    stray = np.pad(clean, ((3, 0), (0, 3)))
    stray[0, -1] = 1
    assert (digit_bitmap(stray) == digit_bitmap(clean)).all()


def test_the_gap_that_parts_two_digits_outweighs_as_much_noise_elsewhere():
    digits = np.zeros((1, 10, HEIGHT, WIDTH), bool)
    digits[0, 8, 8:14, 4:12] = True
    gap, noise = digits[0, 8], np.roll(digits[0, 8], 10, axis=0)
    plain, weighted = (
        Templates(digits, weight).distances(np.array([gap, noise])) for weight in (0, 3)
    )
    assert plain[:, 0] == pytest.approx([48 / (HEIGHT * WIDTH)] * 2)
    assert weighted[0, 0] > 1.5 * weighted[1, 0]
