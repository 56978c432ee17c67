"""Word spacing by the character n-gram, where the ink cannot show it: at the end of a row."""

from recognizer.language.ngram import LanguageModel


def space_odds(language: LanguageModel, before: str, after: str) -> float:
    """Return the log odds that a space stands between two texts."""
    after = after[: language.order - 1]  # what comes later costs the same either way
    return _cost(language, before, after) - _cost(language, before, f" {after}")


def _cost(language: LanguageModel, history: str, text: str) -> float:
    return sum(float(language.costs(history + text[:n], [c])[0]) for n, c in enumerate(text))
