"""From a labelled record to lessons: which ink is which character of the label."""

from collections.abc import Callable, Sequence
from hashlib import blake2b

from recognizer.ink.layout.cleaning import clean_points
from recognizer.ink.model import Character, Grid, Record, Stroke
from recognizer.online.lines.alignment import align
from recognizer.online.reader import Recognizer
from recognizer.online.results import Lesson

CONTEXT = 3  # characters kept in `Lesson.before`
LONGEST_LINE = 500  # characters; cutting takes their number times that of the strokes
MOST_POINTS = 100_000  # in a character: seven minutes of a fast pen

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
        characters = _cut_as(clean_points(record), label.replace(" ", ""), recognizer())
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
    cost, characters = align(strokes, text, recognizer.line_network)
    if cost > _CONVINCING * len(text):
        unguided = [each.character for each in recognizer.read_line(strokes) if each.strokes]
        if not characters or len(unguided) != len(text):
            return unguided
    return characters


def _name(character: Character, text: str) -> str:
    name = blake2b(text.encode(), digest_size=16)
    for stroke in character.strokes:
        name.update(stroke[:, :2].astype("<f8").tobytes() + b"|")
    return name.hexdigest()
