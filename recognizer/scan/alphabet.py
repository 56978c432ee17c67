"""What a line network's outputs mean."""

from dataclasses import dataclass
from functools import cached_property

from recognizer import hangul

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

    def __contains__(self, character: str) -> bool:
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

    def decode(self, opening: int, medial: int, final: int) -> str:
        if opening < len(self.symbols):
            return self.symbols[opening]
        ending = hangul.FINALS[final - 1] if final else ""
        return hangul.compose(self.openings[opening], hangul.MEDIALS[medial], ending)
