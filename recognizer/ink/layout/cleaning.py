"""From ink as it was left to what the writer meant: the stages that a page and a line share."""

from collections.abc import Container, Iterator, Sequence
from itertools import compress

import numpy as np

from recognizer.ink.layout.frames import find_frames
from recognizer.ink.layout.geometry import Geometry, Indices, turn_upright
from recognizer.ink.layout.insertions import Insertion, find_insertions
from recognizer.ink.layout.kinds import Kinds, StrokeKind
from recognizer.ink.layout.marks import find_marks
from recognizer.ink.layout.specks import find_specks
from recognizer.ink.layout.splicing import close_up, splice
from recognizer.ink.layout.strikes import find_strikes
from recognizer.ink.model import CleanStroke, FreeLine, Stroke


def clean_line(line: FreeLine) -> tuple[CleanStroke, ...]:
    """Return what is to be read of a free line, upright and in one row."""
    if line.overlaid:  # every stroke goes over others, so none can be told for a mark
        return tuple(CleanStroke.as_given(line.strokes))
    if line.writing is not None or not line.strokes:
        return line.writing or ()
    mended, degrees, _ = mend_and_orient(line.strokes)
    ink = UprightInk(mended, degrees)
    return ink.lay_in_row(ink.body)


def clean_points(line: FreeLine) -> list[Stroke]:
    return [stroke.points for stroke in clean_line(line)]


def mend_and_orient(strokes: Sequence[Stroke]) -> tuple[list[CleanStroke], int, Indices]:
    """Return the mended strokes, the direction of most of them, and that of each."""
    # Their kernels are slow to import, and a file may be opened without being read.
    from recognizer.ink.layout.direction import find_directions
    from recognizer.ink.layout.mending import mend

    mended = mend(strokes)
    return mended, *find_directions([stroke.points for stroke in mended])


class UprightInk:
    """Strokes that were written in one direction, turned upright and classified."""

    def __init__(
        self, strokes: Sequence[CleanStroke], degrees: int, writing: Container[int] = ()
    ) -> None:
        """`writing` has the numbers of the given strokes that are known to be no marks."""
        self._is_open = np.array([each.parts[0] not in writing for each in strokes])
        self.strokes = [
            each._replace(points=turn_upright(each.points, degrees)) if degrees else each
            for each in strokes
        ]
        self.kinds: Kinds = np.zeros(len(strokes), np.uint8)
        self._is_body = np.ones(len(strokes), np.bool_)
        self._geometry = Geometry([stroke.points for stroke in self.strokes])
        self._insertions: dict[int, list[Insertion]] = {}
        self._gaps: dict[int, list[int]] = {}
        if len(strokes) > 1:
            self._classify()

    @property
    def body(self) -> list[int]:
        """The writing that is not between the lines. What is struck out still holds its place."""
        return np.flatnonzero(self._is_body).tolist()

    @property
    def geometry(self) -> Geometry:
        """That of the body, which must have some strokes."""
        if len(self._geometry) != self._is_body.sum():
            self._geometry = Geometry(
                [each.points for each in compress(self.strokes, self._is_body)]
            )
        return self._geometry

    def find_added(self, line: Sequence[int]) -> Iterator[Insertion]:
        return (insertion for index in line for insertion in self._insertions.get(index, ()))

    def lay_in_row(self, line: Sequence[int]) -> tuple[CleanStroke, ...]:
        """Put the insertions into a line of the body, and close the gaps of what is struck out."""
        edits = [(each.x, each.words, False) for each in self.find_added(line)]
        for struck in filter(None, map(self._gaps.get, line)):
            edits.append((self.strokes[struck[0]].points[0, 0], struck, True))
        row = [self.strokes[index] for index in line if not self.kinds[index]]
        # From the right, so that what is still to be done stays in its place.
        for x, strokes, is_struck in sorted(edits, reverse=True) if row else ():
            ink = [self.strokes[index] for index in strokes]
            row = close_up(row, ink) if is_struck else splice(row, ink, x)
        return tuple(row)

    def _classify(self) -> None:
        """Frames go first, since they would make the writing in them seem larger than it is."""
        self._take(np.flatnonzero(find_frames(self._geometry)).tolist(), StrokeKind.FRAME)
        self._take_revisions()
        if len(body := self.body) > 1:
            marks = find_marks(self.geometry)
            for index in np.flatnonzero((marks > 0) & (self.kinds[body] == 0)).tolist():
                self._take([body[index]], StrokeKind(marks[index]))
        if len(body := self.body) > 1:
            self._take(
                list(compress(body, find_specks(self.geometry) & (self.kinds[body] == 0))),
                StrokeKind.SPECK,
            )

    def _take_revisions(self) -> None:
        if len(body := np.array(self.body)) < 2:
            return
        ink = self.geometry
        strikes = list(find_strikes(ink, self._is_open[body]))
        for strike in strikes:
            self._take(body[strike.strokes].tolist(), StrokeKind.STRIKE)
            self.kinds[body[strike.struck]] = StrokeKind.STRUCK_OUT
        replaced = []
        free = (self.kinds[body] == 0) & self._is_open[body]
        for caret, words, host, x in find_insertions(ink, strikes, free):
            insertion = Insertion(body[caret].tolist(), body[words].tolist(), int(body[host]), x)
            self._insertions.setdefault(insertion.host, []).append(insertion)
            self._take(insertion.caret, StrokeKind.CARET)
            self._take(insertion.words, StrokeKind.WRITING)
            replaced.append(words[0] - 1)
        for pen, struck in strikes:
            if pen[-1] not in replaced:
                self._gaps[int(body[struck[0]])] = body[struck].tolist()

    def _take(self, strokes: list[int], kind: StrokeKind) -> None:
        strokes = [index for index in strokes if self._is_open[index]]
        self.kinds[strokes], self._is_body[strokes] = kind, False
