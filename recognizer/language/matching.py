"""Finding words in text that may be misread. It imports nothing slow, so a search starts at once.

A lattice is one string, which a regular expression runs through at the speed of C. It has a slot
for each character of the text that is no white space, and a space after each slot. A slot lists
its candidates, best first. Each is folded to lower case and followed by a capital letter, which
is its cost. The last slot of a word ends in a tab. It is searched in UTF-8, as the library stores
it, and only what may match is decoded.
"""

import math
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, cached_property, lru_cache
from itertools import accumulate, pairwise
from typing import NamedTuple

from recognizer.hangul import is_syllable

Candidates = Sequence[tuple[str, float]]
"""What a character may be, and how probably, best first."""

LONGEST_QUERY = 200  # characters

# A cost is a negative natural logarithm of probability.
_LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
_STEPS = 0, 0.01, 0.03, 0.1, 0.2, 0.35, *(halves / 2 for halves in range(1, 21))
_COSTS = dict(zip(_LETTERS, _STEPS, strict=True))
_MOST_CANDIDATES = 6
_LEAST_PROBABLE = 0.001
_TAB = ord("\t")
_OVER_A_GAP = 1.0  # for a match that runs from the middle of one word into another
_SCATTERED = 1.0  # for several words that are on the page, but not side by side
_SIMILAR, _OTHER = 3.0, 6.0  # for a syllable that is no candidate: one jamo from one, or further
_LETTER = 0.4  # how much a letter or a digit tells, against a syllable


class TextMatch(NamedTuple):
    """`start` and `stop` count slots."""

    start: int
    stop: int
    probability: float
    doubtful: bool  # it is not what the text says, as it was read


def build_lattice(text: str, candidates: Iterable[Candidates]) -> str:
    """Take those of each character of `text`. One that has none is certain."""
    slots = []
    for (this, following), offered in zip(pairwise(text + " "), candidates, strict=False):
        if not this.isspace():
            is_last = following.isspace() or not (this.isalnum() and following.isalnum())
            slots.append(_build_slot(this, offered) + "\t" * is_last + " ")
    return "".join(slots)


def encode(text: str) -> bytes:
    return text.encode(errors="surrogatepass")


def decode(content: bytes) -> str:
    return content.decode(errors="surrogatepass")


def candidates_in(lattice: str) -> Iterator[Candidates]:
    """Yield those of each slot."""
    for slot in lattice.split(" ")[:-1]:
        yield [(a, math.exp(-_COSTS[b])) for a, b in zip(slot[::2], slot[1::2], strict=False)]


def offsets_of_slots(text: str) -> list[int]:
    return [offset for offset, character in enumerate(text) if not character.isspace()]


def pairs_in(lattice: str) -> set[str]:
    """Return every two characters that may be neighbours. The last is followed by a space."""
    slots = [slot.rstrip("\t")[::2] or " " for slot in lattice.split(" ")]
    return {a + b for first, second in pairwise(slots) for a in first for b in second}


class Query:
    """Words that must all be on a page. Side by side they are best, however they are spaced."""

    def __init__(self, text: str) -> None:
        words = unicodedata.normalize("NFC", text).split()
        self.phrase = Term(words)
        self.words = [Term([word]) for word in dict.fromkeys(words)] if len(words) > 1 else []

    def find(self, lattice: bytes) -> list[TextMatch]:
        """Return the matches of the whole query, in order."""
        return self.phrase.find(lattice)

    def find_scattered(self, lattice: bytes) -> list[TextMatch]:
        """Return the matches of each word, if every word has one. Each counts the others' best."""
        found = []
        for word in self.words:
            if not (matches := word.find(lattice)):
                return []
            found.append(matches)
        best = [max(match.probability for match in matches) for matches in found]
        together = math.prod(best) * math.exp(-_SCATTERED)
        doubtful = any(all(match.doubtful for match in matches) for matches in found)
        return sorted(
            TextMatch(start, stop, together * probability / own, doubtful or is_doubtful)
            for own, matches in zip(best, found, strict=True)
            for start, stop, probability, is_doubtful in matches
        )


