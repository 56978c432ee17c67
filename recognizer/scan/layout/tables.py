"""Table structure recognition: cells from a grid of rules, or from columns that line up."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from statistics import median

import cv2
import numpy as np

from recognizer.scan.layout.gutters import middle
from recognizer.scan.layout.reading_order import arrange, phrases
from recognizer.scan.preprocess.normalize import flatten, rectangle
from recognizer.scan.results import Block, Box, Gray, Line, Table, TableCell

_FAINTEST_RULE = 25  # darkness
_MOST_LINES = 12  # a cell with more is a column of a framed page
_CELL_GAP = 1.5  # character heights between the cells of a table without rules


def ruled_tables(grey: Gray, scale: float, skew: float, lines: Sequence[Line]) -> list[Table]:
    """`grey` is the page of the `lines` at `scale`, and leans by `skew` degrees."""
    if len(lines) < 2:
        return []
    size = scale * median(word.box.height for line in lines for word in line.words)
    levelling = cv2.getRotationMatrix2D(np.divide(grey.shape[::-1], 2), skew, 1)
    darkness = flatten(grey, max(size, 12))
    if abs(skew) > 0.1:
        darkness = cv2.warpAffine(darkness, levelling, grey.shape[::-1])
    back = cv2.invertAffineTransform(levelling) / scale

    def on_page(box: Box) -> Box:
        middle = back @ ((box.left + box.right) / 2, (box.top + box.bottom) / 2, 1)
        half = np.array([box.width, box.height]) / 2 / scale
        return Box(*np.r_[middle - half, middle + half].round().astype(int).tolist())

    grids = (number_cells(boxes, size / 2) for boxes in _grids(darkness, size))
    tables = (Table(tuple(cell._replace(box=on_page(cell.box)) for cell in g)) for g in grids if g)
    return [table for table in tables if holds_a_table(table, lines)]


def _grids(darkness: Gray, size: float) -> Iterator[list[Box]]:
    """Yield the cells of each network of rules. Many Korean tables are open at the sides."""
    ink = cv2.compare(cv2.dilate(darkness, rectangle(2, 2)), _FAINTEST_RULE, cv2.CMP_GT)
    across = cv2.morphologyEx(ink, cv2.MORPH_OPEN, rectangle(2.2 * size, 1), borderValue=0)
    across = cv2.morphologyEx(across, cv2.MORPH_TOPHAT, rectangle(1, 0.45 * size + 2))
    down = cv2.morphologyEx(ink, cv2.MORPH_OPEN, rectangle(1, 1.45 * size), borderValue=0)
    down = cv2.morphologyEx(down, cv2.MORPH_TOPHAT, rectangle(0.45 * size + 2, 1))
    if not across.any() or not down.any():
        return
    rules = cv2.dilate(across, rectangle(7, 1)) | cv2.dilate(down, rectangle(1, 7))
    _, labels, networks, _ = cv2.connectedComponentsWithStats(rules)
    for label, (left, top, width, height, _) in enumerate(networks[1:].tolist(), 1):
        if min(width, height) > 2.5 * size:
            holes = (labels[top : top + height, left : left + width] != label).view(np.uint8)
            found = cv2.connectedComponentsWithStats(holes, connectivity=4)[2][1:].tolist()
            yield [
                Box(x, y, x + w, y + h).moved(left, top)
                for x, y, w, h, area in found
                if min(w, h) > 0.8 * size and area > 0.7 * w * h
            ]


def number_cells(boxes: Sequence[Box], tolerance: float) -> list[TableCell]:
    """A row or a column starts wherever some cell does. Return none if the cells overlap."""

    def starts(edges: list[int]) -> np.ndarray:
        return np.array([b for a, b in pairwise([-np.inf, *sorted(edges)]) if b - a > tolerance])

    rows, columns = starts([box.top for box in boxes]), starts([box.left for box in boxes])
    taken, cells = np.zeros((len(rows), len(columns)), int), []
    for box in boxes:
        row, below = rows.searchsorted((box.top + 0.5, box.bottom - tolerance)).tolist()
        column, beside = columns.searchsorted((box.left + 0.5, box.right - tolerance)).tolist()
        cell = TableCell(
            box, row - 1, column - 1, max(below - row, 0) + 1, max(beside - column, 0) + 1
        )
        taken[cell.row : cell.row + cell.rows, cell.column : cell.column + cell.columns] += 1
        cells.append(cell)
    is_grid = min(taken.shape) > 1 and taken.max() == 1 and taken.mean() > 0.85
    return sorted(cells, key=lambda cell: (cell.row, cell.column)) if is_grid else []


def holds_a_table(table: Table, lines: Sequence[Line]) -> bool:
    """On manuscript paper and graph paper, words run on from cell to cell."""
    contents = [parts for parts in table.contents(lines).values() if parts]
    words = [word for parts in contents for part in parts for word in part.words]
    crossing = sum(
        len(w.glyphs)
        for w in words
        if table.cell_at(w.glyphs[0].box) != table.cell_at(w.glyphs[-1].box)
    )
    is_squares = crossing > 0.2 * sum(len(word.glyphs) for word in words)
    return len(contents) > 2 and max(map(len, contents)) <= _MOST_LINES and not is_squares


def arrange_with_tables(
    lines: Sequence[Line], ruled: Sequence[Table], gutter: float
) -> tuple[tuple[Block, ...], tuple[Table, ...]]:
    """Return the blocks in reading order, with one for each ruled table; and all the tables."""
    held = []
    for table in sorted(ruled, key=lambda table: table.box.top):
        contents = table.contents(lines)
        inside = {word for parts in contents.values() for part in parts for word in part.words}
        rests = (tuple(word for word in line.words if word not in inside) for line in lines)
        lines = [Line(words) for words in rests if words]
        if inside:
            held.append((table, _row_by_row(contents, gutter)))
    blocks = list(arrange(lines, gutter))
    aligned = [table for block in blocks for table in _aligned_tables(block)]
    for table, block in held:
        above = (n for n, other in enumerate(blocks, 1) if _is_above(other.box, table.box))
        blocks.insert(max(above, default=0), block)
    tables = sorted([*(table for table, _ in held), *aligned], key=lambda table: table.box.top)
    return tuple(blocks), tuple(tables)


def _is_above(box: Box, other: Box) -> bool:
    return box.top < other.top and box.left < other.right


def _row_by_row(contents: dict[TableCell, list[Line]], gutter: float) -> Block:
    """A row is one line, unless a cell of it has several: then each cell stays whole."""
    lines: list[Line] = []
    for _, row in groupby(contents, lambda cell: cell.row):
        cells = [[line for b in arrange(contents[c], gutter) for line in b.lines] for c in row]
        parts = [line for cell in cells for line in cell]
        if max(map(len, cells)) == 1:
            parts = [Line(tuple(word for part in parts for word in part.words))]
        lines += parts
    return Block(tuple(lines))


def _aligned_tables(block: Block) -> Iterator[Table]:
    """Three rows or more, with wide gaps in the same places."""
    size = median(line.box.height for line in block.lines)
    rows = [[part.box for part in phrases(line, _CELL_GAP * size)] for line in block.lines]
    for is_row, group in groupby(rows, lambda boxes: len(boxes) > 1):
        run = list(group)
        boxes = sorted(box for row in run for box in row)
        reached = np.maximum.accumulate([box.right for box in boxes]).tolist()
        gaps = zip(reached, boxes[1:], strict=False)
        walls = [(right + box.left) // 2 for right, box in gaps if box.left - right > size / 2]
        if is_row and len(run) > 2 and walls:
            yield Table(tuple(_cells(run, walls)))


def _cells(rows: Sequence[Sequence[Box]], walls: Sequence[int]) -> Iterator[TableCell]:
    """Each column has its own floors, since in a photograph the rows slope."""
    left, top, right, bottom = Box.around(box for row in rows for box in row)
    columns = list(pairwise([left, *walls, right]))
    levels = np.array([[_level_at(sum(ends) / 2, row) for ends in columns] for row in rows])
    floors = ((levels[:-1] + levels[1:]) / 2).round().astype(int).tolist()
    edges = [top] * len(columns), *floors, [bottom] * len(columns)
    for row, (tops, bottoms) in enumerate(pairwise(edges)):
        for column, (x0, x1) in enumerate(columns):
            yield TableCell(Box(x0, tops[column], x1, bottoms[column]), row, column)


def _level_at(x: float, row: Sequence[Box]) -> float:
    return float(np.interp(x, [(box.left + box.right) / 2 for box in row], [*map(middle, row)]))
