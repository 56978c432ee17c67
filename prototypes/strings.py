"""The string engine's shipped prototypes, as arrays in one compressed file."""

import io

import numpy as np

from prototypes import shipped
from recognizer.hangul import Role
from recognizer.online.bank import Prototype
from recognizer.online.layouts import Layouts
from recognizer.online.options import Cursiveness
from recognizer.online.strings import Shipped, StringEngine

FILE = "strings.npz"
VERSION = 1
_VECTOR_STEP = 1 / 12  # a byte then reaches ±10, and errs far less than any two hands differ
_ROLES, _LEVELS = list(Role), list(Cursiveness)


def load_string_engine() -> StringEngine:
    return StringEngine(shipped.load(FILE, unpack))


def pack(knowledge: Shipped) -> bytes:
    prototypes = knowledge.prototypes
    vertices = np.concatenate([p.vertices for p in prototypes]).round()
    vectors = np.array([p.vector for p in prototypes]) / _VECTOR_STEP
    file = io.BytesIO()
    np.savez_compressed(
        file,
        version=VERSION,
        ids=np.array([p.id for p in prototypes], "S"),
        roles=np.array([_ROLES.index(p.role) for p in prototypes], np.uint8),
        graphemes=np.array([p.grapheme for p in prototypes]),
        levels=np.array([_LEVELS.index(p.level) for p in prototypes], np.uint8),
        lengths=np.array([len(p.symbols) for p in prototypes], np.uint16),
        symbols=np.concatenate([p.symbols for p in prototypes]),
        steps=np.diff(vertices, axis=0, prepend=0).astype(np.int8).T,  # steps compress best
        vectors=vectors.round().clip(-127, 127).astype(np.int8),
        tariffs=np.array([(p.slope, p.handicap) for p in prototypes], np.float16),
        projections=np.array([knowledge.projections[role] for role in Role], np.float32),
        means=knowledge.layouts.means,
        whiteners=knowledge.layouts.whiteners,
    )
    return file.getvalue()


def unpack(content: bytes) -> Shipped:
    with np.load(io.BytesIO(content)) as file:
        arrays = dict(file)
    if arrays["version"] != VERSION:
        raise ValueError(f"version {arrays['version']} is not {VERSION}")
    vertices = np.ascontiguousarray(arrays["steps"].T.cumsum(axis=0, dtype=np.float64))
    vectors = arrays["vectors"].astype(np.float32) * np.float32(_VECTOR_STEP)
    edges = [0, *arrays["lengths"].cumsum().tolist()]
    columns = (arrays[key].tolist() for key in ("ids", "roles", "graphemes", "levels", "tariffs"))
    prototypes = [
        Prototype(
            name.decode(),
            _ROLES[role],
            grapheme,
            vertices[edges[k] + k : edges[k + 1] + k + 1],
            arrays["symbols"][edges[k] : edges[k + 1]],
            vectors[k],
            _LEVELS[level],
            *tariff,
        )
        for k, (name, role, grapheme, level, tariff) in enumerate(zip(*columns, strict=True))
    ]
    projections = dict(zip(Role, arrays["projections"], strict=True))
    return Shipped(prototypes, projections, Layouts(arrays["means"], arrays["whiteners"]))
