"""Opening the files in `prototypes/data`."""

import io
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar
from weakref import WeakValueDictionary

import numpy as np

from recognizer.errors import ErrorKind, FileError

FOLDER = Path(__file__).parents[1] / "data"

Model = TypeVar("Model")

_in_use: WeakValueDictionary[Path, Any] = WeakValueDictionary()


def load(name: str, parse: Callable[[bytes], Model]) -> Model:
    """Return `parse` of the shipped file `name`, or say that the installation is damaged."""
    path = FOLDER / name
    try:
        return parse(path.read_bytes())
    except FileNotFoundError as error:
        raise FileError(
            path, "this model file is missing; install Heullim again", ErrorKind.BAD_MODEL
        ) from error
    except Exception as error:  # numpy, zipfile and onnxruntime share no narrower base class
        raise FileError(
            path, "this model file cannot be read; install Heullim again", ErrorKind.BAD_MODEL
        ) from error


def load_shared(name: str, parse: Callable[[bytes], Model]) -> Model:
    """As `load`, but one that is still in use is not loaded again."""
    if (model := _in_use.get(FOLDER / name)) is None:
        model = _in_use[FOLDER / name] = load(name, parse)
    return model


def pack_arrays(version: int, **arrays: Any) -> bytes:
    np.savez_compressed(file := io.BytesIO(), version=version, **arrays)
    return file.getvalue()


def unpack_arrays(content: bytes, version: int) -> dict[str, Any]:
    with np.load(io.BytesIO(content)) as arrays:
        if arrays["version"] != version:
            raise ValueError(f"version {arrays['version']} is not {version}")
        return dict(arrays)
