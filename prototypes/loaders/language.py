"""The shipped language model, and the form in which it is stored."""

from collections.abc import Sequence
from functools import cache

import numpy as np

from prototypes.loaders import shipped
from recognizer.language.english import Lexicon
from recognizer.language.morphology import KiwiMorphology
from recognizer.language.ngram import STEP, LanguageModel

FILE = "language.npz"
VERSION = 2


def load_language_model() -> LanguageModel:
    return shipped.load(FILE, unpack)


@cache
def load_morphology() -> KiwiMorphology:
    """A process has one, since it takes 220 MB once it is used."""
    return KiwiMorphology()


def morpheme_costs(before: str, words: Sequence[str]) -> list[float] | None:
    """A `Morphology` that can be sent to another process."""
    return load_morphology()(before, words)


def pack(model: LanguageModel) -> bytes:
    # Gaps between sorted keys are small, and laid out byte by byte they compress to a quarter.
    gaps = np.diff(model.grams, prepend=np.uint64(0)).astype("<u8")
    return shipped.pack_arrays(
        VERSION,
        gap_bytes=gaps.view(np.uint8).reshape(-1, 8).T.copy(),
        gram_costs=model.gram_costs,
        backoff_costs=model.backoff_costs,
        words=np.frombuffer(model.words.encode(), np.uint8),
        pairs=np.frombuffer(model.pairs.encode(), np.uint8),
        english=np.frombuffer(" ".join(model.english.words).encode(), np.uint8),
        english_costs=np.rint(model.english.costs / STEP).astype(np.uint8),
    )


def unpack(packed: bytes) -> LanguageModel:
    arrays = shipped.unpack_arrays(packed, VERSION)
    gaps = np.ascontiguousarray(arrays["gap_bytes"].T).view("<u8").ravel()
    return LanguageModel(
        grams=np.cumsum(gaps, out=gaps),
        gram_costs=arrays["gram_costs"],
        backoff_costs=arrays["backoff_costs"],
        words=arrays["words"].tobytes().decode(),
        pairs=arrays["pairs"].tobytes().decode(),
        english=Lexicon(
            arrays["english"].tobytes().decode().split(),
            arrays["english_costs"] * np.float32(STEP),
        ),
    )
