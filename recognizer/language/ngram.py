"""How likely a character is after the ones before it, and which words to offer next.

An n-gram is one integer: its code points, 16 bits each, with the last character lowest. All
orders share one sorted array, in which the n-grams that follow one history stand together.
"""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import chain, islice

import numpy as np
from numpy.typing import NDArray

from recognizer.language.english import LETTERS, NO_WORDS, Lexicon, begun_word
from recognizer.runtime import kernel

ORDER = 4  # as many code points as fit in 64 bits
BITS = np.uint64(16)
UNKNOWN = "\uffff"  # a history that says nothing: `encode` never gives it, so no n-gram holds it
STEP = 0.1  # nats per stored unit: a byte spans the rarest syllable, and rounding costs under 5%

# The model knows where a digit is likely, but not which one: no number may be "corrected".
_FOLDS = {
    **dict.fromkeys(range(ord(" ")), " "),
    **dict.fromkeys(map(ord, "\u00a0\u3000"), " "),
    **dict.fromkeys(map(ord, "123456789"), "0"),
    **dict.fromkeys(map(ord, "‘’"), "'"),
    **dict.fromkeys(map(ord, "“”"), '"'),
    ord("ㆍ"): "·",
}
_OTHER = 0xFFFD  # stands for every character beyond 16 bits
_WHICH_DIGIT = math.log(10)
_SUFFIX_MASKS = np.array([(1 << int(BITS) * length) - 1 for length in range(ORDER)], np.uint64)
_ANY_LAST = _SUFFIX_MASKS[1]
_DIGIT = ord("0")
_LETTER_PLACES = np.array([LETTERS.find(chr(code)) for code in range(128)])
_REMEMBERED = 4096
_LISTED = 0.8  # the word list's say in a Latin word, so that leaving the list costs 1.6 nats, once

Keys = NDArray[np.uint64]


def encode(text: str) -> Keys:
    """Return the model's symbol for each character."""
    folded = text.translate(_FOLDS).encode("utf-32-le", "surrogatepass")
    return np.minimum(np.frombuffer(folded, "<u4"), _OTHER).astype(np.uint64)


_symbols = lru_cache(_REMEMBERED)(encode)  # of the few characters that a search asks about


