import numpy as np
import pytest

from recognizer.hangul import Role
from recognizer.online.preprocess import preprocess
from recognizer.online.strings.coding import encode
from recognizer.online.strings.knowledge.bank import Bank, Prototype
from recognizer.online.strings.knowledge.embedding import DIMENSIONS, PLAIN
from recognizer.online.strings.knowledge.outline import SHAPE, outlines_of
from tests.ink import textbook


def test_only_the_setting_depends_on_where_a_span_stands_and_what_is_around_it():
    vertices, symbols, *_ = encode(preprocess(textbook("랄")))
    (inside,) = outlines_of(vertices, symbols, np.array([[5, 25]]))
    (alone,) = outlines_of(vertices[5:26] + 30, symbols[5:25], np.array([[0, 20]]))
    assert alone[:SHAPE] == pytest.approx(inside[:SHAPE], abs=1e-3)
    assert np.abs(alone[SHAPE:] - inside[SHAPE:]).max() > 0.4


def test_an_outline_changes_little_when_the_ink_does():
    def outline(text, tremor):
        vertices, symbols, *_ = encode(preprocess(textbook(text)))
        vertices += np.random.default_rng(0).normal(0, tremor, vertices.shape)
        return outlines_of(vertices, symbols, np.array([[0, len(symbols)]]))

    shaken, other = (
        np.linalg.norm(outline("ㄹ", 0) - o) for o in (outline("ㄹ", 0.5), outline("ㅌ", 0))
    )
    assert shaken < other / 3


def test_a_bank_charges_each_half_at_its_slope():
    vector, centre = np.random.default_rng(0).standard_normal((2, DIMENSIONS), np.float32)
    ink = np.zeros((2, 2)), np.zeros(1, np.uint8)
    bank = Bank(
        "ㄱㄴ", [Prototype("p", Role.FINAL, "ㄴ", *ink, centre, handicap=3, slopes=(2, 0.5))]
    )
    squares = (vector - centre) ** 2
    expected = 3 + 2 * squares[:PLAIN].sum() + 0.5 * squares[PLAIN:].sum()
    assert bank.outline_costs(vector, "ㄴ") == pytest.approx((expected, expected), rel=1e-5)
    assert bank.outline_costs(vector, "ㄱ")[0] == np.inf
