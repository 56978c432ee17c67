"""What a line network's outputs mean."""

from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise

import numpy as np
from numpy.typing import NDArray

from recognizer import hangul

Codes = NDArray[np.intp]

HEIGHT = 32  # pixels of a line as the network sees it; the densest syllables need about 24
STRIDE = 4  # pixels to a frame: narrow enough for "ll" to have a frame between its letters
BLANK, SPACE, CHARACTER = range(3)  # what a frame may hold


@dataclass(frozen=True)
class Alphabet:
    """The characters of one network.

    A frame scores a syllable as initial, medial and final, so that rare ones need no examples of
    their own. Any other character is a symbol, and competes with the initials as an `opening`.
    """

    symbols: str
    syllables: bool = True

    @cached_property
    def openings(self) -> str:
        return self.symbols + (hangul.INITIALS if self.syllables else "")

    @cached_property
    def heads(self) -> tuple[int, ...]:
        """How many outputs a frame has for: what it holds, opening, medial, final, two edges."""
        return 3, len(self.openings), len(hangul.MEDIALS), 1 + len(hangul.FINALS), 2

    @cached_property
    def slices(self) -> tuple[slice, ...]:
        """Where each of the `heads` lies among the outputs."""
        return tuple(slice(*ends) for ends in pairwise(accumulate(self.heads, initial=0)))

    def __contains__(self, character: object) -> bool:
        if not isinstance(character, str):
            return False
        return character in self.symbols or (self.syllables and hangul.is_syllable(character))

    def encode(self, character: str) -> tuple[int, int, int]:
        """Return the opening, the medial and the final. A symbol has -1 for the last two."""
        if not hangul.is_syllable(character):
            return self.symbols.index(character), -1, -1
        initial, medial, final = hangul.decompose(character)
        return (
            len(self.symbols) + hangul.INITIALS.index(initial),
            hangul.MEDIALS.index(medial),
            1 + hangul.FINALS.index(final) if final else 0,
        )

    def decode(self, openings: Codes, medials: Codes, finals: Codes) -> NDArray[np.str_]:
        """Undo `encode` for whole arrays. A symbol's medial and final are ignored."""
        return self._characters[openings, medials, finals]

    @cached_property
    def _characters(self) -> NDArray[np.str_]:
        table = np.empty(self.heads[1:4], "U1")
        table[: len(self.symbols)] = np.array(list(self.symbols))[:, None, None]
        if self.syllables:
            table[len(self.symbols) :].flat[:] = list(hangul.SYLLABLES)
        return table
