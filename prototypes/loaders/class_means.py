"""The class means of the pen network, as arrays in one file."""

import io
from functools import cache

import numpy as np

from prototypes.loaders import shipped
from recognizer.online.network.class_means import ClassMeans

FILE = "pen_means.npz"
VERSION = 1


@cache
def load_class_means() -> ClassMeans:
    return shipped.load(FILE, unpack)


def pack(means: ClassMeans) -> bytes:
    file = io.BytesIO()
    whitener, vectors = (array.astype(np.float16) for array in means)
    np.savez_compressed(file, version=VERSION, whitener=whitener, vectors=vectors)
    return file.getvalue()


def unpack(content: bytes) -> ClassMeans:
    with np.load(io.BytesIO(content)) as arrays:
        if arrays["version"] != VERSION:
            raise ValueError(f"version {arrays['version']} is not {VERSION}")
        return ClassMeans(*(arrays[name].astype(np.float32) for name in ClassMeans._fields))
