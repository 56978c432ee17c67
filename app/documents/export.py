"""Writing a document out in any format. It runs in a child, and imports no Qt."""

import hashlib
from collections.abc import Iterable, Iterator
from contextlib import closing
from itertools import groupby
from pathlib import Path

from app.documents.destination import open_export
from app.documents.model import PAGE_BREAK, Document
from app.documents.reading import FileReader, ReadingOptions
from app.documents.sheets import SpacedPage
from app.tasks.process import report
from recognizer.errors import ErrorKind, FileError
from recognizer.export import EXPORT_FORMATS, NamedPage
from recognizer.files import hash_file, is_same_file
from recognizer.sheet import Source


def export_document(
    document: Document,
    format: str,
    path: Path,
    profile: Path | None = None,
    page_index: int = 0,
    force: bool = False,
    name: str = "",
    made_from: Iterable[Path] = (),
) -> None:
    """Write all of it, or for a PNG one page. What has not been read yet is read first.

    `force` adds text even to an encrypted or signed PDF. Pages on Heullim's own paper go by `name`.
    Neither the files in `made_from` nor those of imported pages are ever replaced.
    """
    sources = {imported.source for imported in document.imports()}
    if any(_holds(path, source) for source in (*sources, *map(Source, made_from))):
        cause = "the document was made from this file; choose another name"
        raise FileError(path, cause, ErrorKind.IS_SOURCE)
    if format == "pdf" and not force:
        from recognizer.export.pdf.protection import check_unprotected

        for source in sources:
            check_unprotected(source)
    indices = [page_index] if format == "png" else range(len(document.pages))
    content = EXPORT_FORMATS[format].content

    def read(reader: FileReader) -> Iterator[NamedPage]:
        is_empty = True
        for done, index in enumerate(indices):
            report(done, len(indices))
            yield (named := reader.read_page_of(document, index, name or path.name))
            is_blank = Document((document.pages[index],)).empty
            is_empty = is_empty and (is_blank or not content.is_on(named))
        if is_empty:
            raise FileError(path, f"not written, since no {content.name} was found", content.lack)

    reader = FileReader(ReadingOptions(profile=profile, format=format))
    with closing(reader), open_export(format, path) as (write, file):
        write(_run_on(read(reader)) if format == "text" else read(reader), file)


def _holds(path: Path, source: Source) -> bool:
    """A saved document knows only the names of its files, so the content tells too."""
    if is_same_file(path, source.path):
        return True
    if source.content is None or path.name != source.path.name:
        return False
    with source.open() as file:
        return hash_file(path) == hashlib.sha256(file.read()).hexdigest()


def _run_on(pages: Iterable[NamedPage]) -> Iterator[NamedPage]:
    """Between pages of Heullim's own paper there is an empty line, and no form feed."""
    for is_paper, run in groupby(pages, lambda named: isinstance(named.page, SpacedPage)):
        if not is_paper:
            yield from run
        elif written := [named.page for named in run if named.page.blocks]:
            text = PAGE_BREAK.join(page.text for page in written)
            yield NamedPage("", SpacedPage(written[0].image, written[0].blocks, spaced=text))
