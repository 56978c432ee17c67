"""How the string engine's costs add up."""

from typing import NamedTuple


class Weights(NamedTuple):
    """None is negative, which keeps the search's estimates admissible."""

    edit: float
    """For the edit path: for each symbol's share of it, or without outlines for all of it."""
    outline: float
    """For the outline. At zero, every prototype gets an edit path, as in the paper."""
    tail: float
    """The outline cost beyond which it grows only slowly, so that one odd grapheme is borne."""
    place: float
    split: float
    """For parting two graphemes with the pen down."""
    ligature: float
    """For each box unit of ink between them."""
    detour: float
    """For each unit by which that ink is longer than a straight line."""
    no_final: float
    """A syllable without a final has one cost fewer to pay; this makes up for it."""
    whole: float
    """Likewise for a character of one grapheme, whose cost is also multiplied by..."""
    whole_scale: float
    cell: float
    """For the character's size and height in its cell."""


# Both were found by coordinate search; see docs/string-engine.md.
WEIGHTS = Weights(
    edit=6, outline=1, tail=30, place=1, split=1.5, ligature=0.03, detour=0.1,
    no_final=7, whole=14, whole_scale=1.3, cell=1,
)  # fmt: skip
PLAIN_WEIGHTS = Weights(
    edit=1, outline=0, tail=1, place=1, split=1.5, ligature=0.05, detour=0.1,
    no_final=1, whole=4, whole_scale=1.5, cell=1,
)  # fmt: skip
