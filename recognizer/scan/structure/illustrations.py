"""The parts of a page that only a picture can show: drawings, and formulas that were not read."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from recognizer.confidence import UNREADABLE
from recognizer.scan.layout.reading_order import phrases
from recognizer.scan.results import (
    Block,
    Box,
    Graphic,
    GraphicKind,
    Line,
    Page,
    Word,
)
from recognizer.scan.structure.elements import Illustration, unread_word
from recognizer.scan.structure.markers import find_marker
from recognizer.scan.structure.measures import (
    count_sure_letters,
    group_touching,
    grow,
    is_scrap,
    measure_prose,
    share_within,
)

_LABEL = 0.6  # of a line lies within the drawing that it labels
_LONGEST_LABEL = 12  # letters
_MOST_PRINT = 0.3  # of a drawing's area
_APART = 2.0  # heights of its line
_GUESSED = 0.6  # a confidence; an equation with two such signs is seldom right
_UNREAD = 0.4  # of a line's width


def with_fractions_in_lines(page: Page) -> Page:
    """Make each fraction an unread word of the line that it stands in, if there is one."""
    added: dict[Line, list[Word]] = {}
    others = []
    for graphic in page.graphics:
        lines = page.lines if graphic.kind is GraphicKind.FORMULA else ()
        if line := next((line for line in lines if _stands_in(line, graphic.box)), None):
            added.setdefault(line, []).append(unread_word(graphic.box))
        else:
            others.append(graphic)

    def complete(line: Line) -> Line:
        words = list(line.words)
        for word in added.get(line, ()):
            if not any(_shows(each, word.box) for each in line.words):
                words.insert(sum(each.box.left < word.box.left for each in words), word)
        return Line(tuple(words))

    blocks = (Block(tuple(map(complete, block.lines))) for block in page.blocks)
    return replace(page, blocks=tuple(blocks), graphics=tuple(others)) if added else page


def with_labels_apart(page: Page) -> Page:
    """Cut the lines that run from the text beside a drawing on into its labels."""
    drawings = page.boxes_of(GraphicKind.DRAWING)

    def cut(line: Line) -> Iterator[Line]:
        parts = phrases(line, _APART * line.box.height)
        for _, run in groupby(parts, lambda e: [share_within(e.box, d) > _LABEL for d in drawings]):
            yield Line(tuple(word for part in run for word in part.words))

    blocks = (Block(tuple(e for line in block.lines for e in cut(line))) for block in page.blocks)
    return replace(page, blocks=tuple(blocks)) if drawings else page


def find_illustrations(
    lines: Sequence[Line], graphics: Sequence[Graphic], size: float
) -> Iterator[tuple[Illustration | Line, list[Line]]]:
    """Yield each with the lines that it shows. A formula is a line of one unread word."""
    left, printed = list(lines), [line for line in lines if not line.handwritten]
    for kind, box in graphics:
        # Strokes over print mark it up, and hide none of it.
        if kind is GraphicKind.DRAWING and measure_prose(box, printed) < _MOST_PRINT:
            held = [line for line in left if _belongs_to(box, line, size)]
            left = [line for line in left if line not in held]
            around = Box.around([box, *(grow(line.box, size / 2) for line in held)])
            yield Illustration(around, tuple(e for e in held if _is_label(e))), held
    fractions = [box for kind, box in graphics if kind is GraphicKind.FORMULA]
    terms = [line for line in left if _may_be_formula(line) and not find_marker(line, size)]
    boxes = [*(line.box for line in terms), *fractions]
    for group in group_touching([grow(box, size, 0.1 * size) for box in boxes]):
        held = [terms[index] for index in group if index < len(terms)]
        if len(held) < len(group) or any(map(_is_unread, held)):
            yield Line((unread_word(Box.around(boxes[index] for index in group)),)), held


def _shows(word: Word, fraction: Box) -> bool:
    return word.text == UNREADABLE and share_within(fraction, word.box) > 0.95


def _stands_in(line: Line, fraction: Box) -> bool:
    left, top, right, bottom = grow(line.box, 2 * line.box.height, 0)
    is_level = 2 * top < fraction.top + fraction.bottom < 2 * bottom
    return is_level and fraction.left < right and left < fraction.right


def _belongs_to(drawing: Box, line: Line, size: float) -> bool:
    """A sentence that reaches out of a drawing is a note beside it."""
    if count_sure_letters(line) > _LONGEST_LABEL:
        return share_within(line.box, drawing) > 0.9
    return share_within(line.box, grow(drawing, size)) > _LABEL


def _is_label(line: Line) -> bool:
    return line.text != UNREADABLE and not is_scrap(line)


def _may_be_formula(line: Line) -> bool:
    """What is sure, as all is that the user has corrected, stays text."""
    is_doubtful = any(glyph.unsure for glyph in line.glyphs)
    return (line.handwritten or "=" in line.text) and is_doubtful and not count_sure_letters(line)


def _is_unread(line: Line) -> bool:
    unread = sum(glyph.box.width for glyph in line.glyphs if glyph.text == UNREADABLE)
    if "=" not in line.text:
        return unread > _UNREAD * line.box.width
    return unread > 0 or sum(glyph.confidence < _GUESSED for glyph in line.glyphs) > 1
