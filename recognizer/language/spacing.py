"""Word spacing by the character n-gram: whether a space stands where a line was broken."""

import math
import re

from recognizer.language.ngram import ORDER, LanguageModel

# A number or an address, with a line break for where it was broken.
_UNBROKEN = re.compile(r"\d-?\n-?\d|\d\n-|(@|www|://)[!-~]*\n[!-~]|[!-~]\n[!-~]*@")


def is_space(language: LanguageModel, before: str, after: str) -> bool:
    if not after or _UNBROKEN.search(f"{before}\n{after}"):
        return False
    return space_probability(language, before, after) > 0.5


def space_probability(language: LanguageModel, before: str, after: str) -> float:
    """Korean may be broken within a word, so the break itself does not say."""
    history, following = before[-ORDER:], after[: ORDER - 1]
    spaced, joined = (_cost(language, history, gap + following) for gap in (" ", ""))
    return 1 / (1 + math.exp(min(spaced - joined, 50)))


def _cost(language: LanguageModel, history: str, text: str) -> float:
    return sum(float(language.costs(history + text[:at], [text[at]])[0]) for at in range(len(text)))
