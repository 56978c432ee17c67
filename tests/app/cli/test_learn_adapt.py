"""`learn --adapt`, with the shipped models."""

from dataclasses import replace

import pytest

from app.documents import storage
from app.documents.model import Document, Import, Page
from app.documents.records import document_of
from prototypes.profile.folders import folder_in_use
from prototypes.profile.store import Profile
from recognizer.sheet import Source
from tests.app.cli.test_ink_commands import grid, heullim, ink, line  # noqa: F401
from tests.notebooks import notebook, page, png_of, written
from tests.notes_pdf import handwriting, pdf_of, saved, stroked

# ruff: noqa: F811


@pytest.fixture
def profile():
    return Profile(folder_in_use(None))


def observed(profile):
    return "".join(each.text for each in profile.load().habits.observations)


def test_sure_syllables_become_habits_once_and_labels_play_no_part(heullim, ink, profile):
    path = ink(grid("우리 3", "딴 글 7"), line("한국"))
    for _ in range(2):
        status, output, messages = heullim("learn", "--adapt", path)
        assert (status, output, observed(profile)) == (0, "", "우리한국")
        assert messages.endswith("syllables kept as habits: 4\n")
    assert not profile.load().lessons


def test_notebooks_pdfs_and_a_document_with_such_pages_all_teach(heullim, tmp_path, profile):
    (tmp_path / "a.xopp").write_bytes(notebook(page(written("학교"))))
    (tmp_path / "b.pdf").write_bytes(saved(pdf_of(stroked(handwriting("사람")))))
    book = Source(tmp_path / "gone.xopp", notebook(page(written("버린")), page(written("나라"))))
    picture = Source(tmp_path / "gone.png", png_of("인쇄"))
    imported = Page((), Import(book, 2, 2)), Page((), Import(picture, 1, 1))
    own = document_of([grid("우리"), line("한국")]).pages
    storage.save(Document((*own, *imported)), tmp_path / "c.heullim")
    names = (tmp_path / name for name in ("a.xopp", "b.pdf", "c.heullim"))
    assert heullim("learn", "--adapt", *names)[0] == 0
    assert observed(profile) == "학교사람우리한국나라"


def test_a_file_that_teaches_nothing_is_named_and_the_rest_count(heullim, ink, tmp_path, profile):
    digits, missing = ink(grid("37"), name="digits.jsonl"), tmp_path / "missing.xopp"
    status, _, messages = heullim("learn", "--adapt", digits, missing, ink(grid("우리")))
    assert (status, observed(profile)) == (1, "우리")
    assert f"{digits}: it has no handwritten syllable" in messages
    assert f"{missing}: " in messages


def test_nothing_is_stored_while_adaptation_is_off(heullim, ink, profile):
    profile.change(lambda kept: replace(kept, habits=replace(kept.habits, enabled=False)))
    status, _, messages = heullim("learn", "--adapt", ink(grid("우리")))
    assert (status, observed(profile)) == (1, "")
    assert "adaptation is off" in messages
