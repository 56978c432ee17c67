"""Build the language model: `python -m prototypes.train.language.build FOLDER_OF_TEXTS`."""

import argparse
import gzip
import random
import re
import unicodedata
from collections import Counter
from itertools import pairwise
from pathlib import Path

from prototypes.loaders import shipped
from prototypes.loaders.language import FILE, pack
from prototypes.train.language import ngrams, vocabulary
from recognizer.files import write_atomically
from recognizer.language.ngram import LanguageModel

SEED = 1994
SIZE = 1_300_000  # n-grams; about as many as load in a tenth of a second

COLLECTIONS = {
    "formal": ("klue", "ud-gsd", "constitution"),
    "everyday": ("everyday",),
    "reviews": ("reviews",),
}
# People write notes and scan books, so edited prose counts for far more than film reviews.
WEIGHTS = {
    "formal": 1.0,
    "everyday": 0.4,
    "reviews": 0.1,
    "common nouns": 0.3,
    "dictionary": 0.1,
    "english": 0.1,
}

# Only words of the edited and everyday sentences are offered, and of those none with these stems.
UNFIT = re.compile(
    "씨발|시발|씨바|ㅅㅂ|병신|새끼|지랄|존나|졸라|좆|젠장|제길|빌어먹|개같|개소리|개판|개뿔|쓰레기|"
    "놈|년아|년이$|미친|또라이|찐따|등신|멍청|바보|호구|꺼져|닥쳐|닥치|뒈|쪽바리|짱깨|깜둥|빨갱|"
    "창녀|걸레|섹스|성관계|성폭|성추행|성매매|강간|야동|변태|자살|죽어|죽여|죽고|죽을|죽이|살해|똥"
)


def read_sentences(folder: Path) -> dict[str, list[str]]:
    def lines(name: str) -> list[str]:
        text = gzip.decompress((folder / f"{name}.txt.gz").read_bytes()).decode()
        return [_tidy(line) for line in unicodedata.normalize("NFC", text).splitlines()]

    return {
        kind: [line for name in names for line in lines(name) if line]
        for kind, names in COLLECTIONS.items()
    }


def word_lists(formal: list[str]) -> dict[str, list[str]]:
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
        "common nouns": vocabulary.sample(common, 300_000, generator),
        "dictionary": generator.sample(sorted(dictionary), len(dictionary)),
    }
    english_words = vocabulary.sample(english, 100_000, generator)
    return {
        **{kind: [endings.inflect(w, generator) for w in words] for kind, words in listed.items()},
        "english": vocabulary.as_in_notes(english_words, endings, generator),
    }


def suggestions(sentences: dict[str, list[str]]) -> tuple[str, str]:
    """Return the words and the pairs of words that are worth offering."""
    words: Counter[str] = Counter()
    pairs: Counter[str] = Counter()
    for line in sentences["formal"] + sentences["everyday"]:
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


def build(sentences: dict[str, list[str]]) -> LanguageModel:
    texts = sentences | word_lists(sentences["formal"])
    sources = [(WEIGHTS[kind], ngrams.count(" ".join(text))) for kind, text in texts.items()]
    return LanguageModel(*ngrams.estimate(sources, SIZE), *suggestions(sentences))


def _tidy(line: str) -> str:
    """Drop the habits of chat (ㅋㅋㅋ, ^^, !!!), which nobody brings to paper."""
    line = re.sub(r"[ㄱ-ㅣ^;♥♡]+", " ", line)
    return " ".join(re.sub(r"([^\w\s])\1+", r"\1", line).split())


def _is_fit(word: str) -> bool:
    return bool(re.fullmatch("[가-힣]+", word)) and not UNFIT.search(word)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("texts", type=Path, help="holds klue.txt.gz and the other collections")
    model = build(read_sentences(parser.parse_args().texts))
    write_atomically(shipped.FOLDER / FILE, pack(model))


if __name__ == "__main__":
    main()
