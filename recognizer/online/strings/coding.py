"""From a path to a string: segments of equal length, each with a kind and one of 16 directions."""

import math
from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from recognizer.online.preprocess import SPACING, Trajectory, distance, k_cosine
from recognizer.runtime import kernel

DIRECTIONS = 16  # 0 points right, 4 up, 8 left, C down
SEGMENT = 7.0  # box units; the smallest ring still gets half a dozen segments
WIDEST_K = 5  # points on each side of a corner; wider arms would span a whole small grapheme
CORNER_COSINE = math.cos(math.radians(120))  # a turn of 60 degrees; rings turn less
BEND_COSINE = math.cos(math.radians(155))  # a gentler turn, where joined graphemes may still part
STRAIGHT = -1.0


class SymbolKind(IntEnum):
    """A symbol is `kind * DIRECTIONS + direction`."""

    NORMAL = 0
    CORNER = 1  # the pen turns sharply at its end
    VIRTUAL = 2  # the pen is up


NORMAL, CORNER, VIRTUAL = map(int, SymbolKind)  # plain numbers, for the kernels

Codes = NDArray[np.uint16]
"""Symbols with the context that matching needs. The low four bits are still the direction. Above
them is whether the symbol opens a run or is in the air, or for a corner the next direction."""
OPENS, IN_AIR, CORNERS = DIRECTIONS, 2 * DIRECTIONS, 4 * DIRECTIONS
END = CORNERS + DIRECTIONS * DIRECTIONS  # the code of the paper's end mark, Δ


class Coding(NamedTuple):
    """Segment `i` runs from vertex `i` to vertex `i + 1`."""

    vertices: NDArray[np.float64]
    symbols: NDArray[np.uint8]
    sources: NDArray[np.float64]
    """For each vertex, where it lies along `Character.points`."""
    bends: NDArray[np.float64]
    """For each vertex, the k-cosine if the stroke bends there, and otherwise `STRAIGHT`."""
    codes: Codes


def encode(path: Trajectory) -> Coding:
    vertices, symbols, sources, bends = _encode(*path)
    return Coding(vertices, symbols, sources, bends, in_context(symbols))


def in_context(symbols: NDArray[np.uint8], edges: NDArray[np.int64] | None = None) -> Codes:
    """Return the codes of one string, or of several that lie end to end between `edges`."""
    codes = np.empty(len(symbols), np.uint16)
    _add_context(symbols, np.array([0, len(symbols)]) if edges is None else edges, codes)
    return codes


def decode(symbols: NDArray[np.uint8]) -> NDArray[np.float64]:
    """Return the vertices of the ink that a string stands for, from the origin on."""
    angles = np.arange(DIRECTIONS) * (2 * math.pi / DIRECTIONS)
    moves = SEGMENT * np.column_stack([np.cos(angles), -np.sin(angles)])
    return np.vstack([(0, 0), moves[symbols % DIRECTIONS]]).cumsum(axis=0)


def spell(symbols: NDArray[np.uint8]) -> list[str]:
    """Print symbols as the paper does: `4`, `4'` for a corner, `4*` with the pen up."""
    marks = ("", "'", "*")
    return [f"{symbol % DIRECTIONS:X}{marks[symbol // DIRECTIONS]}" for symbol in symbols.tolist()]


