"""Reading any file page by page, for the command, the API and the window's exports alike."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext, suppress
from dataclasses import replace
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from app.assets import FONT
from app.documents import importing, imports, storage
from app.documents.model import Document
from app.documents.model import Page as DocumentPage
from app.documents.opening import is_document
from app.documents.sheets import Printout
from app.documents.unread import is_unread, read_at_once
from app.tasks.memory import trim_heap
from recognizer.errors import FileError
from recognizer.export import EXPORT_FORMATS
from recognizer.export.pages import NamedPage, Original, is_pdf
from recognizer.export.png import turn_upright
from recognizer.formats.file import SheetFile
from recognizer.formats.table import open_file
from recognizer.scan.results import Page, empty_picture
from recognizer.sheet import Sheet, Source

if TYPE_CHECKING:
    from recognizer.online.reader import Recognizer
    from recognizer.scan.page import PageReader

_Engine = TypeVar("_Engine")


class ReadingOptions(NamedTuple):
    kind: str = "auto"
    engine: str = "full"
    profile: Path | None = None
    format: str | None = None  # with one, a page brings only what that export needs


class FileReader:
    """It keeps its last file open, since opening one visits every page. Models load on need."""

    def __init__(self, settings: ReadingOptions) -> None:
        self.settings = settings
        self._is_layered = settings[:2] == ("auto", "full")
        self._faults: list[FileError] = []
        self._opened: dict[Source, Document | SheetFile] = {}

    def open(self, source: Source) -> Document | SheetFile:
        if source not in self._opened:
            self.close()
            self._opened[source] = (
                storage.load(source).document
                if is_document(source)
                else open_file(source, on_error=self._faults.append, font=FONT)
            )
        return self._opened[source]

    def count(self, source: Source) -> int:
        opened = self.open(source)
        return len(opened.pages if isinstance(opened, Document) else opened)

    def read(self, source: Source, number: int) -> NamedPage:
        opened, name = self.open(source), str(source.path)
        if isinstance(opened, Document):
            _, page, origin = self.read_page_of(opened, number - 1, name)
            return NamedPage(name, replace(page, number=number), origin)
        sheet = opened.sheet(number, self._is_layered)
        trim_heap()  # what the last page and this one's parsing left would add to the peak
        page = self.reader_for(sheet).read(sheet)
        return self._prepare(name, page, source, sheet)

    def check_unprotected(self, source: Source) -> None:
        """Refuse what a searchable copy would strip of its protection, before it is read."""
        from recognizer.export.pdf.protection import check_unprotected

        file = is_document(source) and self.open(source)
        for each in {i.source for i in file.imports()} if isinstance(file, Document) else [source]:
            check_unprotected(each)

    def reader_for(self, sheet: Sheet) -> "PageReader":
        layers = sheet.layers if self._is_layered else None
        return self._ink_reader if layers and layers.rest is None else self._reader

    def read_page_of(self, document: Document, index: int, name: str) -> NamedPage:
        """What has been read or corrected stands. An imported page is named for its own file."""
        page = document.pages[index]
        if imported := page.imported:
            page = importing.read(imported, self.settings.profile) if page.unread else page
            if imported.paper or imported.ink or page.has_unread_ink:
                return self._read_free_page(page, index + 1, name)
            source, now = imported.source, imports.as_read(page)
            sheet = importing.load_sheet(imported, True) if self._needs_sheet(source, now) else None
            return self._prepare(source.path.name, now, source, sheet)
        with self._unless_ink_will_do():
            lines = (read_at_once(x, self._pen) if is_unread(x) else x for x in page.lines)
            page = replace(page, lines=tuple(lines))
        printout = Printout(page, index + 1, on_a4=self.settings.format == "pdf")
        read = printout.transcribe()
        return NamedPage(name, read, printout.draw() if self._needs_sheet(None, read) else None)

    def take_faults(self) -> list[FileError]:
        """Return, once, what was wrong with the parts of files that were left out."""
        faults, self._faults[:] = self._faults[:], []
        return faults

    def close(self) -> None:
        while self._opened:
            if isinstance(opened := self._opened.popitem()[1], SheetFile):
                opened.close()

    def _read_free_page(self, page: DocumentPage, number: int, name: str) -> NamedPage:
        from app.documents.free_reading import read_ink  # which is slow to import
        from app.documents.free_sheets import sheet_of

        with self._unless_ink_will_do():
            page = read_ink(page, self._pen, {}) if page.has_unread_ink else page
        free, read = page.imported, imports.as_read(page)
        assert free
        sheet = sheet_of(free) if self._needs_sheet(None, read) else None
        if free.paper:
            return NamedPage(name, replace(read, number=number), sheet)
        return NamedPage(free.source.path.name, read, sheet)

    def _unless_ink_will_do(self) -> AbstractContextManager[None]:
        """Without its models, Heullim still gives up the ink."""
        return suppress(FileError) if self._needs_sheet(None) else nullcontext()

    def _needs_sheet(self, source: Source | None, page: Page | None = None) -> bool:
        format = self.settings.format
        is_copied = format == "pdf" and source and is_pdf(source)
        return bool(format and EXPORT_FORMATS[format].needs_sheet(page) and not is_copied)

    def _prepare(self, name: str, page: Page, source: Source, sheet: Sheet | None) -> NamedPage:
        if not self.settings.format:
            return NamedPage(name, page)
        original = Original(source, page.number) if self.settings.format == "pdf" else None
        bare = replace(page, image=empty_picture(*page.image.shape[1::-1]))
        if not (sheet and self._needs_sheet(source, page)):
            return NamedPage(name, bare, original)
        if original and not sheet.is_ink:
            return NamedPage(name, replace(page, image=turn_upright(sheet, page)), original)
        return NamedPage(name, bare, sheet)

    @cached_property
    def _reader(self) -> "PageReader":
        from prototypes.scanning import load_page_reader

        reader = self._load(partial(load_page_reader, *self.settings[:2]))
        return replace(reader, layers=self._ink_reader.layers) if reader.layers else reader

    @cached_property
    def _ink_reader(self) -> "PageReader":
        """It is given no picture to read, and so needs none of their models."""
        from recognizer.scan.layers import LayerReader
        from recognizer.scan.page import PageReader
        from recognizer.scan.recognition.kinds import KindReader

        return PageReader(KindReader(), layers=LayerReader(lambda: self._pen))

    @cached_property
    def _pen(self) -> "Recognizer":
        from prototypes.scanning import load_pen_recognizer

        return self._load(load_pen_recognizer)

    def _load(self, load: Callable[[Path | None], _Engine]) -> _Engine:
        try:
            return load(self.settings.profile)
        except FileError as error:
            engine = load(None)  # which raises again unless the fault is in the profile
            self._faults.append(
                FileError(error.path, f"{error.cause}; reading without your profile")
            )
            return engine
