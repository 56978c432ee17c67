"""The panel's paper as one run of text, in which a gap of any width is one space."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from app.documents.model import BLANK, Cell, CellLine, Gap, Joint, Page, Place
from recognizer.hangul import is_syllable
from recognizer.online.options import Charset


class Letter(NamedTuple):
    """A character or a space. Ink that is still unread has no text."""

    text: str
    place: Place
    cell: Cell
    guessed: bool = False
    """A space that the language put there, and may take away as more is written."""

    @property
    def is_gap(self) -> bool:
        return self.text == " " and not self.cell.fixed


def letters_of(page: Page) -> list[Letter]:
    letters: list[Letter] = []
    gap: Letter | None = None
    for number, line in enumerate(page.lines):
        for index, cell in enumerate(line.written):
            place = Place(number, index)
            if cell.blank and cell.text:
                gap = gap or Letter(" ", place, cell, cell.gap is Gap.SPACE and not cell.pinned)
            elif not cell.void:
                if gap and letters and _are_apart(letters[-1].cell, cell):
                    letters.append(gap)
                letters.append(Letter(cell.text, place, cell))
                gap = None
        if (joint := page.joint(number)) is not Joint.NONE:
            guessed = joint is Joint.SPACE and not line.pinned
            gap = gap or Letter(" ", Place(number, len(line.written)), BLANK, guessed)
    return letters


def _are_apart(before: Cell, after: Cell) -> bool:
    in_address = before.charset is after.charset is Charset.ADDRESS
    return not in_address and " " not in (before.fixed, after.fixed)


def text_of(letters: Iterable[Letter]) -> str:
    return "".join(letter.text for letter in letters)


def before_last_word(letters: Sequence[Letter]) -> Sequence[Letter]:
    """An address or a number may go on across a guessed space, and is read best as a whole."""
    for index in reversed(range(1, len(letters) - 1)):
        if letters[index].text == " " and (
            not letters[index].guessed or is_syllable(letters[index - 1].text)
        ):
            return letters[:index]
    return []


def settled(page: Page, last: Place) -> dict[int, CellLine]:
    """Return the lines that change if all up to a cell is to be read no more."""

    def settle(cell: Cell) -> Cell:
        if cell.gap in (Gap.SPACE, Gap.NONE):
            return cell if cell.pinned else replace(cell, pinned=True)
        is_open = cell.ink and cell.text and not (cell.fixed or cell.stale)
        return replace(cell, fixed=cell.text, pinned=True) if is_open else cell

    lines = {}
    for number, line in enumerate(page.lines[: last.line + 1]):
        new = _changed(line, last.cell + 1 if number == last.line else len(line.cells), settle)
        if number < last.line and not line.pinned:
            new = replace(new, pinned=True)
        if new is not line:
            lines[number] = new
    return lines


def without_start(page: Page, last: Place) -> Page:
    """Clear the paper up to a cell. The rest of the ink stays where it is."""
    lines = []
    for number, line in enumerate(page.lines):
        count = len(line.cells) if number < last.line else (last.cell + 1) * (number == last.line)
        if line.ruled or line.overlaid:
            lines.append(replace(line, cells=line.cells[count:]))
        else:
            lines.append(_changed(line, count, lambda cell: cell if cell.gap else BLANK))
    return Page(tuple(lines)) if any(line.written for line in lines) else Page()


def _changed(line: CellLine, count: int, change: Callable[[Cell], Cell]) -> CellLine:
    cells = (*map(change, line.cells[:count]), *line.cells[count:])
    return line if cells == line.cells else replace(line, cells=cells)
