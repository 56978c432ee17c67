"""Training in miniature: a few of everything in place of the real data and the many fonts."""

import gzip
import json
import lzma
import shutil
import string

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

from prototypes.loaders import shipped
from prototypes.synthetic import fonts
from prototypes.synthetic.lines import line_texts
from recognizer.online.lines.alphabet import SIGNS
from tests.ink import textbook
from tests.paper import FONT

SENTENCES = (
    "바람이 불면 나뭇잎이 흔들린다.",
    "강물은 조용히 바다로 흘러간다.",
    "오늘 회의는 3시에 시작합니다.",
    "학교에서 computer 수업을 들었다.",
)


@pytest.fixture(scope="session")
def data(tmp_path_factory):
    folder = tmp_path_factory.mktemp("data")
    for part in ("text/more", "ink", "digits", "fonts"):
        (folder / part).mkdir(parents=True)
    (folder / "text/more/hanja.txt.xz").write_bytes(lzma.compress("학교:學校:\n".encode()))
    (folder / "english.txt").write_text("pen\npaper\nink\n")
    for name in ("klue", "ud-gsd", "constitution", "everyday", "reviews"):
        text = "\n".join(SENTENCES * 20)
        (folder / "text" / f"{name}.txt.gz").write_bytes(gzip.compress(text.encode()))
    inks = {"digits-train": string.digits, "latin-omniglot": "abc", "jamo-omniglot": "ㄱㄴㄷ"}
    for name, texts in inks.items():
        (folder / "ink" / f"{name}.jsonl").write_text("".join(map(record, texts)))
    signs = [{"label": sign, "cells": [[[[0, 0], [1, 2], [2, 0]]]]} for sign in SIGNS + "$"]
    (folder / "ink" / "symbols-detexify.jsonl").write_text("\n".join(map(json.dumps, signs)))
    digits = 6 * string.digits
    pictures, labels = [*map(mnist_like, digits)], [*map(int, digits)]
    np.savez(folder / "digits" / "mnist-train.npz", images=pictures, labels=labels)
    shutil.copy(FONT, folder / "fonts" / "hand.ttf")
    (folder / "fonts" / "FONTS.tsv").write_text("file\tname\thand\nhand.ttf\tA hand\tneat\n")
    return folder


def record(text):
    cells = [[stroke.tolist() for stroke in textbook(text).strokes]]
    return json.dumps({"label": text, "cells": cells}) + "\n"


def mnist_like(digit):
    image = Image.new("L", (28, 28))
    ImageDraw.Draw(image).text((14, 14), digit, 255, ImageFont.truetype(FONT, 26), "mm")
    return np.asarray(image)


@pytest.fixture
def models(data, tmp_path, monkeypatch):
    """The product loads from this copy of its models. The interface's font stands for all fonts."""
    folder = shutil.copytree(shipped.FOLDER, tmp_path / "models")
    monkeypatch.setattr(shipped, "FOLDER", folder)
    monkeypatch.setattr(fonts, "_matching", lambda pattern: [FONT])
    monkeypatch.setattr(line_texts, "WORD_LIST", data / "english.txt")
    monkeypatch.setenv("TORCHDYNAMO_DISABLE", "1")  # compiling takes longer than a few steps
    return folder
