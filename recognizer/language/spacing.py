"""Word spacing by the character n-gram: whether a space stands where a line was broken."""

import math

from recognizer.language.ngram import ORDER, LanguageModel


def space_probability(language: LanguageModel, before: str, after: str) -> float:
    """Korean may be broken within a word, so the break itself does not say."""
    history, following = before[-ORDER:], after[: ORDER - 1]
    spaced, joined = (_cost(language, history, gap + following) for gap in (" ", ""))
    return 1 / (1 + math.exp(min(spaced - joined, 50)))


def _cost(language: LanguageModel, history: str, text: str) -> float:
    return sum(float(language.costs(history + text[:at], [text[at]])[0]) for at in range(len(text)))
