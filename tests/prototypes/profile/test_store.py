import errno
import os
import tempfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import pytest

from prototypes.profile.store import FILE, SPARE, Profile
from recognizer.errors import ErrorKind, FileError
from tests.prototypes.profile.examples import files_in, lessons, stored, texts_in

NOBODY = 65534


@pytest.fixture
def profile(tmp_path):
    profile = Profile(tmp_path / "내 프로필")
    profile.add(lessons("가나다"))
    return profile


def cut_short(path):
    rest = path.read_bytes()[: path.stat().st_size * 2 // 3]
    path.write_bytes(rest)
    return rest


@contextmanager
def read_only(folder):
    """Permissions do not bind root, so root becomes nobody for a while."""
    for path in (*folder.iterdir(), folder):
        path.chmod(0o555)
    user = os.geteuid()
    os.seteuid(user or NOBODY)
    try:
        yield
    finally:
        os.seteuid(user)
        folder.chmod(0o700)


def test_reading_leaves_no_trace(tmp_path):
    assert stored(tmp_path / "new") == ""
    assert not any(tmp_path.iterdir())


def test_two_windows_lose_nothing(profile):
    def window(texts):
        own = Profile(profile.folder)
        for lesson in lessons(texts):
            own.add([lesson])

    with ThreadPoolExecutor() as windows:
        list(windows.map(window, ["abcdefgh", "01234567"]))
    assert sorted(stored(profile.folder)) == sorted("가나다abcdefgh01234567")


def test_a_lesson_that_one_window_deleted_stays_deleted(profile):
    Profile(profile.folder).change(lambda now: now.without_lessons({now.lessons[1].id}))
    profile.add(lessons("라"))
    assert stored(profile.folder) == "가다라"


@pytest.mark.parametrize(("spare", "recovered"), [(True, "가나다"), (False, "가")])
def test_a_damaged_profile_is_set_aside_and_mended(profile, spare, recovered):
    damaged, warnings = cut_short(profile.folder / FILE), []
    if not spare:
        (profile.folder / SPARE).unlink()
    assert texts_in(Profile(profile.folder, warnings.append).load()) == recovered
    (aside,) = profile.folder.glob("damaged-*")
    assert aside.read_bytes() == damaged
    assert aside.name in str(warnings[0])
    assert stored(profile.folder) == recovered


@pytest.mark.parametrize("loaded_first", [True, False])
def test_a_missing_profile_is_restored_from_its_spare(profile, loaded_first):
    (profile.folder / FILE).unlink()
    warnings = []
    again = Profile(profile.folder, warnings.append)
    if loaded_first:
        assert texts_in(again.load()) == "가나다"
    again.add(lessons("라"))
    assert stored(profile.folder) == "가나다라"
    assert [warning.kind for warning in warnings] == [ErrorKind.PROFILE_RESTORED]


def test_a_damaged_spare_is_set_aside_before_it_is_restored_from(profile):
    (profile.folder / FILE).unlink()
    damaged = cut_short(profile.folder / SPARE)
    assert texts_in(profile.load()) == stored(profile.folder) == "가"
    assert [path.read_bytes() for path in profile.folder.glob("damaged-*")] == [damaged]


def test_later_damage_does_not_replace_what_was_set_aside(profile):
    for rubbish in (b"", b"\0\0\0"):
        (profile.folder / FILE).write_bytes(rubbish)
        profile.add(lessons("라"))
    assert {path.read_bytes() for path in profile.folder.glob("damaged-*")} == {b"", b"\0\0\0"}
    assert stored(profile.folder) == "가나다라라"


@pytest.mark.parametrize("name", [FILE, SPARE])
def test_a_newer_profile_is_left_untouched(profile, name):
    (profile.folder / FILE).unlink()
    (profile.folder / name).write_text('{"format": "heullim-profile", "version": 99}\nanything')
    before = files_in(profile.folder)
    for attempt in (profile.load, lambda: profile.add(lessons("라"))):
        with pytest.raises(FileError, match="newer version"):
            attempt()
    assert files_in(profile.folder) == before


def test_a_full_disk_gives_a_message_and_keeps_the_old_profile(profile, monkeypatch):
    def full(_descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    before = files_in(profile.folder)
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(FileError, match=f"{FILE}: No space left"):
        profile.add(lessons("라"))
    assert files_in(profile.folder) == before


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX permissions")
def test_a_read_only_profile_is_read_even_if_damaged():
    with tempfile.TemporaryDirectory() as name:  # only its owner may enter `tmp_path`
        warnings, folder = [], Path(name)
        profile = Profile(folder, warnings.append)
        profile.add(lessons("가나"))
        cut_short(folder / FILE)
        with read_only(folder):
            assert texts_in(profile.load()) == "가나"
            with pytest.raises(FileError, match="Permission denied"):
                profile.add(lessons("다"))
        assert "cannot be set aside" in str(warnings[0])


@pytest.mark.skipif(not os.access("/dev/shm", os.W_OK), reason="needs a second file system")
def test_a_profile_may_lie_on_another_file_system(profile):
    with tempfile.TemporaryDirectory(dir="/dev/shm") as name:
        Profile(Path(name)).add(lessons("라"))
        (profile.folder / FILE).unlink()
        (profile.folder / FILE).symlink_to(Path(name) / FILE)
        profile.add(lessons("마"))
        assert stored(Path(name)) == "라마"


def test_a_file_is_no_profile(tmp_path):
    (path := tmp_path / "notes.txt").write_text("mine")
    for attempt in (Profile(path).load, lambda: Profile(path).add(lessons("가"))):
        with pytest.raises(FileError, match="this is a file"):
            attempt()
    assert path.read_text() == "mine"
