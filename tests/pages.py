"""Pages as a reader might give them, without any reading."""

import re

import numpy as np

from recognizer.scan.results import Block, Box, Glyph, Guess, Line, Page, Word

SIDE = 20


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
