import numpy as np
import pytest

from prototypes.loaders.class_means import load_class_means, pack, unpack
from prototypes.train.pen_means import estimate
from recognizer.hangul import SYLLABLES, compose
from recognizer.online.network.class_means import ClassMeans
from recognizer.online.network.classifier import INDEX
from recognizer.online.network.style import Style
from tests.ink import written

SIZE = 32


def numbers(text):
    return np.array([INDEX[each] for each in text])


@pytest.fixture
def means():
    shape = len(load_class_means().vectors), SIZE
    vectors = np.random.default_rng(0).normal(0, 0.5, shape).astype(np.float32)
    return ClassMeans(np.eye(SIZE, dtype=np.float32), vectors)


def noisy(points):
    return (points + np.random.default_rng(1).normal(0, 0.5, points.shape)).astype(np.float32)


def test_a_habit_reaches_unseen_syllables_with_that_grapheme_and_no_others(means):
    """This hand's ㄹ is half way to ㄷ."""

    def ink(initial, vowels):
        own, other = (numbers([compose(i, v) for v in vowels]) for i in (initial, "ㄷ"))
        return (means.of(own) + means.of(other if initial == "ㄹ" else own)) / 2, own

    embeddings, labels = zip(*(ink(each, "ㅏㅓㅣㅐ" * 3) for each in "ㄹㄴㅁㅅ"), strict=True)
    style = Style.fit(means, noisy(np.vstack(embeddings)), np.hstack(labels))
    rieul, digeut = style.costs(noisy(ink("ㄹ", "ㅔ")[0])[0], numbers("레데"))
    assert rieul < digeut - 3
    giyeok, kieuk = style.costs(
        noisy(means.of(numbers("고")) / 2 + means.of(numbers("코")) / 2)[0], numbers("고코")
    )
    assert abs(giyeok - kieuk) < (digeut - rieul) / 2


def test_the_estimate_recovers_the_means_and_survives_its_file(means):
    syllables = np.random.default_rng(0).integers(len(SYLLABLES), size=4000)
    found = unpack(pack(estimate(noisy(means.of(syllables)), syllables)))
    errors = found.of(syllables) - means.of(syllables) @ found.whitener
    assert np.square(errors).mean() < 0.15  # against 1 for a single sample


def test_the_shipped_means_belong_to_the_shipped_network(recognizer):
    text, means = "가을하늘공활한데높고구름없이", load_class_means()
    predictions = recognizer.network.predict([cell.strokes for cell in written(text)])
    points = np.array([each.embeddings.path for each in predictions]) @ means.whitener
    distances = np.square(points[:, None] - means.of(numbers(text))).mean(axis=2)
    assert distances.argmin(axis=1).tolist() == list(range(len(text)))
    assert distances.diagonal().mean() < 1.5
