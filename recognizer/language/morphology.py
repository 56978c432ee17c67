"""How likely a Korean word is as a string of morphemes, by Kiwi's morphological analyser."""

import logging
from collections.abc import Callable, Sequence
from functools import cached_property
from threading import Lock
from typing import Any

Morphology = Callable[[str, Sequence[str]], Sequence[float] | None]
"""Given the text just before them, -ln P of each word. None if it cannot tell at present."""


class KiwiMorphology:
    """A `Morphology`, safe to share between threads.

    The first call loads the model, which takes a second and holds the interpreter lock.
    """

    def __init__(self) -> None:
        self._lock = Lock()

    def __call__(self, before: str, words: Sequence[str]) -> list[float] | None:
        with self._lock:
            if self._kiwi is None:
                return None
            start = self._cost(before) if before.strip() else 0.0
            return [self._cost(before + word) - start for word in words]

    def _cost(self, text: str) -> float:
        ((_, score),) = self._kiwi.analyze(text, open_ending=True)  # the sentence may go on
        return -score

    @cached_property
    def _kiwi(self) -> Any:
        try:
            from kiwipiepy import Kiwi

            # Its lists of names double the time to load, and mend no more errors.
            lists = {"load_default_dict": False, "load_multi_dict": False, "load_typo_dict": False}
            return Kiwi(num_workers=1, **lists)
        except Exception as error:  # it raises the base class for a damaged model
            logging.getLogger(__name__).warning("reading without Kiwi's word model: %s", error)
            return None
