"""Reading the ink on Heullim's own paper that has no reading yet."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import prod
from typing import TYPE_CHECKING

from app.documents.cuts import Group, LooseInk
from app.documents.ink import character_of
from app.documents.model import Cell, CellLine
from app.documents.overlaid import uncut_runs, with_run
from recognizer.ink.model import FreeLine
from recognizer.online.lines.written import WrittenCharacter, with_marks
from recognizer.online.options import Options
from recognizer.online.results import Reading

if TYPE_CHECKING:
    from recognizer.online.reader import Recognizer


def is_unread(line: CellLine) -> bool:
    return line.uncut or any(not line.cells[n].text and line.cells[n].ink for n in line.stale)


def read_at_once(line: CellLine, recognizer: "Recognizer") -> CellLine:
    """Read its stale cells, with the others as their context."""
    found: dict[bytes, Reading] = {}
    if line.ruled:
        groups, found = read_loose(loose := LooseInk(line), Options(context=False), recognizer)
        line = loose.cut(groups) if line.uncut else line
    cells, alone = list(line.cells), {}
    for index, cell in enumerate(cells):
        if cell.ink and cell.stale and not cell.fixed:
            options = Options(charset=cell.charset)
            alone[index] = found.get(cell.ink.shape) or recognizer.read(cell.character(), options)
        elif cell.text:
            alone[index] = Reading.certain(cell.text)
    voiced = {index: reading for index, reading in alone.items() if reading.text}
    ranked = recognizer.in_context([*voiced.values(), Reading.certain(" ")])
    for index, reading in (alone | dict(zip(voiced, ranked, strict=False))).items():
        cells[index] = cells[index].read_as(reading) if cells[index].stale else cells[index]
    return replace(line, cells=tuple(cells))


def cut_line(
    line: CellLine, options: Options, recognizer: "Recognizer"
) -> tuple[CellLine, dict[bytes, Reading]]:
    """Return it sorted into characters, and the reading of each by its shape."""
    readings: dict[bytes, Reading] = {}
    for run in [*uncut_runs(line)] if line.overlaid else [slice(0, len(line.cells))]:
        loose = LooseInk(replace(line, cells=line.cells[run]))
        groups, found = read_loose(loose, options, recognizer)
        line, readings = with_run(line, run, loose.cut(groups)), readings | found
    return replace(line, uncut=False), readings


def read_loose(
    loose: LooseInk, options: Options, recognizer: "Recognizer"
) -> tuple[list[Group], dict[bytes, Reading]]:
    """Return how a ruled line is best cut, and the reading of each character by its shape."""
    free = _free_line(loose)
    line = with_marks(recognizer.read_line(free, options), free.strokes)
    groups = _groups(line)
    pairs = zip(loose.inks(groups), line, strict=True)
    return groups, {ink.shape: each.reading for ink, each in pairs if ink}


def other_cuts(
    word: CellLine, options: Options, recognizer: "Recognizer"
) -> Iterator[tuple[tuple[Cell, ...], float]]:
    """Yield a word's ink as more or fewer cells, with their texts fixed, and how likely that is."""
    loose = LooseInk(word)
    free = _free_line(loose)
    for line, confidence in recognizer.rival_cuts(free, options):
        is_whole = {n for each in line for n in each.strokes} == set(range(len(free.strokes)))
        if is_whole and len(line) != len(word.cells) and all(each.strokes for each in line):
            cells = (
                replace(Cell(ink).read_as(each.reading), fixed=each.reading.text, stale=True)
                for ink, each in zip(loose.inks(_groups(line)), line, strict=True)
            )
            yield tuple(cells), confidence * prod(w.reading.candidates[0].confidence for w in line)


def _free_line(loose: LooseInk) -> FreeLine:
    strokes = character_of(loose.strokes, boxed=False).strokes
    return FreeLine(strokes, overlaid=loose.line.overlaid)


def _groups(line: Sequence[WrittenCharacter]) -> list[Group]:
    return [list(zip(each.strokes, map(len, each.character.strokes), strict=True)) for each in line]
