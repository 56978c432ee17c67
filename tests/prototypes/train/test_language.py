import gzip
import lzma

import pytest

from prototypes.loaders.language import load_language_model, load_morphology
from prototypes.train.language import build, morphemes
from tests.prototypes.train.conftest import SENTENCES

pytestmark = pytest.mark.training


@pytest.fixture
def texts(tmp_path):
    (tmp_path / "more").mkdir()
    for name in (name for names in build.COLLECTIONS.values() for name in names):
        packer = lzma if name.endswith(".xz") else gzip
        (tmp_path / name).write_bytes(packer.compress("\n".join(SENTENCES * 20).encode()))
    return str(tmp_path)


def test_the_morpheme_model_is_built_and_loads(models, texts):
    morphemes.main([texts])
    model = load_morphology()
    assert len(model.morphemes) < 200
    assert model("조용히") < model("조용하") - 3


def test_the_language_model_is_built_and_loads(models, texts):
    build.main([texts, "--scale", "0.01"])
    model = load_language_model()
    assert model.costs("나뭇", "잎입").argmin() == 0
    assert model.suggest("조용") == ["히"]
    assert "computer" in model.english.words
