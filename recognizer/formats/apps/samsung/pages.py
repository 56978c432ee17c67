"""A note's archive: its header, the order of its pages, their layers and their backgrounds."""

from bisect import bisect_left
from collections.abc import Iterator
from pathlib import Path

from recognizer.formats.apps.canvas import fit_page, paginate, share_out
from recognizer.formats.apps.cursor import Cursor
from recognizer.formats.apps.elements import paint_of
from recognizer.formats.apps.notebook import AppNotebook, scaled, unknown_version
from recognizer.formats.apps.samsung.frames import (
    FieldFrame,
    FieldLayout,
    read_frames,
    read_whole,
    sized,
    string,
)
from recognizer.formats.apps.samsung.objects import ObjectReader, is_visible, text_of
from recognizer.formats.checks import MAX_STROKES, Faults, Malformed, check_amount, check_pages
from recognizer.formats.notebook import InkPage
from recognizer.sheet import Element, Figure, Paper, Placement, Ruling, Source

_VERSIONS = range(4000, 5401)
_WIDTH, _HEIGHT = 600.0, 848.0  # points, as in the app's own PDF
_HASH = 32
_HIDDEN = 0
_NOTE_FIELDS: FieldLayout = {
    0: string,
    1: lambda cursor: (cursor.take(8), string(cursor)),
    2: lambda cursor: (string(cursor), string(cursor), string(cursor), cursor.take(4)),
    3: 16,
    6: string,
    7: 4,
    9: 12,
}
_STRINGS = 10
_PAGE_FIELDS: FieldLayout = {
    0: 32,
    1: lambda cursor: [string(cursor) for _ in range(cursor.number(2))],
    2: string,
    **dict.fromkeys(range(3, 8), 4),
    8: lambda cursor: cursor.take(24 * cursor.number(2)),
}
_PICTURE, _COLOUR, _PDF_PAGES, _TEMPLATE, _STICKY_NOTES = 3, 5, 8, 9, 18
_TEMPLATES = [
    (ruling, pitch)
    for ruling in (Ruling.RULED, Ruling.SQUARED, Ruling.DOTTED)
    for pitch in (20.0, 28.0, 40.0)  # narrow to wide; the file does not give them
]


