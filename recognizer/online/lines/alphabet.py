"""What the outputs of the line network mean."""

import string
from enum import IntEnum

from recognizer.hangul import FINALS, INITIALS, JAMO, MEDIALS, SYLLABLES, is_syllable

NOT_TEXT = "\ufffd"
"""A doodle, or writing that was scribbled out."""
SIGNS = "•·…→←↑↓↔⇒⇔↳▷○△□☆♡※✓☑①②③④⑤⑥⑦⑧⑨℃₩×÷±≈≠≤≥∈∞∫∂∴∵Σαβδεηθλμπσ"
_ASCII = string.digits + string.ascii_letters + string.punctuation.replace("`", "")
SYMBOLS = _ASCII + JAMO + SIGNS + NOT_TEXT

OPENINGS = len(SYMBOLS) + len(INITIALS)
"""A syllable is scored as initial, medial and final. A symbol competes with the initials."""
ENDINGS = 1 + len(FINALS)


class Boundary(IntEnum):
    """How a frame of the pen's path stands to the one before it."""

    SAME_CHARACTER = 0
    NEW_CHARACTER = 1
    NEW_WORD = 2
    DELAYED = 3  # a dot or a bar for an earlier character


HEADS = (len(Boundary), 2, 2, OPENINGS, len(MEDIALS), ENDINGS)
"""The outputs of a frame: boundary; CTC blank or not; prose or formula; opening, medial, final."""


def encode(character: str) -> tuple[int, int, int]:
    """Return the opening, the medial and the final. A symbol has -1 for the last two."""
    if not is_syllable(character):
        return SYMBOLS.index(character), -1, -1
    rest, final = divmod(ord(character) - ord(SYLLABLES[0]), ENDINGS)
    initial, medial = divmod(rest, len(MEDIALS))
    return len(SYMBOLS) + initial, medial, final
