"""From a line network's frames to characters, with the language model settling the doubts."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from operator import attrgetter

import numpy as np
from numpy.typing import NDArray

from recognizer import hangul
from recognizer.language.ngram import LanguageModel
from recognizer.language.search import Beam, beam_search, confusion_network
from recognizer.scan.recognition.alphabet import Alphabet
from recognizer.scan.recognition.ctc import FAINT, Floats, Segments, collapse
from recognizer.scan.results import Guess

_HOPELESS = 0.004  # a guess this far below the best is still offered, but not searched
_BEAM = Beam(width=16, margin=7.0)
_GLANCE, _GLANCED = Beam(width=4, margin=4.0), 5  # and so many guesses, to compare segmentations
OFFERED = 5  # guesses for a character
USUAL_COST = 4.0  # nats per character of ordinary text, so that dropping one gains nothing
DEAREST = 13.0  # no character costs more, or a clear rare syllable could be overruled
_DEAREST_SIGN = 7.0  # the model has seen too little English and punctuation to charge more
_ODD_PAIR = 7.0  # added for "dayS" and "1o", whose letters differ from the right ones only in size
_SWITCH = 7.0  # added for a Latin letter right after a syllable, which the cap makes too cheap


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


def find_slots(logits: Floats, alphabet: Alphabet) -> list[Slot]:
    segments = collapse(logits, alphabet)
    return with_spaces(characters(segments, alphabet), segments.spaced.tolist())


def characters(segments: Segments, alphabet: Alphabet, rivals: int = 4) -> list[Slot]:
    """Guess the likeliest combinations of so many `rivals` for each grapheme."""
    edges, absent, _, graphemes = segments
    codes = [np.argsort(-probability, axis=1)[:, :rivals] for probability in graphemes]
    rows = np.arange(len(edges))[:, None]
    opening, medial, final = (own[rows, code] for own, code in zip(graphemes, codes, strict=True))
    rest = (medial[:, :, None] * final[:, None, :])[:, None]
    symbol = codes[0] < len(alphabet.symbols)
    whole = np.zeros((rivals, rivals), np.float32)
    whole[0, 0] = 1  # a symbol has no further parts, and must come up only once
    joint = opening[:, :, None, None] * np.where(symbol[:, :, None, None], whole, rest)
    flat = joint.reshape(-1, math.prod(joint.shape[1:])) * (1 - absent[:, None])
    best = np.argsort(-flat, axis=1)[:, : rivals**2 * 2 // 3]
    picked = zip(codes, np.unravel_index(best, joint.shape[1:]), strict=True)
    texts = alphabet.decode(*(code[rows, places] for code, places in picked)).tolist()
    shares = flat[rows, best]
    # Of the hopeless guesses, only enough are kept to fill the offer.
    counts = np.maximum((shares > _HOPELESS**2 * shares[:, :1]).sum(1), OFFERED + 1)
    counts = np.minimum(counts, (shares > 0).sum(1))
    columns = edges.tolist(), texts, shares.tolist(), counts.tolist(), absent.tolist()
    return [
        Slot(left, right, ranked([*map(Guess, own[:count], likelihoods), Guess("", nothing)]))
        for (left, right), own, likelihoods, count, nothing in zip(*columns, strict=True)
    ]


def with_spaces(slots: Sequence[Slot], spaced: Sequence[float]) -> list[Slot]:
    """Add a slot wherever a space may follow one."""
    line = list(slots[:1])
    for slot, share in zip(slots[1:], spaced, strict=False):
        if share > FAINT:
            line.append(Slot(line[-1].right, slot.left, space_or_not(share)))
        line.append(slot)
    return line


def space_or_not(share: float) -> tuple[Guess, ...]:
    return ranked([Guess(" ", share), Guess("", 1 - share)])


def reading_cost(
    language: LanguageModel, weight: float, usual_cost: float, before: str, slots: Sequence[Slot]
) -> float:
    """Return what the best reading of `slots` costs after a text, in nats."""
    arcs = confusion_network(
        [(text, -math.log(p)) for text, p in _live(slot)[:_GLANCED]] for slot in slots
    )
    scorer = partial(_surprise, language, weight, usual_cost)
    best = beam_search(arcs, scorer, _GLANCE, before, absolute=True).best()
    return best.cost if best else math.inf


def in_context(
    slots: Sequence[Slot], language: LanguageModel, weight: float, usual_cost: float = USUAL_COST
) -> list[Slot]:
    """Give each guess its probability in the whole line, by a forward and a backward pass."""
    live = [_live(slot) for slot in slots]
    arcs = confusion_network([(text, -math.log(p)) for text, p in guesses] for guesses in live)
    trellis = beam_search(arcs, partial(_surprise, language, weight, usual_cost), _BEAM)
    posteriors = iter(np.exp(-trellis.posterior_costs()).tolist())
    return [
        _settled(slot, {guess.text: next(posteriors) for guess in guesses})
        for slot, guesses in zip(slots, live, strict=True)
    ]


def _live(slot: Slot) -> list[Guess]:
    least = _HOPELESS * slot.guesses[0].confidence
    return [guess for guess in slot.guesses if guess.confidence > least]


def _surprise(
    language: LanguageModel,
    weight: float,
    usual_cost: float,
    histories: Sequence[str],
    texts: Sequence[str],
) -> NDArray[np.float64]:
    caps = [DEAREST if hangul.is_syllable(text) else _DEAREST_SIGN for text in texts]
    surprise = np.minimum(language.pair_costs(histories, texts), caps) - usual_cost
    switches = np.array([_SWITCH * (text.isascii() and text.isalpha()) for text in texts])
    for row, history in enumerate(histories):
        if history[-1:].islower() or history[-1:].isdigit():
            surprise[row] += [_ODD_PAIR * _is_odd(history[-1], text) for text in texts]
        elif hangul.is_syllable(history[-1:]):
            surprise[row] += switches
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


def ranked(guesses: Sequence[Guess]) -> tuple[Guess, ...]:
    return tuple(sorted(guesses, key=attrgetter("confidence"), reverse=True))
