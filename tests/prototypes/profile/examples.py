"""Lessons that cost nothing to make, and ways to look at a profile."""

from prototypes.profile.store import Profile
from recognizer.ink.model import Character
from recognizer.online.results import Lesson


def lessons(texts):
    return [Lesson(Character.of([[(0, 0), (ord(text), 1 / 3)]]), text) for text in texts]


def texts_in(contents):
    return "".join(lesson.text for lesson in contents.lessons)


def stored(folder):
    """Return the texts of the lessons, as a fresh start finds them. Nothing may be damaged."""
    warnings = []
    contents = Profile(folder, warnings.append).load()
    assert not warnings
    return texts_in(contents)


def files_in(folder):
    found = (path for path in folder.rglob("*") if path.is_file() and path.name != ".lock")
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in found}
