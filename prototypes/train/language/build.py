"""Build the language model: `python -m prototypes.train.language.build FOLDER_OF_TEXTS`."""

import argparse
import gzip
import lzma
import random
import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path

from prototypes.loaders import shipped
from prototypes.loaders.language import FILE, pack
from prototypes.train.language import ngrams, vocabulary
from recognizer.files import write_atomically
from recognizer.language.ngram import LanguageModel

SEED = 1994
SIZE = 2_000_000  # n-grams; half as many more read no better

COLLECTIONS = {
    "formal": ("klue.txt.gz", "ud-gsd.txt.gz", "constitution.txt.gz"),
    "everyday": ("everyday.txt.gz", "more/tatoeba.txt.gz"),
    "spoken": ("more/spoken-3i4k.txt.gz", "more/requests-parakqc.txt.gz"),
    "reviews": ("reviews.txt.gz",),
    "study": (
        "more/notes-ai.txt.gz",
        "more/notes-cs.txt.gz",
        "more/notes-cs-basics.txt.gz",
        "more/textbook-d2l.txt.gz",
    ),
    "science": ("more/wikipedia-study.txt.xz",),
    "encyclopedia": ("more/wikipedia-general.txt.xz",),
}
# People write notes, letters and diaries, so the small collections that are like those count most.
WEIGHTS = {
    "formal": 1.5,
    "everyday": 2.0,
    "spoken": 0.6,
    "reviews": 0.3,
    "study": 2.0,
    "science": 0.8,
    "encyclopedia": 0.4,
    "common nouns": 0.5,
    "dictionary": 0.15,
    "english": 0.2,
}

# Only words of the edited, everyday and study sentences are offered, and none with these stems.
UNFIT = re.compile(
    "씨발|시발|씨바|ㅅㅂ|병신|새끼|지랄|존나|졸라|좆|젠장|제길|빌어먹|개같|개소리|개판|개뿔|쓰레기|"
    "놈|년아|년이$|미친|또라이|찐따|등신|멍청|바보|호구|꺼져|닥쳐|닥치|뒈|쪽바리|짱깨|깜둥|빨갱|"
    "창녀|걸레|섹스|성관계|성폭|성추행|성매매|강간|야동|변태|자살|죽어|죽여|죽고|죽을|죽이|살해|똥"
)


def read_sentences(folder: Path) -> dict[str, list[str]]:
    def lines(name: str) -> list[str]:
        decompress = lzma.decompress if name.endswith(".xz") else gzip.decompress
        text = decompress((folder / name).read_bytes()).decode()
        return [_tidy(line) for line in unicodedata.normalize("NFC", text).splitlines()]

    return {
        kind: [line for name in names for line in lines(name) if line]
        for kind, names in COLLECTIONS.items()
    }


def word_lists(formal: list[str], scale: float = 1) -> dict[str, list[str]]:
    generator = random.Random(SEED)
    dictionary = vocabulary.dictionary_nouns("NNG")
    nouns = dictionary | vocabulary.dictionary_nouns("NNP")
    endings = vocabulary.Endings(formal, dictionary)
    common = {word: share for word, share in vocabulary.frequencies("ko").items() if word in nouns}
    english = {
        word: share
        for word, share in vocabulary.frequencies("en").items()
        if re.fullmatch("[a-z']+", word)
    }
    listed = {
        "common nouns": vocabulary.sample(common, int(scale * 300_000), generator),
        "dictionary": generator.sample(sorted(dictionary), int(scale * len(dictionary))),
    }
    english_words = vocabulary.sample(english, int(scale * 100_000), generator)
    return {
        **{kind: [endings.inflect(w, generator) for w in words] for kind, words in listed.items()},
        "english": vocabulary.as_in_notes(english_words, endings, generator),
    }


def suggestions(sentences: dict[str, list[str]]) -> tuple[str, str]:
    """Return the words and the pairs of words that are worth offering."""
    words: Counter[str] = Counter()
    pairs: Counter[str] = Counter()
    for line in sentences["formal"] + sentences["everyday"] + sentences["study"]:
        tokens = line.rstrip(".?!").split()
        words.update(filter(_is_fit, tokens))
        pairs.update(f"{a} {b}" for a, b in pairwise(tokens) if _is_fit(a) and _is_fit(b))
    # Reviews only second what was seen once elsewhere: alone they would offer talk of films.
    for line in sentences["reviews"]:
        tokens = line.rstrip(".?!").split()
        for counter, seen in ((words, tokens), (pairs, map(" ".join, pairwise(tokens)))):
            counter.update([phrase for phrase in seen if counter[phrase] == 1])

    def repeated(counter: Counter[str]) -> str:
        return "".join(f"\n{phrase}" for phrase, n in counter.most_common() if n > 1) + "\n"

    return repeated(words), repeated(pairs)


def build(sentences: dict[str, list[str]], scale: float = 1) -> LanguageModel:
    texts = sentences | word_lists(sentences["formal"], scale)
    sources = [(WEIGHTS[kind], ngrams.count(" ".join(text))) for kind, text in texts.items()]
    english = vocabulary.english_lexicon(sentences["study"] + sentences["science"])
    return LanguageModel(*ngrams.estimate(sources, SIZE), *suggestions(sentences), english)


def _tidy(line: str) -> str:
    """Drop the habits of chat (ㅋㅋㅋ, ^^, !!!), which nobody brings to paper."""
    line = re.sub(r"[ㄱ-ㅣ^;♥♡]+", " ", line)
    return " ".join(re.sub(r"([^\w\s])\1+", r"\1", line).split())


def _is_fit(word: str) -> bool:
    return bool(re.fullmatch("[가-힣]+", word)) and not UNFIT.search(word)


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("texts", type=Path, help="holds klue.txt.gz and the other collections")
    parser.add_argument("--output", type=Path, default=shipped.FOLDER / FILE)
    parser.add_argument("--scale", type=float, default=1, help="under 1, fewer listed words")
    given = parser.parse_args(arguments)
    write_atomically(given.output, pack(build(read_sentences(given.texts), given.scale)))


if __name__ == "__main__":
    main()