class Term:
    """Characters in a row. One syllable of three or more may be missing from the candidates."""

    def __init__(self, words: Sequence[str]) -> None:
        self.text = "".join(_fold(character) for word in words for character in word)
        spaced = set(accumulate(map(len, words)))
        pairs = enumerate(_pairs(self.text))
        self._joins = [n for n, pair in pairs if pair.isalnum() and n + 1 not in spaced]
        syllables = sum(map(is_syllable, self.text))
        self._is_forgiving = syllables >= 3
        # A longer word is less often met by chance, so its match may cost more.
        weight = syllables + _LETTER * (len(self.text) - syllables)
        self._budget = max(2 * weight, 3 * weight - 2.5)
        self._slots = re.compile(b"(?:[^ ]*+ ){%d}" % len(self.text))
        self._weigh = lru_cache(4096)(self._align)  # a clearly written word has few lattices

    def find(self, lattice: bytes) -> list[TextMatch]:
        """Return them in order. Where two overlap, the better stays."""
        found, counted, slot, stop, overlap = list[TextMatch](), 0, 0, 0, False
        for start in self._find_starts(lattice):
            slots = self._slots.match(lattice, start)
            if fit := slots and self._weigh(slots[0], not start or lattice[start - 2] == _TAB):
                slot, counted = slot + lattice.count(b" ", counted, start), start
                overlap, stop = overlap or slot < stop, slot + len(self.text)
                found.append(TextMatch(slot, stop, *fit))
        if not overlap:
            return found
        kept, taken = [], set[int]()
        for match in sorted(found, key=lambda each: 1 / each.probability if each.doubtful else 0):
            if taken.isdisjoint(span := range(match.start, match.stop)):
                kept.append(match)
                taken.update(span)
        return sorted(kept)

    def required_pairs(self) -> list[list[str]]:
        """Return lists of pairs. A lattice has no match unless it has every pair of one list."""
        text, ways = self.text, [_pairs(self.text)]
        for at, wanted in enumerate(text):
            if self._may_be_anything(at):
                ways.append(self._list_pairs_without(at))
            elif self._is_forgiving and is_syllable(wanted):
                ways += [_pairs(text[:at] + x + text[at + 1 :]) for x in _similar_to(wanted)]
        return ways

    def _list_pairs_without(self, at: int) -> list[str]:
        return _pairs(self.text[:at]) + _pairs(self.text[at + 1 :])

    def _may_be_anything(self, at: int) -> bool:
        """Whether the rest tells enough. One pair alone, such as 하는, is on most pages."""
        is_telling = sum(all(map(is_syllable, x)) for x in self._list_pairs_without(at)) > 1
        return is_telling and is_syllable(self.text[at])

    @cached_property
    def _beginnings(self) -> list[re.Pattern[bytes]]:
        """How a match begins at its first slot or, if that one is misread, at its second."""
        if not self.text:
            return []
        each = [re.escape(encode(character)) for character in self.text[:3]]
        # A character is sought by its last byte, since all syllables share four first ones.
        sought = [
            re.escape(encode(a)[-1:]) + b"(?<=%b)" % b
            for a, b in zip(self.text, each, strict=False)
        ]
        step = b"[^ ]*+ [^ ]*?"
        if not self._is_forgiving:
            return [re.compile(b"%b(?=%b)" % (sought[0], step.join([b"", *each[1:]])))]
        second, third = step + each[1], step + each[2]
        first = b"%b(?=%b|%b%b)" % (sought[0], second, step, third)
        return [re.compile(first), re.compile(b"%b(?=%b)" % (sought[1], third))]

    def _find_starts(self, lattice: bytes) -> list[int]:
        starts = set()
        for skipped, pattern in enumerate(self._beginnings):
            for found in pattern.finditer(lattice):
                start = lattice.rfind(b" ", 0, found.start()) + 1
                starts.add(lattice.rfind(b" ", 0, max(start - 1, 0)) + 1 if skipped else start)
        return sorted(starts)

    def _align(self, lattice: bytes, starts_word: bool) -> tuple[float, bool] | None:
        """Match a slot to each character. Return the probability, and whether it is doubtful."""
        text, count, slots = self.text, len(self.text), decode(lattice).split(" ")[:-1]
        is_sure = all(map(str.startswith, slots, text))
        cost, done = _follow(text, slots)
        if done < count:
            more, rest = _follow(text[done + 1 :], slots[done + 1 :])
            if done + 1 + rest < count:
                return None
            cost += more + self._weigh_misreading(done, slots[done])
        if not is_sure and cost > self._budget:
            return None
        has_gap = "\t" in "".join(slots[:-1])
        if has_gap and self._is_accident(slots, starts_word):
            cost, is_sure = cost + _OVER_A_GAP, False
        return math.exp(-cost), not is_sure

    def _weigh_misreading(self, at: int, slot: str) -> float:
        """Return the cost of a character that is no candidate. What is certain is as it says."""
        wanted, doubt = self.text[at], 1 - math.exp(-_COSTS[slot[1]])
        if not (doubt and self._is_forgiving and is_syllable(wanted)):
            return math.inf
        if not _similar_to(wanted).isdisjoint(slot):
            return _SIMILAR - math.log(doubt)
        return _OTHER - math.log(doubt) if self._may_be_anything(at) else math.inf

    def _is_accident(self, slots: Sequence[str], starts_word: bool) -> bool:
        """Whether it may be no more than two words that meet, as 가방 is in 아버지가 방에."""
        if starts_word and (slots[-1][-1] == "\t" or len(slots) > 3):
            return False
        return any(slots[n][-1] == "\t" for n in self._joins)


