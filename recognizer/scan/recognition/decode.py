"""From a line network's frames to characters, with the language model settling the doubts."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import NDArray

from recognizer import hangul
from recognizer.language.ngram import LanguageModel
from recognizer.language.search import Beam, beam_search, confusion_network
from recognizer.scan.recognition.alphabet import CHARACTER, HEIGHT, SPACE, STRIDE, Alphabet
from recognizer.scan.results import Guess

Floats = NDArray[np.float32]

_FAINT = 0.04  # a frame less likely than this to hold a character starts none
_HOPELESS = 0.004  # a guess this far below the best is still offered, but not searched
_BEAM = Beam(width=16, margin=7.0)
USUAL_COST = 4.0  # nats per character of ordinary text, so that dropping one gains nothing
DEAREST = 13.0  # no character costs more, or a clear rare syllable could be overruled
_DEAREST_SIGN = 7.0  # the model has seen too little English and punctuation to charge more
_ODD_PAIR = 7.0  # added for "dayS" and "1o", whose letters differ from the right ones only in size


@dataclass(frozen=True)
class Slot:
    """A place that may hold a character or a space. The guess "" says that it holds nothing."""

    left: float
    right: float
    guesses: tuple[Guess, ...]

    @property
    def text(self) -> str:
        """The best guess, unless nothing is likelier than all the characters together."""
        if self.guesses[0].confidence > 0.5:
            return self.guesses[0].text
        nothing = dict(self.guesses).get("", 0.0)
        if nothing > sum(guess.confidence for guess in self.guesses) / 2:
            return ""
        return next(guess.text for guess in self.guesses if guess.text)


Review = Callable[[Floats, Floats, Sequence[Floats]], Sequence[Floats]]
"""Given each slot's edges and how likely it is empty, it revises its graphemes' probabilities."""


def find_slots(
    logits: Floats, alphabet: Alphabet, review: Review | None = None, rivals: int = 4
) -> list[Slot]:
    """Collapse frames as CTC does, but keep each character's rivals, and how likely it is there.

    A slot's guesses are the likeliest combinations of so many `rivals` for each grapheme.
    """
    holds, *parts, reaches = np.split(logits, np.cumsum(alphabet.heads)[:-1], axis=1)
    holds = softmax(holds)
    held = np.pad(holds[:, CHARACTER], 1)
    dip = held[1:-1] < 0.85 * np.minimum(held[:-2], held[2:])  # all that parts the letters of "ll"
    frames = np.flatnonzero((held[1:-1] > _FAINT) & ~dip)
    if not len(frames):
        return []
    weights = holds[frames, CHARACTER, None]
    edges = (frames[:, None] + 0.5) * STRIDE + reaches[frames] * HEIGHT
    # Frames belong to one character when they agree on where it is.
    widths = edges[:, 1] - edges[:, 0]
    apart = np.diff(edges.mean(axis=1)) / np.minimum(widths[:-1], widths[1:]).clip(1)
    differ = np.diff(parts[0][frames].argmax(axis=1)) != 0
    needed = np.where(np.diff(frames) > 1, 0.25, np.where(differ, 0.45, np.inf))
    # In tight type a point has one frame, and hardly any edges of its own.
    openings = softmax(parts[0][frames])[:, : len(alphabet.symbols)]
    plain = (openings.max(axis=1, initial=0) > 0.8) & (weights[:, 0] > 0.7)
    firsts = np.flatnonzero(np.r_[True, (apart > needed) | (differ & plain[:-1] & plain[1:])])

    def pooled(values: np.ndarray) -> Floats:
        totals = np.add.reduceat(values * weights, firsts)
        return np.asarray(totals / np.add.reduceat(weights, firsts), np.float32)

    absent = np.multiply.reduceat(1 - weights[:, 0], firsts)
    probabilities = [pooled(softmax(part[frames])) for part in parts]
    guesses = _characters(
        review(pooled(edges), absent, probabilities) if review else probabilities,
        absent,
        alphabet,
        rivals,
    )
    unspaced = np.multiply.reduceat(1 - holds[:, SPACE], frames[firsts]).tolist()
    slots: list[Slot] = []
    for index, (left, right) in enumerate(pooled(edges).tolist()):
        if index and (joined := unspaced[index - 1]) < 1 - _FAINT:
            choice = Guess(" ", 1 - joined), Guess("", joined)
            slots.append(Slot(slots[-1].right, left, ranked(choice)))
        slots.append(Slot(left, right, guesses[index]))
    return slots


def in_context(
    slots: Sequence[Slot], language: LanguageModel, weight: float, usual_cost: float = USUAL_COST
) -> list[Slot]:
    """Give each guess its probability in the whole line, by a forward and a backward pass."""
    live = [
        [g for g in slot.guesses if g.confidence > _HOPELESS * slot.guesses[0].confidence]
        for slot in slots
    ]
    arcs = confusion_network([(text, -math.log(p)) for text, p in guesses] for guesses in live)
    trellis = beam_search(arcs, partial(_surprise, language, weight, usual_cost), _BEAM)
    posteriors = iter(np.exp(-trellis.posterior_costs()).tolist())
    return [
        _settled(slot, {guess.text: next(posteriors) for guess in guesses})
        for slot, guesses in zip(slots, live, strict=True)
    ]


def _surprise(
    language: LanguageModel,
    weight: float,
    usual_cost: float,
    histories: Sequence[str],
    texts: Sequence[str],
) -> NDArray[np.float64]:
    caps = [DEAREST if hangul.is_syllable(text) else _DEAREST_SIGN for text in texts]
    surprise = np.minimum(language.pair_costs(histories, texts), caps) - usual_cost
    for row, history in enumerate(histories):
        if history[-1:].islower() or history[-1:].isdigit():
            surprise[row] += [_ODD_PAIR * _is_odd(history[-1], text) for text in texts]
    return weight * surprise


def _settled(slot: Slot, posteriors: dict[str, float]) -> Slot:
    """Share out anew what the searched guesses had between them."""
    if len(posteriors) == 1:  # it had no rival to gain from
        return slot
    searched = sum(guess.confidence for guess in slot.guesses if guess.text in posteriors)
    scale = searched / math.fsum(posteriors.values())
    guesses = [
        Guess(text, scale * posteriors[text] if text in posteriors else alone)
        for text, alone in slot.guesses
    ]
    return Slot(slot.left, slot.right, ranked(guesses))


def _is_odd(last: str, text: str) -> bool:
    return (last.islower() and text.isupper()) or (last.isdigit() and text in ("o", "O", "l", "I"))


def _characters(
    probabilities: Sequence[Floats], absent: Floats, alphabet: Alphabet, rivals: int
) -> list[tuple[Guess, ...]]:
    """Return each slot's likeliest combinations of opening, medial and final."""
    codes = [np.argsort(-probability, axis=1)[:, :rivals] for probability in probabilities]
    opening, medial, final = map(np.take_along_axis, probabilities, codes, (1, 1, 1))
    rest = (medial[:, :, None] * final[:, None, :])[:, None]
    symbol = codes[0] < len(alphabet.symbols)
    whole = np.zeros((rivals, rivals), np.float32)
    whole[0, 0] = 1  # a symbol has no further parts, and must come up only once
    joint = opening[:, :, None, None] * np.where(symbol[:, :, None, None], whole, rest)
    flat = joint.reshape(len(joint), -1) * (1 - absent[:, None])
    best = np.argsort(-flat, axis=1)[:, : rivals**2 * 2 // 3]
    picked = map(np.take_along_axis, codes, np.unravel_index(best, joint.shape[1:]), (1, 1, 1))
    texts = alphabet.decode(*picked).tolist()
    likelihoods = np.take_along_axis(flat, best, 1).tolist()
    return [
        ranked([*(Guess(*pair) for pair in zip(*row, strict=True) if pair[1]), Guess("", nothing)])
        for *row, nothing in zip(texts, likelihoods, absent.tolist(), strict=True)
    ]


def ranked(guesses: Sequence[Guess]) -> tuple[Guess, ...]:
    return tuple(sorted(guesses, key=lambda guess: -guess.confidence))


def softmax(logits: Floats) -> Floats:
    powers = np.exp(logits - logits.max(axis=1, keepdims=True))
    return powers / powers.sum(axis=1, keepdims=True)
