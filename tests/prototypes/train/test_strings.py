"""The string engine's two files are built in miniature, and the product reads with them."""

import pytest

from prototypes.loaders.strings import load_string_engine
from recognizer.online.options import Engine, Options
from tests.ink import textbook

pytestmark = pytest.mark.training


def rebuilt(main, model, *flags):
    before = model.read_bytes()
    main(["--output", str(model), *flags])
    assert model.read_bytes() != before
    return load_string_engine()


def test_the_embedding_and_its_prototypes(models):
    from prototypes.train.strings.__main__ import main

    engine = rebuilt(main, models / "strings.npz", "--scale", "0.01", "--epochs", "2")
    assert engine.align(textbook("한"), ["한", "글", "소"])[0].confidence > 0.5


def test_the_classic_prototypes(models):
    from prototypes.train.strings.classic import main

    engine = rebuilt(main, models / "classic-pen.npz", "--scale", "0.03")
    assert engine.read(textbook("가"), Options(engine=Engine.CLASSIC))[0].text == "가"
