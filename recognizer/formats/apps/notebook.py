"""What the readers of these files share."""

from collections.abc import Iterable
from typing import TypeVar

import msgspec
import numpy as np

from recognizer.errors import ErrorKind
from recognizer.formats.apps.canvas import A4
from recognizer.formats.apps.elements import Elements
from recognizer.formats.base import Opening
from recognizer.formats.checks import MAX_POINTS, Faults, Malformed, check_amount
from recognizer.formats.notebook import InkPage
from recognizer.formats.packing import PackedNotebook
from recognizer.sheet import Element, Placement

_T = TypeVar("_T")


class AppNotebook(PackedNotebook):
    def __init__(self, opening: Opening) -> None:
        self.make = Elements(opening.font)
        self.left_out: set[str] = set()
        """What shows in the app and is not read, such as "a video"."""
        with np.errstate(all="ignore"):  # damage makes any number, and each is checked afterwards
            super().__init__(opening, lambda faults: [*self.parse(faults)] or [InkPage(size=A4)])
        for each in sorted(self.left_out):
            opening.report(f"{each} is left out", ErrorKind.UNSUPPORTED)

    def parse(self, faults: Faults) -> Iterable[InkPage]:
        raise NotImplementedError

    def member(self, name: str) -> bytes:
        if name not in self.opening.members:
            raise Malformed(f"the archive lacks {name!r}")
        return self.opening.read_member(name)


def decode_json(content: bytes | msgspec.Raw, kind: type[_T]) -> _T:
    check_amount(bytes(content).count(b","), 3 * MAX_POINTS, "values")
    try:
        return msgspec.json.decode(content, type=kind)
    except (msgspec.DecodeError, UnicodeError, RecursionError) as error:
        raise Malformed(f"the JSON is damaged or cut short ({error})") from error


def scaled(elements: Iterable[Element], scale: float) -> list[Element]:
    return list(map(Placement(scale, 0, 0).carry, elements))


def unknown_version(app: str, version: object, advice: str = "export it as PDF") -> Malformed:
    cause = (
        f"it is in the format of {app}, version {version}, which Heullim does not know; {advice}"
    )
    return Malformed(cause, ErrorKind.UNSUPPORTED)
