"""The pages that a notebook lists, each on its paper or on a page of its PDF."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Generic, TypeVar

import msgspec

from recognizer.errors import ErrorKind, FileError
from recognizer.formats.apps.canvas import fit_page
from recognizer.formats.apps.notebook import AppNotebook, decode_json, scaled, unknown_version
from recognizer.formats.apps.remarkable.blocks import PAPER, SceneTree, read_scene
from recognizer.formats.apps.remarkable.items import ItemReader
from recognizer.formats.checks import Faults, Malformed, check_pages
from recognizer.formats.notebook import InkPage
from recognizer.ink.model import WHITE
from recognizer.sheet import Figure, Paper, Ruling, Source

_SCALE = 72 / 226
_SCREEN = (1404, 1872)  # unless a page says otherwise
_TEMPLATES = {"Lines": (Ruling.RULED, 22.0), "Grid": (Ruling.SQUARED, 16.0)}
_TEMPLATES |= {"Dots": (Ruling.DOTTED, 12.4)}
_T = TypeVar("_T")


class _Latest(msgspec.Struct, Generic[_T], frozen=True):
    value: _T


class _Page(msgspec.Struct):
    id: str
    idx: _Latest[str] = _Latest("")
    template: _Latest[str] = _Latest("")
    redir: _Latest[int] = _Latest(-1)  # its page in the PDF, from 0
    deleted: _Latest[int | bool] = _Latest(0)


class _Pages(msgspec.Struct):
    pages: list[_Page] = []


class _Content(msgspec.Struct, rename="camel"):
    format_version: int = 1
    orientation: str = "portrait"
    c_pages: _Pages | None = None
    pages: list[str] | None = None  # in version 1
    redirection_page_map: list[int] | None = None

    def listed(self) -> list[_Page]:
        if self.c_pages:
            kept = (page for page in self.c_pages.pages if not page.deleted.value)
            return sorted(kept, key=lambda page: page.idx.value)
        shown = dict(enumerate(self.redirection_page_map or ()))
        pages = enumerate(self.pages or ())
        return [_Page(name, redir=_Latest(shown.get(at, at))) for at, name in pages]


class RemarkablePages(AppNotebook):
    def parse(self, faults: Faults) -> Iterator[InkPage]:
        lists = [name for name in self.opening.members if name.endswith(".content")]
        self._stem = lists[0].removesuffix(".content") if lists else ""
        if not lists:
            yield self._page(read_scene(self.opening.read()), _Page(""), False, faults, "the page")
            return
        if len(lists) > 1:
            raise Malformed("the archive holds several notebooks; unpack it", ErrorKind.UNSUPPORTED)
        content = decode_json(self.member(lists[0]), _Content)
        if content.format_version not in (1, 2):
            raise unknown_version("reMarkable", f"{content.format_version} of its list of pages")
        listed = [*{page.id: page for page in content.listed()}.values()]
        # The pages of a PDF that was never opened are not listed.
        listed = listed or [_Page("", redir=_Latest(at)) for at in range(len(self._pdf_sizes))]
        check_pages(len(listed))
        if f"{self._stem}.epub" in self.opening.members and not self._pdf:
            self.left_out.add("the text of the EPUB")
        for number, page in enumerate(listed, 1):
            name = f"{self._stem}/{page.id}.rm"  # a page that was never written on has none
            scene = read_scene(self.member(name)) if name in self.opening.members else SceneTree()
            is_landscape = content.orientation == "landscape"
            yield self._page(scene, page, is_landscape, faults, f"page {number}")

    def _page(
        self, scene: SceneTree, page: _Page, is_landscape: bool, faults: Faults, place: str
    ) -> InkPage:
        def open_picture(name: str) -> Source:
            member = f"{self._stem}/{page.id}/{name}"
            return Source(
                Path(name), self.member(member) if member in self.opening.members else b""
            )

        self.left_out |= {f"a block of type {kind}" for kind in scene.unknown}
        elements = scaled(ItemReader(scene, self.make, open_picture, faults, place).read(), _SCALE)
        info, index = scene.single.get(PAPER), page.redir.value
        screen = info.cursor(5).unpack("2I") if info and 5 in info else _SCREEN
        width, height = (side * _SCALE for side in sorted(screen, reverse=is_landscape))
        width, height = self._pdf_sizes.get(index, (width, height))
        box = -width / 2, 0, width / 2, height
        if self._pdf and index >= 0:
            return fit_page(elements, box, Figure(self._pdf, box, index + 1))
        rulings = (each for word, each in _TEMPLATES.items() if word in page.template.value)
        return fit_page(elements, box, Paper(WHITE, *next(rulings, (Ruling.PLAIN, 0.0))))

    @cached_property
    def _pdf(self) -> Source | None:
        name = f"{self._stem}.pdf"
        return Source(Path("its PDF"), self.member(name)) if name in self.opening.members else None

    @cached_property
    def _pdf_sizes(self) -> dict[int, tuple[float, float]]:
        """A PDF that cannot be opened is reported with the first sheet that needs it."""
        if self._pdf:
            import pikepdf  # slow to import

            from recognizer.pdf.file import explaining, shown_space

            with suppress(FileError), explaining(""), pikepdf.open(self._pdf.open()) as pdf:
                return {index: shown_space(page)[1] for index, page in enumerate(pdf.pages)}
        return {}
