"""Paragraph detection: which line ends are only where the text was wrapped."""

import re
from collections.abc import Callable, Sequence
from itertools import pairwise
from statistics import median

from recognizer.hangul import is_syllable
from recognizer.scan.results import Block, Box, Line, Page

# Lengths are in character heights.
_SHORTEST = 8.0  # narrower text is a list or a label, even where its lines end together
_WIDEST_GAP = 2.0  # words that stand further apart are the cells of a row
_SLACK = 1.0  # of a margin, on a photograph or in handwriting
_INDENT = 0.6
_RAGGED = 0.8  # the usual room at a line's end, from which text is taken to wrap at spaces
# The probability from which a space is put. One too many reads better than one too few.
_SPACE, _SPACE_IF_RAGGED = 0.3, 0.05

_ITEM = re.compile(
    r"[-–•·ㆍ*※○●◦□■▪▶◆◇①-⑳㉠-㉻]|\(?(\d{1,2}|[가나다라마바사a-h])[.)](\s|$)|제\s?\d+\s?조"
)
_FIELD = re.compile(r"[^.:]{1,20}:\s")  # of a form or a label: its name, and a colon
_SENTENCE_END = re.compile(r"[.!?:…][”’\"')]*$")


def page_joints(page: Page, space_probability: Callable[[str, str], float]) -> list[str]:
    """Return the `joints` of all its lines. A row of a table never runs on."""

    def is_row(line: Line) -> bool:
        return any(table.cell_at(line.words[-1].box) for table in page.tables)

    found = (joint for block in page.blocks for joint in joints(block, space_probability))
    return ["\n" if is_row(line) else joint for line, joint in zip(page.lines, found, strict=True)]


def joints(block: Block, space_probability: Callable[[str, str], float]) -> list[str]:
    """Return what follows each line in running text: a line break, a space or nothing."""
    lines = block.lines
    words = _word_boxes(lines)
    boxes = [Box.around(line) for line in words]
    size = median(box.height for line in words for box in line)
    # The margin is taken from the lines nearby, since perspective slants it.
    rooms = [
        max(near.right for near in boxes[max(index - 3, 0) : index + 4]) - box.right
        for index, box in enumerate(boxes)
    ]
    full = [
        index
        for index, below in enumerate(lines[1:])
        if boxes[index].width >= _SHORTEST * size
        and rooms[index] < words[index + 1][0].width + _SLACK * size
        and _is_prose(lines[index], words[index], size)
        and not _has_cells(words[index + 1], size)
        and not (_ITEM.match(below.text) or _FIELD.match(below.text))
    ]
    within = {index for index in full if not _SENTENCE_END.search(lines[index].text)}
    # A sentence may end at the margin, but so may each in a list of sentences.
    wrapped = within | {
        index
        for index in full
        if within and boxes[index + 1].left - boxes[index].left < _INDENT * size
    }
    ragged = bool(wrapped) and median(rooms[index] for index in wrapped) > _RAGGED * size
    found = ["\n"] * len(lines)
    for index in wrapped:
        before, after = lines[index].text, lines[index + 1].text
        found[index] = " " if _is_spaced(before, after, ragged, space_probability) else ""
    return found


def _word_boxes(lines: Sequence[Line]) -> list[list[Box]]:
    """Vertical writing is transposed, so that every line runs from left to right."""
    boxes = [[word.box for word in line.words] for line in lines]
    if sum(line.box.height - line.box.width for line in lines) <= 0:
        return boxes
    return [[Box(box.top, box.left, box.bottom, box.right) for box in line] for line in boxes]


def _is_prose(line: Line, words: Sequence[Box], size: float) -> bool:
    letters = sum(map(str.isalpha, line.text))
    return 2 * letters > len(line.glyphs) and not _has_cells(words, size)


def _has_cells(words: Sequence[Box], size: float) -> bool:
    return any(after.left - before.right > _WIDEST_GAP * size for before, after in pairwise(words))


def _is_spaced(
    before: str, after: str, ragged: bool, space_probability: Callable[[str, str], float]
) -> bool:
    if re.search(r"[A-Za-z]-$", before):  # the hyphen stays, as it may belong to the word
        return False
    if not (is_syllable(before[-1]) or is_syllable(after[0])):
        return True  # two numbers must never run together
    return space_probability(before, after) > (_SPACE_IF_RAGGED if ragged else _SPACE)
