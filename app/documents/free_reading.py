"""Reading a page's free ink again after each change, through the pipeline that reads any sheet."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from app.documents import imports
from app.documents.free_ink import FreeInk, FreeStroke, layers_of
from app.documents.model import Page
from recognizer.drawing import render
from recognizer.ink.model import FreeLine, Tool, Trace
from recognizer.language.spacing import space_probability
from recognizer.scan.layers import LayerReader, merge_blocks
from recognizer.scan.layout.paragraphs import page_joints
from recognizer.scan.page import PageReader
from recognizer.scan.recognition.kinds import KindReader
from recognizer.scan.results import Box, Correction, Word
from recognizer.sheet import Sheet

if TYPE_CHECKING:
    from recognizer.online.reader import Recognizer

LineCache = dict[tuple[object, ...], tuple[FreeLine, tuple[Word, ...]]]
"""By the identities and the order of a line's strokes, which it keeps alive. The latest is last."""

_LINES_KEPT = 500  # a few full pages


@dataclass(frozen=True)
class _RememberingReader(LayerReader):
    lines: LineCache

    def read_words(self, line: FreeLine) -> tuple[Word, ...]:
        key = (*map(id, line.strokes), *(each.parts for each in line.writing or ()))
        known = key in self.lines
        self.lines[key] = self.lines.pop(key) if known else (line, super().read_words(line))
        if len(self.lines) > _LINES_KEPT:
            del self.lines[next(iter(self.lines))]
        return self.lines[key][1]


def read_ink(page: Page, recognizer: "Recognizer", lines: LineCache) -> Page:
    """Return a page with the text of its ink as that is now, among that of its background."""
    imported = page.imported
    assert imported and imported.reading
    before, under = imported.reading, imported.under or imported.reading
    marker = (each for each in imported.ink.strokes if each.brush.tool is Tool.HIGHLIGHTER)
    highlights = tuple(Trace(each.path, each.brush) for each in marker)  # they make headings
    sheet = Sheet(
        render, under.dpi, size=under.size, elements=highlights, layers=layers_of(imported.ink)
    )
    own = PageReader(KindReader(), layers=_RememberingReader(lambda: recognizer, lines)).read(sheet)
    background = imports.unpack_reading(under)
    read = replace(
        own,
        blocks=tuple(merge_blocks(background.blocks, own.blocks)),
        turned=imported.turned,
        tables=background.tables + own.tables,
        graphics=background.graphics + own.graphics,
    )
    corrections = tuple(_follow(imports.corrections_of(page), before.ink, imported.ink))
    imported = replace(imported, under=under, corrections=corrections)
    joints = page_joints(read, partial(space_probability, recognizer.context_model.language))
    return imports.with_reading(imported, read, under.thumbnail, joints, imported.ink)


def _follow(corrections: Iterable[Correction], old: FreeInk, new: FreeInk) -> Iterator[Correction]:
    """A correction moves with its strokes, and ends when they are erased or written into."""
    now = {each.identity: each for each in new.strokes}
    known = {each.identity for each in old.strokes}
    added = [each for each in new.strokes if each.identity not in known]
    for correction in corrections:
        if not (inked := _inside(old.strokes, correction.boxes)):
            yield correction
        elif all(each.identity in now for each in inked):
            shifts = {tuple(now[each.identity].path[0] - each.path[0]) for each in inked}
            boxes = tuple(box.moved(*map(round, min(shifts))) for box in correction.boxes)
            if len(shifts) == 1 and not _inside(added, boxes):
                yield correction._replace(boxes=boxes)


def _inside(strokes: Iterable[FreeStroke], boxes: Iterable[Box]) -> list[FreeStroke]:
    """Return the strokes of the pen that lie mostly in the boxes."""
    return [
        each
        for box in boxes
        for each in strokes
        if each.bounds[1] < box.bottom and each.bounds[3] > box.top and each.brush.tool is Tool.PEN
        if np.all((box[:2] <= each.path) & (each.path <= box[2:]), axis=1).mean() > 0.5
    ]
