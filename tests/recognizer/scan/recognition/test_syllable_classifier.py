"""The close-up of one syllable."""

import cv2
import numpy as np

from prototypes.loaders import shipped
from recognizer.scan.recognition.network import PLAIN, Augmentation
from recognizer.scan.recognition.syllable_classifier import (
    SyllableClassifier,
    joint_confidence,
    normalised,
)
from tests.paper import page_of


def ink_of(text):
    return 1 - page_of(text, 48).astype(np.float32) / 255


def test_a_view_that_undoes_a_slant_gives_the_upright_close_up():
    upright = ink_of("한")
    slanted = cv2.warpAffine(upright, np.array([[1, -0.4, 30], [0, 1, 0]]), upright.shape[::-1])
    assert np.abs(normalised(slanted, Augmentation(lean=0.4)) - normalised(upright)).mean() < 0.02
    assert np.abs(normalised(slanted) - normalised(upright)).mean() > 0.1


def test_a_clear_view_outweighs_an_illegible_one():
    classifier = shipped.load("hand_syllables.onnx", SyllableClassifier)
    pieces, crushed = [ink_of("한"), ink_of("글")], Augmentation(0.1, 0.1)
    plain = classifier.probabilities(pieces)
    mixed = classifier.probabilities(pieces, [PLAIN, crushed, crushed])
    assert joint_confidence(plain).min() > 0.9
    assert np.allclose(np.hstack(mixed), np.hstack(plain), atol=0.02)
