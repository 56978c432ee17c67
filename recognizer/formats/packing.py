"""Pages of ink, with all that they show, as a Xournal++ archive that needs no other file.

Xournal++ has no place for the pitch of rules or the box of a background. They go in attributes
of our own, which it ignores.
"""

import io
import zipfile
from collections.abc import Iterable, Sequence
from xml.etree.ElementTree import Element, SubElement, tostring

from recognizer.formats.backgrounds import IMAGE, PDF
from recognizer.formats.base import check_unpacked
from recognizer.formats.file import SheetFile
from recognizer.formats.notebook import InkPage, Notebook
from recognizer.ink.model import Colour, Tool, Trace
from recognizer.sheet import Figure, Paper, Ruling, Source, TextBox

CONTENT = "content.xml"
EDGES = ("left", "top", "right", "bottom")
TOOLS = {Tool.PEN: "pen", Tool.HIGHLIGHTER: "highlighter", Tool.WHITE_OUT: "eraser"}
RULINGS = {ruling: ruling.value for ruling in Ruling} | {Ruling.SQUARED: "graph"}


class PackedNotebook(Notebook):
    """Its own file may hold erased ink and deleted pages, so even the whole of it is packed."""

    def packed(self, numbers: Sequence[int]) -> bytes | None:
        return _Archive().write(self.without_missing(self.pages[n - 1]) for n in numbers)


class _Archive:
    def __init__(self) -> None:
        # A file is stored once, with the pages that are used. A picture can show only the first
        # page of its file, so its number is part of the key; for backgrounds that is 0.
        self._attached: dict[tuple[Source, int], tuple[str, list[int]]] = {}
        self._kinds: dict[Source, str] = {}

    def write(self, pages: Iterable[InkPage]) -> bytes:
        root = Element("xournal", fileversion="4")
        root.extend([self._page(page) for page in pages])
        text = tostring(root, "us-ascii")  # so that it can be taken for no other encoding
        members = {"mimetype": b"application/xournal++", CONTENT: text}
        members["META-INF/version"] = b"current=4\nmin=4\n"
        check_unpacked(size := len(text))
        for (source, _), (name, numbers) in self._attached.items():
            with SheetFile(source, [IMAGE, PDF]) as file, source.open() as whole:
                members[name] = file.packed(numbers) or whole.read()
            check_unpacked(size := size + len(members[name]))
        with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
            for name, content in members.items():  # with no date, so that it is the same each time
                archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED, 1)
        return packed.getvalue()

    def _page(self, page: InkPage) -> Element:
        written = Element("page", _named(("width", "height"), page.size or ()))
        SubElement(written, "background", self._background(page.background))
        layer = SubElement(written, "layer")
        for each in page.elements:
            if isinstance(each, Trace):
                points = " ".join(map(str, each.points[:, :2].ravel().tolist()))
                SubElement(layer, "stroke", _style(each)).text = points
            elif isinstance(each, TextBox):
                place = _named(("x", "y", "size"), (each.left, each.top, each.size))
                SubElement(layer, "text", place, color=_hex(each.colour)).text = each.text
            else:
                picture = SubElement(layer, "image", _named(EDGES, each.box))
                SubElement(picture, "attachment", path=self._attach(each, each.number)[0])
        return written

    def _background(self, given: Paper | Figure) -> dict[str, str]:
        if isinstance(given, Paper):
            ruling = {"style": RULINGS[given.ruling], "pitch": str(given.pitch)}
            return {"type": "solid", "color": _hex(given.colour), **ruling}
        if given.source not in self._kinds:
            with SheetFile(given.source, [IMAGE, PDF]) as file:
                self._kinds[given.source] = "pdf" if file.format is PDF else "pixmap"
        name, number = self._attach(given, 0)
        place = {"domain": "attach", "filename": name, "pageno": str(number)}
        return {"type": self._kinds[given.source], **place, **_named(EDGES, given.box)}

    def _attach(self, figure: Figure, alone: int) -> tuple[str, int]:
        """Return the name of its file in the archive, and its page there."""
        new = f"attachments/{len(self._attached)}", list[int]()
        name, numbers = self._attached.setdefault((figure.source, alone), new)
        numbers += [figure.number] * (figure.number not in numbers)
        return name, numbers.index(figure.number) + 1


def _style(trace: Trace) -> dict[str, str]:
    tool, colour, width, opacity, fill = trace.brush
    widths = [width, *([] if trace.widths is None else trace.widths.tolist())]
    style = {"tool": TOOLS[tool], "color": _hex(colour, opacity)}
    style["width"] = " ".join(map(str, widths))
    return style | ({"fill": str(round(255 * fill))} if fill else {})


def _hex(colour: Colour, opacity: float = 1.0) -> str:
    return "#" + bytes(round(255 * level) for level in (*colour, opacity)).hex()


def _named(names: Iterable[str], numbers: Iterable[float]) -> dict[str, str]:
    return dict(zip(names, map(str, numbers), strict=True))
