"""The recognizer of a profile, with a cache of what it has worked out from the lessons.

Working out a lesson takes as long as reading it, which would add up at every start. The cache
holds nothing that the ink does not, and any change of model or code makes it void.
"""

from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from hashlib import sha256
from pathlib import Path
from typing import Any

import numpy as np

from prototypes import pen
from prototypes.loaders import shipped, strings
from prototypes.profile.contents import Contents
from recognizer import online
from recognizer.errors import FileError
from recognizer.files import replacing
from recognizer.online.reader import Recognizer

FILE = "cache.npz"
WORTH_CACHING = 20  # lessons; fewer are worked out in the time that it takes to load them


def personal_recognizer(
    folder: Path, contents: Contents, base: Recognizer | None = None
) -> Recognizer:
    """Return the recognizer that knows `contents`. Any `base` saves loading the models again."""
    base = base or pen.load_recognizer()
    if len(contents.lessons) >= WORTH_CACHING:
        # A cache that is missing or damaged is simply made again, whatever numpy raises for it.
        with suppress(Exception), np.load(folder / FILE) as arrays:
            if arrays["made_by"] == _maker():
                recognizer = knowing(contents, base.primed(dict(arrays)))
                if arrays["made_of"] != _source(contents):
                    _update_cache(folder, contents, recognizer)
                return recognizer
    recognizer = knowing(contents, base)
    _update_cache(folder, contents, recognizer)
    return recognizer


def knowing(contents: Contents, base: Recognizer) -> Recognizer:
    """Return `base` with exactly these contents, and leave the cache alone."""
    habits = contents.habits.in_use
    taught = base.taught(contents.lessons, contents.disabled, habits.words)
    return taught.adapted(habits.observations)


def _update_cache(folder: Path, contents: Contents, recognizer: Recognizer) -> None:
    """A folder that cannot be written only makes the next start slower."""
    with suppress(FileError, OSError):
        if len(contents.lessons) >= WORTH_CACHING:
            arrays: dict[str, Any] = recognizer.digest()
            with replacing(folder / FILE, private=True) as file:
                np.savez(file, made_by=_maker(), made_of=_source(contents), **arrays)
        else:
            (folder / FILE).unlink()


@cache
def _maker() -> str:
    code = sorted(Path(online.__file__).parent.rglob("*.py"))
    models = [shipped.FOLDER / name for name in (pen.FILE, strings.FILE)]
    return _hash(path.read_bytes() for path in (*code, *models))


def _source(contents: Contents) -> str:
    names = [*(lesson.id for lesson in contents.lessons), *sorted(contents.disabled)]
    return _hash(name.encode() for name in names)


def _hash(pieces: Iterable[bytes]) -> str:
    return sha256(b"\0".join(pieces)).hexdigest()
