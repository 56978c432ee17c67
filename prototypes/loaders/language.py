"""The shipped language models, and the form in which they are stored."""

import numpy as np
from numpy.typing import NDArray

from prototypes.loaders import shipped
from recognizer.language.english import Lexicon
from recognizer.language.morphology import MorphemeModel
from recognizer.language.ngram import STEP, LanguageModel

FILE, MORPHEMES = "language.npz", "morphemes.npz"
VERSION, _MORPHEMES_VERSION = 2, 1


def load_language_model() -> LanguageModel:
    return shipped.load_shared(FILE, unpack)


def load_morphology() -> MorphemeModel:
    return shipped.load_shared(MORPHEMES, _unpack_morphemes)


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
        english_costs=_as_bytes(model.english.costs),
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


def pack_morphemes(model: MorphemeModel) -> bytes:
    return shipped.pack_arrays(
        _MORPHEMES_VERSION,
        morphemes=np.frombuffer(" ".join(model.morphemes).encode(), np.uint8),
        classes=model.classes,
        costs=_as_bytes(model.costs),
        transition_costs=_as_bytes(model.transition_costs),
    )


def _unpack_morphemes(packed: bytes) -> MorphemeModel:
    arrays = shipped.unpack_arrays(packed, _MORPHEMES_VERSION)
    costs = (arrays[name] * np.float32(STEP) for name in ("costs", "transition_costs"))
    return MorphemeModel(arrays["morphemes"].tobytes().decode().split(), arrays["classes"], *costs)


def _as_bytes(costs: NDArray[np.float32]) -> NDArray[np.uint8]:
    return np.rint(costs / STEP).clip(0, 255).astype(np.uint8)
