"""Where the network goes wrong on this user's hand, learnt without retraining it.

Lessons and observations together give the writer's `Style`. What that leaves wrong of a lesson is
mended by kernel logistic regression: each pulls ink with a similar embedding towards its own
graphemes, and away from their rivals. Most of the pull reaches only ink that is very like the
lesson, so one wrong lesson leaves other characters alone; what many agree on reaches far.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import compress
from operator import is_
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from recognizer.hangul import FINALS, INITIALS, MEDIALS, SYLLABLES
from recognizer.online.network.class_means import ClassMeans, Floats, Indices
from recognizer.online.network.classifier import INDEX, SYMBOLS, Network, Prediction, cheapest
from recognizer.online.network.style import Style
from recognizer.online.results import Lesson

_MOST_NOTES = 1000  # bounds the time to learn and to read
_RIVALS = 24
_LARGEST_SHORTFALL = 8.0  # nats; a lesson that the network rejects outright may be a slip
_FAR_PULL, _NEAR_PULL, _NEARNESS = 10.0, 30.0, 4.0
_SOFTNESS = 2.0  # a temperature: a lesson that is read right, but not by much, also pulls
_VERY_LIKE = 0.85  # the cosine to a lesson above which an observation may not contradict it
_MOST_STYLED = 3000  # the latest lessons, which count in the style
_RESTYLED = 15.0, 4, 32  # the syllables that it ranks: within so many nats, the fewest, the most
_LARGEST_PENALTY = 5.0  # nats of style, so that context can still bring a syllable back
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
    path: Floats
    characters: Indices
    """The taught one, then its rivals."""
    costs: Floats


@dataclass(frozen=True, eq=False)
class Corrections:
    means: ClassMeans
    syllables: str = ""
    """Those that the style was learnt from."""
    _lessons: Mapping[str, _Note] = field(default_factory=dict)
    _observations: Mapping[str, _Note] = field(default_factory=dict)
    _style: Style | None = None
    _embeddings: Floats | None = None
    _pulls: Floats | None = None

    def taught(self, lessons: Sequence[Lesson], network: Network) -> "Corrections":
        """Return the corrections with exactly these lessons. Known ones are not read again."""
        notes = _take_notes(lessons, self._lessons, network)
        if _are_same(notes, self._lessons) and self._pulls is not None:
            return self
        return self._fit(notes, self._observations)

    def adapted(self, observations: Sequence[Lesson], network: Network) -> "Corrections":
        """The same for observations."""
        notes = _take_notes(observations, self._observations, network)
        return self if _are_same(notes, self._observations) else self._fit(self._lessons, notes)

    def digest(self) -> dict[str, NDArray]:
        """Return the lessons' notes as plain arrays, for `primed`."""
        notes = self._lessons.values()
        columns = {f"note_{n}": np.array([getattr(x, n) for x in notes]) for n in _Note._fields}
        return {"noted": np.array(list(self._lessons), str), **columns}

    def primed(self, arrays: Mapping[str, NDArray]) -> "Corrections":
        """Return no corrections yet, but notes from which `taught` forms them without reading."""
        notes = map(_Note, *(arrays[f"note_{name}"] for name in _Note._fields))
        return Corrections(self.means, "", dict(zip(arrays["noted"].tolist(), notes, strict=True)))

    @property
    def trust(self) -> float:
        """How well the writer's style is known, from 0 to 1."""
        return self._style.trust if self._style else 0.0

    def corrected(self, prediction: Prediction) -> Floats:
        """Return the network's cost of each of `CHARACTERS`, as it should be for this hand."""
        costs, (embedding, path) = prediction.costs, prediction.embeddings
        if self._embeddings is not None and self._pulls is not None:
            change = -_likeness(self._embeddings @ _unit(embedding)) @ self._pulls
            initials, medials, finals, symbols = np.split(change, _SECTIONS)
            syllables = initials[:, None, None] + medials[:, None] + finals
            costs = costs + np.concatenate([syllables.ravel(), 3 * _SHARES[-1] * symbols])
            # Lessons say which character it is, not how surely it is one.
            costs += _total_cost(prediction.costs) - _total_cost(costs)
        if self._style:
            likeliest = cheapest(costs[: len(SYLLABLES)], *_RESTYLED)
            shifts = _restyle(self._style, path, likeliest, costs[likeliest])
            costs = costs.copy()
            rest = max(shifts.mean(), 0)  # no syllable gains by having been too unlikely to judge
            costs[: len(SYLLABLES)] += rest
            costs[likeliest] += shifts - rest
        return costs

    def corrected_segment(self, prediction: Prediction) -> Floats:
        """The same for ink that may be cut wrongly: what looks like the writer's syllable gains."""
        costs = self.corrected(prediction)
        if self._style:
            syllables = costs[: len(SYLLABLES)]
            syllables -= self._style.credit(prediction.embeddings.path, int(syllables.argmin()))
        return costs

    def _fit(self, lessons: Mapping[str, _Note], observed: Mapping[str, _Note]) -> "Corrections":
        fitted, taught = Corrections(self.means, "", lessons, observed), list(lessons.values())
        kept = _most_telling(taught)
        samples = [*taught[-_MOST_STYLED:], *_uncontradicted(list(observed.values()), kept)]
        if samples := [note for note in samples if note.characters[0] < len(SYLLABLES)]:
            _, paths, characters, _ = _stack(samples)
            style = Style.fit(self.means, paths, characters[:, 0])
            syllables = "".join(SYLLABLES[number] for number in characters[:, 0])
            fitted = replace(fitted, syllables=syllables, _style=style)
            kept = [_restyled(style, note) for note in kept]
        if not kept:
            return fitted
        embeddings, _, characters, costs = _stack(kept)
        costs -= costs.min(axis=1, keepdims=True)
        costs[:, 0] = np.minimum(costs[:, 0], _LARGEST_SHORTFALL)
        units = _unit(embeddings)
        pulls = _fit_pulls(_likeness(units @ units.T), characters, costs)
        return replace(fitted, _embeddings=units, _pulls=pulls)


