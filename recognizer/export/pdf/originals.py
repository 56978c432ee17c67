"""One searchable PDF from the files that were read. A PDF among them stays the user's own."""

import io
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack
from dataclasses import replace
from itertools import groupby
from pathlib import Path
from shutil import copyfileobj
from tempfile import TemporaryFile
from typing import BinaryIO, NamedTuple

import pikepdf
from PIL import Image

from recognizer.export.pages import NamedPage
from recognizer.export.pdf.overlay import add_text, check_protection
from recognizer.export.pdf.pictures import paper_dpi, write_pdf
from recognizer.export.pdf.provenance import record_sources
from recognizer.files import check_unchanged
from recognizer.pdf.file import explaining
from recognizer.pdf.sniff import is_pdf, is_pdf_file
from recognizer.scan.results import Page

_LEAST_SCAN_DPI = 100  # cameras and screenshots state 72 or 96, which says nothing of any paper
_CAMERA = 0x829A  # the Exif tag of the exposure time, which no scanner writes
_EXIF = 0x8769

_Part = tuple[pikepdf.Pdf, list[int] | None]
"""A PDF, and the indices of the pages to take from it unless that is all."""


class Original(NamedTuple):
    """A file, or what came down a pipe or was pasted under that name."""

    path: Path
    content: bytes | None = None
    digest: str | None = None  # of the file that the pages were read from

    @property
    def is_pdf(self) -> bool:
        return is_pdf_file(self.path) if self.content is None else is_pdf(self.content)

    def open(self) -> BinaryIO:
        check_unchanged(self.path, self.digest)
        return self.path.open("rb") if self.content is None else io.BytesIO(self.content)


def check_unprotected(original: Original) -> None:
    """Raise a `FileError` that says what adding text would change, if it is encrypted or signed."""
    if original.is_pdf:
        with explaining(original.path), original.open() as file, pikepdf.open(file) as pdf:
            check_protection(pdf, original.path)


def write_searchable(
    pages: Iterable[NamedPage],
    file: BinaryIO,
    originals: Mapping[str, Original],
    whole: bool = True,
) -> None:
    """`originals` holds the file of each source. `whole` keeps its pages that were not read."""
    pages = (_at_paper_size(named, originals[named.source]) for named in pages)
    if not any(original.is_pdf for original in originals.values()):
        write_pdf(pages, file)  # this keeps no page in memory
        return
    with ExitStack() as opened:
        parts: list[_Part] = []
        for (source, _), run in groupby(_by_opening(pages, originals), lambda pair: pair[0]):
            of_one_file = (named for _, named in run)
            if source is None:
                parts.append((_of_pictures(of_one_file, opened), None))
            else:
                pdf, read = _with_text(originals[source], of_one_file, opened)
                parts.append((pdf, None if whole or len(read) == len(pdf.pages) else read))
        draft = opened.enter_context(TemporaryFile())  # pikepdf cannot write to a pipe
        with explaining(next(each.path for each in originals.values() if each.is_pdf)):
            joined = _joined(parts, opened)
            record_sources(joined, (original.path for original in originals.values()))
            joined.save(draft, fix_metadata_version=False)
        for original in originals.values():  # a PDF is read from until its copy is saved
            check_unchanged(original.path, original.digest)
        draft.seek(0)
        copyfileobj(draft, file)


def _by_opening(
    pages: Iterable[NamedPage], originals: Mapping[str, Original]
) -> Iterator[tuple[tuple[str | None, int], NamedPage]]:
    """Key each page by its PDF, or None for a picture. A file that is given twice comes twice."""
    opening, last = 0, 0
    for named in pages:
        opening, last = opening + (named.page.number <= last), named.page.number
        yield ((named.source, opening) if originals[named.source].is_pdf else (None, 0)), named


def _of_pictures(pages: Iterable[NamedPage], opened: ExitStack) -> pikepdf.Pdf:
    file = opened.enter_context(TemporaryFile())  # noqa: SIM115  # the stack closes it
    write_pdf(pages, file)
    return opened.enter_context(pikepdf.open(file))


def _with_text(
    original: Original, pages: Iterable[NamedPage], opened: ExitStack
) -> tuple[pikepdf.Pdf, list[int]]:
    """Also return the indices of the pages that were read."""
    read: list[int] = []

    def noted() -> Iterator[Page]:
        for _, page in pages:
            read.append(page.number - 1)
            yield page

    with explaining(original.path), original.open() as file:
        pdf = opened.enter_context(pikepdf.open(opened.enter_context(original.open())))
        add_text(pdf, file, noted())
    return pdf, read


def _joined(parts: list[_Part], opened: ExitStack) -> pikepdf.Pdf:
    """The first keeps all that it has. The others bring their bookmarks, links and fields."""
    if parts[0][1] is not None:  # or the pages that are left out would stay in the file, unseen
        parts = [(opened.enter_context(pikepdf.new()), None), *parts]
    (joined, _), *others = parts
    for pdf, indices in others:
        joined.add_pages_from(pdf, indices)
    return joined


def _at_paper_size(named: NamedPage, original: Original) -> NamedPage:
    if original.is_pdf or _is_to_scale(original):
        return named
    return named._replace(page=replace(named.page, dpi=paper_dpi(named.page)))


def _is_to_scale(original: Original) -> bool:
    """Whether a picture's resolution is a scanner's, and so gives the size of its paper."""
    try:
        with original.open() as file, Image.open(file) as image:
            is_photograph = _CAMERA in image.getexif().get_ifd(_EXIF)
            return not is_photograph and max(image.info["dpi"]) >= _LEAST_SCAN_DPI
    except Exception:  # it has been read, so only its metadata can be missing or damaged
        return False
