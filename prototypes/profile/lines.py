"""The profile file: a header, the settings and counts, then one lesson to a line, all as JSON.

Every line after the header has its own checksum, so damage costs only the lines that it touches.
"""

from base64 import b64encode
from codecs import BOM_UTF8
from collections.abc import Callable
from contextlib import suppress
from typing import Annotated, Any, NamedTuple, TypeVar
from zlib import crc32

import msgspec
import numpy as np
from msgspec import Meta, Struct

from prototypes.profile.contents import Contents
from recognizer.formats.checks import MAX_COORDINATE
from recognizer.formats.jsonl import to_line
from recognizer.hangul import Role
from recognizer.ink.model import Character
from recognizer.online.results import Lesson, Part

FORMAT, VERSION = "heullim-profile", 1

_OPENING = b'["%08x",'  # the CRC-32 of the object that follows
_OPENING_LENGTH = len(_OPENING % 0)
# Far above what fits in a real profile. They bound the memory that a made-up one can claim.
_MOST_LINES, _LONGEST_LINE = 2_000_000, 16_000_000
_BROKEN = (ValueError, RecursionError)  # msgspec raises these too

_Grapheme = Annotated[str, Meta(min_length=1, max_length=1)]
Stored = TypeVar("Stored")
Value = TypeVar("Value")


class TooNew(Exception):
    """A later Heullim wrote the file."""


class Parsed(NamedTuple):
    contents: Contents
    """All that is intact."""
    damaged: bool


class _Header(Struct):
    version: int
    format: object = None  # a later version may hold anything in these
    lessons: object = None


class _State(Struct):
    disabled: frozenset[str]
    uses: dict[str, int]
    corrections: list[tuple[Role, str, int]]
    learns_from_use: bool


class _Lesson(Struct):
    id: str
    text: Annotated[str, Meta(max_length=1)]
    before: str
    parts: list[tuple[Role, _Grapheme, tuple[tuple[int, int], ...]]]
    cell_size: Annotated[float, Meta(ge=1 / MAX_COORDINATE, le=MAX_COORDINATE)] | None
    strokes: list[tuple[Annotated[int, Meta(gt=0)], Annotated[int, Meta(ge=2, le=3)]]]
    points: bytes


def format_profile(contents: Contents) -> bytes:
    header = {"format": FORMAT, "version": VERSION, "lessons": len(contents.lessons)}
    state = {
        "disabled": sorted(contents.disabled),
        "uses": dict(contents.uses),
        "corrections": [[*grapheme, count] for grapheme, count in contents.corrections.items()],
        "learns_from_use": contents.learns_from_use,
    }
    lessons = (seal_lesson(lesson) for lesson in contents.lessons)
    return b"\n".join([to_line(header).encode(), seal(state), *lessons, b""])


def parse_profile(content: bytes) -> Parsed:
    first, *lines = [*filter(None, map(bytes.strip, content.split(b"\n", _MOST_LINES)))] or [b""]
    header = read_header(first, VERSION)
    state = unseal(lines[0], _State, _contents) if lines else None
    found = [unseal_lesson(line) for line in lines[bool(state) :]]
    contents = (state or Contents()).with_lessons(filter(None, found))
    is_whole = header == _Header(VERSION, FORMAT, len(found)) and len(contents.lessons) == len(
        found
    )
    return Parsed(contents, not (state and is_whole))


def read_header(line: bytes, latest: int) -> _Header | None:
    with suppress(*_BROKEN):
        header = msgspec.json.decode(line[:_LONGEST_LINE].removeprefix(BOM_UTF8), type=_Header)
        if header.version > latest:
            raise TooNew
        return header
    return None


def seal(fields: dict[str, Any]) -> bytes:
    body = to_line(fields).encode()
    return _OPENING % crc32(body) + body + b"]"


def unseal(line: bytes, schema: type[Stored], convert: Callable[[Stored], Value]) -> Value | None:
    """Check everything: an imported profile may come from anywhere."""
    body = line[_OPENING_LENGTH:-1]
    with suppress(*_BROKEN):
        if len(line) < _LONGEST_LINE and line.startswith(_OPENING % crc32(body)):
            return convert(msgspec.json.decode(body, type=schema))
    return None


def seal_lesson(lesson: Lesson) -> bytes:
    # Points are kept bit for bit. As decimals they would load four times slower.
    strokes = lesson.character.strokes
    fields = {
        "id": lesson.id,
        "text": lesson.text,
        "before": lesson.before,
        "parts": [[p.role, p.grapheme, [list(map(int, s)) for s in p.spans]] for p in lesson.parts],
        "cell_size": lesson.character.cell_size,
        "strokes": [stroke.shape for stroke in strokes],
        "points": b64encode(b"".join(s.astype("<f8").tobytes() for s in strokes)).decode(),
    }
    return seal(fields)


def unseal_lesson(line: bytes) -> Lesson | None:
    return unseal(line, _Lesson, _lesson)


def _contents(state: _State) -> Contents:
    corrections = {(role, grapheme): count for role, grapheme, count in state.corrections}
    return Contents((), state.disabled, state.uses, corrections, state.learns_from_use)


def _lesson(stored: _Lesson) -> Lesson:
    numbers = np.frombuffer(stored.points, "<f8")
    strokes, start = [], 0
    for rows, columns in stored.strokes:
        strokes.append(numbers[start : start + rows * columns].reshape(rows, columns))
        start += rows * columns
    parts, points = tuple(Part(*part) for part in stored.parts), sum(map(len, strokes))
    if not (
        start == len(numbers)
        and np.abs(numbers).max() <= MAX_COORDINATE
        and stored.text.isprintable()
        and stored.id.isalnum()
        and all(0 <= a <= b <= points for part in parts for a, b in part.spans)
    ):
        raise ValueError("not what a profile holds")
    character = Character(tuple(strokes), stored.cell_size)
    return Lesson(character, stored.text, parts, stored.id, stored.before)
