"""How the string engine's costs add up."""

import math
from typing import NamedTuple


class CostWeights(NamedTuple):
    """None is negative, which keeps the search's estimates admissible."""

    edit: float
    """For the edit path: the share of the two strings that it leaves unmatched, or in the classic
    engine its cost."""
    outline: float
    """For the outline. The classic engine has none."""
    tail: float
    """The outline cost beyond which it grows only slowly, so that one odd grapheme is borne."""
    place: float
    split: float
    """For parting two graphemes with the pen down."""
    lift: float
    """For each symbol of a move in the air between them."""
    ligature: float
    """For each box unit of ink between them."""
    detour: float
    """For each unit by which that ink is longer than a straight line."""
    no_final: float
    """A syllable without a final has one cost fewer to pay; this makes up for it."""
    whole: float
    """Likewise for a character of one grapheme, whose cost is also multiplied by..."""
    whole_scale: float
    """...this, since it is the only evidence."""
    whole_syllable: float
    """In place of `whole`, for a syllable that was taught in one piece."""
    cell: float
    """For the character's size and height in its cell."""
    beam: float
    """A cut is dropped if any initial that ends there, or any final that starts there, costs this
    much more than the best at another cut."""


def _floats(**weights: float) -> CostWeights:
    """Kernels are compiled anew for every mix of types."""
    return CostWeights(**{name: float(weight) for name, weight in weights.items()})


# Chosen on the development sets; see docs/internals/string-engine.md.
WEIGHTS = _floats(
    edit=2.5, outline=1, tail=15, place=0.15, split=0, lift=0, ligature=0.06, detour=0.1,
    no_final=9.7, whole=17.5, whole_scale=1.5, whole_syllable=4, cell=1, beam=7,
)  # fmt: skip
CLASSIC_WEIGHTS = _floats(
    edit=2.5, outline=0, tail=0, place=0.9, split=1.9, lift=0.18, ligature=0.15, detour=0.25,
    no_final=0, whole=1.5, whole_scale=1, whole_syllable=2.5, cell=1, beam=math.inf,
)  # fmt: skip
