"""The parts of a page's outline."""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

from recognizer.confidence import UNREADABLE
from recognizer.scan.results import Box, Glyph, Guess, Line, Word

Spans = tuple[str | Box, ...]
"""Text with its line breaks. A box stands for a formula, or other writing that was not read."""

_WIDE = 1.3  # for its height; anything narrower is one character, and no use as a picture


class Heading(NamedTuple):
    box: Box
    spans: Spans
    level: int  # from 1


class Paragraph(NamedTuple):
    box: Box
    spans: Spans


class ListItem(NamedTuple):
    box: Box  # of its first line
    spans: Spans
    depth: int = 0
    number: int | None = None
    is_checked: bool | None = None  # None if it has no check box


class TableText(NamedTuple):
    box: Box
    rows: tuple[tuple[Spans, ...], ...]


class Illustration(NamedTuple):
    box: Box
    labels: tuple[Line, ...] = ()


Element = Heading | Paragraph | ListItem | TableText | Illustration


def unread_word(box: Box) -> Word:
    return Word((Glyph(box, (Guess(UNREADABLE, 0.0),)),), handwritten=True)


def spans_of(line: Line) -> Iterator[str | Box]:
    for index, word in enumerate(line.words):
        yield " " if index else ""
        box = word.box
        is_unread = word.text == UNREADABLE and (word.handwritten or box.width > _WIDE * box.height)
        yield box if is_unread else re.sub(r"\s", " ", word.text)


def join_spans(spans: Iterable[str | Box]) -> Spans:
    joined: list[str | Box] = []
    for is_text, run in groupby(filter(None, spans), lambda span: isinstance(span, str)):
        parts = list(run)
        joined += ["".join(map(str, parts))] if is_text else parts
    return tuple(joined)
