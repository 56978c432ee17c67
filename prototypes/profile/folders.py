"""Where profiles live: named folders side by side in the user's data folder."""

import os
import re
import shutil
import unicodedata
from contextlib import suppress
from pathlib import Path

from platformdirs import user_data_path

from recognizer.errors import ErrorKind, FileError, naming
from recognizer.files import make_private_folder, restrict_to_owner, write_atomically

DEFAULT_NAME = "default"
TEMPLATES = "digit-templates"  # within a profile
LONGEST_NAME = 60  # characters; in Hangul that still fits the 255 bytes of a file name
_OWN_FILES = (
    *("profile.jsonl", "spare.jsonl", "habits.jsonl", "damaged-*.jsonl", "cache.npz"),
    *(".lock", TEMPLATES, f"{TEMPLATES}/*.txt"),
)

# What some system forbids in a file name, or would take for a hidden file or a device.
_UNFIT = re.compile(r'[\0-\x1f<>:"/\\|?*]|^\.|\.$|^(con|prn|aux|nul|com\d|lpt\d)(\.|$)', re.I)


def folder_in_use(given: Path | None = None) -> Path:
    """Return `given`, or `HEULLIM_PROFILE`, or else the profile that was chosen last."""
    if given:
        return given
    if named := os.environ.get("HEULLIM_PROFILE"):
        return Path(named).expanduser()
    with suppress(OSError, ValueError):
        name = _choice_file().read_text(encoding="utf-8").strip()
        if is_fit_name(name) and (home() / name).is_dir():
            return home() / name
    return home() / DEFAULT_NAME


def choose(folder: Path) -> None:
    """Make one of the named profiles the one that the next start uses."""
    if folder.parent == home():
        make_folder(folder)
        write_atomically(_choice_file(), folder.name, private=True)


def home() -> Path:
    return user_data_path("heullim", appauthor=False) / "profiles"


def named_folders() -> list[Path]:
    folders = {home() / DEFAULT_NAME}
    with suppress(OSError):
        folders.update(p for p in home().iterdir() if p.is_dir() and is_fit_name(p.name))
    return sorted(folders, key=lambda folder: (folder.name != DEFAULT_NAME, folder.name.casefold()))


def template_files(profile: Path) -> list[Path]:
    # macOS leaves a hidden twin of each file on a foreign disk.
    return sorted((profile / TEMPLATES).glob("[!.]*.txt"))


def is_fit_name(name: str) -> bool:
    return 0 < len(name) <= LONGEST_NAME and name == name.strip() and not _UNFIT.search(name)


def unused_folder(wish: str) -> Path:
    """Return the place for a new profile, named as nearly as possible as wished."""
    stem = _UNFIT.sub("_", unicodedata.normalize("NFC", wish)[: LONGEST_NAME - 5].strip())
    taken = {folder.name.casefold() for folder in named_folders()}
    name, number = stem or DEFAULT_NAME, 1
    while name.casefold() in taken:
        number += 1
        name = f"{stem or DEFAULT_NAME} {number}"
    return home() / name


def make_folder(folder: Path) -> None:
    try:
        make_private_folder(folder)
    except FileError as error:
        if isinstance(error.__cause__, FileExistsError):
            cause = "a profile is a folder, and this is a file"
            raise FileError(folder, cause, ErrorKind.NOT_FOLDER) from error
        raise


def make_private(profile: Path) -> None:
    """Shut others out of a profile that an earlier Heullim, or copying it, left open to them."""
    with suppress(OSError):
        if files := [path for pattern in _OWN_FILES for path in profile.glob(pattern)]:
            for path in (profile, *files):
                restrict_to_owner(path)


def rename_folder(old: Path, new: Path) -> None:
    make_folder(old)  # the default profile has no folder until its first lesson
    with naming(old):
        old.rename(new)


def remove_folder(folder: Path) -> None:
    with naming(folder):
        shutil.rmtree(folder)


def _choice_file() -> Path:
    return home() / ".chosen"
