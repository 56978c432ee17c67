"""Real drawings of digits, letters and signs, which some imaginary hands use in place of forms."""

import json
from collections import defaultdict
from pathlib import Path

import numpy as np

from prototypes.writer.line import Glyphs, Ink
from prototypes.writer.motor import Floats

_SIGNS = "symbols-detexify"
_HELD_OUT = 5  # every fifth drawing of a sign is left for measuring


def real_glyphs(data: Path) -> Glyphs:
    """Return the drawings to learn from."""
    signs = {
        sign: [ink for number, ink in enumerate(inks, 1) if number % _HELD_OUT]
        for sign, inks in _drawings(data, _SIGNS).items()
    }
    return _drawings(data, "digits-train") | _drawings(data, "latin-omniglot") | signs


def held_out_signs(data: Path) -> dict[str, list[Ink]]:
    """Return the drawings that are not among the `real_glyphs`."""
    return {
        sign: inks[_HELD_OUT - 1 :: _HELD_OUT] for sign, inks in _drawings(data, _SIGNS).items()
    }


def read_drawings(data: Path, name: str) -> list[tuple[str, Ink]]:
    """Return the label and the strokes of each character in a set of real ink."""
    records = map(json.loads, (data / "ink" / f"{name}.jsonl").read_bytes().splitlines())
    return [(r["label"], [np.array(s, float)[:, :2] for s in r["cells"][0]]) for r in records]


def _drawings(data: Path, name: str) -> dict[str, list[Ink]]:
    drawings: dict[str, list[Ink]] = defaultdict(list)
    for label, ink in read_drawings(data, name):
        drawings[label].append(list(map(_smoothed, ink)))
    return drawings


def _smoothed(stroke: Floats) -> Floats:
    """Take the steps of a mouse's pixel grid out of a stroke that is sampled finely."""
    for _ in range(min(len(stroke) // 15, 4)):
        stroke[1:-1] = (stroke[:-2] + stroke[1:-1] + stroke[2:]) / 3
    return stroke
