"""A folder of typed notebooks, which no model is needed to read, and its library."""

import os
import time

from app.library import folders
from app.library.indexer import Indexer
from app.library.search import search
from tests import notebooks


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
        return self.indexer().update(**how).read

    def find(self, query):
        hits = search(self.library, query)
        return [(os.path.relpath(hit.path, self.folder), hit.page, hit.text) for hit in hits]

    def stored(self):
        return b"".join(path.read_bytes() for path in self.library.rglob("*") if path.is_file())
