"""A page's text as the user corrects it, still tied to the places that it was read from."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from difflib import SequenceMatcher
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from recognizer.hangul import is_hangul, is_syllable
from recognizer.scan.results import (
    UNREADABLE,
    UNSURE_BELOW,
    Block,
    Box,
    Glyph,
    Guess,
    Line,
    Page,
    Table,
    Word,
)

Positions = NDArray[np.intp]

_GUESSES = 6
_FIELD_GAP = 2.5  # character heights; the engines read what stands further apart as two lines
_MOST_COMPARISONS = 2_000_000  # of pieces of two texts; more would hold up typing
_NUMBER = re.compile(r"[-+]?\d+(?:[-.,:/]\d+)*")
_PIECES = (r".*\n|.+", r"\S+\s*|\s+", r"(?s).")  # lines, then words, then characters
_LONGEST_MISREADING = 3  # characters in a row; to replace more is to reword


class Substitution(NamedTuple):
    """The user has put `text` in the place of one handwritten character."""

    box: Box
    read: str
    text: str


@dataclass(frozen=True, eq=False)
class Transcript:
    """The arrays have a row for each character of `read`, and one for its end.

    They stand in for the page's objects, of which a book has millions: collecting garbage among
    those would stall the pen. A position counts the characters of `text`.
    """

    read: str
    boxes: NDArray[np.int32]  # white space has that of the character before it
    guesses: NDArray[np.str_]
    confidences: NDArray[np.float32]
    text: str
    confirmed: frozenset[int] = frozenset()  # rows that the user has said are right
    wraps: Mapping[int, str] = field(default_factory=dict)
    """The rows of line breaks within a paragraph, and what stands for each in running text."""
    by_hand: tuple[tuple[int, int], ...] = ()  # spans of rows that were read as handwriting
    tables: tuple[Table, ...] = ()

    @classmethod
    def of(cls, page: Page, joints: Iterable[str] = ()) -> "Transcript":
        """`joints` holds what follows each line in running text."""
        text = page.text
        glyphs = (glyph for line in page.lines for glyph in line.glyphs for _ in glyph.text)
        boxes = np.zeros((len(text) + 1, 4), np.int32)
        guesses = np.zeros((len(text) + 1, _GUESSES), "U1")
        confidences = np.zeros(guesses.shape, np.float32)
        box = Box(0, 0, *page.image.shape[1::-1])
        for row, character in enumerate(f"{text} "):
            offered: Sequence[Guess] = [Guess(character, 1.0)]
            if character not in " \n":
                glyph = next(glyphs)
                box, offered = glyph.box, [Guess(character, glyph.confidence), *glyph.guesses[1:]]
            boxes[row] = box
            for column, guess in enumerate(offered[:_GUESSES]):
                guesses[row, column], confidences[row, column] = guess
        ends = (line.end() for line in re.finditer(".+", text))
        wraps = {row: joint for row, joint in zip(ends, joints, strict=False) if joint != "\n"}
        words = (word for line in page.lines for word in line.words)
        spans = zip(re.finditer(r"[^ \n]+", text), words, strict=False)
        by_hand = tuple(span.span() for span, word in spans if word.handwritten)
        return cls(
            text, boxes, guesses, confidences, text, frozenset(), wraps, by_hand, page.tables
        )

    @property
    def corrected(self) -> bool:
        return self.text != self.read

    @property
    def touched(self) -> bool:
        return self.corrected or bool(self.confirmed)

    @property
    def type_size(self) -> float:
        """The usual height of a character, in pixels."""
        return float(np.median(self.boxes[:, 3] - self.boxes[:, 1]))

    def edited(self, text: str) -> "Transcript":
        return replace(self, text=text)

    def confirming(self, position: int) -> "Transcript":
        return replace(self, confirmed=self.confirmed | {int(self._rows[position])})

    def running(self, start: int = 0, end: int | None = None) -> str:
        """A stretch of the text, with the lines of each paragraph joined."""

        def joint(line_break: re.Match[str]) -> str:
            spaces = line_break[0].replace("\n", "")
            row = self._matches[start + line_break.start(1)]
            return line_break[0] if row not in self.wraps else spaces[:1] or self.wraps[row]

        return re.sub(r" ?(?<!\n)(\n)(?!\n) ?", joint, self.text[start:end])

    def box(self, start: int, end: int) -> Box:
        """Where a stretch of the text stands on the page."""
        boxes = self.boxes[self._rows[start:end]]
        return Box(*boxes[:, :2].min(axis=0).tolist(), *boxes[:, 2:].max(axis=0).tolist())

    def candidates(self, position: int) -> tuple[Guess, ...]:
        """What the engine offered for the place of this character, whatever stands there now."""
        row = self._rows[position]
        pairs = zip(self.guesses[row].tolist(), self.confidences[row].tolist(), strict=True)
        return tuple(Guess(*pair) for pair in pairs if pair[0].strip())

    def position_at(self, x: float, y: float) -> int | None:
        """The character at a point of the page, or within its own height of it."""
        left, top, right, bottom = self.boxes[self._rows].T
        across, down = np.maximum(left - x, x - right), np.maximum(top - y, y - bottom)
        away = np.maximum(across, down) + 1e-3 * np.abs(left + right - 2 * x)
        away[[character.isspace() for character in self.text]] = np.inf
        near = away < np.maximum(bottom - top, 8)
        return int(np.where(near, away, np.inf).argmin()) if near.any() else None

    @cached_property
    def unsure(self) -> list[int]:
        """The positions of doubtful characters that have been neither changed nor confirmed."""
        doubted = self._kept & (self.confidences[self._rows, 0] < UNSURE_BELOW)
        return np.flatnonzero(doubted & ~np.isin(self._rows, list(self.confirmed))).tolist()

    @cached_property
    def doubts(self) -> list[tuple[int, int]]:
        """The stretches that need a look. One wrong digit spoils all of its number."""
        numbers = (number.span() for number in _NUMBER.finditer(self.text))
        around = {position: span for span in numbers for position in range(*span)}
        return sorted({around.get(position, (position, position + 1)) for position in self.unsure})

    @cached_property
    def unread(self) -> list[int]:
        """The positions that stand for text which was seen but could not be read."""
        return [mark.start() for mark in re.finditer(UNREADABLE, self.text)]

    def is_handwritten(self, position: int) -> bool:
        row = int(self._rows[position])
        following = bisect_right(self.by_hand, (row, len(self.read)))
        return following > 0 and row < self.by_hand[following - 1][1]

    def substitutions(self) -> Iterator[tuple[int, Substitution]]:
        """Yield, with their positions, the changes that say what some handwriting is."""
        for start, end, first, last in self._changes():
            if end - start == last - first <= _LONGEST_MISREADING:
                for position, row in zip(range(start, end), range(first, last), strict=True):
                    read, text = self.read[row], self.text[position]
                    is_fragment = is_hangul(text) and not is_syllable(text)
                    is_whole = not is_fragment or text in self.guesses[row]
                    is_known = UNREADABLE not in (read, text) and not text.isspace()
                    if is_whole and is_known and self.is_handwritten(position):
                        yield position, Substitution(self.box(position, position + 1), read, text)

    def table_rows(self, position: int | None) -> list[list[str]]:
        """The table at a position, or else all of them with an empty row between."""
        at = None if position is None else self.box(position, position + 1)
        tables = [table for table in self.tables if at and table.cell_at(at)] or self.tables
        lines = [line for block in self.blocks() for line in block.lines]
        return [row for table in tables for row in ([], *table.rows_of(lines))][1:]

    def word_at(self, position: int) -> tuple[int, int]:
        return self._run_at(r"\S+", position)

    def phrase_at(self, position: int) -> tuple[int, int]:
        """The line at a position, as far as any gap so wide that it parts two fields."""
        start, end = self._run_at(r".+", position)
        left, _, right, _ = self.boxes[self._rows[start:end]].T
        cuts = start + 1 + np.flatnonzero(left[1:] - right[:-1] > _FIELD_GAP * self.type_size)
        edges = [start, *cuts.tolist(), end]
        following = max(bisect_right(edges, position), 1)
        return edges[following - 1], edges[following]

    def blocks(self) -> tuple[Block, ...]:
        """The text for export. What the user typed or confirmed is certain."""
        blocks: list[list[Line]] = [[]]
        for line in re.finditer(r"(?m)^.*$", self.text):
            spans = (word.span() for word in re.compile(r"\S+").finditer(self.text, *line.span()))
            if words := tuple(self._word(*span) for span in spans):
                blocks[-1].append(Line(words))
            else:
                blocks.append([])
        return tuple(Block(tuple(lines)) for lines in blocks if lines)

    def _word(self, start: int, end: int) -> Word:
        return Word(tuple(map(self._glyph, range(start, end))), self.is_handwritten(start))

    def _glyph(self, position: int) -> Glyph:
        row = self._rows[position]
        as_read = self._kept[position] and row not in self.confirmed
        guesses = self.candidates(position) if as_read else (Guess(self.text[position], 1.0),)
        return Glyph(Box(*self.boxes[row].tolist()), guesses)

    def _run_at(self, pattern: str, position: int) -> tuple[int, int]:
        start = self.text.rfind("\n", 0, position) + 1
        runs = (run.span() for run in re.compile(pattern).finditer(self.text, start))
        return next((span for span in runs if span[1] > position), (position, position + 1))

    @cached_property
    def _matches(self) -> Positions:
        """For each position, the row that it is unchanged from, or -1."""
        matches = np.full(len(self.text), -1, np.intp)
        for row, position, length in _common(self.read, self.text):
            matches[position : position + length] = range(row, row + length)
        return matches

    @cached_property
    def _kept(self) -> NDArray[np.bool_]:
        return self._matches >= 0

    @cached_property
    def _rows(self) -> Positions:
        """For each position, the row that it was read from, took the place of, or was put by."""
        rows = self._matches.copy()
        for start, end, first, last in self._changes():
            if first == last and start and not self.text[start - 1].isspace():
                first -= 1  # put at the end of a word, and not before the next
            rows[start:end] = first + np.arange(end - start) * (last - first) // (end - start)
        return rows

    def _changes(self) -> Iterator[tuple[int, int, int, int]]:
        """Yield the span of each run of new characters, and that of the rows which it replaces."""
        matches = self._matches
        edges = np.flatnonzero(np.diff(~self._kept, prepend=False, append=False))
        for start, end in edges.reshape(-1, 2).tolist():
            first = int(matches[start - 1]) + 1 if start else 0
            yield start, end, first, int(matches[end]) if end < len(matches) else len(self.read)


def _common(old: str, new: str, depth: int = 0) -> Iterator[tuple[int, int, int]]:
    """Give the start in each, and the length, of the stretches that two texts share."""
    if depth == len(_PIECES) or not old or not new:
        return
    before, after = (re.findall(_PIECES[depth], text) for text in (old, new))
    if len(before) * len(after) > _MOST_COMPARISONS:
        return
    olds, news = ([0, *accumulate(map(len, pieces))] for pieces in (before, after))
    for change, a, b, c, d in SequenceMatcher(None, before, after, autojunk=False).get_opcodes():
        if change == "equal":
            yield olds[a], news[c], olds[b] - olds[a]
        else:
            inner = _common(old[olds[a] : olds[b]], new[news[c] : news[d]], depth + 1)
            yield from ((olds[a] + i, news[c] + j, length) for i, j, length in inner)
