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