@dataclass(frozen=True, eq=False)
class LanguageModel:
    """An interpolated character n-gram, an English word list, and the words to suggest."""

    grams: Keys
    """Sorted. The empty n-gram, 0, comes first and holds the cost of a character never seen."""
    gram_costs: NDArray[np.uint8]
    backoff_costs: NDArray[np.uint8]
    """What it costs to forget the first character of this n-gram, when it is the history."""
    words: str
    pairs: str
    """Like `words`: one to a line, commonest first, with a line break before each."""
    english: Lexicon = NO_WORDS

    def costs(self, history: str, characters: Sequence[str]) -> NDArray[np.float32]:
        """Return -ln P(character | history) for each. An empty history starts a text."""
        return self.pair_costs([history], characters)[0]

    def pair_costs(
        self, histories: Sequence[str], characters: Sequence[str]
    ) -> NDArray[np.float32]:
        """Return `costs` for each history, one to a row.

        Of a Latin word that it ends in, a history should hold all the letters.
        """
        text = "".join([character[:1] or " " for character in characters])
        table = self._gram_costs(histories, text)
        for row, history in enumerate(histories):
            if history[-1:] in LETTERS and (listed := self._listed(history)) is not None:
                _mix_in(listed, _symbols(text), table[row])
        return table

    def suggest(self, text: str, count: int = 5) -> list[str]:
        """Return strings to append: endings of the last word, or the words that often follow."""
        *earlier, word = re.split("[ \t]+", text[-100:].rpartition("\n")[2])
        in_pair = _endings(self.pairs, f"{earlier[-1]} {word}") if earlier else ()
        if not word:
            return list(islice(in_pair, count))
        endings = _unique(chain(in_pair, _endings(self.words, word)))
        following = (f" {after}" for after in _endings(self.pairs, f"{word} "))
        # Some room is kept for next words, since the last word may be complete already.
        return list(islice(chain(islice(endings, count - count // 2), following, endings), count))

    @cached_property
    def _listed(self) -> Callable[[str], NDArray[np.float64] | None]:
        return lru_cache(_REMEMBERED)(self._by_word_list)

    def _by_word_list(self, history: str) -> NDArray[np.float64] | None:
        """Return the list's probability of each of `LETTERS`, then its factor for all else.

        The list says whether the word ends, and the n-gram what follows it then.
        """
        begun = begun_word(history)
        if not begun or (letters := self.english.next_letters(begun)) is None:
            return None
        going_on = np.exp(-self._gram_costs([history], LETTERS)).sum()
        return np.append(letters, max(1 - letters.sum(), 0) / max(1 - going_on, 0.01))

    def _gram_costs(self, histories: Sequence[str], characters: str) -> NDArray[np.float32]:
        contexts = np.array(list(map(_context, histories)), np.uint64)
        table = np.empty((len(histories), len(characters)), np.float32)
        _look_up(
            self.grams, self.gram_costs, self.backoff_costs, contexts, _symbols(characters), table
        )
        return table


@kernel
def _look_up(
    grams: Keys,
    gram_costs: NDArray[np.uint8],
    backoff_costs: NDArray[np.uint8],
    contexts: Keys,
    symbols: Keys,
    table: NDArray[np.float32],
) -> None:
    """Fill in the cost of each symbol (columns) after each context (rows)."""
    alone = np.full(len(symbols), np.int64(gram_costs[0]))
    _lower(alone, grams, gram_costs, np.uint64(0), symbols, 0)
    for row in range(len(contexts)):
        units, forgetting = np.full(len(symbols), 1 << 30), 0
        for length in range(ORDER - 1, 0, -1):
            context = contexts[row] & _SUFFIX_MASKS[length]
            _lower(units, grams, gram_costs, context, symbols, forgetting)
            place = _count_up_to(grams, context, 0, len(grams)) - 1
            if grams[place] == context:
                forgetting += backoff_costs[place]
        for column in range(len(symbols)):
            cost = min(units[column], alone[column] + forgetting) * STEP
            table[row, column] = cost + (symbols[column] == _DIGIT) * _WHICH_DIGIT


@kernel
def _mix_in(listed: NDArray[np.float64], symbols: Keys, costs: NDArray[np.float32]) -> None:
    """Interpolate the n-gram's costs with what `_by_word_list` gave."""
    for column in range(len(symbols)):
        by_grams = math.exp(-costs[column])
        place = _LETTER_PLACES[symbols[column]] if symbols[column] < len(_LETTER_PLACES) else -1
        by_list = listed[-1] * by_grams if place < 0 else listed[place]
        costs[column] = -math.log(_LISTED * by_list + (1 - _LISTED) * by_grams)


@kernel
def _lower(
    units: NDArray[np.int64],
    grams: Keys,
    gram_costs: NDArray[np.uint8],
    context: np.uint64,
    symbols: Keys,
    forgetting: int,
) -> None:
    """Lower the cost of each symbol that is known to follow `context`."""
    first = _count_up_to(grams, context << BITS, 0, len(grams))
    stop = _count_up_to(grams, context << BITS | _ANY_LAST, 0, len(grams))
    for column in range(len(symbols) if first < stop else 0):
        gram = context << BITS | symbols[column]
        place = _count_up_to(grams, gram, first, stop) - 1
        if grams[place] == gram:
            units[column] = min(units[column], gram_costs[place] + forgetting)


@kernel
def _count_up_to(grams: Keys, gram: np.uint64, low: int, high: int) -> int:
    """Return how many n-grams are at most `gram`, given that it is from `low` to `high`."""
    while low < high:
        middle = (low + high) >> 1
        if grams[middle] <= gram:
            low = middle + 1
        else:
            high = middle
    return low


@lru_cache(_REMEMBERED)
def _context(history: str) -> int:
    """Pack the last characters. A text starts as a word does, after a space.

    What lies before that is unknown, which no stored history matches.
    """
    recent = f" {history[-2 * ORDER :]}".translate(_FOLDS)
    while "  " in recent:
        recent = recent.replace("  ", " ")
    key = 0
    for character in (UNKNOWN * ORDER + recent)[1 - ORDER :]:
        key = key << int(BITS) | min(ord(character), ord(UNKNOWN))
    return key


def _endings(lines: str, start: str) -> Iterator[str]:
    needle, end = f"\n{start}", 0
    while (found := lines.find(needle, end)) >= 0:
        end = lines.index("\n", found + 1)
        if ending := lines[found + len(needle) : end]:
            yield ending


def _unique(offers: Iterator[str]) -> Iterator[str]:
    seen = set()
    for offer in offers:
        if offer not in seen:
            seen.add(offer)
            yield offer
