import pytest

from prototypes.build.writer import Writer
from prototypes.pen import load_recognizer
from prototypes.profile.contents import Contents
from prototypes.profile.digest import FILE, WORTH_CACHING, personal_recognizer
from recognizer.online.network import Network


@pytest.fixture(scope="module")
def base():
    return load_recognizer()


@pytest.fixture(scope="module")
def contents():
    writer = Writer(seed=3, cursiveness=0.9)
    return Contents(tuple(map(writer.write, ("흘림손글씨" * WORTH_CACHING)[:WORTH_CACHING])))


def reading(recognizer):
    candidates = recognizer.read(Writer(seed=3, cursiveness=0.9).write("를").character).candidates
    return {
        candidate.text: pytest.approx(candidate.scores.total, abs=1e-3) for candidate in candidates
    }


def test_the_cache_spares_the_work_and_changes_no_reading(tmp_path, base, contents, monkeypatch):
    fresh = personal_recognizer(tmp_path, contents, base)
    with monkeypatch.context() as patch:
        patch.delattr(Network, "look")
        cached = personal_recognizer(tmp_path, contents, base)
    assert reading(cached) == reading(fresh) != reading(base)


def test_a_damaged_cache_is_made_again(tmp_path, base, contents):
    (tmp_path / FILE).write_bytes(b"PK\x03\x04")
    assert reading(personal_recognizer(tmp_path, contents, base)) != reading(base)
    assert (tmp_path / FILE).stat().st_size > 4
