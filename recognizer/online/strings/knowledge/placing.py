"""A consonant as it would look in the other places of a syllable.

An outline holds a grapheme's proportions, its place and its neighbours. A form that has been seen
only once, as a tall initial, would otherwise be a poor match for itself as a flat final.
"""

from collections.abc import Iterator

import numpy as np

from recognizer.hangul import Role, compose
from recognizer.online.strings.coding import DIRECTIONS, SEGMENT, VIRTUAL, direction
from recognizer.online.strings.knowledge.condensing import GraphemeSample, sample_between
from recognizer.online.strings.knowledge.layouts import Floats, Layouts, row_of
from recognizer.online.strings.knowledge.outline import NEIGHBOUR

_VOWELS = {"ㅣ": (0, 1), "ㅡ": (1, 0)}  # an upright and a level one, with the way that they run


def in_each_place(
    sample: GraphemeSample, role: Role, grapheme: str, layouts: Layouts
) -> Iterator[GraphemeSample]:
    """Yield it stretched to the mean box of each layout, with the pen lifted to or from a vowel."""
    low, size = sample.vertices.min(axis=0), np.maximum(np.ptp(sample.vertices, axis=0), SEGMENT)
    for vowel, heading in _VOWELS.items():
        reach = np.multiply(heading, NEIGHBOUR * SEGMENT)
        for final in [grapheme] if role is Role.FINAL else ["", "ㄴ"]:
            rows = (row_of(compose("ㅇ", vowel, final), each) for each in (role, Role.MEDIAL))
            box, line = (layouts.means[row].reshape(2, 2) for row in rows)
            vertices = box[0] + (sample.vertices - low) / size * (box[1] - box[0])
            start, end = np.where(heading, line, line.mean(axis=0))
            if role is Role.FINAL:
                vertices = np.vstack([end - reach, end, vertices])
                symbols = np.hstack([direction(*reach), _in_air(vertices[1:3]), sample.symbols])
            else:
                vertices = np.vstack([vertices, start, start + reach])
                symbols = np.hstack([sample.symbols, _in_air(vertices[-3:-1]), direction(*reach)])
            first = 2 if role is Role.FINAL else 0
            yield sample_between(
                vertices, symbols.astype(np.uint8), first, first + len(sample.symbols)
            )


def _in_air(ends: Floats) -> int:
    return VIRTUAL * DIRECTIONS + direction(*(ends[1] - ends[0]))
