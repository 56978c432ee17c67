"""The profile file: a header, the settings and counts, then one lesson to a line, all as JSON.

Every line after the header has its own checksum, so damage costs only the lines that it touches.
"""

import json
from base64 import b64decode, b64encode
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple, TypeVar
from zlib import crc32

import numpy as np

from prototypes.profile.contents import Contents
from recognizer.formats.checks import MAX_COORDINATE
from recognizer.formats.jsonl import cell_size_from_json, to_line
from recognizer.hangul import Role
from recognizer.ink.model import Character
from recognizer.online.results import Lesson, Part

FORMAT, VERSION = "heullim-profile", 1

_OPENING = b'["%08x",'  # the CRC-32 of the object that follows
_OPENING_LENGTH = len(_OPENING % 0)
# Far above what fits in a real profile. They bound the memory that a made-up one can claim.
_MOST_LINES, _LONGEST_LINE = 2_000_000, 16_000_000
BROKEN = (ValueError, TypeError, LookupError, AttributeError, OverflowError, RecursionError)

Value = TypeVar("Value")


class TooNew(Exception):
    """A later Heullim wrote the file."""


class Parsed(NamedTuple):
    contents: Contents
    """All that is intact."""
    damaged: bool


def format_profile(contents: Contents) -> bytes:
    header = {"format": FORMAT, "version": VERSION, "lessons": len(contents.lessons)}
    state = {
        "disabled": sorted(contents.disabled),
        "uses": dict(contents.uses),
        "corrections": [[*grapheme, count] for grapheme, count in contents.corrections.items()],
        "learns_from_use": contents.learns_from_use,
    }
    lessons = (sealed(lesson_fields(lesson)) for lesson in contents.lessons)
    return b"\n".join([to_line(header).encode(), sealed(state), *lessons, b""])


def parse_profile(content: bytes) -> Parsed:
    first, *lines = [*filter(None, map(bytes.strip, content.split(b"\n", _MOST_LINES)))] or [b""]
    expected = _lessons_announced(first[:_LONGEST_LINE])
    state = opened(lines[0], _state) if lines else None
    found = [opened(line, lesson_from) for line in lines[bool(state) :]]
    contents = (state or Contents()).with_lessons(filter(None, found))
    return Parsed(contents, not (state and expected == len(found) == len(contents.lessons)))


def _lessons_announced(line: bytes) -> int | None:
    with suppress(*BROKEN):
        header = json.loads(line)
        if header["version"] > VERSION:
            raise TooNew
        if (header["format"], header["version"]) == (FORMAT, VERSION):
            return header["lessons"]
    return None


def sealed(fields: dict[str, Any]) -> bytes:
    body = to_line(fields).encode()
    return _OPENING % crc32(body) + body + b"]"


def opened(line: bytes, convert: Callable[[Any], Value]) -> Value | None:
    body = line[_OPENING_LENGTH:-1]
    with suppress(*BROKEN):
        if len(line) < _LONGEST_LINE and line.startswith(_OPENING % crc32(body)):
            return convert(json.loads(body))
    return None


def _state(fields: Any) -> Contents:
    return Contents(
        disabled=frozenset(map(text_from, fields["disabled"])),
        uses={text_from(prototype): int(count) for prototype, count in fields["uses"].items()},
        corrections={(Role(role), text_from(g)): int(n) for role, g, n in fields["corrections"]},
        learns_from_use=bool(fields["learns_from_use"]),
    )


def lesson_fields(lesson: Lesson) -> dict[str, Any]:
    # Points are kept bit for bit. As decimals they would load four times slower.
    strokes = lesson.character.strokes
    return {
        "id": lesson.id,
        "text": lesson.text,
        "before": lesson.before,
        "parts": [[p.role, p.grapheme, [list(map(int, s)) for s in p.spans]] for p in lesson.parts],
        "cell_size": lesson.character.cell_size,
        "strokes": [stroke.shape for stroke in strokes],
        "points": b64encode(b"".join(s.astype("<f8").tobytes() for s in strokes)).decode(),
    }


def lesson_from(fields: Any) -> Lesson:
    """Check everything: an imported profile may come from anywhere."""
    character, text = _character(fields), text_from(fields["text"])
    lesson = Lesson(character, text, id=text_from(fields["id"]), before=text_from(fields["before"]))
    _require(len(text) <= 1 and text.isprintable() and lesson.id.isalnum())
    if not fields["parts"]:
        return lesson
    parts = tuple(
        Part(Role(role), text_from(grapheme), tuple((int(a), int(b)) for a, b in spans))
        for role, grapheme, spans in fields["parts"]
    )
    points = sum(map(len, character.strokes))
    for part in parts:
        _require(len(part.grapheme) == 1 and all(0 <= a <= b <= points for a, b in part.spans))
    return replace(lesson, parts=parts)


def _character(fields: Any) -> Character:
    numbers = np.frombuffer(b64decode(fields["points"]), "<f8")
    _require(np.abs(numbers).max() <= MAX_COORDINATE)
    strokes, start = [], 0
    for rows, columns in fields["strokes"]:
        _require(rows > 0 and columns in (2, 3))
        strokes.append(numbers[start : start + rows * columns].reshape(rows, columns))
        start += rows * columns
    _require(start == len(numbers))
    return Character(tuple(strokes), cell_size_from_json(fields["cell_size"]))


def text_from(value: Any) -> str:
    return value.encode().decode()  # refuses other types, and lone surrogates


def _require(condition: object) -> None:
    if not condition:
        raise ValueError("not what a profile holds")
