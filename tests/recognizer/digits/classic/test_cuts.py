"""The steps of the paper, on shapes that show one sign each."""

import cv2
import numpy as np
import pytest

from recognizer.digits.classic.clusters import SIZE, find_clusters
from recognizer.digits.classic.contours import find_contours
from recognizer.digits.classic.cuts import PointKind, Touch, find_cuts
from recognizer.digits.classic.features import COUNT, find_pieces


def drawn(*strokes, rings=()):
    ink = np.zeros((SIZE + 20, 120), np.uint8)
    cv2.polylines(ink, [np.reshape(s, (-1, 2)).astype(np.int32) + 4 for s in strokes], False, 1, 2)
    for x in rings:
        cv2.ellipse(ink, (x + 4, 24), (12, 19), 0, 0, 360, 1, 2)
    return ink


def cuts_of(ink, extended=False):
    (cluster,), _ = find_clusters(ink)
    return find_cuts(cluster, find_contours(cluster.ink), extended)


def posts(y):
    return drawn((0, 0, 0, 40), (0, y, 30, y), (30, 0, 30, 40))


@pytest.mark.parametrize(
    ("ink", "touch"),
    [
        (posts(6), Touch.LIGATURE),
        (drawn((0, 0, 0, 40), (0, 34, 20, 34, 40, 0), (20, 34, 40, 40)), Touch.LOW_START),
        (drawn((40, 0, 40, 40), (40, 34, 20, 34, 0, 0), (20, 34, 0, 40)), Touch.LOW_END),
        (drawn((0, 0, 20, 12, 40, 0, 40, 30, 20, 40, 0, 30, 0, 0)), Touch.HIGH),
        (drawn((0, 0, 40, 40), (0, 40, 40, 0)), Touch.POINT),
        (drawn(rings=(12, 28)), Touch.SEVERAL),
    ],
)
def test_each_touching_type_is_signed(ink, touch):
    assert touch in [cut.sign for cut in cuts_of(ink)]


def test_a_high_ligature_is_the_principal_cut_and_is_removed():
    (cut,) = (cut for cut in cuts_of(posts(6)) if cut.principal)
    assert cut.kind is PointKind.LIGATURE
    assert (cut.after - cut.before).min() > 20


def test_a_low_ligature_is_only_an_extra_cut():
    (cut,) = (cut for cut in cuts_of(posts(34)) if cut.kind is PointKind.LOW_LIGATURE)
    assert not cut.principal


def test_the_extended_engine_cuts_through_a_hole():
    ink = drawn((0, 0, 20, 10, 30, 12, 26, 30, 14, 28, 20, 10), (26, 30, 44, 40), (30, 12, 44, 0))
    ink |= drawn((14, 28, 0, 40))
    assert PointKind.INNER not in [cut.kind for cut in cuts_of(ink)]
    assert PointKind.INNER in [cut.kind for cut in cuts_of(ink, extended=True)]


def test_the_loose_bar_of_a_five_joins_its_body_and_a_speck_is_dropped():
    ink = drawn((4, 4, 2, 18, 18, 22, 16, 38, 0, 38), (10, 0, 30, 0))
    ink[50, 100] = 1
    (cluster,), separators = find_clusters(ink)
    assert cluster.ink.sum() == ink.sum() - 1
    assert not separators


def test_the_halves_of_a_four_are_one_cluster():
    clusters, _ = find_clusters(drawn((4, 0, 0, 24, 14, 24), (20, 0, 20, 40), (60, 0, 60, 40)))
    assert [len(cluster.gaps) for cluster in clusters] == [1, 0]


def test_a_piece_has_the_papers_176_features_and_counts_its_holes():
    (cluster,), _ = find_clusters(drawn(rings=(12,)))
    (features,) = find_pieces(cluster.ink, []).features
    assert len(features) == COUNT == 176
    assert features[-2] == 0.5
