"""From a labelled record to lessons: which ink is which character of the label."""

from collections.abc import Callable, Sequence
from hashlib import blake2b

import numpy as np

from recognizer.ink.model import Character, Grid, Record, Stroke
from recognizer.online.lines.oversegmentation import Piece, pieces_of
from recognizer.online.network.classifier import INDEX
from recognizer.online.ranking.placement import misplacement
from recognizer.online.reader import Recognizer
from recognizer.online.results import Lesson

CONTEXT = 3  # characters kept in `Lesson.before`
LONGEST_LINE = 500  # characters; cutting takes their number times that of the strokes
MOST_POINTS = 100_000  # in a character: seven minutes of a fast pen

_UNKNOWN = 25.0  # nats: the most that a shape costs, since the lesson may be a new form
_OVERLAP = 10.0  # nats for each line height by which a cut runs through ink
_CONVINCING = 8.0  # nats a character, below which a label overrules the unguided cut


class Mismatch(ValueError):
    """The label cannot be shared out over the ink."""


def lessons_in(record: Record, recognizer: Callable[[], Recognizer]) -> list[Lesson]:
    """Return a lesson for each character. The same ink and label always give the same ids.

    Only a free line calls for the recognizer.
    """
    label = "".join(c for c in " ".join((record.label or "").split()) if c.isprintable())
    places = [index for index, text in enumerate(label) if text != " "]
    if isinstance(record, Grid):
        characters = [cell for cell in record.cells if cell.strokes]
    else:
        characters = _cut_as(record.strokes, label.replace(" ", ""), recognizer())
    if len(characters) != len(places):
        raise Mismatch(f"characters in the label: {len(places)}, in the ink: {len(characters)}")
    if any(len(character.points) > MOST_POINTS for character in characters):
        raise Mismatch(f"a character has more than the limit of {MOST_POINTS:,} points")
    return [
        Lesson(ink, label[i], id=_name(ink, label[i]), before=text_before(label, i))
        for ink, i in zip(characters, places, strict=True)
    ]


def text_before(line: str, index: int) -> str:
    """Return the `Lesson.before` of a character. A line starts as a word does."""
    return f" {line[max(0, index - CONTEXT) : index]}"[-CONTEXT:]


def _cut_as(strokes: Sequence[Stroke], text: str, recognizer: Recognizer) -> list[Character]:
    """Cut a line where it reads best as `text`; or, if it plainly is not that, as it reads."""
    if len(text) > LONGEST_LINE:
        raise Mismatch(f"its line is longer than the limit of {LONGEST_LINE} characters")
    if not strokes or not text:
        return []
    cost, pieces = _best_pieces(strokes, text, recognizer)
    if cost > _CONVINCING * len(text):
        unguided = [character for character in recognizer.cut(strokes) if character.strokes]
        if not pieces or len(unguided) != len(text):
            return unguided
    return [Character(piece.strokes) for piece in pieces]


def _best_pieces(
    strokes: Sequence[Stroke], text: str, recognizer: Recognizer
) -> tuple[float, list[Piece]]:
    """Return the cheapest way to cover the line with one piece for each character."""
    pieces = list(pieces_of(strokes))
    # By the strokes and the characters used up: the least cost, and the last piece on that way.
    least = np.full((len(strokes) + 1, len(text) + 1), np.inf)
    last = np.zeros(least.shape, int)
    least[0, 0] = 0
    for number, piece in enumerate(pieces):
        totals = least[piece.start, :-1] + _costs(piece, text, recognizer)
        better = np.flatnonzero(totals < least[piece.end, 1:])
        least[piece.end, better + 1], last[piece.end, better + 1] = totals[better], number
    if least[-1, -1] == np.inf:
        return np.inf, []
    chosen, end = [], len(strokes)
    for count in range(len(text), 0, -1):
        chosen.append(pieces[last[end, count]])
        end = chosen[-1].start
    return float(least[-1, -1]), chosen[::-1]


def _costs(piece: Piece, text: str, recognizer: Recognizer) -> list[float]:
    (prediction,) = recognizer.network.look([piece.strokes])
    overlap = _OVERLAP * max(0, -piece.gap) if piece.start else 0
    shapes = (prediction.costs[INDEX[c]] if c in INDEX else _UNKNOWN for c in text)
    return [
        min(shape, _UNKNOWN) + misplacement(c, piece.place) + overlap
        for c, shape in zip(text, shapes, strict=True)
    ]


def _name(character: Character, text: str) -> str:
    name = blake2b(text.encode(), digest_size=16)
    for stroke in character.strokes:
        name.update(stroke[:, :2].astype("<f8").tobytes() + b"|")
    return name.hexdigest()
