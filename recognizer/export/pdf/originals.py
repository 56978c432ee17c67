"""One searchable PDF of any pages. A PDF among their files stays the user's own."""

from collections.abc import Container, Iterable
from contextlib import ExitStack
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from shutil import copyfileobj
from tempfile import TemporaryFile
from typing import BinaryIO

import pikepdf

from recognizer.drawing import draw
from recognizer.export.pages import NamedPage, Original, is_pdf
from recognizer.export.pdf.overlay import TextOverlay
from recognizer.export.pdf.pictures import PictureWriter
from recognizer.export.pdf.provenance import record_sources
from recognizer.files import check_unchanged
from recognizer.pdf.file import explaining, keep_hidden_layers
from recognizer.scan.results import Page
from recognizer.sheet import Sheet, Source


@dataclass
class _Part:
    pdf: pikepdf.Pdf
    places: dict[int, int] = field(default_factory=dict)  # in the output, by the index of a page

    def fill(self) -> None:
        """Give every other page the place of the one before it."""
        place = min(self.places.values())
        for index in range(len(self.pdf.pages)):
            place = self.places.setdefault(index, place)


def write_searchable(
    pages: Iterable[NamedPage], file: BinaryIO, whole: Container[Source] = ()
) -> None:
    """A PDF in `whole` also keeps those of its pages that are not among these."""
    with ExitStack() as opened:
        pictures = PictureWriter(draft := opened.enter_context(TemporaryFile()))
        overlays: dict[TextOverlay, _Part] = {}
        copies: dict[Source, TextOverlay] = {}
        drawn: dict[int, tuple[Sheet, Page]] = {}
        pictured, names, holds_pdf = [], set(), cache(is_pdf)
        for place, (name, page, origin) in enumerate(pages):
            names.add(Path(name))
            if isinstance(origin, Sheet):
                drawn[place] = origin, page
            elif isinstance(origin, Original) and holds_pdf(source := origin.source):
                index = origin.number - 1
                if source not in copies or index in overlays[copies[source]].places:
                    copies[source] = TextOverlay(source, opened)  # a page given twice needs two
                    overlays[copies[source]] = _Part(copies[source].pdf)
                copies[source].add(index, page)
                overlays[copies[source]].places[index] = place
            else:
                pictures.add(page, origin and origin.source)
                pictured.append(place)
        pictures.finish()
        for overlay, part in overlays.items():
            overlay.finish()
            if overlay.source in whole:
                part.fill()
        parts = list(overlays.values())
        if drawn:
            parts.append(_draw(drawn, opened))
        if parts:
            if pictured:
                pdf = opened.enter_context(pikepdf.open(draft))
                parts.append(_Part(pdf, dict(enumerate(pictured))))
            draft = opened.enter_context(TemporaryFile())  # pikepdf cannot write to a pipe
            with explaining(next((source.path for source in copies), min(names))):
                record_sources(joined := _join(parts, opened), names)
                joined.save(draft, fix_metadata_version=False)
        for source in copies:  # a PDF is read from until its copy is saved
            check_unchanged(source.path, source.digest)
        draft.seek(0)
        copyfileobj(draft, file)


def _draw(drawn: dict[int, tuple[Sheet, Page]], opened: ExitStack) -> _Part:
    overlay = TextOverlay(Source(Path(), draw([sheet for sheet, _ in drawn.values()])), opened)
    for index, (_, page) in enumerate(drawn.values()):
        overlay.add(index, page)
    overlay.finish()
    return _Part(overlay.pdf, dict(enumerate(drawn)))


def _join(parts: list[_Part], opened: ExitStack) -> pikepdf.Pdf:
    """The first keeps all that it has. The others bring their bookmarks, links and fields."""
    parts = sorted(parts, key=lambda part: min(part.places.values()))
    if len(parts[0].places) < len(parts[0].pdf.pages):  # or the others would stay in it, unseen
        parts.insert(0, _Part(opened.enter_context(pikepdf.new())))
    joined = parts[0].pdf
    for part in parts[1:]:
        if len(part.places) < len(part.pdf.pages):
            part.pdf.remove_unreferenced_resources()  # pages may share one list of all the pictures
        joined.add_pages_from(part.pdf, sorted(part.places))
        keep_hidden_layers(part.pdf, joined)
    places = [part.places[index] for part in parts for index in sorted(part.places)]
    if places != sorted(places):
        leaves = sorted(zip(places, joined.pages, strict=True), key=lambda pair: pair[0])
        del joined.pages[:]
        joined.pages.extend([leaf for _, leaf in leaves])
        if "/PageLabels" in joined.Root:  # they count pages by their position
            del joined.Root.PageLabels
    return joined
