"""Opening the files in `prototypes/data`."""

from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from recognizer.errors import ErrorKind, FileError

FOLDER = Path(__file__).parents[1] / "data"

Model = TypeVar("Model")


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
