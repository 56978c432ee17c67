"""E-mail addresses, URLs and telephone numbers, which a model of prose reads badly.

A class bigram says what kind of character comes next, English and Korean names help with the
letters, and the usual hosts and endings go on as they have begun.
"""

import math
import re
import string
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from recognizer.language.search import Scorer
from recognizer.language.words import Rescored, Slot, WordCandidate

ADDRESS = re.compile(r"[\w.+-]{2,}@[a-z0-9-]{2,}|https?:/|www\.|01\d-?\d{3}|0\d\d?-\d{3}", re.ASCII)
"""How one begins."""

_BEAM, _MARGIN = 12, 12.0  # readings, and nats behind the best
_KINDS = string.ascii_lowercase, string.digits, ".", "@", "-_", "/", ":~?=&#%+"
_AFTER_SIGN = 0.78, 0.2, 0.002, 0.002, 0.002, 0.01, 0.004
_NEXT_KIND = (
    (0.78, 0.04, 0.07, 0.06, 0.02, 0.025, 0.005),
    (0.04, 0.7, 0.03, 0.12, 0.08, 0.025, 0.005),
    *[_AFTER_SIGN] * (len(_KINDS) - 2),
)
_CAPITAL, _FOREIGN = 0.02, 1e-5  # against a small letter; and the probability of anything else
_ENGLISH, _NAMES = 0.35, 0.4  # the shares of the letters; the rest are as if drawn by lot
_NAME_SYLLABLES = """
    kim lee park choi jung jeong kang cho jo yoon yun jang lim im han oh seo shin kwon hwang ahn
    song ryu hong jeon ko moon yang son bae baek heo nam noh ha min su soo ji hyun hyeon young
    yeong jin hee eun sung seong jae joon jun woo won hoon hun ho sang seung dong kyung mi hye
    yeon sun seon ju joo yu yoo na ra ye so bo da tae chan chul bin ki gi hyo hwa hwan suk wook
    in il a ae ah
"""
_LONGEST_SYLLABLE, _PER_LETTER = 5, 8.0  # each letter that fits one makes it this much likelier
_HOSTS = "naver gmail kakao nate outlook hotmail yahoo icloud"
_USUAL = {
    "": (0.3, "https:// http:// www. 010- 02-"),
    "/": (0.2, "www."),
    "@": (0.75, _HOSTS.replace(" ", ".com ") + ".com daum.net hanmail.net korea.kr"),
    ".": (0.6, "com net org kr edu gov io co.kr ac.kr go.kr or.kr re.kr html naver.com google.com"),
}
"""After the start or a sign: the probability that one of these follows."""


def rescore_address(slots: Sequence[Slot], surprisal: Scorer) -> Rescored:
    """Weigh the readings of `slots` as an address, or as the start of one."""
    beam = {"": 0.0}
    for slot in slots:
        letters = np.exp(-surprisal([f" {_last_run(t)}" for t in beam], string.ascii_lowercase))
        letters *= _ENGLISH / letters.sum(axis=1, keepdims=True)
        letters += [_spelling_as_name(_last_run(text)[-_LONGEST_SYLLABLE:]) for text in beam]
        costs = {
            before + text: cost + ink - math.log(_probability(before, text, spelling))
            for (before, cost), spelling in zip(beam.items(), letters.tolist(), strict=True)
            for text, ink in slot
        }
        best = sorted(costs, key=costs.__getitem__)[:_BEAM]
        beam = {text: costs[text] for text in best if costs[text] < costs[best[0]] + _MARGIN}
    least = min(beam.values())
    shares = np.exp(least - np.array([*beam.values()]))
    words = [*map(WordCandidate, beam, (shares / shares.sum()).tolist())]
    posteriors = [_posteriors(slot, place, words) for place, slot in enumerate(slots)]
    return Rescored(posteriors, words, least - math.log(shares.sum()))


def _posteriors(slot: Slot, place: int, words: Sequence[WordCandidate]) -> NDArray[np.float64]:
    """What has left the beam keeps the order of its ink."""
    least = min(ink for _, ink in slot)
    shares = {text: math.exp(least - ink - _MARGIN / 2) for text, ink in slot}
    for word in words:
        shares[word.text[place]] += word.confidence
    return -np.log([shares[text] for text, _ in slot])


def _probability(before: str, text: str, spelling: Sequence[float]) -> float:
    usual, share = _usual_after(before)
    kind, last = _kind_of(text.lower()), _kind_of(before[-1:].lower() or ".")
    if kind is None or (text == "@" and "@" in before):
        return _FOREIGN
    probability = (_AFTER_SIGN if last is None else _NEXT_KIND[last])[kind] / len(_KINDS[kind])
    if kind == 0:
        probability *= spelling[_KINDS[0].index(text.lower())] * len(_KINDS[0])
        probability *= _CAPITAL if text.isupper() else 1
    return usual.get(text, 0.0) + (1 - share) * probability


@lru_cache(maxsize=1024)
def _usual_after(before: str) -> tuple[dict[str, float], float]:
    """Return the probability of each character that carries a usual part on, and their sum."""
    for start in range(len(before) + 1):
        share, parts = _USUAL.get(before[start - 1 : start] if start else "", (0.0, ""))
        begun, every = before[start:], parts.split()
        going_on = [part[len(begun)] for part in every if part.startswith(begun) and part != begun]
        if going_on:
            # Each character that has fitted makes chance a poorer explanation.
            by_part = share * len(going_on) / len(every)
            share = min(0.95, by_part / (by_part + (1 - share) / len(_KINDS[0]) ** len(begun)))
            usual: dict[str, float] = defaultdict(float)
            for text in going_on:
                usual[text] += share / len(going_on)
            return usual, share
    return {}, 0.0


@lru_cache(maxsize=4096)
def _spelling_as_name(run: str) -> NDArray[np.float64]:
    """Return what the romanized syllables of Korean names, and chance, give each next letter."""
    syllables, counts = _NAME_SYLLABLES.split(), np.full(len(_KINDS[0]), 0.01)
    is_between = not run or run.endswith(tuple(syllables))
    for syllable in syllables:
        for place in range(not is_between, len(syllable)):
            if run.endswith(syllable[:place]):
                counts[_KINDS[0].index(syllable[place])] += _PER_LETTER**place
    return _NAMES * counts / counts.sum() + (1 - _NAMES - _ENGLISH) / len(counts)


@lru_cache(maxsize=256)
def _kind_of(text: str) -> int | None:
    return next((kind for kind, members in enumerate(_KINDS) if text in members), None)


def _last_run(text: str) -> str:
    return text[len(text.rstrip(string.ascii_letters)) :].lower()
