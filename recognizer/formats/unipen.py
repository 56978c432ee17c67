"""Reading UNIPEN: keywords that begin with a dot, each followed by its arguments."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import groupby

import numpy as np

from recognizer.formats.base import Opening
from recognizer.formats.checks import (
    LEFT_OUT,
    MAX_STROKES,
    Faults,
    Malformed,
    Tally,
    check_amount,
    check_extent,
    checked_stroke,
)
from recognizer.formats.jsonl import format_pages
from recognizer.formats.notebook import InkPage, Notebook, is_piled
from recognizer.formats.text import ascii_of, decode_text, tidy_label
from recognizer.ink.layout.lines import cut_into_lines
from recognizer.ink.model import FreeLine, Stroke

_KEYWORD = re.compile(r"(?:\A|(?<=[\r\n]))[ \t]*+\.([A-Z][A-Z_0-9]*+)")

_SEGMENT = re.compile(r'\s*+(\S++)(?:\s++([^\s"]++))?[^"]*+(?:"((?:[^"\\]|\\.)*+)")?', re.DOTALL)
_RANGE = re.compile(r"(\d{1,9})(?::(\d{1,9}))?(?:-(\d{1,9})(?::(\d{1,9}))?)?")
_LINE_ENDS = "\r\n"
_BROKEN = np.empty((0, 2))
_ESCAPES = {"n": "\n", "t": "\t"}
_SEVERAL_LINES = ("DOCUMENT", "SHEET", "PAGE", "TEXT", "PARAGRAPH")
_USUAL_HIERARCHY = (*_SEVERAL_LINES, "SENTENCE", "LINE", "WORD", "CHARACTER")


@dataclass(frozen=True)
class _Segment:
    level: str
    ranges: str
    label: str | None
    position: int
    """How many components came before it, which places a segment that gives no range."""


@dataclass
class _Set:
    components: list[Stroke | None] = field(default_factory=list)
    """None stands for a pen-up component: it is no ink, but ranges count it."""
    segments: list[_Segment] = field(default_factory=list)


def is_unipen(start: bytes) -> object:
    """A long lexicon may stand between its header and its ink."""
    text, sign = ascii_of(start), rb"\.PEN_DOWN\s++[-+\d]|\.COORD\s++[XYT]\s"
    return text[:1] not in b"{[<" and re.search(sign, text)


def open_unipen(opening: Opening) -> Notebook:
    return Notebook(opening, partial(_parse, decode_text(opening.read())), format_pages)


def _parse(text: str, faults: Faults) -> Iterator[InkPage]:
    components = text.count(".PEN_") + text.count(".SEGMENT")
    check_extent(components, max(map(text.count, _LINE_ENDS)) - components)  # a point to a line
    sets, hierarchy = [_Set()], list(_USUAL_HIERARCHY)
    columns, per_millimetre = ["X", "Y"], {"X": 0.0, "Y": 0.0}
    read = Tally()  # the count of lines misses points that share one
    for keyword, arguments, start in _statements(text):
        current = sets[-1]
        with faults.noting(partial(_line_at, text, start)):
            if keyword == "COORD":
                columns = arguments.split()
            elif keyword == "HIERARCHY":
                hierarchy = arguments.split()
            elif resolution := re.fullmatch("([XY])_POINTS_PER_(MM|INCH)", keyword):
                per_unit = _resolution(arguments)
                per_millimetre[resolution[1]] = per_unit / (25.4 if "INCH" in keyword else 1)
            elif keyword == "START_SET" and current.components:  # segments may precede their set
                sets.append(_Set())
            elif keyword == "SEGMENT":
                current.segments.append(_segment(arguments, len(current.components)))
            elif keyword in ("PEN_DOWN", "PEN_UP") and arguments.strip():
                inked = keyword == "PEN_DOWN"
                current.components.append(_BROKEN)  # ranges count it even if it cannot be read
                stroke = _stroke(arguments, columns, per_millimetre) if inked else None
                read.add(0 if stroke is None else len(stroke))
                current.components[-1] = stroke
    tally, ranks = Tally(), {level: rank for rank, level in enumerate(hierarchy)}
    for is_cut, run in groupby(sets, lambda each: bool(each.segments)):
        if is_cut:
            records = [line for each in run for line in _records(each, ranks, tally, faults)]
            yield from (
                InkPage.listing(records) if is_piled(records) else [InkPage.of_lines(records)]
            )
        else:
            for each in run:
                strokes = [s for s in each.components if s is not None and s is not _BROKEN]
                yield InkPage.of_lines([], strokes)


def _line_at(text: str, position: int) -> str:
    return f"line {1 + max(text.count(end, 0, position) for end in _LINE_ENDS)}"


def _statements(text: str) -> Iterator[tuple[str, str, int]]:
    found, count = _KEYWORD.search(text), 0
    while found:
        check_amount(count := count + 1, 2 * MAX_STROKES, "keywords")
        following = _KEYWORD.search(text, found.end())
        yield found[1], text[found.end() : following and following.start()], found.start()
        found = following


def _resolution(arguments: str) -> float:
    try:
        return float(arguments.split()[0])
    except (ValueError, IndexError):  # "?" where the collectors did not know
        return 0.0


def _stroke(arguments: str, columns: list[str], per_millimetre: dict[str, float]) -> Stroke:
    if "X" not in columns or "Y" not in columns:
        raise Malformed(".COORD must name X and Y")
    try:
        table = np.fromstring(arguments, sep=" ").reshape(-1, len(columns))
    except ValueError:
        raise Malformed(f"each point needs {len(columns)} numbers, as .COORD says") from None
    points = table[:, [columns.index(name) for name in "XYT" if name in columns]]
    x, y = per_millimetre["X"], per_millimetre["Y"]
    with np.errstate(all="ignore"):  # what overflows is refused below
        points[:, 1] *= -(x / y if x > 0 and y > 0 else 1)  # UNIPEN's Y points up
    return checked_stroke(points)


def _segment(arguments: str, position: int) -> _Segment:
    if not (found := _SEGMENT.match(arguments)):
        raise Malformed(".SEGMENT names no level")
    label = re.sub(r"\\(.)", lambda escape: _ESCAPES.get(escape[1], escape[1]), found[3] or "")
    ranges = found[2] if found[2] and found[2] != "?" else ""
    return _Segment(found[1], ranges, tidy_label(label), position)


def _records(data: _Set, ranks: dict[str, int], tally: Tally, faults: Faults) -> Iterator[FreeLine]:
    """One record for each segment of the largest level that fits on a line."""
    levels = dict.fromkeys(segment.level for segment in data.segments)
    level = min(levels, key=lambda name: (name in _SEVERAL_LINES, ranks.get(name, len(ranks))))
    segments = [segment for segment in data.segments if segment.level == level]
    ends = [*(segment.position for segment in segments[1:]), len(data.components)]
    for number, (segment, end) in enumerate(zip(segments, ends, strict=True), 1):
        implied = f"{segment.position}-{end - 1}" if end > segment.position else ""
        strokes: tuple[Stroke, ...] = (_BROKEN,)
        with faults.noting(f"segment {number}"):
            strokes = tuple(_delineated(segment.ranges or implied, data.components, tally))
        if any(stroke is _BROKEN for stroke in strokes):
            yield LEFT_OUT
            continue
        lines = cut_into_lines(strokes) if level in _SEVERAL_LINES else []
        yield from lines if len(lines) > 1 else [FreeLine(strokes, segment.label)]


def _delineated(ranges: str, components: list[Stroke | None], tally: Tally) -> Iterator[Stroke]:
    """Follow ranges such as `1:40-3,5`, which are component:point and include their ends."""
    for text in filter(None, ranges.split(",")):
        if not (found := _RANGE.fullmatch(text)):
            raise Malformed(f"a segment has the range {text[:20]!r}, which is not valid")
        first, last = int(found[1]), int(found[3] or found[1])
        if not first <= last < len(components):
            raise Malformed(f"the segment {text} lies outside the ink; is the file cut short?")
        for number in range(first, last + 1):
            stroke = components[number]
            tally.add(0 if stroke is None else len(stroke))
            start = int(found[2] or 0) if number == first else 0
            stop = int(found[4]) + 1 if number == last and found[4] else None
            if stroke is _BROKEN:
                yield _BROKEN
            elif stroke is not None and len(part := stroke[start:stop]):
                yield part
