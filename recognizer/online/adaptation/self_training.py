"""Unsupervised writer adaptation by self-training: sure readings stand in for labels.

Context settles many cells that the network alone finds hard, and those carry what there is to
learn. An observation is a `Lesson` that nobody gave.
"""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from hashlib import blake2b
from typing import TYPE_CHECKING

from recognizer.hangul import is_syllable
from recognizer.ink.model import Character, Grid, Record
from recognizer.online.given_ink import CleanLine
from recognizer.online.options import DEFAULTS, Engine, Options
from recognizer.online.results import Lesson, Reading

if TYPE_CHECKING:
    from recognizer.online.reader import Recognizer

MOST_OBSERVATIONS = 1500  # bounds the profile, the start and the time to read
MOST_POINTS = 1000  # in an observation: several seconds of a pen, more than a syllable takes
_SURE = 0.9  # against the other candidates
_LEGIBLE = 0.7  # against "none of these" too, which is high for just the ink that has most to teach
_MOST_ALIKE = 8  # of one syllable, or 다 and 이 would crowd out the rest


def observation_id(character: Character) -> str:
    """The same ink always has the same id, so it counts once and can be taken back."""
    return blake2b(character.points.astype("<f8").tobytes(), digest_size=16).hexdigest()


def observations_in(cells: Iterable[tuple[Character, Reading]]) -> list[Lesson]:
    """Return what may be learnt from these readings.

    Only syllables are: what tells `o` from `O` and `0` is not in their shape.
    """
    return [
        Lesson(character, reading.text, id=observation_id(character))
        for character, reading in cells
        if is_syllable(reading.text)
        and _is_sure_unaided(reading)
        and 0 < sum(map(len, character.strokes)) <= MOST_POINTS
    ]


def observe(recognizer: "Recognizer", record: Record, options: Options = DEFAULTS) -> list[Lesson]:
    """Read a record, and return what may be learnt from it. Its label plays no part."""
    if isinstance(record, Grid):
        readings = recognizer.read_record(record, options)
        return observations_in(zip(record.cells, readings, strict=True))
    line = recognizer.read_line(CleanLine.of(record).ink, options)
    return observations_in((each.character, each.reading) for each in line)


def _is_sure_unaided(reading: Reading) -> bool:
    """What was learnt of the hand has no vote, or an error could confirm itself."""
    best, *rivals = (each.scores.total - each.scores.personal for each in reading.candidates)
    odds_against = sum(math.exp(min(best - rival, 0)) for rival in rivals)
    return 1 / (1 + odds_against) >= _SURE and reading.candidates[0].confidence >= _LEGIBLE


def retained(observations: Sequence[Lesson]) -> tuple[Lesson, ...]:
    """Return the latest that fit within the bounds, oldest first."""
    kept: dict[str, Lesson] = {}
    counts: Counter[str] = Counter()
    for each in reversed(observations):
        if each.id not in kept and counts[each.text] < _MOST_ALIKE:
            kept[each.id] = each
            counts[each.text] += 1
    return tuple(kept.values())[:MOST_OBSERVATIONS][::-1]


def adapted_to(
    recognizer: "Recognizer", records: Iterable[Record], options: Options = DEFAULTS
) -> "Recognizer":
    """Read the records as one hand, and return the recognizer for a second pass over them."""
    if options.engine is not Engine.FULL:
        return recognizer
    recognizer = recognizer.adapted(())  # what it has observed may be another's hand
    observations = [each for record in records for each in observe(recognizer, record, options)]
    return recognizer.adapted(retained(observations))