def strokes_of(
    vertices: NDArray[np.float64], symbols: NDArray[np.uint8]
) -> list[NDArray[np.float64]]:
    """Return the stretches of a string that were written with the pen down."""
    down = np.concatenate([[False], symbols // DIRECTIONS != VIRTUAL, [False]])
    edges = np.flatnonzero(np.diff(down)).reshape(-1, 2)
    return [vertices[first : stop + 1] for first, stop in edges]


@kernel
def _find_bends(points: NDArray[np.float64]) -> NDArray[np.float64]:
    """Rosenfeld and Johnston: narrow k while the k-cosine grows, then keep its local maxima."""
    count = len(points)
    cosines, reach = np.full(count, STRAIGHT), np.zeros(count, np.int64)
    for i in range(2, count - 2):
        for k in range(min(WIDEST_K, i, count - 1 - i), 1, -1):
            cosine = k_cosine(points, i - k, i, i + k)
            if cosine < cosines[i]:
                break
            cosines[i], reach[i] = cosine, max(3, k)
    bends = np.full(count, STRAIGHT)
    for i in range(2, count - 2):
        is_peak = cosines[i] > BEND_COSINE
        for j in range(max(0, i - reach[i]), min(count, i + reach[i] + 1)):
            if cosines[j] > cosines[i] or (cosines[j] == cosines[i] and j < i):
                is_peak = False
        if is_peak:
            bends[i] = cosines[i]
    return bends


@kernel
def _encode(
    points: NDArray[np.float64], sources: NDArray[np.float64], offsets: NDArray[np.int64]
) -> tuple[NDArray[np.float64], NDArray[np.uint8], NDArray[np.float64], NDArray[np.float64]]:
    longest_move = int(160 / SEGMENT) + 1  # the box's diagonal
    room = len(points) + longest_move * len(offsets)
    vertices, symbols = np.empty((room, 2)), np.empty(room, np.uint8)
    origins, bends = np.empty(room), np.full(room, STRAIGHT)
    vertices[0, 0], vertices[0, 1], origins[0] = points[0, 0], points[0, 1], sources[0]
    count = 0
    for stroke in range(len(offsets) - 1):
        first, stop = offsets[stroke], offsets[stroke + 1]
        turns = _find_bends(points[first:stop])
        anchor = max(0, first - 1)
        # Each stretch between two bends, and the move to the stroke, is divided evenly.
        for goal in range(first if stroke else 1, stop):
            lifted = goal == first
            if not (lifted or goal == stop - 1 or turns[goal - first] > STRAIGHT):
                continue
            length = distance(points, anchor, goal) if lifted else (goal - anchor) * SPACING
            pieces = max(1, int(length / SEGMENT + 0.5))
            for piece in range(1, pieces + 1):
                position = anchor + (goal - anchor) * piece / pieces
                i = min(int(position), goal - 1)
                share = position - i
                count += 1
                for axis in range(2):
                    step = points[i + 1, axis] - points[i, axis]
                    vertices[count, axis] = points[i, axis] + share * step
                origins[count] = sources[i] + share * (sources[i + 1] - sources[i])
                kind = VIRTUAL if lifted else NORMAL
                if piece == pieces and turns[goal - first] > CORNER_COSINE:
                    kind = CORNER
                dx = vertices[count, 0] - vertices[count - 1, 0]
                dy = vertices[count, 1] - vertices[count - 1, 1]
                symbols[count - 1] = kind * DIRECTIONS + direction(dx, dy)
            bends[count] = turns[goal - first]
            anchor = goal
    return vertices[: count + 1], symbols[:count], origins[: count + 1], bends[: count + 1]


@kernel
def _add_context(symbols: NDArray[np.uint8], edges: NDArray[np.int64], codes: Codes) -> None:
    for string in range(len(edges) - 1):
        first, last = edges[string], edges[string + 1] - 1
        for i in range(first, last + 1):
            kind, way = symbols[i] // DIRECTIONS, symbols[i] % DIRECTIONS
            if kind == CORNER:
                codes[i] = CORNERS + symbols[min(i + 1, last)] % DIRECTIONS * DIRECTIONS + way
            else:
                opens = i == first or symbols[i - 1] // DIRECTIONS != kind
                codes[i] = IN_AIR * (kind == VIRTUAL) + OPENS * opens + way


@kernel
def direction(dx: float, dy: float) -> int:
    return int(math.atan2(-dy, dx) / (2 * math.pi) * DIRECTIONS + DIRECTIONS + 0.5) % DIRECTIONS
