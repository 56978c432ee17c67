"""Where the network goes wrong on this user's hand, learnt from their lessons without retraining.

Each lesson pulls ink with a similar embedding towards its own graphemes, and away from their rivals
(kernel logistic regression). Most of the pull reaches only ink that is very like the lesson, so
one wrong lesson leaves other characters alone; what many lessons agree on reaches far.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from recognizer.hangul import FINALS, INITIALS, MEDIALS, SYLLABLES
from recognizer.online.network.classifier import INDEX, SYMBOLS, Network, Prediction
from recognizer.online.results import Lesson

Floats = NDArray[np.float32]

_MOST_NOTES = 1000  # bounds the time to learn and to read
_RIVALS = 24
_LARGEST_SHORTFALL = 8.0  # nats; a lesson that the network rejects outright may be a slip
_FAR_PULL, _NEAR_PULL, _NEARNESS = 10.0, 30.0, 4.0
_SOFTNESS = 2.0  # a temperature: a lesson that is read right, but not by much, also pulls
_VERY_LIKE, _UNLIKE = 0.85, 0.65  # cosines to a lesson, between which the habits fade in
_ROUNDS = 12
_CURVATURE = 0.35  # bounds that of the loss, so that every round is a safe Newton step

# A character's traits are its three graphemes, or itself if it is no syllable.
_SHAPE = (len(INITIALS), len(MEDIALS), len(FINALS) + 1)
_SECTIONS = np.cumsum(_SHAPE)
_TRAIT_COUNT = sum(_SHAPE) + len(SYMBOLS)
_TRAITS = np.concatenate(
    [
        np.indices(_SHAPE).reshape(3, len(SYLLABLES)).T + _SECTIONS - _SHAPE,
        np.arange(sum(_SHAPE), _TRAIT_COUNT).repeat(3).reshape(-1, 3),
    ]
)
_SHARES = np.where(_TRAITS[:, 0] < sum(_SHAPE), 1, 0.5).astype(np.float32)
"""A symbol's one trait is listed three times. Halved, it moves about as fast as a syllable."""


class _Note(NamedTuple):
    embedding: Floats
    characters: NDArray[np.intp]
    """The taught one, then its rivals."""
    costs: Floats


@dataclass(frozen=True, eq=False)
class Corrections:
    _notes: Mapping[str, _Note] = field(default_factory=dict)
    _embeddings: Floats | None = None
    _pulls: Floats | None = None

    def taught(self, lessons: Sequence[Lesson], network: Network) -> "Corrections":
        """Return the corrections in exactly these lessons. Known ones are not looked at again."""
        usable = [each for each in lessons if each.text in INDEX and each.character.strokes]
        if not usable:
            return Corrections()
        notes = {each.id: self._notes[each.id] for each in usable if each.id in self._notes}
        new = [lesson for lesson in usable if lesson.id not in notes]
        predictions = network.predict([lesson.character.strokes for lesson in new])
        notes |= {each.id: _note(each, seen) for each, seen in zip(new, predictions, strict=True)}
        kept = _most_telling([notes[lesson.id] for lesson in usable])
        embeddings, characters, costs = map(np.stack, zip(*kept, strict=True))
        return Corrections(
            notes, embeddings, _fit(_likeness(embeddings @ embeddings.T), characters, costs)
        )

    def digest(self) -> dict[str, NDArray]:
        """Return the notes as plain arrays, for `primed`."""
        notes = self._notes.values()
        columns = {f"note_{n}": np.array([getattr(x, n) for x in notes]) for n in _Note._fields}
        return {"noted": np.array(list(self._notes), str), **columns}

    @classmethod
    def primed(cls, arrays: Mapping[str, NDArray]) -> "Corrections":
        """Return no corrections yet, but notes from which `taught` forms them without looking."""
        notes = map(_Note, *(arrays[f"note_{name}"] for name in _Note._fields))
        return cls(dict(zip(arrays["noted"].tolist(), notes, strict=True)))

    def corrected(self, prediction: Prediction, habits: "Corrections | None" = None) -> Floats:
        """Return the network's cost of each of `CHARACTERS`, as it should be for this hand.

        The `habits` give way to the lessons: they have no say on ink that is very like one.
        """
        change, nearest = self._change(prediction)
        if habits and (say := min((_VERY_LIKE - nearest) / (_VERY_LIKE - _UNLIKE), 1)) > 0:
            change = change + say * habits._change(prediction)[0]
        if not change.any():
            return prediction.costs
        initials, medials, finals, symbols = np.split(change, _SECTIONS)
        syllables = initials[:, None, None] + medials[:, None] + finals
        costs = prediction.costs + np.concatenate([syllables.ravel(), 3 * _SHARES[-1] * symbols])
        # Lessons say which character it is, not how surely it is one: keep the total probability.
        return costs + _total_cost(prediction.costs) - _total_cost(costs)

    def _change(self, prediction: Prediction) -> tuple[Floats, float]:
        """Return what to add to each trait's cost, and the cosine to the nearest note."""
        if self._embeddings is None or self._pulls is None:
            return np.zeros(_TRAIT_COUNT, np.float32), 0.0
        cosines = self._embeddings @ _unit(prediction.embedding)
        return -_likeness(cosines) @ self._pulls, float(cosines.max())


