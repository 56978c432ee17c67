"""Build the morpheme model: `python -m prototypes.train.language.morphemes FOLDER_OF_TEXTS`.

Kiwi cuts each word of the texts into morphemes and tags them. The model only counts those.
"""

import argparse
import re
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from prototypes.loaders import shipped
from prototypes.loaders.language import MORPHEMES, pack_morphemes
from prototypes.train.language.build import WEIGHTS, read_sentences
from recognizer.files import write_atomically
from recognizer.hangul import decompose
from recognizer.language.morphology import BOUNDARY, Coda, MorphemeModel

_WORD = re.compile("(?<![A-Za-z0-9가-힣])[가-힣]{1,10}(?![A-Za-z0-9가-힣])")
_FLATTENING = 0.75  # the power of a word's count: the n-gram already knows the commonest
_RAREST_WORD, _RAREST_MORPHEME = 0.35, 0.7  # in weighted counts
_OWN_CLASSES = 300  # the commonest morphemes, mostly particles and endings, are a class each
_VERBAL = 0.1  # a noun that 하다 or 되다 follows this often is of another class
_SMOOTHING = 0.1  # Witten-Bell: the weight of the unigram, for each class seen to follow


class Morpheme(NamedTuple):
    text: str
    first_tag: str
    last_tag: str
    """It differs from the first where morphemes share a syllable."""


Pairs = Counter[tuple[Morpheme | None, Morpheme | None]]
"""None is the edge of a word."""


def count_pairs(sentences: Mapping[str, Sequence[str]]) -> Pairs:
    from kiwipiepy import Kiwi

    words: dict[str, float] = defaultdict(float)
    for kind, lines in sentences.items():
        for word, count in Counter(_WORD.findall(" ".join(lines))).items():
            words[word] += WEIGHTS[kind] * count
    kiwi = Kiwi(1, load_default_dict=False, load_multi_dict=False, load_typo_dict=False)
    pairs: Pairs = Counter()
    for word, weight in words.items():
        if weight >= _RAREST_WORD:
            ((tokens, _),) = kiwi.analyze(word, open_ending=True)
            morphemes = list(_as_written(word, tokens))
            if "".join(each.text for each in morphemes) == word:
                pairs.update(dict.fromkeys(pairwise([None, *morphemes, None]), weight**_FLATTENING))
    return pairs


def _as_written(word: str, tokens: Sequence[Any]) -> Iterator[Morpheme]:
    """Join the tokens that share a syllable, or have none of their own."""
    spans: list[tuple[int, int, str, str]] = []
    for token in tokens:
        start, end, tag = token.start, token.end, token.tag.partition("-")[0]
        if spans and (start < spans[-1][1] or start == end):
            spans[-1] = spans[-1][0], max(end, spans[-1][1]), spans[-1][2], tag
        else:
            spans.append((start, end, tag, tag))
    return (Morpheme(word[start:end], *tags) for start, end, *tags in spans if start < end)


def estimate(pairs: Pairs) -> MorphemeModel:
    counts: Counter[Morpheme] = Counter()
    verbal: Counter[Morpheme | None] = Counter()
    for (first, second), count in pairs.items():
        if second:
            counts[second] += count
            verbal[first] += count * (second.first_tag in ("XSV", "XSA"))
    common = {morpheme for morpheme, _ in counts.most_common(_OWN_CLASSES)}
    numbers: dict[Hashable, int] = {None: BOUNDARY}
    numbers |= {("NNP", "NNP", coda, False, False): int(coda) for coda in Coda}
    classes: dict[Morpheme | None, int] = {None: BOUNDARY}
    for each, count in counts.items():
        kind = each if each in common else _class_of(each, verbal[each] / count)
        classes[each] = numbers.setdefault(kind, len(numbers))

    seen = np.full((len(numbers), len(numbers)), 1e-9)
    for (first, second), count in pairs.items():
        seen[classes[first], classes[second]] += count
    totals = seen.sum(axis=0)
    smoothed = seen + _SMOOTHING * (seen > 0.1).sum(axis=1, keepdims=True) * totals / totals.sum()
    listed = sorted(each for each, count in counts.items() if count >= _RAREST_MORPHEME)
    kinds = np.array([classes[each] for each in listed], np.uint16)
    return MorphemeModel(
        [each.text for each in listed],
        kinds,
        -np.log([counts[each] for each in listed] / totals[kinds]),
        -np.log(smoothed / smoothed.sum(axis=1, keepdims=True)),
    )


def _class_of(morpheme: Morpheme, verbal: float) -> Hashable:
    """Return what bears on its neighbours. A verb's last vowel decides between 아 and 어."""
    text, first_tag, last_tag = morpheme
    is_bright = last_tag[0] == "V" and decompose(text[-1])[1] in "ㅏㅗ"
    trait = verbal > _VERBAL if first_tag[0] in "NX" else is_bright
    return first_tag, last_tag, Coda.of(text), trait, len(text) == 1


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("texts", type=Path, help="holds klue.txt.gz and the other collections")
    parser.add_argument("--output", type=Path, default=shipped.FOLDER / MORPHEMES)
    given = parser.parse_args(arguments)
    model = estimate(count_pairs(read_sentences(given.texts)))
    write_atomically(given.output, pack_morphemes(model))


if __name__ == "__main__":
    main()
