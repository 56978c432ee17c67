"""The classic pen engine's prototypes: strings of symbols and nothing else, in one file."""

from collections.abc import Sequence
from hashlib import blake2b
from typing import NamedTuple

import numpy as np

from prototypes.loaders import shipped
from recognizer.hangul import Role
from recognizer.online.options import Cursiveness
from recognizer.online.strings.coding import decode
from recognizer.online.strings.knowledge.bank import Prototype
from recognizer.online.strings.matching import Symbols

FILE = "classic-pen.npz"
VERSION = 1

_ROLES, _LEVELS = list(Role), list(Cursiveness)
# A faster hand's forms are vaguer, and would otherwise take ink that a neater form explains.
_SCALES = 1.0, 1.05, 1.13
_NO_VECTOR = np.empty(0, np.float32)


class String(NamedTuple):
    role: Role
    grapheme: str
    level: Cursiveness
    symbols: Symbols


def load_classic_prototypes() -> list[Prototype]:
    return shipped.load(FILE, unpack)


def pack(strings: Sequence[String]) -> bytes:
    strings = sorted(strings, key=lambda s: (*s[:3], s.symbols.tobytes()))  # to compress well
    return shipped.pack_arrays(
        VERSION,
        roles=np.array([_ROLES.index(s.role) for s in strings], np.uint8),
        graphemes=np.array([s.grapheme for s in strings], str),
        levels=np.array([_LEVELS.index(s.level) for s in strings], np.uint8),
        lengths=np.array([len(s.symbols) for s in strings], np.uint16),
        symbols=np.concatenate([s.symbols for s in strings]),
    )


def unpack(content: bytes) -> list[Prototype]:
    arrays = shipped.unpack_arrays(content, VERSION)
    symbols, vertices = arrays["symbols"], decode(arrays["symbols"])
    rows = (arrays[key].tolist() for key in ("roles", "graphemes", "levels", "lengths"))
    prototypes, start = [], 0
    for role, grapheme, level, length in zip(*rows, strict=True):
        ink = vertices[start : start + length + 1], symbols[start : start + length]
        # Named after what it is, so that its name means the same after a rebuild.
        name = blake2b(f"{role}{grapheme}".encode() + ink[1].tobytes(), digest_size=8).hexdigest()
        setting = _NO_VECTOR, _LEVELS[level]
        prototypes.append(
            Prototype(name, _ROLES[role], grapheme, *ink, *setting, scale=_SCALES[level])
        )
        start += length
    return prototypes
