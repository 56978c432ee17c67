import os
import stat
from pathlib import Path

import pytest

from recognizer import files
from recognizer.errors import FileError


@pytest.fixture
def held_open(monkeypatch, tmp_path):
    """A file that Windows refuses to replace so many times, as while another program reads it."""

    def held_open(times):
        refusals, replace = iter(range(times)), Path.replace

        def refuse(draft, target):
            if next(refusals, None) is not None:
                raise PermissionError(13, "Access is denied")
            return replace(draft, target)

        monkeypatch.setattr(Path, "replace", refuse)
        monkeypatch.setattr(files, "_RETRY_DELAYS", (0, 0, 0))
        (tmp_path / "page").write_text("old")
        return tmp_path / "page"

    return held_open


def test_a_save_outlasts_a_program_that_has_the_file_open(held_open):
    files.write_atomically(path := held_open(3), "new")
    assert path.read_text() == "new"


def test_a_file_that_stays_open_is_reported_and_kept(held_open):
    with pytest.raises(FileError):
        files.write_atomically(path := held_open(4), "new")
    assert path.read_text() == "old" and [*path.parent.iterdir()] == [path]


posix = pytest.mark.skipif(os.name == "nt", reason="Windows has no modes")


def mode_of(path):
    return stat.S_IMODE(path.stat().st_mode)


@pytest.fixture
def umask():
    before = os.umask(0o027)
    yield
    os.umask(before)


@posix
@pytest.mark.parametrize(
    ("old", "private", "final"),
    [(None, False, 0o640), (0o664, False, 0o664), (None, True, 0o600), (0o644, True, 0o600)],
)
def test_only_the_owner_can_read_a_draft(umask, tmp_path, old, private, final):
    path = tmp_path / "page"
    if old:
        path.touch()
        path.chmod(old)
    with files.replacing(path, private=private) as file:
        file.write(b"new")
        assert [mode_of(draft) for draft in tmp_path.glob(".*")] == [0o600]
    assert mode_of(path) == final and [*tmp_path.iterdir()] == [path]


@posix
def test_a_private_folder_is_closed_even_if_it_was_open(umask, tmp_path):
    (tmp_path / "old").mkdir()
    for folder in (tmp_path / "old", tmp_path / "new" / "deep"):
        files.make_private_folder(folder)
        assert mode_of(folder) == 0o700


def test_a_folder_that_cannot_be_made_is_named(tmp_path):
    (tmp_path / "taken").touch()
    with pytest.raises(FileError, match="taken"):
        files.make_private_folder(tmp_path / "taken")


def test_a_save_clears_the_drafts_of_killed_saves(tmp_path):
    for name in (".heullim-killed.tmp", ".other.tmp"):
        (tmp_path / name).write_text("half")
        os.utime(tmp_path / name, (0, 0))
    files.write_atomically(tmp_path / "page", "new")
    assert {path.name for path in tmp_path.iterdir()} == {"page", ".other.tmp"}


def test_a_save_spares_the_draft_of_a_long_job(tmp_path):
    with files.replacing(tmp_path / "book") as file:
        os.utime(file.name, (0, 0))
        files.write_atomically(tmp_path / "page", "new")
        file.write(b"whole")
    assert (tmp_path / "book").read_text() == "whole"


def test_a_large_file_is_hashed_again_only_when_it_may_have_changed(tmp_path, monkeypatch):
    monkeypatch.setattr(files, "_CLOCK_STEP", 0)
    (path := tmp_path / "book").write_bytes(b"a" * files.MEGABYTE)
    digest = files.hash_file(path)
    with monkeypatch.context() as patched:
        patched.setattr(files, "_hash", None)
        files.check_unchanged(path, digest)
    files.write_atomically(path, b"b" * files.MEGABYTE)
    with pytest.raises(FileError, match="book: it has changed"):
        files.check_unchanged(path, digest)
