"""The notebooks of Xournal++ and Xournal."""

import math
import os
import unicodedata
from base64 import b64decode
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from pathlib import Path, PureWindowsPath
from xml.etree.ElementTree import Element

import numpy as np

from recognizer.formats.base import Opening
from recognizer.formats.checks import (
    MAX_LENGTH,
    MAX_TYPED,
    Faults,
    Malformed,
    Tally,
    check_amount,
    check_extent,
    checked_stroke,
    number_in,
)
from recognizer.formats.markup import colour_in, has_root, parse_xml
from recognizer.formats.notebook import InkPage
from recognizer.formats.packing import CONTENT, EDGES, RULINGS, TOOLS, PackedNotebook
from recognizer.ink.layout.lines import check_page
from recognizer.ink.model import BLACK, WHITE, Brush, Colour, Tool, Trace
from recognizer.sheet import Figure, Paper, Ruling, Source, TextBox

_A4 = {"width": 595.28, "height": 841.89}
_TOOLS = {name: tool for tool, name in TOOLS.items()}
_RULINGS = {name: ruling for ruling, name in RULINGS.items()}
_PITCHES = {Ruling.RULED: 24.0, Ruling.LINED: 24.0, Ruling.SQUARED: 14.17, Ruling.DOTTED: 14.17}
# Xournal wrote names, which mean paler colours for paper.
_INKS = {"blue": "3333cc", "red": "ff0000", "green": "008000", "gray": "808080"}
_INKS |= {"lightblue": "00c0ff", "lightgreen": "00ff00", "magenta": "ff00ff"}
_INKS |= {"orange": "ff8000", "yellow": "ffff00", "white": "ffffff"}
_PAPERS = {"blue": "a0e8ff", "pink": "ffc0d4", "green": "80ffc0"}
_PAPERS |= {"orange": "ffc080", "yellow": "ffff80"}


def is_xournal(start: bytes) -> bool:
    is_archive = start.startswith(b"PK") and f"\n{CONTENT}\n".encode() in start
    return (is_archive and b"\nMETA-INF/manifest.xml" not in start) or has_root(b"xournal", start)