def _take_notes(
    lessons: Sequence[Lesson], known: Mapping[str, _Note], network: Network
) -> dict[str, _Note]:
    usable = [each for each in lessons if each.text in INDEX and each.character.strokes]
    new = [x for x in usable if x.id not in known or known[x.id].characters[0] != INDEX[x.text]]
    predictions = network.predict([lesson.character.strokes for lesson in new])
    notes = {each.id: _note(each, seen) for each, seen in zip(new, predictions, strict=True)}
    return {each.id: notes.get(each.id) or known[each.id] for each in usable}


def _are_same(notes: Mapping[str, _Note], others: Mapping[str, _Note]) -> bool:
    return len(notes) == len(others) and all(map(is_, notes.values(), others.values()))


def _note(lesson: Lesson, prediction: Prediction) -> _Note:
    truth = INDEX[lesson.text]
    likeliest = prediction.costs.argpartition(_RIVALS + 1)[: _RIVALS + 1]
    characters = np.append(truth, likeliest[likeliest != truth][:_RIVALS])
    return _Note(*prediction.embeddings, characters, prediction.costs[characters])


def _stack(notes: Sequence[_Note]) -> _Note:
    return _Note(*map(np.stack, zip(*notes, strict=True)))


def _uncontradicted(observations: list[_Note], lessons: list[_Note]) -> list[_Note]:
    if not observations or not lessons:
        return observations
    observed, taught = _stack(observations), _stack(lessons)
    is_alike = _unit(observed.embedding) @ _unit(taught.embedding).T > _VERY_LIKE
    clashes = is_alike & (observed.characters[:, :1] != taught.characters[:, 0])
    return list(compress(observations, ~clashes.any(axis=1)))


def _restyle(style: Style, embedding: Floats, syllables: Indices, costs: Floats) -> Floats:
    """Return what to add to the costs of some syllables. Their total probability stays."""
    shifts = style.costs(embedding, syllables)
    return np.minimum(shifts + _total_cost(costs) - _total_cost(costs + shifts), _LARGEST_PENALTY)


def _restyled(style: Style, note: _Note) -> _Note:
    costs, own = note.costs.copy(), note.characters < len(SYLLABLES)
    if own.any():
        costs[own] += _restyle(style, note.path, note.characters[own], costs[own])
    return note._replace(costs=costs)


def _most_telling(notes: list[_Note]) -> list[_Note]:
    """Keep the latest, and of the older ones those that the network found hardest."""
    older, latest = notes[: -_MOST_NOTES // 2], notes[-_MOST_NOTES // 2 :]
    older.sort(key=lambda note: note.costs[1:].min() - note.costs[0])
    return older[: _MOST_NOTES // 2] + latest


def _fit_pulls(likeness: Floats, characters: Indices, costs: Floats) -> Floats:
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
    return embedding / np.maximum(np.linalg.norm(embedding, axis=-1, keepdims=True), 1e-6)


def _likeness(cosines: Floats) -> Floats:
    return _FAR_PULL * cosines + _NEAR_PULL * np.exp(_NEARNESS * (cosines - 1))


def _total_cost(costs: Floats) -> float:
    least = costs.min()
    return least - np.log(np.exp(least - costs).sum())
