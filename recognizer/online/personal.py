"""Where the network goes wrong on this user's hand, learnt from their lessons without retraining.

Each lesson leaves a note beside its gist: which graphemes deserved more belief, and which less.
Ink with a similar gist gets the same correction (kernel ridge regression). A note reaches only
ink that resembles its lesson, so one wrong lesson leaves other characters alone.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from recognizer.hangul import FINALS, INITIALS, MEDIALS, SYLLABLES
from recognizer.online.network import INDEX, Impression, Network
from recognizer.online.results import Lesson

Floats = NDArray[np.float32]

_SHAPE = (len(INITIALS), len(MEDIALS), len(FINALS) + 1)
_SECTIONS = np.cumsum(_SHAPE)
_MOST_NOTES = 1500  # the latest lessons; bounds the time to learn and to read
_MARGIN = 4.0  # nats by which the taught character should have led
_LARGEST = 14.0
_LOCALITY = 4.0
_RIDGE = 0.15


class _Note(NamedTuple):
    gist: Floats
    wanted: Floats
    """The change of cost for each initial, medial and final, then for each other character."""


@dataclass(frozen=True, eq=False)
class Habits:
    _notes: Mapping[str, _Note] = field(default_factory=dict)
    _gists: Floats | None = None
    _strengths: Floats | None = None

    def taught(self, lessons: Sequence[Lesson], network: Network) -> "Habits":
        """Return the habits in exactly these lessons. Known ones are not looked at again."""
        usable = [each for each in lessons if each.text in INDEX and each.character.strokes]
        usable = usable[-_MOST_NOTES:]
        if not usable:
            return Habits()
        notes = {each.id: self._notes[each.id] for each in usable if each.id in self._notes}
        new = [lesson for lesson in usable if lesson.id not in notes]
        impressions = network.look([lesson.character.strokes for lesson in new])
        for lesson, impression in zip(new, impressions, strict=True):
            notes[lesson.id] = _Note(_unit(impression.gist), _wanted(impression, lesson.text))
        gists, wanted = (np.stack(column) for column in zip(*notes.values(), strict=True))
        likeness = _likeness(gists @ gists.T) + _RIDGE * np.eye(len(gists), dtype=np.float32)
        return Habits(notes, gists, np.linalg.solve(likeness, wanted))

    def digest(self) -> dict[str, NDArray]:
        """Return the notes as plain arrays, for `primed`."""
        return {
            "noted": np.array(list(self._notes), str),
            "gists": np.array([note.gist for note in self._notes.values()], np.float32),
            "wanted": np.array([note.wanted for note in self._notes.values()], np.float32),
        }

    @classmethod
    def primed(cls, arrays: Mapping[str, NDArray]) -> "Habits":
        """Return no habits, but ones that `taught` can form from these notes without looking."""
        notes = map(_Note, arrays["gists"], arrays["wanted"])
        return cls(dict(zip(arrays["noted"].tolist(), notes, strict=True)))

    def corrections(self, impression: Impression) -> Floats:
        """Return what to add to the network's cost of each of `CHARACTERS`."""
        if self._gists is None or self._strengths is None:
            return np.zeros_like(impression.costs)
        change = _likeness(self._gists @ _unit(impression.gist)) @ self._strengths
        initials, medials, finals, others = np.split(change, _SECTIONS)
        syllables = initials[:, None, None] + medials[:, None] + finals
        return np.concatenate([syllables.ravel(), others])


def _unit(gist: Floats) -> Floats:
    return gist / max(np.linalg.norm(gist), 1e-6)


def _likeness(cosines: Floats) -> Floats:
    return np.exp(_LOCALITY * (cosines - 1))


def _wanted(impression: Impression, text: str) -> Floats:
    """Share out the shortfall against each rival: half makes it dearer, half the truth cheaper."""
    syllables = impression.costs[: len(SYLLABLES)].reshape(_SHAPE)
    others = impression.costs[len(SYLLABLES) :]
    index = INDEX[text]
    if index >= len(SYLLABLES):
        change = _shares(np.append(others, syllables.min()), index - len(SYLLABLES))
        return np.concatenate(
            [np.full(_SHAPE[0], change[-1]), np.zeros(sum(_SHAPE[1:])), change[:-1]],
            dtype=np.float32,
        )
    roles = [syllables.min(axis=axes) for axes in ((1, 2), (0, 2), (0, 1))]
    truths = np.unravel_index(index, _SHAPE)
    changes = [_shares(costs, int(truth)) for costs, truth in zip(roles, truths, strict=True)]
    rivals = _shares(np.append(others, syllables.min()), len(others))[:-1]
    return np.concatenate([*changes, 2 * rivals], dtype=np.float32)


def _shares(costs: Floats, truth: int) -> Floats:
    costs = np.minimum(costs, costs.min() + _LARGEST)
    change = np.maximum(costs[truth] + _MARGIN - costs, 0) / 2
    change[truth] = 0
    change[truth] = -change.max()
    return change