class XournalPages(PackedNotebook):
    def __init__(self, opening: Opening) -> None:
        self._tally, self._pdf = Tally(), Source(Path("background.pdf"), b"")
        self._backgrounds: list[Paper | Figure] = []
        super().__init__(opening, self._parse)

    def packed(self, numbers: Sequence[int]) -> bytes | None:
        named = (page.background for page in self.pages if isinstance(page.background, Figure))
        if self.is_whole(numbers) and all(each.source.content is not None for each in named):
            return None
        return super().packed(numbers)

    def _root(self) -> Element:
        opening = self.opening
        root = parse_xml(opening.read_member(CONTENT) if opening.members else opening.read())
        if root.tag != "xournal":
            raise Malformed("it is not a notebook of Xournal++")
        return root

    def _parse(self, faults: Faults) -> Iterator[InkPage]:
        root = self._root()
        texts = [stroke.text or "" for stroke in root.iter("stroke")]
        check_extent(len(texts), sum(text.count(" ") for text in texts) // 2)  # before converting
        typed = sum(len(box.text or "") for box in root.iter("text"))
        check_amount(typed, MAX_TYPED, "typed characters")
        for number, page in enumerate(root.findall("page"), start=1):
            check_page(len(page.findall("layer/stroke")))
            sides = ((number_in(page.get(key), 0), usual) for key, usual in _A4.items())
            width, height = (side if 1 <= side <= MAX_LENGTH else usual for side, usual in sides)
            given = next(page.iterfind("background"), Element("background"))
            self._backgrounds.append(self._background(given, (0, 0, width, height)))
            elements = tuple(self._elements(page, f"page {number}", faults))
            yield InkPage(elements, (), (width, height), self._backgrounds[-1])

    def _background(self, given: Element, box: tuple[float, ...]) -> Paper | Figure:
        kind, name = given.get("type"), given.get("filename", "")
        box = tuple(number_in(given.get(key), edge) for key, edge in zip(EDGES, box, strict=True))
        if kind == "pdf":  # only the first such page names the file
            self._pdf = self._find(name, given.get("domain")) if name else self._pdf
            return Figure(self._pdf, box, int(number_in(given.get("pageno", "").rstrip("l"), 1)))
        if kind == "pixmap" and given.get("domain") == "clone":  # the name is a page's index
            index = int(number_in(name, -1))
            return self._backgrounds[index] if 0 <= index < len(self._backgrounds) else Paper()
        if kind == "pixmap":
            return Figure(self._find(name, given.get("domain")), box)
        colour, _ = _colour(given.get("color"), _PAPERS, WHITE)
        ruling = _RULINGS.get(given.get("style", ""), Ruling.PLAIN)
        return Paper(colour, ruling, number_in(given.get("pitch"), _PITCHES.get(ruling, 0.0)))

    def _find(self, name: str, domain: str | None) -> Source:
        """Look where the notebook says, and then beside it, since both may have moved."""
        if domain == "attach" and name in self.opening.members:
            return Source(Path(name), self.opening.read_member(name))
        notebook, last = self.opening.source.path, PureWindowsPath(name).name
        if domain == "attach":
            return Source(notebook.parent / f"{notebook.name}.{last}")
        is_remote = PureWindowsPath(name).drive.startswith("\\\\")  # we never reach for a server
        is_there = not is_remote and os.access(notebook.parent / name, os.F_OK)
        return Source(notebook.parent / (name if is_there else last))

    def _elements(
        self, page: Element, place: str, faults: Faults
    ) -> Iterator[Trace | TextBox | Figure]:
        """Every layer shows: the format does not say which were hidden."""
        for element in page.iter():
            text = element.text or ""
            if element.tag == "stroke" and element.get("tool", "pen") in _TOOLS and text.strip():
                with faults.noting(place):
                    yield _trace(element, self._tally)
            elif element.tag == "text":
                x, y, size = (number_in(element.get(key), 12) for key in ("x", "y", "size"))
                text, (colour, _) = (
                    unicodedata.normalize("NFC", text),
                    _colour(element.get("color")),
                )
                yield TextBox(text, x, y, abs(size) or 12, colour, self.opening.font)
            elif element.tag in ("image", "teximage"):
                box = tuple(number_in(element.get(key), math.nan) for key in EDGES)
                if not math.isnan(sum(box)):
                    yield Figure(Source(Path(f"a picture on {place}"), self._picture(element)), box)

    def _picture(self, element: Element) -> bytes:
        """One that is missing or broken is reported only if its sheet is asked for."""
        for attachment in element.iterfind("attachment"):
            name = attachment.get("path", "")
            return self.opening.read_member(name) if name in self.opening.members else b""
        try:
            return b64decode(element.text or "")
        except ValueError:
            return b""


def _trace(element: Element, tally: Tally) -> Trace:
    try:
        points = np.fromstring(element.text or "", sep=" ").reshape(-1, 2)
    except ValueError:
        raise Malformed("a stroke must be pairs of numbers") from None
    tally.add(len(points))
    # The first number is the tool's width; any others follow the pressure.
    width, _, pressed = element.get("width", "").strip().partition(" ")
    brush = _brush(element.get("tool", "pen"), element.get("color"), width, element.get("fill"))
    widths = None
    with suppress(ValueError):
        if pressed and 0 < len(points) - 1 <= len(steps := np.fromstring(pressed, sep=" ")):
            widths = np.fmin(np.fmax(steps[: len(points) - 1], 0), MAX_LENGTH)
    return Trace(checked_stroke(points), brush, widths)


@lru_cache
def _brush(name: str, shade: str | None, width: str, fill: str | None) -> Brush:
    tool, (colour, opacity) = _TOOLS[name], _colour(shade)
    opacity = min(opacity, 0.5) if tool is Tool.HIGHLIGHTER else opacity
    filling = min(max(number_in(fill, 0) / 255, 0), 1)
    return Brush(tool, colour, max(number_in(width, 0), 0), opacity, filling)


def _colour(
    text: str | None, names: dict[str, str] = _INKS, default: Colour = BLACK
) -> tuple[Colour, float]:
    return colour_in(f"#{names[text]}" if text in names else text, default)
