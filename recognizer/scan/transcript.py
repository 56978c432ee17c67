"""A page's text as it was read, and the user's changes to it.

An `Edit` counts the characters of one reading. A `Correction` names places on the page instead,
and so outlasts another reading of it.
"""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from recognizer.ink.model import Stroke
from recognizer.scan.results import Block, Box, Correction, Glyph, Guess, Line, Page, Word

CANDIDATES = 6
_SLIGHT = 0.25  # of the tallest glyph; another reading may take such a dot or dash for no writing
_SAME_GLYPH = 0.7  # intersection over union, from which two readings have cut a glyph alike

Strokes = Mapping[int, tuple[Stroke, ...]]
"""The ink of the rows that have any."""


class Edit(NamedTuple):
    """`text` stands for the rows from `start` up to `stop`. The same text confirms them."""

    start: int
    stop: int
    text: str


class EditedCharacter(NamedTuple):
    """A character of the edited text, and the row that it is, replaces or stands beside."""

    text: str
    row: int
    edit: Edit | None = None


@dataclass(frozen=True, eq=False)
class Transcript:
    """The arrays have a row for each character of `text`, and one for its end.

    They stand in for a page's glyphs, of which a book has millions.
    """

    text: str
    boxes: NDArray[np.int32]  # white space has that of the character before it
    candidates: NDArray[np.str_]
    confidences: NDArray[np.float32]
    handwritten: NDArray[np.bool_]

    @classmethod
    def of(cls, page: Page) -> "Transcript":
        text = page.text
        boxes = np.zeros((len(text) + 1, 4), np.int32)
        candidates = np.zeros((len(text) + 1, CANDIDATES), "U1")
        confidences = np.zeros(candidates.shape, np.float32)
        handwritten = np.zeros(len(text) + 1, bool)
        latest = np.zeros(len(text) + 1, np.intp)
        boxes[0] = 0, 0, *page.image.shape[1::-1]
        for row, word, glyph in _glyphs(page):
            boxes[row], handwritten[row], latest[row] = glyph.box, word.handwritten, row
            offered = [(text[row], glyph.confidence), *glyph.guesses[1:CANDIDATES]]
            for column, candidate in enumerate(offered):
                candidates[row, column], confidences[row, column] = candidate
        return cls(text, boxes[np.maximum.accumulate(latest)], candidates, confidences, handwritten)

    def box(self, row: int) -> Box:
        return Box(*self.boxes[row].tolist())

    def place(self, edits: Iterable[Edit]) -> Iterator[EditedCharacter]:
        """Yield the text with these edits, which are in order and do not overlap."""
        done = 0
        for edit in (*edits, Edit(len(self.text), len(self.text), "")):
            start, stop, text = edit
            yield from (EditedCharacter(self.text[row], row) for row in range(done, start))
            ends_word = start == stop and bool(self.text[:start][-1:].strip())
            for index, character in enumerate(text):
                row = start - ends_word + index * (stop - start) // len(text)
                yield EditedCharacter(character, row, edit)
            done = stop

    def edits_to(self, text: str, kept: Iterable[tuple[int, int, bool]]) -> Iterator[Edit]:
        """Yield the edits that give `text`.

        `kept` has, for each glyph that is left: its position there, its row, and whether the user
        has settled it.
        """
        after = start = 0
        for position, row, settled in (*kept, (len(text), len(self.text), False)):
            old, new = self.text[start:row], text[after:position]
            if old != new:
                ahead = _shared_space(old, new)
                behind = _shared_space(old[ahead:][::-1], new[ahead:][::-1])
                yield Edit(start + ahead, row - behind, new[ahead : len(new) - behind])
            if settled:
                yield Edit(row, row + 1, text[position])
            after, start = position + 1, row + 1

    def corrections(self, edits: Iterable[Edit]) -> Iterator[Correction]:
        """Tie edits to the page. One that replaces no glyph takes in those beside it."""
        runs: list[tuple[int, int, list[Edit]]] = []
        for edit in edits:
            start, stop = self._widened(edit.start, edit.stop)
            earlier: list[Edit] = []
            while runs and start < runs[-1][1]:
                first, last, held = runs.pop()
                start, stop, earlier = min(first, start), max(last, stop), held + earlier
            runs.append((start, stop, [*earlier, edit]))
        for start, stop, held in runs:
            text = self.text[:stop]
            for edit in reversed(held):
                text = text[: edit.start] + edit.text + text[edit.stop :]
            boxes = (self.box(row) for row in range(start, stop) if not self.text[row].isspace())
            yield Correction(tuple(dict.fromkeys(boxes)), text[start:])

    def locate(self, corrections: Iterable[Correction]) -> dict[Correction, Edit]:
        """Return, in order, the edit for each correction whose glyphs are still on the page."""
        found = ((self._edit_for(each), each) for each in corrections)
        located, done = {}, 0
        for edit, correction in sorted((edit, each) for edit, each in found if edit):
            if edit.start >= done:
                located[correction], done = edit, edit.stop
        return located

    def blocks(self, edits: Iterable[Edit], strokes: Strokes) -> tuple[Block, ...]:
        """Return the edited text in its places. What the user typed or confirmed is certain."""
        characters = list(self.place(edits))

        def glyph(text: str, row: int, edit: Edit | None) -> Glyph:
            offered = zip(
                self.candidates[row].tolist(), self.confidences[row].tolist(), strict=True
            )
            guesses = [Guess(text, 1.0)] if edit else [Guess(*each) for each in offered if each[0]]
            is_its_ink = not edit or edit.stop - edit.start == len(edit.text)
            return Glyph(self.box(row), tuple(guesses), strokes.get(row, ()) if is_its_ink else ())

        def word(match: re.Match[str]) -> Word:
            run = characters[match.start() : match.end()]
            return Word(tuple(glyph(*each) for each in run), bool(self.handwritten[run[0].row]))

        text, words = "".join(each.text for each in characters), re.compile(r"[^ \n]+")
        spans = (line.span() for line in re.finditer(r"(?m)^.*$", text))
        lines = (tuple(map(word, words.finditer(text, *span))) for span in spans)
        return tuple(Block(tuple(map(Line, run))) for any_, run in groupby(lines, bool) if any_)

    def _widened(self, start: int, stop: int) -> tuple[int, int]:
        """Return the least range of whole glyphs round some rows."""
        text, boxes = self.text, self.boxes
        if start == stop:
            ends_word = bool(text[:start][-1:].strip())
            start, stop = start - ends_word, min(stop + (not ends_word), len(text))
        while start > 0 and (boxes[start - 1] == boxes[start]).all():
            start -= 1
        while stop < len(text) and (
            text[stop - 1].isspace()
            or (text[stop].strip() and (boxes[stop - 1] == boxes[stop]).all())
        ):
            stop += 1
        return start, stop

    def _edit_for(self, correction: Correction) -> Edit | None:
        text = correction.text
        if not correction.boxes:
            return Edit(len(self.text), len(self.text), "\n" * bool(self.text) + text)
        rows = np.array([row for row, each in enumerate(self.text) if not each.isspace()], np.intp)
        ours, theirs = self.boxes[rows].astype(float), np.array(correction.boxes, float)[:, None]
        shared = _area(np.maximum(ours, theirs)[..., :2], np.minimum(ours, theirs)[..., 2:])
        areas = _area(ours[:, :2], ours[:, 2:]), _area(theirs[..., :2], theirs[..., 2:])
        overlap = shared / np.maximum(areas[0] + areas[1] - shared, 1)
        best = overlap.max(axis=1, initial=0, keepdims=True)
        is_recut = (best < _SAME_GLYPH) & (2 * shared > np.minimum(*areas))
        hits = is_recut | ((overlap == best) & (best >= _SAME_GLYPH))
        heights = theirs[:, 0, 3] - theirs[:, 0, 1]
        is_slight = heights < _SLIGHT * heights.max()
        if not (hits.any() and (hits.any(axis=1) | is_slight).all()):
            return None
        first, last = np.flatnonzero(hits.any(axis=0))[[0, -1]]
        if not shared[:, first : last + 1].any(axis=0).all():  # other text has come between them
            return None
        start, stop = int(rows[first]), int(rows[last]) + 1
        if stop - start == len(text):
            return Edit(start, stop, text)
        ahead = shared_length(self.text[start:stop], text)  # these were only taken in
        behind = shared_length(self.text[start + ahead : stop][::-1], text[ahead:][::-1])
        return Edit(start + ahead, stop - behind, text[ahead : len(text) - behind])


