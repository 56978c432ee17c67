"""The string engine's shipped knowledge, as arrays in one compressed file."""

from functools import cache
from typing import Any

import numpy as np

from prototypes.loaders import shipped
from prototypes.loaders.classic_pen import load_classic_prototypes
from recognizer.online.strings.engine import Shipped, StringEngine
from recognizer.online.strings.knowledge.columns import from_columns, to_columns
from recognizer.online.strings.knowledge.embedding import Embedding
from recognizer.online.strings.knowledge.layouts import Layouts

FILE = "strings.npz"
VERSION = 2
_VERTEX_STEP = 0.5  # box units: half a percent of the character


def load_string_engine() -> StringEngine:
    return StringEngine(shipped.load(FILE, unpack), cache(load_classic_prototypes))


def pack(knowledge: Shipped) -> bytes:
    arrays: dict[str, Any] = to_columns(knowledge.prototypes)
    # Steps are small numbers, which compress far better than positions.
    grid = (arrays.pop("vertices") / _VERTEX_STEP).round()
    arrays["steps"] = np.diff(grid, axis=0, prepend=0).astype(np.int16).T
    arrays["vectors"] = arrays["vectors"].astype(np.float16)
    for number, layer in enumerate(knowledge.embedding.layers):
        arrays[f"layer{number}"] = layer.astype(np.float16)
    arrays |= {"plain": knowledge.embedding.plain, **knowledge.layouts._asdict()}
    return shipped.pack_arrays(VERSION, **arrays)


def unpack(content: bytes) -> Shipped:
    arrays = shipped.unpack_arrays(content, VERSION)
    arrays["vertices"] = np.ascontiguousarray(arrays["steps"].T.cumsum(axis=0) * _VERTEX_STEP)
    arrays["vectors"] = arrays["vectors"].astype(np.float32)
    layers = (arrays[key].astype(np.float32) for key in sorted(arrays) if key.startswith("layer"))
    embedding = Embedding(arrays["plain"], tuple(layers))
    return Shipped(from_columns(arrays), embedding, Layouts(arrays["means"], arrays["whiteners"]))
