"""Reading a free line with the line network, and with the engine that reads cells."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from recognizer.hangul import is_syllable
from recognizer.ink.model import Character, Stroke
from recognizer.language.search import Scorer
from recognizer.online.lines.decoding import decode
from recognizer.online.lines.guesses import TEXTS, Costs, Guess, guesses
from recognizer.online.lines.lattice import Lattice
from recognizer.online.lines.network import LineNetwork
from recognizer.online.lines.written import SPACE, Written
from recognizer.online.network.classifier import INDEX, Network, Prediction
from recognizer.online.options import Charset
from recognizer.online.ranking.fusion import ranked
from recognizer.online.results import Candidate, Reading, Scores

_CANDIDATES = 12  # of a symbol
_TAUGHT = -1.5  # nats by which lessons must favour a reading for it to replace a symbol's


@dataclass(frozen=True)
class LineReader:
    line_network: LineNetwork
    network: Network
    corrected: Callable[[Prediction], Costs]
    language: Scorer
    rank: Callable[[Character, Prediction], Reading]
    """Brings in the string engine, as for a cell."""
    is_taught: bool

    def read(self, strokes: Sequence[Stroke], charset: Charset) -> list[Written]:
        """The language chooses the cuts, but the readings are still without context."""
        lattice = Lattice(strokes, self.line_network)
        found = guesses(lattice, self.network, self.corrected, charset)
        path = decode(lattice, found, self.language)
        return [self._written(lattice, text, guess) if guess else SPACE for text, guess in path]

    def _written(self, lattice: Lattice, text: str, guess: Guess) -> Written:
        spans = lattice.spans(guess.segment)
        reading = self._reading(Character(lattice.level_ink(spans)), text, guess)
        character = Character(lattice.given_ink(spans))
        return Written(character, lattice.numbers(spans), reading, lattice.formula(guess.segment))

    def _reading(self, character: Character, text: str, guess: Guess) -> Reading:
        """The line network has already judged size and place, so the reading has no extent."""
        if is_syllable(text) or self.is_taught:
            as_cell = self.rank(character, guess.prediction()).candidates
            best = as_cell[0]
            if is_syllable(text) or best.text not in INDEX or best.scores.personal < _TAUGHT:
                return Reading(as_cell)
        columns = guess.texts, guess.costs, guess.personal
        texts, costs, personal = (column[:_CANDIDATES].tolist() for column in columns)
        scores = [Scores(network=c, personal=p) for c, p in zip(costs, personal, strict=True)]
        return ranked([Candidate(TEXTS[index], 0.0) for index in texts], scores)