def correct(page: Page, corrections: Sequence[Correction]) -> Page:
    """Return a freshly read page with the corrections that still find their glyphs on it."""
    if not corrections:
        return page
    transcript = Transcript.of(page)
    located = transcript.locate(corrections)
    blocks = transcript.blocks(located.values(), strokes_of(page))
    return replace(page, blocks=blocks, corrections=tuple(transcript.corrections(located.values())))


def strokes_of(page: Page) -> Strokes:
    return {row: glyph.strokes for row, _, glyph in _glyphs(page) if glyph.strokes}


def shared_length(first: str, second: str) -> int:
    """Return how many characters two texts begin alike with."""
    differing = (n for n, (a, b) in enumerate(zip(first, second, strict=False)) if a != b)
    return next(differing, min(len(first), len(second)))


def _shared_space(first: str, second: str) -> int:
    return min(shared_length(first, second), len(first) - len(first.lstrip()))


def _glyphs(page: Page) -> Iterator[tuple[int, Word, Glyph]]:
    """Yield each character of a page's text that is no white space, as its row and its origin."""
    rows = (row for row, character in enumerate(page.text) if character not in " \n")
    for word in (word for line in page.lines for word in line.words):
        for glyph in word.glyphs:
            yield from ((next(rows), word, glyph) for each in glyph.text if each not in " \n")


def _area(low: NDArray[np.float64], high: NDArray[np.float64]) -> NDArray[np.float64]:
    return np.maximum(high - low, 0).prod(axis=-1)
