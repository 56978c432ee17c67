"""Choosing, stretch by stretch, among several readings of one line."""

from collections.abc import Iterable, Iterator, Sequence

from recognizer.scan.results import Glyph, Word

_SLACK = 5  # characters added to a reading's length, or leaving a hard one out would always pay


def most_agreed(readings: Sequence[Sequence[Word]]) -> tuple[Word, ...]:
    """Take the words that the other readings support best. What most readings lack is dropped."""
    chosen: list[Word] = []
    for rivals in _stretches(readings):
        if 2 * len(rivals) > len(readings):
            everyone = [glyph for words in rivals for word in words for glyph in word.glyphs]
            chosen += max(rivals, key=lambda words: _support(words, everyone))
    return tuple(chosen)


def _stretches(readings: Sequence[Sequence[Word]]) -> Iterator[list[list[Word]]]:
    """Between the gaps that all readings share, give the words of each that has any there."""
    placed = [(word, number) for number, words in enumerate(readings) for word in words]
    stretch: dict[int, list[Word]] = {}
    reached = 0
    for word, number in sorted(placed, key=lambda pair: pair[0].box.left):
        if stretch and word.box.left > reached:
            yield list(stretch.values())
            stretch = {}
        stretch.setdefault(number, []).append(word)
        reached = max(reached, word.box.right)
    yield list(stretch.values())


def _support(words: Sequence[Word], everyone: Iterable[Glyph]) -> float:
    """The mean confidence that all readings give to these characters, where they stand."""
    glyphs = [glyph for word in words for glyph in word.glyphs]
    total = sum(
        dict(other.guesses).get(glyph.text, 0)
        for other in everyone
        for glyph in glyphs
        if glyph.box.left <= (other.box.left + other.box.right) / 2 < glyph.box.right
    )
    return total / (len(glyphs) + _SLACK)
