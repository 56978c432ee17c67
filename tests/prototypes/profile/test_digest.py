import pytest

from prototypes.profile.contents import Contents
from prototypes.profile.digest import FILE, WORTH_CACHING, personal_recognizer
from prototypes.writer.writer import Writer
from recognizer.online.network.classifier import Network


@pytest.fixture(scope="module")
def contents():
    writer = Writer(seed=3, cursiveness=0.9)
    return Contents(tuple(map(writer.write, ("흘림손글씨" * WORTH_CACHING)[:WORTH_CACHING])))


def reading(reader):
    candidates = reader.read(Writer(seed=3, cursiveness=0.9).write("를").character).candidates
    return {
        candidate.text: pytest.approx(candidate.scores.total, abs=1e-3) for candidate in candidates
    }


def test_the_cache_spares_the_work_and_changes_no_reading(
    tmp_path, recognizer, contents, monkeypatch
):
    fresh = personal_recognizer(tmp_path, contents, recognizer)
    with monkeypatch.context() as patch:
        patch.setattr(
            Network, "predict", lambda _, inks: pytest.fail("looked again") if inks else []
        )
        cached = personal_recognizer(tmp_path, contents, recognizer)
    assert reading(cached) == reading(fresh) != reading(recognizer)


def test_a_damaged_cache_is_made_again(tmp_path, recognizer, contents):
    (tmp_path / FILE).write_bytes(b"PK\x03\x04")
    assert reading(personal_recognizer(tmp_path, contents, recognizer)) != reading(recognizer)
    assert (tmp_path / FILE).stat().st_size > 4