def _follow(text: str, slots: Iterable[str]) -> tuple[float, int]:
    """Return the cost and the count of the first characters that are candidates of their slots."""
    cost, done = 0.0, 0
    for character, slot in zip(text, slots, strict=False):
        if (at := slot.find(character)) < 0:
            break
        cost, done = cost + _COSTS[slot[at + 1]], done + 1
    return cost, done


def _build_slot(character: str, offered: Candidates) -> str:
    shares = {_fold(character): offered[0][1] if offered else 1.0}
    for rank, (other, probability) in enumerate(offered[1:_MOST_CANDIDATES], 1):
        # Heullim's own paper keeps only the first's probability. The others share what is left.
        share = probability or (1 - offered[0][1]) / 2**rank
        if share >= _LEAST_PROBABLE and len(other) == 1 and not other.isspace():
            shares[_fold(other)] = shares.get(_fold(other), 0) + share
    return "".join(each + _letter_of(round(share, 4), share >= 1) for each, share in shares.items())


@cache
def _letter_of(probability: float, is_certain: bool) -> str:
    cost = -math.log(max(probability, 1e-9))
    return "A" if is_certain else min(_LETTERS[1:], key=lambda letter: abs(_COSTS[letter] - cost))


def _fold(character: str) -> str:
    """One character for one, so that a slot is always a character of the text."""
    return character.lower()[0]


def _pairs(text: str) -> list[str]:
    return [first + second for first, second in pairwise(text)]


@cache
def _similar_to(syllable: str) -> frozenset[str]:
    """Return the syllables that differ in one jamo."""
    code, found = ord(syllable) - ord("가"), set[str]()
    for step, count in ((21 * 28, 19), (28, 21), (1, 28)):
        first = ord(syllable) - code // step % count * step
        found.update(map(chr, range(first, first + count * step, step)))
    return frozenset(found - {syllable})
