"""A folder of typed notebooks, which no model is needed to read, and its library."""

import os
import time
from pathlib import Path

from app.documents import importing
from app.documents.editing import with_matches_replaced
from app.documents.model import Document
from app.documents.opening import open_files
from app.documents.text import TextIndex
from app.library import folders
from app.library.editing import Keeper
from app.library.index import NAME, open_index
from app.library.indexer import Indexer
from app.library.search import search
from recognizer.sheet import Source
from tests import notebooks

SAMPLES = Path(__file__).with_name("samples")


class Shelf:
    def __init__(self, home):
        self.folder, self.library = home / "notes", home / "library"
        self.folder.mkdir(parents=True)
        self.notices = []
        self._clock = time.time() - 3600
        folders.add(self.library, self.folder)

    def write(self, name, *texts):
        """Each text is a page."""
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        pages = (notebooks.page(notebooks.typed(text, y=20)) for text in texts)
        path.write_bytes(notebooks.notebook(*pages))
        self._clock += 10
        os.utime(path, (self._clock, self._clock))
        return path

    def indexer(self, **how):
        return Indexer(self.library, workers=1, on_notice=self.notices.append, **how)

    def update(self, **how):
        """Return how many pages were read."""
        read = self.indexer().update(**how).read
        with open_index(self.library / NAME) as index:
            index.check()  # or the next update would take it for damaged
        return read

    def find(self, query):
        hits = search(self.library, query)
        return [(os.path.relpath(hit.path, self.folder), hit.page, hit.text) for hit in hits]

    def stored(self):
        return b"".join(path.read_bytes() for path in self.library.rglob("*") if path.is_file())


class Window:
    """What a window does with a file of the library."""

    def __init__(self, shelf, path):
        self.keeper = Keeper(shelf.library)
        opened = open_files([Source(path)], shelf.library.with_name("copies") / "copy")
        pages = self.keeper.restore(opened.document).pages
        self.document = Document(tuple(importing.read(page.imported, None) for page in pages))

    def replace(self, old, new):
        found = [each[:2] for each in TextIndex(self.document).find(old)]
        self.document = with_matches_replaced(self.document, found, new, False)[0]
        assert self.keeper.keep(self.document)
        self.keeper.update_index()
