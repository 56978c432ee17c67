"""The default engine beside Zinnia and Tesseract: accuracy, and time for a syllable."""

import gc
import os
import resource
import subprocess
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw

from prototypes.pen import load_recognizer
from prototypes.synthetic import augmentation
from prototypes.writer.writer import Writer
from recognizer.online.options import Options
from tests.benchmarks.pen_sets import words
from tests.benchmarks.report import character_errors, print_table, timed
from tests.ink import text_of

ZINNIA_WRITERS = 20  # its training grows with classes times samples
_ZINNIA_BOX = 300
_WORD_HEIGHT = 48


def main():
    sets = {"mouse": words("mouse"), "stylus": words("stylus")}
    recognizer = load_recognizer()
    heullim(recognizer, sets["stylus"][::10], Options())  # the kernels load on first use
    gc.freeze()  # as `recognize` and the window do
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        model = train_zinnia({t for own in sets.values() for w in own for t in w.label}, folder)
        engines = {
            "Heullim, `--no-context`": partial(heullim, recognizer, options=Options(context=False)),
            "Heullim, a word at a call": partial(word_by_word, recognizer),
            "Heullim": partial(heullim, recognizer, options=Options()),
            "Tesseract": partial(tesseract, folder=folder),
            "Zinnia": partial(zinnia, model, folder=folder),
        }
        rows = []
        for title, own in sets.items():
            count = sum(len(word.label) for word in own)
            results = {name: engine(own) for name, engine in engines.items()}
            for engine, (texts, seconds) in results.items():
                errors = sum(map(character_errors, texts, [word.label for word in own]))
                accuracy = f"{max(0, 1 - errors / count):.1%}"
                ratio = f"{seconds / results['Tesseract'][1]:.2f}"
                rows.append((title, engine, accuracy, f"{1000 * seconds / count:.2f}", ratio))
    print_table(
        "Peers", ["set", "engine", "right", "ms a syllable", "time against Tesseract"], rows
    )
    cells = [cell for word in sets["stylus"] for cell in word.cells]
    times = [timed(lambda cell=cell: recognizer.read(cell))[1] for cell in cells]
    print(f"\n99 in 100 stylus cells are read within {1000 * np.percentile(times, 99):.1f} ms.")


def heullim(recognizer, own, options):
    """All the words at one call, as `heullim recognize` reads a file, and as the peers get them."""
    read = recognizer.read_records((word.grid for word in own), options)
    return timed(lambda: list(map(text_of, read)))


def word_by_word(recognizer, own):
    return timed(lambda: [text_of(recognizer.read_record(word.grid)) for word in own])


def run(*command):
    """Return what a program prints, and the processor seconds that it took."""
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    alone = {**os.environ, "OMP_THREAD_LIMIT": "1"}
    output = subprocess.run(command, capture_output=True, check=True, env=alone).stdout
    return output.decode(), sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


def as_zinnia(text, strokes):
    low, high = augmentation.extent(strokes)
    scale = 0.9 * _ZINNIA_BOX / (high - low).max()
    placed = (((s - (low + high) / 2) * scale + _ZINNIA_BOX / 2).astype(int) for s in strokes)
    ink = "".join("(" + "".join(f"({x} {y})" for x, y in stroke) + ")" for stroke in placed)
    return f"(character (value {text})(width {_ZINNIA_BOX})(height {_ZINNIA_BOX})(strokes {ink}))\n"


def train_zinnia(syllables, folder):
    """It chooses only among the syllables that occur, which favours it."""
    samples = [
        as_zinnia(text, Writer(seed=ord(text) * ZINNIA_WRITERS + writer).strokes(text))
        for writer in range(ZINNIA_WRITERS)
        for text in sorted(syllables)
    ]
    (folder / "train.s").write_text("".join(samples), encoding="utf-8")
    run("zinnia_learn", folder / "train.s", folder / "model")
    return folder / "model"


def zinnia(model, own, folder):
    cells = [as_zinnia("?", cell.strokes) for word in own for cell in word.cells]
    (folder / "test.s").write_text("".join(cells), encoding="utf-8")
    output, seconds = run("zinnia", "-n", "1", "-m", model, folder / "test.s")
    answers = (line[0] for line in output.splitlines() if line and not line.startswith("Answer"))
    return ["".join(next(answers) for _ in word.cells) for word in own], seconds


def tesseract(own, folder):
    """One process reads every word, each drawn as a picture of one line."""
    paths = [folder / f"{index}.png" for index in range(len(own))]
    for word, path in zip(own, paths, strict=True):
        picture(word.line.strokes).save(path)
    (folder / "list.txt").write_text("\n".join(map(str, paths)), encoding="utf-8")
    output, seconds = run("tesseract", folder / "list.txt", "-", "-l", "kor", "--psm", "7")
    return output.split("\f"), seconds


def picture(strokes):
    low, high = augmentation.extent(strokes)
    scale = 2 * _WORD_HEIGHT / (high - low)[1]
    image = Image.new("L", tuple(((high - low) * scale + 40).astype(int)), "white")
    for stroke in strokes:
        ImageDraw.Draw(image).line(((stroke - low) * scale + 20).ravel().tolist(), "black", 5)
    return image.reduce(2)


if __name__ == "__main__":
    main()
