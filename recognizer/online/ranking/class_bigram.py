"""A class bigram for what notes hold far more often than print: signs, emoticons and variables.

The n-gram charges 13 to 20 nats for `♡`, `□` or `ㅎ`, and 4 for the space after one, which no ink
can make up for. These probabilities are added to its own.
"""

import string
from collections.abc import Mapping, Sequence
from enum import IntEnum
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from recognizer.hangul import JAMO, SYLLABLES


class _Class(IntEnum):
    SPACE = 0
    SYLLABLE = 1
    LETTER = 2
    DIGIT = 3
    CHAT = 4
    JAMO = 5
    PUNCTUATION = 6
    SIGN = 7


def _members(characters: str, kind: _Class) -> dict[str, int]:
    return dict.fromkeys(characters, int(kind))


def _table(costs: Mapping[tuple[_Class, _Class], float], default: float) -> NDArray[np.float64]:
    return np.array([[costs.get((last, then), default) for then in _Class] for last in _Class])


_SIGN = int(_Class.SIGN)  # looking up a member of an enum is slow
_CLASSES = {
    "": int(_Class.SPACE),
    **_members(string.whitespace, _Class.SPACE),
    **_members(SYLLABLES, _Class.SYLLABLE),
    **_members(string.ascii_letters, _Class.LETTER),
    **_members(string.digits, _Class.DIGIT),
    **_members(JAMO, _Class.JAMO),
    **_members("ㅋㅎㅠㅜ", _Class.CHAT),
    **_members(".,?!'\"()-:;/·\ufffd", _Class.PUNCTUATION),
}
# In nats, for one character of the second class after any of the first. Chosen on the development
# sets: any cheaper, and an O becomes ○, or an X becomes ×.
_COSTS = {
    (_Class.SPACE, _Class.SIGN): 6.5,
    (_Class.SYLLABLE, _Class.SIGN): 9.5,
    (_Class.LETTER, _Class.SIGN): 9.5,
    (_Class.DIGIT, _Class.SIGN): 9.0,
    (_Class.SIGN, _Class.SIGN): 9.0,
    (_Class.PUNCTUATION, _Class.SIGN): 9.5,
    (_Class.SIGN, _Class.SPACE): 0.7,
    (_Class.SPACE, _Class.CHAT): 7.0,
    (_Class.SYLLABLE, _Class.CHAT): 9.0,
    (_Class.CHAT, _Class.SPACE): 1.0,
    (_Class.SPACE, _Class.LETTER): 6.0,
    (_Class.LETTER, _Class.SYLLABLE): 6.5,
}
_SCRIPT_CHANGES = {
    (_Class.SYLLABLE, _Class.LETTER): 3.0,
    (_Class.SYLLABLE, _Class.DIGIT): 2.0,
    (_Class.SYLLABLE, _Class.JAMO): 2.0,
    (_Class.SYLLABLE, _Class.SIGN): 1.5,
    (_Class.JAMO, _Class.SYLLABLE): 3.0,
    (_Class.CHAT, _Class.SYLLABLE): 3.0,
}
_PROBABILITIES, _CHANGE_COSTS = np.exp(-_table(_COSTS, np.inf)), _table(_SCRIPT_CHANGES, 0.0)

_ADDRESS_PARTS = "https:// http:// www. .com .net .org/ .co.kr .ac.kr .go.kr"
_RUNS = "^^ ^_^ ~~ ++ ♡♡ ○○ ㅋㅋ ㅎㅎ ㅠㅠ ㅜㅜ"
_MEMORY = 3  # characters of history that a search keeps
_GOES_ON = 0.3  # the probability that one of these goes on, once it has begun
_STEPS = [
    (phrase[:at][-_MEMORY:], phrase[at])
    for phrases, shortest in ((_ADDRESS_PARTS, 2), (_RUNS, 1))
    for phrase in phrases.split()
    for at in range(shortest, len(phrase))
]
_BEGUN = {begun[-1] for begun, _ in _STEPS}


def class_probabilities(histories: Sequence[str], texts: Sequence[str]) -> NDArray[np.float64]:
    """Return what to add to the probability of each text (columns) after each history (rows)."""
    table = _look_up(_PROBABILITIES, histories, texts)
    for row, history in enumerate(histories):
        if history[-1:] in _BEGUN and (followers := _followers(history[-_MEMORY:])):
            table[row] += [_GOES_ON / len(followers) * (text in followers) for text in texts]
    return table


def script_change_costs(histories: Sequence[str], texts: Sequence[str]) -> NDArray[np.float64]:
    """Return what a change of script inside a word costs, beyond the n-gram's capped cost.

    The cap lets a rare syllable be read, but would also let one fall apart into letters.
    """
    return _look_up(_CHANGE_COSTS, histories, texts)


def _look_up(
    table: NDArray[np.float64], histories: Sequence[str], texts: Sequence[str]
) -> NDArray[np.float64]:
    rows = [_CLASSES.get(history[-1:], _SIGN) for history in histories]
    return table.take(rows, 0).take([_CLASSES.get(text, _SIGN) for text in texts], 1)


@lru_cache(maxsize=4096)
def _followers(recent: str) -> frozenset[str]:
    """Return the next character of each address or run that the text may have begun."""
    return frozenset(after for begun, after in _STEPS if recent.endswith(begun))
