"""Pages as a reader might give them, without any reading."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np

from app.documents.imports import with_reading
from app.documents.model import Import
from recognizer.scan.results import Block, Box, Glyph, Guess, Line, Page, Word
from recognizer.sheet import Source

SIDE = 20


def imported(text, source=None, number=1, count=1, joints=(), tables=(), graphics=(), **how):
    """A page of a document that has been imported and read."""
    page = replace(read_as(text, **how), tables=tables, graphics=graphics)
    source = source or Source(Path("page.png"), b"picture")
    return with_reading(Import(source, number, count), page, b"", joints)


def read_as(text, unsure="", inked=False, origin=(0, 0)):
    """Each character is a square, and each line is two of them high."""

    def glyph(character, column, row):
        box = Box(0, 0, SIDE, SIDE).moved(origin[0] + column * SIDE, origin[1] + 2 * row * SIDE)
        confidence = 0.5 if character in unsure else 0.99
        strokes = (np.array([box[:2], box[2:]], float),) * inked
        return Glyph(box, (Guess(character, confidence), Guess("뷁", 0.01)), strokes)

    blocks = [[]]
    for row, line in enumerate(text.splitlines()):
        words = tuple(
            Word(tuple(glyph(line[n], n, row) for n in range(*word.span())), inked)
            for word in re.finditer(r"\S+", line)
        )
        blocks[-1].append(Line(words)) if words else blocks.append([])
    image = np.full((400, 400), 255, np.uint8)
    return Page(image, tuple(Block(tuple(lines)) for lines in blocks if lines))
