"""Many prototypes as a few plain arrays, which a file can hold, and back."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from recognizer.hangul import Role
from recognizer.online.options import Cursiveness
from recognizer.online.strings.knowledge.bank import Prototype
from recognizer.online.strings.knowledge.embedding import DIMENSIONS

_ROLES, _LEVELS = list(Role), list(Cursiveness)


def to_columns(prototypes: Sequence[Prototype]) -> dict[str, NDArray]:
    return {
        "ids": np.array([p.id for p in prototypes], str),
        "roles": np.array([_ROLES.index(p.role) for p in prototypes], np.uint8),
        "graphemes": np.array([p.grapheme for p in prototypes], str),
        "levels": np.array([_LEVELS.index(p.level) for p in prototypes], np.uint8),
        "tariffs": np.array([(p.handicap, *p.slopes) for p in prototypes], np.float64),
        "lengths": np.array([len(p.symbols) for p in prototypes], np.uint32),
        "symbols": np.concatenate([np.empty(0, np.uint8), *(p.symbols for p in prototypes)]),
        "vertices": np.concatenate([np.empty((0, 2)), *(p.vertices for p in prototypes)]),
        "vectors": np.array([p.vector for p in prototypes], np.float32).reshape(-1, DIMENSIONS),
    }


def from_columns(columns: Mapping[str, NDArray]) -> list[Prototype]:
    vertices, symbols, vectors = columns["vertices"], columns["symbols"], columns["vectors"]
    edges = [0, *columns["lengths"].cumsum().tolist()]
    rows = (columns[key].tolist() for key in ("ids", "roles", "graphemes", "levels", "tariffs"))
    return [
        Prototype(
            name,
            _ROLES[role],
            grapheme,
            vertices[edges[k] + k : edges[k + 1] + k + 1],  # one more vertex than symbols
            symbols[edges[k] : edges[k + 1]],
            vectors[k],
            _LEVELS[level],
            tariff[0],
            tuple(tariff[1:]),
        )
        for k, (name, role, grapheme, level, tariff) in enumerate(zip(*rows, strict=True))
    ]
