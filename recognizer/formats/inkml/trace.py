"""The text of an InkML trace: columns of values, which may be written as differences."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from recognizer.formats.checks import Malformed, checked_stroke
from recognizer.ink.model import Stroke

# A mark or a minus also ends the value before it, so `'-29'35` is two values.
_VALUE = re.compile(
    r"""\s*+([!'"]?)\s*+"""
    r"([-+]?\s*+(?:(?:\d++\.?\d*+|\.\d++)(?:[eE][-+]?\d++)?|#[\dA-Fa-f]++)|\S)"
)
_EXPLICIT, _FIRST_DIFFERENCE, _SECOND_DIFFERENCE = "!", "'", '"'
_UNCHANGED, _UNKNOWN = "*", "?"


@dataclass(frozen=True)
class Channel:
    column: int
    scale: float = 1.0


@dataclass(frozen=True)
class TraceFormat:
    """Where a point keeps what we use. InkML's default is X and Y alone."""

    x: Channel = Channel(0)
    y: Channel = Channel(1)
    time: Channel | None = None


Affine = tuple[tuple[float, ...], ...]
"""A row for each channel of the canvas: a factor for each channel of the trace, then an offset."""


def decode_trace(
    text: str, layout: TraceFormat, transform: Affine = (), time_offset: float = 0.0
) -> Stroke | None:
    """Return the stroke, or None for a trace with no points."""
    channels = [layout.x, layout.y, *([layout.time] if layout.time else [])]
    rows = [
        _values(point, 1 + max(channel.column for channel in channels))
        for point in map(str.strip, text.split(","))
        if point
    ]
    if not rows:
        return None
    if min(map(len, rows)) <= max(layout.x.column, layout.y.column):
        raise Malformed("a point has fewer values than the trace format has channels")
    with np.errstate(all="ignore"):  # what overflows is refused below
        columns = [_integrate(rows, channel.column) for channel in channels]
        if transform:
            columns[:2] = [_mapped(row, layout, *columns[:2]) for row in transform[:2]]
        columns = [column * each.scale for column, each in zip(columns, channels, strict=True)]
    if layout.time:
        times = columns.pop() + time_offset
        columns += [times] if np.isfinite(times).all() else []
    return checked_stroke(np.column_stack(columns))


def join_traces(texts: Iterable[str]) -> str:
    """Join the pieces of a stroke. Each begins with explicit values, unless it marks them."""
    pieces = (text.strip().partition(",") for text in texts)
    return ",".join(
        _VALUE.sub(_mark_explicit, first.rstrip()) + comma + rest for first, comma, rest in pieces
    )


def _mark_explicit(value: re.Match[str]) -> str:
    return value[0] if value[1] or value[2] == _UNCHANGED else _EXPLICIT + value[2]


def _mapped(row: tuple[float, ...], layout: TraceFormat, x: Stroke, y: Stroke) -> Stroke:
    *factors, offset = row
    if len(factors) > max(2, layout.x.column, layout.y.column):  # else it is for X and Y alone
        factors = [factors[layout.x.column], factors[layout.y.column]]
    return factors[0] * x + factors[1] * y + offset


def _values(point: str, count: int) -> list[tuple[str, str]]:
    return _VALUE.findall(point, 0, 100 * count)[:count]  # no number is 100 characters long


def _integrate(rows: list[list[tuple[str, str]]], column: int) -> Stroke:
    """Undo the differences of one channel. A mark holds until the channel's next mark."""
    values: list[float] = []
    mode = _EXPLICIT
    value = velocity = written = 0.0
    for row in rows:
        mark, token = row[column] if column < len(row) else ("", _UNKNOWN)
        mode = mark or mode
        written = written if token == _UNCHANGED else _number(token)
        if mode == _SECOND_DIFFERENCE:
            velocity += written
        elif mode == _FIRST_DIFFERENCE:
            velocity = written
        else:
            velocity = written - value if values else 0.0
        value = written if mode == _EXPLICIT else value + velocity
        values.append(value)
    return np.array(values)


def _number(token: str) -> float:
    if token == _UNKNOWN:
        return np.nan
    token = "".join(token.split())
    try:
        return float.fromhex(token.replace("#", "")) if "#" in token else float(token)
    except (ValueError, OverflowError):
        raise Malformed(f"a trace holds {token[:20]!r} where a number should be") from None