class SamsungPages(AppNotebook):
    def parse(self, faults: Faults) -> Iterator[InkPage]:
        self._read_header()
        self._media, self._objects = dict(self._list_media()), 0
        order = Cursor(self.member("pageIdInfo.dat")).at(_HASH)
        count = check_pages(order.number(2))
        names = dict.fromkeys((string(order), order.take(_HASH))[0] for _ in range(count))
        made = 0
        for index, name in enumerate(names):
            pages = self._read_page(Cursor(self.member(f"{name}.page")), index, len(names), faults)
            check_pages(made := made + len(pages))
            yield from pages

    def _read_header(self) -> None:
        note = FieldFrame.read(Cursor(self.member("note.note")))
        _check_version(note.fixed.number(4))
        string(note.fixed)
        note.fixed.take(40)  # its revision, times, size, padding and oldest reader
        _title, body = sized(note.fixed), sized(note.fixed)
        self._body = text_of(read_frames(body)) if body else None
        self._strings = {}
        if (table := note.field(_STRINGS, _NOTE_FIELDS)) and (table := sized(table)):
            self._strings = {table.number(4): string(table) for _ in range(table.number(2))}

    def _list_media(self) -> Iterator[tuple[int, str]]:
        if (name := "media/mediaInfo.dat") in self.opening.members:
            cursor = Cursor(self.member(name)).at(4)
            for _ in range(cursor.number(2)):
                record = sized(cursor)
                yield record.number(4), f"media/{string(record)}"

    def _open_media(self, key: int) -> Source:
        name = self._media.get(key, f"picture {key}")
        return Source(Path(name), self.member(name) if name in self.opening.members else b"")

    def _read_page(self, cursor: Cursor, index: int, count: int, faults: Faults) -> list[InkPage]:
        layers, page = cursor.at(cursor.number(4)), FieldFrame.read(cursor)
        width, height = cursor.unpack("4x2I8x")
        string(cursor)
        _check_version(cursor.unpack("8xI")[0])
        if not width:
            raise Malformed("a page has no size")
        if page.fields >> _STICKY_NOTES & 1:
            self.left_out.add("a sticky note")
        paper, scale = _paper(page), _WIDTH / width
        parts = self.make, self._strings, self._open_media, self.left_out
        reader = ObjectReader(*parts, paper, width, faults, f"page {index + 1}")
        found = [*self._read_body(reader, index, count), *self._read_layers(layers, reader)]
        figures = [
            Placement(scale, 0, 0).carry(each) for each in self._backgrounds(page, width, height)
        ]
        if 0 < index == count - 1 and not (found or figures):  # the app keeps one blank page ready
            return []
        return _cut(scaled(found, scale), figures, height * scale, paper)

    def _read_body(self, reader: ObjectReader, index: int, count: int) -> Iterator[Element]:
        if body := self._body:
            starts = [0, *(start for start in body.page_starts[1:count] if start >= 0)]
            first, last = (
                bisect_left(body.paragraphs, starts[at], key=lambda each: each.start)
                if at < len(starts)
                else len(body.paragraphs)
                for at in (index, index + 1)
            )
            yield from reader.flow(body, body.paragraphs[first:last], (0, 0, reader.width, 0))

    def _read_layers(self, cursor: Cursor, reader: ObjectReader) -> Iterator[Element]:
        for _ in range(cursor.unpack("H2x")[0]):
            is_shown = not FieldFrame.read(read_whole(cursor)).has(_HIDDEN)
            # An object's children follow it. These are how many remain at each depth.
            pending = [(cursor.number(4), is_shown)]
            while pending:
                remaining, is_shown = pending.pop()
                if not remaining:
                    continue
                self._objects += 1
                check_amount(self._objects, MAX_STROKES, "objects")
                kind, children, size = cursor.unpack("BHI")
                body = cursor.part(size).part(size - _HASH)
                pending.append((remaining - 1, is_shown))
                with reader.faults.noting(reader.place):
                    if is_shown := is_shown and is_visible(frames := read_frames(body)):
                        yield from reader.read(kind, frames)
                pending.append((children, is_shown))
            cursor.take(_HASH)

    def _backgrounds(self, page: FieldFrame, width: int, height: int) -> Iterator[Figure]:
        picture, placed = (page.field(bit, _PAGE_FIELDS) for bit in (_PICTURE, _PDF_PAGES))
        count = check_pages(placed.number(2)) if placed else 0
        for _ in range(count):
            key, index, *box = placed.unpack("2I4i")
            yield Figure(self._open_media(key), tuple(box), index + 1)
        if picture and not count:
            source = self._open_media(picture.number(4))
            if source.content and source.path.suffix != ".spi":  # a format of Samsung's own
                yield Figure(source, (0, 0, width, height))


def _cut(
    elements: list[Element], figures: list[Figure], height: float, paper: Paper
) -> list[InkPage]:
    """A note may be one endless page, with every page of a PDF on it, one under another."""
    if height <= 2 * _HEIGHT and len(figures) < 2:
        return [fit_page(elements, (0, 0, _WIDTH, height), figures[0] if figures else paper)]
    figures.sort(key=lambda figure: figure.box[3])
    (*parts, rest), cuts = share_out(elements, [figure.box[3] for figure in figures], reach=20)
    pages = [fit_page(part, each.box, each) for part, each in zip(parts, figures, strict=True)]
    top = cuts[-1] if cuts else 0
    return pages + paginate(rest, (0, top, _WIDTH, top + _HEIGHT), paper)


def _paper(page: FieldFrame) -> Paper:
    colour, template = (page.field(bit, _PAGE_FIELDS) for bit in (_COLOUR, _TEMPLATE))
    paper = Paper(paint_of(colour.number(4))[0]) if colour else Paper()
    index = template.number(4) - 1 if template else -1
    return Paper(paper.colour, *_TEMPLATES[index]) if 0 <= index < len(_TEMPLATES) else paper


def _check_version(version: int) -> None:
    if version not in _VERSIONS:
        raise unknown_version("Samsung Notes", version)