def _note(lesson: Lesson, prediction: Prediction) -> _Note:
    truth = INDEX[lesson.text]
    likeliest = prediction.costs.argpartition(_RIVALS + 1)[: _RIVALS + 1]
    characters = np.append(truth, likeliest[likeliest != truth][:_RIVALS])
    costs = prediction.costs[characters] - prediction.costs.min()
    costs[0] = min(costs[0], _LARGEST_SHORTFALL)
    return _Note(_unit(prediction.embedding), characters, costs)


def _most_telling(notes: list[_Note]) -> list[_Note]:
    """Keep the latest, and of the older ones those that the network found hardest."""
    older, latest = notes[: -_MOST_NOTES // 2], notes[-_MOST_NOTES // 2 :]
    older.sort(key=lambda note: note.costs[1:].min() - note.costs[0])
    return older[: _MOST_NOTES // 2] + latest


def _fit(likeness: Floats, characters: NDArray[np.intp], costs: Floats) -> Floats:
    """Return each note's pull on each trait: what it wants, less what it is then believed to be."""
    count = len(likeness)
    places = np.arange(count)[:, None, None] * _TRAIT_COUNT + _TRAITS[characters]
    shares = _SHARES[characters]
    stiffness = _CURVATURE / _SOFTNESS
    damping = np.linalg.inv(np.eye(count, dtype=np.float32) + stiffness * likeness)
    pulls = np.zeros((count, _TRAIT_COUNT), np.float32)
    gains = np.zeros_like(pulls)  # always `likeness @ pulls`
    for _ in range(_ROUNDS):
        odds = np.exp((shares * gains.take(places).sum(axis=2) - costs) / _SOFTNESS)
        surprise = -odds / odds.sum(axis=1, keepdims=True)
        surprise[:, 0] += 1
        wanted = np.bincount(places.ravel(), (shares * surprise).repeat(3), pulls.size)
        shortfall = wanted.reshape(pulls.shape).astype(np.float32) - pulls
        step = damping @ shortfall
        pulls += step
        gains += (shortfall - step) / stiffness
    return pulls


def _unit(embedding: Floats) -> Floats:
    return embedding / np.maximum(np.linalg.norm(embedding), 1e-6)


def _likeness(cosines: Floats) -> Floats:
    return _FAR_PULL * cosines + _NEAR_PULL * np.exp(_NEARNESS * (cosines - 1))


def _total_cost(costs: Floats) -> float:
    least = costs.min()
    return least - np.log(np.exp(least - costs).sum())
