"""Reading a free line with the line network, and with the engine that reads cells."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass

from recognizer.hangul import is_syllable
from recognizer.ink.model import Character, FreeLine
from recognizer.online.lines.decoding import Step, decode
from recognizer.online.lines.guesses import TEXTS, Costs, SegmentCandidates, guesses
from recognizer.online.lines.lattice import SegmentLattice
from recognizer.online.lines.network import LineNetwork
from recognizer.online.lines.own_shapes import OwnShapes
from recognizer.online.lines.rivals import Stretch, doubtful_stretches, with_best_cuts
from recognizer.online.lines.written import SPACE, CutCandidate, WrittenCharacter
from recognizer.online.network.classifier import INDEX, Network, Prediction
from recognizer.online.options import Charset
from recognizer.online.ranking.fusion import ranked
from recognizer.online.ranking.language_context import LanguageContext
from recognizer.online.results import Candidate, Reading, Scores

_JUDGED, _OFFERED = 4.0, 9.0  # nats within which a rival cut is judged, and offered to the user
_SLACK = 2.0  # by which the line network alone may be further out
_RIVALS = 4
_CANDIDATES = 12  # of a symbol
_SYMBOL_INK = 1.3  # no string engine speaks for a symbol's ink, so the networks count more
_TAUGHT = -1.5  # nats by which lessons must favour a reading for it to replace a symbol's


@dataclass(frozen=True)
class FreeLineReader:
    line_network: LineNetwork
    network: Network
    corrected: Callable[[Prediction], Costs]
    language: LanguageContext
    rank: Callable[[Iterable[tuple[Character, Prediction]]], Iterator[Reading]]
    """Brings in the string engine, as for cells."""
    is_taught: bool
    own_shapes: OwnShapes | None = None

    def read(self, inks: Sequence[FreeLine], charset: Charset) -> list[list[WrittenCharacter]]:
        """The language chooses each line's cuts, but the readings are still without context."""
        lines = [
            (lattice, with_best_cuts(path, stretches))
            for lattice, path, stretches in self._search(inks, charset, _JUDGED)
        ]
        if self.own_shapes:
            lines = [(lattice, self.own_shapes.join(lattice, path)) for lattice, path in lines]
        return self._characters(lines)

    def read_rivals(self, ink: FreeLine, charset: Charset) -> list[CutCandidate]:
        """Return the best cut, and then those that differ from it in one stretch."""
        ((lattice, path, stretches),) = self._search([ink], charset, _OFFERED)
        odds = [(1.0, with_best_cuts(path, stretches))]
        for number, (place, (best, *rivals)) in enumerate(stretches):
            for cut in rivals:
                changed = [*stretches[:number], Stretch(place, [cut]), *stretches[number + 1 :]]
                odds.append((cut.probability / best.probability, with_best_cuts(path, changed)))
        total, best_few = sum(each for each, _ in odds), sorted(odds, key=lambda each: -each[0])
        lines = self._characters([(lattice, steps) for _, steps in best_few[:_RIVALS]])
        return [
            CutCandidate(line, p / total) for line, (p, _) in zip(lines, best_few, strict=False)
        ]

    def _search(
        self, inks: Sequence[FreeLine], charset: Charset, margin: float
    ) -> Iterator[tuple[SegmentLattice, list[Step], list[Stretch]]]:
        lattices = SegmentLattice.of_each(inks, self.line_network)
        found = guesses(lattices, self.network, self.corrected, charset, margin + _SLACK)
        for lattice, own in zip(lattices, found, strict=True):
            path, costs = decode(lattice, own, self.language.costs)
            segments = list(zip(own, costs, strict=True))
            yield lattice, path, list(doubtful_stretches(path, segments, self.language, margin))

    def _characters(
        self, lines: Sequence[tuple[SegmentLattice, list[Step]]]
    ) -> list[list[WrittenCharacter]]:
        as_cells = self.rank(
            (Character(lattice.level_ink(guess.spans)), guess.prediction())
            for lattice, path in lines
            for text, guess in path
            if guess and self._is_ranked(text)
        )
        return [
            [
                _written(lattice, text, guess, next(as_cells) if self._is_ranked(text) else None)
                if guess
                else SPACE
                for text, guess in path
            ]
            for lattice, path in lines
        ]

    def _is_ranked(self, text: str) -> bool:
        return is_syllable(text) or self.is_taught


def _written(
    lattice: SegmentLattice, text: str, guess: SegmentCandidates, as_cell: Reading | None
) -> WrittenCharacter:
    character, numbers = Character(lattice.given_ink(guess.spans)), lattice.numbers(guess.spans)
    reading = _reading(text, guess, as_cell)
    return WrittenCharacter(character, numbers, reading, lattice.formula(guess.segment))


def _reading(text: str, guess: SegmentCandidates, as_cell: Reading | None) -> Reading:
    """The line network has already judged size and place, so the reading has no extent."""
    if as_cell:
        best = as_cell.candidates[0]
        if is_syllable(text) or best.text not in INDEX or best.scores.personal < _TAUGHT:
            return Reading(as_cell.candidates)
    columns = guess.texts, guess.costs, guess.personal
    texts, costs, personal = (column[:_CANDIDATES].tolist() for column in columns)
    scores = [
        Scores(network=_SYMBOL_INK * c, personal=p) for c, p in zip(costs, personal, strict=True)
    ]
    return ranked([Candidate(TEXTS[index], 0.0) for index in texts], scores)
