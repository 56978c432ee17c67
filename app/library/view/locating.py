"""Finding a hit again in the open document."""

from itertools import chain

from app.documents import imports
from app.documents.model import Document, Page
from app.documents.text import find_on
from app.library.search import Hit
from recognizer.scan.results import Box


def find_page(document: Document, hit: Hit, query: str, is_saved_document: bool) -> int:
    """Return the index of its page. Records that have no places are paged anew in the window."""
    if is_saved_document:
        return min(hit.page, len(document.pages)) - 1
    numbered = (
        n for n, x in enumerate(document.pages) if x.imported and x.imported.number == hit.page
    )
    matching = (n for n, page in enumerate(document.pages) if find_on(page, query))
    return next(chain(numbered, matching), 0)


def find_word(page: Page, hit: Hit, query: str) -> tuple[int, int] | None:
    """Return where it starts and stops in the page's text."""
    found = [(start, stop) for start, stop, _ in find_on(page, query)]
    if page.imported and not page.empty:
        word, boxes = Box(*hit.boxes[0]), imports.boxes_of(page)
        x, y = (boxes[:, :2] + boxes[:, 2:]).T / 2
        inside = (word.left <= x) & (x <= word.right) & (word.top <= y) & (y <= word.bottom)
        rows = [row for row in inside.nonzero()[0].tolist() if not page.text[row].isspace()]
        here = (span for span in found if any(span[0] <= row < span[1] for row in rows))
        return next(here, (rows[0], rows[-1] + 1) if rows else None)  # it may be read otherwise now
    line = "".join(hit.text.split())

    def is_on_its_line(span: tuple[int, int]) -> bool:
        start = page.text.rfind("\n", 0, span[0]) + 1
        return "".join(page.text[start:].partition("\n")[0].split()) == line

    return next(filter(is_on_its_line, found), found[0] if found else None)
