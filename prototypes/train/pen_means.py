"""Estimate the pen network's class means: `python -m prototypes.train.pen_means`.

They belong to one network, so run this again after training that.
"""

import argparse
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from prototypes import pen
from prototypes.loaders import class_means, shipped
from prototypes.loaders.language import load_language_model
from prototypes.writer.style import OnPaper, OnTablet, Style
from prototypes.writer.writer import write_strokes
from recognizer.hangul import SYLLABLES
from recognizer.language.ngram import UNKNOWN
from recognizer.online.network.class_means import (
    SHIPPED_FACTORS,
    ClassMeans,
    Floats,
    Indices,
    indicators,
    whitener_of,
)
from recognizer.online.network.classifier import Network

SEED = 1
HANDS, SAMPLES = 1000, 32  # and syllables by each
_STYLES = Style, OnPaper, OnTablet
_FLATTENING = 0.6  # a power of the frequencies, so that rare graphemes are seen too
_RIDGE = 4.0  # samples' worth of pull towards zero on each factor
_FLOOR = 0.02  # of the mean variance, added in every direction


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--output", type=Path, default=shipped.FOLDER / class_means.FILE)
    parser.add_argument("--hands", type=int, default=HANDS)
    given = parser.parse_args(arguments)
    given.output.write_bytes(class_means.pack(estimate(*_sample(given.hands))))


def estimate(embeddings: Floats, syllables: Indices) -> ClassMeans:
    """Ridge regression on the factors. The first is left as the grand mean."""
    design = indicators(SHIPPED_FACTORS[syllables], SHIPPED_FACTORS.max() + 1)[:, 1:]
    mean = embeddings.mean(axis=0)
    normal = design.T @ design + _RIDGE * np.eye(design.shape[1], dtype=np.float32)
    vectors = np.linalg.solve(normal, design.T @ (embeddings - mean))
    covariance = np.cov((embeddings - design @ vectors).T)
    whitener = whitener_of(covariance + _FLOOR * covariance.diagonal().mean() * np.eye(len(mean)))
    return ClassMeans(whitener, np.vstack([mean, vectors]) @ whitener)


def _sample(hands: int) -> tuple[Floats, Indices]:
    network, rng = shipped.load(pen.FILE, Network), np.random.default_rng(SEED)
    odds = np.exp(-_FLATTENING * load_language_model().costs(UNKNOWN, SYLLABLES).astype(float))
    syllables = rng.choice(len(SYLLABLES), (hands, SAMPLES), p=odds / odds.sum())
    embeddings: list[Floats] = []
    for hand, own in enumerate(syllables):
        style = _STYLES[hand % len(_STYLES)](hand, rng.random())
        inks = [write_strokes(SYLLABLES[number], style) for number in own]
        embeddings += (each.embeddings.path for each in network.predict(inks))
    return np.array(embeddings), syllables.ravel()


if __name__ == "__main__":
    main()
