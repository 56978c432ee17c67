"""What numbers are written on: plain, ruled and boxed paper, and the patterns of cheques."""

import cv2
import numpy as np
from numpy.typing import NDArray

from recognizer.scan.recognition.alphabet import HEIGHT

PaperImage = NDArray[np.float32]
"""Darkness from 0 to 1, `HEIGHT` by `LENGTH`."""

LENGTH = 512
_FINE = 2  # patterns are drawn larger and shrunk, as a scan is


def pattern(rng: np.random.Generator) -> PaperImage:
    """Return a security print: families of fine curves, a lattice of dots, or grain."""
    kind = rng.choice(["curves", "lattice", "grain"], p=[0.7, 0.18, 0.12])
    if kind == "curves":
        fine = np.max([_curves(rng) for _ in range(rng.choice([1, 1, 2, 2, 3]))], axis=0)
    elif kind == "lattice":
        side = int(rng.integers(5, 16))
        tile = cv2.resize(rng.random((4, 4), np.float32), (side, side))
        fine = np.tile(tile, (HEIGHT, LENGTH))[: HEIGHT * _FINE, : LENGTH * _FINE]
    else:
        fine = rng.random((HEIGHT * _FINE, LENGTH * _FINE), np.float32)
    return _stretched(cv2.resize(fine, (LENGTH, HEIGHT), interpolation=cv2.INTER_AREA))


def clouds(rng: np.random.Generator) -> PaperImage:
    """Return smooth noise, for uneven light and uneven pressure on the pen."""
    grain = rng.integers(3, 16)
    coarse = rng.random((HEIGHT // grain + 1, LENGTH // grain), np.float32)
    return _stretched(cv2.resize(coarse, (LENGTH, HEIGHT), interpolation=cv2.INTER_CUBIC))


def _curves(rng: np.random.Generator) -> NDArray[np.float32]:
    y, x = np.mgrid[: HEIGHT * _FINE, : LENGTH * _FINE].astype(np.float32)
    angle = float(rng.normal(0, rng.choice([0.05, 0.4, 1.5])))
    along, across = x * np.cos(angle) + y * np.sin(angle), y * np.cos(angle) - x * np.sin(angle)
    wavelength = rng.uniform(3, 60)
    across += rng.uniform(0, 0.7) ** 2 * 2 * wavelength * np.sin(along / wavelength)
    pitch, width = rng.uniform(4, 16), rng.uniform(0.8, 1.7)
    distance = np.abs(across % pitch - pitch / 2)
    return (np.clip(width - distance, 0, 1) * rng.uniform(0.6, 1)).astype(np.float32)


def _stretched(sheet: NDArray) -> PaperImage:
    return ((sheet - sheet.min()) / np.ptp(sheet)).astype(np.float32)
