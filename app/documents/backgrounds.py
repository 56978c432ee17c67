"""The files that a document's pages were imported from.

The window works from private copies, so it does not matter what becomes of the originals.
"""

import shutil
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from uuid import uuid4

from app.documents.model import Document, Import
from app.tasks.process import Job, in_parallel
from recognizer.errors import FileError
from recognizer.files import make_private_folder, replacing
from recognizer.formats.table import open_file
from recognizer.sheet import Source


def copy_into(folder: Path, source: Source) -> Source:
    """On a full disk the copy is kept in memory."""
    if isinstance(source.content, Path):
        return source
    copy = folder / uuid4().hex
    with source.open() as original:
        with suppress(FileError):
            for each in (folder.parent, folder):
                make_private_folder(each)
            with replacing(copy, private=True) as file:
                shutil.copyfileobj(original, file)
            return Source(source.path, copy)
        original.seek(0)
        return Source(source.path, original.read())


def with_copies(document: Document, folder: Path) -> Document:
    copy = cache(partial(copy_into, folder))
    return _with_imports(document, lambda each: replace(each, source=copy(each.source)))


def remove_copies(document: Document) -> None:
    for copy in {each.source.content for each in document.imports()}:
        if isinstance(copy, Path):
            with suppress(OSError):
                copy.unlink()


def without_deleted_pages(document: Document) -> Document:
    """A page that the user has deleted must not travel on, unseen, in a saved background."""
    used: dict[tuple[Source, int], set[int]] = defaultdict(set)
    for each in document.imports():
        used[each.source, each.count].add(each.number)
    kept = {source: sorted(them) for (source, count), them in used.items() if len(them) < count}
    jobs = [Job(partial(_excerpt, source, them), source.path) for source, them in kept.items()]
    excerpts = dict(zip(kept, list(in_parallel(jobs, 1)), strict=True))

    def renumbered(each: Import) -> Import:
        if not (numbers := kept.get(each.source)):
            return each
        number = numbers.index(each.number) + 1
        return replace(each, source=excerpts[each.source], number=number, count=len(numbers))

    return _with_imports(document, renumbered)


def _excerpt(source: Source, numbers: list[int]) -> Source:
    if source.content == b"":  # it had gone before it could be copied
        return source
    with open_file(source, on_error=lambda _: None) as pages:
        return Source(source.path, pages.packed(numbers) or source.content)


def _with_imports(document: Document, change: Callable[[Import], Import]) -> Document:
    new = {each: change(each) for each in document.imports()}
    pages = (
        replace(p, imported=new[p.imported]) if p.imported in new else p for p in document.pages
    )
    return Document(tuple(pages))
