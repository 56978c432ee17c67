"""A profile as one file, to back up or to carry to another computer. It is a ZIP archive."""

import io
import shutil
import zipfile
from pathlib import Path
from uuid import uuid4

from prototypes.profile import habits
from prototypes.profile.contents import Contents, Habits
from prototypes.profile.folders import TEMPLATES, is_fit_name, make_folder, template_files
from prototypes.profile.lines import format_profile
from prototypes.profile.store import FILE, MAX_BYTES, parse_or_refuse
from recognizer.errors import ErrorKind, FileError
from recognizer.files import MEGABYTE, read_limited, replacing, write_atomically

SUFFIX = ".heullim-profile"
MOST_FILES = 1000  # the lessons, and one file for each font whose digits were added


def export_profile(folder: Path, contents: Contents, target: Path) -> None:
    with (
        replacing(target, private=True) as file,
        zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive,
    ):
        archive.writestr(FILE, format_profile(contents))
        if contents.habits != Habits():
            archive.writestr(habits.FILE, habits.format_habits(contents.habits))
        for path in template_files(folder):
            archive.writestr(path.relative_to(folder).as_posix(), read_limited(path, MEGABYTE))


def import_profile(source: Path, folder: Path) -> None:
    """Make the new profile `folder`. It appears whole or not at all."""
    files = _unpack(source)
    if FILE not in files:
        raise FileError(source, "it is not an exported profile", ErrorKind.NOT_PROFILE)
    if parse_or_refuse(files[FILE], source).damaged:
        raise FileError(source, "the profile in it is damaged", ErrorKind.DAMAGED)
    draft = folder.with_name(f".import-{uuid4().hex}")
    try:
        make_folder(draft)
        for name, content in files.items():
            make_folder((draft / name).parent)
            write_atomically(draft / name, content, private=True)
        draft.rename(folder)
    except OSError as error:
        raise FileError.from_os_error(folder, error) from error
    finally:
        shutil.rmtree(draft, ignore_errors=True)


def _unpack(source: Path) -> dict[str, bytes]:
    content = read_limited(source, MAX_BYTES)
    if content.count(b"PK\x01\x02") > MOST_FILES:  # each entry of the index starts so
        raise FileError(
            source, f"it holds more than the limit of {MOST_FILES:,} files", ErrorKind.TOO_LARGE
        )
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = [member for member in archive.infolist() if _belongs(member)]
            if sum(member.file_size for member in members) > MAX_BYTES:
                limit = MAX_BYTES // MEGABYTE
                raise FileError(
                    source,
                    f"unpacked, it is larger than the limit of {limit} MB",
                    ErrorKind.TOO_LARGE,
                )
            # Asking for the stated size bounds the memory, even if that size is a lie.
            return {m.filename: archive.open(m).read(m.file_size) for m in members}
    except FileError:
        raise
    except Exception as error:  # zipfile and zlib share no narrower base class
        raise FileError(
            source, "it is not an exported profile, or it is cut short", ErrorKind.NOT_PROFILE
        ) from error


def _belongs(member: zipfile.ZipInfo) -> bool:
    """Only the names that a profile has are unpacked, so none can lead out of its folder."""
    folder, _, name = member.filename.partition("/")
    is_template = folder == TEMPLATES and name.endswith(".txt") and is_fit_name(name)
    plainly_packed = member.compress_type <= zipfile.ZIP_DEFLATED
    return plainly_packed and (member.filename in (FILE, habits.FILE) or is_template)
